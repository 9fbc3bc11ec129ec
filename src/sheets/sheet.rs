//! A table as the caller hands it over: a name and a stream of bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::code_page::CodePage;
use crate::error::{Error, Result};

/// A table that is yet to be read: CSV with commas, semicolons or tabs, in UTF-8, UTF-16,
/// Windows-1252 or a code page that is named.
pub struct Sheet<'a> {
    pub(super) name: String,
    pub(super) reader: Box<dyn Read + 'a>,
    pub(super) code_page: Option<CodePage>,
}

impl<'a> Sheet<'a> {
    /// The table in a file.
    ///
    /// # Errors
    /// If the file cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file =
            File::open(path).map_err(|cause| Error::io("read the file", &cause).in_file(&name))?;
        Ok(Self::from_reader(file, &name))
    }

    /// The table in memory or a stream. Messages call it `name`.
    pub fn from_reader(reader: impl Read + 'a, name: &str) -> Self {
        Self {
            name: name.into(),
            reader: Box::new(reader),
            code_page: None,
        }
    }

    /// Has the table read in `code_page`, unless it is plainly Unicode.
    #[must_use]
    pub fn in_code_page(self, code_page: CodePage) -> Self {
        Self {
            code_page: Some(code_page),
            ..self
        }
    }
}

impl std::fmt::Debug for Sheet<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Sheet").field(&self.name).finish()
    }
}

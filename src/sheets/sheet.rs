//! A table as the caller hands it over: a name and a stream of bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{Error, Result};

/// A table that is yet to be read: CSV with commas, semicolons or tabs, in UTF-8, UTF-16 or
/// Windows-1252.
pub struct Sheet<'a> {
    pub(super) name: String,
    pub(super) reader: Box<dyn Read + 'a>,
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
        }
    }
}

impl std::fmt::Debug for Sheet<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Sheet").field(&self.name).finish()
    }
}

//! What Python passes as an input or an output.

use std::path::PathBuf;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView, PyString};

use crate::errors::{Class, Failure, Result};
use crate::work;

/// A smaller input is read in a few milliseconds, so it needs no threads and no ear for Ctrl-C.
const LARGE_INPUT_BYTES: u64 = 1 << 20;

/// What messages call an input that has no name.
const NAMELESS: &str = "<bytes>";

/// An input: `str` and `os.PathLike` name a file, and bytes and binary file objects are content.
pub(crate) enum Source {
    Path(PathBuf),
    Memory { bytes: PyBackedBytes, name: String },
}

/// An output: a path, or a binary file object.
pub(crate) enum Target {
    Path(PathBuf),
    Stream(Py<PyAny>),
}

impl Source {
    /// Runs a job whose time grows with this input, by [`work::run`] unless the input is small.
    pub(crate) fn run<T: Send + 'static>(
        self,
        py: Python<'_>,
        job: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        if py.detach(|| self.is_small()) {
            work::run_briefly(py, || job(&self))
        } else {
            work::run(py, move || job(&self))
        }
    }

    /// A pipe has no size and may keep its reader waiting, so it is never small.
    fn is_small(&self) -> bool {
        match self {
            Self::Path(path) => std::fs::metadata(path).map_or(true, |found| {
                found.is_file() && found.len() < LARGE_INPUT_BYTES
            }),
            Self::Memory { bytes, .. } => (bytes.len() as u64) < LARGE_INPUT_BYTES,
        }
    }

    fn of_content(content: &Bound<'_, PyAny>, name: String) -> Result<Option<Self>> {
        let bytes = if content.is_instance_of::<PyMemoryView>() {
            content.call_method0("tobytes")?.extract()?
        } else if content.is_instance_of::<PyBytes>() || content.is_instance_of::<PyByteArray>() {
            content.extract()?
        } else {
            return Ok(None);
        };
        Ok(Some(Self::Memory { bytes, name }))
    }

    fn of_stream(stream: &Bound<'_, PyAny>) -> Result<Self> {
        refuse_text(stream, "rb")?;
        let name = stream.getattr("name").and_then(|name| name.extract());
        let content = stream.call_method0("read")?;
        Self::of_content(&content, name.unwrap_or_else(|_| NAMELESS.into()))?
            .ok_or_else(|| Failure::bad_type("read() to give bytes", &content))
    }
}

impl FromPyObject<'_, '_> for Source {
    type Error = Failure;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> Result<Self> {
        if let Some(path) = path_of(&given)? {
            Ok(Self::Path(path))
        } else if let Some(source) = Self::of_content(&given, NAMELESS.into())? {
            Ok(source)
        } else if given.hasattr("read")? {
            Self::of_stream(&given)
        } else {
            Err(Failure::bad_type("a path, bytes or a binary file", &given))
        }
    }
}

impl FromPyObject<'_, '_> for Target {
    type Error = Failure;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> Result<Self> {
        if let Some(path) = path_of(&given)? {
            Ok(Self::Path(path))
        } else if given.hasattr("write")? {
            refuse_text(&given, "wb")?;
            Ok(Self::Stream(given.to_owned().unbind()))
        } else {
            Err(Failure::bad_type("a path or a binary file", &given))
        }
    }
}

/// Writes all of `bytes` to a file object. An unbuffered one may take only a part at a time.
pub(crate) fn write_all(stream: &Bound<'_, PyAny>, mut bytes: &[u8]) -> Result<()> {
    /// Python gets a copy of each piece, so this bounds the extra memory.
    const PIECE_BYTES: usize = 1 << 22;
    while !bytes.is_empty() {
        let piece = &bytes[..bytes.len().min(PIECE_BYTES)];
        let answer = stream.call_method1("write", (PyBytes::new(stream.py(), piece),))?;
        // A file object that is written in Python often returns nothing.
        let taken = answer.extract().unwrap_or(piece.len()).min(piece.len());
        if taken == 0 {
            return Err(Failure::new(Class::Os, "io", "the file takes no more"));
        }
        bytes = &bytes[taken..];
        stream.py().check_signals()?;
    }
    Ok(())
}

fn path_of(given: &Bound<'_, PyAny>) -> Result<Option<PathBuf>> {
    let py = given.py();
    if !given.is_instance_of::<PyString>() && !given.hasattr(intern!(py, "__fspath__"))? {
        return Ok(None);
    }
    // Encoding raises for a name that the system cannot hold, and decoding takes a path of bytes.
    let os = py.import("os")?;
    let encoded = os.call_method1("fsencode", (given,))?;
    Ok(Some(os.call_method1("fsdecode", (encoded,))?.extract()?))
}

fn refuse_text(stream: &Bound<'_, PyAny>, mode: &str) -> Result<()> {
    if stream.is_instance(&stream.py().import("io")?.getattr("TextIOBase")?)? {
        let message = format_args!("the file is open as text; open it with the mode '{mode}'");
        return Err(Failure::new(Class::Type, "bad-argument", message));
    }
    Ok(())
}

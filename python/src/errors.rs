//! Failures as Python's exceptions. The classes themselves are in `chainage/_errors.py`.

use std::error::Error as _;
use std::fmt::Display;
use std::io;

use chainage::ErrorKind;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyDict;

/// What a bound function returns. `?` takes the errors of both the library and pyo3.
pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// An exception on its way to Python. It can be made without the GIL.
pub(crate) enum Failure {
    Library(chainage::Error, Class),
    Binding {
        class: Class,
        code: &'static str,
        message: String,
    },
    Python(PyErr),
}

/// The built-in exception that a `chainage.Error` is as well.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Plain,
    Os,
    Key,
    Attribute,
    Index,
    Type,
    Value,
    /// `chainage.SchemaError`, which is both a `TypeError` and a `ValueError`.
    Schema,
}

impl Class {
    fn of(error: &chainage::Error) -> Self {
        match (error.kind(), error.code()) {
            (ErrorKind::Io(_), _) => Self::Os,
            (ErrorKind::Limit, _) => Self::Plain,
            (_, "against-schema") => Self::Schema,
            _ => Self::Value,
        }
    }

    fn python_name(self) -> &'static str {
        match self {
            Self::Plain => "RuntimeError",
            Self::Os => "OSError",
            Self::Key => "KeyError",
            Self::Attribute => "AttributeError",
            Self::Index => "IndexError",
            Self::Type => "TypeError",
            Self::Value => "ValueError",
            Self::Schema => "SchemaError",
        }
    }
}

impl Failure {
    /// A failure that the binding finds itself. `code` is one of the library's where one fits.
    pub(crate) fn new(class: Class, code: &'static str, message: impl Display) -> Self {
        Self::Binding {
            class,
            code,
            message: message.to_string(),
        }
    }

    pub(crate) fn code(&self) -> &'static str {
        match self {
            Self::Library(error, _) => error.code(),
            Self::Binding { code, .. } => code,
            Self::Python(_) => "python",
        }
    }

    /// A `ValueError` for an argument.
    pub(crate) fn bad_value(message: impl Display) -> Self {
        Self::new(Class::Value, "bad-argument", message)
    }

    /// A `TypeError` for an argument. `wanted` completes "expected …".
    pub(crate) fn bad_type(wanted: &str, given: &Bound<'_, PyAny>) -> Self {
        match given.get_type().name() {
            Ok(name) => {
                let message = format_args!("expected {wanted}, not {name}");
                Self::new(Class::Type, "bad-argument", message)
            }
            Err(error) => error.into(),
        }
    }
}

impl From<chainage::Error> for Failure {
    fn from(error: chainage::Error) -> Self {
        let class = Class::of(&error);
        Self::Library(error, class)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<pyo3::CastError<'_, '_>> for Failure {
    fn from(error: pyo3::CastError<'_, '_>) -> Self {
        Self::Python(error.into())
    }
}

impl From<std::convert::Infallible> for Failure {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| {
            let exception = match failure {
                Failure::Library(error, class) => exception_as(py, &error, class),
                Failure::Binding {
                    class,
                    code,
                    message,
                } => new_error(py, class, &message, code, None),
                Failure::Python(error) => Err(error),
            };
            exception.map_or_else(|error| error, Self::from_value)
        })
    }
}

/// Chooses the built-in class of a library's error, where the place of the call decides it.
pub(crate) trait RaiseAs<T> {
    fn raise_as(self, class: Class) -> Result<T>;
}

impl<T> RaiseAs<T> for chainage::Result<T> {
    fn raise_as(self, class: Class) -> Result<T> {
        self.map_err(|error| Failure::Library(error, class))
    }
}

/// `error` as a `chainage.Error` that is not raised, such as one for a skipped element.
pub(crate) fn exception<'py>(
    py: Python<'py>,
    error: &chainage::Error,
) -> PyResult<Bound<'py, PyAny>> {
    exception_as(py, error, Class::of(error))
}

fn exception_as<'py>(
    py: Python<'py>,
    error: &chainage::Error,
    class: Class,
) -> PyResult<Bound<'py, PyAny>> {
    let details = details(py, error)?;
    if class == Class::Os {
        details.set_item("errno", errno(py, error)?)?;
    }
    new_error(py, class, &error.to_string(), error.code(), Some(&details))
}

fn new_error<'py>(
    py: Python<'py>,
    class: Class,
    text: &str,
    code: &str,
    details: Option<&Bound<'py, PyDict>>,
) -> PyResult<Bound<'py, PyAny>> {
    static NEW_ERROR: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let make = NEW_ERROR.import(py, "chainage._errors", "new_error")?;
    make.call((class.python_name(), text, code), details)
}

/// The keyword arguments that errors and warnings share.
pub(crate) fn details<'py>(
    py: Python<'py>,
    error: &chainage::Error,
) -> PyResult<Bound<'py, PyDict>> {
    let details = PyDict::new(py);
    details.set_item("message", error.message())?;
    details.set_item("file", error.file())?;
    details.set_item("line", error.line())?;
    details.set_item("instance", error.instance())?;
    details.set_item("advice", error.advice())?;
    Ok(details)
}

/// The `errno` of a failure to read or write. Windows numbers its errors otherwise, and the library
/// words some causes itself, so the kind stands in for a missing number.
fn errno(py: Python<'_>, error: &chainage::Error) -> PyResult<Option<i32>> {
    let cause = error.source().and_then(|cause| cause.downcast_ref());
    if let Some(number) = cause.and_then(io::Error::raw_os_error)
        && cfg!(unix)
    {
        return Ok(Some(number));
    }
    let ErrorKind::Io(kind) = error.kind() else {
        return Ok(None);
    };
    let name = match kind {
        io::ErrorKind::NotFound => "ENOENT",
        io::ErrorKind::PermissionDenied => "EACCES",
        io::ErrorKind::AlreadyExists => "EEXIST",
        io::ErrorKind::IsADirectory => "EISDIR",
        io::ErrorKind::NotADirectory => "ENOTDIR",
        io::ErrorKind::BrokenPipe => "EPIPE",
        io::ErrorKind::StorageFull => "ENOSPC",
        io::ErrorKind::ReadOnlyFilesystem => "EROFS",
        io::ErrorKind::OutOfMemory => "ENOMEM",
        io::ErrorKind::InvalidInput => "EINVAL",
        _ => return Ok(None),
    };
    py.import("errno")?.getattr(name)?.extract()
}

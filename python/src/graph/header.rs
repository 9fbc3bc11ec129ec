//! The header's fields, by the names that ISO 10303-21 gives them. The objects that show them are
//! in `chainage/_header.py`.

use chainage::Header;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};

use super::state::Shared;
use crate::errors::{Class, Failure, Result};

enum Field<'h> {
    Text(&'h mut String),
    List(&'h mut Vec<String>),
}

pub(super) fn get<'py>(py: Python<'py>, shared: &Shared, name: &str) -> Result<Bound<'py, PyAny>> {
    let mut header = shared.snapshot()?.header().clone();
    Ok(match field(&mut header, name)? {
        Field::Text(text) => PyString::new(py, text).into_any(),
        Field::List(items) => PyTuple::new(py, items.iter())?.into_any(),
    })
}

pub(super) fn set(shared: &Shared, name: &str, value: &Bound<'_, PyAny>) -> Result<()> {
    let mut header = shared.snapshot()?.header().clone();
    let wrong = |wanted| Failure::bad_type(wanted, value);
    match field(&mut header, name)? {
        Field::Text(text) => *text = value.extract().map_err(|_| wrong("a str"))?,
        Field::List(items) => *items = value.extract().map_err(|_| wrong("a list of str"))?,
    }
    shared.with(|state| Ok(state.step_mut().set_header(header)?))
}

fn field<'h>(header: &'h mut Header, name: &str) -> Result<Field<'h>> {
    Ok(match name {
        "description" => Field::List(&mut header.description),
        "implementation_level" => Field::Text(&mut header.implementation_level),
        "name" => Field::Text(&mut header.name),
        "time_stamp" => Field::Text(&mut header.time_stamp),
        "author" => Field::List(&mut header.authors),
        "organization" => Field::List(&mut header.organizations),
        "preprocessor_version" => Field::Text(&mut header.preprocessor),
        "originating_system" => Field::Text(&mut header.originating_system),
        "authorization" => Field::Text(&mut header.authorization),
        "schema_identifiers" => Field::List(&mut header.schemas),
        _ => {
            let message = format_args!("the header has no field '{name}'");
            return Err(Failure::new(Class::Attribute, "undeclared", message));
        }
    })
}

//! Keyword arguments, read one by one so that an error names the one at fault.

use std::fmt::Display;
use std::str::FromStr;

use chainage::{Axes, Basis, Station, Unit};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{Class, Failure, Result};

pub(super) const AXES: &[(&str, Axes)] = &[
    ("auto", Axes::Auto),
    ("curve", Axes::Curve),
    ("cartesian", Axes::Cartesian),
];

pub(super) const BASES: &[(&str, Basis)] = &[
    ("plan", Basis::Plan),
    ("profile", Basis::Profile),
    ("cant", Basis::Cant),
];

/// A dictionary of arguments, in which `None` is the same as no entry.
pub(super) struct Keywords<'py>(Bound<'py, PyDict>);

/// A station as a number of metres, or as it is written.
#[derive(FromPyObject)]
pub(super) enum GivenStation {
    Text(String),
    Metres(f64),
}

impl<'py> FromPyObject<'_, 'py> for Keywords<'py> {
    type Error = PyErr;

    fn extract(given: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(given.cast::<PyDict>()?.to_owned()))
    }
}

impl<'py> Keywords<'py> {
    pub(super) fn object(&self, name: &str) -> Result<Option<Bound<'py, PyAny>>> {
        Ok(self.0.get_item(name)?.filter(|value| !value.is_none()))
    }

    /// `wanted` completes "… has to be".
    pub(super) fn get<T: FromPyObjectOwned<'py>>(
        &self,
        name: &str,
        wanted: &str,
    ) -> Result<Option<T>> {
        let Some(value) = self.object(name)? else {
            return Ok(None);
        };
        match value.extract() {
            Ok(value) => Ok(Some(value)),
            Err(_) => {
                let given = value.repr()?.to_string();
                let message = format_args!("`{name}` has to be {wanted}, not {given:.60}");
                Err(Failure::new(Class::Type, "bad-argument", message))
            }
        }
    }

    pub(super) fn flag(&self, name: &str) -> Result<bool> {
        Ok(self.get(name, "True or False")?.unwrap_or(false))
    }

    pub(super) fn number(&self, name: &str) -> Result<Option<f64>> {
        self.get(name, "a number")
    }

    pub(super) fn text(&self, name: &str) -> Result<Option<String>> {
        self.get(name, "a str")
    }

    pub(super) fn texts(&self, name: &str) -> Result<Vec<String>> {
        Ok(self.get(name, "a list of str")?.unwrap_or_default())
    }

    /// The two distances of `between`.
    pub(super) fn between(&self) -> Result<Option<[f64; 2]>> {
        let between: Option<[f64; 2]> = self.get("between", "a pair of distances")?;
        if between.iter().flatten().any(|end| end.is_nan()) {
            return Err(Failure::bad_value("an end of `between` is NaN"));
        }
        Ok(between)
    }

    /// A text as the library reads it, such as a unit or a format.
    pub(super) fn parsed<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        let parsed = self.text(name)?.map(|text| text.parse()).transpose();
        parsed.map_err(|error| Failure::bad_value(format_args!("`{name}`: {error}")))
    }

    pub(super) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(given) = self.text(name)? else {
            return Ok(None);
        };
        if let Some((_, value)) = choices.iter().find(|(word, _)| *word == given) {
            return Ok(Some(*value));
        }
        let words: Vec<_> = choices.iter().map(|(word, _)| *word).collect();
        Err(Failure::bad_value(format_args!(
            "`{name}` has to be one of '{}', not '{given:.60}'",
            words.join("', '")
        )))
    }

    /// A station in metres. A text is written in `unit`.
    pub(super) fn station(&self, name: &str, unit: &Unit) -> Result<Option<f64>> {
        let given: Option<GivenStation> = self.get(name, "a number or a str")?;
        given.map(|station| station.metres(unit)).transpose()
    }

    /// Pairs of a station back and a station ahead, in metres.
    pub(super) fn equations(&self, unit: &Unit) -> Result<Vec<[f64; 2]>> {
        let given: Option<Vec<[GivenStation; 2]>> =
            self.get("equations", "a list of pairs of stations")?;
        let pairs = given.into_iter().flatten();
        pairs
            .map(|[back, ahead]| Ok([back.metres(unit)?, ahead.metres(unit)?]))
            .collect()
    }
}

impl GivenStation {
    fn metres(self, unit: &Unit) -> Result<f64> {
        match self {
            Self::Text(text) => Ok(Station::parse(&text, unit)?.metres()),
            Self::Metres(metres) => Ok(metres),
        }
    }
}

/// What the model file and the tables call `basis`.
pub(super) fn basis_word(basis: Basis) -> Option<&'static str> {
    let found = BASES.iter().find(|(_, own)| *own == basis);
    found.map(|(word, _)| *word)
}

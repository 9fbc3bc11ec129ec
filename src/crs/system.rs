//! A projected system, from its code or from a proj string.

use proj4rs::Proj;

use super::area::Area;
use super::datum::Datum;
use super::epsg::{CrsKind, EpsgEntry, ListedDatum, ListedGrid, epsg_entry};
use super::proj_string::{ellipsoid_words, is_proj_string, value, without_grids};
use super::projection::Projection;
use crate::error::{Error, ErrorCode, Hint, Result};

/// A reference system with eastings and northings.
#[derive(Clone)]
pub(super) struct ProjectedSystem {
    /// What messages call the system.
    pub(super) name: String,
    /// EPSG's entry for the system, if it has one.
    pub(super) listed: Option<ListedGrid>,
    /// The compound system that this one was named as a part of.
    pub(super) compound: Option<EpsgEntry>,
    /// A proj string, or the name of a method that has none.
    pub(super) definition: Result<String, &'static str>,
    /// The size of the unit, in metres.
    pub(super) unit: f64,
    pub(super) datum: Datum,
    pub(super) area: Option<Area>,
}

impl ProjectedSystem {
    /// The system with a code, or the horizontal part of a compound one.
    pub(super) fn of_code(code: u32) -> Result<Self> {
        let missing = || {
            let message = format!("EPSG:{code} is not among the systems that are built in");
            Error::query(message)
                .coded(ErrorCode::ReferenceSystem)
                .hint(Hint::GiveProjString)
        };
        let entry = epsg_entry(code).ok_or_else(missing)?;
        let plane = entry.parts.and_then(|[plane, _]| epsg_entry(plane));
        let plane = plane.unwrap_or(entry);
        if plane.kind != CrsKind::Projected {
            let (name, kind) = (entry.name, plane.kind);
            return Err(unusable(format_args!(
                "EPSG:{code} ({name}) is not a projected system, but {kind}"
            )));
        }
        let system = ListedGrid::of_code(plane.code).and_then(Self::of_listed);
        Ok(Self {
            compound: entry.parts.map(|_| entry),
            ..system.ok_or_else(missing)?
        })
    }

    pub(super) fn of_listed(listed: ListedGrid) -> Option<Self> {
        let datum = ListedDatum::of_code(listed.datum)?;
        let definition = match listed.projection.strip_prefix("? ") {
            Some(method) => Err(method),
            None => Ok(format!(
                "+proj={} {} +pm={}",
                listed.projection.replace(' ', " +"),
                ellipsoid_words(datum.ellipsoid),
                datum.prime_meridian
            )),
        };
        Some(Self {
            name: format!("EPSG:{}", listed.entry.code),
            listed: Some(listed),
            compound: None,
            definition,
            unit: listed.entry.unit?,
            datum: Datum::listed(datum),
            area: listed.area,
        })
    }

    /// `None` if the text is no proj string.
    pub(super) fn of_proj_string(text: &str) -> Option<Self> {
        is_proj_string(text).then(|| Self {
            name: "the proj string".into(),
            listed: None,
            compound: None,
            definition: Ok(without_grids(text)),
            unit: unit_of_proj_string(text).unwrap_or(1.0),
            datum: Datum::new(None, text),
            area: None,
        })
    }

    pub(super) fn code(&self) -> Option<u32> {
        self.listed.map(|listed| listed.entry.code)
    }

    /// What follows `key` in the proj string.
    pub(super) fn word(&self, key: &str) -> Option<&str> {
        value(self.definition.as_ref().ok()?, key)
    }

    pub(super) fn projection(&self) -> Result<Projection> {
        let projection = match &self.definition {
            Ok(definition) => Projection::new(definition),
            Err(method) => Err(format!("its method, {method}, is not built in")),
        };
        projection.map_err(|cause| {
            Error::query(format_args!("{} cannot be used: {cause}", self.name))
                .coded(ErrorCode::ReferenceSystem)
        })
    }
}

/// The metres in the unit of a proj string, whether or not proj4rs has its projection.
fn unit_of_proj_string(text: &str) -> Option<f64> {
    let mut keys = ["+units=", "+to_meter="].into_iter();
    let word = keys.find_map(|key| Some(format!("{key}{}", value(text, key)?)))?;
    let any_grid = Proj::from_proj_string(&format!("+proj=merc {word}")).ok()?;
    Some(any_grid.to_meter()).filter(|unit| unit.is_finite() && *unit > 0.0)
}

/// An error that the user can mend by naming a system.
pub(super) fn unusable(message: impl std::fmt::Display) -> Error {
    Error::query(message)
        .coded(ErrorCode::ReferenceSystem)
        .hint(Hint::NameCrs)
}

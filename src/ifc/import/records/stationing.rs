//! The station that a referent states, in `Pset_Stationing` or up to RC4 as its RestartDistance,
//! and the method by which it is measured.

use super::object::ObjectRecord;
use crate::error::Result;
use crate::ifc::extension::{INCOMING_STATION, INCREASING, MeasuringMethod, STATION, STATIONING};
use crate::ifc::import::source::SourceFile;
use crate::model::{AlignmentStation, Property, PropertyValue, Unit, parse_station};

/// What a referent says of the stations at its place, in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StationRecord {
    pub station: f64,
    pub incoming: Option<f64>,
    pub is_increasing: Option<bool>,
    /// Whether the station is a RestartDistance, which is always meant to break the count.
    is_restart: bool,
}

impl StationRecord {
    /// `None` for a referent that states no station.
    pub(crate) fn read(source: &SourceFile<'_>, referent: &ObjectRecord) -> Result<Option<Self>> {
        let stated = station(source, referent, STATION)?;
        let restart = match stated {
            Some(_) => None,
            None => source.optional_length(&source.graph.get(referent.id)?, "RestartDistance")?,
        };
        let Some(station_ahead) = stated.or(restart) else {
            return Ok(None);
        };
        let flag = referent.element.property_sets.get(STATIONING, INCREASING);
        Ok(Some(Self {
            station: station_ahead,
            incoming: station(source, referent, INCOMING_STATION)?,
            is_increasing: flag.and_then(|flag| truth(&flag.value)),
            is_restart: restart.is_some(),
        }))
    }

    /// Whether the record says in so many words that it is an equation.
    pub(crate) fn marks_equation(self) -> bool {
        self.incoming.is_some() || self.is_restart
    }

    /// The stationing that starts here, if the referent is taken at its word.
    pub(crate) fn at_face_value(self) -> AlignmentStation {
        AlignmentStation {
            station: Some(self.station),
            incoming_station: self.incoming,
            decreasing: self.is_increasing == Some(false),
        }
    }

    /// Takes the record out of its referent's property sets, as the model has fields for it.
    pub(crate) fn remove_from(self, referent: &mut ObjectRecord) {
        let sets = &mut referent.element.property_sets;
        sets.remove(STATIONING, STATION);
        sets.remove(STATIONING, INCREASING);
        let incoming = sets.get(STATIONING, INCOMING_STATION);
        if self.incoming.is_some() || incoming.is_some_and(|own| own.value == PropertyValue::Unset)
        {
            sets.remove(STATIONING, INCOMING_STATION);
        }
    }

    /// Leaves the station among its referent's properties, as the length that the standard wants.
    pub(crate) fn keep_in(self, referent: &mut ObjectRecord) {
        let sets = &mut referent.element.property_sets;
        sets.insert(STATIONING, STATION, Property::length(self.station));
    }
}

/// A station in metres. Beside lengths, exporters write bare numbers, and texts such as `1+250`.
fn station(source: &SourceFile<'_>, referent: &ObjectRecord, name: &str) -> Result<Option<f64>> {
    let property = referent.element.property_sets.get(STATIONING, name);
    let Some(property) = property.filter(|property| property.value != PropertyValue::Unset) else {
        return Ok(None);
    };
    let unit = Unit::length(source.units.length);
    let station = match property.value.as_number() {
        Some(metres) if property.value_type.ends_with("LengthMeasure") => Some(metres),
        Some(number) => Some(number * unit.factor),
        None => property
            .value
            .as_text()
            .and_then(|text| parse_station(text, &unit, &unit).ok()),
    };
    match station {
        Some(station) => Ok(Some(station)),
        None => Err(source.error_at(
            referent.id,
            format_args!("the referent's {name} is no number"),
        )),
    }
}

/// A flag, which exporters that have only texts for properties write as a word.
fn truth(value: &PropertyValue) -> Option<bool> {
    match value {
        PropertyValue::Boolean(flag) => Some(*flag),
        _ => value.as_text()?.trim().to_lowercase().parse().ok(),
    }
}

/// What a Station is measured from, by the LRMType of `Pset_LinearReferencingMethod`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReferencingMethod {
    /// From a post.
    Relative,
    /// From the alignment's start station, or in a way that is read as that.
    Absolute,
}

impl ReferencingMethod {
    /// The method that an alignment or a referent states itself.
    pub(crate) fn of(object: &ObjectRecord) -> Option<Self> {
        let sets = &object.element.property_sets;
        let stated = sets.get(MeasuringMethod::SET, "LRMType")?;
        let name = stated.value.members().first()?.as_text()?.to_lowercase();
        Some(match name.trim_start_matches("lrm_") {
            "relative" => Self::Relative,
            _ => Self::Absolute,
        })
    }
}

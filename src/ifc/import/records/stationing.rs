//! The station that a referent states: in `Pset_Stationing` or, up to RC4, as its RestartDistance.

use super::object::ObjectRecord;
use crate::error::Result;
use crate::ifc::extension::{INCOMING_STATION, INCREASING, STATION, STATIONING};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{AlignmentStation, PropertyValue, Unit, parse_station};

/// Takes a referent's stationing out of its property sets, as the model has fields for it.
pub(crate) fn take_stationing(
    source: &SourceFile<'_>,
    referent: &mut ObjectRecord,
) -> Result<Option<AlignmentStation>> {
    let station = referent.element.property_sets.get(STATIONING, STATION);
    if station.is_none_or(|property| property.value == PropertyValue::Unset) {
        return restart_distance(source, referent.id);
    }
    let station = take_station(source, referent, STATION)?;
    let incoming_station = take_station(source, referent, INCOMING_STATION)?;
    let increasing = referent
        .element
        .property_sets
        .remove(STATIONING, INCREASING);
    Ok(Some(AlignmentStation {
        station,
        incoming_station,
        decreasing: increasing.is_some_and(|flag| flag.value == PropertyValue::Boolean(false)),
    }))
}

/// A station in metres. Beside lengths, exporters write bare numbers, and texts such as `1+250`.
fn take_station(
    source: &SourceFile<'_>,
    referent: &mut ObjectRecord,
    name: &str,
) -> Result<Option<f64>> {
    let property = referent.element.property_sets.remove(STATIONING, name);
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

fn restart_distance(
    source: &SourceFile<'_>,
    referent: InstanceId,
) -> Result<Option<AlignmentStation>> {
    let station = source.optional_length(&source.graph.get(referent)?, "RestartDistance")?;
    Ok(station.map(|station| AlignmentStation {
        station: Some(station),
        ..AlignmentStation::default()
    }))
}

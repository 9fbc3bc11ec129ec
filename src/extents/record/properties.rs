//! A row of extents as the properties that a viewer shows.

use crate::extents::row::Extent;
use crate::ifc::recording::ExtentProperties;
use crate::instance_id::InstanceId;
use crate::model::{Property, Unit, format_station};
use crate::text::shortened;

/// The most characters that IFC allows a label.
const LONGEST_LABEL: usize = 255;

/// Viewers show every digit, so lengths are whole hundredths of a millimetre.
const STEPS_PER_METRE: f64 = 1e5;

/// The instance of a row's product, unless that is a referent, which says where it is itself.
pub(super) fn recordable(row: &Extent) -> Option<InstanceId> {
    row.instance.filter(|_| row.class != "IfcReferent")
}

/// `None` for a row that is not [`recordable`]. Stations are also spelt out, as is usual for
/// `unit`.
pub(super) fn properties_of(row: &Extent, unit: &Unit) -> Option<ExtentProperties> {
    let alignment = shortened(row.alignment_name.clone(), LONGEST_LABEL);
    let [from, to] = [row.station, row.to_station].map(|station| format_station(station, unit));
    let texts = [
        ("Alignment", alignment),
        ("Stations", format!("{from} to {to}")),
    ];
    let lengths = [
        ("Station", row.station),
        ("ToStation", row.to_station),
        ("Distance", row.distance),
        ("ToDistance", row.to_distance),
        ("MinOffsetRight", row.min_offset_right),
        ("MaxOffsetRight", row.max_offset_right),
        ("MinZ", row.min_z),
        ("MaxZ", row.max_z),
    ];
    let texts = texts.map(|(name, text)| (name, Property::label(&text)));
    let lengths = lengths.map(|(name, metres)| (name, Property::length(rounded(metres))));
    Some(ExtentProperties {
        product: recordable(row)?,
        values: texts.into_iter().chain(lengths).collect(),
    })
}

/// Adding zero turns -0 into 0.
fn rounded(metres: f64) -> f64 {
    (metres * STEPS_PER_METRE).round() / STEPS_PER_METRE + 0.0
}

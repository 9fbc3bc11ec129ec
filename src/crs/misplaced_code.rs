//! EPSG codes in the attributes of a reference system that are not meant for them.

use crate::model::Crs;

/// Datums have these codes, and so have some projected systems that have nothing to do with them.
const DATUM_CODES: std::ops::Range<u32> = 6000..7000;

/// The codes that exporters have put in attributes that are meant for something else, each with
/// what messages call the attribute.
pub(super) fn misplaced_codes(crs: &Crs) -> impl Iterator<Item = (&'static str, u32)> {
    let code = |attribute: &Option<String>| attribute.as_deref().and_then(Crs::code_mentioned);
    // Some put "EPSG" in the projection and the number in the zone.
    let joined = match (&crs.map_projection, &crs.map_zone) {
        (Some(projection), Some(zone)) => Some(format!("{projection} {zone}")),
        _ => None,
    };
    let datum = code(&crs.geodetic_datum).filter(|code| !DATUM_CODES.contains(code));
    let attributes = [
        ("map projection", code(&crs.map_projection)),
        ("map zone", code(&joined).or(code(&crs.map_zone))),
        ("description", code(&crs.description)),
        ("geodetic datum", datum),
    ];
    attributes
        .into_iter()
        .filter_map(|(attribute, code)| Some((attribute, code?)))
}

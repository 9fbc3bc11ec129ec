//! The zones of J-LandXML.
//!
//! Japan's profile of LandXML has no EPSG code. It gives a datum, such as `JGD2011`, and as the
//! `horizontalCoordinateSystemName` one of the plane rectangular zones, such as `9(X,Y)`.

use crate::crs::japanese_zone_code;
use crate::model::Crs;

/// The attribute of a `CoordinateSystem` that has the zone.
pub(super) const ZONE: &str = "horizontalCoordinateSystemName";

/// Japan has this many zones.
const ZONES: u32 = 19;

/// The datums as J-LandXML spells them.
const DATUMS: [&str; 3] = ["JGD2011", "JGD2000", "TD"];

/// Whether `text` is a zone by its form, whatever the datum. Other programs use the attribute for
/// the name of a whole system.
pub(super) fn has_form_of_zone(text: &str) -> bool {
    let squeezed = text.to_uppercase().replace([' ', '\u{3000}'], "");
    // Some files have the full-width forms of these characters.
    squeezed.ends_with("(X,Y)") || squeezed.ends_with("\u{ff39}\u{ff09}")
}

/// The EPSG code of a zone on a datum, if both are Japan's.
pub(super) fn code(datum: Option<&str>, zone: &str) -> Option<u32> {
    japanese_zone_code(datum?, zone)
}

pub(super) fn is_zone(datum: Option<&str>, text: &str) -> bool {
    has_form_of_zone(text) || code(datum, text).is_some()
}

/// The datum and the zone to write: those that `crs` states, or else those of its `epsg_code`.
pub(super) fn of_system(crs: &Crs, epsg_code: Option<u32>) -> (Option<&str>, Option<String>) {
    let datum = crs.geodetic_datum.as_deref();
    if let Some(zone) = crs.map_zone.as_ref().filter(|zone| is_zone(datum, zone)) {
        return (datum, Some(zone.clone()));
    }
    for known in DATUMS {
        let mut zones = (1..=ZONES).map(|number| format!("{number}(X,Y)"));
        let has_code = |zone: &String| epsg_code.is_some() && code(Some(known), zone) == epsg_code;
        if let Some(zone) = zones.find(has_code) {
            return (datum.or(Some(known)), Some(zone));
        }
    }
    (datum, None)
}

//! How a datum is taken to WGS 84 without grid files, and how far off that can be.
//!
//! EPSG lists several shifts for many a datum, each fitted to one region. As in PROJ, the most
//! accurate one whose area holds the place is taken.

use glam::DVec2;

use super::epsg::{ListedDatum, ListedShift};
use super::proj_string::{
    MODERN_AXIS, accuracy_caveat, datum_words, ellipsoid_words, has_own_shift, without_grids,
};

/// A datum that is moved by less than this many metres is one of the modern ones, which differ
/// from WGS 84 only by the drift of their plate. Every GIS takes them as WGS 84.
const MODERN_SHIFT: f64 = 3.0;

/// The areas of shifts are drawn along coasts and borders, so a shift holds this many metres
/// beyond its own too.
const SHIFT_MARGIN: f64 = 25e3;

/// What EPSG gives as the accuracy of a shift that has none.
const UNKNOWN_ACCURACY: f64 = 999.0;

#[derive(Clone)]
pub(super) struct Datum {
    /// What EPSG says of the datum, if it is known which that is.
    listed: Option<ListedDatum>,
    /// The ellipsoid and any stated shift, as words of a proj string.
    words: String,
}

/// The way from a datum to WGS 84 at one place.
pub(super) struct DatumShift {
    /// What is added to the longitude and the latitude first, in degrees.
    pub(super) offset: DVec2,
    /// The ellipsoid and the shift, as words of a proj string.
    pub(super) words: String,
    /// What has to be said of the accuracy, to follow "the datum of …". `None` if the datum is as
    /// good as WGS 84.
    pub(super) caveat: Option<String>,
}

impl Datum {
    pub(super) fn listed(listed: ListedDatum) -> Self {
        Self::new(Some(listed), &ellipsoid_words(listed.ellipsoid))
    }

    /// The datum of a proj string. A shift that this states goes before those that are `listed`.
    pub(super) fn new(listed: Option<ListedDatum>, definition: &str) -> Self {
        Self {
            listed,
            words: datum_words(definition),
        }
    }

    /// The code of the geographic system.
    pub(super) fn code(&self) -> Option<u32> {
        self.listed.map(|listed| listed.code)
    }

    /// The best shift for a longitude and a latitude in degrees.
    pub(super) fn shift_at(&self, degrees: DVec2) -> DatumShift {
        let Some(listed) = self.listed.filter(|_| !has_own_shift(&self.words)) else {
            return DatumShift {
                offset: DVec2::ZERO,
                words: without_grids(&self.words),
                caveat: accuracy_caveat(&self.words),
            };
        };
        // Of equally near shifts, the first is the best.
        let shift = listed
            .shifts()
            .filter(|shift| !shift.needs_grid)
            .min_by(|a, b| a.area.gap(degrees).total_cmp(&b.area.gap(degrees)));
        let mut words = ellipsoid_words(listed.ellipsoid);
        if let Some(shift) = shift.filter(|shift| !shift.parameters.is_empty()) {
            words = format!("{words} +towgs84={}", shift.parameters);
        }
        let caveat = (!is_modern(&listed, shift)).then(|| caveat(&listed, shift, degrees));
        DatumShift {
            offset: shift.map_or(DVec2::ZERO, |shift| shift.offset),
            words,
            caveat,
        }
    }
}

fn is_modern(datum: &ListedDatum, shift: Option<ListedShift>) -> bool {
    let parameters = shift.map_or("", |shift| shift.parameters);
    let is_small = |text: &str| text.parse().is_ok_and(|n: f64| n.abs() < MODERN_SHIFT);
    datum.ellipsoid[0] == MODERN_AXIS && parameters.split_terminator(',').take(3).all(is_small)
}

fn caveat(datum: &ListedDatum, shift: Option<ListedShift>, degrees: DVec2) -> String {
    let shift_here = shift.filter(|shift| shift.area.gap(degrees) <= SHIFT_MARGIN);
    let accuracy = shift_here.map_or(f64::INFINITY, |shift| shift.accuracy);
    let needs_grid = datum
        .shifts()
        .any(|way| way.needs_grid && way.accuracy < accuracy && way.area.gap(degrees) == 0.0);
    let outcome = match (shift_here, shift) {
        (Some(_), _) if accuracy >= UNKNOWN_ACCURACY => {
            "a shift of no stated accuracy, so positions can be tens of metres off or more".into()
        }
        // EPSG gives 0 to a shift that defines its datum, but WGS 84 itself is no sharper than 1 m.
        (Some(_), _) => format!("a shift that is good to about {} m", accuracy.max(1.0)),
        (None, Some(_)) => "a shift for another region, so positions can be several hundred \
                            metres off"
            .into(),
        (None, None) => "no shift, so positions can be several hundred metres off".into(),
    };
    match (needs_grid, shift) {
        (true, _) => format!("needs a grid to be exact, and is taken to WGS 84 with {outcome}"),
        (false, Some(_)) => format!("is taken to WGS 84 with {outcome}"),
        (false, None) => {
            "has no known shift to WGS 84, so positions can be several hundred metres off".into()
        }
    }
}

//! What is said of a point that is unlikely to be meant, and which points of a line are looked at.

use glam::{DVec2, DVec3};

use super::cause::{PlaceSlip, likely_slip, repeats_the_shift};
use super::georeference::{AreaStanding, Georeference};
use crate::error::{Error, ErrorCode};
use crate::model::{Basis, Centreline, Model};
use crate::report::Report;
use crate::warning::WarningCode;

/// In metres along a line. A line cannot leave an area's margin between two samples this close.
const SAMPLE_STEP: f64 = 10e3;

/// The most steps along one line, which is enough for one of 1,000 km.
const MAX_STEPS: f64 = 100.0;

const ADVICE: &str =
    "check the reference system, the unit, the map conversion, and whether x and y are swapped";

/// A point on the map that does not fit its grid.
pub(super) struct PlaceDoubt<'g> {
    grid: &'g Georeference,
    map: DVec2,
    standing: AreaStanding,
}

impl<'g> PlaceDoubt<'g> {
    /// `None` if there is nothing to say of the point.
    pub(super) fn of(grid: &'g Georeference, map: DVec2) -> Option<Self> {
        let doubt = Self {
            grid,
            map,
            standing: grid.standing(map),
        };
        (doubt.standing != AreaStanding::Inside || doubt.is_serious()).then_some(doubt)
    }

    /// The first serious doubt along a line, or else the first of any.
    pub(super) fn along(grid: &'g Georeference, line: &Centreline<'_>) -> Option<Self> {
        let steps = (line.length() / SAMPLE_STEP).ceil().clamp(1.0, MAX_STEPS);
        let mut harmless = None;
        for step in 0..=steps as usize {
            let distance = line.length() * step as f64 / steps;
            let point = line.curves.frame(distance, Basis::Profile).translation;
            match Self::of(grid, grid.on_map(point)) {
                Some(doubt) if doubt.is_serious() => return Some(doubt),
                doubt => harmless = harmless.or(doubt),
            }
        }
        harmless
    }

    pub(super) fn is_impossible(&self) -> bool {
        self.standing == AreaStanding::Impossible
    }

    /// Whether a result may be wrong, which a widened zone alone does not suggest.
    pub(super) fn is_serious(&self) -> bool {
        matches!(
            self.standing,
            AreaStanding::Outside | AreaStanding::Impossible
        ) || self.grid.is_like_a_site(self.map)
            || repeats_the_shift(self.grid, self.map)
    }

    /// Warns of the point. `about` adds what it is a point of.
    pub(super) fn tell(&self, report: &mut Report, about: impl FnOnce(Error) -> Error) {
        let code = match self.is_serious() {
            true => WarningCode::DoubtfulPosition,
            false => WarningCode::BesideZone,
        };
        report.warn(code, || about(self.error()));
    }

    pub(super) fn error(&self) -> Error {
        let error = Error::query(self.message()).coded(ErrorCode::ReferenceSystem);
        match self.is_serious() {
            true => error.advise(ADVICE),
            false => error,
        }
    }

    /// The point, where it comes out, and the likely cause.
    pub(super) fn message(&self) -> String {
        let slip = self.is_serious().then(|| likely_slip(self.grid, self.map));
        let slip = slip.flatten();
        let verdict = match (self.standing, &slip) {
            (AreaStanding::Impossible, _) => "cannot lie in",
            (_, Some(PlaceSlip::SiteCoordinates)) => "looks like a site's own, not one of",
            (AreaStanding::Outside, _) => "lies far from the area of",
            (AreaStanding::BesideZone, None) => "lies beside the zone of",
            _ => "is unlikely to be meant in",
        };
        let (point, name) = (point_text(self.grid, self.map), &self.grid.system.name);
        let place = self.place_text().unwrap_or_default();
        let cause = slip.map(|slip| format!("; most likely {slip}"));
        let cause = cause.unwrap_or_default();
        format!("the point {point} {verdict} {name}{place}{cause}")
    }

    fn place_text(&self) -> Option<String> {
        let degrees = self.grid.projection.sure_inverse(self.map)?;
        let [longitude, latitude] = degrees.to_array();
        let place = format!("; it comes out at longitude {longitude:.3}, latitude {latitude:.3}");
        let gap = self.grid.system.area.map(|area| area.gap(degrees) / 1e3);
        Some(
            match gap.filter(|_| self.standing != AreaStanding::Inside) {
                Some(gap) => format!("{place}, {gap:.0} km outside the system's area"),
                None => place,
            },
        )
    }
}

/// A point for a message, in the system's unit.
pub(super) fn point_text(grid: &Georeference, map: DVec2) -> String {
    let point = map / grid.system.unit;
    format!("{:.0} E, {:.0} N", point.x, point.y)
}

/// Where the model's first alignment starts, in project coordinates.
pub(super) fn start_of(model: &Model) -> Option<DVec3> {
    model.alignments.iter().find_map(|alignment| {
        let first = alignment.horizontal.as_ref()?.segments.first()?;
        let start = DVec2::from(first.start_point).extend(0.0);
        Some(alignment.placement.affine().transform_point3(start))
    })
}

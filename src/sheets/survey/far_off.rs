//! Why a point lies kilometres from every alignment.
//!
//! The point is read again in each way that a slip would explain, alone and in combination. The
//! simplest reading that brings it near a line is the likely cause. Swapped axes can be the slip of
//! one row, but any other cause has to bring most of the points near.

use glam::DVec2;

use super::system::{GivenPoint, PointSystem, reprojection};
use crate::crs::Reprojection;
use crate::error::{Error, Hint};
use crate::model::{LinearPosition, Locator, Model, Unit};
use crate::report::Report;

/// In metres. No corridor is this wide, so a point that is further off is not meant for the line.
pub(super) const FAR_OFF: f64 = 1000.0;

/// The points on which a cause is tried, beside the one that is reported.
pub(super) const SAMPLE_SIZE: usize = 16;

/// The sizes of the units that coordinates come in. The first of equally good ones is named.
const UNITS: [f64; 5] = [1.0, 0.3048, 1200.0 / 3937.0, 0.001, 0.01];

/// A smaller unit draws any point towards the origin, where a line may well start. So it explains a
/// point only if that comes nearer to the line than this share of the points' way from the origin.
const COLLAPSED: f64 = 0.1;

/// In metres. Some countries write the number of a grid's zone before the easting's six digits.
const ZONE_STEP: f64 = 1e6;

/// Points, and what they were taken for.
pub(super) struct FarOffSearch<'a> {
    pub(super) model: &'a Model,
    pub(super) locator: &'a Locator<'a>,
    pub(super) crs: Option<&'a str>,
    pub(super) system: PointSystem<'a>,
    pub(super) written: WrittenUnit,
    /// Some of the points in plan, as they were given.
    pub(super) sample: Vec<DVec2>,
}

/// The unit that x and y were taken in, and where it came from.
#[derive(Clone, Copy)]
pub(super) enum WrittenUnit {
    /// Arrays are in metres, or else in degrees.
    Fixed,
    /// The size of the unit that the options or the model imply.
    Implied(f64),
    /// The size of the unit that the table states.
    Stated(f64),
}

/// One thing that may have gone wrong.
#[derive(Clone, Copy, PartialEq)]
enum Slip {
    SwappedAxes,
    OnMap,
    InProject,
    InDegrees,
    /// The size of the true unit.
    InUnit(f64),
    ZoneBeforeEasting,
    UnsignedWest,
    UnsignedSouth,
}

/// The slips that explain a point, and how far from a line it then lies.
pub(super) struct LikelyCause {
    slips: Vec<Slip>,
    gap: f64,
    written: WrittenUnit,
}

/// How far a point is from its alignment in plan.
pub(super) fn gap_of(position: &LinearPosition<'_>) -> f64 {
    DVec2::new(position.offset_right, position.beyond_end).length()
}

impl WrittenUnit {
    fn size(self) -> f64 {
        match self {
            Self::Fixed => 1.0,
            Self::Implied(size) | Self::Stated(size) => size,
        }
    }
}

impl FarOffSearch<'_> {
    /// The simplest explanation of `point`, and of equally simple ones that which fits best.
    pub(super) fn likely_cause(&self, point: DVec2) -> Option<LikelyCause> {
        let degrees = reprojection(self.model, self.crs, &mut Report::without_warnings()).ok();
        let causes = self.combinations().into_iter().filter_map(|slips| {
            let gap = self.gap_with(&slips, point, degrees.as_ref())?;
            let cause = LikelyCause {
                slips,
                gap,
                written: self.written,
            };
            self.is_borne_out(&cause, point, degrees.as_ref())
                .then_some(cause)
        });
        causes.min_by_key(|cause| (cause.cost(), cause.gap.round() as u64))
    }

    /// Every set of slips that can occur together.
    fn combinations(&self) -> Vec<Vec<Slip>> {
        let other_units = UNITS
            .into_iter()
            .filter(|size| *size != self.written.size());
        let in_plane = |other_system| {
            vec![
                vec![Slip::SwappedAxes],
                vec![other_system, Slip::InDegrees],
                other_units.clone().map(Slip::InUnit).collect(),
                vec![Slip::ZoneBeforeEasting],
            ]
        };
        let choices = match self.system {
            PointSystem::Project => in_plane(Slip::OnMap),
            PointSystem::Map(_) => in_plane(Slip::InProject),
            PointSystem::Degrees(_) => [Slip::SwappedAxes, Slip::UnsignedWest, Slip::UnsignedSouth]
                .map(|slip| vec![slip])
                .into(),
        };
        let mut sets = vec![Vec::new()];
        for one_of in choices {
            for set in sets.clone() {
                sets.extend(one_of.iter().map(|slip| [&set[..], &[*slip]].concat()));
            }
        }
        sets.retain(|set| !set.is_empty() && (!set.contains(&Slip::InDegrees) || is_bare(set)));
        sets
    }

    /// How far `point` is from a line once the `slips` are undone, if it is then near one.
    fn gap_with(
        &self,
        slips: &[Slip],
        point: DVec2,
        degrees: Option<&Reprojection>,
    ) -> Option<f64> {
        let (mut plan, mut system) = (point, self.system);
        for slip in slips {
            match *slip {
                Slip::SwappedAxes => plan = DVec2::new(plan.y, plan.x),
                Slip::OnMap => system = PointSystem::map_of(self.model)?,
                Slip::InProject => system = PointSystem::Project,
                Slip::InDegrees => {
                    (plan, system) = (plan / self.written.size(), PointSystem::Degrees(degrees?));
                }
                Slip::InUnit(size) => plan *= size / self.written.size(),
                Slip::ZoneBeforeEasting if plan.x < ZONE_STEP => return None,
                Slip::ZoneBeforeEasting => plan.x %= ZONE_STEP,
                Slip::UnsignedWest => plan.x = -plan.x,
                Slip::UnsignedSouth => plan.y = -plan.y,
            }
        }
        let plan = system.in_project(GivenPoint { plan, height: None })?.plan;
        let gap = gap_of(&self.locator.locate(plan.x, plan.y)?);
        (gap <= FAR_OFF).then_some(gap)
    }

    fn is_borne_out(
        &self,
        cause: &LikelyCause,
        point: DVec2,
        degrees: Option<&Reprojection>,
    ) -> bool {
        if cause.slips == [Slip::SwappedAxes] {
            return true;
        }
        let count_near = |slips| {
            let gaps = self.sample.iter();
            gaps.filter_map(|other| self.gap_with(slips, *other, degrees))
                .count()
        };
        let most = self.sample.len() / 2;
        let is_general = count_near(&cause.slips) > most && count_near(&[]) <= most;
        is_general && !self.has_collapsed(cause, point)
    }

    fn has_collapsed(&self, cause: &LikelyCause, point: DVec2) -> bool {
        let lengths = self.sample.iter().map(|other| other.length());
        let reach = lengths.fold(point.length(), f64::max) / self.written.size();
        cause.slips.iter().any(|slip| {
            matches!(*slip, Slip::InUnit(size)
                if size < self.written.size() && cause.gap > COLLAPSED * reach * size)
        })
    }
}

/// Whether a set has no slip that only lengths can have.
fn is_bare(slips: &[Slip]) -> bool {
    let is_of_lengths = |slip: &Slip| matches!(slip, Slip::InUnit(_) | Slip::ZoneBeforeEasting);
    !slips.iter().any(is_of_lengths)
}

impl LikelyCause {
    /// There are several units to try, so one of them fits by chance more often than another slip.
    fn cost(&self) -> usize {
        let costs = self.slips.iter().map(|slip| match slip {
            Slip::InUnit(_) => 3,
            _ => 2,
        });
        costs.sum()
    }

    /// The end of a sentence about the point.
    pub(super) fn in_words(&self, unit: &Unit) -> String {
        let slips: Vec<_> = self.slips.iter().map(|slip| slip.in_words()).collect();
        let (slips, gap) = (slips.join(", and "), unit.length_text(self.gap));
        format!("probably {slips}: it would then lie {gap} from a line")
    }

    /// Says in `error` how each slip is mended.
    pub(super) fn advise(&self, mut error: Error) -> Error {
        let mut lines = Vec::new();
        for slip in &self.slips {
            let hint = match (*slip, self.written) {
                (Slip::OnMap, _) => Hint::UseMap,
                (Slip::InProject, _) => Hint::LeaveMapOut,
                (Slip::InUnit(size), WrittenUnit::Implied(_)) => {
                    Hint::StateLengthUnit(Unit::length(size).symbol().into())
                }
                _ => {
                    lines.push(slip.remedy(self.written).to_owned());
                    continue;
                }
            };
            lines.push(hint.to_string());
            error = error.quoting(hint);
        }
        error.advise(lines.join("\n"))
    }
}

impl Slip {
    fn in_words(self) -> String {
        match self {
            Self::SwappedAxes => "the two axes are swapped",
            Self::OnMap => "the coordinates are the map's",
            Self::InProject => "the coordinates are the project's, not the map's",
            Self::InDegrees => "x and y are a longitude and a latitude in degrees",
            Self::InUnit(size) => return format!("the unit is the {}", Unit::length(size).name),
            Self::ZoneBeforeEasting => "the easting starts with the number of its zone",
            Self::UnsignedWest => "the longitude has the wrong sign",
            Self::UnsignedSouth => "the latitude has the wrong sign",
        }
        .into()
    }

    /// What to do where no option helps.
    fn remedy(self, written: WrittenUnit) -> &'static str {
        match (self, written) {
            (Self::SwappedAxes, WrittenUnit::Fixed) => "give x, which is east, before y",
            (Self::SwappedAxes, _) => {
                "x is east and y is north: exchange the names of the two columns"
            }
            (Self::InDegrees, WrittenUnit::Fixed) => "give them as a longitude and a latitude",
            (Self::InDegrees, _) => "head the columns longitude and latitude",
            (Self::InUnit(_), WrittenUnit::Fixed) => "give the coordinates in metres",
            (Self::InUnit(_), _) => "correct the unit that the table states",
            (Self::ZoneBeforeEasting, _) => "leave the zone out of the eastings",
            _ => "west and south are negative",
        }
    }
}

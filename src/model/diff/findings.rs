//! The result of comparing a model with a revision of it.

use serde::Serialize;

use super::outcome::{Change, Diff};
use crate::model::data::GlobalId;
use crate::report::Report;

/// The result of [`DiffOptions::compare`](crate::DiffOptions::compare). Lengths and stations are
/// in metres.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct RevisionDiff {
    /// Every difference as a sentence. In JSON its fields stand beside the others.
    #[serde(flatten)]
    pub diff: Diff,
    /// The coordinates in which lines and products were compared.
    pub compared_in: ComparedIn,
    /// Each alignment that both models have, with the stretches in which it differs.
    pub alignments: Vec<AlignmentPair>,
    /// The located elements that stand elsewhere, in the order of the earlier model.
    pub moves: Vec<MovedElement>,
    /// The warnings, and what was left out of the comparison.
    #[serde(skip)]
    pub report: Report,
}

/// The coordinates that two models have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ComparedIn {
    /// Those of the projects, as they are.
    #[default]
    Project,
    /// Those of the map, through each model's own map conversion.
    Map,
}

/// An alignment of the earlier model, and what it has become.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct AlignmentPair {
    /// The alignment's id in the earlier model.
    pub global_id: GlobalId,
    /// Its name there, or its id if it has none.
    pub alignment: String,
    /// The alignment's id in the later model.
    pub later_global_id: GlobalId,
    /// Its name there, or its id if it has none.
    pub later_alignment: String,
    /// Why the two are taken for one alignment.
    pub paired_by: PairedBy,
    /// Whether the later line runs the other way.
    pub reversed: bool,
    /// Where the lines differ by more than the tolerance: in the order of [`LineAspect`].
    pub stretches: Vec<DifferingStretch>,
}

/// Why two alignments are taken for one. The reasons are tried in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PairedBy {
    /// The caller has named the two in [`DiffOptions::pairs`](crate::DiffOptions::pairs).
    Hand,
    /// They have one GlobalId.
    Id,
    /// They have one name.
    Name,
    /// They run along each other, and each is the other's nearest.
    Geometry,
    /// Neither model has another alignment.
    Only,
}

/// A part of an alignment that differs in one respect.
///
/// Each point of one line is held against the nearest point of the other, so neither segments nor
/// distances matter.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DifferingStretch {
    /// What differs.
    pub aspect: LineAspect,
    /// `Added` or `Removed` if only one line has a plan, a profile or a cant here.
    pub change: Change,
    /// The name of the further profile whose heights differ. `None` for the main one.
    pub profile: Option<String>,
    /// The distance on the earlier line at which the stretch starts.
    pub from_distance: f64,
    /// The distance at which it ends. For a line's extension, both are the earlier line's end.
    pub to_distance: f64,
    /// The earlier line's station at `from_distance`.
    pub from_station: f64,
    /// The earlier line's station at `to_distance`.
    pub to_station: f64,
    /// The later line's station beside `from_distance`.
    pub later_from_station: f64,
    /// The later line's station beside `to_distance`.
    pub later_to_station: f64,
    /// The largest difference, or the length of a stretch that is added or removed.
    pub largest: f64,
    /// The earlier line's station at the largest difference.
    pub station: f64,
}

/// A respect in which two lines can differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LineAspect {
    /// The position, seen from above.
    Plan,
    /// The height of the profile.
    Height,
    /// The cant: how much higher one rail is than the other.
    Cant,
    /// The height of both rails above the profile, beyond what a change of cant accounts for. It
    /// differs where one line turns about its centre and the other about its low rail.
    Rails,
}

/// A located element that stands elsewhere in the later model.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MovedElement {
    /// The element's id in the earlier model.
    pub global_id: GlobalId,
    /// The element's kind and name, such as `signal S12`.
    pub subject: String,
    /// The straight way between its two places. Of several positions, the furthest counts.
    pub moved: f64,
    /// Whether it has kept its distance and offsets, and has moved only because its line did.
    pub with_alignment: bool,
}

impl AlignmentPair {
    /// The largest difference where both lines have what is compared, in metres.
    pub fn largest(&self) -> f64 {
        let stretches = self.stretches.iter();
        let changed = stretches.filter(|stretch| stretch.change == Change::Changed);
        changed.fold(0.0, |largest, stretch| stretch.largest.max(largest))
    }
}

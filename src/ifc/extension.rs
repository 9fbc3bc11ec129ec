//! How an IFC file carries what the model has and IFC lacks: one property set, and objects with derived ids.
//!
//! These names are part of the files that we write, so they cannot change.

use crate::model::GlobalId;

pub(super) const SET: &str = "Chainage_LinearReferencing";

/// The BIS class, where the IFC entity does not imply it. It also marks elements that nothing refers to.
pub(super) const BIS_CLASS: &str = "BisClass";
pub(super) const DESIGN_ALIGNMENTS: &str = "DesignAlignments";
pub(super) const PLAIN_ELEMENT: &str = "Element";
/// Marks an element that only another's [`PARENT`] refers to.
pub(super) const OWNER: &str = "Owner";
pub(super) const TYPE_DEFINITION: &str = "TypeDefinition";
/// The id of an owner that IFC allows no relationship with.
pub(super) const PARENT: &str = "Parent";
/// On an alignment that has no plan for a referent to stand on.
pub(super) const START_STATION: &str = "StartStation";
pub(super) const START_VALUE: &str = "StartValue";
/// On the project: the size in radians of an angle unit that the file itself does not use.
pub(super) const ANGLE_UNIT: &str = "AngleUnit";
pub(super) const IS_LINEAR: &str = "IsLinear";
pub(super) const CUBIC_COEFFICIENT: &str = "CubicCoefficient";
pub(super) const START_CURVATURE: &str = "StartCurvature";

/// For each position of an element, from 1: `At`, `From` or `To`.
pub(super) fn position_role(number: usize) -> String {
    format!("Position{number}")
}

/// The id of the referent that the position names.
pub(super) fn position_referent(number: usize) -> String {
    format!("Position{number}Referent")
}

/// `Absolute`, `Relative` or `Both`.
pub(super) fn position_measure(number: usize) -> String {
    format!("Position{number}Measure")
}

pub(super) const STATIONING: &str = "Pset_Stationing";
pub(super) const STATION: &str = "Station";
pub(super) const INCOMING_STATION: &str = "IncomingStation";
pub(super) const INCREASING: &str = "HasIncreasingStation";

/// Something that an export adds because IFC needs it. An import knows it by its id, and folds it away.
#[derive(Clone, Copy)]
pub(super) enum Generated {
    /// Of the project: holds the elements that have no container.
    Site,
    /// Of an alignment: the referent with its start station.
    Start,
    /// Of an alignment: the child with its main profile (0) or a further one.
    Variant(usize),
    /// Of an alignment: the flat profile under a cant that has none.
    Level,
    /// Of an alignment: a layout with no id of its own.
    Layout(&'static str),
    /// Of a layout: a segment with no id of its own, from 0.
    Segment(usize),
    /// Of a layout: its last segment, of no length.
    Closing,
    /// Of an element with several positions: the referent at one of them, from 1.
    Anchor(usize),
}

impl Generated {
    pub(super) fn of(self, owner: GlobalId) -> GlobalId {
        match self {
            Self::Site => owner.derive("site"),
            Self::Start => owner.derive("start"),
            Self::Variant(number) => owner.derive(format_args!("variant {number}")),
            Self::Level => owner.derive("level"),
            Self::Layout(name) => owner.derive(name),
            Self::Segment(number) => owner.derive(format_args!("segment {number}")),
            Self::Closing => owner.derive("closing"),
            Self::Anchor(number) => owner.derive(format_args!("position {number}")),
        }
    }
}

/// IFC needs a name for every reference system.
pub(super) fn unnamed_crs(has_well_known_text: bool) -> &'static str {
    if has_well_known_text {
        "WKT"
    } else {
        "Unnamed"
    }
}

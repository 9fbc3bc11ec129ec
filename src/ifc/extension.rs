//! How an IFC file carries what the model has and IFC lacks: one private property set, and objects
//! with derived ids.
//!
//! These names are part of the files that have been written, so they cannot change.

use crate::model::GlobalId;

/// The name of the private property set.
pub(super) const SET: &str = "Chainage_LinearReferencing";

/// The BIS class, where the IFC entity does not imply it. The next four are values of it, which
/// mark elements that nothing refers to.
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
/// On an alignment whose distances do not start at 0.
pub(super) const START_VALUE: &str = "StartValue";
/// On the project: the size in radians of an angle unit that the file itself does not use.
pub(super) const ANGLE_UNIT: &str = "AngleUnit";
/// On an alignment that is a plain line to locate things along, and not a design.
pub(super) const IS_LINEAR: &str = "IsLinear";
/// On a cubic segment whose coefficient is not the standard's.
pub(super) const CUBIC_COEFFICIENT: &str = "CubicCoefficient";
/// On a vertical clothoid, whose design parameters have no curvatures.
pub(super) const START_CURVATURE: &str = "StartCurvature";

/// For each position of an element, from 1: `At`, `From` or `To`.
pub(super) fn position_role(number: usize) -> String {
    format!("Position{number}")
}

/// The id of the referent that the position names.
pub(super) fn position_referent(number: usize) -> String {
    format!("Position{number}Referent")
}

/// Which distances the position gives: `Absolute`, `Relative` or `Both`.
pub(super) fn position_measure(number: usize) -> String {
    format!("Position{number}Measure")
}

/// The standard's set for the station of a referent. Its properties follow.
pub(super) const STATIONING: &str = "Pset_Stationing";
pub(super) const STATION: &str = "Station";
pub(super) const INCOMING_STATION: &str = "IncomingStation";
pub(super) const INCREASING: &str = "HasIncreasingStation";

/// An object that an export adds because IFC needs it. An import knows such an object by its id,
/// and folds it away.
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
    /// The id that this object has when it belongs to `owner`.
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

/// The name for a reference system that has none, as IFC needs one.
pub(super) fn unnamed_crs(has_well_known_text: bool) -> &'static str {
    if has_well_known_text {
        "WKT"
    } else {
        "Unnamed"
    }
}

//! How an IFC file carries what the model has and IFC lacks: one private property set, and objects
//! with derived ids.
//!
//! Both are hints, which count only while the standard data beside them agrees. These names are
//! part of the files that have been written, so they cannot change.

use std::fmt::{self, Display};

use glam::DVec2;

use super::link_kind::{PositionName, PositionRole};
use crate::model::{GlobalId, Property, PropertySets, VerticalAlignment};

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

/// On an object that an export once added, and that is now the user's.
pub(super) const IS_KEPT: &str = "IsKept";
/// On a type that names no entity in the model: the entity that the export chose for it.
pub(super) const CHOSEN_ENTITY: &str = "ChosenEntity";
/// On an alignment whose type has more than the name that ObjectType gives. The next three go
/// with it.
pub(super) const TYPE_ID: &str = "TypeId";
pub(super) const TYPE_NAME: &str = "TypeName";
pub(super) const TYPE_DESCRIPTION: &str = "TypeDescription";
/// The alignment has an ObjectType of its own, so that is not the name of its type.
pub(super) const TYPE_IS_HIDDEN: &str = "TypeIsHidden";
pub(super) const TYPE_HINTS: [&str; 4] = [TYPE_ID, TYPE_NAME, TYPE_DESCRIPTION, TYPE_IS_HIDDEN];

/// Which distances an element's position gives, counted from 1. It is written only as
/// [`BOTH_MEASURES`], which IFC cannot tell from a relative measure. Files whose relationships have
/// no names also have `Absolute` and `Relative`.
pub(super) fn position_measure(number: usize) -> String {
    format!("Position{number}Measure")
}

pub(super) const BOTH_MEASURES: &str = "Both";

/// Only read, from files whose relationships have no names: `At`, `From` or `To`.
pub(super) fn position_role(number: usize) -> String {
    format!("Position{number}")
}

/// Only read, like [`position_role`]: the id of the referent that the position names.
pub(super) fn position_referent(number: usize) -> String {
    format!("Position{number}Referent")
}

/// The standard's set for the station of a referent. Its properties follow.
pub(super) const STATIONING: &str = "Pset_Stationing";
pub(super) const STATION: &str = "Station";
pub(super) const INCOMING_STATION: &str = "IncomingStation";
pub(super) const INCREASING: &str = "HasIncreasingStation";

/// How `Pset_LinearReferencingMethod` says that a Station is measured.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MeasuringMethod {
    /// From the alignment's start. Any method that is not relative is taken as this.
    Absolute,
    /// From a post.
    Relative,
}

impl MeasuringMethod {
    pub(super) const SET: &str = "Pset_LinearReferencingMethod";
    const TYPE: &str = "LRMType";

    /// The method that these sets state.
    pub(super) fn of(sets: &PropertySets) -> Option<Self> {
        let value = sets.get(Self::SET, Self::TYPE)?.value.members().first()?;
        Some(if value.as_text()?.eq_ignore_ascii_case("LRM_RELATIVE") {
            Self::Relative
        } else {
            Self::Absolute
        })
    }

    /// Whether the Station of a referent that is measured from a post is its distance from there:
    /// by its `own` sets or, if they state no method, by those of its alignment.
    pub(super) fn is_relative(own: &PropertySets, alignment: &PropertySets) -> bool {
        Self::of(own).or_else(|| Self::of(alignment)) == Some(Self::Relative)
    }

    /// Adds the set that states this method.
    pub(super) fn write(self, sets: &mut PropertySets) {
        let (name, kind) = match self {
            Self::Absolute => ("chainage", "LRM_ABSOLUTE"),
            Self::Relative => ("reference post", "LRM_RELATIVE"),
        };
        let mut kind = Property::label(kind);
        kind.enumerated = true;
        sets.insert(Self::SET, "LRMName", Property::label(name));
        sets.insert(Self::SET, Self::TYPE, kind);
    }
}

/// The name of the cross-section of the marker, which is a post.
pub(super) const MARKER_SECTION: &str = "chainage marker";
/// The corners of that cross-section, in metres and counter-clockwise about its centre.
pub(super) const MARKER_CORNERS: [DVec2; 3] = [
    DVec2::new(0.3, 0.0),
    DVec2::new(-0.15, 0.15),
    DVec2::new(-0.15, -0.15),
];
/// The height of the marker, in metres.
pub(super) const MARKER_HEIGHT: f64 = 2.0;

/// The name of the added site.
pub(super) const SITE_NAME: &str = "Site";
/// The name of the added start referent where the model has no stations. Otherwise it is named by
/// its station.
pub(super) const UNSTATIONED_START: &str = "Start";
/// The name of the added level profile.
pub(super) const LEVEL_NAME: &str = "Level, for want of a profile";

/// What follows its element's name in the name of an anchor.
pub(super) fn anchor_suffix(role: PositionRole) -> &'static str {
    match role {
        PositionRole::At => "at",
        PositionRole::Start => "from",
        PositionRole::End => "to",
    }
}

/// What follows its parent's name in the name of the child for a profile.
pub(super) fn profile_suffix(profile: Option<&VerticalAlignment>, variant: usize) -> String {
    let name = profile.and_then(|profile| profile.name.clone());
    name.unwrap_or_else(|| format!("profile {}", variant + 1))
}

/// The ObjectType of the child for a profile, which tells the main one from the others.
pub(super) fn profile_object_type(variant: usize) -> String {
    match variant {
        0 => "Main profile of its parent".into(),
        _ => format!("Further profile {variant} of its parent"),
    }
}

/// Whether `name` is still the one that an export made of an owner's label and `suffix`. The owner
/// may have been renamed since, but a name that adds to the owner's has been edited.
pub(super) fn is_named_after(name: Option<&str>, owner: &str, suffix: &str) -> bool {
    let stem = name.and_then(|name| name.strip_suffix(suffix)?.strip_suffix(' '));
    stem.is_some_and(|stem| stem == owner || !stem.contains(owner))
}

/// An object that an export adds because IFC needs it. An import knows such an object by its id,
/// and folds it away while it is as it was added. Once edited, it is the user's.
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
    /// Of an element: the referent at one of its positions, from 1.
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

    /// The ids that this object may have. An object that has been edited keeps its id, so the one
    /// that is added in its place takes the next.
    pub(super) fn ids(self, owner: GlobalId) -> impl Iterator<Item = GlobalId> {
        let first = self.of(owner);
        (0..).map(move |count| {
            if count == 0 {
                first
            } else {
                first.repeated(count)
            }
        })
    }

    /// The first of [`Self::ids`] that is not taken.
    pub(super) fn free_id(self, owner: GlobalId, is_taken: impl Fn(GlobalId) -> bool) -> GlobalId {
        self.ids(owner)
            .find(|id| !is_taken(*id))
            .unwrap_or_default()
    }
}

/// The Description of a property set that records a product's extent. The user names the set.
pub(super) const EXTENT_SET: &str = "Extent along an alignment, measured by chainage";
/// The Name of the relationship by which an alignment holds the referents of extents.
pub(super) const EXTENT_HOLDER: &str = "Extents";

/// What an anchor's Description says if the anchor marks one end of its product's shape, and not a
/// position that somebody has chosen. It tells such an anchor even when the product has gone.
#[derive(Clone, Copy)]
pub(super) struct ExtentMark {
    /// `Start` or `End`.
    pub role: PositionRole,
    /// The id that the anchor's own is derived from, which is the product's unless that was taken.
    pub owner: GlobalId,
    /// Among all the product's positions, from 1.
    pub number: usize,
}

impl ExtentMark {
    const OF: &str = " of the extent of ";
    const POSITION: &str = ", its position ";

    /// The mark of the referent `id`. A copy of an anchor has another id, and so has no mark.
    pub(super) fn read(id: GlobalId, description: &str) -> Option<Self> {
        let (role, rest) = description.split_once(Self::OF)?;
        let (owner, number) = rest.split_once(Self::POSITION)?;
        let mark = Self {
            role: match role {
                "Start" => PositionRole::Start,
                "End" => PositionRole::End,
                _ => return None,
            },
            owner: GlobalId::decode(owner)?,
            number: number.parse().ok()?,
        };
        (mark.id() == id).then_some(mark)
    }

    /// The id of the anchor.
    pub(super) fn id(self) -> GlobalId {
        Generated::Anchor(self.number).of(self.owner)
    }
}

impl Display for ExtentMark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let role = PositionName {
            role: self.role,
            location: None,
        };
        let Self { owner, number, .. } = self;
        write!(f, "{role}{}{owner}{}{number}", Self::OF, Self::POSITION)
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

//! What a merge is to do, as plain data.
//!
//! An object is named by its GlobalId wherever the merge may have to add it first, and by its
//! instance where it is known to be in the base.

use std::sync::Arc;

use glam::DAffine3;
use rustc_hash::FxHashSet;

use crate::ifc::added_units::AddedUnits;
use crate::ifc::export::links::LinkGroup;
use crate::ifc::export::lower::{AlignmentShape, CurveKey, LinearLocation, LoweredObject};
use crate::ifc::export::node::Node;
use crate::ifc::export::placement::AxesForm;
use crate::ifc::import::LayoutOrigin;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind, MapConversion, PerLayout, PropertySet};

/// Every change of one merge. The parts are applied in this order, which decides the numbers of
/// the new instances.
pub(crate) struct MergePlan<'a> {
    /// Every alignment of the edited model, changed or not, since placements refer to its curves.
    pub(crate) alignments: Vec<AlignmentChange<'a>>,
    /// What gets a copy of its old curve, so as not to follow the edited one.
    pub(crate) pinned: Vec<CurveUse>,
    /// The solids and offset curves that follow new geometry for want of a choice.
    pub(crate) unasked: Vec<InstanceId>,
    pub(crate) objects: Vec<ObjectChange<'a>>,
    pub(crate) placements: PlacementChanges<'a>,
    pub(crate) markers: MarkerChanges,
    pub(crate) shifts: PlacementShifts,
    pub(crate) links: LinkChanges,
    pub(in crate::ifc) units: AddedUnits,
    pub(crate) project: ProjectChange<'a>,
    pub(crate) removals: Removals<'a>,
}

/// One attribute by which something outside the model is built on an alignment's curve.
#[derive(Debug)]
pub(crate) struct CurveUse {
    pub(crate) holder: InstanceId,
    pub(crate) attribute: &'static str,
    pub(crate) curve: InstanceId,
    /// The linear placements that the holder is the location of.
    pub(crate) placements: Vec<InstanceId>,
}

impl MergePlan<'_> {
    /// The objects that the file has already, but outside its model.
    pub(crate) fn adopted(&self) -> FxHashSet<GlobalId> {
        let changes = self.objects.iter();
        let adoptions =
            changes.filter(|change| matches!(change.action, ObjectAction::Adopt { .. }));
        adoptions.map(|change| change.object.id).collect()
    }
}

/// The products that are to show the marker shape, and those that no longer are.
#[derive(Default)]
pub(crate) struct MarkerChanges {
    pub(crate) gained: Vec<GlobalId>,
    pub(crate) lost: Vec<GlobalId>,
}

/// What happens to the shape of one alignment.
pub(crate) struct AlignmentChange<'a> {
    pub(crate) object: &'a LoweredObject<'a>,
    pub(crate) shape: &'a AlignmentShape<'a>,
    /// Brings the `IfcAlignment` into the file, if it is not there.
    pub(crate) addition: Option<ObjectChange<'a>>,
    /// The object that nests the layouts. It is the parent where the file nests in one alignment
    /// the profiles that an export would give to children.
    pub(crate) host: GlobalId,
    pub(crate) placement: AlignmentPlacement,
    /// `None` for a kind of layout that the alignment is not to have.
    pub(crate) layouts: PerLayout<Option<LayoutChange<'a>>>,
    /// Whether layouts or curves come or go, so that the host has to nest and show them anew.
    pub(crate) is_restructured: bool,
    /// The start station in metres that the horizontal layout is to have, if it states one.
    pub(crate) layout_station: Option<f64>,
}

/// What happens to the placement of an alignment.
#[derive(Debug, PartialEq)]
pub(crate) enum AlignmentPlacement {
    Keep,
    /// The alignment's curves are needed, and so is a placement for them.
    AddIfMissing,
    /// The alignment is new to the base's model.
    Add,
    /// The alignment is a bare curve, which lies in the placement that its products are under.
    Given(Option<InstanceId>),
    /// The alignment has moved. Those of its layouts and segments, the `parts`, that have a
    /// placement get the alignment's.
    Move {
        parts: Vec<InstanceId>,
        /// `None` if the alignment gets a new placement, as when the old one is the site's too.
        in_place: Option<OwnPlacement>,
    },
}

/// A local placement that only one alignment stands on.
#[derive(Debug, PartialEq)]
pub(crate) struct OwnPlacement {
    pub(crate) placement: InstanceId,
    /// The new frame, in the placement that this one is relative to.
    pub(crate) frame: DAffine3,
}

/// What happens to one layout and its curves.
pub(crate) enum LayoutChange<'a> {
    /// Nothing. A file may have either of the two without the other.
    Keep {
        layout: Option<InstanceId>,
        curve: Option<InstanceId>,
    },
    Write(LayoutRewrite<'a>),
}

impl LayoutChange<'_> {
    /// Whether the layout has a curve afterwards.
    pub(super) fn has_curve(&self) -> bool {
        match self {
            Self::Keep { curve, .. } => curve.is_some(),
            Self::Write(rewrite) => rewrite.has_curve,
        }
    }
}

/// A layout as the file has it and as it is to be.
pub(crate) struct LayoutRewrite<'a> {
    pub(crate) kind: LayoutKind,
    /// The shape that has the layout as it is to be.
    pub(crate) shape: &'a AlignmentShape<'a>,
    /// `None` if the layout is added.
    pub(crate) old: Option<FormerLayout<'a>>,
    /// The curves that stand for the layout. They keep their numbers, since anything may be swept
    /// along them.
    pub(crate) curves: &'a [InstanceId],
    /// Whether the layout has a curve afterwards. If it has none in `curves`, one is added.
    pub(crate) has_curve: bool,
    pub(crate) wording: BaseWording,
}

/// How the base says what its model has for a layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum BaseWording {
    /// As an export would, so what is not edited can stay.
    Same,
    /// With a polyline or another simple curve, which gives way to a curve of segments.
    SimpleCurve,
    /// Otherwise, so that the import had to mend it. Half a mended layout would be read in neither
    /// way, so every segment is written.
    Mended,
}

/// The layout that a [`LayoutRewrite`] changes in place.
pub(crate) struct FormerLayout<'a> {
    /// The shape that has the layout as it is now.
    pub(crate) shape: &'a AlignmentShape<'a>,
    pub(crate) origin: &'a LayoutOrigin,
    pub(crate) matches: SegmentMatches,
}

/// What happens to the segments of a layout. The closing segment is not among them.
#[derive(Debug, PartialEq)]
pub(crate) struct SegmentMatches {
    /// For each new segment, the index of the old one whose instance it takes over, if any.
    pub(crate) continued: Vec<Option<usize>>,
    /// The indices of the old segments that are removed.
    pub(crate) dropped: Vec<usize>,
}

impl SegmentMatches {
    /// Whether no segment is added, removed or moved.
    pub(crate) fn is_one_to_one(&self) -> bool {
        let mut continued = self.continued.iter().enumerate();
        self.dropped.is_empty() && continued.all(|(index, old)| *old == Some(index))
    }
}

/// What happens to the record and the property sets of one object.
pub(crate) struct ObjectChange<'a> {
    /// The object as it is to be.
    pub(crate) object: &'a LoweredObject<'a>,
    pub(crate) action: ObjectAction,
}

pub(crate) enum ObjectAction {
    /// The object gets a new instance, with all its property sets.
    Create,
    /// The file has the object, but outside its model. What the edited model does not say of the
    /// object stays as the file has it.
    Adopt {
        instance: InstanceId,
        record: RecordChange,
        sets: Vec<SetChange>,
    },
    Update {
        instance: InstanceId,
        record: Option<RecordChange>,
        sets: Vec<SetChange>,
    },
}

/// New values for some attributes of an object.
pub(crate) struct RecordChange {
    pub(crate) node: Node,
    /// Whether the instance stays the entity that it is, which may be one that the model knows by
    /// another name. If not, it becomes the node's.
    pub(crate) keeps_entity: bool,
}

/// What happens to the property sets of one name on one object.
pub(crate) struct SetChange {
    pub(crate) name: Arc<str>,
    /// Empty if the set is added.
    pub(crate) before: Arc<PropertySet>,
    /// Empty if the set is removed. An object that has no such set in the file gets all of this.
    pub(crate) after: Arc<PropertySet>,
    /// The names of the properties that are added, changed or removed.
    pub(crate) properties: Vec<Arc<str>>,
}

/// What happens to linear placements.
pub(crate) struct PlacementChanges<'a> {
    pub(crate) following: Vec<FollowingPlacement>,
    pub(crate) objects: Vec<PlacementChange<'a>>,
    /// For each further location, its curve and its distance as that curve counts it.
    pub(crate) further: Vec<(CurveKey, f64)>,
    /// The form of the axes in the placements that are written.
    pub(crate) axes: AxesForm,
}

/// A placement of the base that keeps its distance and offsets on an alignment that changes.
pub(crate) struct FollowingPlacement {
    pub(crate) placement: InstanceId,
    /// If the alignment moves, the object whose new placement this one is relative to.
    pub(crate) relative_to: Option<GlobalId>,
    /// If the result changes, the new one, for a placement that caches it.
    pub(crate) position: Option<DAffine3>,
}

/// What happens to the placement of an object whose location or alignment has changed.
pub(crate) struct PlacementChange<'a> {
    pub(crate) object: &'a LoweredObject<'a>,
    pub(crate) action: PlacementAction<'a>,
}

pub(crate) enum PlacementAction<'a> {
    Write {
        location: &'a LinearLocation,
        curve: CurveKey,
        /// The location's distance as that curve counts it.
        distance: f64,
        /// The product's own placement, which is changed so that what is relative to it goes along.
        in_place: Option<InstanceId>,
    },
    /// The product keeps a placement that is not linear. The user is warned if the product's
    /// location `is_edited`.
    KeepOwn { is_edited: bool },
}

/// What happens to the products outside the model that hang on something that moves.
pub(crate) struct PlacementShifts {
    pub(crate) shifts: Vec<PlacementShift>,
    pub(crate) left: Vec<PartLeft>,
}

/// A new frame for a product on a local placement.
pub(crate) struct PlacementShift {
    pub(crate) product: InstanceId,
    /// The product's own placement. `None` if it gets a new one, since others share the old.
    pub(crate) in_place: Option<InstanceId>,
    pub(crate) relative_to: Option<InstanceId>,
    /// In the coordinates of `relative_to`.
    pub(crate) frame: DAffine3,
}

/// A product that should go along and cannot, which the user is warned of.
pub(crate) enum PartLeft {
    /// The product is on a grid, or its placement is unsound.
    NotLocallyPlaced(InstanceId),
    /// The product is swept along alignments that move in different ways.
    OnSeveralAlignments(InstanceId),
    /// Only referents locate the product, and its shape is not in its alignment's coordinates.
    InProjectCoordinates(InstanceId),
}

/// What happens to the relationships between objects.
pub(crate) struct LinkChanges {
    pub(crate) removed: Vec<Unlink>,
    pub(crate) added: Vec<LinkGroup>,
    pub(crate) referent_order: ReferentOrder,
}

/// A member that leaves the related side of a relationship.
#[derive(Debug, PartialEq)]
pub(crate) struct Unlink {
    pub(crate) kind: LinkKind,
    pub(crate) relationship: InstanceId,
    pub(crate) member: InstanceId,
}

/// Where referents have to be nested in another order.
pub(crate) struct ReferentOrder {
    /// The alignments on which a referent is new or has moved.
    pub(crate) alignments: Vec<GlobalId>,
    /// All referents by rising distance, and in the model's order where distances are equal.
    pub(crate) referents: Vec<GlobalId>,
}

/// What happens to the project.
pub(crate) struct ProjectChange<'a> {
    /// The project's instance and its changed attributes.
    pub(crate) record: Option<(InstanceId, Node)>,
    pub(crate) map: MapChange<'a>,
}

/// What happens to the map conversion.
#[derive(Debug, PartialEq)]
pub(crate) enum MapChange<'a> {
    Keep,
    Write(&'a MapConversion),
    /// The conversion changes, and its reference system stays as the file spells it.
    Move(&'a MapConversion),
    Remove,
}

/// What the edited model no longer has. The resources that only these use go with them.
pub(crate) struct Removals<'a> {
    pub(crate) layouts: Vec<RemovedLayout<'a>>,
    /// Alignments and what lies along them.
    pub(crate) linear: Vec<RemovedObject<'a>>,
    /// Types, groups and elements with no linear location. Each stays if things outside the model
    /// still belong to it.
    pub(crate) containers: Vec<RemovedObject<'a>>,
}

pub(crate) struct RemovedLayout<'a> {
    /// The id that the layout derives its own from.
    pub(crate) owner: GlobalId,
    /// `None` if the file has only a curve for it.
    pub(crate) origin: Option<&'a LayoutOrigin>,
}

pub(crate) struct RemovedObject<'a> {
    /// The object as it was.
    pub(crate) object: &'a LoweredObject<'a>,
    pub(crate) instance: InstanceId,
}

//! Alignments, split into a parent and children where IFC wants that.
//!
//! An `IfcAlignment` may nest one profile, and none if children share its plan. So an alignment
//! with several profiles, or with such children, keeps only its plan, and each of its profiles goes
//! to a generated child.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::geometry::{AlignmentShape, CurveKey, ObjectGeometry};
use super::lowered::Lowered;
use super::object::LoweredObject;
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::LinkKind;
use crate::model::{
    Alignment, AlignmentRole, GlobalId, LayoutKind, Network, PerLayout, Property,
    VerticalAlignment, VerticalKind, VerticalSegment,
};
use crate::report::Report;
use crate::schema::EntityType;

pub(super) fn add_alignments<'m>(
    lowered: &mut Lowered<'m>,
    network: &Network<'m>,
    report: &mut Report,
) -> Result<()> {
    let all = network.model.alignments.iter();
    let (sharers, others): (Vec<_>, Vec<_>) =
        all.partition(|alignment| shares_plan(network, alignment));
    let shared: FxHashSet<GlobalId> = sharers.iter().filter_map(|child| child.parent).collect();
    for alignment in others.into_iter().chain(sharers) {
        let id = alignment.global_id;
        // In IFC a child alignment is one that shares its parent's plan.
        let ifc_parent = alignment.parent.filter(|_| shares_plan(network, alignment));
        let object = alignment_object(network, alignment, report)?;
        let shape = whole_shape(network, alignment, ifc_parent.unwrap_or(id));
        add_with_profiles(
            lowered,
            network,
            alignment,
            object,
            shape,
            shared.contains(&id),
        )?;
        lowered.link(
            LinkKind::Aggregates,
            ifc_parent.unwrap_or(lowered.project),
            id,
        );
        if let Some(set) = alignment.design_alignments {
            lowered.link(LinkKind::Groups, set, id);
        }
    }
    Ok(())
}

/// Whether the alignment has its parent's plan.
fn shares_plan(network: &Network<'_>, alignment: &Alignment) -> bool {
    alignment.horizontal.is_none() && network.centreline_of(alignment.global_id).is_some()
}

/// The `IfcAlignment`, with what IFC has no place for in our own property set.
fn alignment_object<'m>(
    network: &Network<'m>,
    alignment: &'m Alignment,
    report: &mut Report,
) -> Result<LoweredObject<'m>> {
    let fits = |entity: &EntityType| entity.is_a("IfcAlignment");
    let mut object = LoweredObject::of(alignment.object(), "IfcAlignment", fits, report)?;
    if alignment.role == AlignmentRole::Linear {
        object.extend(extension::IS_LINEAR, Property::boolean(true));
    }
    if let Some(station) = alignment.start_station
        && network.centreline_of(alignment.global_id).is_none()
    {
        object.extend(extension::START_STATION, Property::length(station));
    }
    if alignment.start_value != 0.0 {
        object.extend(
            extension::START_VALUE,
            Property::length(alignment.start_value),
        );
    }
    if let Some(parent) = alignment.parent
        && !shares_plan(network, alignment)
    {
        object.extend(extension::PARENT, Property::label(&parent.to_string()));
    }
    Ok(object)
}

/// The alignment's own plan, its main profile and its cant. In IFC, cant needs a profile under it
/// and so does a child that shares a plan, so these get a flat one if they have none.
fn whole_shape<'m>(
    network: &Network<'m>,
    alignment: &'m Alignment,
    plan_owner: GlobalId,
) -> AlignmentShape<'m> {
    let id = alignment.global_id;
    let line = network.centreline_of(id);
    let needs_profile = alignment.cant.is_some() || plan_owner != id;
    let vertical = match (&alignment.main_vertical, line) {
        (Some(own), _) => Some(Cow::Borrowed(own)),
        (None, Some(line)) if needs_profile => Some(Cow::Owned(flat_profile(id, line.length()))),
        (None, _) => None,
    };
    let plan = line.map(|line| line.curves.plan.clone());
    AlignmentShape {
        owner: id,
        plan_owner,
        placement: alignment.placement,
        horizontal: alignment.horizontal.as_ref().zip(plan),
        vertical,
        cant: alignment.cant.as_ref(),
    }
}

fn flat_profile(alignment: GlobalId, length: f64) -> VerticalAlignment {
    let segment = VerticalSegment::new(VerticalKind::ConstantGradient, 0.0, length, 0.0, [0.0; 2]);
    VerticalAlignment {
        global_id: Generated::Level.of(alignment),
        name: Some(extension::LEVEL_NAME.into()),
        ..VerticalAlignment::new(vec![segment])
    }
}

/// Adds the alignment, and a child for each profile that it cannot nest itself. `is_shared` says
/// whether other alignments of the model have its plan.
fn add_with_profiles<'m>(
    lowered: &mut Lowered<'m>,
    network: &Network<'m>,
    alignment: &'m Alignment,
    mut object: LoweredObject<'m>,
    mut shape: AlignmentShape<'m>,
    is_shared: bool,
) -> Result<()> {
    let id = alignment.global_id;
    let plan_owner = shape.plan_owner;
    let bare = AlignmentShape {
        horizontal: None,
        vertical: None,
        cant: None,
        ..shape
    };
    let is_split = shape.vertical.is_some()
        && plan_owner == id
        && (is_shared || !alignment.other_verticals.is_empty());
    let main = is_split.then(|| AlignmentShape {
        vertical: shape.vertical.take(),
        cant: shape.cant.take(),
        ..bare.clone()
    });
    object.geometry = ObjectGeometry::Alignment(Box::new(shape));
    lowered.add(object)?;

    let child = |variant| ProfileChild::new(network, alignment, variant);
    let profile_owner = match main {
        Some(main) => child(0).add(lowered, main)?,
        None => id,
    };
    let curves = serving_curves(alignment, plan_owner, profile_owner);
    lowered.curves.insert(id, curves);
    for (variant, vertical) in (1..).zip(&alignment.other_verticals) {
        let child = child(variant);
        let shape = AlignmentShape {
            owner: child.id,
            vertical: Some(Cow::Borrowed(vertical)),
            ..bare.clone()
        };
        child.add(lowered, shape)?;
    }
    Ok(())
}

/// The child that is added for one profile of an alignment.
struct ProfileChild<'m> {
    id: GlobalId,
    alignment: &'m Alignment,
    /// 0 for the main profile, and from 1 for further profiles.
    variant: usize,
}

impl<'m> ProfileChild<'m> {
    fn new(network: &Network<'m>, alignment: &'m Alignment, variant: usize) -> Self {
        let is_taken = |id| network.centreline_of(id).is_some();
        Self {
            id: Generated::Variant(variant).free_id(alignment.global_id, is_taken),
            alignment,
            variant,
        }
    }

    /// Returns the child's id.
    fn add(self, lowered: &mut Lowered<'m>, shape: AlignmentShape<'m>) -> Result<GlobalId> {
        let Self {
            id,
            alignment,
            variant,
        } = self;
        let profile = match variant.checked_sub(1) {
            None => alignment.main_vertical.as_ref(),
            Some(index) => alignment.other_verticals.get(index),
        };
        let suffix = extension::profile_suffix(profile, variant);
        let name = format!("{} {suffix}", alignment.object().label());
        let mut child = LoweredObject::generated(id, "IfcAlignment", name)?;
        child.object_type = Some(extension::profile_object_type(variant));
        lowered.link(LinkKind::Aggregates, shape.plan_owner, id);
        child.geometry = ObjectGeometry::Alignment(Box::new(shape));
        lowered.add(child)?;
        Ok(id)
    }
}

/// The curve that placements on each of the alignment's layouts refer to.
fn serving_curves(
    alignment: &Alignment,
    plan_owner: GlobalId,
    profile_owner: GlobalId,
) -> PerLayout<CurveKey> {
    let horizontal = CurveKey::new(plan_owner, LayoutKind::Horizontal);
    let vertical = match alignment.main_vertical {
        Some(_) => CurveKey::new(profile_owner, LayoutKind::Vertical),
        None => horizontal,
    };
    let cant = match alignment.cant {
        Some(_) => CurveKey::new(profile_owner, LayoutKind::Cant),
        None => vertical,
    };
    PerLayout {
        horizontal,
        vertical,
        cant,
    }
}

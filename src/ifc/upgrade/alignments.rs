//! Each alignment's layouts and curves, written anew from the model into the instances that the
//! file has for them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layouts::LayoutRebuilder;
use super::objects::UpgradedObjects;
use super::old_file::OldFile;
use super::representations::show;
use super::structure::nest;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::edit::Editor;
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::layouts::{LayoutNodes, curve_node};
use crate::ifc::export::lower::{AlignmentShape, LoweredObject};
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::placement::local_placement;
use crate::ifc::export::shape_instances::{ShapeInstances, ShapesByObject};
use crate::ifc::export::shapes::representations;
use crate::ifc::export::store::Store;
use crate::ifc::extension::Generated;
use crate::ifc::import::GeometryOrigin;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind, PerLayout};
use crate::report::Report;

/// What has become of the alignments.
#[derive(Default)]
pub(super) struct RebuiltAlignments {
    pub(super) shapes: ShapesByObject,
    /// The old curves that have been given the segments of their layouts, each with its alignment.
    pub(super) replaced: FxHashMap<InstanceId, GlobalId>,
}

impl RebuiltAlignments {
    /// The curve with the cant of the alignment that an old curve belongs to.
    pub(super) fn canted_curve(&self, curve: InstanceId) -> Option<InstanceId> {
        self.shapes.get(self.replaced.get(&curve)?)?.curves.cant
    }
}

pub(super) fn rebuild_alignments(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    objects: &mut UpgradedObjects<'_>,
    context: &GeometryContext,
    report: &mut Report,
) -> Result<RebuiltAlignments> {
    let mut rebuilder = AlignmentRebuilder {
        layouts: LayoutRebuilder::new(old.graph, context),
        old,
        context,
        rebuilt: RebuiltAlignments::default(),
    };
    for alignment in old_alignments(old) {
        let object = alignment.object;
        let instances = rebuilder
            .rebuild(editor, &alignment, objects, report)
            .map_err(|error| error.context(object.label()))?;
        // The lowered model may place things on the child that would have the main profile.
        for id in [Generated::Variant(0).of(object.id), object.id] {
            rebuilder.rebuilt.shapes.insert(id, instances);
        }
    }
    Ok(rebuilder.rebuilt)
}

/// An alignment that the old file has instances for.
struct OldAlignment<'a> {
    object: &'a LoweredObject<'a>,
    /// The layouts that it is to nest.
    shape: AlignmentShape<'a>,
    origin: &'a GeometryOrigin,
    /// Its curves, as far as they can be read.
    curves: Vec<Entity<'a>>,
    /// Whether it has several profiles. The file does not show which curve is whose, so all those
    /// curves stay as they are.
    keeps_profiles: bool,
}

fn old_alignments<'a>(old: &OldFile<'a>) -> Vec<OldAlignment<'a>> {
    let alignments = old.network.model.alignments.iter();
    let with_others = alignments.filter(|alignment| !alignment.other_verticals.is_empty());
    let with_others: FxHashSet<GlobalId> =
        with_others.map(|alignment| alignment.global_id).collect();
    let is_in_file = |id| old.origins.objects.contains_key(&id);
    let mut all = Vec::new();
    for (object, shape) in old.lowered.shapes() {
        let origin = old.origins.geometry.get(&object.id);
        let Some(origin) = origin.filter(|_| is_in_file(object.id)) else {
            continue;
        };
        let keeps_profiles = with_others.contains(&object.id);
        let mut shape = shape.clone();
        // An export would hand the main profile to a new child. Here it stays where it is.
        let child = Generated::Variant(0).of(object.id);
        if let Some(main) = old.lowered.shape_of(child)
            && !is_in_file(child)
            && !keeps_profiles
        {
            shape.vertical = main.vertical.clone();
            shape.cant = main.cant;
        }
        let curves = origin.curves.values().flatten();
        all.push(OldAlignment {
            object,
            shape,
            origin,
            curves: curves.filter_map(|&id| old.graph.get(id).ok()).collect(),
            keeps_profiles,
        });
    }
    all
}

impl OldAlignment<'_> {
    /// An alignment that has only plain curves needs nothing new.
    fn needs_rebuilding(&self) -> bool {
        let mut layouts = self.origin.layouts.values().flatten();
        layouts.any(|layout| !layout.segments.is_empty()) || !self.curves.iter().all(is_plain)
    }

    /// The old curves that become the curve of this `kind`: its own, and those above it that add
    /// nothing to it because they have no layout.
    fn curves_for(&self, kind: LayoutKind) -> impl Iterator<Item = InstanceId> {
        let above = LayoutKind::ALL
            .into_iter()
            .filter(move |other| *other > kind);
        let idle = above.take_while(|&other| !self.shape.has(other) && !self.keeps_profiles);
        let kinds = std::iter::once(kind).chain(idle);
        kinds.flat_map(|kind| self.origin.curves[kind].iter().copied())
    }

    /// How many of the curves have a Tag, which no current curve has a place for.
    fn count_tags(&self) -> usize {
        let tags = self.curves.iter().filter_map(|curve| curve.text("Tag"));
        tags.filter(|tag| !tag.is_empty()).count()
    }

    /// The old layouts that are rewritten.
    fn former_layouts(&self) -> impl Iterator<Item = InstanceId> {
        let kinds = self.shape.kinds();
        kinds.filter_map(|kind| Some(self.origin.layouts[kind].as_ref()?.layout))
    }
}

/// Whether a curve is made of points, lines and circles, which every edition writes alike.
fn is_plain(curve: &Entity<'_>) -> bool {
    match curve.type_name() {
        "IfcPolyline" | "IfcIndexedPolyCurve" | "IfcTrimmedCurve" => true,
        "IfcCompositeCurve" => curve.follow_each("Segments").all(is_plain_segment),
        _ => false,
    }
}

fn is_plain_segment(segment: Result<Entity<'_>>) -> bool {
    let segment = segment.and_then(|segment| segment.require("IfcCompositeCurveSegment"));
    let parent = segment.and_then(|segment| segment.follow("ParentCurve"));
    parent.is_ok_and(|parent| !parent.is_a("IfcCurveSegment2D"))
}

/// Rebuilds one alignment after another, each after the alignment whose plan it shares.
struct AlignmentRebuilder<'a> {
    old: &'a OldFile<'a>,
    context: &'a GeometryContext,
    layouts: LayoutRebuilder<'a>,
    rebuilt: RebuiltAlignments,
}

impl AlignmentRebuilder<'_> {
    fn rebuild(
        &mut self,
        editor: &mut Editor<'_>,
        alignment: &OldAlignment<'_>,
        objects: &mut UpgradedObjects<'_>,
        report: &mut Report,
    ) -> Result<ShapeInstances> {
        let host = host_of(editor, alignment, objects)?;
        let mut instances = self.placed_shape(editor, alignment, host)?;
        let Some(host) = host.filter(|_| alignment.needs_rebuilding()) else {
            return Ok(instances);
        };
        report.leave_out("values of IfcAlignmentCurve.Tag", alignment.count_tags());

        for kind in LayoutKind::ALL {
            self.rebuild_layout(editor, alignment, kind, &mut instances, report)?;
        }
        let nest_id = alignment.object.id.derive("layouts");
        let layouts = instances.listed_layouts();
        nest(editor, nest_id, host, &layouts, alignment.former_layouts())?;
        if !alignment.keeps_profiles {
            // A curve that has no layout has become the curve below it.
            for kind in [LayoutKind::Vertical, LayoutKind::Cant] {
                if !alignment.shape.has(kind) {
                    instances.curves[kind] = None;
                }
            }
            let shown = representations(self.context, &alignment.shape, &instances);
            show(editor, host, shown, |_, item| {
                self.rebuilt.replaced.contains_key(&item)
            })?;
        }
        Ok(instances)
    }

    /// The alignment's old curves, and the placement that they lie in. An alignment with no
    /// placement is given one.
    fn placed_shape(
        &self,
        editor: &mut Editor<'_>,
        alignment: &OldAlignment<'_>,
        host: Option<InstanceId>,
    ) -> Result<ShapeInstances> {
        let plan_owner = self.rebuilt.shapes.get(&alignment.shape.plan_owner);
        let own = match host {
            Some(host) => editor.get(host)?.reference("ObjectPlacement"),
            None => None,
        };
        let placement = match plan_owner.and_then(|owner| owner.placement).or(own) {
            Some(placement) => placement,
            None => {
                let world = alignment.shape.placement.affine();
                editor.add(local_placement(&world, self.context.units.length))?
            }
        };
        match (host, own) {
            (Some(host), None) => {
                editor.set(host, "ObjectPlacement", Item::reference(placement))?
            }
            // If nothing comes to use a new placement, it goes again.
            _ => editor.remove_if_orphaned([placement]),
        }
        let shared = ShapeInstances::new(Some(placement), plan_owner);
        let own_curve = |kind: LayoutKind| alignment.origin.curves[kind].first().copied();
        Ok(ShapeInstances {
            curves: PerLayout::from_fn(|kind| shared.curves[kind].or(own_curve(kind))),
            ..shared
        })
    }

    /// Writes the layout of this `kind` and its curve, if the alignment has one, and enters the two
    /// in `instances`.
    fn rebuild_layout(
        &mut self,
        editor: &mut Editor<'_>,
        alignment: &OldAlignment<'_>,
        kind: LayoutKind,
        instances: &mut ShapeInstances,
        report: &mut Report,
    ) -> Result<()> {
        let units = &self.context.units;
        let nodes = LayoutNodes::of(&alignment.shape, kind, units, self.context.precision)?;
        let Some(mut nodes) = nodes else {
            return Ok(());
        };
        let mut origin = alignment.origin.layouts[kind].as_ref();
        // A file may share a layout, and then each further user gets a copy with an id of its own.
        if origin.is_some_and(|origin| !self.layouts.claim(origin.layout)) {
            origin = None;
            nodes.id = nodes.id.derive(self.rebuilt.shapes.len());
            nodes.node = nodes.node.with("GlobalId", nodes.id.to_string().as_str());
        }
        let placement = instances.placement;
        let written = self
            .layouts
            .rebuild(editor, nodes, origin, placement, report)?;
        let node = curve_node(kind, &written.curve_segments, instances.base_curve(kind));
        instances.layouts[kind] = Some(written.layout);
        instances.curves[kind] = Some(self.replace_curves(editor, alignment, kind, node)?);
        Ok(())
    }

    /// Writes `node` over the old curves of this `kind`, and returns the first. They keep their
    /// numbers, since anything may be swept along them. If all are plain, `node` is added.
    fn replace_curves(
        &mut self,
        editor: &mut Editor<'_>,
        alignment: &OldAlignment<'_>,
        kind: LayoutKind,
        node: Node,
    ) -> Result<InstanceId> {
        let is_obsolete = |curve: &InstanceId| {
            let old = self.old.graph.get(*curve);
            !self.rebuilt.replaced.contains_key(curve) && old.is_ok_and(|old| !is_plain(&old))
        };
        let curves: Vec<InstanceId> = alignment.curves_for(kind).filter(is_obsolete).collect();
        for &curve in &curves {
            editor.update(curve, node.clone())?;
            self.rebuilt.replaced.insert(curve, alignment.object.id);
        }
        match curves.first() {
            Some(&first) => Ok(first),
            None => editor.add(node),
        }
    }
}

/// The `IfcAlignment`. An `IfcAlignmentCurve` that belongs to none is given one, since only an
/// alignment can nest layouts. Other bare curves have none.
fn host_of(
    editor: &mut Editor<'_>,
    alignment: &OldAlignment<'_>,
    objects: &mut UpgradedObjects<'_>,
) -> Result<Option<InstanceId>> {
    let id = alignment.object.id;
    if objects.instance(editor, id).is_none()
        && alignment
            .curves
            .iter()
            .any(|curve| curve.is_a("IfcAlignmentCurve"))
    {
        objects.add(id, editor.add(alignment.object.node())?);
    }
    Ok(objects.instance(editor, id))
}

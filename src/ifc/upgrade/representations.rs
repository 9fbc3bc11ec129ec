//! The representations by which alignments and their segments show their curves.

use rustc_hash::FxHashSet;

use super::old_file::OldFile;
use crate::error::Result;
use crate::ifc::edit::Editor;
use crate::ifc::export::context::GeometryContext;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::shapes::{product_shape, shape_representation};
use crate::ifc::export::store::Store;
use crate::instance_id::InstanceId;

/// Puts `nodes` in the place of each representation of `product` whose items all pass `is_stale`.
/// Returns whether the product has other representations.
pub(super) fn show(
    editor: &mut Editor<'_>,
    product: InstanceId,
    nodes: Vec<Node>,
    is_stale: impl Fn(&Editor<'_>, InstanceId) -> bool,
) -> Result<bool> {
    let mut reusable = Vec::new();
    let mut others = Vec::new();
    if let Some(shape) = editor.get(product)?.reference("Representation") {
        for representation in editor.readable_references(shape, "Representations") {
            let items = editor
                .get(representation)
                .map(|record| record.references("Items"));
            if !items.is_ok_and(|items| items.into_iter().all(|item| is_stale(editor, item))) {
                others.push(representation);
            } else if is_unshared(editor, shape, representation) {
                reusable.push(representation);
            }
        }
    }
    // A stale representation is changed in place if it can be, so that it stays on its layer. They
    // are paired from the end, where the Axis is.
    let mut all = Vec::new();
    for node in nodes.into_iter().rev() {
        all.push(editor.update_or_add(reusable.pop(), node)?);
    }
    all.reverse();
    all.extend(&others);
    let shape = (!all.is_empty()).then(|| product_shape(all.into_iter().map(Item::reference)));
    editor.set(product, "Representation", shape)?;
    Ok(!others.is_empty())
}

/// Like [`show`], for a segment, any curve of which is stale.
pub(super) fn show_segment(
    editor: &mut Editor<'_>,
    segment: InstanceId,
    nodes: Vec<Node>,
) -> Result<bool> {
    show(editor, segment, nodes, |editor, item| {
        editor.is_a(item, "IfcCurveSegment") || editor.is_a(item, "IfcCurve")
    })
}

/// Whether only one product has a representation, by way of `shape`.
fn is_unshared(editor: &Editor<'_>, shape: InstanceId, representation: InstanceId) -> bool {
    let referrers = editor.possible_referrers(representation);
    let shapes = referrers.filter(|&referrer| editor.is_a(referrer, "IfcProductRepresentation"));
    shapes.count() == 1 && editor.uses(shape) == 1
}

/// Turns each `Axis` attribute into a representation, but for the alignments that are `rebuilt`.
/// Such an axis is a polyline or an offset curve, say.
pub(super) fn show_axes(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    rebuilt: &FxHashSet<InstanceId>,
    context: &GeometryContext,
) -> Result<()> {
    let origins = old.origins.geometry.values();
    let plans: FxHashSet<_> = origins
        .flat_map(|origin| &origin.curves.horizontal)
        .collect();
    for element in old.graph.instances_of("IfcLinearPositioningElement") {
        if rebuilt.contains(&element) {
            continue;
        }
        let Ok(Some(axis)) = old
            .graph
            .get(element)
            .and_then(|element| element.optional_follow("Axis"))
        else {
            continue;
        };
        let axis = axis.optional_follow("Directrix")?.unwrap_or(axis).id();
        let kind = if plans.contains(&axis) {
            "Curve2D"
        } else {
            "Curve3D"
        };
        let node = shape_representation(context.axis, "Axis", kind, &[axis]);
        show_unless_shown(editor, element, axis, node)?;
    }
    Ok(())
}

/// Puts `node` before the representations of `product`, unless one of them shows `curve`.
fn show_unless_shown(
    editor: &mut Editor<'_>,
    product: InstanceId,
    curve: InstanceId,
    node: Node,
) -> Result<()> {
    let mut listed = Vec::new();
    for shape in editor.get(product)?.references("Representation") {
        listed.extend(editor.readable_references(shape, "Representations"));
    }
    let shows_curve = |&id: &InstanceId| editor.readable_references(id, "Items").contains(&curve);
    if listed.iter().any(shows_curve) {
        return Ok(());
    }
    listed.insert(0, editor.add(node)?);
    let shape = product_shape(listed.into_iter().map(Item::reference));
    editor.set(product, "Representation", shape)
}

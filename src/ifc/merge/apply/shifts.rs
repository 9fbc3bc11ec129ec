//! Moves the products that go along with an element or an alignment, and are not in the model.

use crate::error::{Error, Result};
use crate::ifc::edit::Editor;
use crate::ifc::export::node::Item;
use crate::ifc::export::placement::local_placement;
use crate::ifc::export::store::Store;
use crate::ifc::merge::plan::{PartLeft, PlacementShifts};
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// `unit` is the size in metres of the file's unit.
pub(super) fn apply_shifts(
    editor: &mut Editor<'_>,
    changes: &PlacementShifts,
    unit: f64,
    report: &mut Report,
) -> Result<()> {
    for shift in &changes.shifts {
        let node = local_placement(&shift.frame, unit)
            .with("PlacementRelTo", shift.relative_to.map(Item::reference));
        match shift.in_place {
            Some(placement) => editor.update(placement, node)?,
            None => {
                let placement = editor.add(node)?;
                editor.set(shift.product, "ObjectPlacement", Item::reference(placement))?;
            }
        }
    }
    for left in &changes.left {
        let (product, reason) = match *left {
            PartLeft::NotLocallyPlaced(id) => (id, "it has no sound local placement"),
            PartLeft::OnSeveralAlignments(id) => (
                id,
                "its shape follows several alignments, which move differently",
            ),
            PartLeft::InProjectCoordinates(id) => (id, "its shape has the project's coordinates"),
        };
        report.warn(WarningCode::PartNotMoved, || {
            Error::invalid(format_args!(
                "{} stays though what it hangs on has moved, as {reason}",
                label(editor, product)
            ))
        });
    }
    Ok(())
}

/// A product of the base in a message, such as `IfcPavement #12 'Lane'`.
fn label(editor: &Editor<'_>, product: InstanceId) -> String {
    let Ok(record) = editor.graph().get(product) else {
        return product.to_string();
    };
    let entity = record.type_name();
    match record.text("Name") {
        Some(name) => format!("{entity} {product} '{name:.80}'"),
        None => format!("{entity} {product}"),
    }
}

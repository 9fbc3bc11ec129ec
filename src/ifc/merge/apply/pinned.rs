//! Gives a copy of an old curve to what has to stay on it.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::error::{Error, Hint, Result};
use crate::ifc::edit::Editor;
use crate::ifc::export::node::Item;
use crate::ifc::export::store::Store;
use crate::ifc::merge::plan::CurveUse;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::text::counted;
use crate::warning::WarningCode;

/// The copy of each curve and curve segment.
type Copies = IndexMap<InstanceId, InstanceId, FxBuildHasher>;

/// This has to come before the curves are edited.
pub(super) fn pin_to_copies(
    editor: &mut Editor<'_>,
    uses: &[CurveUse],
    report: &mut Report,
) -> Result<()> {
    let Some(first) = uses.first() else {
        return Ok(());
    };
    let copies = copy_curves(editor, uses.iter().map(|it| it.curve).collect())?;
    for found in uses {
        let copy = Item::reference(copies[&found.curve]);
        editor.set(found.holder, found.attribute, copy)?;
    }
    report.warn(WarningCode::CurveCopied, || {
        Error::invalid(format_args!(
            "a copy of the old curves keeps in place {} built on them, such as {}",
            counted(uses.len(), "instance"),
            first.holder
        ))
    });
    Ok(())
}

/// Names the `unasked` solids and offset curves, which get no copy and so move.
pub(super) fn warn_of_followers(unasked: &[InstanceId], report: &mut Report) {
    if let Some(first) = unasked.first() {
        report.warn(WarningCode::SweepsFollow, || {
            let error = Error::invalid(format_args!(
                "the new geometry moves the swept solids and offset curves on the line: {}, such \
                 as {first}",
                counted(unasked.len(), "instance")
            ));
            error.hint(Hint::ChooseProducts)
        });
    }
}

/// Copies the curves with their segments and base curves, which an edit changes in place. What
/// those refer to is then shared, and so is copied by the edit itself.
fn copy_curves(editor: &mut Editor<'_>, mut pending: Vec<InstanceId>) -> Result<Copies> {
    let mut copies = Copies::default();
    while let Some(id) = pending.pop() {
        if !copies.contains_key(&id) {
            let record = editor.get(id)?;
            pending.extend(record.references("Segments"));
            pending.extend(record.reference("BaseCurve"));
            copies.insert(id, editor.add_values(record.entity, record.values)?);
        }
    }
    for &copy in copies.values() {
        let record = editor.get(copy)?;
        let segments = record.references("Segments");
        if !segments.is_empty() {
            let segments: Vec<_> = segments.iter().map(|id| copies[id]).collect();
            editor.set_list(copy, "Segments", &segments)?;
        }
        if let Some(base) = record.reference("BaseCurve") {
            editor.set(copy, "BaseCurve", Item::reference(copies[&base]))?;
        }
    }
    Ok(copies)
}

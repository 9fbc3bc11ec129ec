//! Tells true conflicts from edits that both sides have made, and refuses the true ones.

use rustc_hash::FxHashSet;

use super::outcome::{Conflict, ConflictKind, MergeSide, MergedModel};
use super::three_way::ThreeWay;
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::model::{GlobalId, Model};
use crate::report::Report;
use crate::text::counted;
use crate::warning::WarningCode;

/// Values this close, in metres, are one edit: a merge has to give its model back so closely.
const SAME_EDIT: f64 = 1e-6;

/// More conflicts than this are only counted.
const NAMED_CONFLICTS: usize = 20;

/// The merge in which the model wins, with only its true conflicts.
///
/// A base that has taken an edit gives it back rounded, or spelt in another way, and so with
/// another hash. A conflict of fields is true only if it makes a difference which side wins.
pub(super) fn merge_with_true_conflicts(inputs: &ThreeWay<'_>) -> Result<MergedModel> {
    let mut merged = inputs.merge(MergeSide::Model)?;
    if !merged.conflicts.iter().any(is_of_field) {
        return Ok(merged);
    }
    let yielding = inputs.merge(MergeSide::Base)?.model;
    if let Some(differing) = differing_objects(&merged.model, &yielding) {
        let conflicts = &mut merged.conflicts;
        conflicts.retain(|conflict| !is_of_field(conflict) || differing.contains(&conflict.id));
        if !conflicts.iter().any(is_of_field) {
            merged.model = yielding;
        }
    }
    Ok(merged)
}

fn is_of_field(conflict: &Conflict) -> bool {
    matches!(conflict.kind, ConflictKind::Field(_))
}

/// `None` if either model is unsound.
fn differing_objects(one: &Model, other: &Model) -> Option<FxHashSet<GlobalId>> {
    let diff = one.network().ok()?.diff(&other.network().ok()?, SAME_EDIT);
    Some(diff.differences.iter().map(|it| it.global_id).collect())
}

/// Fails if there are conflicts. With `force` they are warned of instead.
pub(super) fn settle(conflicts: &[Conflict], force: bool, report: &mut Report) -> Result<()> {
    if conflicts.is_empty() {
        return Ok(());
    }
    let named = conflicts.iter().take(NAMED_CONFLICTS);
    let mut lines: Vec<String> = named.map(Conflict::to_string).collect();
    if conflicts.len() > NAMED_CONFLICTS {
        lines.push(format!("and {} more", conflicts.len() - NAMED_CONFLICTS));
    }
    let (count, lines) = (counted(conflicts.len(), "conflict"), lines.join("; "));
    if !force {
        let error = Error::invalid(format_args!(
            "the base has changed since the model was made, with {count}: {lines}"
        ))
        .coded(ErrorCode::Conflict);
        return Err(error.hint(Hint::ForceMerge));
    }
    report.warn(WarningCode::ConflictOverruled, || {
        Error::invalid(format_args!(
            "the model overrules later changes of the base, in {count}: {lines}"
        ))
    });
    Ok(())
}

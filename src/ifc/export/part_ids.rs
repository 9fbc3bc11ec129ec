//! Layouts and segments that were copied in a model along with their GlobalIds.

use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::model::{Alignment, GlobalId, Model};
use crate::report::Report;
use crate::warning::WarningCode;

/// If a layout or a segment repeats an id, a copy of the model in which only the first use keeps
/// that id. The others are nil, so they get derived ids.
pub(crate) fn without_repeated_ids(model: &Model, report: &mut Report) -> Option<Model> {
    if !repeats_an_id(model) {
        return None;
    }
    let mut taken: FxHashSet<GlobalId> = object_ids(model).collect();
    let mut mended = model.clone();
    for id in mended.alignments.iter_mut().flat_map(part_ids_mut) {
        if !id.is_nil() && !taken.insert(*id) {
            let id = std::mem::take(id);
            report.warn(WarningCode::RepeatedId, || {
                Error::invalid(format_args!(
                    "a layout or a segment repeats the GlobalId {id}, so it gets a new one"
                ))
            });
        }
    }
    Some(mended)
}

fn repeats_an_id(model: &Model) -> bool {
    let mut parts = FxHashSet::default();
    for id in model.alignments.iter().flat_map(part_ids) {
        if !id.is_nil() && !parts.insert(id) {
            return true;
        }
    }
    !parts.is_empty() && object_ids(model).any(|id| parts.contains(&id))
}

fn object_ids(model: &Model) -> impl Iterator<Item = GlobalId> {
    let objects = model.objects().map(|object| object.global_id);
    objects.chain([model.project.global_id])
}

/// The id of each layout, followed by those of its segments.
fn part_ids(alignment: &Alignment) -> Vec<GlobalId> {
    let mut ids = Vec::new();
    if let Some(layout) = &alignment.horizontal {
        ids.push(layout.global_id);
        ids.extend(layout.segments.iter().map(|s| s.identity.global_id));
    }
    for layout in alignment.verticals() {
        ids.push(layout.global_id);
        ids.extend(layout.segments.iter().map(|s| s.identity.global_id));
    }
    if let Some(layout) = &alignment.cant {
        ids.push(layout.global_id);
        ids.extend(layout.segments.iter().map(|s| s.identity.global_id));
    }
    ids
}

/// The ids of [`part_ids`], to be changed.
fn part_ids_mut(alignment: &mut Alignment) -> Vec<&mut GlobalId> {
    let mut ids = Vec::new();
    if let Some(layout) = &mut alignment.horizontal {
        ids.push(&mut layout.global_id);
        ids.extend(
            layout
                .segments
                .iter_mut()
                .map(|s| &mut s.identity.global_id),
        );
    }
    let main = alignment.main_vertical.iter_mut();
    for layout in main.chain(&mut alignment.other_verticals) {
        ids.push(&mut layout.global_id);
        ids.extend(
            layout
                .segments
                .iter_mut()
                .map(|s| &mut s.identity.global_id),
        );
    }
    if let Some(layout) = &mut alignment.cant {
        ids.push(&mut layout.global_id);
        ids.extend(
            layout
                .segments
                .iter_mut()
                .map(|s| &mut s.identity.global_id),
        );
    }
    ids
}

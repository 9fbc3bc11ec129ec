//! Layouts and segments that were copied in a model along with their GlobalIds.

use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::model::{Alignment, GlobalId, Model};
use crate::report::Report;
use crate::warning::WarningCode;

fn part_ids(alignment: &Alignment) -> impl Iterator<Item = GlobalId> {
    let horizontal = alignment.horizontal.iter().flat_map(|layout| {
        layout
            .segments
            .iter()
            .map(|segment| segment.identity.global_id)
            .chain([layout.global_id])
    });
    let vertical = alignment.verticals().flat_map(|layout| {
        layout
            .segments
            .iter()
            .map(|segment| segment.identity.global_id)
            .chain([layout.global_id])
    });
    let cant = alignment.cant.iter().flat_map(|layout| {
        layout
            .segments
            .iter()
            .map(|segment| segment.identity.global_id)
            .chain([layout.global_id])
    });
    horizontal
        .chain(vertical)
        .chain(cant)
        .filter(|id| !id.is_nil())
}

/// If a layout or a segment repeats an id, a copy of the model in which only the first use keeps it.
pub(crate) fn without_repeated_ids(model: &Model, report: &mut Report) -> Option<Model> {
    let object_ids = || {
        model
            .objects()
            .map(|object| object.global_id)
            .chain([model.project.global_id])
    };
    let mut parts = FxHashSet::default();
    let are_distinct = model
        .alignments
        .iter()
        .flat_map(part_ids)
        .all(|id| parts.insert(id));
    if are_distinct && (parts.is_empty() || !object_ids().any(|id| parts.contains(&id))) {
        return None;
    }
    let (mut model, mut taken) = (model.clone(), object_ids().collect::<FxHashSet<_>>());
    let mut keep_if_free = |id: &mut GlobalId| {
        if !id.is_nil() && !taken.insert(*id) {
            let id = std::mem::take(id);
            report.warn(WarningCode::RepeatedId, || {
                Error::invalid(format_args!(
                    "a layout or a segment repeats the GlobalId {id}, so it gets a new one"
                ))
            });
        }
    };
    for alignment in &mut model.alignments {
        if let Some(layout) = &mut alignment.horizontal {
            keep_if_free(&mut layout.global_id);
            layout
                .segments
                .iter_mut()
                .for_each(|segment| keep_if_free(&mut segment.identity.global_id));
        }
        for layout in alignment
            .main_vertical
            .iter_mut()
            .chain(&mut alignment.other_verticals)
        {
            keep_if_free(&mut layout.global_id);
            layout
                .segments
                .iter_mut()
                .for_each(|segment| keep_if_free(&mut segment.identity.global_id));
        }
        if let Some(layout) = &mut alignment.cant {
            keep_if_free(&mut layout.global_id);
            layout
                .segments
                .iter_mut()
                .for_each(|segment| keep_if_free(&mut segment.identity.global_id));
        }
    }
    Some(model)
}

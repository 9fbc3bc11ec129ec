//! Brings alignments in from another model, with what lies along them.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::extract::KeptLines;
use super::import::{Crossing, moved, separation};
use super::outcome::{Revised, sound};
use crate::error::{Error, Result};
use crate::model::carry::{LabelledLayout, positions_mut, profiles_mut};
use crate::model::{Alignment, Element, GlobalId, Model, Network, Transform};
use crate::report::Report;
use crate::warning::WarningCode;

/// An added alignment that lies further than this from all others, in metres, is more likely to be
/// in other coordinates than in another part of one project.
const FAR_OFF: f64 = 100_000.0;

impl Model {
    /// Adds alignments of `source`, each given by its name or GlobalId, or all of them if none is
    /// given. What [`Self::keep_alignments`] would keep comes with them, through the map
    /// conversions of both models.
    ///
    /// An object whose GlobalId is taken gets another, and so does an alignment whose name is. A
    /// type or a site that both models have is not added again.
    ///
    /// ```
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let branch = chainage::read("samples/branch-line.xml")?.model;
    /// let added = model.add_alignments(&branch, &[])?;
    /// assert_eq!(model.alignments[1].global_id, added.alignments[0]);
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `source` has no such alignment, or the two have different EPSG codes. The model is then
    /// as it was.
    pub fn add_alignments(&mut self, source: &Self, alignments: &[&str]) -> Result<Revised> {
        let before = self.network()?;
        let mut report = Report::default();
        let lines = match alignments {
            [] => KeptLines::around(source, source.alignments.iter().map(|it| it.global_id)),
            keys => KeptLines::new(&source.network()?, keys)?,
        };
        let mut part = source.clone();
        part.keep_lines(&lines);
        let mut part = in_coordinates_of(&before, part, &mut report)?;
        drop_shared_objects(&mut part, self);
        avoid_taken_ids(&mut part, self, &mut report);
        avoid_taken_names(&mut part, self, &mut report);
        let revised = Revised {
            alignments: part.alignments.iter().map(|it| it.global_id).collect(),
            added: part
                .located_elements
                .iter()
                .map(|it| it.global_id)
                .collect(),
            report,
            ..Revised::default()
        };
        let mut model = self.clone();
        model.types.append(&mut part.types);
        model.design_alignments.append(&mut part.design_alignments);
        model.elements.append(&mut part.elements);
        model.alignments.append(&mut part.alignments);
        model.located_elements.append(&mut part.located_elements);
        sound(&model)?;
        *self = model;
        Ok(revised)
    }
}

fn in_coordinates_of(target: &Network<'_>, part: Model, report: &mut Report) -> Result<Model> {
    let source = part.network()?;
    let sample = source.centrelines().first();
    let sample = sample.ok_or_else(|| Error::query("the other file has no alignment to add"))?;
    let neighbours = target.centrelines();
    let crossing = Crossing::new([&part, target.model], sample, neighbours, report)?;
    let apart = separation(sample, crossing.motion, neighbours);
    let apart_text = target.model.units.length.length_text(apart);
    if let Some(assumption) = crossing.assumption {
        report.warn(WarningCode::CoordinatesAssumed, || {
            sample.about(Error::invalid(format_args!(
                "only one of the files has a map conversion that moves its project; {assumption}, \
                 which puts the alignment {apart_text} from the nearest other"
            )))
        });
    }
    if apart > FAR_OFF {
        report.warn(WarningCode::FarGeometry, || {
            sample.about(Error::invalid(format_args!(
                "it lies {apart_text} from the nearest alignment of this file"
            )))
        });
    }
    if crossing.motion == DAffine3::IDENTITY {
        return Ok(part);
    }
    moved(&source, crossing.motion, Transform::default())
}

/// Leaves out the plain elements that `target` has already, so that references lead to those.
fn drop_shared_objects(part: &mut Model, target: &Model) {
    for (list, known) in [
        (&mut part.types, &target.types),
        (&mut part.design_alignments, &target.design_alignments),
        (&mut part.elements, &target.elements),
    ] {
        let known: FxHashSet<GlobalId> = known.iter().map(|it| it.global_id).collect();
        list.retain(|element| !known.contains(&element.global_id));
    }
}

fn layout_ids(alignment: &Alignment) -> impl Iterator<Item = GlobalId> {
    let plan = alignment.horizontal.iter().flat_map(LabelledLayout::ids);
    plan.chain(alignment.verticals().flat_map(LabelledLayout::ids))
        .chain(alignment.cant.iter().flat_map(LabelledLayout::ids))
}

fn avoid_taken_ids(part: &mut Model, target: &Model, report: &mut Report) {
    let mut taken: FxHashSet<GlobalId> = target.objects().map(|it| it.global_id).collect();
    taken.extend(target.alignments.iter().flat_map(layout_ids));
    taken.insert(target.project.global_id);
    let is_taken = |id| taken.contains(&id);
    for alignment in &mut part.alignments {
        profiles_mut(alignment).for_each(|profile| profile.clear_ids(is_taken));
        alignment
            .horizontal
            .iter_mut()
            .for_each(|it| it.clear_ids(is_taken));
        alignment
            .cant
            .iter_mut()
            .for_each(|it| it.clear_ids(is_taken));
    }
    let clashing: Vec<_> = part.objects().filter(|it| is_taken(it.global_id)).collect();
    taken.extend(part.objects().map(|it| it.global_id));
    let mut renamed = FxHashMap::default();
    for object in clashing {
        let mut id = object.global_id;
        while !taken.insert(id) {
            id = id.repeated(1);
        }
        renamed.insert(object.global_id, id);
        report.warn(WarningCode::IdTaken, || {
            Error::invalid(format_args!(
                "this file has the GlobalId of {object} already, so the added one gets {id}"
            ))
        });
    }
    for id in ids_mut(part) {
        *id = renamed.get(id).copied().unwrap_or(*id);
    }
}

/// The id of each object of `model`, and each reference to one.
fn ids_mut(model: &mut Model) -> Vec<&mut GlobalId> {
    let mut ids = Vec::new();
    let plain: [&mut Vec<Element>; 3] = [
        &mut model.types,
        &mut model.design_alignments,
        &mut model.elements,
    ];
    for element in plain.into_iter().flatten() {
        ids.push(&mut element.global_id);
        ids.extend(
            element
                .parent
                .iter_mut()
                .chain(&mut element.type_definition),
        );
    }
    for line in &mut model.alignments {
        ids.push(&mut line.global_id);
        ids.extend(line.parent.iter_mut().chain(&mut line.type_definition));
        ids.extend(&mut line.design_alignments);
        ids.extend(&mut line.linear_element_source);
    }
    for element in &mut model.located_elements {
        ids.extend([&mut element.global_id, &mut element.along]);
        ids.extend(
            element
                .parent
                .iter_mut()
                .chain(&mut element.type_definition),
        );
        ids.extend(&mut element.subject);
        ids.extend(positions_mut(&mut element.locations).flat_map(|at| &mut at.referent));
    }
    ids
}

/// Commands choose an alignment by its name, so one that is taken gets a number.
fn avoid_taken_names(part: &mut Model, target: &Model, report: &mut Report) {
    let names_of = |model: &Model| -> FxHashSet<String> {
        let names = model.alignments.iter().filter_map(|it| it.name.clone());
        names.filter(|name| !name.trim().is_empty()).collect()
    };
    let (known, own) = (names_of(target), names_of(part));
    let mut last_numbers: FxHashMap<String, usize> = FxHashMap::default();
    for name in part.alignments.iter_mut().flat_map(|it| &mut it.name) {
        if !known.contains(name) {
            continue;
        }
        let number = last_numbers.entry(name.clone()).or_insert(1);
        let free = loop {
            *number += 1;
            let numbered = format!("{name} ({number})");
            if !known.contains(&numbered) && !own.contains(&numbered) {
                break numbered;
            }
        };
        report.warn(WarningCode::NameTaken, || {
            Error::invalid(format_args!(
                "this file has an alignment '{name:.80}' already, so the added one is '{free:.90}'"
            ))
        });
        *name = free;
    }
}

//! The model that a file of version 1 has of a base, which is read otherwise now.
//!
//! Such a file has no baseline. Where it differs from the base only because more is read and mended
//! than was then, that is no edit.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::ifc::axes::Axes;
use crate::ifc::extension::{INCOMING_STATION, INCREASING, STATION, STATIONING};
use crate::ifc::import::import_as_in_version_1;
use crate::ifc::merge::base::BaseFile;
use crate::model::baseline::by_id;
use crate::model::{GlobalId, LocatedClass, Model, Network, PropertyValue};

/// What `edited`, the model of a file of version 1, was when it was made from `base`.
pub(super) fn as_in_version_1(edited: &Model, base: &BaseFile<'_>, axes: Axes) -> Result<Model> {
    let mut older = import_as_in_version_1(base.original.graph, axes)?;
    older.remove_unsound()?;
    drop_property_units(&mut older);
    take_labels_as_stations(&mut older, edited);
    // Version 1 has no station from a referent that has no plan to stand on.
    let stated = by_id(&edited.alignments);
    for alignment in older
        .alignments
        .iter_mut()
        .filter(|it| it.horizontal.is_none())
    {
        let other = stated.get(&alignment.global_id);
        if alignment.start_station == Some(0.0)
            && other.is_some_and(|it| it.start_station.is_none())
        {
            alignment.start_station = None;
        }
    }
    Ok(older)
}

/// Version 1 has the curve of an `IfcLinearPositioningElement` under an id of its own making. This
/// gives it the element's in both models. The two are paired by what lies along them.
pub(super) fn take_current_ids(older: &mut Model, edited: &mut Cow<'_, Model>, base: &Network<'_>) {
    let known: FxHashSet<GlobalId> = older.objects().map(|it| it.global_id).collect();
    let mut current = FxHashMap::default();
    let mut taken = FxHashSet::default();
    for element in &older.located_elements {
        if base.centreline_of(element.along).is_none()
            && let Some((now, _)) = base.located(element.global_id)
            && !known.contains(&now.along)
            && taken.insert(now.along)
        {
            current.insert(element.along, now.along);
        }
    }
    if current.is_empty() {
        return;
    }
    let renamed = |id| current.get(&id).copied().unwrap_or(id);
    for model in [older, edited.to_mut()] {
        for line in &mut model.alignments {
            line.global_id = renamed(line.global_id);
        }
        for element in &mut model.located_elements {
            element.along = renamed(element.along);
            element.subject = element.subject.map(renamed);
        }
    }
}

/// Version 1 has a referent that only labels a point as one that sets the stations.
fn take_labels_as_stations(model: &mut Model, edited: &Model) {
    let stated = by_id(&edited.located_elements);
    for element in &mut model.located_elements {
        let sets = &mut element.property_sets;
        let label = sets.get(STATIONING, STATION).map(|it| &it.value);
        let label = label.and_then(PropertyValue::as_number);
        if element.class == LocatedClass::Referent
            && let Some(other) = stated.get(&element.global_id)
            && let LocatedClass::AlignmentStation(mark) = other.class
            && label.is_some()
            && mark.station == label
        {
            element.class = other.class;
            for name in [STATION, INCOMING_STATION, INCREASING] {
                sets.remove(STATIONING, name);
            }
        }
    }
}

fn drop_property_units(model: &mut Model) {
    let plain = [
        &mut model.types,
        &mut model.design_alignments,
        &mut model.elements,
    ];
    let plain = plain.into_iter().flatten().map(|it| &mut it.property_sets);
    let all = plain
        .chain(model.alignments.iter_mut().map(|it| &mut it.property_sets))
        .chain(
            model
                .located_elements
                .iter_mut()
                .map(|it| &mut it.property_sets),
        );
    for set in all.flat_map(|sets| sets.0.values_mut()) {
        if set.values().any(|property| property.unit.is_some()) {
            for property in Arc::make_mut(set).values_mut() {
                *property = property.as_in_version_1();
            }
        }
    }
}

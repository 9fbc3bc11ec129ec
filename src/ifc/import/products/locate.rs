//! The steps of this stage, and the value that they make.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::alignment_objects::{self, AlignmentObject};
use super::candidates::{self, ProductCandidate};
use super::ids::IdRegistry;
use super::inputs::ProductInputs;
use super::locations::{LocationReader, ProductLocations, ReferentIndex};
use super::{referents, stations};
use crate::error::Result;
use crate::ifc::extension;
use crate::ifc::import::alignments::{Alignments, PerAlignment};
use crate::ifc::import::placements::Placements;
use crate::ifc::import::records::{ObjectRecord, Records};
use crate::ifc::vocabulary::implied_class;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LocatedClass, LocatedElement};
use crate::report::Report;

/// Fewer products than this are located sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 1024;

/// The objects that the model is about, each with its id.
pub(crate) struct Products {
    pub project: Option<ObjectRecord>,
    pub alignments: PerAlignment<AlignmentObject>,
    pub located: Vec<LocatedProduct>,
    pub ids: IdRegistry,
    /// The products that have an id, but no place in the model.
    pub absent: FxHashSet<InstanceId>,
}

/// A located element that has no links to other objects yet, but for its alignment and referents.
pub(crate) struct LocatedProduct {
    pub instance: InstanceId,
    pub element: LocatedElement,
    /// The owner that the private property set names.
    pub stated_parent: Option<GlobalId>,
}

/// Finds the products that lie along alignments, and where.
///
/// # Errors
///
/// If the project or a sound alignment cannot be read as an object. An unsound product is skipped
/// and listed in `report`.
pub(crate) fn locate(
    records: &Records<'_>,
    alignments: &Alignments,
    placements: &Placements,
    report: &mut Report,
) -> Result<Products> {
    let source = &records.source;
    let inputs = ProductInputs {
        source,
        records,
        alignments,
        placements,
    };
    let mut candidates = candidates::find(inputs, report);

    // Products ask for their ids first: other systems know an asset by its id, and an alignment
    // more often by its name.
    let mut ids = IdRegistry::with_capacity(candidates.len());
    for candidate in &mut candidates {
        ids.register(source, &mut candidate.object, report);
        candidate.follow_tie(alignments);
    }
    let project = match &source.project {
        Some(project) => Some(ids.read_and_register(records, project.id(), report)?),
        None => None,
    };
    let mut objects = alignment_objects::read_all(inputs, &mut ids, report)?;

    let mut absent = FxHashSet::default();
    stations::read_all(source, &mut candidates, &mut absent, report);
    let awaiting = referents::place_all(inputs, &mut candidates, report);
    stations::place_by_stations(inputs, &objects, &mut candidates, &awaiting);
    stations::settle(inputs, &mut objects, &mut candidates, report);

    let reader = LocationReader {
        inputs,
        objects: &objects,
        referents: &ReferentIndex::new(&ids, &objects, &candidates),
    };
    let located = locate_each(&reader, candidates, &mut absent, report);
    Ok(Products {
        project,
        alignments: objects,
        located,
        ids,
        absent,
    })
}

/// The candidates that have locations and are the user's own. The others are added to `absent`.
fn locate_each(
    reader: &LocationReader<'_>,
    candidates: Vec<ProductCandidate>,
    absent: &mut FxHashSet<InstanceId>,
    report: &mut Report,
) -> Vec<LocatedProduct> {
    let in_parallel = candidates.par_iter().with_min_len(MIN_PER_THREAD);
    let locations: Vec<_> = in_parallel.map(|one| reader.read(one)).collect();
    let mut located = Vec::with_capacity(candidates.len());
    for (candidate, locations) in candidates.into_iter().zip(locations) {
        let instance = candidate.object.id;
        match report.or_skip(locations).flatten() {
            Some(locations) if !reader.referents.is_generated(instance) => {
                let along = reader.objects[locations.alignment].global_id;
                located.push(located_product(candidate, along, locations));
            }
            _ => {
                absent.insert(instance);
            }
        }
    }
    located
}

fn located_product(
    candidate: ProductCandidate,
    along: GlobalId,
    locations: ProductLocations,
) -> LocatedProduct {
    let class = class_of(&candidate);
    let object = candidate.object;
    let stated_parent = object.stated_parent();
    let mut element =
        LocatedElement::from_element(object.element, class, along, locations.locations);
    let usual_entity = class.usual_ifc_class();
    element.ifc.class.take_if(|entity| entity == usual_entity);
    element.basis = locations.basis;
    element.orientation = locations.orientation;
    LocatedProduct {
        instance: object.id,
        element,
        stated_parent,
    }
}

/// The BIS class that the private property set states, if the entity allows it, or else the one
/// that the entity implies.
fn class_of(candidate: &ProductCandidate) -> LocatedClass {
    if let Some(stationing) = candidate.stationing {
        return LocatedClass::AlignmentStation(stationing);
    }
    let object = &candidate.object;
    let stated = object.extension_text(extension::BIS_CLASS);
    match stated.and_then(LocatedClass::from_bis_name) {
        Some(stated) if stated.is_referent() == candidate.is_referent => stated,
        _ => implied_class(object.element.ifc.class.as_deref().unwrap_or_default()),
    }
}

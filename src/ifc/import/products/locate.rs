//! The steps of this stage, and the value that they make.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::added::AddedReferents;
use super::alignment_objects::{self, AlignmentObject};
use super::candidates::{self, ProductCandidate};
use super::ids::IdRegistry;
use super::inputs::ProductInputs;
use super::locations::{LocationReader, PlaceSource, ProductLocations};
use super::own_point::FramePlacer;
use super::positioning::ReferentIndex;
use super::{recorded, referents, stations};
use crate::error::Result;
use crate::ifc::extension::{self, MeasuringMethod};
use crate::ifc::import::alignments::{Alignments, PerAlignment};
use crate::ifc::import::placements::Placements;
use crate::ifc::import::records::{ObjectRecord, Records};
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::ifc::vocabulary::implied_class;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LocatedClass, LocatedElement, Location};
use crate::order::evaluation_order;
use crate::report::Report;
use crate::threads::Spread;
use crate::warning::WarningCode;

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
    /// The referents that mark the ends of shapes, each with its alignment and its distance.
    pub extent_ends: FxHashMap<InstanceId, (GlobalId, f64)>,
}

/// A located element that has no links to other objects yet, but for its alignment and referents.
pub(crate) struct LocatedProduct {
    pub instance: InstanceId,
    pub element: LocatedElement,
    /// The owner that the private property set names.
    pub stated_parent: Option<GlobalId>,
    /// What gives the product its first position.
    pub place: PlaceSource,
    /// The absolute distance of the first position.
    origin: f64,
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
        recorded::count_back_from_start(records, candidate);
    }
    let project = match &source.project {
        Some(project) => Some(ids.read_and_register(records, project.id(), report)?),
        None => None,
    };
    let mut objects = alignment_objects::read_all(inputs, &mut ids, report)?;

    let mut absent = FxHashSet::default();
    stations::read_all(source, &mut candidates, &mut absent, report);
    let awaiting = referents::place_all(inputs, &mut candidates, report);
    order_by_nests(source, &mut candidates);
    stations::place_by_stations(inputs, &objects, &mut candidates, &awaiting);
    stations::settle(inputs, &mut objects, &mut candidates, report);

    let marked = candidates.iter().filter(|one| one.extent_mark.is_some());
    let extent_ends = marked.filter_map(|referent| {
        let place = referent.place?;
        Some((
            referent.object.id,
            (objects[place.alignment].global_id, place.distance),
        ))
    });
    let extent_ends = extent_ends.collect();
    let located = locate_each(inputs, &ids, &mut objects, candidates, &mut absent, report);
    Ok(Products {
        project,
        alignments: objects,
        located,
        ids,
        absent,
        extent_ends,
    })
}

/// Of several stationed referents on one spot the last counts, and it is their nest that gives them
/// an order. So those on one spot change places in `candidates` until they are in that order.
fn order_by_nests(source: &SourceFile<'_>, candidates: &mut [ProductCandidate]) {
    let mut spots: FxHashMap<_, SmallVec<[usize; 1]>> = FxHashMap::default();
    for (index, candidate) in candidates.iter().enumerate() {
        if let (Some(place), Some(_)) = (candidate.place, candidate.stationing) {
            let nest = source
                .relation(LinkKind::Nests)
                .relating(candidate.object.id)
                .next();
            let spot = nest.map(|nest| (nest, place.distance.to_bits()));
            spots
                .entry(spot.map(|(nest, distance)| (nest.other, nest.relationship, distance)))
                .or_default()
                .push(index);
        }
    }
    spots.retain(|spot, slots| spot.is_some() && slots.len() > 1);
    let owners: FxHashSet<InstanceId> = spots.keys().flatten().map(|spot| spot.0).collect();
    let nested = owners
        .into_iter()
        .flat_map(|owner| source.related(LinkKind::Nests, owner));
    let ranks: FxHashMap<InstanceId, usize> = nested.zip(0..).collect();
    for slots in spots.into_values() {
        let mut order: Vec<usize> = (0..slots.len()).collect();
        order.sort_by_key(|&member| ranks.get(&candidates[slots[member]].object.id));
        for wanted in 0..slots.len() {
            // A member that an earlier swap has displaced is found by following the swaps.
            let mut now_at = order[wanted];
            while now_at < wanted {
                now_at = order[now_at];
            }
            order[wanted] = now_at;
            candidates.swap(slots[wanted], slots[now_at]);
        }
    }
}

/// The candidates that have locations and are the user's own. The others are added to `absent`.
fn locate_each(
    inputs: ProductInputs<'_>,
    ids: &IdRegistry,
    objects: &mut PerAlignment<AlignmentObject>,
    candidates: Vec<ProductCandidate>,
    absent: &mut FxHashSet<InstanceId>,
    report: &mut Report,
) -> Vec<LocatedProduct> {
    let added = AddedReferents::new(inputs, ids, &candidates);
    let reader = LocationReader {
        inputs,
        objects,
        ids,
        referents: ReferentIndex::new(inputs.source, &candidates),
        added: &added,
        frames: FramePlacer::new(inputs),
    };
    let in_parallel = candidates.par_iter().spread(MIN_PER_THREAD);
    let locations: Vec<_> = in_parallel.map(|one| reader.read(one)).collect();
    let sound = locations.iter().flatten().flatten();
    let mut folded = sound.flat_map(|one| one.folded.iter().copied()).collect();
    added.fold_starts(objects, &candidates, &mut folded);

    let mut located = Vec::with_capacity(candidates.len());
    for (candidate, locations) in candidates.into_iter().zip(locations) {
        let instance = candidate.object.id;
        match report.or_skip(locations).flatten() {
            Some(locations) if !folded.contains(&instance) => {
                if let Some(stray) = locations.stray {
                    warn_of_stray(inputs.source, instance, stray, report);
                }
                let along = &objects[locations.alignment];
                located.push(located_product(candidate, along, locations));
            }
            _ => {
                absent.insert(instance);
            }
        }
    }
    break_cycles(&mut located);
    located
}

fn warn_of_stray(
    source: &SourceFile<'_>,
    product: InstanceId,
    referent: InstanceId,
    report: &mut Report,
) {
    report.warn(WarningCode::PositionLeftOut, || {
        source.error_at(
            product,
            format_args!(
                "the referent {referent} marks an end of the product, but lies along another \
                 alignment; that end is left out"
            ),
        )
    });
}

/// Referents that are measured from one another in a circle keep their absolute distances too.
fn break_cycles(located: &mut [LocatedProduct]) {
    let referents = located
        .iter()
        .map(|product| &product.element)
        .filter(|element| element.class.is_referent());
    let measures = referents.filter_map(|referent| {
        let origin = referent.positions().next()?;
        let post = origin
            .referent
            .filter(|_| origin.distance_along_from_start.is_none())?;
        Some((referent.global_id, post))
    });
    let circular: FxHashSet<GlobalId> = evaluation_order(measures)
        .cycles
        .into_iter()
        .flatten()
        .collect();
    for product in located
        .iter_mut()
        .filter(|product| circular.contains(&product.element.global_id))
    {
        let mut positions = product
            .element
            .locations
            .iter_mut()
            .flat_map(Location::positions_mut);
        if let Some(origin) = positions.next() {
            origin.distance_along_from_start = Some(product.origin);
        }
    }
}

fn located_product(
    candidate: ProductCandidate,
    along: &AlignmentObject,
    locations: ProductLocations,
) -> LocatedProduct {
    let class = class_of(&candidate);
    let object = candidate.object;
    let stated_parent = object.stated_parent();
    let mut element =
        LocatedElement::from_element(object.element, class, along.global_id, locations.locations);
    let usual_entity = class.usual_ifc_class();
    element.ifc.class.take_if(|entity| entity == usual_entity);
    element.basis = locations.basis;
    element.orientation = locations.orientation;
    if candidate.post.is_some() {
        drop_relative_station(&mut element, along);
    }
    LocatedProduct {
        instance: object.id,
        element,
        stated_parent,
        place: locations.source,
        origin: locations.origin,
    }
}

/// A Station that is the distance from a post is in the referent's position, and is not kept twice.
fn drop_relative_station(referent: &mut LocatedElement, along: &AlignmentObject) {
    let none = Default::default();
    let inherited = along
        .record
        .as_ref()
        .map_or(&none, |record| &record.element.property_sets);
    if MeasuringMethod::is_relative(&referent.property_sets, inherited) {
        referent
            .property_sets
            .remove(extension::STATIONING, extension::STATION);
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

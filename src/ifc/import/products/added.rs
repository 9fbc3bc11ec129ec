//! Knows the referents that an export added, as long as they are as they were added.
//!
//! The model does without these. A derived id only suggests that a referent is one of them: once
//! another program has renamed, moved or turned it, given it properties or tied anything to it, it
//! is the user's, and is read like any other.

use glam::DMat3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::alignment_objects::AlignmentObject;
use super::candidates::ProductCandidate;
use super::extents::SAME_DISTANCE;
use super::ids::IdRegistry;
use super::inputs::ProductInputs;
use super::positioning::{PlacedReferent, ReferentIndex};
use crate::ifc::extension::{self, Generated, MeasuringMethod};
use crate::ifc::import::alignments::{AlignmentIndex, PerAlignment};
use crate::ifc::import::records::ObjectRecord;
use crate::ifc::link_kind::{LinkKind, PositionRole};
use crate::instance_id::InstanceId;
use crate::model::{
    Basis, GlobalId, MILLIMETRE, PropertySets, Unit, format_station, parse_station,
};

/// Axes that differ by less than this are the same but for rounding.
const SAME_AXES: f64 = 1e-9;

/// The sizes in metres of the units that a station's name may be in, whatever the file's unit is.
const STATION_UNITS: [f64; 3] = [1.0, 0.3048, 1200.0 / 3937.0];

/// How far, in metres, a station is from its name, which is rounded to a hundredth of a foot.
const NAME_ROUNDING: f64 = 2.0 * MILLIMETRE;

/// What an anchor that is folded away says of its position.
pub(super) struct AnchorMeasure<'a> {
    /// The referent that positions the anchor.
    pub post: Option<PlacedReferent<'a>>,
    pub method: MeasuringMethod,
}

/// Holds referents against what an export would have added.
pub(super) struct AddedReferents<'a> {
    inputs: ProductInputs<'a>,
    ids: &'a IdRegistry,
    /// The referents that other referents are measured from.
    posts: FxHashSet<InstanceId>,
}

impl<'a> AddedReferents<'a> {
    pub(super) fn new(
        inputs: ProductInputs<'a>,
        ids: &'a IdRegistry,
        candidates: &[ProductCandidate],
    ) -> Self {
        // Anchors are looked at in parallel, where no index may be built.
        if candidates
            .iter()
            .any(|candidate| !candidate.referents.is_empty())
        {
            for kind in LinkKind::ALL {
                inputs.source.relation(kind);
            }
        }
        Self {
            inputs,
            ids,
            posts: candidates
                .iter()
                .filter_map(|candidate| candidate.post)
                .collect(),
        }
    }

    /// The instances that have the ids of an added object.
    fn instances(&self, object: Generated, owner: GlobalId) -> impl Iterator<Item = InstanceId> {
        object
            .ids(owner)
            .map_while(move |id| self.ids.instance_of(id))
    }

    /// What `referent` says, if it is the anchor that was added for a product's position `number`.
    pub(super) fn anchor<'r>(
        &self,
        referent: PlacedReferent<'r>,
        product: &ObjectRecord,
        (number, role): (usize, PositionRole),
        index: &ReferentIndex<'r>,
    ) -> Option<AnchorMeasure<'r>> {
        let anchor = referent.candidate;
        if anchor.extent_mark.is_some() {
            return self.is_as_recorded(referent).then_some(AnchorMeasure {
                post: None,
                method: MeasuringMethod::Absolute,
            });
        }
        let mut instances = self.instances(Generated::Anchor(number), product.element.global_id);
        let is_as_added = referent.has_type("POSITION")
            && instances.any(|instance| instance == anchor.object.id)
            && extension::is_named_after(
                anchor.object.element.name.as_deref(),
                &product.element.object().label(),
                extension::anchor_suffix(role),
            )
            && self.is_bare(referent, 1);
        let post = match anchor.referents[..] {
            _ if !is_as_added => return None,
            [] => None,
            [post] => Some(
                index
                    .get(post)
                    .filter(|post| post.place.alignment == referent.place.alignment)?,
            ),
            _ => return None,
        };
        let method = anchor_method(referent, post)?;
        Some(AnchorMeasure { post, method })
    }

    /// Whether a referent that marks an end of a shape still serves for nothing else.
    fn is_as_recorded(&self, referent: PlacedReferent<'_>) -> bool {
        referent.candidate.referents.is_empty() && self.is_bare(referent, 1)
    }

    /// Whether a referent has no more than a name, a place and stations, and positions no more than
    /// `products` products.
    fn is_bare(&self, referent: PlacedReferent<'_>, products: usize) -> bool {
        let candidate = referent.candidate;
        let (instance, element) = (candidate.object.id, &candidate.object.element);
        let stationed = candidate.stationing.is_some()
            || has_set(&element.property_sets, extension::STATIONING);
        let has_method = has_set(&element.property_sets, MeasuringMethod::SET);
        let sets = self
            .inputs
            .records
            .properties
            .definitions()
            .relating(instance);
        let entity = self.inputs.source.graph.get(instance);
        (element.description.is_none() || candidate.extent_mark.is_some())
            && !self.posts.contains(&instance)
            && element.ifc.object_type.is_none()
            && referent
                .place
                .own
                .matrix3
                .abs_diff_eq(DMat3::IDENTITY, SAME_AXES)
            && sets.count() <= usize::from(stationed) + usize::from(has_method)
            && self.has_only_added_links(instance, products)
            && entity.is_ok_and(|entity| entity.reference("Representation").is_none())
    }

    fn has_only_added_links(&self, referent: InstanceId, products: usize) -> bool {
        let source = self.inputs.source;
        LinkKind::ALL.into_iter().all(|kind| {
            let allowed = if kind == LinkKind::Positions {
                products
            } else {
                0
            };
            let is_owned_so = matches!(kind, LinkKind::Positions | LinkKind::Nests);
            source.related(kind, referent).nth(allowed).is_none()
                && (is_owned_so || source.relating(kind, referent).next().is_none())
        })
    }

    /// Adds each alignment's start referent to `folded`, if the alignment's start station and the
    /// other referents say all that it does.
    pub(super) fn fold_starts(
        &self,
        objects: &mut PerAlignment<AlignmentObject>,
        candidates: &[ProductCandidate],
        folded: &mut FxHashSet<InstanceId>,
    ) {
        let starts: FxHashMap<InstanceId, AlignmentIndex> = objects
            .iter()
            .filter_map(|(index, object)| {
                Some((
                    self.instances(Generated::Start, object.global_id).last()?,
                    index,
                ))
            })
            .collect();
        if starts.is_empty() {
            return;
        }
        let is_other = |instance| !folded.contains(&instance) && !starts.contains_key(&instance);
        let first_marks = first_marks(candidates, is_other);
        for start in candidates {
            let Some(&alignment) = starts.get(&start.object.id) else {
                continue;
            };
            let first = first_marks.get(&alignment).copied();
            let station = objects[alignment].start_station;
            if !self.is_start_as_added(start, alignment, station, first) {
                continue;
            }
            folded.insert(start.object.id);
            if start.stationing.is_some() && is_unstationed(start) && first.is_none() {
                objects[alignment].start_station = None;
            }
        }
    }

    /// `station` is the alignment's start station, and `first` its first stationed referent.
    fn is_start_as_added(
        &self,
        start: &ProductCandidate,
        alignment: AlignmentIndex,
        station: Option<f64>,
        first: Option<&ProductCandidate>,
    ) -> bool {
        let (Some(place), Some(curves)) = (start.place, &self.inputs.placed(alignment).curves)
        else {
            return false;
        };
        let referent = PlacedReferent {
            candidate: start,
            place,
        };
        let first_distance = first
            .and_then(|first| first.place)
            .map_or(0.0, |place| place.distance);
        let is_at = |distance: f64| (place.distance - distance).abs() < SAME_DISTANCE;
        let sense = if is_falling(start) { -1.0 } else { 1.0 };
        let has_its_station = match (start.stationing, station) {
            (None, _) => is_unstationed(start),
            (Some(stated), Some(station)) => {
                stated.incoming_station.is_none()
                    && is_named_by(start, station + sense * place.distance)
                    && is_falling(start) == first.is_some_and(|first| falls_from(station, first))
            }
            (Some(_), None) => false,
        };
        place.alignment == alignment
            && (is_at(0.0) || is_at(first_distance.min(0.0)))
            && curves.plainest(place.basis) == Basis::Profile
            && place.own.translation.length() < SAME_DISTANCE
            && has_its_station
            && referent.has_type("STATION")
            && start.referents.is_empty()
            && start.object.element.property_sets.is_empty()
            && self.is_bare(referent, 0)
    }
}

fn has_set(sets: &PropertySets, name: &str) -> bool {
    sets.0.contains_key(name)
}

/// How an anchor is measured, if its sets are those that were added and agree with its place. The
/// station of an absolute one has been taken out of its sets if it agrees.
fn anchor_method(
    anchor: PlacedReferent<'_>,
    post: Option<PlacedReferent<'_>>,
) -> Option<MeasuringMethod> {
    let candidate = anchor.candidate;
    let sets = &candidate.object.element.property_sets;
    let method = MeasuringMethod::of(sets);
    let mut added = PropertySets::default();
    if let Some(method) = method {
        method.write(&mut added);
    }
    if method == Some(MeasuringMethod::Relative) {
        let station = sets.get(extension::STATIONING, extension::STATION)?;
        let onward = anchor.place.distance - post?.place.distance;
        ((station.value.as_number()? - onward).abs() <= MILLIMETRE).then_some(())?;
        added.insert(extension::STATIONING, extension::STATION, station.clone());
    }
    let is_equation = candidate
        .stationing
        .is_some_and(|stated| stated.incoming_station.is_some());
    (*sets == added && !is_equation).then_some(method.unwrap_or(MeasuringMethod::Absolute))
}

/// Each alignment's first stationed referent, of those that `counts` accepts.
fn first_marks(
    candidates: &[ProductCandidate],
    counts: impl Fn(InstanceId) -> bool,
) -> FxHashMap<AlignmentIndex, &ProductCandidate> {
    let mut firsts: FxHashMap<AlignmentIndex, &ProductCandidate> = FxHashMap::default();
    for candidate in candidates {
        if let (Some(place), Some(_)) = (candidate.place, candidate.stationing)
            && counts(candidate.object.id)
        {
            let first = firsts.entry(place.alignment).or_insert(candidate);
            if first
                .place
                .is_some_and(|known| place.distance < known.distance)
            {
                *first = candidate;
            }
        }
    }
    firsts
}

fn is_falling(referent: &ProductCandidate) -> bool {
    referent.stationing.is_some_and(|stated| stated.decreasing)
}

/// Whether the model can tell from the `first` stationed referent that stations fall from the
/// start.
fn falls_from(start_station: f64, first: &ProductCandidate) -> bool {
    let (Some(stated), Some(place)) = (first.stationing, first.place) else {
        return false;
    };
    let fits = match stated.incoming_station.or(stated.station) {
        Some(reached) => (start_station - place.distance - reached).abs() <= MILLIMETRE,
        None => place.distance <= MILLIMETRE,
    };
    stated.decreasing && fits
}

fn is_unstationed(start: &ProductCandidate) -> bool {
    start.object.element.name.as_deref() == Some(extension::UNSTATIONED_START)
}

/// Whether a start referent has the name that an export gives it for this station.
fn is_named_by(start: &ProductCandidate, station: f64) -> bool {
    let name = start.object.element.name.as_deref().unwrap_or_default();
    let is_spelt_in = |unit: Unit| {
        parse_station(name, &unit, &unit).is_ok_and(|named| {
            (named - station).abs() <= NAME_ROUNDING && format_station(named, &unit) == name
        })
    };
    (is_unstationed(start) && station == 0.0)
        || STATION_UNITS.map(Unit::length).into_iter().any(is_spelt_in)
}

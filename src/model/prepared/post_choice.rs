//! Which referents are posts, and which way each is counted from.
//!
//! Only IFC has a type for a kilometre post, and not every exporter uses it. So a referent is also
//! a post if its name says so, or if stations start afresh at it. An alignment that has none of
//! those makes do with its reference markers, and with the referents that anything is measured
//! from.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::centreline::Centreline;
use super::post_names::NumberedName;
use crate::model::data::{GlobalId, LocatedClass, LocatedElement, Unit};
use crate::model::tolerance::MILLIMETRE;

const KILOMETRE: f64 = 1000.0;

/// A referent that distances are counted from, such as a kilometre post or a milepost.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Post<'m> {
    /// The referent. It is serialised as its GlobalId.
    #[serde(serialize_with = "LocatedElement::serialize_id")]
    pub referent: &'m LocatedElement,
    /// The distance from the start of the horizontal layout, in plan.
    pub distance: f64,
    /// The kilometre or mile that the post stands for: 13 for `km 13`.
    pub number: Option<f64>,
    /// Whether the way past the post runs towards the alignment's start, as it does where stations
    /// fall.
    pub counts_backwards: bool,
}

/// How sure it is that a referent is meant as a post.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum PostEvidence {
    None,
    Marker,
    Post,
}

/// A referent that may be a post.
pub(super) struct PostCandidate<'m> {
    pub(super) post: Post<'m>,
    evidence: PostEvidence,
    /// Whether the stations jump at the referent, and so count from it.
    is_equation: bool,
}

impl Post<'_> {
    /// The distance along the alignment of the place `past` metres past this post.
    pub fn distance_at(&self, past: f64) -> f64 {
        self.distance + self.onward(past)
    }

    /// The metres past this post of the place at `distance`.
    pub fn past(&self, distance: f64) -> f64 {
        self.onward(distance - self.distance)
    }

    /// Turns a way past the post into one along the alignment, or the other way round.
    pub(crate) fn onward(&self, way: f64) -> f64 {
        if self.counts_backwards {
            0.0 - way
        } else {
            way
        }
    }
}

impl<'m> PostCandidate<'m> {
    /// `referent` lies at `distance` along `line`. `origins` are the referents that anything is
    /// measured from, and `unit` is the model's.
    pub(super) fn new(
        referent: &'m LocatedElement,
        distance: f64,
        line: &Centreline<'m>,
        origins: &FxHashSet<GlobalId>,
        unit: &Unit,
    ) -> Self {
        let name = referent.name.as_deref().and_then(NumberedName::parse);
        let station = line.station(distance);
        let sets_stations = matches!(referent.class, LocatedClass::AlignmentStation(_));
        let is_equation = sets_stations && line.stationing.jumps_at(distance);
        let kilometre = whole_kilometre(station).filter(|_| unit.is_metric());
        let restarts = is_equation && (station.abs() <= MILLIMETRE || kilometre.is_some());
        // InfraModel names a post by its bare number, which on any other referent is a serial.
        let is_named = name.as_ref().is_some_and(|name| {
            let is_station = is_station(name.number, station, unit);
            name.names_a_post() || (name.is_bare() && sets_stations && !is_station)
        });
        let evidence = match referent.ifc.predefined_type.as_deref() {
            Some("KILOPOINT" | "MILEPOINT") => PostEvidence::Post,
            _ if is_named || restarts => PostEvidence::Post,
            _ if is_equation => PostEvidence::None,
            Some("REFERENCEMARKER") => PostEvidence::Marker,
            _ if origins.contains(&referent.global_id) => PostEvidence::Marker,
            _ => PostEvidence::None,
        };
        let of_station = kilometre.filter(|_| evidence == PostEvidence::Post);
        Self {
            post: Post {
                referent,
                distance,
                number: name.map(|name| name.number).or(of_station),
                counts_backwards: line.stationing.run_at(distance).decreasing,
            },
            evidence,
            is_equation,
        }
    }
}

/// The indices of the posts among `candidates`, which are the referents of one plan by rising
/// distance.
pub(super) fn choose_posts(candidates: &mut [PostCandidate<'_>]) -> Vec<usize> {
    let best = candidates.iter().map(|candidate| candidate.evidence).max();
    let Some(best) = best.filter(|best| *best != PostEvidence::None) else {
        return Vec::new();
    };
    let mut chosen: Vec<_> = (0..candidates.len())
        .filter(|&index| candidates[index].evidence == best)
        .collect();
    // A post may have a board on each side of the track.
    chosen.dedup_by(|a, b| is_same_place(&candidates[*a].post, &candidates[*b].post));
    if best == PostEvidence::Post && are_numbered_backwards(candidates, &chosen) {
        for candidate in candidates {
            candidate.post.counts_backwards = true;
        }
    }
    chosen
}

pub(super) fn is_same_place(a: &Post<'_>, b: &Post<'_>) -> bool {
    (a.distance - b.distance).abs() <= MILLIMETRE
}

/// Whether the posts count down one by one while the stations take no notice of them, as on a track
/// that was drawn against the kilometres of its line.
fn are_numbered_backwards(candidates: &[PostCandidate<'_>], chosen: &[usize]) -> bool {
    let counts_down = |pair: &[usize]| {
        let (before, after) = (&candidates[pair[0]], &candidates[pair[1]]);
        let numbers = before.post.number.zip(after.post.number);
        !after.is_equation && numbers.is_some_and(|(high, low)| low < high && high - low <= 1.0)
    };
    chosen.len() > 1 && chosen.windows(2).all(counts_down)
}

/// Whether `number` is `station` rounded, as in files that name each referent after its station.
/// 0 may be a post's number as well.
fn is_station(number: f64, station: f64, unit: &Unit) -> bool {
    let values = [station, station / unit.factor];
    number != 0.0 && values.iter().any(|value| value.round() == number.round())
}

/// The number of the kilometre that starts at `station`, if one does.
fn whole_kilometre(station: f64) -> Option<f64> {
    let number = (station / KILOMETRE).round() + 0.0;
    ((station - number * KILOMETRE).abs() <= MILLIMETRE).then_some(number)
}

//! Which alignment of one model has become which of the other.

use glam::DAffine3;
use rustc_hash::FxHashMap;

use super::beside::{LineProjection, PROBES, PlacePair, point_at, probe_distances};
use super::findings::PairedBy;
use super::matching::{ListMatching, rounded_key};
use crate::error::{Error, Result};
use crate::model::data::{Alignment, GlobalId};
use crate::model::locator::Locator;
use crate::model::network::Network;
use crate::model::prepared::Centreline;

/// Lines whose ends and middles round to the same centimetre are paired with no search.
const SAME_PLACE: f64 = 0.01;

/// A revision stays within this many metres of the line for half of its length, or is another line.
const CORRIDOR: f64 = 20.0;

/// The least cosine of the angle at which one line still runs along another, and does not cross it.
const PARALLEL: f64 = 0.9;

/// A line that is under this share of another's length is a siding or a kerb of it.
const LEAST_LENGTH_SHARE: f64 = 0.25;

/// Lines that overlay one another hide each other from a search, so it is repeated on those that
/// are left. The limit keeps that linear.
const MAX_ROUNDS: usize = 8;

pub(super) type AlignmentMatching<'a> = ListMatching<'a, Alignment, PairedBy>;

/// Two models, and the way from the new one's coordinates to the old one's.
#[derive(Clone, Copy)]
pub(super) struct ModelPair<'a> {
    pub(super) old: &'a Network<'a>,
    pub(super) new: &'a Network<'a>,
    pub(super) new_to_old: DAffine3,
}

/// The lines that have no counterpart yet.
struct FreeLines<'a> {
    lines: Vec<Centreline<'a>>,
    /// The index of each in its model's list of alignments.
    indexes: Vec<usize>,
}

impl<'a> ModelPair<'a> {
    /// `by_hand` has a name or an id in the old model and one in the new.
    pub(super) fn pair_alignments(
        &self,
        by_hand: &[(String, String)],
    ) -> Result<AlignmentMatching<'a>> {
        let mut matching =
            ListMatching::new(&self.old.model.alignments, &self.new.model.alignments);
        self.pair_by_hand(by_hand, &mut matching)?;
        let id = |alignment: &Alignment| Some(alignment.global_id);
        let name = |alignment: &'a Alignment| alignment.name.as_deref();
        matching.join_unique(id, id, PairedBy::Id);
        matching.join_unique(name, name, PairedBy::Name);
        matching.join_in_order(
            |old| outline(self.old, old, &DAffine3::IDENTITY),
            |new| outline(self.new, new, &self.new_to_old),
            PairedBy::Geometry,
        );
        for _ in 0..MAX_ROUNDS {
            if !self.pair_nearest(&mut matching) {
                break;
            }
        }
        matching.join_in_order(name, name, PairedBy::Name);
        if self.old.centrelines.len() == 1 && self.new.centrelines.len() == 1 {
            let has_plan = |alignment: &Alignment| alignment.horizontal.as_ref().map(drop);
            matching.join_unique(has_plan, has_plan, PairedBy::Only);
        }
        Ok(matching)
    }

    fn pair_by_hand(
        &self,
        by_hand: &[(String, String)],
        matching: &mut AlignmentMatching<'_>,
    ) -> Result<()> {
        for (old, new) in by_hand {
            let from =
                index_of(self.old, old).map_err(|error| error.context("in the earlier model"))?;
            let to =
                index_of(self.new, new).map_err(|error| error.context("in the later model"))?;
            if !matching.join(from, to, PairedBy::Hand) {
                return Err(Error::query(format_args!(
                    "'{old}' cannot be paired with '{new}', as one of them is in another pair"
                )));
            }
        }
        Ok(())
    }

    /// Pairs the lines that are each other's nearest and are alike. Returns whether there were any.
    fn pair_nearest(&self, matching: &mut AlignmentMatching<'_>) -> bool {
        let old = FreeLines::new(self.old, &matching.free_old());
        let new = FreeLines::new(self.new, &matching.free_new());
        if old.lines.is_empty() || new.lines.is_empty() {
            return false;
        }
        let forth = old.nearest_among(&new, &self.new_to_old.inverse());
        let back = new.nearest_among(&old, &self.new_to_old);
        let mut has_paired = false;
        for (from, to) in forth.into_iter().enumerate() {
            if let Some(to) = to.filter(|to| back[*to] == Some(from))
                && self.are_alike(&old.lines[from], &new.lines[to])
            {
                has_paired |= matching.join(old.indexes[from], new.indexes[to], PairedBy::Geometry);
            }
        }
        has_paired
    }

    /// Whether one line can be a revision of the other, by their geometry alone.
    pub(super) fn are_alike(&self, old: &Centreline<'_>, new: &Centreline<'_>) -> bool {
        let [forth, back] = LineProjection::both_ways(old, new, self.new_to_old);
        let shorter = if old.length() <= new.length() {
            forth
        } else {
            back
        };
        let runs_along = |pair: &PlacePair| pair.apart <= CORRIDOR && pair.cosine.abs() >= PARALLEL;
        shorter.own.length() >= LEAST_LENGTH_SHARE * shorter.other.length()
            && 2 * shorter.probes().into_iter().filter(runs_along).count() >= PROBES
    }
}

/// The place in the model's list of the alignment with this name or id.
fn index_of(network: &Network<'_>, key: &str) -> Result<usize> {
    let id = network.centreline(key)?.alignment.global_id;
    let all = network.model.alignments.iter();
    Ok(all.take_while(|other| other.global_id != id).count())
}

/// The start, the middle and the end of an alignment that has a plan, rounded.
fn outline(
    network: &Network<'_>,
    alignment: &Alignment,
    transform: &DAffine3,
) -> Option<[[i64; 3]; 3]> {
    let line = network.centreline_of(alignment.global_id)?;
    let points = [0.0, 0.5, 1.0].map(|share| point_at(line, share * line.length()));
    Some(points.map(|point| rounded_key(transform.transform_point3(point), SAME_PLACE)))
}

impl<'a> FreeLines<'a> {
    fn new(network: &Network<'a>, free: &[(usize, &Alignment)]) -> Self {
        let with_plans = free.iter().filter_map(|(index, alignment)| {
            Some((network.centreline_of(alignment.global_id)?.clone(), *index))
        });
        let (lines, indexes) = with_plans.unzip();
        Self { lines, indexes }
    }

    /// For each line, the one of `others` that is nearest to most of its points.
    fn nearest_among(&self, others: &Self, transform: &DAffine3) -> Vec<Option<usize>> {
        let locator = Locator::new(&others.lines);
        let ids = others.lines.iter().map(|line| line.alignment.global_id);
        let places: FxHashMap<GlobalId, usize> = ids.zip(0..).collect();
        let nearest = |line: &Centreline<'_>| {
            let mut votes = Vec::new();
            for distance in probe_distances(line) {
                let [x, y, z] = transform
                    .transform_point3(point_at(line, distance))
                    .to_array();
                votes.extend(
                    locator
                        .locate_plumb(x, y, z)
                        .map(|foot| places[&foot.alignment.global_id]),
                );
            }
            votes.sort_unstable();
            let tallies = votes.chunk_by(|a, b| a == b).rev();
            tallies
                .max_by_key(|tally| tally.len())
                .map(|tally| tally[0])
        };
        self.lines.iter().map(nearest).collect()
    }
}

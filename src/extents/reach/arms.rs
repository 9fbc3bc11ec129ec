//! Keeps a shape to one arm of a loop or hairpin, unless it follows the loop.
//!
//! At first each point takes its nearest foot, which serves unless the feet leap from arm to arm.
//! If they do, one point's foot is slid along all the edges. That keeps a slab between two arms on
//! one of them, and takes a barrier round a loop and over its own start. It is tried from each arm,
//! and the try that leaves the shape nearest to the plan wins.
//!
//! Nearest feet stand for a shape that no try suits: terrain with the whole bend in it, or a wall
//! that follows both arms but cuts the bend.

use std::collections::VecDeque;

use super::interval::{PlanReach, ValueRange};
use super::ruler::{CLOSE, Probe, Ruler, STEP_TURNING};
use super::scan::{FootRule, ReachScan};
use super::surface::{PlacedSurface, PlanBox};
use super::wireframe::Wireframe;

/// From how many arms sliding is tried. A shape seldom lies beside more than two.
const MOST_TRIES: usize = 6;

/// A try suits a shape in any case if it leaves the sum of its squared separations within this
/// multiple of the least. An even slab from one arm to the other has just this.
const SUITABLE_COST: f64 = 4.0;

/// The reach of `shape`, which is in the coordinates of the ruler's plan and is not empty.
pub(in crate::extents) fn reach_of(ruler: &Ruler<'_>, shape: &[PlacedSurface]) -> PlanReach {
    let mut nearest = ReachScan::new(ruler, FootRule::Nearest);
    let parts = shape.iter();
    let parts = parts.map(|part| (nearest.add_part(part, None), part.plan_box()));
    let parts: Vec<_> = parts.collect();
    let distances = nearest.reach.distance;
    if !ruler.changes_arm(distances.least, distances.greatest) {
        return nearest.reach;
    }
    let skipped = gaps(nearest.covered()).filter(|gap| skips_bend(ruler, *gap));
    let skipped = ValueRange::of(skipped.map(ValueRange::width));
    if skipped == ValueRange::EMPTY && !nearest.has_leap && !have_taken_other_arms(ruler, &parts) {
        return nearest.reach;
    }
    // A shape cannot be following a bend that is longer than the shape is wide.
    let is_split = skipped.greatest > PlanBox::around(shape).diagonal();
    let longest_gap = gaps(nearest.covered()).fold(0.0, |most, gap| gap.width().max(most));
    let follows_arms = !is_split && longest_gap < distances.width() / 2.0;
    let frame = Wireframe::new(shape, if is_split { f64::INFINITY } else { CLOSE });
    if let Some(probes) = SlidingSearch::new(ruler, &frame, follows_arms).probes() {
        return reach_of_frame(ruler, &frame, &probes);
    }
    for part in shape {
        nearest.add_faces(part);
    }
    nearest.reach
}

/// Whether some of `parts`, each given by its distances and its box, may have taken another arm
/// than the whole would. That shows in a bend with no part along it, or between two neighbours.
pub(in crate::extents) fn have_taken_other_arms(
    ruler: &Ruler<'_>,
    parts: &[(ValueRange, PlanBox)],
) -> bool {
    let has_gap = |parts: &[(ValueRange, PlanBox)]| {
        let mut distances: Vec<_> = parts.iter().map(|part| part.0).collect();
        gaps(&mut distances).any(|gap| skips_bend(ruler, gap))
    };
    let mut neighbours = parts
        .windows(2)
        .filter(|it| it[0].1.gap_to(it[1].1) <= CLOSE);
    has_gap(parts) || neighbours.any(has_gap)
}

fn skips_bend(ruler: &Ruler<'_>, gap: ValueRange) -> bool {
    ruler.changes_arm(gap.least, gap.greatest)
}

/// What lies between the `ranges`, which this sorts.
fn gaps(ranges: &mut [ValueRange]) -> impl Iterator<Item = ValueRange> {
    ranges.sort_unstable_by(|a, b| a.least.total_cmp(&b.least));
    let mut reached = ranges.first().map_or(0.0, |first| first.greatest);
    ranges.iter().filter_map(move |range| {
        let gap = ValueRange {
            least: reached,
            greatest: range.least,
        };
        reached = reached.max(range.greatest);
        (gap.width() > 0.0).then_some(gap)
    })
}

/// The reach of a wireframe whose nodes have these feet.
fn reach_of_frame(ruler: &Ruler<'_>, frame: &Wireframe<'_>, probes: &[Probe]) -> PlanReach {
    let mut scan = ReachScan::new(ruler, FootRule::Sliding);
    for (_, probe) in (frame.nodes.iter().zip(probes)).filter(|(node, _)| node.is_vertex) {
        scan.add_point(probe);
    }
    for &[a, b] in &frame.edges {
        scan.add_edge(&probes[a], &probes[b]);
    }
    for &(node, part) in &frame.small_parts {
        scan.add_part(part, Some(&probes[node]));
    }
    scan.reach
}

/// The search for feet that slide into one another along every line of a wireframe.
struct SlidingSearch<'a> {
    ruler: &'a Ruler<'a>,
    frame: &'a Wireframe<'a>,
    /// Whether the nearest feet cover most of the plan between the first and the last of them.
    follows_arms: bool,
    /// Each node with its nearest foot.
    nearest: Vec<Probe>,
    /// Each node with its foot in the latest try.
    tried: Vec<Option<Probe>>,
}

impl<'a> SlidingSearch<'a> {
    fn new(ruler: &'a Ruler<'a>, frame: &'a Wireframe<'a>, follows_arms: bool) -> Self {
        let nodes = frame.nodes.iter();
        Self {
            ruler,
            frame,
            follows_arms,
            nearest: nodes.map(|node| ruler.nearest(node.point)).collect(),
            tried: vec![None; frame.nodes.len()],
        }
    }

    /// Each node with its foot, or `None` if no try suits one of the groups.
    fn probes(mut self) -> Option<Vec<Probe>> {
        let mut probes = self.nearest.clone();
        for group in &self.frame.groups {
            for (&node, probe) in group.iter().zip(self.best_try(group)?) {
                probes[node] = probe;
            }
        }
        Some(probes)
    }

    /// The feet of the nodes of `group`, in its order.
    fn best_try(&mut self, group: &[usize]) -> Option<Vec<Probe>> {
        let mut best: Option<(f64, Vec<Probe>)> = None;
        let mut has_leapt = false;
        let mut seeds = group.to_vec();
        let mut seed = *group.first()?;
        for _ in 0..MOST_TRIES {
            if self.slide_from(seed, group) {
                let probes: Vec<_> = group.iter().filter_map(|&node| self.tried[node]).collect();
                let cost = self.cost(group, probes.iter().copied());
                if best.as_ref().is_none_or(|(least, _)| cost < *least) {
                    best = Some((cost, probes));
                }
            } else {
                has_leapt = true;
            }
            match self.next_seed(&mut seeds) {
                Some(next) => seed = next,
                None => break,
            }
        }
        let (cost, probes) = best?;
        let least = self.cost(group, group.iter().map(|&node| self.nearest[node]));
        let is_suited = cost <= SUITABLE_COST * least || !(self.follows_arms || has_leapt);
        is_suited.then_some(probes)
    }

    /// Drops the `seeds` that the latest try has left on their nearest arms. Of the others, gives
    /// the one that has fared worst.
    fn next_seed(&self, seeds: &mut Vec<usize>) -> Option<usize> {
        let (tried, nearest) = (&self.tried, &self.nearest);
        seeds.retain(|&node| tried[node].is_none_or(|it| !it.shares_arm_with(&nearest[node])));
        let loss = |node: usize| {
            tried[node].map_or(0.0, |probe| probe.separation() - nearest[node].separation())
        };
        let seeds = seeds.iter().copied();
        seeds.max_by(|&a, &b| loss(a).total_cmp(&loss(b)))
    }

    /// Slides the nearest foot of `seed` to every node of its `group`. Gives up, and says so, where
    /// that needs a leap, or brings a second foot to a node.
    fn slide_from(&mut self, seed: usize, group: &[usize]) -> bool {
        group.iter().for_each(|&node| self.tried[node] = None);
        self.tried[seed] = Some(self.nearest[seed]);
        let mut pending = VecDeque::from([(seed, self.nearest[seed])]);
        while let Some((node, here)) = pending.pop_front() {
            for next in self.frame.neighbours(node) {
                match self.tried[next] {
                    Some(known) if self.slides_to(&here, &known) => continue,
                    Some(_) => return false,
                    None => {}
                }
                let Some(probe) = self.ruler.slide(&here, self.nearest[next].point) else {
                    return false;
                };
                self.tried[next] = Some(probe);
                pending.push_back((next, probe));
            }
        }
        true
    }

    fn slides_to(&self, from: &Probe, to: &Probe) -> bool {
        from.turned.between(to.turned) <= STEP_TURNING
            || (self.ruler.slide(from, to.point)).is_some_and(|slid| slid.shares_arm_with(to))
    }

    /// The weighted sum of the squared separations of the nodes of `group`.
    fn cost(&self, group: &[usize], probes: impl Iterator<Item = Probe>) -> f64 {
        let weights = group.iter().map(|&node| self.frame.nodes[node].weight);
        let terms = weights.zip(probes);
        terms
            .map(|(weight, probe)| weight * probe.separation().powi(2))
            .sum()
    }
}

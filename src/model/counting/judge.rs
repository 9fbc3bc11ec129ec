//! Choosing the counting of a layout.
//!
//! The format's own counting stands unless another is borne out: by a cant's joints falling on the
//! plan's, by the layout's ends falling on the plan's, or by a far better reach. A layout that
//! covers a part of the plan, or overhangs the whole, gains nothing by sliding and so stays.

use super::fit::{COINCIDENT, LayoutFit, PlanJoints};
use super::recount::Recount;
use super::stated::{Counting, UncountedLayout};
use crate::model::data::{CantAlignment, VerticalAlignment};
use crate::model::prepared::StationRun;

/// With no end or joint to confirm it, a counting from a stated station has to leave this many
/// times less misfit than the format's.
const FAR_BETTER: f64 = 3.0;

/// The same for a counting that has more freedom to fit by chance: one that follows equations, or
/// starts from a station that is taken from the layout itself.
const BEYOND_CHANCE: f64 = 10.0;

/// No start station is guessed that is nearer than this to the usual one. Profiles are often drawn
/// a metre or two beside their plan.
const LEAST_GUESS: f64 = 2.0;

/// A guessed start station that lies before the usual one has to do so by this share of the plan,
/// since negative stations are rarer than profiles that start early.
const LEAST_EARLY_GUESS: f64 = 0.05;

/// A start station is guessed from a cant's joints only if this many confirm it: those of a curve
/// with two transitions.
const JOINTS_FOR_A_GUESS: usize = 4;

/// A guess tries a cant's first joint on this many joints of the plan, and checks it on this many
/// of the cant's. The bounds keep many cants on one long plan from taking quadratic time.
const TRIED_JOINTS: usize = 256;
const CHECKED_JOINTS: usize = 16;

/// Finds how the layouts of one alignment count. Ask for the main profile first, as the layouts
/// after it follow its counting where they have no evidence of their own.
pub(crate) struct CountingJudge<'a> {
    plan: &'a PlanJoints,
    /// By rising distance, the first being the start station's.
    runs: &'a [StationRun],
    /// The number that the format gives the start of the plan.
    usual_first: f64,
    /// The counting of the first layout that was judged.
    precedent: Option<Counting>,
}

/// A layout laid on the plan by one counting.
struct CountingTrial {
    counting: Counting,
    distances: Vec<f64>,
    fit: LayoutFit,
}

impl<'a> CountingJudge<'a> {
    /// `runs` are the start station's run and then those of the equations, by rising distance. It
    /// is empty if no station is known. `usual_first` is the number that the format gives the start
    /// of the plan: 0 if it asks for distances, and the start station if for stations.
    pub(crate) fn new(plan: &'a PlanJoints, runs: &'a [StationRun], usual_first: f64) -> Self {
        Self {
            plan,
            runs,
            usual_first,
            precedent: None,
        }
    }

    /// Turns the numbers that a file states for a profile's segments into distances.
    pub(crate) fn settle_profile(&mut self, profile: &mut VerticalAlignment) -> Option<Recount> {
        let (distances, recount) = self.distances(&UncountedLayout::of_profile(profile));
        for (segment, distance) in profile.segments.iter_mut().zip(distances) {
            segment.start_distance = distance;
        }
        recount
    }

    /// Turns the numbers that a file states for a cant's segments into distances.
    pub(crate) fn settle_cant(&mut self, cant: &mut CantAlignment) -> Option<Recount> {
        let (distances, recount) = self.distances(&UncountedLayout::of_cant(cant));
        for (segment, distance) in cant.segments.iter_mut().zip(distances) {
            segment.start_distance = distance;
        }
        recount
    }

    /// The distance of each place of `layout`, and the finding if they are not the format's.
    pub(crate) fn distances(&mut self, layout: &UncountedLayout) -> (Vec<f64>, Option<Recount>) {
        let usual = self.trial_from(layout, self.usual_first);
        let has_length = usual.fit.reach.length() > COINCIDENT;
        let other = has_length.then(|| self.better_trial(layout, usual.fit));
        let Some(other) = other.flatten().filter(|it| it.shift(&usual) > COINCIDENT) else {
            self.precedent.get_or_insert(usual.counting);
            return (usual.distances, None);
        };
        self.precedent.get_or_insert(other.counting);
        let recount = Recount {
            layout: layout.kind,
            counting: other.counting,
            is_stated: other.counting == Counting::From(self.start_station()),
            usual: usual.fit.reach,
            shift: other.shift(&usual),
        };
        (other.distances, Some(recount))
    }

    fn better_trial(&self, layout: &UncountedLayout, usual: LayoutFit) -> Option<CountingTrial> {
        self.best_stated(layout, usual)
            .or_else(|| self.by_precedent(layout, usual))
            .or_else(|| self.guess_by_joints(layout, usual))
            .or_else(|| self.guess_by_length(layout, usual))
    }

    fn start_station(&self) -> f64 {
        self.runs.first().map_or(0.0, |run| run.station)
    }

    fn trial_from(&self, layout: &UncountedLayout, first: f64) -> CountingTrial {
        let distances = layout.distances_from(first);
        CountingTrial {
            counting: Counting::From(first),
            fit: LayoutFit::new(layout, &distances, self.plan),
            distances,
        }
    }

    fn trial(&self, layout: &UncountedLayout, counting: Counting) -> Option<CountingTrial> {
        if let Counting::From(first) = counting {
            return Some(self.trial_from(layout, first));
        }
        let distances = layout.equated_distances(self.runs)?;
        Some(CountingTrial {
            counting,
            fit: LayoutFit::new(layout, &distances, self.plan),
            distances,
        })
    }

    /// The best of the countings that the file's own stations give, if it beats the usual one.
    fn best_stated(&self, layout: &UncountedLayout, usual: LayoutFit) -> Option<CountingTrial> {
        let countings = [
            Counting::From(0.0),
            Counting::From(self.start_station()),
            Counting::Equated,
        ];
        let trials = countings
            .into_iter()
            .filter_map(|it| self.trial(layout, it));
        let mut best: Option<CountingTrial> = None;
        for trial in trials.filter(|trial| trial.beats(usual)) {
            if best.as_ref().is_none_or(|best| trial.beats(best.fit)) {
                best = Some(trial);
            }
        }
        best
    }

    /// An exporter mostly counts all layouts alike, so an earlier finding holds where nothing
    /// speaks against it.
    fn by_precedent(&self, layout: &UncountedLayout, usual: LayoutFit) -> Option<CountingTrial> {
        let is_unusual = |counting: &Counting| *counting != Counting::From(self.usual_first);
        let trial = self.trial(layout, self.precedent.filter(is_unusual)?)?;
        let is_no_worse = trial.fit.misfit() <= usual.misfit() + COINCIDENT
            && trial.fit.joints_met >= usual.joints_met
            && trial.fit.reach.ends_met() >= usual.reach.ends_met();
        (is_no_worse && trial.is_on_plan()).then_some(trial)
    }

    /// For a file that leaves out its start station: the one station that puts the joints of a
    /// cant on those of the plan.
    fn guess_by_joints(&self, layout: &UncountedLayout, usual: LayoutFit) -> Option<CountingTrial> {
        let joints = layout.joints();
        if usual.follows_joints() || joints.len() < JOINTS_FOR_A_GUESS {
            return None;
        }
        let tried = self.plan.distances().iter().take(TRIED_JOINTS);
        let mut firsts: Vec<f64> = tried.map(|distance| joints[0] - distance).collect();
        firsts.dedup_by(|a, b| (*a - *b).abs() <= COINCIDENT);
        firsts.retain(|first| {
            let mut checked = joints.iter().take(CHECKED_JOINTS);
            checked.all(|joint| self.plan.has_joint_at(joint - first))
        });
        let [first] = firsts[..] else { return None };
        let trial = self.trial_from(layout, first);
        // A cant that lies within the plan may be beside the joints by design.
        let comes_onto_plan = trial.fit.misfit() < usual.misfit() - COINCIDENT;
        (comes_onto_plan && self.may_guess(first, usual)).then_some(trial)
    }

    /// For a file that leaves out its start station: a layout that is about as long as the plan,
    /// but lies well along it, starts where the plan does.
    fn guess_by_length(&self, layout: &UncountedLayout, usual: LayoutFit) -> Option<CountingTrial> {
        let first = layout.least();
        if usual.follows_joints() || !usual.reach.has_plans_length() {
            return None;
        }
        let trial = self.trial_from(layout, first);
        let is_borne_out = BEYOND_CHANCE * trial.fit.misfit() <= usual.misfit();
        (is_borne_out && self.may_guess(first, usual)).then_some(trial)
    }

    /// A start station that the file states gives way to a guess only if the layout would
    /// otherwise miss the plan altogether. A stated 0 is what exporters write for none.
    fn may_guess(&self, first: f64, usual: LayoutFit) -> bool {
        let shift = first - self.usual_first;
        let least_early = LEAST_GUESS.max(LEAST_EARLY_GUESS * self.plan.length());
        let is_far = shift >= LEAST_GUESS || -shift >= least_early;
        is_far && (self.start_station() == 0.0 || usual.reach.covered() == 0.0)
    }
}

impl CountingTrial {
    /// The furthest that a place is from where `other` has it.
    fn shift(&self, other: &Self) -> f64 {
        let pairs = self.distances.iter().zip(&other.distances);
        pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    }

    /// Whether over half of what could lie on the plan does.
    fn is_on_plan(&self) -> bool {
        let reach = self.fit.reach;
        reach.covered() > reach.displacement()
    }

    /// Whether the evidence is plainly for this trial and against `rival`. Joints count first, as
    /// several that coincide are hardly chance.
    fn beats(&self, rival: LayoutFit) -> bool {
        let fit = self.fit;
        if rival.follows_joints() && fit.joints_met < rival.joints_met {
            return false;
        }
        let is_no_worse = fit.misfit() <= rival.misfit() + COINCIDENT;
        let has_more_joints = fit.follows_joints() && fit.joints_met > rival.joints_met;
        let has_far_more_joints = fit.joints_met >= 2 * rival.joints_met;
        let is_new_evidence = has_far_more_joints || self.counting == Counting::Equated;
        if has_more_joints && is_new_evidence && (is_no_worse || fit.joints_met > 2) {
            return true;
        }
        self.is_on_plan() && self.reaches_better(rival)
    }

    fn reaches_better(&self, rival: LayoutFit) -> bool {
        let fit = self.fit;
        let factor = match self.counting {
            Counting::From(_) => FAR_BETTER,
            Counting::Equated => BEYOND_CHANCE,
        };
        let meets_more_ends = fit.reach.ends_met() > rival.reach.ends_met();
        let comes_onto_plan = rival.reach.covered() < rival.reach.displacement()
            && fit.reach.covered() > 2.0 * rival.reach.covered();
        let closes_breaks = rival.breaks > COINCIDENT && factor * fit.breaks <= rival.breaks;
        let is_far_better = factor * fit.misfit() <= rival.misfit();
        fit.misfit() < rival.misfit() - COINCIDENT
            && (meets_more_ends || comes_onto_plan || closes_breaks || is_far_better)
    }
}

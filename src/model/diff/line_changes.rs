//! All that has changed of one line, as stretches and as sentences.

use glam::DAffine3;

use super::beside::{LineProjection, PlacePair};
use super::findings::{DifferingStretch, LineAspect};
use super::matching::ListMatching;
use super::outcome::Change;
use super::overlap::LineOverlap;
use super::stretches::{FoundStretch, SampledLine, joined};
use super::words::length_in_words;
use crate::model::data::{Unit, VerticalAlignment};
use crate::model::prepared::{Centreline, format_station};
use crate::model::tolerance::MILLIMETRE;
use crate::report::{NAMED_IN_WARNING, first_few};

/// What two lines are compared under.
#[derive(Clone, Copy)]
pub(super) struct LineComparison<'a> {
    pub(super) old: &'a Centreline<'a>,
    pub(super) new: &'a Centreline<'a>,
    /// From the new model's coordinates to the old one's.
    pub(super) new_to_old: DAffine3,
    pub(super) tolerance: f64,
    /// The unit of the sentences.
    pub(super) unit: &'a Unit,
}

/// How a line has changed. Each stretch has a sentence, and so have the changes that are none.
#[derive(Default)]
pub(super) struct LineChanges {
    pub(super) is_reversed: bool,
    pub(super) stretches: Vec<DifferingStretch>,
    pub(super) sentences: Vec<String>,
}

/// The kind of difference that a stretch has.
#[derive(Clone, Copy)]
struct StretchKind<'a> {
    aspect: LineAspect,
    change: Change,
    /// The name of the profile, unless it is the main one.
    profile: Option<&'a str>,
}

impl StretchKind<'_> {
    fn new(aspect: LineAspect, change: Change) -> Self {
        Self {
            aspect,
            change,
            profile: None,
        }
    }
}

impl LineComparison<'_> {
    pub(super) fn changes(&self) -> LineChanges {
        let projections = LineProjection::both_ways(self.old, self.new, self.new_to_old);
        let overlap = LineOverlap::new(&projections, self.tolerance);
        let [forth, back] = &projections;
        let from_old = SampledLine::new(forth, back, overlap.common);
        let from_new = SampledLine::new(back, forth, overlap.common_from_new());
        let mut changes = LineChanges {
            is_reversed: overlap.is_reversed,
            ..LineChanges::default()
        };
        if overlap.is_reversed {
            changes.sentences.push("runs the other way".into());
        }
        self.compare_plans(&from_old, &from_new, &mut changes);
        self.compare_ends(&overlap, &mut changes);
        self.compare_heights(&from_old, None, &mut changes);
        self.compare_further_profiles(&overlap, &mut changes);
        self.compare_cants(&from_old, &mut changes);
        changes
            .sentences
            .extend(self.other_station(&overlap, forth));
        changes.sentences.extend(self.other_equations());
        changes
    }

    fn beyond_tolerance(&self, difference: f64) -> Option<f64> {
        Some(difference.abs()).filter(|size| *size > self.tolerance)
    }

    /// Each line is held against the other, since a detour is further from the line that it leaves
    /// than that line is from the detour.
    fn compare_plans(
        &self,
        from_old: &SampledLine<'_>,
        from_new: &SampledLine<'_>,
        changes: &mut LineChanges,
    ) {
        let apart = |pair: &PlacePair| self.beyond_tolerance(pair.apart);
        let mut found = from_old.stretches(&apart);
        found.extend(
            from_new
                .stretches(&apart)
                .into_iter()
                .map(FoundStretch::flipped),
        );
        self.add(
            StretchKind::new(LineAspect::Plan, Change::Changed),
            joined(found),
            changes,
        );
    }

    fn compare_ends(&self, overlap: &LineOverlap, changes: &mut LineChanges) {
        let LineOverlap { ends, common, .. } = *overlap;
        for (from, to) in [(ends[0], common[0]), (common[1], ends[1])] {
            let (lost, gained) = (to.own - from.own, (to.other - from.other).abs());
            let (change, size) = match lost > gained {
                true => (Change::Removed, lost),
                false => (Change::Added, gained),
            };
            let found = (size > 0.0).then_some(FoundStretch {
                from,
                to,
                peak: from,
                size,
            });
            self.add(StretchKind::new(LineAspect::Plan, change), found, changes);
        }
    }

    fn compare_heights(
        &self,
        line: &SampledLine<'_>,
        profile: Option<&str>,
        changes: &mut LineChanges,
    ) {
        for change in [Change::Changed, Change::Removed, Change::Added] {
            let gauge = |pair: &PlacePair| {
                let had = self.old.curves.has_profile_at(pair.own);
                let has = self.new.curves.has_profile_at(pair.other);
                match change_of([had, has]).filter(|found| *found == change)? {
                    Change::Changed => self.beyond_tolerance(pair.rise),
                    _ => Some(0.0),
                }
            };
            let mut found = line.stretches(&gauge);
            if change != Change::Changed {
                // Two profiles that end on one spot end a hair apart.
                found.retain(|part| part.to.own - part.from.own > self.tolerance.max(MILLIMETRE));
            }
            let aspect = LineAspect::Height;
            self.add(
                StretchKind {
                    aspect,
                    change,
                    profile,
                },
                found,
                changes,
            );
        }
    }

    /// Further profiles are paired by name, and else in their order.
    fn compare_further_profiles(&self, overlap: &LineOverlap, changes: &mut LineChanges) {
        let [old, new] = [self.old, self.new].map(|line| &line.alignment.other_verticals);
        let mut matching = ListMatching::new(old, new);
        matching.join_in_order(|old| old.name.as_deref(), |new| new.name.as_deref(), ());
        matching.join_in_order(|_| Some(()), |_| Some(()), ());
        let pairing = matching.pairing();
        for (before, after) in pairing.pairs {
            let (Some(old), Some(new)) = (
                with_profile(self.old, before),
                with_profile(self.new, after),
            ) else {
                continue;
            };
            let [forth, back] = &LineProjection::both_ways(&old, &new, self.new_to_old);
            let line = SampledLine::new(forth, back, overlap.common);
            let comparison = LineComparison {
                old: &old,
                new: &new,
                ..*self
            };
            comparison.compare_heights(&line, Some(profile_name(before)), changes);
        }
        for (verb, profiles) in [("lost", pairing.removed), ("gained", pairing.added)] {
            for name in profiles.into_iter().map(profile_name) {
                changes
                    .sentences
                    .push(format!("has {verb} the further profile {name}"));
            }
        }
    }

    /// A cant of nothing is the same as none, so a cant that only one line has counts where it
    /// lifts a rail.
    fn compare_cants(&self, line: &SampledLine<'_>, changes: &mut LineChanges) {
        let has_cant = [self.old, self.new].map(|line| line.curves.cant.is_some());
        let Some(change) = change_of(has_cant) else {
            return;
        };
        let cant = |pair: &PlacePair| {
            let [left, right] = self.rail_changes(pair);
            self.beyond_tolerance(right - left)
        };
        let found = match change {
            Change::Changed => line.stretches(&cant),
            _ => Vec::from_iter(as_one(line.stretches(&cant))),
        };
        self.add(StretchKind::new(LineAspect::Cant, change), found, changes);
        // Rails that have both risen or both sunk have done more than turn about a point between.
        let lift = |pair: &PlacePair| {
            let [left, right] = self.rail_changes(pair);
            self.beyond_tolerance(left.min(right).max(0.0) + left.max(right).min(0.0))
        };
        let kind = StretchKind::new(LineAspect::Rails, Change::Changed);
        self.add(kind, as_one(line.stretches(&lift)), changes);
    }

    /// How much higher above the profile the old line's left and right rails are on the new one.
    fn rail_changes(&self, pair: &PlacePair) -> [f64; 2] {
        let [old, mut new] = [
            rail_heights(self.old, pair.own),
            rail_heights(self.new, pair.other),
        ];
        if pair.cosine < 0.0 {
            new.reverse();
        }
        [new[0] - old[0], new[1] - old[1]]
    }

    /// Says so if the first place that the lines have in common has another station. Later stations
    /// follow from that one, the equations and the lengths.
    fn other_station(&self, overlap: &LineOverlap, forth: &LineProjection<'_>) -> Option<String> {
        let start = overlap.common[0];
        let (old, new) = (self.old.station(start.own), self.new.station(start.other));
        // A line that has moved as a whole has taken its stations along.
        let has_moved = forth.near(start.own, &start).apart > self.tolerance.max(MILLIMETRE);
        let [was_falling, is_falling] = [(self.old, start.own), (self.new, start.other)]
            .map(|(line, distance)| line.stationing.run_at(distance).decreasing);
        let turn = match was_falling != (is_falling != overlap.is_reversed) {
            true => ", and stations count the other way from there",
            false => "",
        };
        let keeps_start = (self.old.station(0.0) - self.new.station(0.0)).abs() <= self.tolerance;
        let is_same = (old - new).abs() <= self.tolerance || (has_moved && keeps_start);
        let [old, new] = [old, new].map(|station| format_station(station, self.unit));
        (!is_same || !turn.is_empty())
            .then(|| format!("has other stations: {old} is now {new}{turn}"))
    }

    fn other_equations(&self) -> Option<String> {
        let [old, new] = [self.old, self.new].map(|line| {
            let equations = line.stationing.equations();
            let inner = equations.filter(|equation| equation.ahead.distance > MILLIMETRE);
            Vec::from_iter(inner.map(|equation| [equation.back, equation.ahead.station]))
        });
        let mut stations = old.iter().flatten().zip(new.iter().flatten());
        if old.len() == new.len() && stations.all(|(a, b)| (a - b).abs() <= self.tolerance) {
            return None;
        }
        let [old, new] = [old, new].map(|equations| self.equations_in_words(&equations));
        Some(format!(
            "has other station equations: {new} instead of {old}"
        ))
    }

    fn equations_in_words(&self, equations: &[[f64; 2]]) -> String {
        if equations.is_empty() {
            return "none".into();
        }
        let in_words =
            |stations: &[f64; 2]| stations.map(|at| format_station(at, self.unit)).join(" = ");
        first_few(
            &Vec::from_iter(equations.iter().map(in_words)),
            NAMED_IN_WARNING,
        )
    }

    fn add(
        &self,
        kind: StretchKind<'_>,
        found: impl IntoIterator<Item = FoundStretch>,
        changes: &mut LineChanges,
    ) {
        for FoundStretch {
            from,
            to,
            peak,
            size,
        } in found
        {
            let is_measured = kind.change == Change::Changed || kind.aspect == LineAspect::Plan;
            let stretch = DifferingStretch {
                aspect: kind.aspect,
                change: kind.change,
                profile: kind.profile.map(str::to_owned),
                from_distance: from.own,
                to_distance: to.own,
                from_station: self.old.station(from.own),
                to_station: self.old.station(to.own),
                later_from_station: self.new.station(from.other),
                later_to_station: self.new.station(to.other),
                largest: if is_measured { size } else { to.own - from.own },
                station: self.old.station(peak.own),
            };
            changes.sentences.push(self.in_words(&stretch, peak.rise));
            changes.stretches.push(stretch);
        }
    }

    /// `rise` is how much higher the new line is at the largest difference.
    fn in_words(&self, stretch: &DifferingStretch, rise: f64) -> String {
        let station = |station| format_station(station, self.unit);
        let between = |from, to| format!("between {} and {}", station(from), station(to));
        let range = between(stretch.from_station, stretch.to_station);
        let size = length_in_words(stretch.largest, self.unit);
        let by = format!("{range}, by up to {size} at {}", station(stretch.station));
        let end = if stretch.from_distance == 0.0 {
            "start"
        } else {
            "end"
        };
        let sentence = match (stretch.aspect, stretch.change) {
            (LineAspect::Plan, Change::Changed) => format!("differs in plan {by}"),
            (LineAspect::Plan, Change::Removed) => {
                format!("is {size} shorter at its {end}, {range}")
            }
            (LineAspect::Plan, Change::Added) => {
                let range = between(stretch.later_from_station, stretch.later_to_station);
                format!("is {size} longer at its {end}, {range}")
            }
            (LineAspect::Height, Change::Changed) => {
                let way = if rise > 0.0 { "higher" } else { "lower" };
                format!("differs in height {by}, where it is now {way}")
            }
            (LineAspect::Height, Change::Removed) => format!("has lost its profile {range}"),
            (LineAspect::Height, Change::Added) => format!("has gained a profile {range}"),
            (LineAspect::Cant, Change::Changed) => format!("differs in cant {by}"),
            (LineAspect::Rails, _) => {
                format!("has its rails at other heights above the profile {by}")
            }
            (LineAspect::Cant, Change::Removed) => format!("has lost its cant {range}"),
            (LineAspect::Cant, Change::Added) => format!("has gained cant {range}"),
        };
        match &stretch.profile {
            Some(name) => format!("{sentence} (further profile {name})"),
            None => sentence,
        }
    }
}

/// One stretch from the first to the last, for a difference that recurs in every curve.
fn as_one(stretches: Vec<FoundStretch>) -> Option<FoundStretch> {
    stretches.into_iter().reduce(FoundStretch::through)
}

/// What has become of something that the old line `had` or the new one `has`.
fn change_of([had, has]: [bool; 2]) -> Option<Change> {
    match (had, has) {
        (true, true) => Some(Change::Changed),
        (true, false) => Some(Change::Removed),
        (false, true) => Some(Change::Added),
        (false, false) => None,
    }
}

/// The heights of the left and right rails above the profile, as a placement on the cant has them.
fn rail_heights(line: &Centreline<'_>, distance: f64) -> [f64; 2] {
    let cant = line.curves.cant.as_ref().map(|cant| cant.at(distance));
    cant.map_or([0.0; 2], |cant| [cant.left, cant.right])
}

/// `line` with its heights from `profile`, which a network has found to be sound.
fn with_profile<'m>(line: &Centreline<'m>, profile: &VerticalAlignment) -> Option<Centreline<'m>> {
    let mut line = line.clone();
    line.curves.profile = Some(profile.prepare().ok()?);
    Some(line)
}

fn profile_name(profile: &VerticalAlignment) -> &str {
    profile.name.as_deref().unwrap_or("with no name")
}

//! What differs between two models, in the user's terms.

mod fields;

use std::fmt::{self, Display};

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::Value;

use self::fields::{canonical_alignment, canonical_element, canonical_located, compare};
use super::{Basis, Centreline, Element, GlobalId, LocatedElement, Network, Object, Position};

/// Points compared in each segment of either alignment. The distance between two such curves is smooth there.
const SAMPLES: usize = 16;

/// The result of [`Network::diff`].
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Diff {
    /// Everything that differs by more than the tolerance.
    pub differences: Vec<Difference>,
    /// For each alignment that both models have, how far the two lie apart.
    pub deviations: Vec<Deviation>,
    /// The furthest that a located element of both models has moved, in metres.
    pub largest_move: f64,
}

/// One thing that differs. It displays as a sentence.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// What happened to it.
    pub change: Change,
    /// Its id: in the first model, unless it was added.
    pub global_id: GlobalId,
    /// Its kind and name, such as `signal S12`.
    pub subject: String,
    /// What happened in words, such as `moved 0.40 m along`.
    pub detail: String,
}

/// The kind of a [`Difference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Change {
    /// Only the second model has it.
    Added,
    /// Only the first model has it.
    Removed,
    /// Both have it.
    Changed,
}

/// The largest distance between the points of two alignments at equal distances along.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Deviation {
    /// The alignment's id in the first model.
    pub global_id: GlobalId,
    /// Its name, or its id.
    pub alignment: String,
    /// The deviation in metres, of the centre or a rail.
    pub largest: f64,
    /// The distance along at which it occurs.
    pub distance: f64,
}

impl Diff {
    /// Whether the models are equal within the tolerance.
    pub fn is_empty(&self) -> bool {
        self.differences.is_empty()
    }
}

impl Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::error::printable(&format!(
            "{} {}",
            self.subject, self.detail
        )))
    }
}

struct Comparison<'a> {
    old: &'a Network<'a>,
    new: &'a Network<'a>,
    tolerance: f64,
    diff: Diff,
}

impl Network<'_> {
    /// What has to change to get from this model to `other`. Things are matched by GlobalId, and alignments that
    /// have no match then by name. `tolerance` is in metres; directions and gradients may differ by a thousandth of it.
    pub fn diff(&self, other: &Network<'_>, tolerance: f64) -> Diff {
        let mut comparison = Comparison {
            old: self,
            new: other,
            tolerance,
            diff: Diff::default(),
        };
        comparison.run();
        comparison.diff
    }
}

impl<'a> Comparison<'a> {
    fn run(&mut self) {
        let (old, new) = (self.old.model, self.new.model);
        let header = |model: &super::Model| {
            let super::Model {
                project,
                units,
                map_conversion,
                ..
            } = model;
            serde_json::json!({"project": project, "units": units, "mapConversion": map_conversion})
        };
        self.fields(
            old.project.global_id,
            "the model's",
            &header(old),
            &header(new),
        );
        for (noun, usual, old, new) in [
            ("type", Element::USUAL_TYPE, &old.types, &new.types),
            (
                "set of design alignments",
                Element::USUAL_GROUP,
                &old.design_alignments,
                &new.design_alignments,
            ),
            (
                "element",
                Element::USUAL_CLASS,
                &old.elements,
                &new.elements,
            ),
        ] {
            let subject = |element: &Element| title(noun, element.object());
            for (a, b) in self.pair(old, new, Element::object, subject, false) {
                self.fields(
                    a.global_id,
                    &subject(a),
                    &canonical_element(a, usual),
                    &canonical_element(b, usual),
                );
            }
        }
        let subject = |alignment: &super::Alignment| title("alignment", alignment.object());
        for (a, b) in self.pair(
            &old.alignments,
            &new.alignments,
            super::Alignment::object,
            subject,
            true,
        ) {
            self.fields(
                a.global_id,
                &subject(a),
                &canonical_alignment(a),
                &canonical_alignment(b),
            );
            if let (Some(old), Some(new)) = (
                self.old.centreline_of(a.global_id),
                self.new.centreline_of(b.global_id),
            ) {
                let deviation = deviation(old, new);
                if deviation.largest > self.tolerance {
                    let detail = format!(
                        "deviates by up to {}, at {:.3} m",
                        metres(deviation.largest),
                        deviation.distance
                    );
                    self.report(Change::Changed, a.global_id, subject(a), detail);
                }
                self.diff.deviations.push(deviation);
            }
        }
        for (a, b) in self.pair(
            &old.located_elements,
            &new.located_elements,
            LocatedElement::object,
            located_title,
            false,
        ) {
            self.located(a, b);
        }
    }

    /// Reports what only one side has, and returns the rest in pairs.
    fn pair<T>(
        &mut self,
        old: &'a [T],
        new: &'a [T],
        object: fn(&T) -> Object<'_>,
        subject: impl Fn(&T) -> String,
        or_by_name: bool,
    ) -> Vec<(&'a T, &'a T)> {
        let mut left_over: FxHashMap<GlobalId, &T> = new
            .iter()
            .map(|item| (object(item).global_id, item))
            .collect();
        let old_ids: FxHashSet<GlobalId> = old.iter().map(|item| object(item).global_id).collect();
        let strangers = new
            .iter()
            .rev()
            .map(object)
            .filter(|o| or_by_name && !old_ids.contains(&o.global_id));
        let by_name: FxHashMap<&str, GlobalId> = strangers
            .filter_map(|o| Some((o.name?, o.global_id)))
            .collect();
        let mut pairs = Vec::new();
        for item in old {
            let Object {
                global_id, name, ..
            } = object(item);
            match left_over
                .remove(&global_id)
                .or_else(|| left_over.remove(by_name.get(name?)?))
            {
                Some(other) => pairs.push((item, other)),
                None => self.report(
                    Change::Removed,
                    global_id,
                    subject(item),
                    "was removed".into(),
                ),
            }
        }
        for item in new
            .iter()
            .filter(|item| left_over.contains_key(&object(item).global_id))
        {
            self.report(
                Change::Added,
                object(item).global_id,
                subject(item),
                "was added".into(),
            );
        }
        pairs
    }

    fn located(&mut self, a: &LocatedElement, b: &LocatedElement) {
        let ends = |network: &Network<'_>, id| -> Vec<Position> {
            network
                .placements_of(id)
                .flat_map(|placement| [placement.at].into_iter().chain(placement.to))
                .collect()
        };
        let (before, after) = (ends(self.old, a.global_id), ends(self.new, b.global_id));
        let comparable = before.len() == after.len();
        for (number, (old, new)) in (1..).zip(before.iter().zip(&after)).filter(|_| comparable) {
            let moved = DVec3::from(old.frame.origin).distance(new.frame.origin.into());
            self.diff.largest_move = self.diff.largest_move.max(moved);
            let steps = [
                (new.distance - old.distance, "along", "back"),
                (
                    new.offset_right - old.offset_right,
                    "to the right",
                    "to the left",
                ),
                (new.offset_up - old.offset_up, "up", "down"),
                (
                    new.offset_along - old.offset_along,
                    "forward on the tangent",
                    "backward on the tangent",
                ),
            ];
            let words = |(step, more, less): (f64, &str, &str)| {
                (step.abs() > self.tolerance).then(|| {
                    format!(
                        "{} {}",
                        metres(step.abs()),
                        if step > 0.0 { more } else { less }
                    )
                })
            };
            let steps: Vec<String> = steps.into_iter().filter_map(words).collect();
            if !steps.is_empty() {
                let which = if before.len() > 1 {
                    format!(" (position {number} of {})", before.len())
                } else {
                    String::new()
                };
                self.report(
                    Change::Changed,
                    a.global_id,
                    located_title(a),
                    format!("moved {}{which}", steps.join(", ")),
                );
            }
        }
        if a != b {
            let (old, new) = (
                canonical_located(self.old, a, comparable),
                canonical_located(self.new, b, comparable),
            );
            self.fields(a.global_id, &located_title(a), &old, &new);
        }
    }

    fn fields(&mut self, id: GlobalId, subject: &str, old: &Value, new: &Value) {
        for detail in compare(old, new, self.tolerance) {
            self.report(Change::Changed, id, subject.into(), detail);
        }
    }

    fn report(&mut self, change: Change, global_id: GlobalId, subject: String, detail: String) {
        self.diff.differences.push(Difference {
            change,
            global_id,
            subject,
            detail,
        });
    }
}

fn title(noun: &str, object: Object<'_>) -> String {
    format!("{noun} {}", object.label())
}

/// `IfcTrackElement` T1 is "track element T1".
fn located_title(element: &LocatedElement) -> String {
    let class = element.ifc_class();
    let words = class
        .strip_prefix("Ifc")
        .unwrap_or(class)
        .chars()
        .flat_map(|c| c.is_uppercase().then_some(' ').into_iter().chain([c]));
    title(
        words.collect::<String>().trim().to_lowercase().as_str(),
        element.object(),
    )
}

/// A length with two decimals, or with two digits where that would show none.
fn metres(length: f64) -> String {
    match length {
        0.1.. => format!("{length:.2} m"),
        1e-4.. => format!("{:.1} mm", length * 1e3),
        _ => format!("{length:.1e} m"),
    }
}

fn deviation(old: &Centreline<'_>, new: &Centreline<'_>) -> Deviation {
    let length = old.length().min(new.length());
    let mut joints = vec![0.0, length];
    for curves in [&old.curves, &new.curves] {
        joints.extend(
            (0..curves.plan.segments().len()).map(|segment| curves.plan.start_distance(segment)),
        );
        joints.extend(
            curves
                .profile
                .iter()
                .flat_map(|profile| profile.segments())
                .map(|segment| segment.start),
        );
    }
    let cants = [old, new]
        .into_iter()
        .filter_map(|line| line.alignment.cant.as_ref());
    joints.extend(
        cants
            .flat_map(|cant| &cant.segments)
            .map(|segment| segment.start_distance),
    );
    joints.retain(|distance| (0.0..=length).contains(distance));
    joints.sort_by(f64::total_cmp);
    let apart = |distance: f64| {
        let [a, b] = [old, new].map(|line| line.curves.frame(distance, Basis::Profile).translation);
        let [left, right] =
            [old, new].map(|line| line.curves.cant.as_ref().map(|cant| cant.at(distance)));
        let rails = left.zip(right).map_or(0.0, |(a, b)| {
            (a.left - b.left).abs().max((a.right - b.right).abs())
        });
        a.distance(b).max(rails)
    };
    // Samples keep off the joints: with a gap there, rounding alone would pick different segments on the two sides.
    let stretches = joints.windows(2).filter(|pair| pair[1] - pair[0] > 1e-4);
    let samples = stretches.flat_map(|pair| {
        let (from, span) = (pair[0] + 1e-5, pair[1] - pair[0] - 2e-5);
        (0..=SAMPLES).map(move |step| from + span * step as f64 / SAMPLES as f64)
    });
    let (largest, distance) = samples
        .map(|d| (apart(d), d))
        .fold(
            (0.0, 0.0),
            |worst, next| if next.0 > worst.0 { next } else { worst },
        );
    Deviation {
        global_id: old.alignment.global_id,
        alignment: old.alignment.object().label(),
        largest,
        distance,
    }
}

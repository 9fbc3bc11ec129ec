//! Brings the names and properties that repeat a station into step with new stations.

use rustc_hash::FxHashMap;

use super::outcome::sound;
use super::station_names::{StationChange, respelt};
use crate::error::{Error, Result};
use crate::model::{
    AlignmentStation, Centreline, GlobalId, LocatedClass, LocatedElement, MILLIMETRE, Model,
    Network, PropertyValue,
};
use crate::report::Report;
use crate::warning::WarningCode;

const STATIONING: &str = "Pset_Stationing";
const STATION: &str = "Station";
const INCREASING: &str = "HasIncreasingStation";

/// A station that is rounded or cut to whole metres is off by no more than this.
const ROUNDING: f64 = 1.0;

/// What becomes of a name such as `km 13` when its place gets another station.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PostNames {
    /// The line is renumbered, and its posts with it.
    Renumber,
    /// The post still says what is painted on it, and places are still counted from it.
    Keep,
}

/// Updates the labels of the elements of `model` whose stations are not those of `before`. Returns
/// the referents that are renamed.
pub(super) fn update_labels(
    model: &mut Model,
    before: &Network<'_>,
    posts: PostNames,
    report: &mut Report,
) -> Result<Vec<GlobalId>> {
    let after = sound(model)?;
    let mut updated = FxHashMap::default();
    let mut renamed = Vec::new();
    for (element, line, distances) in after.all_located() {
        let Some(changes) = station_changes(element, before, line, distances[0]) else {
            continue;
        };
        let mut new = element.clone();
        if element.class.is_referent() && rename(&mut new, &changes, line, posts, report) {
            renamed.push(element.global_id);
        }
        let is_falling = line.stationing.run_at(distances[0]).decreasing;
        update_property(&mut new, changes[0], is_falling);
        updated.insert(element.global_id, new);
    }
    for element in &mut model.located_elements {
        if let Some(new) = updated.remove(&element.global_id) {
            *element = new;
        }
    }
    Ok(renamed)
}

/// How the stations ahead of an element and back of it have changed. `None` if they have not, or
/// the element has nothing that could repeat them.
fn station_changes(
    element: &LocatedElement,
    before: &Network<'_>,
    line: &Centreline<'_>,
    distance: f64,
) -> Option<[StationChange; 2]> {
    if !element.class.is_referent() {
        element.property_sets.get(STATIONING, STATION)?;
    }
    let (former, former_distances) = before.located(element.global_id)?;
    let old = stations_at(
        former,
        before.centreline_of(former.along)?,
        former_distances[0],
    );
    let new = stations_at(element, line, distance);
    let changes = [0, 1].map(|side| StationChange {
        old: old[side],
        new: new[side],
    });
    let has_changed = |it: &StationChange| (it.new - it.old).abs() >= MILLIMETRE / 2.0;
    changes.iter().any(has_changed).then_some(changes)
}

/// The stations ahead and back, which differ only at an equation.
fn stations_at(element: &LocatedElement, line: &Centreline<'_>, distance: f64) -> [f64; 2] {
    let ahead = line.stationing.station_of(element.global_id, distance);
    match element.class {
        LocatedClass::AlignmentStation(_) => [
            ahead,
            line.stationing.reached_at(element.global_id, distance),
        ],
        _ => [ahead; 2],
    }
}

/// Returns whether the name or the description has changed.
fn rename(
    referent: &mut LocatedElement,
    changes: &[StationChange],
    line: &Centreline<'_>,
    posts: PostNames,
    report: &mut Report,
) -> bool {
    let mut has_changed = false;
    for text in [&mut referent.name, &mut referent.description]
        .into_iter()
        .flatten()
    {
        match respelt(text, changes, line.unit) {
            Some(new) if new.is_post && posts == PostNames::Keep => {
                report.warn(WarningCode::PostKeepsName, || {
                    let station = line.station_text(changes[0].new);
                    line.about(Error::invalid(format_args!(
                        "the post '{text:.80}' keeps its name, and is now at the station {station}"
                    )))
                });
            }
            Some(new) => {
                *text = new.text;
                has_changed = true;
            }
            None => {}
        }
    }
    has_changed
}

/// Follows the change in a `Station` property that agreed with the old station. A referent with the
/// exact station is a marker, so that is what a labelled one becomes.
fn update_property(element: &mut LocatedElement, change: StationChange, is_falling: bool) {
    let Some(mut property) = element.property_sets.get(STATIONING, STATION).cloned() else {
        return;
    };
    let label = property.value.as_number();
    let is_referent = element.class.is_referent();
    let is_measure = is_referent && element.positions().any(|at| at.referent.is_some());
    if is_measure || label.is_none_or(|label| (label - change.old).abs() > ROUNDING) {
        return;
    }
    let sets = &mut element.property_sets;
    if element.class == LocatedClass::Referent {
        sets.remove(STATIONING, STATION);
        sets.remove(STATIONING, INCREASING);
        element.class = LocatedClass::AlignmentStation(AlignmentStation {
            decreasing: is_falling,
            ..AlignmentStation::default()
        });
    } else {
        property.value = PropertyValue::Real(change.new);
        sets.insert(STATIONING, STATION, property);
    }
}

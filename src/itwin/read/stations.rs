//! Stations that we wrote only because BIS needs them.
//!
//! BIS wants a value for every start station and every station referent, and a referent on each
//! alignment that it applies to. The model leaves out those that follow from others. They are left
//! out again on reading, unless an edit has made one of them matter.

use super::instance::EcInstance;
use super::inventory::Inventory;
use crate::itwin::extension::Role;
use crate::model::{Alignment, Centreline, GlobalId, LocatedClass, Model, Network};

/// Two distances past a referent, in metres, at which the stations show its value and its sense.
const PROBES: [f64; 2] = [1e-6, 1.0];

/// Stations that differ by less, in metres, are the same but for rounding.
const SAME_STATION: f64 = 1e-7;

/// Takes out the implied stations, if every station stays the same without them.
pub(super) fn remove_implied(model: &mut Model, inventory: &Inventory<'_>) {
    let stated = stationing_only(model);
    let mut implied = stated.clone();
    strip(&mut implied, inventory);
    let (Ok((stated, _)), Ok((implied, _))) = (Network::build(&stated), Network::build(&implied))
    else {
        return;
    };
    let loses_start = |alignment: &Alignment| {
        stated.centreline_of(alignment.global_id).is_none()
            && is_implied(alignment.global_id, inventory)
            && alignment.start_station.unwrap_or(0.0) != 0.0
    };
    // An alignment with no plan has no stationing to compare. Its implied start was written as 0.
    if model.alignments.iter().any(loses_start) {
        return;
    }
    let mut lines = stated.centrelines().iter().zip(implied.centrelines());
    if lines.all(|(a, b)| is_stationed_alike(a, b)) {
        strip(model, inventory);
    }
}

/// A copy of the part of the model that stations depend on.
fn stationing_only(model: &Model) -> Model {
    let located = model.located_elements.iter();
    let referents = located.filter(|element| element.class.is_referent());
    let mut copy = Model::default();
    copy.alignments = model.alignments.clone();
    copy.located_elements = referents.cloned().collect();
    copy
}

/// Removes every station that our extension marks as implied or inherited.
fn strip(model: &mut Model, inventory: &Inventory<'_>) {
    for alignment in &mut model.alignments {
        if is_implied(alignment.global_id, inventory) {
            alignment.start_station = None;
        }
    }
    model.located_elements.retain(|element| {
        let role = inventory.source(element.global_id).map(EcInstance::role);
        role != Some(Role::InheritedStation)
    });
    for element in &mut model.located_elements {
        if let LocatedClass::AlignmentStation(referent) = &mut element.class
            && is_implied(element.global_id, inventory)
        {
            referent.station = None;
        }
    }
}

fn is_implied(object: GlobalId, inventory: &Inventory<'_>) -> bool {
    let ours = inventory.source(object).and_then(EcInstance::ours);
    ours.is_some_and(|ours| ours["impliedStation"] == true)
}

/// Whether both have the same stations throughout.
fn is_stationed_alike(a: &Centreline<'_>, b: &Centreline<'_>) -> bool {
    let marks = a.stationing.marks().chain(b.stationing.marks());
    let starts = marks.map(|mark| mark.ahead.distance).chain([0.0]);
    starts
        .flat_map(|start| PROBES.map(|past| start + past))
        .all(|distance| (a.station(distance) - b.station(distance)).abs() < SAME_STATION)
}

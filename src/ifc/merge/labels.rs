//! Rounded stations of referents, where a model has changed the stations around them.
//!
//! A referent whose station is rounded is read as a label, and keeps its value as a property. Left
//! as it is among new stations, that value would read as an equation back to the old ones.

use rustc_hash::FxHashMap;

use crate::ifc::extension::{INCREASING, STATION, STATIONING};
use crate::model::{
    AlignmentStation, Centreline, LocatedClass, LocatedElement, MILLIMETRE, Model, Network,
};

/// A station that is rounded or cut to whole metres is off by no more than this.
const ROUNDING: f64 = 1.0;

/// `new` with a marker, which follows the stations, for each label that agreed with those of `old`
/// and whose place has another station now. `None` if there is no such label.
pub(super) fn with_labels_following(old: &Network<'_>, new: &Network<'_>) -> Option<Model> {
    let outdated = new.all_located().filter_map(|(element, line, distances)| {
        let marker = following_marker(old, element, line, *distances.first()?)?;
        Some((element.global_id, marker))
    });
    let markers: FxHashMap<_, _> = outdated.collect();
    if markers.is_empty() {
        return None;
    }
    let mut model = new.model.clone();
    for element in &mut model.located_elements {
        if let Some(&marker) = markers.get(&element.global_id) {
            element.class = LocatedClass::AlignmentStation(marker);
            element.property_sets.remove(STATIONING, STATION);
            element.property_sets.remove(STATIONING, INCREASING);
        }
    }
    Some(model)
}

/// `None` unless `element`, which lies `distance` along `line`, is such a label and is unedited.
fn following_marker(
    old: &Network<'_>,
    element: &LocatedElement,
    line: &Centreline<'_>,
    distance: f64,
) -> Option<AlignmentStation> {
    let stated = label(element)?;
    let (former, former_distances) = old.located(element.global_id)?;
    let former_station = old.centreline_of(former.along)?.station(distance);
    let is_outdated = label(former) == Some(stated)
        && former_distances.first() == Some(&distance)
        && (former_station - stated).abs() <= ROUNDING
        && (line.station(distance) - former_station).abs() > MILLIMETRE;
    is_outdated.then(|| AlignmentStation {
        decreasing: line.stationing.run_at(distance).decreasing,
        ..AlignmentStation::default()
    })
}

/// The station of a plain referent, unless that is a measure from a post.
fn label(element: &LocatedElement) -> Option<f64> {
    let is_label = element.class == LocatedClass::Referent
        && element.positions().all(|at| at.referent.is_none());
    let property = is_label.then(|| element.property_sets.get(STATIONING, STATION))??;
    property.value.as_number()
}

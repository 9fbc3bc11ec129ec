//! What a referent says of the stations.

use crate::graph::{Graph, Relation};
use crate::ifc::extension::{INCREASING, MeasuringMethod, STATION, STATIONING};
use crate::instance_id::InstanceId;
use crate::model::{Centreline, Property, PropertySets};

/// The sets of a referent at `distance` that only repeats the count.
pub(super) fn station_sets(line: &Centreline<'_>, distance: f64) -> PropertySets {
    let run = line.stationing.run_at(distance);
    let mut sets = PropertySets::default();
    let station = Property::length(run.station_at(distance));
    sets.insert(STATIONING, STATION, station);
    if run.decreasing {
        sets.insert(STATIONING, INCREASING, Property::boolean(false));
    }
    sets
}

/// Like [`station_sets`], for an anchor. That would otherwise inherit its alignment's method.
pub(super) fn anchor_sets(line: &Centreline<'_>, distance: f64) -> PropertySets {
    let mut sets = station_sets(line, distance);
    if MeasuringMethod::of(&line.alignment.property_sets).is_some() {
        MeasuringMethod::Absolute.write(&mut sets);
    }
    sets
}

/// The Station of `referent`, in the file's unit. `definitions` lead to its sets.
pub(super) fn stated_station(
    graph: &Graph<'_>,
    definitions: &Relation,
    referent: InstanceId,
) -> Option<f64> {
    let mut sets = (definitions.relating(referent)).filter_map(|link| graph.get(link.other).ok());
    let set = sets.find(|set| set.text("Name") == Some(STATIONING))?;
    let mut properties = (set.references("HasProperties")).filter_map(|id| graph.get(id).ok());
    let station = properties.find(|property| property.text("Name") == Some(STATION))?;
    station.value("NominalValue").untyped().as_real()
}

//! The content of an alignment's record: the model's own objects, without their references to what
//! a LandXML file does not hold.

use rustc_hash::FxHashMap;

use crate::model::{
    Alignment, DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location, Network,
    PropertySets,
};

/// The alignment for its record. Its name and description are left to the XML attributes.
pub(super) fn alignment(alignment: &Alignment, network: &Network<'_>) -> Alignment {
    Alignment {
        name: None,
        description: None,
        type_definition: None,
        design_alignments: None,
        linear_element_source: None,
        parent: if_written(alignment.parent, network),
        property_sets: PropertySets::default(),
        ..alignment.clone()
    }
}

/// For the record of each alignment, the referents that set its stations.
pub(super) fn stations_by_alignment(
    network: &Network<'_>,
) -> FxHashMap<GlobalId, Vec<LocatedElement>> {
    let mut stations: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (element, line, distances) in network.all_located() {
        if !is_station(element) {
            continue;
        }
        let mut station = LocatedElement {
            type_definition: None,
            subject: None,
            parent: if_written(element.parent, network),
            property_sets: PropertySets::default(),
            ..element.clone()
        };
        make_absolute(&mut station.locations, distances, line.alignment);
        stations.entry(element.along).or_default().push(station);
    }
    stations
}

pub(super) fn is_station(element: &LocatedElement) -> bool {
    matches!(element.class, LocatedClass::AlignmentStation(_))
}

/// The parent, if it is an alignment that the file holds.
fn if_written(parent: Option<GlobalId>, network: &Network<'_>) -> Option<GlobalId> {
    parent.filter(|parent| network.centreline_of(*parent).is_some())
}

/// Measures every position from the start, since the referent that it was measured from may not be
/// in the file. `distances` has the resolved distance of each position.
fn make_absolute(locations: &mut [Location], distances: &[f64], along: &Alignment) {
    let positions = locations.iter_mut().flat_map(Location::positions_mut);
    for (position, distance) in positions.zip(distances) {
        if position.referent.is_some() {
            *position = DistanceExpression::absolute(distance + along.start_value)
                .with_offsets(position.offsets());
        }
    }
}

//! Objects as JSON values with one spelling for each meaning, so that only real changes differ.

use glam::DVec3;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use crate::model::data::{
    Alignment, AlignmentStation, DistanceExpression, Element, GlobalId, IfcClass, LocatedClass,
    LocatedElement, Location, MapConversion, Model, Orientation, PropertySets,
};
use crate::model::network::Network;
use crate::model::prepared::Stationing;

/// Stations this close, in metres, are one number that has been through a file's unit.
const SAME_STATION: f64 = 1e-6;

/// The types of one model.
pub(super) type TypesById<'m> = FxHashMap<GlobalId, &'m Element>;

/// How much of its positions the canonical form of a located element keeps.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PositionDetail {
    /// Every distance and offset.
    Values,
    /// Only what the positions are measured from, because their values are reported as moves.
    FormOnly,
}

/// The fields of the model that are no lists of objects.
pub(super) fn canonical_header(model: &Model) -> Value {
    json!({
        "project": model.project,
        "units": model.units,
        "mapConversion": model.map_conversion.as_ref().map(MapConversion::in_standard_form),
    })
}

/// The element with its IFC entity spelt out.
pub(super) fn canonical_element(
    element: &Element,
    usual_class: &str,
    types: &TypesById<'_>,
) -> Value {
    let mut plain = element.clone();
    leave_to_type(&mut plain.ifc, element.type_definition, types);
    plain.ifc.class.get_or_insert_with(|| usual_class.into());
    to_value(&plain)
}

/// A predefined type that the object's type states too is the type's.
fn leave_to_type(ifc: &mut IfcClass, definition: Option<GlobalId>, types: &TypesById<'_>) {
    if let Some(definition) = definition.and_then(|id| types.get(&id)) {
        ifc.leave_to_type(&definition.ifc);
    }
}

/// The alignment with the simplest kind for each segment, and its defaults spelt out.
pub(super) fn canonical_alignment(alignment: &Alignment) -> Value {
    let mut plain = alignment.clone();
    simplify_segments(&mut plain);
    plain.ifc.class = None;
    plain.normalise_type();
    if plain.horizontal.is_some() {
        plain.start_station.get_or_insert(0.0);
    }
    plain.placement.orientation = normalised(&plain.placement.orientation);
    let mut value = to_value(&plain);
    value["placement"] = json!({
        "origin": plain.placement.origin,
        "orientation": plain.placement.orientation,
    });
    value
}

fn simplify_segments(alignment: &mut Alignment) {
    for segment in alignment
        .horizontal
        .iter_mut()
        .flat_map(|layout| &mut layout.segments)
    {
        *segment = segment.clone().plainest();
    }
    let verticals = alignment
        .main_vertical
        .iter_mut()
        .chain(&mut alignment.other_verticals);
    for segment in verticals.flat_map(|layout| &mut layout.segments) {
        *segment = segment.clone().plainest();
    }
    for segment in alignment
        .cant
        .iter_mut()
        .flat_map(|layout| &mut layout.segments)
    {
        *segment = segment.clone().plainest();
    }
}

/// The element with the simplest basis, and its defaults spelt out. Its property sets are left out
/// if they are those of its `counterpart`, since they are most of the work.
pub(super) fn canonical_located(
    network: &Network<'_>,
    element: &LocatedElement,
    counterpart: &LocatedElement,
    types: &TypesById<'_>,
    detail: PositionDetail,
) -> Value {
    let mut plain = element.clone();
    if element.property_sets == counterpart.property_sets {
        plain.property_sets = PropertySets::default();
    }
    leave_to_type(&mut plain.ifc, element.type_definition, types);
    plain.ifc.class = Some(element.ifc_class().into());
    if let Some(line) = network.centreline_of(element.along) {
        plain.basis = line.curves.plainest(element.basis);
        if let LocatedClass::AlignmentStation(mark) = &mut plain.class
            && let Some((_, [distance, ..])) = network.located(element.global_id)
        {
            spell_out_station(mark, element.global_id, *distance, &line.stationing);
        }
    }
    if detail == PositionDetail::FormOnly {
        let positions = plain.locations.iter_mut().flat_map(Location::positions_mut);
        positions.for_each(clear_values);
    }
    let mut value = to_value(&plain);
    value["orientation"] = to_value(&normalised(&element.orientation));
    value
}

/// Gives a referent's `mark` its station, and no incoming station if that is the one reached.
fn spell_out_station(
    mark: &mut AlignmentStation,
    referent: GlobalId,
    distance: f64,
    stationing: &Stationing,
) {
    mark.station
        .get_or_insert(stationing.station_of(referent, distance));
    let reached = stationing.reached_at(referent, distance);
    mark.incoming_station
        .take_if(|incoming| (*incoming - reached).abs() <= SAME_STATION);
}

/// Sets the offsets and the distance that counts to 0. A relative distance beside an absolute one
/// stays, since no move reports it.
fn clear_values(position: &mut DistanceExpression) {
    *position = position.with_offsets(DVec3::ZERO);
    if let Some(absolute) = &mut position.distance_along_from_start {
        *absolute = 0.0;
    } else if let Some(relative) = &mut position.distance_along_from_referent {
        *relative = 0.0;
    }
}

/// The same rotation, by unit directions that are square to each other.
fn normalised(orientation: &Orientation) -> Orientation {
    Orientation::from_matrix(orientation.matrix())
}

fn to_value(item: &impl Serialize) -> Value {
    serde_json::to_value(item).unwrap_or_default()
}

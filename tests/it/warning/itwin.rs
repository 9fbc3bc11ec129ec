//! Reading and writing iTwin props.

use chainage::{
    AlignmentStation, Basis, DistanceExpression, Format, HorizontalKind, HorizontalSegment,
    LocatedClass, Location, MapConversion, Model, Reading,
};
use serde_json::{Value, json};

use super::inputs::{
    EXACT, Written, add, add_product, assert_height, assert_in_plan, eastward, frame_of, gradient,
    line, message, point, tilted_eastward, with_plan, with_profile, write,
};
use super::twins::{Twins, cases};
use crate::itwin::geolocation::mapped;
use crate::itwin::positions::{chain, position_at};
use crate::support::common::{assert_near, read, written};

cases! {
    malformed_guid, dangling, placement_assumed, placement_disagrees, length_disagrees,
    stroke_disagrees, stroke_only, vienna, followed, approximated, malformed_placement,
    decreasing_stations, position_approximated, distances_disagree, no_geolocation, not_geolocated,
    flat_geolocation, unread_geolocation, geolocation_disagrees, fitted_map_conversion,
}

/// The indices of the elements of `dump`.
const HORIZONTAL: usize = 0;
const ALIGNMENT: usize = 1;

/// The alignment "Line", which runs 100 m east from the origin, as another program would dump it.
fn dump() -> Value {
    json!({"aspects": [], "relationships": [], "elements": [
        {
            "classFullName": "RoadRailAlignment:HorizontalAlignment",
            "id": "0x1a",
            "horizontalGeometry": {"lineSegment": [[0, 0], [100, 0]]},
        },
        {
            "classFullName": "RoadRailAlignment:Alignment",
            "id": "0x1b",
            "userLabel": "Line",
            "horizontal": {"id": "0x1a"},
        },
    ]})
}

/// The file that chainage writes of `model`.
fn props(model: &Model) -> Value {
    serde_json::from_str(&written(model, Format::Itwin)).unwrap()
}

fn read_props(file: Value) -> Reading {
    read(file.to_string())
}

/// Reads `dump` with each of two values as a property of one of its elements.
fn with_property(element: usize, property: &str, values: Twins<Value>) -> Twins<Reading> {
    values.map(|value| {
        let mut file = dump();
        file["elements"][element][property] = value;
        read_props(file)
    })
}

/// Like `with_property`, for a property of the alignment that leaves it where it is.
fn harmless(property: &str, sound: Value, flawed: Value) -> Twins<Reading> {
    let twins = with_property(ALIGNMENT, property, Twins::new(sound, flawed));
    assert_in_plan(point(&twins.flawed.model, 100.0), [100.0, 0.0]);
    twins
}

/// The first element of `file` that `is_wanted`.
fn element(file: &mut Value, is_wanted: impl Fn(&Value) -> bool) -> &mut Value {
    let mut elements = file["elements"].as_array_mut().unwrap().iter_mut();
    elements.find(|element| is_wanted(element)).unwrap()
}

fn malformed_guid() -> Twins<Reading> {
    let guid = json!("01234567-89ab-cdef-0123-456789abcdef");
    let twins = harmless("federationGuid", guid, json!("line-1"));
    assert_ne!(twins.flawed.model.alignments[0].global_id.as_u128(), 0);
    twins
}

fn dangling() -> Twins<Reading> {
    let twins = harmless("typeDefinition", Value::Null, json!({"id": "0x99"}));
    assert_eq!(twins.flawed.model.alignments[0].type_definition, None);
    twins
}

fn placement_assumed() -> Twins<Reading> {
    let shown = json!([{"lineString": [[0, 0], [100, 0]]}]);
    let twins = Twins::new(shown, Value::Null).map(|geom| {
        let mut file = dump();
        let horizontal = &mut file["elements"][HORIZONTAL];
        horizontal["placement"] = json!({"origin": [10, 20, 0], "angles": {"yaw": 90}});
        horizontal["geom"] = geom;
        read_props(file)
    });
    assert_in_plan(point(&twins.flawed.model, 100.0), [10.0, 120.0]);
    twins
}

fn placement_disagrees() -> Twins<Reading> {
    let mut model = eastward();
    add_product(&mut model, "S1", 100.0);
    let twins = Twins::by_change(props(&model), |file| {
        let signal = element(file, |element| element["userLabel"] == "S1");
        signal["placement"]["origin"] = json!([105, 0, 0]);
    })
    .map(read_props);
    assert_near(
        frame_of(&twins.flawed.model, "S1").origin,
        [100.0, 0.0, 0.0],
        EXACT,
    );
    twins
}

fn length_disagrees() -> Twins<Reading> {
    harmless("lengthValue", json!(100.0009), json!(100.0011))
}

fn stroke_disagrees() -> Twins<Reading> {
    let [sound, flawed] = [0.009, 0.011].map(|y| json!([{"lineString": [[0, 0], [100, y]]}]));
    harmless("geom", sound, flawed)
}

fn stroke_only() -> Twins<Reading> {
    let twins = Twins::by_change(dump(), |file| {
        let alignment = &mut file["elements"][ALIGNMENT];
        alignment["horizontal"] = Value::Null;
        alignment["geom"] = json!([{"lineString": [[0, 0, 10], [60, 80, 14]]}]);
    })
    .map(read_props);
    let middle = point(&twins.flawed.model, 50.0);
    assert_in_plan(middle, [30.0, 40.0]);
    assert_height(middle, 12.0);
    twins
}

fn vienna() -> Twins<Reading> {
    let spirals = Twins::new("bloss", "vienna").map(|kind| {
        json!({"transitionSpiral": {
            "type": kind, "origin": [0, 0], "startBearing": 0,
            "startRadius": 0, "endRadius": 500, "length": 100,
        }})
    });
    let twins = with_property(HORIZONTAL, "horizontalGeometry", spirals);
    let plan = twins.flawed.model.alignments[0].horizontal.as_ref();
    let bend = &plan.unwrap().segments[0];
    assert_eq!(bend.kind, HorizontalKind::VienneseBend);
    assert_eq!(bend.gravity_center_line_height, None);
    twins
}

fn malformed_placement() -> Twins<Reading> {
    let mut model = eastward();
    add_product(&mut model, "Signal", 50.0);
    let text = written(&model, Format::Itwin);
    let twins = Twins::by_edit(&text, "[50.0,0.0,0.0]", r#""here""#).map(read);
    let origin = frame_of(&twins.flawed.model, "Signal").origin;
    assert_near(origin, [50.0, 0.0, 0.0], EXACT);
    twins
}

fn followed() -> Twins<Reading> {
    // A quarter of a circle, and of an ellipse with half-axes of 100 and 50.
    let arcs = Twins::new(100, 50).map(|half_axis| {
        json!({"arc": {
            "center": [0, 0], "vectorX": [100, 0], "vectorY": [0, half_axis],
            "sweepStartEnd": [0, 90],
        }})
    });
    let twins = with_property(HORIZONTAL, "horizontalGeometry", arcs);
    let on_ellipse = point(&twins.flawed.model, 60.0);
    assert_near(
        [on_ellipse.x.hypot(2.0 * on_ellipse.y)],
        [100.0],
        2.0 * EXACT,
    );
    twins
}

fn decreasing_stations() -> Twins<Written> {
    let twins = Twins::new(false, true).map(|decreasing| {
        let mut station = AlignmentStation::new(5000.0);
        station.decreasing = decreasing;
        let mut model = eastward();
        add(
            &mut model,
            "Post",
            LocatedClass::AlignmentStation(station),
            100.0,
        );
        write(&model, Format::Itwin)
    });
    assert_eq!(point(&twins.flawed.model(), 150.0).station, 4950.0);
    twins
}

fn position_approximated() -> Twins<Written> {
    // 5 m plumb above a slope of 3 in 4 is 4 m square to the slope, and 3 m along it.
    let twins = Twins::new(Basis::Profile, Basis::Plan).map(|basis| {
        let mut model = with_profile(vec![gradient(0.0, 400.0, -75.0, 0.75)]);
        let lamp = add_product(&mut model, "Lamp", 100.0);
        lamp.locations = vec![Location::At(
            DistanceExpression::absolute(100.0).offset(0.0, 5.0),
        )];
        lamp.basis = basis;
        write(&model, Format::Itwin)
    });
    assert!(message(&twins.flawed.report, "position-approximated").contains("3.0000 m"));
    assert_near(
        frame_of(&twins.flawed.model(), "Lamp").origin,
        [100.0, 0.0, 5.0],
        EXACT,
    );
    twins
}

fn distances_disagree() -> Twins<Reading> {
    let twins = Twins::by_change(props(&chain()), |file| {
        position_at(file, 1035.0)["distanceAlongFromStart"] = json!(1040);
    })
    .map(read_props);
    assert!(message(&twins.flawed.report, "distances-disagree").contains("5.000 m apart"));
    assert_near(
        frame_of(&twins.flawed.model, "Sign").origin,
        [40.0, 0.0, 0.0],
        EXACT,
    );
    twins
}

/// A line near Giessen, in the system `crs`.
fn in_hesse(crs: &str) -> Model {
    mapped(crs, [480_000.0, 5_600_000.0, 0.0], 0.0)
}

fn no_geolocation() -> Twins<Written> {
    Twins::new(in_hesse("EPSG:25832"), eastward()).map(|model| write(&model, Format::Itwin))
}

fn not_geolocated() -> Twins<Written> {
    let twins =
        Twins::new("EPSG:25832", "Site grid").map(|crs| write(&in_hesse(crs), Format::Itwin));
    assert!(!twins.flawed.text.contains("ecefLocation"));
    assert_eq!(twins.flawed.model(), in_hesse("Site grid"));
    twins
}

fn flat_geolocation() -> Twins<Written> {
    Twins::new(2e4, 2e5).map(|length| {
        let mut model = with_plan(vec![line([480_000.0, 5_500_000.0], 1.5, length)]);
        model.map_conversion = Some(MapConversion::new("EPSG:25832"));
        write(&model, Format::Itwin)
    })
}

fn unread_geolocation() -> Twins<Reading> {
    let twins = Twins::new("EPSG:25832", "Site grid").map(|id| {
        let mut file = dump();
        file["geographicCoordinateSystem"] = json!({"horizontalCRS": {"id": id}});
        read_props(file)
    });
    assert_eq!(twins.flawed.model.map_conversion, None);
    twins
}

fn geolocation_disagrees() -> Twins<Reading> {
    let twins = Twins::by_change(props(&in_hesse("EPSG:25832")), |file| {
        let transform = &mut file["geographicCoordinateSystem"]["additionalTransform"];
        transform["helmert2DWithZOffset"]["translationZ"] = json!(2);
    })
    .map(read_props);
    assert!(message(&twins.flawed.report, "geolocation-disagrees").contains("2.000 m"));
    assert_eq!(
        twins.flawed.model.map_conversion.as_ref().unwrap().origin[2],
        2.0
    );
    twins
}

fn fitted_map_conversion() -> Twins<Reading> {
    let twins = Twins::by_change(dump(), |file| {
        file["ecefLocation"] = props(&in_hesse("EPSG:25832"))["ecefLocation"].take();
    })
    .map(read_props);
    assert!(message(&twins.flawed.report, "fitted-map-conversion").contains("EPSG:32632"));
    twins
}

fn approximated() -> Twins<Written> {
    Twins::new(HorizontalKind::Bloss, HorizontalKind::VienneseBend).map(|kind| {
        let curve = HorizontalSegment::new(kind, [0.0; 2], 0.0, 100.0, [0.0, 500.0]);
        write(&with_plan(vec![curve]), Format::Itwin)
    })
}

#[test]
fn a_tilted_alignment_is_written_in_its_own_coordinates() {
    let twins = Twins::new(eastward(), tilted_eastward()).map(|model| write(&model, Format::Itwin));
    twins.assert_raises("tilted");
}

#[test]
fn an_edited_path_counts() {
    let twins = Twins::by_change(props(&eastward()), |file| {
        let horizontal = element(file, |element| element["horizontalGeometry"].is_object());
        horizontal["horizontalGeometry"] = json!({"lineSegment": [[0, 0], [0, 400]]});
    })
    .map(read_props);
    twins.assert_raises("edited");
    assert_in_plan(point(&twins.flawed.model, 100.0), [0.0, 100.0]);
}

#[test]
fn the_first_of_several_projects_gives_the_units() {
    let mut model = eastward();
    model.units.length = "ft".parse().unwrap();
    let twins = Twins::by_change(props(&model), |file| {
        let mut second = props(&Model::new("Second"))["elements"][0].take();
        second["id"] = json!("0x99");
        file["elements"].as_array_mut().unwrap().push(second);
    })
    .map(read_props);
    twins.assert_raises("several-projects");
    assert_eq!(twins.flawed.model.units.length.factor, 0.3048);
}

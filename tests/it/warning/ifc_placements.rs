//! Reading IFC: placements and referents. Most lie 100 m along a straight that runs north.

use chainage::{AlignmentStation, Format, LocatedClass, Reading};

use super::inputs::{EXACT, add, eastward, frame_of, ifc_with_curve, point, point_on, read_ifc};
use super::twins::{Twins, cases};
use crate::support::common::{assert_near, read, written};
use crate::support::step_text::Ifc;

cases! {
    first_distance, stale_position, other_relative_to, cartesian_axes, doubtful_axes, lateral_is_x,
    referent_not_linear, referent_on_other_curve, referent_left_out, blank_position,
    placement_reading, parameter_as_length, referent_at_start, unmarked_equation, doubtful_equation,
    two_start_stations, relative_measure, station_label, old_stations, shifted_by_relative_to,
    no_start_station,
}

const STATION: (&str, &str) = ("Station", "IFCLENGTHMEASURE(5000.)");

/// Reads `ifc` with the signal S1 at `placement`.
fn with_signal(mut ifc: Ifc, placement: &str) -> Reading {
    ifc.product("IFCBUILDINGELEMENTPROXY", "S1", placement);
    read_ifc(ifc)
}

/// Reads an upright signal on the plan, with this `RefDirection` and perhaps a cached x axis.
fn turned_signal(ref_direction: &str, cached_x: Option<&str>) -> Reading {
    let mut ifc = Ifc::straight();
    let point = ifc.point_along(100.0, "$,$,$", "#25");
    let (up, ahead) = (ifc.direction("0.,0.,1."), ifc.direction(ref_direction));
    let cached = cached_x.map_or("$".into(), |x| ifc.axes_3d("100.,300.,0.", x));
    let placement = ifc.linear_at(&point, &format!("{up},{ahead}"), &cached);
    with_signal(ifc, &placement)
}

/// Reads an upright signal of the older form, with this `LateralAxisDirection` and cached position.
fn turned_older_signal(mut ifc: Ifc, lateral: &str, cached: &str) -> Reading {
    let along = ifc.add("IFCDISTANCEEXPRESSION(100.,$,$,$,.T.)");
    let (lateral, up) = (ifc.direction(lateral), ifc.direction("0.,0.,1."));
    let turn = ifc.add(&format!("IFCORIENTATIONEXPRESSION({lateral},{up})"));
    let placement = ifc.add(&format!(
        "IFCLINEARPLACEMENT(#10,#31,{along},{turn},{cached})"
    ));
    with_signal(ifc, &placement)
}

#[track_caller]
fn assert_origin(reading: &Reading, expected: [f64; 3]) {
    assert_near(frame_of(&reading.model, "S1").origin, expected, EXACT);
}

#[track_caller]
fn assert_faces(reading: &Reading, expected: [f64; 3]) {
    assert_near(frame_of(&reading.model, "S1").x_axis, expected, EXACT);
}

fn first_distance() -> Twins<Reading> {
    let twins = Twins::new("1100.", "100.").map(|distance| {
        let mut ifc = Ifc::older_straight();
        ifc.edit("HORIZONTAL($,", "HORIZONTAL(1000.,");
        ifc.edit("$,0.,400.", "$,1000.,400.");
        let along = ifc.add(&format!("IFCDISTANCEEXPRESSION({distance},$,$,$,.T.)"));
        let placement = ifc.add(&format!("IFCLINEARPLACEMENT(#10,#31,{along},$,$)"));
        with_signal(ifc, &placement)
    });
    assert_origin(&twins.flawed, [100.0, 300.0, 85.0]);
    twins
}

/// Reads a signal at (100, 300, 85) by the standard, with these cached coordinates.
fn cached_signal(cached: &str) -> Reading {
    let mut ifc = Ifc::straight();
    let point = ifc.point_along(100.0, "$,$,$", "#31");
    let cached = ifc.axes_3d(cached, "0.,1.,0.");
    let placement = ifc.linear_at(&point, "$,$", &cached);
    with_signal(ifc, &placement)
}

fn stale_position() -> Twins<Reading> {
    let twins = Twins::new("100.009,300.,85.", "100.011,300.,85.").map(cached_signal);
    assert_origin(&twins.flawed, [100.0, 300.0, 85.0]);
    twins
}

fn blank_position() -> Twins<Reading> {
    let twins = Twins::new("100.,300.,85.", "0.,0.,0.").map(cached_signal);
    assert_origin(&twins.flawed, [100.0, 300.0, 85.0]);
    twins
}

fn placement_reading() -> Twins<Reading> {
    let twins = Twins::new("100.,300.,85.", "100.,280.,70.").map(cached_signal);
    assert_origin(&twins.flawed, [100.0, 280.0, 70.0]);
    twins
}

fn parameter_as_length() -> Twins<Reading> {
    Twins::new("0.25", "25.").map(|parameter| {
        let mut ifc = Ifc::empty();
        let curve = ifc.polyline(&["0.,0.", "100.,0."]);
        ifc.alignment("Line", &curve);
        let placement = ifc.linear(7.0, "$,$,$", &curve);
        ifc.edit(
            "IFCLENGTHMEASURE(7.0)",
            &format!("IFCPARAMETERVALUE({parameter})"),
        );
        let reading = with_signal(ifc, &placement);
        assert_origin(&reading, [25.0, 0.0, 0.0]);
        reading
    })
}

fn other_relative_to() -> Twins<Reading> {
    let twins = Twins::new("0.,0.,0.", "5.,0.,0.").map(|origin| {
        let mut ifc = Ifc::straight();
        let placement = ifc.linear(100.0, "$,$,$", "#31");
        let other = ifc.local("$", origin, "1.,0.,0.");
        ifc.edit(
            "IFCLINEARPLACEMENT(#10",
            &format!("IFCLINEARPLACEMENT({other}"),
        );
        with_signal(ifc, &placement)
    });
    assert_origin(&twins.flawed, [105.0, 300.0, 85.0]);
    twins
}

fn shifted_by_relative_to() -> Twins<Reading> {
    let twins = Twins::new("100.,300.,85.", "105.,300.,85.").map(|cached| {
        let mut ifc = Ifc::straight();
        let other = ifc.local("$", "5.,0.,0.", "1.,0.,0.");
        let point = ifc.point_along(100.0, "$,$,$", "#31");
        let cached = ifc.axes_3d(cached, "0.,1.,0.");
        let placement = ifc.linear_at(&point, "$,$", &cached);
        ifc.edit(
            "IFCLINEARPLACEMENT(#10",
            &format!("IFCLINEARPLACEMENT({other}"),
        );
        with_signal(ifc, &placement)
    });
    assert_origin(&twins.flawed, [105.0, 300.0, 85.0]);
    twins
}

fn cartesian_axes() -> Twins<Reading> {
    let twins = Twins::new("0.,1.,0.", "1.,0.,0.")
        .map(|cached_x| turned_signal("1.,0.,0.", Some(cached_x)));
    assert_faces(&twins.sound, [0.0, 1.0, 0.0]);
    assert_faces(&twins.flawed, [1.0, 0.0, 0.0]);
    twins
}

fn doubtful_axes() -> Twins<Reading> {
    // As a cartesian direction, (0, 1, 0) is the curve's own. Relative to the curve it is west.
    let twins = Twins::new("1.,0.,0.", "0.,1.,0.").map(|ahead| turned_signal(ahead, None));
    assert_faces(&twins.flawed, [-1.0, 0.0, 0.0]);
    twins
}

fn lateral_is_x() -> Twins<Reading> {
    let twins = Twins::new("0.,1.,0.", "-1.,0.,0.").map(|cached_x| {
        let mut ifc = Ifc::older_straight();
        let cached = ifc.axes_3d("100.,300.,85.", cached_x);
        turned_older_signal(ifc, "-1.,0.,0.", &cached)
    });
    assert_faces(&twins.sound, [0.0, 1.0, 0.0]);
    assert_faces(&twins.flawed, [-1.0, 0.0, 0.0]);
    twins
}

fn referent_not_linear() -> Twins<Reading> {
    let mut ifc = Ifc::straight();
    let linear = ifc.linear(100.0, "$,$,$", "#31");
    let local = ifc.local("$", "100.,300.,85.", "1.,0.,0.");
    let twins = Twins::new(linear, local).map(|placement| {
        let mut ifc = ifc.clone();
        let referent = ifc.product("IFCREFERENT", "Post", &placement);
        ifc.nest("#34", &referent);
        read_ifc(ifc)
    });
    let network = twins.flawed.model.network().unwrap();
    assert_near([network.placements()[0].at.distance], [100.0], EXACT);
    twins
}

fn referent_on_other_curve() -> Twins<Reading> {
    // The siding runs 10 m east of the line, and starts 40 m before it.
    let mut ifc = Ifc::straight();
    let curve = ifc.polyline(&["110.,160.", "110.,600."]);
    let siding = ifc.alignment("Siding", &curve);
    let referent = ifc.station("Post", 100.0, &[STATION]);
    let twins = Twins::new("#34", &siding).map(|alignment| {
        let mut ifc = ifc.clone();
        ifc.nest(alignment, &referent);
        read_ifc(ifc)
    });
    let model = &twins.flawed.model;
    assert_near(frame_of(model, "Post").origin, [100.0, 300.0, 85.0], EXACT);
    assert_near([point_on(model, "Siding", 150.0).station], [5010.0], EXACT);
    assert_eq!(point(model, 150.0).station, 150.0);
    twins
}

fn referent_left_out() -> Twins<Reading> {
    let mut ifc = Ifc::straight();
    let referent = ifc.product("IFCREFERENT", "Post", "$");
    let (name, value) = STATION;
    let station = ifc.add(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"));
    ifc.properties(&referent, "Pset_Stationing", &station);
    let mut sound = ifc.clone();
    sound.nest("#34", &referent);
    let twins = Twins::new(sound, ifc).map(read_ifc);
    assert_eq!(point(&twins.sound.model, 0.0).station, 5000.0);
    assert_eq!(point(&twins.flawed.model, 0.0).station, 0.0);
    assert!(twins.flawed.model.located_elements.is_empty());
    twins
}

/// The straight with a nested referent at each distance, which has that station.
fn with_stations(stations: &[(f64, f64)]) -> Ifc {
    let mut ifc = Ifc::straight();
    for &(distance, station) in stations {
        let value = format!("IFCLENGTHMEASURE({station:?})");
        let referent = ifc.station("Post", distance, &[("Station", &value)]);
        ifc.nest("#34", &referent);
    }
    ifc
}

fn referent_at_start() -> Twins<Reading> {
    Twins::new("IFCRELNESTS", "IFCRELPOSITIONS").map(|relationship| {
        let mut ifc = Ifc::straight();
        let referent = ifc.product("IFCREFERENT", "Post", "$");
        let station = ifc.add(&format!(
            "IFCPROPERTYSINGLEVALUE('Station',$,{},$)",
            STATION.1
        ));
        ifc.properties(&referent, "Pset_Stationing", &station);
        ifc.rooted(relationship, &format!("$,$,#34,({referent})"));
        read_ifc(ifc)
    })
}

fn unmarked_equation() -> Twins<Reading> {
    let twins = Twins::new(100.0, 700.0).map(|station| {
        read_ifc(with_stations(&[
            (0.0, 0.0),
            (100.0, station),
            (200.0, station + 100.0),
        ]))
    });
    assert_eq!(point(&twins.flawed.model, 150.0).station, 750.0);
    twins
}

fn doubtful_equation() -> Twins<Reading> {
    let twins = Twins::new(100.0, 700.0)
        .map(|station| read_ifc(with_stations(&[(0.0, 0.0), (100.0, station)])));
    assert_eq!(point(&twins.flawed.model, 150.0).station, 750.0);
    twins
}

fn two_start_stations() -> Twins<Reading> {
    let twins = Twins::new("5000.", "1000.").map(|start| {
        let mut ifc = Ifc::older_straight();
        ifc.edit("HORIZONTAL($,", &format!("HORIZONTAL({start},"));
        let referent = ifc.rooted("IFCREFERENT", "'Post',$,$,#99,$,$,5000.");
        let along = ifc.add("IFCDISTANCEEXPRESSION(0.,$,$,$,.T.)");
        let placement = ifc.add(&format!("IFCLINEARPLACEMENT(#10,#31,{along},$,$)"));
        ifc.edit("#99", &placement);
        ifc.nest("#34", &referent);
        read_ifc(ifc)
    });
    assert_eq!(point(&twins.flawed.model, 0.0).station, 5000.0);
    twins
}

fn relative_measure() -> Twins<Reading> {
    let twins = Twins::new("IFCLENGTHMEASURE(50.)", "IFCLENGTHMEASURE(60.)").map(|measure| {
        let mut ifc = with_stations(&[(100.0, 5000.0)]);
        let sign = ifc.station("S1", 150.0, &[("Station", measure)]);
        let method =
            ifc.add("IFCPROPERTYENUMERATEDVALUE('LRMType',$,(IFCLABEL('LRM_RELATIVE')),$)");
        ifc.properties(&sign, "Pset_LinearReferencingMethod", &method);
        read_ifc(ifc)
    });
    assert_origin(&twins.flawed, [100.0, 350.0, 122.5]);
    twins
}

fn station_label() -> Twins<Reading> {
    let twins = Twins::new(100.4, 130.0).map(|distance| {
        let mut ifc = with_stations(&[(0.0, 4900.0)]);
        ifc.station("Label", distance, &[STATION]);
        read_ifc(ifc)
    });
    assert_eq!(point(&twins.flawed.model, 200.0).station, 5100.0);
    twins
}

fn no_start_station() -> Twins<Reading> {
    let twins = Twins::new("0+100", "5+100").map(|name| {
        let mut ifc = Ifc::straight();
        let placement = ifc.linear(100.0, "$,$,$", "#31");
        ifc.product("IFCREFERENT", name, &placement);
        read_ifc(ifc)
    });
    assert_eq!(point(&twins.flawed.model, 100.0).station, 100.0);
    twins
}

#[test]
fn a_station_on_the_alignment_itself_is_warned_of() {
    let twins = Twins::new("0.", "5000.").map(|station| {
        let mut ifc = Ifc::straight();
        let value = format!("IFCLENGTHMEASURE({station})");
        let property = ifc.add(&format!("IFCPROPERTYSINGLEVALUE('Station',$,{value},$)"));
        ifc.properties("#34", "Pset_Stationing", &property);
        read_ifc(ifc)
    });
    twins.assert_raises("no-start-station");
}

fn old_stations() -> Twins<Reading> {
    Twins::new(1000.0, 7000.0).map(|start| {
        let mut model = eastward();
        model.alignments[0].start_station = Some(start);
        for (name, distance) in [("A", 20.0), ("B", 40.0)] {
            let class = LocatedClass::AlignmentStation(AlignmentStation::new(1000.0 + distance));
            add(&mut model, name, class, distance);
        }
        read(written(&model, Format::Json))
    })
}

#[test]
fn a_referent_on_an_alignment_of_no_length_is_left_out() {
    let twins = Twins::new("100.", "0.").map(|length| {
        let (mut ifc, curve) = ifc_with_curve(length);
        let placement = ifc.linear(0.0, "$,$,$", &curve);
        ifc.product("IFCREFERENT", "Post", &placement);
        read_ifc(ifc)
    });
    twins.assert_raises("referent-left-out");
    assert_eq!(twins.flawed.model.located_elements, []);
}

#[test]
fn an_older_orientation_that_looks_relative_to_the_curve_is_cartesian() {
    // The curve runs north-east, so a y axis to the north stands askew to it.
    let twins = Twins::new("-1.,1.,0.", "0.,1.,0.").map(|lateral| {
        let mut ifc = Ifc::older_straight();
        ifc.edit("1.5707963267948966", "0.7853981633974483");
        turned_older_signal(ifc, lateral, "$")
    });
    twins.assert_raises("doubtful-axes");
    assert_faces(&twins.flawed, [1.0, 0.0, 0.0]);
}

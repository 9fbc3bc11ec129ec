//! Stations in another program's table of a plan, and as the ends of a range.

use chainage::{Design, Sheet, SheetOptions};

use super::support::codes;
use crate::support::common::{Desk, assert_near};

/// The stations at distances 0 and 100 of a plan whose three points have these cells, and the
/// codes of the report. The points lie at distances 0 and 500, and the end at 800 + 50π.
fn stations_of([first, corner, last]: [&str; 3], start: Option<f64>) -> ([f64; 2], String) {
    let table = format!("x,y,radius,station\n0,0,,{first}\n500,0,100,{corner}\n500,500,,{last}\n");
    let sheet = Sheet::from_reader(table.as_bytes(), "plan");
    let mut design = Design::from_intersections("A", sheet);
    design.start_station = start;
    let (model, report) = design.build(&SheetOptions::default()).unwrap();
    let network = model.network().unwrap();
    let stations = [0.0, 100.0].map(|distance| network.centrelines()[0].station(distance));
    (stations, codes(&report).join(" "))
}

#[test]
fn a_first_station_counts_if_the_next_bears_it_out() {
    for (cells, expected, code) in [
        (["1+000", "1+500", "1+957.08"], [1000.0, 1100.0], ""),
        (["1000", "", ""], [1000.0, 1100.0], ""),
        (["2000", "1500", "1043"], [2000.0, 1900.0], ""),
        (["", "", ""], [0.0, 100.0], ""),
        (["1000", "1500", "5000"], [1000.0, 1100.0], "derived-cell"),
        (["1", "2", "3"], [0.0, 100.0], "derived-cell"),
        (["A1", "A2", "A3"], [0.0, 100.0], "derived-cell"),
        (["", "1500", ""], [0.0, 100.0], "derived-cell"),
    ] {
        let (stations, codes) = stations_of(cells, None);
        assert_near(stations, expected, 1e-9);
        assert_eq!(codes, code, "{cells:?}");
    }
    let given = stations_of(["A1", "A2", "A3"], Some(7.0));
    assert_eq!(given, ([7.0, 107.0], String::new()));
}

#[test]
fn the_station_at_the_end_of_a_segment_is_not_the_start() {
    let desk = Desk::new();
    let table = "type,station,x,y,bearing_deg,length\nline,100,0,0,90,100\nline,150,,,,50\n";
    desk.write("plan.csv", table);
    assert!(
        desk.ok("new a.json --horizontal plan.csv")
            .err
            .contains("not used")
    );
    assert_eq!(desk.table("points a.json --at 0")[0]["station"], "0.0");
}

#[test]
fn a_span_across_an_equation_has_only_the_stations_that_it_passes() {
    let desk = Desk::new();
    desk.write("plan.csv", "x,y\n0,0\n1000,0\n");
    desk.ok("new a.json --pi plan.csv --equation 900=0");
    desk.write(
        "wall.csv",
        "name,class,distance,to_distance\nW,IfcWall,850,950\n",
    );
    desk.ok("place a.json wall.csv b.json");
    for (range, count) in [
        ("0+860,0+880", 1),
        ("0+020,0+010", 1),
        ("0+050,0+060", 1),
        ("0+400,0+500", 0),
    ] {
        let rows = desk.table(&format!(
            "placements b.json --class IfcWall --between={range}"
        ));
        assert_eq!(rows.len(), count, "{range}");
    }
    let refusal = desk.refusal("placements railway.ifc --between=12+500,600");
    assert!(refusal.contains("two distances or two stations"));
}

#[test]
fn a_profile_that_counts_from_zero_keeps_its_place_under_a_plan_that_does_not() {
    let sheet = |text: &'static str| chainage::Sheet::from_reader(text.as_bytes(), "typed.csv");
    let plan = "station,x,y,equation\n1000,0,0,none\n3000,2000,0,none\n";
    for (profile, warned) in [
        (
            "station,height\n0,10\n2000,30\n",
            &["derived-cell", "other-stations"][..],
        ),
        ("station,height\n1000,10\n3000,30\n", &["derived-cell"]),
    ] {
        let mut design = chainage::Design::from_intersections("Road", sheet(plan));
        design.profile_from_intersections(sheet(profile));
        let (model, report) = design.build(&Default::default()).unwrap();
        let middle = super::support::point(&model, 1000.0);
        assert_eq!((middle.station, middle.z), (2000.0, Some(20.0)));
        assert_eq!(super::support::codes(&report), warned);
    }
}

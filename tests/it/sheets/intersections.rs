//! Plans and profiles from intersection points.

use std::f64::consts::FRAC_PI_2;

use chainage::{Design, SheetOptions};

use super::support::{from_points, sheet};
use crate::support::common::{Desk, assert_near, number};

#[test]
fn a_corner_has_the_textbook_tangent_length() {
    let model = from_points("x,y,radius,transition\n0,0\n1000,0,300,90\n1000,-1000\n").unwrap();
    let (radius, spiral) = (300.0_f64, 90.0_f64);
    // The series for a clothoid's shift and the abscissa of the arc's centre.
    let shift = spiral.powi(2) / (24.0 * radius) - spiral.powi(4) / (2688.0 * radius.powi(3));
    let centre = spiral / 2.0 - spiral.powi(3) / (240.0 * radius.powi(2))
        + spiral.powi(5) / (34560.0 * radius.powi(4));
    let straight = 1000.0 - (radius + shift + centre);
    let segments = &model.alignments[0].horizontal.as_ref().unwrap().segments;
    let lengths = [0, 1, 2, 3, 4].map(|index| segments[index].length);
    assert_near(
        lengths,
        [
            straight,
            spiral,
            radius * FRAC_PI_2 - spiral,
            spiral,
            straight,
        ],
        1e-5,
    );
    assert_eq!(segments[2].start_radius, -radius);
}

#[test]
fn every_kind_of_transition_meets_both_straights() {
    for kind in [
        "clothoid", "cubic", "helmert", "bloss", "cosine", "sine", "viennese",
    ] {
        let table = format!(
            "x,y,r,ls_in,ls_out,type\n0,0\n800,100,350,60,110,{kind}\n\
             900,900,200,0,50,{kind}\n2000,1000"
        );
        let model = from_points(table).unwrap();
        let network = model.network().unwrap();
        let (line, mut distance) = (&network.centrelines()[0], 0.0);
        let plan = line.alignment().horizontal.as_ref().unwrap();
        for pair in plan.segments.windows(2) {
            distance += pair[0].length;
            let ([x, y], end) = (pair[1].start_point, line.at(distance).unwrap());
            assert_near(
                [end.x, end.y, end.direction],
                [x, y, pair[1].start_direction],
                1e-9,
            );
        }
        let end = line.at(line.length()).unwrap();
        assert_near([end.x, end.y], [2000.0, 1000.0], 1e-9);
    }
}

#[test]
fn vertical_curves_pass_below_their_points_by_the_middle_ordinate() {
    let mut design = Design::from_intersections("line", sheet(b"x,y\n0,0\n2000,0"));
    let profile =
        "chainage,level,length,radius\n5+000,10\n5+500,20,200\n6+000,10\n6+500,20,,5000\n7+000,10";
    design.profile_from_intersections(sheet(profile.as_bytes()));
    design.start_station = Some(5000.0);
    let (model, report) = design.build(&SheetOptions::default()).unwrap();
    let network = model.network().unwrap();
    let heights = [500.0, 1000.0, 1500.0]
        .map(|distance| network.centrelines()[0].at(distance).unwrap().z.unwrap());
    let of_circle = 5000.0 * (0.02_f64.hypot(1.0) - 1.0);
    assert_near(
        heights,
        [20.0 - 0.04 * 200.0 / 8.0, 10.0, 20.0 - of_circle],
        1e-9,
    );
    assert!(report.warnings().is_empty());
}

#[test]
fn stations_in_a_table_heed_the_equations() {
    let desk = Desk::new();
    desk.write("pi.csv", "x,y\n0,0\n1000,0")
        .write("pvi.csv", "station,height\n100,0\n5+100,6\n5+500,6");
    let line = "new a.ifc --pi pi.csv --pvi pvi.csv --start-station=100 --equation";
    desk.ok(&format!("{line} 0+600=5+000"));
    let row = &desk.table("points a.ifc --station=5+050")[0];
    assert_near([number(row, "x"), number(row, "z")], [550.0, 5.5], 1e-9);
    assert!(
        desk.refusal(&format!("{line} 0+600=5+200"))
            .contains("row 3, column A (station): an equation skips")
    );
    assert!(
        desk.refusal(&format!("{line} 5+000=0+600"))
            .contains("not between 0+100.000 and 1+100.000")
    );
}

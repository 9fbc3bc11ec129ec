//! Which places are staked, under which names, and where the stakes are.

use std::f64::consts::{FRAC_PI_2, PI};

use chainage::HorizontalKind::{Bloss, CircularArc, Clothoid, Line};
use chainage::{Format, MapConversion, Model, Stake, Stakeout, StakeoutOptions, VerticalKind};

use super::support::{add_equation, add_profile, codes, plan_of, segments_mut, track};
use crate::support::common::{Desk, assert_near, number, written};

fn try_stakeout(model: &Model, options: &StakeoutOptions) -> chainage::Result<Stakeout> {
    Stakeout::new(model.network()?.centrelines(), options)
}

fn stakes(model: &Model, options: &StakeoutOptions) -> Vec<Stake> {
    try_stakeout(model, options).unwrap().stakes
}

fn every(step: f64) -> StakeoutOptions {
    StakeoutOptions::default().with_every(step)
}

/// Each stake as its station and its name, such as `300:TS`.
fn listed(model: &Model, options: &StakeoutOptions) -> String {
    let words = stakes(model, options).into_iter().map(|stake| {
        let station = (stake.station * 1e4).round() / 1e4;
        match stake.point {
            Some(name) => format!("{station}:{name}"),
            None => station.to_string(),
        }
    });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn main_points_merge_with_round_stations() {
    // The parabola is level after 2/3 of its length, and the circle half way.
    assert_eq!(
        listed(&track(), &every(300.0)),
        "5000:START 5100 5210:BVC 5290:HP 5300:TS 5330:EVC 5360:SC 5400 5560:CS 5650:ST 5670:BVC \
         5700 5720:LP 5770:EVC 6000:END"
    );
    let mut model = plan_of(&[
        (Line, 100.0003, 0.0),
        (CircularArc, 100.002, 500.0),
        (Line, 50.0, 0.0),
    ]);
    assert_eq!(
        listed(&model, &every(100.0)),
        "0:START 100:PC 200 200.0023:PT 250.0023:END"
    );
    model.alignments[0].start_station = Some(-0.0002);
    assert!(listed(&model, &every(100.0)).starts_with("0:START 100:PC"));
}

#[test]
fn each_joint_in_plan_has_its_name() {
    let mut model = plan_of(&[
        (Line, 10.0, 0.0),
        (Line, 10.0, 0.0),
        (CircularArc, 10.0, 100.0),
        (CircularArc, 10.0, 100.0),
        (CircularArc, 10.0, 200.0),
        (CircularArc, 10.0, -200.0),
        (Clothoid, 10.0, 0.0),
        (Bloss, 10.0, 300.0),
        (Line, 10.0, 0.0),
        (Line, 10.0, 0.0),
        (CircularArc, 10.0, 100.0),
    ]);
    segments_mut(&mut model)[9].start_direction += 0.1;
    assert_eq!(
        listed(&model, &StakeoutOptions::default()),
        "0:START 10:POT 20:PC 30:POC 40:PCC 50:PRC 60:CS 70:SS 80:ST 90:PI 100:PC/PI 110:END"
    );
}

#[test]
fn each_joint_in_profile_has_its_name() {
    use VerticalKind::{ConstantGradient, ParabolicArc};
    let mut model = plan_of(&[(Line, 1000.0, 0.0)]);
    let profile = [
        (ConstantGradient, 100.0, 0.01),
        (ConstantGradient, 100.0, -0.02),
        (ParabolicArc, 100.0, 0.0),
        (ParabolicArc, 50.0, 0.03),
        (ParabolicArc, 100.0, 0.01),
        (ConstantGradient, 100.0, 0.02),
    ];
    add_profile(&mut model, 50.0, &profile);
    assert_eq!(
        listed(&model, &StakeoutOptions::default()),
        "0:START 50:BVP 150:GB/HP 250:BVC 350:PCVC/LP 400:PRVC 500:EVC/GB 600:EVP 1000:END"
    );
    let heights: Vec<_> = stakes(&model, &StakeoutOptions::default())
        .iter()
        .map(|stake| stake.z)
        .collect();
    assert_eq!(
        [heights[0], heights[2], heights[8]],
        [None, Some(51.0), None]
    );
}

#[test]
fn cant_is_named_only_where_nothing_else_changes() {
    let mut model = track();
    let cant = &mut model.alignments[0].cant.as_mut().unwrap().segments;
    (cant[0].length, cant[1].start_distance, cant[1].length) = (280.0, 280.0, 80.0);
    let range = StakeoutOptions::default().with_from(5250.0).with_to(5360.0);
    assert_eq!(
        listed(&model, &range),
        "5280:CANT 5290:HP 5300:TS 5330:EVC 5360:SC"
    );
}

#[test]
fn round_stations_go_on_across_gaps_overlaps_and_markers() {
    let mut model = plan_of(&[(Line, 500.0, 0.0)]);
    add_equation(&mut model, 130.0, 1070.0, false);
    add_equation(&mut model, 260.0, 1090.0, false);
    add_equation(&mut model, 370.0, 1200.0004, false);
    assert_eq!(
        listed(&model, &every(100.0)),
        "0:START 100 130:EQ BK 1070:EQ AH 1100 1200:EQ BK 1090:EQ AH 1100 1200 1300 1330.0004:END"
    );
    let stakeout = try_stakeout(&model, &every(100.0).with_from(1100.0).with_to(1250.0)).unwrap();
    assert_eq!(codes(&stakeout.report), ["repeated-station"]);
    assert_eq!(
        (stakeout.stakes[0].distance, stakeout.stakes.len()),
        (160.0, 5)
    );
    let error = try_stakeout(&model, &every(100.0).with_from(500.0)).unwrap_err();
    assert!(error.message().contains("0+130.000 = 1+070.000"), "{error}");
}

#[test]
fn stations_may_fall_and_turn_round() {
    let mut model = plan_of(&[(Line, 400.0, 0.0)]);
    model.alignments[0].start_station = Some(250.0);
    add_equation(&mut model, 0.0, 250.0, true);
    add_equation(&mut model, 330.0, -80.0, false);
    assert_eq!(
        listed(&model, &every(100.0)),
        "250:START 200 100 0 -80:EQ -10:END"
    );
    for [from, to] in [[210.0, 90.0], [90.0, 210.0]] {
        assert_eq!(
            listed(&model, &every(100.0).with_from(from).with_to(to)),
            "200 100"
        );
    }
}

#[test]
fn offsets_are_level_and_square_to_the_line_in_project_and_map() {
    // A quarter circle to the left about (1000, 2100).
    let model = plan_of(&[(CircularArc, 50.0 * PI, 100.0)]);
    let options = every(25.0).with_offsets([-4.0, 7.0]);
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.rotation, map.scale) = ([5e5, 6e6, 0.0], FRAC_PI_2, [0.9996; 3]);
    let on_map = stakes(&model, &options.clone().with_map(map));
    for (stake, mapped) in stakes(&model, &options).iter().zip(on_map) {
        let (angle, reach) = (stake.distance / 100.0, 100.0 + stake.offset_right);
        let [x, y] = [1000.0 + reach * angle.sin(), 2100.0 - reach * angle.cos()];
        assert_near(
            [stake.x, stake.y, stake.radius.unwrap()],
            [x, y, 100.0],
            1e-9,
        );
        assert_near(
            [mapped.x, mapped.y],
            [5e5 - 0.9996 * y, 6e6 + 0.9996 * x],
            1e-8,
        );
        let bearings = [stake.bearing, mapped.bearing];
        assert!(
            bearings
                .iter()
                .all(|bearing| (0.0..2.0 * PI).contains(bearing))
        );
        assert_near(bearings.map(f64::sin), [angle.cos(), -angle.sin()], 1e-9);
    }
}

#[test]
fn bad_options_are_refused() {
    let model = track();
    let mut flat = MapConversion::default();
    flat.scale[0] = 0.0;
    for (options, cause) in [
        (every(0.0), "step"),
        (every(f64::NAN), "step"),
        (every(1e-9), "limit"),
        (every(f64::MIN_POSITIVE), "limit"),
        (every(0.01).with_offsets([1.0; 30]), "limit"),
        (every(10.0).with_offsets([f64::INFINITY]), "offset"),
        (every(10.0).with_map(flat), "map"),
        (every(10.0).with_to(f64::NAN), "station"),
        (every(10.0).with_to(7000.0), "5+000.000 to 6+000.000"),
        (
            every(10.0).with_from(5500.0).with_to(5400.0),
            "after its end",
        ),
    ] {
        let error = try_stakeout(&model, &options).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn the_command_counts_in_the_tables_unit() {
    let desk = Desk::new();
    desk.write("a.json", written(&track(), Format::Json));
    let run = desk.ok(
        "stakeout a.json --every 100 --units ft --from 165+00 --to 167+50 \
         --offsets=-12 --format csv",
    );
    assert!(
        run.out.starts_with(
            "alignment,point,distance,station,offset_right,x,y,z,bearing_deg,radius\n"
        )
    );
    let rows = run.rows();
    let stations: Vec<_> = rows.iter().map(|row| row["station"].as_str()).collect();
    assert_eq!(stations, ["16500.0", "16600.0", "16700.0"]);
    let found = ["y", "bearing_deg"].map(|column| number(&rows[0], column));
    assert_near(found, [2000.0 / 0.3048 + 12.0, 90.0], 1e-9);
    assert_eq!(rows[0]["radius"], "");
}

#[test]
fn all_alignments_are_staked_unless_a_range_is_given() {
    let mut model = track();
    let mut siding = plan_of(&[(Line, 40.0, 0.0)]).alignments.remove(0);
    siding.global_id = chainage::GlobalId::from_name("Siding");
    siding.name = Some("Siding".into());
    model.alignments.push(siding);
    let desk = Desk::new();
    desk.write("a.json", written(&model, Format::Json));
    let rows = desk.table("stakeout a.json --every 20");
    assert_eq!(
        rows.iter()
            .filter(|row| row["alignment"] == "Siding")
            .count(),
        3
    );
    assert!(
        desk.refusal("stakeout a.json --from 20")
            .contains("--alignment")
    );
    assert_eq!(
        desk.table("stakeout a.json --from 20 --every 20 --alignment Siding")
            .len(),
        2
    );
    assert!(try_stakeout(&model, &every(20.0).with_from(20.0)).is_err());
}

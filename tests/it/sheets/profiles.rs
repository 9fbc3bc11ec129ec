//! Further profiles in `info`, in `points` and in the library.

use chainage::{Format, Model, VerticalAlignment, VerticalKind, VerticalSegment};

use super::support::from_points;
use crate::support::common::{Desk, number, written};

/// A straight with two profiles: "Option A" level at 90, and "Option B" rising from 100 by 2 %.
fn with_options() -> Model {
    let profile = |name: &str, height, gradient| {
        let kind = VerticalKind::ConstantGradient;
        let segment = VerticalSegment::new(kind, 0.0, 1000.0, height, [gradient; 2]);
        let mut profile = VerticalAlignment::new(vec![segment]);
        profile.name = Some(name.into());
        profile
    };
    let mut model = from_points("x,y\n0,0\n1000,0").unwrap();
    model.alignments[0].main_vertical = Some(profile("Option A", 90.0, 0.0));
    model.alignments[0].other_verticals = vec![profile("Option B", 100.0, 0.02)];
    model
}

#[test]
fn a_profile_is_chosen_by_its_name_or_number() {
    let model = with_options();
    let network = model.network().unwrap();
    let line = &network.centrelines()[0];
    assert_eq!(line.profiles().count(), 2);
    let height = |key| line.with_profile(key).unwrap().at(500.0).unwrap().z;
    assert_eq!(
        ["option b", "2", "1"].map(height),
        [110.0, 110.0, 90.0].map(Some)
    );
    assert!(line.with_profile("3").is_err());
}

#[test]
fn info_lists_the_profiles_that_points_can_take() {
    let desk = Desk::new();
    desk.write("road.json", written(&with_options(), Format::Json));
    assert!(desk.ok("info road.json").out.contains("2: Option B"));
    let info: serde_json::Value =
        serde_json::from_str(&desk.ok("info road.json --format json").out).unwrap();
    let profiles = &info["alignments"][0]["profiles"];
    assert_eq!(
        (&profiles[0]["main"], &profiles[1]["name"]),
        (&true.into(), &"Option B".into())
    );
    let row = &desk.table("points road.json --at=500 --profile 2")[0];
    assert_eq!([number(row, "z"), number(row, "gradient")], [110.0, 0.02]);
    assert!(
        desk.refusal("points road.json --profile C")
            .contains("1: Option A")
    );
}

#[test]
fn info_says_when_heights_are_those_of_the_ground() {
    let mut model = with_options();
    let alignment = &mut model.alignments[0];
    alignment.other_verticals.clear();
    alignment.main_vertical.as_mut().unwrap().role = serde_json::from_str("\"ground\"").unwrap();
    let desk = Desk::new();
    desk.write("road.json", written(&model, Format::Json));
    assert!(
        desk.ok("info road.json")
            .out
            .contains("1: Option A, main, ground")
    );
}

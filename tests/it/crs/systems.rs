//! Codes, their projections and their datums. Expected places are pyproj's, without grids.

use chainage::Unit;

use super::support::{SAME_DEGREE, in_degrees, line_in, map_of};
use crate::support::common::{Desk, assert_near};

#[track_caller]
fn assert_places(cases: &[(u32, [f64; 2], [f64; 2])]) {
    for (code, point, expected) in cases {
        let (found, _) = in_degrees(&line_in(&format!("EPSG:{code}"), *point)).unwrap();
        assert_near(found, *expected, SAME_DEGREE);
    }
}

#[test]
fn current_national_grids_and_compound_codes_are_known() {
    assert_places(&[
        (
            5683,
            [3_475_754.0, 5_552_697.0],
            [8.660_004_68, 50.109_996_39],
        ),
        (9794, [652_302.0, 6_861_303.0], [2.350_005_9, 48.850_002_5]),
        (
            10170,
            [-48_264.0, -33_152.0],
            [139.300_001_79, 35.700_004_1],
        ),
        (
            27572,
            [600_991.0, 2_427_962.0],
            [2.350_001_47, 48.850_004_39],
        ),
    ]);
}

#[test]
fn the_methods_that_proj4rs_lacks_agree_with_pyproj() {
    let in_feet = [5_095.0, -1_006.0].map(|feet| feet * Unit::us_survey_foot().factor);
    assert_places(&[
        (6247, [99_727.0, 101_524.0], [-74.079_999_65, 4.610_002_65]),
        (
            27200,
            [2_659_070.0, 5_989_235.0],
            [174.780_000_56, -41.289_998_55],
        ),
        (
            8441,
            [514_038.0, 798_693.0],
            [47.520_002_61, -18.910_002_65],
        ),
        (
            5516,
            [-5_742_860.0, -6_042_721.0],
            [14.420_000_83, 50.090_003_14],
        ),
        (3993, [49_875.0, 49_568.0], [144.749_999_72, 13.469_996_18]),
        (10622, in_feet, [-122.379_999_42, 37.619_999_7]),
    ]);
}

#[test]
fn a_datum_takes_the_shift_of_the_region() {
    // ED50 in Madrid and in Nantes, and Anguilla's offset in degrees.
    assert_places(&[
        (
            23030,
            [440_725.0, 4_474_817.0],
            [-3.699_996_97, 40.419_996_18],
        ),
        (
            23030,
            [613_713.0, 5_228_695.0],
            [-1.500_006_2, 47.200_003_38],
        ),
        (
            2000,
            [288_860.0, 2_015_021.0],
            [-63.050_003_49, 18.219_997_97],
        ),
    ]);
}

#[test]
fn the_two_belgian_definitions_are_one_grid() {
    let [turned, plain] = ["EPSG:31300", "EPSG:31370"].map(|crs| {
        in_degrees(&line_in(crs, [251_763.2, 153_034.13]))
            .unwrap()
            .0
    });
    assert_near(turned, plain, 1e-6);
}

#[test]
fn a_message_has_the_systems_own_figure_and_names_a_missing_grid() {
    let said = |crs, point| in_degrees(&line_in(crs, point)).unwrap().1;
    let railway = said("EPSG:5683", [3_475_754.0, 5_552_697.0]);
    assert!(
        railway.contains("about 1 m") && !railway.contains("grid"),
        "{railway}"
    );
    let british = said("EPSG:27700", [530e3, 180e3]);
    assert!(
        british.contains("needs a grid") && british.contains("about 2 m"),
        "{british}"
    );
    assert!(said("EPSG:8044", [0.0; 2]).contains("no known shift"));
    // Deprecated with its datum, whose shift still serves old files.
    assert!(said("EPSG:29183", [5e5, 7.5e6]).contains("with a shift"));
}

#[test]
fn a_code_of_another_kind_is_refused_with_its_kind() {
    for (code, kind) in [
        (4258, "geographic"),
        (5783, "vertical"),
        (4978, "geocentric"),
    ] {
        let error = in_degrees(&line_in(&format!("EPSG:{code}"), [0.0; 2])).unwrap_err();
        assert!(error.message().ends_with(kind), "{error}");
    }
}

#[test]
fn a_system_is_known_by_its_name_or_its_japanese_zone() {
    let (point, expected) = ([-48_264.0, -33_152.0], [139.300_001_79, 35.700_004_1]);
    let named = line_in("JGD2011 / Japan Plane Rectangular CS IX", point);
    assert_near(in_degrees(&named).unwrap().0, expected, SAME_DEGREE);
    let in_zone = |zone: &str| {
        let mut model = line_in("Grid A", point);
        let crs = &mut map_of(&mut model).crs;
        (crs.geodetic_datum, crs.map_zone) = (Some("JGD2011".into()), Some(zone.into()));
        in_degrees(&model)
    };
    for zone in ["9(X,Y)", "９（Ｘ，Ｙ）", "IX", "第Ⅸ系", "09"] {
        assert_near(in_zone(zone).unwrap().0, expected, SAME_DEGREE);
    }
    for zone in ["(X,Y)", "(B,L)", "0", "20(X,Y)"] {
        assert!(in_zone(zone).is_err(), "{zone}");
    }
}

#[test]
fn info_names_the_system() {
    let said = Desk::new().ok("info railway.ifc").out;
    assert!(
        said.contains("ETRS89 / UTM zone 32N (EPSG:25832), in m"),
        "{said}"
    );
}

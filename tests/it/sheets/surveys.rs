//! Surveyed points in degrees, and points that are far off. The degrees are from PROJ.

use chainage::{MapConversion, Model, Report, SheetOptions, SurveyOptions, Surveyor};

use super::support::{codes, from_points, sheet};
use crate::support::common::{Desk, assert_near, number};

/// The longitude and the latitude of 500100 E, 5600003 N in EPSG:25832.
const DEGREES: [f64; 2] = [9.001_411_567_602_98, 50.551_959_354_843_49];

/// 400 m along the project's y axis from 3000, 8000. On the map, at half the scale, that is east
/// from 500000 E, 5600000 N.
fn turned_line() -> Model {
    let mut model = from_points("x,y\n3000,8000\n3000,8400\n").unwrap();
    let mut map = MapConversion::new("EPSG:25832");
    map.origin = [496_000.0, 5_601_500.0, 100.0];
    map.rotation = -std::f64::consts::FRAC_PI_2;
    map.scale = [0.5, 0.5, 1.0];
    model.map_conversion = Some(map);
    model
}

/// The distance and the offsets of the first row, and the report.
fn locate(
    model: &Model,
    table: &str,
    options: &SurveyOptions,
) -> chainage::Result<([f64; 3], Report)> {
    let network = model.network()?;
    let locator = network.locator(None)?;
    let surveyor = Surveyor::new(model, &locator, options)?;
    let mut survey = surveyor.locate_table(sheet(table.as_bytes()), &SheetOptions::default())?;
    let at = survey.next_batch()?.unwrap()[0].position().unwrap();
    let place = [at.distance, at.offset_right, at.offset_up.unwrap_or(0.0)];
    Ok((place, survey.report().clone()))
}

#[test]
fn degrees_go_through_the_system_and_the_map_conversion() {
    let [longitude, latitude] = DEGREES;
    for table in [
        format!("Latitude,Longitude,Elevation\n{latitude},{longitude},105"),
        format!("lon (deg);lat;Ortho Height\n{longitude};{latitude};105").replace('.', ","),
        "Lat,Long,Elev\n50°33'07.053677\"N,E 9 00 05.081643,105".into(),
        "lat lon elev\n50° 33' 07.053677\" N 9° 00' 05.081643\" E 105".into(),
        "x,y,z,lat,lon\n2994,8200,5,0,0".into(),
    ] {
        let (place, _) = locate(&turned_line(), &table, &SurveyOptions::default()).unwrap();
        assert_near(place, [200.0, -6.0, 5.0], 1e-3);
    }
}

#[test]
fn degrees_reach_feet_and_the_other_hemispheres() {
    let desk = Desk::new();
    for (corners, flags, degrees, expected) in [
        (
            "6000000,2100000\n6000400,2100000",
            "--units us-ft --crs 2227",
            "37.74623239234095,122.44238053216831 W",
            [100.0, -10.0],
        ),
        (
            "334000,6250000\n334400,6250000",
            "--crs 32756",
            "S33.87727975279766,151.20621862862063",
            [100.0, -3.0],
        ),
    ] {
        desk.write("pi.csv", format!("x,y\n{corners}"));
        desk.write("gps.csv", format!("lat,lon\n{degrees}"));
        desk.ok(&format!("new line.ifc --pi pi.csv {flags}"));
        let row = &desk.table("locate line.ifc gps.csv")[0];
        assert_near(
            ["distance", "offset_right"].map(|column| number(row, column)),
            expected,
            1e-3,
        );
        std::fs::remove_file(desk.path("line.ifc")).unwrap();
    }
}

#[test]
fn degrees_need_a_system() {
    let model = from_points("x,y\n500000,5600000\n500400,5600000\n").unwrap();
    let table = format!("lon,lat\n{},{}", DEGREES[0], DEGREES[1]);
    let error = locate(&model, &table, &SurveyOptions::default()).unwrap_err();
    assert_eq!(error.code(), "reference-system");
    let named = SurveyOptions::default().with_crs("EPSG:25832");
    assert_near(
        locate(&model, &table, &named).unwrap().0,
        [100.0, -3.0, 0.0],
        1e-4,
    );
    for table in ["lat,lon\n5600003,500100", "lat,lon\n9 E,50 N", "x,lat\n5,5"] {
        assert!(locate(&model, table, &named).is_err(), "{table}");
    }
}

#[test]
fn the_cause_of_a_far_point_is_found_by_trying() {
    let [longitude, latitude] = DEGREES;
    for (table, is_on_map, cause) in [
        ("x,y\n8200,2994".into(), false, "the two axes are swapped:"),
        (
            "x,y\n500100,5600003".into(),
            false,
            "the coordinates are the map's:",
        ),
        (
            "x,y\n2994,8200".into(),
            true,
            "the coordinates are the project's, not the map's:",
        ),
        (
            "x,y\n5600003,500100".into(),
            false,
            "the two axes are swapped, and the coordinates are",
        ),
        (
            "x,y\n2994000,8200000".into(),
            false,
            "the unit is the millimetre:",
        ),
        (
            "x,y\n9822.835,26902.887".into(),
            false,
            "the unit is the foot:",
        ),
        (
            "x,y\n32500100,5600003".into(),
            true,
            "the easting starts with the number of its zone:",
        ),
        (
            format!("x,y\n{longitude},{latitude}"),
            false,
            "x and y are a longitude and a latitude",
        ),
        (
            format!("lat,lon\n{longitude},{latitude}"),
            false,
            "the two axes are swapped:",
        ),
        (
            format!("lon,lat\n-{longitude},{latitude}"),
            false,
            "the longitude has the wrong sign:",
        ),
    ] {
        let options = SurveyOptions::default().with_map(is_on_map);
        let (_, report) = locate(&turned_line(), &table, &options).unwrap();
        assert_eq!(codes(&report)[0], "point-far-off");
        let message = report.warnings().iter().next().unwrap().first().message();
        assert!(message.contains(&format!("probably {cause}")), "{message}");
        assert!(message.ends_with("lie 6.000 m from a line"), "{message}");
    }
}

#[test]
fn no_cause_is_made_up() {
    let model = from_points("x,y\n0,0\n400,0\n").unwrap();
    // In millimetres the first would lie by the start, and in feet the last by the end.
    for table in ["x,y\n5000,7000", "x,y\n100,2\n200,2\n1200,2000"] {
        let (_, report) = locate(&model, table, &SurveyOptions::default()).unwrap();
        let message = report.warnings().iter().next().unwrap().first().message();
        assert!(
            message.contains(" km from ") && !message.contains("probably"),
            "{message}"
        );
    }
}

#[test]
fn arrays_are_located_and_doubted_as_tables_are() {
    let model = turned_line();
    let network = model.network().unwrap();
    let locator = network.locator(None).unwrap();
    let surveyor = Surveyor::new(&model, &locator, &SurveyOptions::default()).unwrap();
    let (x, y) = ([2994.0, f64::NAN, 8200.0], [8200.0, 0.0, 2994.0]);
    let (found, report) = surveyor
        .locate_points(&x, &y, Some(&[f64::NAN; 3]))
        .unwrap();
    assert!(found[0].is_some_and(|at| at.offset_up.is_none()) && found[1].is_none());
    let message = report.warnings().iter().next().unwrap().first().message();
    assert!(
        message.starts_with("point 2: ") && message.contains("swapped"),
        "{message}"
    );
    assert!(surveyor.locate_points(&x, &y[..2], None).is_err());

    let (found, _) = surveyor
        .locate_degrees(&DEGREES[..1], &DEGREES[1..], None)
        .unwrap();
    assert_near([found[0].unwrap().distance], [200.0], 1e-3);
}

#[test]
fn intersection_points_may_be_in_degrees() {
    let desk = Desk::new();
    desk.write(
        "pi.txt",
        "50.55193238381324 9\n50.55193224694173 9.005646267175738\n",
    );
    desk.write("pvi.txt", "K0+000 10\nK0+400 18\n");
    let new = "new line.ifc --pi pi.txt --pvi pvi.txt --columns lat,lon --columns pvi=SH";
    assert!(desk.refusal(new).contains("--crs"));
    desk.ok(&format!("{new} --crs 25832"));
    let row = &desk.table("points line.ifc --at 100")[0];
    let point = ["x", "y", "z"].map(|column| number(row, column));
    assert_near(point, [500_100.0, 5_600_000.0, 12.0], 1e-4);
}

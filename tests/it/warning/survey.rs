//! Workbooks and surveyed points.

use chainage::{Design, MapConversion, Report, Sheet, SheetOptions, SurveyOptions, Surveyor};

use super::inputs::{gradient, with_profile};
use super::twins::{Reported, Twins, cases};
use crate::support::common::root;

cases! { point_far_off, ellipsoidal_height, cell_formats }

struct Surveyed {
    offset_up: Option<f64>,
    report: Report,
}

impl Reported for Surveyed {
    fn report(&self) -> &Report {
        &self.report
    }
}

/// Locates a row beside 400 m that run east from the equator at 9° E, level at height 10.
fn locate(table: &str) -> Surveyed {
    let mut model = with_profile(vec![gradient(0.0, 400.0, 10.0, 0.0)]);
    let mut map = MapConversion::new("EPSG:32632");
    map.origin[0] = 500_000.0;
    model.map_conversion = Some(map);
    let network = model.network().unwrap();
    let locator = network.locator(None).unwrap();
    let surveyor = Surveyor::new(&model, &locator, &SurveyOptions::default()).unwrap();
    let sheet = Sheet::from_reader(table.as_bytes(), "test");
    let mut survey = surveyor
        .locate_table(sheet, &SheetOptions::default())
        .unwrap();
    let position = survey.next_batch().unwrap().unwrap()[0].position();
    Surveyed {
        offset_up: position.unwrap().offset_up,
        report: survey.report().clone(),
    }
}

fn point_far_off() -> Twins<Surveyed> {
    Twins::new("x,y\n200,999", "x,y\n200,1001").map(locate)
}

fn ellipsoidal_height() -> Twins<Surveyed> {
    let headed = |heading| locate(&format!("lat,lon,{heading}\n0,9.001,12"));
    let twins = Twins::new("elevation", "ellipsoidal height").map(headed);
    assert_eq!(
        (twins.sound.offset_up, twins.flawed.offset_up),
        (Some(2.0), None)
    );
    Twins::new("ortho height", "height")
        .map(headed)
        .assert_raises("ellipsoidal-height");
    twins
}

fn cell_formats() -> Twins<Surveyed> {
    let book = || Sheet::open(root().join("tests/data/corners.xls")).unwrap();
    Twins::new("Ratio", "Percent").map(|name| {
        let mut design = Design::from_intersections("Line", book());
        design.profile_from_segments(book().on_worksheet(name));
        let (_, report) = design.build(&SheetOptions::default()).unwrap();
        let offset_up = None;
        Surveyed { offset_up, report }
    })
}

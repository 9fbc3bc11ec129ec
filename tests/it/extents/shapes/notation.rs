//! Shapes written as nested records, and the boxes around them.
//!
//! A record in angle brackets is added to the file, and stands for the reference to it. `<P 1,2>`
//! is a point, `<D 1,0>` a direction, `<AT 1,2,3>` a placement that only moves, and
//! `<PATH 0,0 1,1>` a polyline.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};

use chainage::{Extent, Extents};

use crate::extents::scene::{codes, eastward, line, measured, model_of, product};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

/// What chords lose of a surface that is curved both ways.
pub const CHORDS: f64 = 0.0025;

/// The least and greatest x, y and z.
pub type Bounds = [f64; 6];

/// Adds the records of `text`, and returns it with references in their place.
pub fn add(ifc: &mut Ifc, text: &str) -> String {
    let mut text = text.to_owned();
    while let Some(end) = text.find('>') {
        let start = text[..end].rfind('<').unwrap();
        let reference = add_record(ifc, &text[start + 1..end]);
        text.replace_range(start..=end, &reference);
    }
    text
}

fn add_record(ifc: &mut Ifc, record: &str) -> String {
    match record.split_once(' ') {
        Some(("P", coordinates)) => ifc.point(coordinates),
        Some(("D", ratios)) => ifc.direction(ratios),
        Some(("AT", origin)) if origin.split(',').count() == 2 => {
            add(ifc, &format!("<IFCAXIS2PLACEMENT2D(<P {origin}>,$)>"))
        }
        Some(("AT", origin)) => add(ifc, &format!("<IFCAXIS2PLACEMENT3D(<P {origin}>,$,$)>")),
        Some(("PATH", points)) => ifc.polyline(&Vec::from_iter(points.split(' '))),
        _ => ifc.add(record),
    }
}

/// A file with one product, whose body is `items`.
pub fn with_body(mut ifc: Ifc, items: &str) -> Ifc {
    let items = add(&mut ifc, items);
    product(&mut ifc, "It", &items);
    ifc
}

/// A project in millimetres and degrees.
pub fn in_millimetres_and_degrees() -> Ifc {
    let mut ifc = Ifc::empty();
    ifc.edit("$,.METRE.", ".MILLI.,.METRE.");
    let degree = "<IFCCONVERSIONBASEDUNIT(<IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0)>,\
                  .PLANEANGLEUNIT.,'DEGREE',\
                  <IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.017453292519943295),#7)>)>";
    let degree = add(&mut ifc, degree);
    ifc.edit("(#6,#7)", &format!("(#6,{degree})"));
    ifc
}

pub fn along_x(ifc: &Ifc) -> Extents {
    measured(ifc, model_of([eastward()]))
}

pub fn bounds(row: &Extent) -> Bounds {
    [
        row.distance,
        row.to_distance,
        -row.max_offset_right,
        -row.min_offset_right,
        row.min_z,
        row.max_z,
    ]
}

/// The warnings and notes about shapes.
pub fn shape_codes(extents: &Extents) -> Vec<&str> {
    let mut codes = codes(extents);
    codes.retain(|code| code.ends_with("-shape"));
    codes
}

#[track_caller]
pub fn assert_bounds_of(ifc: &Ifc, expected: Bounds) {
    let extents = along_x(ifc);
    let warnings = extents.reading.report.warnings();
    assert!(shape_codes(&extents).is_empty(), "{warnings:?}");
    assert_near(bounds(&extents.rows[0]), expected, CHORDS);
}

#[track_caller]
pub fn assert_bounds_in(ifc: Ifc, items: &str, expected: Bounds) {
    assert_bounds_of(&with_body(ifc, items), expected);
}

#[track_caller]
pub fn assert_bounds(items: &str, expected: Bounds) {
    assert_bounds_in(Ifc::empty(), items, expected);
}

/// Asserts the least and greatest x + y, and then those of x - y.
#[track_caller]
pub fn assert_diagonals(items: &str, expected: [f64; 4]) {
    let diagonal = line("Diagonal", [0.0, 0.0], FRAC_PI_4, &[(1000.0, 0.0)]);
    let extents = measured(&with_body(Ifc::empty(), items), model_of([diagonal]));
    let [from, to, right, left, ..] = bounds(&extents.rows[0]);
    let sums = [from, to, -left, -right].map(|reach| reach * SQRT_2);
    assert_near(sums, expected, CHORDS);
}

/// How near a shape comes to the origin in plan, which is the centre of the curve that it is
/// measured along. That curve is open to the east, as a shape with a bay has to be.
pub fn distance_from_origin(items: &str) -> f64 {
    let ring = line("Ring", [50.0, 0.0], FRAC_PI_2, &[(310.0, 50.0)]);
    let extents = measured(&with_body(Ifc::empty(), items), model_of([ring]));
    50.0 + extents.rows[0].min_offset_right
}

/// A profile that is extruded 1 upwards.
pub fn prism(profile: &str) -> String {
    format!("<IFCEXTRUDEDAREASOLID({profile},$,<D 0,0,1>,1)>")
}

/// A rectangle with a corner at the origin.
pub fn cornered(x: f64, y: f64) -> String {
    format!("<IFCARBITRARYCLOSEDPROFILEDEF(.AREA.,$,<PATH 0,0 {x},0 {x},{y} 0,{y} 0,0>)>")
}

/// A box from the origin to (1, 2, 3).
pub const BLOCK: &str = "<IFCBLOCK(#4,1,2,3)>";
pub const BLOCK_BOUNDS: Bounds = [0.0, 1.0, 0.0, 2.0, 0.0, 3.0];

/// A representation map of `items`.
pub fn map_of(items: &str) -> String {
    format!("<IFCREPRESENTATIONMAP(#4,<IFCSHAPEREPRESENTATION(#5,'Body','CSG',({items}))>)>")
}

/// A mapped item that only moves.
pub fn moved(map: &str, origin: &str) -> String {
    format!("<IFCMAPPEDITEM({map},<IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,<P {origin}>,$,$)>)>")
}

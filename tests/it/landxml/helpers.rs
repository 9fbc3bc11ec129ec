//! Makes and measures small files.

use chainage::{Format, Model, Point, Reading};

use crate::support::common::{read, written};

/// A plan that runs 1,000 m east from the origin.
pub const STRAIGHT: &str =
    "<CoordGeom><Line><Start>0 0</Start><End>0 1000</End></Line></CoordGeom>";

/// A file in metres with the alignment A, which starts at station 100 and has this content.
pub fn document(header: &str, alignment: &str) -> String {
    format!(
        "<LandXML version=\"1.2\">\n<Units><Metric linearUnit=\"meter\"/></Units>{header}\n\
         <Alignments><Alignment name=\"A\" staStart=\"100\">\n{alignment}\n</Alignment></Alignments></LandXML>"
    )
}

/// Reads an alignment that has [`STRAIGHT`] and then `rest`.
pub fn along_straight(rest: &str) -> Reading {
    read(document("", &format!("{STRAIGHT}{rest}")))
}

/// A `Profile` of plain PVIs, each a station and a height.
pub fn profile(points: &[[f64; 2]]) -> String {
    let pvi = |[station, height]: &[f64; 2]| format!("<PVI>{station} {height}</PVI>");
    let pvis: String = points.iter().map(pvi).collect();
    format!("<Profile><ProfAlign>{pvis}</ProfAlign></Profile>")
}

/// Our LandXML of `model`, as other programs see it: with no records.
pub fn without_records(model: &Model) -> String {
    let text = written(model, Format::LandXml);
    let lines = text.lines();
    lines
        .filter(|line| !line.contains("Feature") && !line.contains("<Property"))
        .collect()
}

/// The point at a distance along the first alignment.
pub fn at(reading: &Reading, distance: f64) -> Point {
    reading.model.network().unwrap().centrelines()[0]
        .at(distance)
        .unwrap()
}

pub fn xy(reading: &Reading, distance: f64) -> [f64; 2] {
    [at(reading, distance).x, at(reading, distance).y]
}

pub fn heights<const N: usize>(reading: &Reading, distances: [f64; N]) -> [f64; N] {
    distances.map(|distance| at(reading, distance).z.unwrap())
}

//! Makes and measures small files.

use chainage::{Point, Reading};

use crate::support::common::read;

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

//! What the tests of reference systems share.

use chainage::{
    Alignment, Format, HorizontalAlignment, HorizontalKind, HorizontalSegment, MapConversion,
    Model, Report, WriteOptions,
};
use serde_json::Value;

/// In degrees: about two centimetres.
pub(super) const SAME_DEGREE: f64 = 2e-7;

/// A model of a straight of 10 m that runs east from `start`, in metres.
pub(super) fn line_in(crs: &str, start: [f64; 2]) -> Model {
    let straight = HorizontalSegment::new(HorizontalKind::Line, start, 0.0, 10.0, [0.0; 2]);
    let mut model = Model::new("Map");
    let plan = HorizontalAlignment::new(vec![straight]);
    model.alignments.push(Alignment::new("A", plan));
    model.map_conversion = Some(MapConversion::new(crs));
    model
}

pub(super) fn map_of(model: &mut Model) -> &mut MapConversion {
    model.map_conversion.as_mut().unwrap()
}

/// The longitude and the latitude of the start, and the warnings.
pub(super) fn in_degrees(model: &Model) -> chainage::Result<([f64; 2], String)> {
    let mut bytes = Vec::new();
    let options = WriteOptions::default().with_format(Format::GeoJson);
    let report = options.write_to(model, &mut bytes)?;
    let file: Value = serde_json::from_slice(&bytes).unwrap();
    let start = file["features"][0]["geometry"]["coordinates"][0].clone();
    Ok((serde_json::from_value(start).unwrap(), said(&report)))
}

pub(super) fn said(report: &Report) -> String {
    report.warnings().iter().map(ToString::to_string).collect()
}

/// LandXML of a straight of 1,000 units that runs east from `start`.
pub(super) fn landxml(code: u32, unit: &str, [east, north]: [f64; 2]) -> String {
    let (system, end) = (
        if unit == "meter" {
            "Metric"
        } else {
            "Imperial"
        },
        east + 1e3,
    );
    format!(
        r#"<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2">
        <Units><{system} linearUnit="{unit}"/></Units><CoordinateSystem epsgCode="{code}"/>
        <Alignments><Alignment name="A" length="1000" staStart="0"><CoordGeom>
        <Line><Start>{north} {east}</Start><End>{north} {end}</End></Line></CoordGeom>
        <Profile><ProfAlign name="P"><PVI>0 50</PVI><PVI>1000 50</PVI></ProfAlign></Profile>
        </Alignment></Alignments></LandXML>"#
    )
}

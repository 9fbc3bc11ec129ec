//! What the tests of GeoJSON share.

use chainage::{
    Alignment, Format, HorizontalAlignment, HorizontalKind, HorizontalSegment, MapConversion,
    Model, WriteOptions,
};
use serde_json::Value;

/// A tenth of a millimetre, and the rounding of the output.
pub(super) const DEGREES: f64 = 1.5e-9;

/// A point in EPSG:25832, and its longitude and latitude.
pub(super) const STUTTGART: ([f64; 2], [f64; 2]) = (
    [512_400.0, 5_403_200.0],
    [9.168_795_526_0, 48.781_676_546_8],
);

/// A model of one arc that starts eastwards. With a radius of 0 it is straight.
pub(super) fn model(crs: &str, start: [f64; 2], length: f64, radius: f64) -> Model {
    let segment =
        HorizontalSegment::new(HorizontalKind::CircularArc, start, 0.0, length, [radius; 2]);
    let mut model = Model::new("Map");
    model
        .alignments
        .push(Alignment::new("A", HorizontalAlignment::new(vec![segment])));
    model.map_conversion = Some(MapConversion::new(crs));
    model
}

/// The features and the warnings.
pub(super) fn convert(model: &Model) -> chainage::Result<(Vec<Value>, String)> {
    let (mut options, mut bytes) = (WriteOptions::default(), Vec::new());
    options.format = Some(Format::GeoJson);
    let said = options
        .write_to(model, &mut bytes)?
        .warnings()
        .iter()
        .map(ToString::to_string)
        .collect();
    Ok((
        serde_json::from_slice::<Value>(&bytes).unwrap()["features"]
            .as_array()
            .unwrap()
            .clone(),
        said,
    ))
}

pub(super) fn vertices(feature: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap()
}

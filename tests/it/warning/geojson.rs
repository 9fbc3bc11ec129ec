//! GeoJSON in the project's grid.

use chainage::{Format, MapConversion, Model, WriteOptions};

use super::inputs::{Written, eastward, gradient, with_profile};
use super::twins::{Twins, cases};

cases! { unnamed_grid, heights_beyond_profile }

fn write_on_grid(model: Model) -> Written {
    let options = WriteOptions::default()
        .with_format(Format::GeoJson)
        .with_map(true);
    Written::by(|out| options.write_to(&model, out))
}

fn unnamed_grid() -> Twins<Written> {
    let twins = Twins::new("EPSG:3857", "Site grid").map(|crs| {
        let mut model = eastward();
        model.map_conversion = Some(MapConversion::new(crs));
        write_on_grid(model)
    });
    assert!(twins.flawed.text.contains(r#""crs":null"#));
    twins
}

fn heights_beyond_profile() -> Twins<Written> {
    let whole = eastward().network().unwrap().centrelines()[0].length();
    let twins = Twins::new(whole, whole / 2.0)
        .map(|length| write_on_grid(with_profile(vec![gradient(0.0, length, 10.0, 0.01)])));
    let last_height = format!(",{:.4}]]", 10.0 + whole * 0.01);
    assert!(twins.flawed.text.contains(&last_height));
    twins
}

//! What the tests of hand-written files put into a file, and ask of its model.

use chainage::Position;

use crate::support::common::{read, warnings};
use crate::support::step_text::Ifc;

/// Where the element `name` is.
pub fn position_in(model: &chainage::Model, name: &str) -> Position {
    model
        .network()
        .unwrap()
        .placements()
        .iter()
        .find(|p| p.element.name.as_deref() == Some(name))
        .unwrap()
        .at
}

/// Where the element `name` of a file is.
pub fn position(text: &str, name: &str) -> Position {
    position_in(&read(text).model, name)
}

/// x, y and z of the alignment `name`, with 0 for no height.
pub fn point(text: &str, name: &str, distance: f64) -> [f64; 3] {
    let model = read(text).model;
    let point = model
        .network()
        .unwrap()
        .centreline(name)
        .unwrap()
        .at(distance)
        .unwrap();
    [point.x, point.y, point.z.unwrap_or(0.0)]
}

/// The file with a signal named S, at 100 m along `curve`.
pub fn with_signal(mut file: Ifc, offsets: &str, curve: &str) -> String {
    let placement = file.linear(100.0, offsets, curve);
    file.product("IFCSIGNAL", "S", &placement);
    file.text()
}

/// Whether reading `text` raises `code`.
pub fn raises(text: &str, code: &str) -> bool {
    warnings(&read(text)).contains(&code)
}

/// Adds a signal named S, 3 m left of `curve`. `cached` is its CartesianPosition, if it has one.
pub fn add_signal(file: &mut Ifc, curve: &str, distance: f64, cached: Option<&str>) {
    let point = file.point_along(distance, "3.,$,$", curve);
    let cached = cached.map_or("$".into(), |origin| file.axes_3d(origin, "0.,1.,0."));
    let placement = file.linear_at(&point, "$,$", &cached);
    file.product("IFCSIGNAL", "S", &placement);
}

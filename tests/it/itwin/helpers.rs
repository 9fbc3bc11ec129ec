//! Makes and measures files of props.

use chainage::{Basis, Format, Model};
use serde_json::{Value, json};

use crate::support::common::{read, written};

/// A model with an object of every class.
pub fn every_class() -> Model {
    read(include_str!("../../data/every_class.json")).model
}

/// The model as a file of props.
pub fn props(model: &Model) -> Value {
    serde_json::from_str(&written(model, Format::Itwin)).unwrap()
}

/// The file as other programs see it: with no `jsonProperties`.
pub fn stripped(mut file: Value) -> Value {
    for element in file["elements"].as_array_mut().unwrap() {
        element["jsonProperties"] = Value::Null;
    }
    file
}

/// The point at a distance along an alignment.
pub fn point(model: &Model, alignment: &str, distance: f64) -> [f64; 3] {
    model
        .network()
        .unwrap()
        .centreline(alignment)
        .unwrap()
        .frame(distance, Basis::Profile)
        .unwrap()
        .origin
}

/// Where the located element of this name is.
pub fn origin(model: &Model, name: &str) -> [f64; 3] {
    let placements = model.network().unwrap().placements();
    placements
        .iter()
        .find(|found| found.element.name.as_deref() == Some(name))
        .unwrap()
        .at
        .frame
        .origin
}

/// A dump of the alignment A, with no GUIDs, models or categories.
pub fn dump(plan: Value) -> Value {
    json!({"aspects": [], "relationships": [], "elements": [
        {"classFullName": "RoadRailAlignment:HorizontalAlignment", "id": "0x1a", "horizontalGeometry": plan},
        {"classFullName": "RoadRailAlignment.Alignment", "id": "0x1b", "userLabel": "A", "horizontal": {"id": "0x1a"}},
    ]})
}

/// A dump in which A runs 100 m along x.
pub fn straight() -> Value {
    dump(json!({"path": [{"lineSegment": [[0, 0], [100, 0]]}]}))
}

pub fn push(file: &mut Value, list: &str, props: Value) {
    file[list].as_array_mut().unwrap().push(props);
}

/// Gives the element `id` a position along A.
pub fn locate(file: &mut Value, id: &str, position: Value) {
    let class = "LinearReferencing:LinearlyReferencedAtLocation";
    push(
        file,
        "aspects",
        json!({"classFullName": class, "element": {"id": id}, "atPosition": position}),
    );
    let class = "LinearReferencing:ILinearlyLocatedAlongILinearElement";
    push(
        file,
        "relationships",
        json!({"classFullName": class, "sourceId": id, "targetId": "0x1b"}),
    );
}

/// [`straight`] with this main profile.
pub fn with_profile(profile: Value) -> Value {
    let mut file = straight();
    let class = "RoadRailAlignment:VerticalAlignment";
    push(
        &mut file,
        "elements",
        json!({"classFullName": class, "id": "0x1c", "model": "0x1b", "verticalGeometry": profile}),
    );
    file["elements"][1]["mainVertical"] = json!({"id": "0x1c"});
    file
}

/// The first point, the last point and the length of the one alignment.
pub fn ends(file: &Value) -> [f64; 5] {
    let model = read(file.to_string()).model;
    let length = model.alignments[0].horizontal.as_ref().unwrap().length();
    let ([a, b, _], [c, d, _]) = (point(&model, "A", 0.0), point(&model, "A", length));
    [a, b, c, d, length]
}

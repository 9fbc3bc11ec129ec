//! The properties of a feature, as the one flat table that GIS programs show.

use serde_json::{Map, Value, json};

use crate::model::{Centreline, MapConversion, Object, Placement, Position};

pub(super) fn of_alignment(line: &Centreline<'_>) -> Value {
    let start = line.station(0.0);
    let end = line.station(line.length());
    let own = json!({
        "class": "IfcAlignment",
        "length": line.length(),
        "station": start,
        "station_text": line.station_text(start),
        "to_station": end,
        "to_station_text": line.station_text(end),
    });
    flatten(line.alignment.object(), "alignment", [own])
}

pub(super) fn of_location(
    placement: &Placement<'_>,
    line: &Centreline<'_>,
    map: &MapConversion,
) -> Value {
    let element = placement.element;
    let own = json!({
        "class": element.ifc_class(),
        "alignment": line.alignment.object().label(),
        "alignment_id": line.alignment.global_id,
    });
    let at = of_position("", &placement.at, line, map);
    let to = placement.to.map(|to| of_position("to_", &to, line, map));
    let kind = if element.class.is_referent() {
        "referent"
    } else {
        "element"
    };
    flatten(element.object(), kind, [own, at].into_iter().chain(to))
}

/// One end of a location, with `prefix` before each key.
fn of_position(
    prefix: &str,
    position: &Position,
    line: &Centreline<'_>,
    map: &MapConversion,
) -> Value {
    let height = map.to_map(position.frame.origin)[2];
    let values = [
        ("distance", json!(position.distance)),
        ("station", json!(position.station)),
        ("station_text", json!(line.station_text(position.station))),
        ("offset_right", json!(position.offset_right)),
        ("offset_up", json!(position.offset_up)),
        ("height", json!(height)),
    ];
    values
        .into_iter()
        .map(|(key, value)| (format!("{prefix}{key}"), value))
        .collect()
}

/// The object's identity, the members of `groups`, its other attributes, and then each property as
/// `Set.Name`. Attributes that are not set are left out.
fn flatten(object: Object<'_>, kind: &str, groups: impl IntoIterator<Item = Value>) -> Value {
    let mut all = Map::new();
    let identity = json!({"global_id": object.global_id, "kind": kind, "name": object.name});
    let details = json!({
        "description": object.description,
        "predefined_type": object.ifc.predefined_type,
        "object_type": object.ifc.object_type,
        "tag": object.ifc.tag,
    });
    for group in [identity].into_iter().chain(groups).chain([details]) {
        if let Value::Object(group) = group {
            all.extend(group.into_iter().filter(|(_, value)| !value.is_null()));
        }
    }
    for (set, name, property) in object.property_sets.iter() {
        all.insert(format!("{set}.{name}"), json!(property.value));
    }
    Value::Object(all)
}

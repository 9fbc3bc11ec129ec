//! Our own `Feature`, which keeps exactly what LandXML can only approximate or has no place for.
//!
//! A record carries a checksum of the LandXML that it was written with. Once that is edited, the record is void, so
//! it never overrules what other programs see.

use glam::DAffine3;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::node::Node;
use crate::model::{Alignment, GlobalId, LocatedElement, MapConversion};

const CODE: &str = "chainage";

/// The most bytes of a record in one property, since XML parsers limit the size of an attribute.
const PART_BYTES: usize = 4000;

/// An alignment as the model has it, with the referents that set its stations.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct AlignmentRecord {
    pub(super) alignment: Alignment,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) stations: Vec<LocatedElement>,
}

/// What a `Project` and a `CoordinateSystem` do not say.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub(super) struct ProjectRecord {
    pub(super) global_id: GlobalId,
    pub(super) map_conversion: Option<MapConversion>,
}

pub(super) enum Found<T> {
    None,
    /// What it stood for was edited.
    Void,
    Valid(T),
}

/// From project coordinates to a file's: the map conversion, unless it has a scale, which would change every length.
pub(super) fn file_frame(map: Option<&MapConversion>) -> Option<DAffine3> {
    // A nanometre in a metre.
    let is_rigid =
        |map: &&MapConversion| map.scale.iter().all(|factor| (factor - 1.0).abs() < 1e-9);
    map.filter(is_rigid).map(|map| {
        MapConversion {
            scale: [1.0; 3],
            ..map.clone()
        }
        .affine()
    })
}

/// All that the geometry of an `Alignment` depends on, as one text.
pub(super) fn alignment_subject(
    node: &Node<'_>,
    units: [f64; 2],
    map: Option<&MapConversion>,
) -> String {
    let frame = map.map(|map| (map.origin, map.rotation, map.scale));
    let frame = frame.filter(|frame| *frame != ([0.0; 3], 0.0, [1.0; 3]));
    let numbers = serde_json::json!([units, frame, node.attribute("staStart")]);
    let mut subject = numbers.to_string();
    node.children
        .iter()
        .filter(|child| child.name != "Feature")
        .for_each(|child| child.spell(&mut subject));
    subject
}

/// The same for a project's record.
pub(super) fn project_subject(coordinate_system: Option<&Node<'_>>) -> String {
    let mut subject = String::new();
    coordinate_system.inspect(|node| node.spell(&mut subject));
    subject
}

fn checksum(subject: &str, json: &str) -> String {
    GlobalId::from_name(subject).derive(json).to_string()
}

pub(super) fn feature(record: &impl Serialize, subject: &str) -> Node<'static> {
    let property = |label, value: &str| {
        Node::new("Property")
            .with("label", label)
            .with("value", value)
    };
    // JSON leaves these two as they are, and XML cannot hold them.
    let json = serde_json::to_string(record).unwrap_or_default();
    let json = json
        .replace('\u{fffe}', "\\ufffe")
        .replace('\u{ffff}', "\\uffff");
    let mut properties = vec![property("checksum", &checksum(subject, &json))];
    let mut rest = json.as_str();
    while !rest.is_empty() {
        let (part, after) = rest.split_at(rest.floor_char_boundary(PART_BYTES));
        properties.push(property("record", part));
        rest = after;
    }
    Node::new("Feature")
        .with("code", CODE)
        .with_children(properties)
}

pub(super) fn is_ours(feature: &Node<'_>) -> bool {
    feature.attribute("code") == Some(CODE)
}

pub(super) fn find<T: DeserializeOwned>(
    owner: &Node<'_>,
    subject: impl FnOnce() -> String,
) -> Found<T> {
    let Some(feature) = owner.all("Feature").find(|feature| is_ours(feature)) else {
        return Found::None;
    };
    let joined = |label| -> String {
        let properties = feature
            .all("Property")
            .filter(|property| property.attribute("label") == Some(label));
        properties
            .filter_map(|property| property.attribute("value"))
            .collect()
    };
    let json = joined("record");
    let is_intact = joined("checksum") == checksum(&subject(), &json);
    is_intact
        .then(|| serde_json::from_str(&json).ok())
        .flatten()
        .map_or(Found::Void, Found::Valid)
}

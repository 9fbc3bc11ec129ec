//! Our own `Feature`, which keeps exactly what LandXML can only approximate or has no place for.
//!
//! The feature holds a record as JSON, and a checksum of that JSON and of the LandXML that it was
//! written with: its *subject*. Once either is edited the record is void, so it never overrules
//! what other programs see.

use glam::DAffine3;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::element::XmlElement;
use super::units::XmlUnits;
use crate::model::{Alignment, GlobalId, LocatedElement, MapConversion, SAME_SCALE};

/// The `code` of our features.
pub(super) const CODE: &str = "chainage";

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

/// Whether an element has a record that can be trusted.
pub(super) enum RecordStatus<T> {
    Absent,
    /// The record or its subject was edited.
    Void,
    Valid(T),
}

/// The transform from project coordinates to those of a file, which are the map's. There is none
/// for a map conversion with a scale, since that would change every length.
pub(super) fn file_frame(map: &MapConversion) -> Option<DAffine3> {
    let mut factors = map.scale.iter();
    if !factors.all(|factor| (factor - 1.0).abs() < SAME_SCALE) {
        return None;
    }
    let rigid = MapConversion {
        scale: [1.0; 3],
        ..map.clone()
    };
    Some(rigid.affine())
}

/// The subject of an [`AlignmentRecord`]: all that the geometry of an `Alignment` depends on.
pub(super) fn alignment_subject(
    alignment: &XmlElement<'_>,
    units: XmlUnits,
    map: Option<&MapConversion>,
) -> String {
    let frame = map
        .map(|map| (map.origin, map.rotation, map.scale))
        .filter(|frame| *frame != ([0.0; 3], 0.0, [1.0; 3]));
    let start = alignment.attribute("staStart");
    let mut subject = serde_json::json!([[units.length, units.height], frame, start]).to_string();
    append_children(alignment, &mut subject);
    subject
}

/// A digest of the points of an `Alignment`'s plan.
pub(super) fn plan_digest(alignment: &XmlElement<'_>) -> GlobalId {
    let mut points = String::new();
    for element in alignment.all("CoordGeom").flat_map(|plan| &plan.children) {
        append_children(element, &mut points);
    }
    GlobalId::from_name(&points)
}

/// The subject of a [`ProjectRecord`].
pub(super) fn project_subject(coordinate_system: Option<&XmlElement<'_>>) -> String {
    let mut subject = String::new();
    if let Some(element) = coordinate_system {
        append_element(element, &mut subject);
    }
    subject
}

/// Appends all that `element` says, in a form that depends neither on white space nor on the order
/// of attributes.
fn append_element(element: &XmlElement<'_>, subject: &mut String) {
    subject.extend(["< ", &element.name, " "]);
    let mut attributes: Vec<_> = element.attributes.iter().collect();
    attributes.sort();
    for (key, value) in attributes {
        subject.extend([key.as_ref(), " ", value, " "]);
    }
    for word in element.text.split_whitespace() {
        subject.extend([word, " "]);
    }
    append_children(element, subject);
    subject.push('>');
}

/// Features are passed over: they do not change geometry, and one of them holds the checksum.
fn append_children(element: &XmlElement<'_>, subject: &mut String) {
    for child in &element.children {
        if child.name != "Feature" {
            append_element(child, subject);
        }
    }
}

fn checksum(subject: &str, json: &str) -> String {
    GlobalId::from_name(subject).derive(json).to_string()
}

/// The `Feature` that holds `record`.
pub(super) fn feature(record: &impl Serialize, subject: &str) -> XmlElement<'static> {
    // JSON leaves these two characters as they are, and XML cannot hold them.
    let json = serde_json::to_string(record)
        .unwrap_or_default()
        .replace('\u{fffe}', "\\ufffe")
        .replace('\u{ffff}', "\\uffff");
    let mut properties = vec![property("checksum", &checksum(subject, &json))];
    let mut rest = json.as_str();
    while !rest.is_empty() {
        let (part, after) = rest.split_at(rest.floor_char_boundary(PART_BYTES));
        properties.push(property("record", part));
        rest = after;
    }
    XmlElement::new("Feature")
        .with("code", CODE)
        .with_children(properties)
}

fn property(label: &str, value: &str) -> XmlElement<'static> {
    XmlElement::new("Property")
        .with("label", label)
        .with("value", value)
}

pub(super) fn is_ours(feature: &XmlElement<'_>) -> bool {
    feature.attribute("code") == Some(CODE)
}

/// The record among the features of `owner`. `subject` is worked out only if there is one.
pub(super) fn find<T: DeserializeOwned>(
    owner: &XmlElement<'_>,
    subject: impl FnOnce() -> String,
) -> RecordStatus<T> {
    let Some(feature) = owner.all("Feature").find(|feature| is_ours(feature)) else {
        return RecordStatus::Absent;
    };
    let json = joined_values(feature, "record");
    if joined_values(feature, "checksum") != checksum(&subject(), &json) {
        return RecordStatus::Void;
    }
    serde_json::from_str(&json).map_or(RecordStatus::Void, RecordStatus::Valid)
}

/// The values of all properties with this label, end to end.
fn joined_values(feature: &XmlElement<'_>, label: &str) -> String {
    feature
        .all("Property")
        .filter(|property| property.attribute("label") == Some(label))
        .filter_map(|property| property.attribute("value"))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_record_is_valid_until_its_subject_changes() {
        let record = "é".repeat(PART_BYTES);
        let owner = XmlElement::new("Project").with_children([feature(&record, "before")]);
        let intact = find::<String>(&owner, || "before".into());
        assert!(matches!(intact, RecordStatus::Valid(found) if found == record));
        let edited = find::<String>(&owner, || "after".into());
        assert!(matches!(edited, RecordStatus::Void));
    }

    #[test]
    fn a_subject_ignores_features_and_the_order_of_attributes() {
        let plain = XmlElement::new("A").with("x", 1).with("y", 2);
        let reordered = XmlElement::new("A")
            .with("y", 2)
            .with("x", 1)
            .with_children([XmlElement::new("Feature")]);
        assert_eq!(
            project_subject(Some(&plain)),
            project_subject(Some(&reordered))
        );
    }
}

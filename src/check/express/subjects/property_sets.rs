//! Sets of properties and quantities, and what they are assigned to.

use std::sync::Arc;

use crate::check::express::demand::LinkDemand::{DefinesType, Through};
use crate::check::express::demand::RecordDemand::{
    Excludes, Needs, Other, Set, Together, UniqueNames,
};
use crate::check::express::demand::{LinkRow, RecordRow};
use crate::check::express::file::SetsByName;
use crate::check::express::patterns::have_unique_names;
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;
use crate::step::Slot;

const NAMES_DEMAND: &str = "No two of its property sets have the same Name.";

const NAMES_ADVICE: &str = "merge the two sets into one";

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcDoorLiningProperties.WR31",
        Needs("LiningDepth", &["LiningThickness"]),
    ),
    (
        "IfcDoorLiningProperties.WR32",
        Needs("ThresholdDepth", &["ThresholdThickness"]),
    ),
    (
        "IfcDoorLiningProperties.WR33",
        Together("TransomOffset", "TransomThickness"),
    ),
    (
        "IfcDoorLiningProperties.WR34",
        Together("CasingDepth", "CasingThickness"),
    ),
    (
        "IfcElementQuantity.UniqueQuantityNames",
        UniqueNames("Quantities"),
    ),
    ("IfcPropertySet.ExistsName", Set(&["Name"])),
    (
        "IfcPropertySet.UniquePropertyNames",
        UniqueNames("HasProperties"),
    ),
    ("IfcPropertySetTemplate.ExistsName", Set(&["Name"])),
    (
        "IfcPropertySetTemplate.UniquePropertyNames",
        UniqueNames("HasPropertyTemplates"),
    ),
    (
        "IfcRelDefinesByProperties.NoRelatedTypeObject",
        Excludes("RelatedObjects", &["IfcTypeObject"]),
    ),
    (
        "IfcTypeObject.UniquePropertySetNames",
        Other(types_sets_differ, NAMES_DEMAND, NAMES_ADVICE),
    ),
    (
        "IfcWindowLiningProperties.WR31",
        Needs("LiningDepth", &["LiningThickness"]),
    ),
    (
        "IfcWindowLiningProperties.WR32",
        Needs("SecondTransomOffset", &["FirstTransomOffset"]),
    ),
    (
        "IfcWindowLiningProperties.WR33",
        Needs("SecondMullionOffset", &["FirstMullionOffset"]),
    ),
];

pub(super) const LINK_ROWS: &[LinkRow] = &[
    ("IfcDoorLiningProperties.WR35", DefinesType("IfcDoorType")),
    (
        "IfcDoorPanelProperties.ApplicableToType",
        DefinesType("IfcDoorType"),
    ),
    (
        "IfcObject.UniquePropertySetNames",
        Through(
            "IsDefinedBy",
            objects_sets_differ,
            NAMES_DEMAND,
            NAMES_ADVICE,
        ),
    ),
    (
        "IfcWindowLiningProperties.WR34",
        DefinesType("IfcWindowType"),
    ),
    (
        "IfcWindowPanelProperties.ApplicableToType",
        DefinesType("IfcWindowType"),
    ),
];

/// Only sets of properties count: sets of quantities may share a name.
fn is_property_set(definition: &Peer<'_>) -> bool {
    definition.is_a("IfcPropertySet")
}

fn types_sets_differ(object_type: JudgedRecord<'_>) -> Option<String> {
    let sets = object_type.peers("HasPropertySets").filter(is_property_set);
    have_unique_names("HasPropertySets", sets)
}

/// One relationship may give many sets to many objects. So the sets of the large relationships are
/// held against each other once, and for each object only its other sets are looked up in them.
fn objects_sets_differ<'a>(object: Peer<'a>, relationships: &[Peer<'a>]) -> Option<String> {
    let (mut own, mut shared, mut key) = (SetsByName::default(), Vec::new(), Vec::new());
    for &relationship in relationships {
        if assigns_many(relationship) {
            shared.push(shared_sets(relationship)?);
            key.push(relationship.slot);
        } else {
            add_assigned_sets(relationship, &mut own)?;
        }
    }
    let known = &object.file.known.namesakes;
    let [first, second] = (own.namesakes)
        .or_else(|| shared.iter().find_map(|sets| namesakes_between(&own, sets)))
        .or_else(|| {
            (!shared.is_empty()).then(|| known.get_or(key, || namesakes_among(&shared)))?
        })?;
    let name = Peer::at(object.file, first)?.word("Name")?;
    let [first, second] = [first, second].map(|slot| object.file.document.id(slot));
    Some(format!(
        "has the property sets {first} and {second}, which are both named '{name:.60}'"
    ))
}

fn assigns_many(relationship: Peer<'_>) -> bool {
    relationship.is_large() && relationship.follow("RelatingPropertyDefinition").is_none()
}

fn shared_sets(relationship: Peer<'_>) -> Option<Arc<SetsByName>> {
    let known = &relationship.file.known.assigned_sets;
    known.get_or(relationship.slot, || {
        let mut sets = SetsByName::default();
        add_assigned_sets(relationship, &mut sets)?;
        Some(Arc::new(sets))
    })
}

/// Gives `None` if a set has no name, which leaves the rule undecided.
fn add_assigned_sets(relationship: Peer<'_>, sets: &mut SetsByName) -> Option<()> {
    let assigned = relationship.peers("RelatingPropertyDefinition");
    for set in assigned.filter(is_property_set) {
        sets.add(set.word("Name")?.into_owned(), set.slot);
    }
    Some(())
}

/// The earliest two sets with one name, of which one is in `few` and the other in `many`.
fn namesakes_between(few: &SetsByName, many: &SetsByName) -> Option<[Slot; 2]> {
    let pairs = few
        .first
        .iter()
        .filter_map(|(name, &set)| Some([*many.first.get(name)?, set]));
    pairs.filter(|[one, other]| one != other).min()
}

/// The largest group is only looked into, so an object's cost is that of its other groups.
fn namesakes_among(groups: &[Arc<SetsByName>]) -> Option<[Slot; 2]> {
    let largest = groups.iter().max_by_key(|sets| sets.first.len())?;
    let mut others = SetsByName::default();
    for sets in groups.iter().filter(|sets| !Arc::ptr_eq(sets, largest)) {
        for (name, &set) in &sets.first {
            others.add(name.clone(), set);
        }
    }
    (groups.iter().find_map(|sets| sets.namesakes))
        .or(others.namesakes)
        .or_else(|| namesakes_between(&others, largest))
}

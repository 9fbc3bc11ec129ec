//! Single properties and quantities, their templates, and tables of values.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::check::express::demand::RecordDemand::{
    Apart, NotItself, Other, PeerHas, SameCount, SameType, UniqueNames, Within,
};
use crate::check::express::demand::RecordRow;
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::AtLeast;
use crate::step::Value;
use crate::text::counted;

pub(super) const ROWS: &[RecordRow] = &[
    ("IfcComplexProperty.WR21", NotItself("HasProperties")),
    ("IfcComplexProperty.WR22", UniqueNames("HasProperties")),
    (
        "IfcComplexPropertyTemplate.NoSelfReference",
        NotItself("HasPropertyTemplates"),
    ),
    (
        "IfcComplexPropertyTemplate.UniquePropertyNames",
        UniqueNames("HasPropertyTemplates"),
    ),
    (
        "IfcPhysicalComplexQuantity.NoSelfReference",
        NotItself("HasQuantities"),
    ),
    (
        "IfcPhysicalComplexQuantity.UniqueQuantityNames",
        UniqueNames("HasQuantities"),
    ),
    (
        "IfcPropertyBoundedValue.SameUnitLowerSet",
        SameType(&["LowerBoundValue", "SetPointValue"]),
    ),
    (
        "IfcPropertyBoundedValue.SameUnitUpperLower",
        SameType(&["UpperBoundValue", "LowerBoundValue"]),
    ),
    (
        "IfcPropertyBoundedValue.SameUnitUpperSet",
        SameType(&["UpperBoundValue", "SetPointValue"]),
    ),
    (
        "IfcPropertyDependencyRelationship.NoSelfReference",
        Apart("DependingProperty", "DependantProperty"),
    ),
    (
        "IfcPropertyEnumeratedValue.WR21",
        Other(
            values_are_offered,
            "Each value is one of those of the EnumerationReference.",
            "choose one of its values, with the same type and letter case",
        ),
    ),
    (
        "IfcPropertyEnumeration.WR01",
        SameType(&["EnumerationValues"]),
    ),
    ("IfcPropertyListValue.WR31", SameType(&["ListValues"])),
    (
        "IfcPropertyTableValue.WR21",
        SameCount("DefiningValues", "DefinedValues"),
    ),
    ("IfcPropertyTableValue.WR22", SameType(&["DefiningValues"])),
    ("IfcPropertyTableValue.WR23", SameType(&["DefinedValues"])),
    (
        "IfcQuantityArea.WR21",
        PeerHas("Unit", "UnitType", "AREAUNIT"),
    ),
    ("IfcQuantityArea.WR22", Within("AreaValue", AtLeast(0.0))),
    ("IfcQuantityCount.WR21", Within("CountValue", AtLeast(0.0))),
    (
        "IfcQuantityLength.WR21",
        PeerHas("Unit", "UnitType", "LENGTHUNIT"),
    ),
    (
        "IfcQuantityLength.WR22",
        Within("LengthValue", AtLeast(0.0)),
    ),
    (
        "IfcQuantityTime.WR21",
        PeerHas("Unit", "UnitType", "TIMEUNIT"),
    ),
    ("IfcQuantityTime.WR22", Within("TimeValue", AtLeast(0.0))),
    (
        "IfcQuantityVolume.WR21",
        PeerHas("Unit", "UnitType", "VOLUMEUNIT"),
    ),
    (
        "IfcQuantityVolume.WR22",
        Within("VolumeValue", AtLeast(0.0)),
    ),
    (
        "IfcQuantityWeight.WR21",
        PeerHas("Unit", "UnitType", "MASSUNIT"),
    ),
    (
        "IfcQuantityWeight.WR22",
        Within("WeightValue", AtLeast(0.0)),
    ),
    (
        "IfcTable.WR1",
        Other(
            rows_are_equally_long,
            "Every row has as many cells as the first.",
            "fill the short rows up",
        ),
    ),
    (
        "IfcTable.WR2",
        Other(
            has_one_heading_at_most,
            "At most one row is a heading.",
            "merge the headings into one row",
        ),
    ),
];

fn values_are_offered(property: JudgedRecord<'_>) -> Option<String> {
    let enumeration = property.follow("EnumerationReference")?;
    let mut values = property.items("EnumerationValues");
    let stray = if enumeration.is_large() {
        let offered = offered_spellings(enumeration)?;
        values.find(|value| !offered.contains(&value.to_string()))?
    } else {
        let offered = enumeration.items("EnumerationValues")?;
        values.find(|value| !offered.contains(value))?
    };
    Some(format!(
        "has the value {stray:.80}, which {enumeration} does not offer"
    ))
}

fn offered_spellings(enumeration: Peer<'_>) -> Option<Arc<FxHashSet<String>>> {
    let known = &enumeration.file.known.enumerations;
    known.get_or(enumeration.slot, || {
        let values = enumeration.items("EnumerationValues")?;
        Some(Arc::new(values.iter().map(Value::to_string).collect()))
    })
}

fn rows_are_equally_long(table: JudgedRecord<'_>) -> Option<String> {
    let wanted = table.follow("Rows")?.count("RowCells")?;
    table.peers("Rows").find_map(|row| {
        let cells = counted(
            row.count("RowCells").filter(|&count| count != wanted)?,
            "cell",
        );
        Some(format!(
            "has {cells} in the row {}, but {wanted} in its first",
            row.id()
        ))
    })
}

fn has_one_heading_at_most(table: JudgedRecord<'_>) -> Option<String> {
    let is_heading =
        |row: &Peer<'_>| row.value("IsHeading").and_then(|own| own.as_bool()) == Some(true);
    let mut headings = table.peers("Rows").filter(is_heading);
    let (first, second) = (headings.next()?.id(), headings.next()?.id());
    Some(format!("has both {first} and {second} as headings"))
}

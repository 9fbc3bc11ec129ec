//! Lists the property sets and quantities of an IFC file of any edition, from IFC2X3 on.
//!
//! ```text
//! cargo run --example property_sets -- samples/railway.ifc
//! ```

use std::error::Error;
use std::io::{self, Write};

use chainage::{Instance, StepFile, Value};

/// The attributes that hold what a property or a quantity says. Each entity has some of them.
const VALUES: [&str; 15] = [
    "NominalValue",
    "EnumerationValues",
    "ListValues",
    "LowerBoundValue",
    "UpperBoundValue",
    "DefiningValues",
    "DefinedValues",
    "PropertyReference",
    "LengthValue",
    "AreaValue",
    "VolumeValue",
    "CountValue",
    "WeightValue",
    "TimeValue",
    "NumberValue",
];

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    let path = std::env::args_os().nth(1).ok_or("name an IFC file")?;
    list(&StepFile::open(path)?, &mut io::stdout().lock())
}

/// Writes each object that has property sets, its sets, and their properties.
pub(crate) fn list(file: &StepFile, out: &mut impl Write) -> Outcome {
    for object in file.by_type("IfcObjectDefinition")? {
        let sets = sets_of(object)?;
        if !sets.is_empty() {
            writeln!(
                out,
                "{} {} {}",
                object.id(),
                object.entity_name(),
                name(object)?
            )?;
        }
        for set in sets {
            writeln!(out, "  {}", name(set)?)?;
            for member in members(set)? {
                writeln!(out, "    {} = {}", name(member)?, value(member)?)?;
            }
        }
    }
    Ok(())
}

/// A type holds its sets itself. Any other object is given them by relationships, which refer to
/// it.
fn sets_of(object: Instance<'_>) -> chainage::Result<Vec<Instance<'_>>> {
    if object.is_a("IfcTypeObject") {
        return object.follow_all("HasPropertySets");
    }
    let mut sets = Vec::new();
    for relationship in object.inverse("IsDefinedBy")? {
        // In IFC2X3, the relationship to the object's type is among these.
        if relationship.is_a("IfcRelDefinesByProperties") {
            sets.extend(relationship.follow_all("RelatingPropertyDefinition")?);
        }
    }
    Ok(sets)
}

/// The properties or quantities of a set. A predefined set, such as a door's lining, has neither.
fn members(set: Instance<'_>) -> chainage::Result<Vec<Instance<'_>>> {
    if set.is_a("IfcPropertySet") {
        set.follow_all("HasProperties")
    } else if set.is_a("IfcElementQuantity") {
        set.follow_all("Quantities")
    } else {
        Ok(Vec::new())
    }
}

fn name(instance: Instance<'_>) -> chainage::Result<String> {
    Ok(instance.get("Name")?.as_str().unwrap_or("(no name)").into())
}

/// The values that `member` has, or the names of the parts of a complex one.
fn value(member: Instance<'_>) -> chainage::Result<String> {
    let mut words = Vec::new();
    for (attribute, value) in member.attributes()? {
        if matches!(attribute, "HasProperties" | "HasQuantities") {
            for part in member.follow_all(attribute)? {
                words.push(name(part)?);
            }
        } else if VALUES.contains(&attribute) && !value.is_unset() {
            words.push(in_words(&value));
        }
    }
    Ok(words.join("; "))
}

fn in_words(value: &Value<'_>) -> String {
    match value.untyped() {
        Value::String(text) => text.to_string(),
        Value::Real(real) => real.to_string(),
        Value::List(items) => items.iter().map(in_words).collect::<Vec<_>>().join(", "),
        other => other
            .as_bool()
            .map_or(other.to_string(), |truth| truth.to_string()),
    }
}

//! Holds `mapping/renames.tsv` against the schema tables.

use std::collections::BTreeSet;

use crate::ifc::vocabulary::{current_attribute, current_entity, current_value, is_rebuilt};
use crate::schema::{Attribute, Edition, EntityType, Schema, Type, TypeDeclaration};

/// Attributes whose type or need has changed, and that `records`, `values` or the rebuilding see
/// to.
const CONVERTED: [&str; 17] = [
    "CountValue",
    "CrossSectionPositions",
    "EndParam",
    "EndPoint",
    "FactorX",
    "FactorY",
    "FactorZ",
    "OffsetValues",
    "PlacementRelTo",
    "Position",
    "RelatedObjectsType",
    "RelativePlacement",
    "SegmentStart",
    "SelfIntersect",
    "StartParam",
    "Styles",
    "UsageType",
];

fn rows() -> impl Iterator<Item = Vec<&'static str>> {
    include_str!("../../../mapping/renames.tsv")
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect())
}

fn is_listed(entity: &EntityType, attribute: Option<&str>) -> bool {
    rows()
        .filter(|row| row[0] == "listed")
        .any(|row| match attribute {
            Some(attribute) => row[1] == attribute && entity.is_a(row[2]),
            None => row[1] == entity.name(),
        })
}

/// Every kind of value that a type admits, as a file spells it.
fn spellings(schema: &Schema, ty: &Type, in_select: bool) -> BTreeSet<String> {
    let one = |spelling: &str| BTreeSet::from([spelling.to_owned()]);
    match ty {
        Type::Aggregate(list) => spellings(schema, &list.item, false)
            .iter()
            .map(|item| format!("({item})"))
            .collect(),
        Type::Named(name) => match schema.type_named(name).map(|named| named.definition()) {
            Some(TypeDeclaration::Select(members)) => members
                .iter()
                .flat_map(|member| spellings(schema, &Type::Named(member), true))
                .collect(),
            Some(TypeDeclaration::Enumeration(values)) => {
                values.iter().map(|value| format!(".{value}")).collect()
            }
            Some(_) if in_select => one(&name.replace("NonNegativeLength", "Length")),
            Some(TypeDeclaration::Defined(inner)) => spellings(schema, inner, false),
            None => schema
                .entities()
                .filter(|entity| !entity.is_abstract() && entity.is_a(name))
                .filter_map(|entity| current_entity(entity.name(), None))
                .map(|entity| format!("#{}", entity.name()))
                .collect(),
        },
        Type::Boolean => [".T", ".F"].map(String::from).into(),
        Type::Logical => [".T", ".F", ".U"].map(String::from).into(),
        Type::String { .. } => one("text"),
        other => one(&format!("{other:?}")),
    }
}

/// What `old` admits and `new` does not, under any name.
fn narrowed(schema: &Schema, old: &Attribute, new: &Attribute) -> Vec<String> {
    let admitted = spellings(Edition::Add2.schema(), &new.ty, false);
    let takes_any = new.name == "PredefinedType" && admitted.contains(".USERDEFINED");
    let is_kept = |spelling: &String| {
        let renamed = spelling
            .strip_prefix('.')
            .map(|value| format!(".{}", current_value(value)));
        admitted.contains(spelling)
            || renamed.is_some_and(|renamed| takes_any || admitted.contains(&renamed))
    };
    spellings(schema, &old.ty, false)
        .into_iter()
        .filter(|spelling| !is_kept(spelling))
        .collect()
}

/// Compares older entities with the current ones.
#[derive(Default)]
struct Comparison {
    /// The differences that nothing handles.
    open: BTreeSet<String>,
    /// The pairs of types that have been compared for each edition.
    compared: BTreeSet<(Edition, String)>,
}

impl Comparison {
    fn entity(&mut self, edition: Edition, old: &EntityType) {
        let name = old.name();
        let Some(new) = current_entity(name, None) else {
            self.open.insert(format!("{name} is gone"));
            return;
        };
        let mut filled = Vec::new();
        for attribute in old.attributes().iter().filter(|own| !own.derived) {
            let label = attribute.name;
            let renamed = || new.position(current_attribute(old, label)?);
            let Some(position) = new.position(label).or_else(renamed) else {
                if !is_rebuilt(old, Some(label)) && !is_listed(old, Some(label)) {
                    self.open.insert(format!("{name}.{label} is gone"));
                }
                continue;
            };
            let wanted = &new.attributes()[position];
            filled.extend((!attribute.optional).then_some(wanted.name));
            let pair = format!("{:?}{:?}", attribute.ty, wanted.ty);
            if self.compared.insert((edition, pair)) && !CONVERTED.contains(&label) {
                for lost in narrowed(edition.schema(), attribute, wanted) {
                    self.open.insert(format!("{name}.{label} {lost}"));
                }
            }
        }
        for wanted in new.attributes().iter().filter(|own| needs_a_value(own)) {
            if !filled.contains(&wanted.name) && !CONVERTED.contains(&wanted.name) {
                self.open
                    .insert(format!("{name}.{} is required", wanted.name));
            }
        }
    }
}

/// Whether a current attribute is required and has no blank value.
fn needs_a_value(attribute: &Attribute) -> bool {
    let values = Edition::Add2.schema().enum_values(attribute);
    let has_blank = values.is_some_and(|all| all.contains(&"NOTDEFINED"));
    !attribute.optional && !attribute.derived && !has_blank
}

#[test]
fn every_difference_between_editions_is_handled_or_listed() {
    let mut comparison = Comparison::default();
    for edition in Edition::all().filter(|edition| (Edition::Ifc4..Edition::Add2).contains(edition))
    {
        for old in edition.schema().entities() {
            if !old.is_abstract() && !is_rebuilt(old, None) && !is_listed(old, None) {
                comparison.entity(edition, old);
            }
        }
    }
    assert!(comparison.open.is_empty(), "{:#?}", comparison.open);
}

#[test]
fn every_row_names_what_some_edition_has() {
    let entities = |name: &'static str| {
        Edition::all().filter_map(move |edition| edition.schema().entity(name))
    };
    let has = |entity: &EntityType, attribute: &str| entity.position(attribute).is_some();
    for row in rows() {
        let is_sound = match row[..] {
            ["entity", old, _, new] => {
                entities(old).count() > 0 && Edition::Add2.schema().entity(new).is_some()
            }
            ["value", _, "", _] => true,
            ["value", _, name, new] => matches!(
                Edition::Add2.schema().type_named(name).unwrap().definition(),
                TypeDeclaration::Enumeration(values) if values.contains(&new)
            ),
            ["default", attribute, entity, _] => {
                has(current_entity(entity, None).unwrap(), attribute)
            }
            ["rebuilt" | "listed", entity, "", ""] => entities(entity).count() > 0,
            ["attribute" | "rebuilt" | "listed", attribute, name, _] => {
                Edition::all().any(|edition| {
                    edition
                        .schema()
                        .entities()
                        .any(|entity| entity.is_a(name) && has(entity, attribute))
                })
            }
            _ => false,
        };
        assert!(is_sound, "{row:?}");
    }
}

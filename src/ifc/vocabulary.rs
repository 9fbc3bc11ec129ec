//! IFC's names for things: of each kind of segment, and of what the editions have renamed.
//!
//! The look-ups are in `mapping/segments.tsv` and `mapping/renames.tsv`, and in the schema of
//! IFC4X3_ADD2. "Current" means of that edition.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::de::value::{Error as ValueError, StrDeserializer};

use super::extension;
use crate::graph::Entity;
use crate::model::{CantKind, HorizontalKind, IfcClass, LocatedClass, VerticalKind};
use crate::schema::{Edition, EntityType, Type, TypeDeclaration};

static SEGMENTS: LazyLock<Vec<SegmentNames>> = LazyLock::new(|| {
    let rows = rows(include_str!("../../mapping/segments.tsv"));
    rows.map(
        |[layout, ifc_type, model_type, parent_curve]| SegmentNames {
            layout,
            ifc_type,
            model_type,
            parent_curve,
        },
    )
    .collect()
});

static RENAMES: LazyLock<Vec<Rename>> = LazyLock::new(|| {
    let rows = rows(include_str!("../../mapping/renames.tsv"));
    rows.filter_map(|[kind, old, condition, new]| {
        Some(Rename {
            kind: RenameKind::from_cell(kind)?,
            old,
            condition,
            new,
        })
    })
    .collect()
});

/// The attributes of a polynomial spiral, by rising power.
pub(crate) const POLYNOMIAL_TERMS: [&str; 8] = [
    "ConstantTerm",
    "LinearTerm",
    "QuadraticTerm",
    "CubicTerm",
    "QuarticTerm",
    "QuinticTerm",
    "SexticTerm",
    "SepticTerm",
];

/// A row of `segments.tsv`.
struct SegmentNames {
    layout: &'static str,
    ifc_type: &'static str,
    /// The kind's name in the model's JSON.
    model_type: &'static str,
    parent_curve: &'static str,
}

/// A row of `renames.tsv`. Its kind says what the other cells hold.
struct Rename {
    kind: RenameKind,
    old: &'static str,
    condition: &'static str,
    new: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum RenameKind {
    /// The entity `old` is now `new`. A `condition` is the enumeration that its predefined type
    /// must be from.
    Entity,
    /// The attribute `old` of the entity `condition` is now `new`.
    Attribute,
    /// The enumeration value `old` is now `new`.
    Value,
    /// The entity `condition` implied by its name that the attribute `old` has the value `new`.
    Default,
    /// An upgrade says in another way what `old` said: an entity, or an attribute of `condition`.
    Rebuilt,
}

impl RenameKind {
    /// `None` for the rows that only list what has no counterpart, which nothing looks up.
    fn from_cell(cell: &str) -> Option<Self> {
        match cell {
            "entity" => Some(Self::Entity),
            "attribute" => Some(Self::Attribute),
            "value" => Some(Self::Value),
            "default" => Some(Self::Default),
            "rebuilt" => Some(Self::Rebuilt),
            _ => None,
        }
    }
}

/// The cells of each row of a table, without its heading.
fn rows(table: &'static str) -> impl Iterator<Item = [&'static str; 4]> {
    let lines = table.lines().skip(1);
    lines.filter_map(|line| line.split('\t').collect::<Vec<_>>().try_into().ok())
}

fn renames(kind: RenameKind) -> impl Iterator<Item = &'static Rename> {
    RENAMES.iter().filter(move |rename| rename.kind == kind)
}

/// A kind of segment, with its names in IFC.
pub(crate) struct SegmentKindRow<K> {
    pub kind: K,
    /// The PredefinedType of the design parameters.
    pub ifc_type: &'static str,
    /// The entity of the parent curve.
    pub parent_curve: &'static str,
}

/// The kind of a segment of one of the three layouts.
pub(crate) trait SegmentKind: DeserializeOwned + PartialEq + Copy {
    /// The layout's name in the table.
    const LAYOUT: &'static str;

    /// Every kind of this layout.
    fn table() -> impl Iterator<Item = SegmentKindRow<Self>> {
        let of_layout = SEGMENTS.iter().filter(|names| names.layout == Self::LAYOUT);
        of_layout.filter_map(|names| {
            let model_type = StrDeserializer::<ValueError>::new(names.model_type);
            Some(SegmentKindRow {
                kind: Self::deserialize(model_type).ok()?,
                ifc_type: names.ifc_type,
                parent_curve: names.parent_curve,
            })
        })
    }

    /// The kind with a predefined type of any edition.
    fn from_ifc(predefined_type: &str) -> Option<Self> {
        let current = current_value(predefined_type);
        Self::table()
            .find(|row| row.ifc_type == current)
            .map(|row| row.kind)
    }

    /// The kind that has a current entity as its parent curve.
    fn from_parent_curve(entity: &str) -> Option<Self> {
        Self::table()
            .find(|row| row.parent_curve == entity)
            .map(|row| row.kind)
    }

    fn ifc_type(self) -> &'static str {
        Self::table()
            .find(|row| row.kind == self)
            .map_or("", |row| row.ifc_type)
    }

    fn parent_curve(self) -> &'static str {
        Self::table()
            .find(|row| row.kind == self)
            .map_or("", |row| row.parent_curve)
    }
}

impl SegmentKind for HorizontalKind {
    const LAYOUT: &'static str = "horizontal";
}

impl SegmentKind for VerticalKind {
    const LAYOUT: &'static str = "vertical";
}

impl SegmentKind for CantKind {
    const LAYOUT: &'static str = "cant";
}

/// The current name of an enumeration value of any edition.
pub(crate) fn current_value(value: &str) -> &str {
    let rename = renames(RenameKind::Value).find(|rename| rename.old == value);
    rename.map_or(value, |rename| rename.new)
}

/// The current entity for the entity `name` of any edition. Some were split by the enumeration
/// that their predefined type is from, which is `selected`.
pub(crate) fn current_entity(name: &str, selected: Option<&str>) -> Option<&'static EntityType> {
    let schema = Edition::Add2.schema();
    let split = selected.and_then(|selected| {
        entity_renames(name, Some(selected)).find(|rename| !rename.condition.is_empty())
    });
    match schema.entity(split.map_or(name, |rename| rename.new)) {
        Some(entity) if !entity.is_abstract() => Some(entity),
        _ => schema.entity(entity_renames(name, selected).next()?.new),
    }
}

/// The renames of the entity `name` that have no condition, or `selected` as theirs.
fn entity_renames(name: &str, selected: Option<&str>) -> impl Iterator<Item = &'static Rename> {
    renames(RenameKind::Entity).filter(move |rename| {
        let is_selected = selected.is_some_and(|name| name.eq_ignore_ascii_case(rename.condition));
        rename.old.eq_ignore_ascii_case(name) && (rename.condition.is_empty() || is_selected)
    })
}

/// The entity that `edition` has for a current one.
pub(crate) fn entity_in(edition: Edition, name: &str) -> Option<&'static EntityType> {
    let schema = edition.schema();
    let mut former = renames(RenameKind::Entity).filter(|rename| rename.new == name);
    schema
        .entity(name)
        .or_else(|| former.find_map(|rename| schema.entity(rename.old)))
}

/// The name that the declaration of `entity` has for a current attribute.
pub(crate) fn attribute_in(entity: &Entity<'_>, name: &'static str) -> &'static str {
    let Some(declaration) = entity.entity_type() else {
        return name;
    };
    let former = renames(RenameKind::Attribute).filter(|rename| rename.new == name);
    let mut names = std::iter::once(name).chain(former.map(|rename| rename.old));
    names
        .find(|name| declaration.position(name).is_some())
        .unwrap_or(name)
}

/// The current name of a renamed attribute of an older entity.
pub(crate) fn current_attribute(entity: &EntityType, name: &str) -> Option<&'static str> {
    renames(RenameKind::Attribute)
        .find(|rename| rename.old == name && entity.is_a(rename.condition))
        .map(|rename| rename.new)
}

/// The enumeration value that says today what an older entity said by its name.
pub(crate) fn implied_value(entity: &EntityType, attribute: &str) -> Option<&'static str> {
    renames(RenameKind::Default)
        .find(|rename| rename.old == attribute && rename.condition == entity.name())
        .map(|rename| rename.new)
}

/// Whether an upgrade says in another way what an older entity, or an attribute of it, said.
pub(crate) fn is_rebuilt(entity: &EntityType, attribute: Option<&str>) -> bool {
    renames(RenameKind::Rebuilt).any(|rename| match attribute {
        Some(attribute) => rename.old == attribute && entity.is_a(rename.condition),
        None => rename.condition.is_empty() && entity.is_a(rename.old),
    })
}

/// The name that an enumeration with `values` has for a current value.
pub(crate) fn value_among(values: &[&'static str], value: &str) -> Option<&'static str> {
    let former = renames(RenameKind::Value).filter(|rename| rename.new == value);
    let mut names = std::iter::once(value).chain(former.map(|rename| rename.old));
    names.find_map(|name| values.iter().copied().find(|known| *known == name))
}

/// The predefined and the object type that say the same as `ifc`, and are valid on `entity`. A
/// predefined type that the entity lacks becomes the object type of a USERDEFINED one.
pub(crate) fn valid_types(entity: &EntityType, ifc: &IfcClass) -> (Option<String>, Option<String>) {
    let object_type = ifc.object_type.clone();
    let Some(given) = &ifc.predefined_type else {
        return (None, object_type);
    };
    let attribute = entity
        .position("PredefinedType")
        .map(|position| &entity.attributes()[position]);
    let values = attribute
        .and_then(|attribute| entity.edition().schema().enum_values(attribute))
        .unwrap_or_default();
    let user_defined = || {
        values
            .contains(&"USERDEFINED")
            .then(|| "USERDEFINED".into())
    };
    match given.to_uppercase().as_str() {
        // Where the attribute is required, this is how a file says that there is none.
        "NOTDEFINED" if attribute.is_none_or(|attribute| !attribute.optional) => {
            (None, object_type)
        }
        "USERDEFINED" if object_type.is_none() => (None, None),
        "USERDEFINED" => (user_defined(), object_type),
        value if values.contains(&value) => (Some(value.into()), object_type),
        _ => (user_defined(), object_type.or(Some(given.clone()))),
    }
}

/// The BIS class that a located product of this entity has, unless the file says otherwise.
pub(crate) fn implied_class(entity: &str) -> LocatedClass {
    match Edition::Add2.schema().entity(entity) {
        Some(known) if known.is_a("IfcReferent") => LocatedClass::Referent,
        Some(known) if !known.is_a("IfcElement") => LocatedClass::LinearLocation,
        _ => LocatedClass::LinearPhysicalElement,
    }
}

/// What a defined type of `edition`, such as `IfcLabel`, comes down to.
pub(crate) fn underlying_type(edition: Edition, name: &str) -> Option<&'static Type> {
    let TypeDeclaration::Defined(inner) = edition.schema().type_named(name)?.definition() else {
        return None;
    };
    match inner {
        Type::Named(next) => underlying_type(edition, next).or(Some(inner)),
        _ => Some(inner),
    }
}

/// Whether an export works out the property set of this name from the model's locations.
pub(crate) fn is_derived_set(name: &str) -> bool {
    [extension::SET, extension::STATIONING].contains(&name)
}

/// What a type that a property's value may have comes down to. `None` for any other name.
pub(crate) fn property_type(name: &str) -> Option<&'static Type> {
    static OFFERED: LazyLock<FxHashMap<&str, &Type>> = LazyLock::new(|| {
        let names = select_members("IfcValue")
            .iter()
            .flat_map(|select| select_members(select));
        names
            .filter_map(|name| Some((*name, underlying_type(Edition::Add2, name)?)))
            .collect()
    });
    OFFERED
        .get(name)
        .or_else(|| OFFERED.get(Edition::Add2.schema().type_named(name)?.name()))
        .copied()
}

/// The types that a current select offers.
fn select_members(select: &str) -> &'static [&'static str] {
    let known = Edition::Add2.schema().type_named(select);
    match known.map(|known| known.definition()) {
        Some(TypeDeclaration::Select(members)) => members,
        _ => &[],
    }
}

/// Whether a current type, such as `IfcInteger`, comes down to an integer.
pub(crate) fn is_whole_number(value_type: &str) -> bool {
    underlying_type(Edition::Add2, value_type) == Some(&Type::Integer)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_has_a_row_with_names_from_the_schema() {
        fn check<K: SegmentKind + std::fmt::Debug>(all: &[K], entity: &str) {
            let schema = Edition::Add2.schema();
            let values = schema
                .enum_values(schema.entity(entity).unwrap().attributes().last().unwrap())
                .unwrap();
            assert_eq!(values.len(), all.len(), "{entity}");
            for &kind in all {
                assert!(
                    values.contains(&kind.ifc_type())
                        && schema.entity(kind.parent_curve()).is_some(),
                    "{kind:?}"
                );
                assert_eq!(K::from_ifc(kind.ifc_type()), Some(kind));
            }
        }
        check(&HorizontalKind::ALL, "IfcAlignmentHorizontalSegment");
        check(&VerticalKind::ALL, "IfcAlignmentVerticalSegment");
        check(&CantKind::ALL, "IfcAlignmentCantSegment");
    }

    #[test]
    fn old_names_lead_to_current_ones() {
        assert_eq!(
            HorizontalKind::from_ifc("BIQUADRATICPARABOLA"),
            Some(HorizontalKind::Helmert)
        );
        assert_eq!(
            current_entity("IFCFACILITYPART", Some("IFCROADPARTTYPEENUM"))
                .unwrap()
                .name(),
            "IfcRoadPart"
        );
        assert_eq!(
            entity_in(Edition::Rc4, "IfcSineSpiral").unwrap().name(),
            "IfcSine"
        );
    }
}

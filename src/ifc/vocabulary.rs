//! Look-ups in the tables of `mapping/`.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::de::value::{Error as ValueError, StrDeserializer};

use crate::graph::Entity;
use crate::model::{CantKind, HorizontalKind, IfcClass, LocatedClass, VerticalKind};
use crate::schema::{Definition, Edition, EntityType, Type};

type Rows = LazyLock<Vec<[&'static str; 4]>>;

static SEGMENTS: Rows = LazyLock::new(|| rows(include_str!("../../mapping/segments.tsv")));
static RENAMES: Rows = LazyLock::new(|| rows(include_str!("../../mapping/renames.tsv")));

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

/// The cells of a table, without its heading.
fn rows<const N: usize>(table: &'static str) -> Vec<[&'static str; N]> {
    table
        .lines()
        .skip(1)
        .filter_map(|line| line.split('\t').collect::<Vec<_>>().try_into().ok())
        .collect()
}

/// The kind of a segment of one of the three layouts.
pub(crate) trait SegmentKind: DeserializeOwned + PartialEq + Copy {
    const LAYOUT: &'static str;

    /// Each kind with its predefined type and its parent curve.
    fn table() -> impl Iterator<Item = (Self, &'static str, &'static str)> {
        let kind = |name| Self::deserialize(StrDeserializer::<ValueError>::new(name)).ok();
        SEGMENTS
            .iter()
            .filter(|row| row[0] == Self::LAYOUT)
            .filter_map(move |row| Some((kind(row[2])?, row[1], row[3])))
    }

    /// From a predefined type of any edition.
    fn from_ifc(predefined_type: &str) -> Option<Self> {
        let current = current_value(predefined_type);
        Self::table().find(|row| row.1 == current).map(|row| row.0)
    }

    fn ifc_type(self) -> &'static str {
        Self::table()
            .find(|row| row.0 == self)
            .map_or("", |row| row.1)
    }

    fn parent_curve(self) -> &'static str {
        Self::table()
            .find(|row| row.0 == self)
            .map_or("", |row| row.2)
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

/// The name in IFC4X3_ADD2 of an enumeration value of an older edition.
pub(crate) fn current_value(value: &str) -> &str {
    RENAMES
        .iter()
        .find(|row| row[0] == "value" && row[1] == value)
        .map_or(value, |row| row[3])
}

/// The entity of IFC4X3_ADD2 for `name`. Some were split by the type of their predefined type, `selected`.
pub(crate) fn current_entity(name: &str, selected: Option<&str>) -> Option<&'static EntityType> {
    let schema = Edition::Add2.schema();
    let applies = |row: &&[&str; 4]| {
        let chosen =
            row[2].is_empty() || selected.is_some_and(|name| name.eq_ignore_ascii_case(row[2]));
        row[0] == "entity" && row[1].eq_ignore_ascii_case(name) && chosen
    };
    let split = selected.and_then(|_| {
        RENAMES
            .iter()
            .filter(applies)
            .find(|row| !row[2].is_empty())
    });
    schema
        .entity(split.map_or(name, |row| row[3]))
        .filter(|entity| !entity.is_abstract())
        .or_else(|| schema.entity(RENAMES.iter().find(applies)?[3]))
}

/// The name that `edition` has for an entity of IFC4X3_ADD2.
pub(crate) fn entity_in(edition: Edition, name: &str) -> Option<&'static EntityType> {
    let mut former = RENAMES
        .iter()
        .filter(|row| row[0] == "entity" && row[3] == name);
    edition
        .schema()
        .entity(name)
        .or_else(|| former.find_map(|row| edition.schema().entity(row[1])))
}

/// The name that the declaration of `entity` has for an attribute of IFC4X3_ADD2.
pub(crate) fn attribute_in(entity: &Entity<'_>, name: &'static str) -> &'static str {
    let has = |name: &str| {
        entity
            .entity_type()
            .is_some_and(|known| known.position(name).is_some())
    };
    let mut former = RENAMES
        .iter()
        .filter(|row| row[0] == "attribute" && row[3] == name)
        .map(|row| row[1]);
    if has(name) {
        name
    } else {
        former.find(|old| has(old)).unwrap_or(name)
    }
}

/// The name in IFC4X3_ADD2 of a renamed attribute of an older entity.
pub(crate) fn current_attribute(entity: &EntityType, name: &str) -> Option<&'static str> {
    RENAMES
        .iter()
        .find(|row| row[0] == "attribute" && row[1] == name && entity.is_a(row[2]))
        .map(|row| row[3])
}

/// The enumeration value that says today what an older entity said by its name.
pub(crate) fn implied_value(entity: &EntityType, attribute: &str) -> Option<&'static str> {
    RENAMES
        .iter()
        .find(|row| row[0] == "default" && row[1] == attribute && row[2] == entity.name())
        .map(|row| row[3])
}

/// Whether an upgrade says in another way what an older entity, or an attribute of it, said.
pub(crate) fn is_rebuilt(entity: &EntityType, attribute: Option<&str>) -> bool {
    RENAMES
        .iter()
        .filter(|row| row[0] == "rebuilt")
        .any(|row| match attribute {
            Some(attribute) => row[1] == attribute && entity.is_a(row[2]),
            None => row[2].is_empty() && entity.is_a(row[1]),
        })
}

/// The name that an enumeration with `values` has for a value of IFC4X3_ADD2.
pub(crate) fn value_among(values: &[&'static str], value: &str) -> Option<&'static str> {
    let known = |value: &str| values.iter().copied().find(|known| *known == value);
    known(value).or_else(|| {
        RENAMES
            .iter()
            .filter(|row| row[0] == "value" && row[3] == value)
            .find_map(|row| known(row[1]))
    })
}

/// The predefined and object type that say the same as `ifc` and are valid on `entity`.
pub(crate) fn valid_types(entity: &EntityType, ifc: &IfcClass) -> (Option<String>, Option<String>) {
    let attribute = entity
        .position("PredefinedType")
        .map(|position| &entity.attributes()[position]);
    let values = attribute
        .and_then(|attribute| entity.edition().schema().enum_values(attribute))
        .unwrap_or_default();
    let object_type = ifc.object_type.clone();
    let Some(given) = &ifc.predefined_type else {
        return (None, object_type);
    };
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
    let defined = |name: &str| match edition.schema().type_named(name)?.definition() {
        Definition::Defined(inner) => Some(inner),
        _ => None,
    };
    std::iter::successors(defined(name), |inner| {
        if let Type::Named(name) = inner {
            defined(name)
        } else {
            None
        }
    })
    .last()
}

/// What a type that a property's value may have comes down to. `None` for any other name.
pub(crate) fn property_type(name: &str) -> Option<&'static Type> {
    static OFFERED: LazyLock<FxHashMap<&str, &Type>> = LazyLock::new(|| {
        let members = |select: &str| match Edition::Add2
            .schema()
            .type_named(select)
            .map(|known| known.definition())
        {
            Some(Definition::Select(members)) => &members[..],
            _ => &[],
        };
        let names = members("IfcValue")
            .iter()
            .flat_map(|select| members(select));
        names
            .filter_map(|name| Some((*name, underlying_type(Edition::Add2, name)?)))
            .collect()
    });
    OFFERED
        .get(name)
        .or_else(|| OFFERED.get(Edition::Add2.schema().type_named(name)?.name()))
        .copied()
}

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

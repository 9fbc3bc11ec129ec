//! Chooses how to read an instance that contradicts the header's edition.
//!
//! While IFC 4.3 was a draft, exporters often wrote one draft's attributes under another's label.
//! Such a record is read by the nearest edition whose declaration suits it.

use std::cmp::Ordering;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::types::InstanceTypes;
use crate::error::Error;
use crate::schema::{Attribute, Edition, EntityType, NamedType, Schema, Type, TypeDeclaration};
use crate::step::{Slot, Value};
use crate::warning::{WarningCode, Warnings};

/// The nearest declaration with as many attributes as there are `values`, or else `declared`.
///
/// The count alone would mislead: an IfcLinearPlacement with one surplus `$` has the count of
/// IFC4X1, whose attributes mean other things. So another edition must suit the values at least as
/// well.
pub(super) fn by_count(
    types: &InstanceTypes,
    declared: &'static EntityType,
    values: &[Value],
) -> &'static EntityType {
    types
        .in_every_edition(declared.name())
        .filter(|other| other.attributes().len() == values.len())
        .find(|other| clashes(types, other, values) <= clashes(types, declared, values))
        .unwrap_or(declared)
}

/// The nearest declaration that clashes least with `values`, among those as long as `declared`.
pub(super) fn by_values(
    types: &InstanceTypes,
    declared: &'static EntityType,
    values: &[Value],
) -> &'static EntityType {
    if clashes(types, declared, values) == 0 {
        return declared;
    }
    let alike = types
        .in_every_edition(declared.name())
        .filter(|other| other.attributes().len() == declared.attributes().len());
    std::iter::once(declared)
        .chain(alike)
        .min_by_key(|entity| clashes(types, entity, values))
        .unwrap_or(declared)
}

/// How many of `values` are not the sort of thing that `entity` declares in their place.
fn clashes(types: &InstanceTypes, entity: &EntityType, values: &[Value]) -> usize {
    let pairs = entity.attributes().iter().zip(values);
    pairs
        .filter(|(attribute, value)| {
            !suits_attribute(types, entity.edition().schema(), attribute, value)
        })
        .count()
}

fn suits_attribute(
    types: &InstanceTypes,
    schema: &Schema,
    attribute: &Attribute,
    value: &Value,
) -> bool {
    match value {
        Value::Unset => attribute.optional || attribute.derived,
        Value::Derived => attribute.derived,
        _ => suits(types, schema, &attribute.ty, value.untyped()),
    }
}

/// Whether `value` is the right sort of thing, whatever its bounds, width or spelling.
fn suits(types: &InstanceTypes, schema: &Schema, wanted: &Type, value: &Value) -> bool {
    match (wanted, value) {
        (Type::Integer | Type::Real | Type::Number, Value::Integer(_) | Value::Real(_))
        | (Type::Boolean | Type::Logical, Value::Enum(_))
        | (Type::Binary, Value::Binary(_))
        | (Type::String { .. }, Value::String(_)) => true,
        (Type::Aggregate(aggregate), Value::List(items)) => items
            .first()
            .is_none_or(|item| suits(types, schema, &aggregate.item, item.untyped())),
        (Type::Named(name), Value::Reference(id)) => types
            .of(*id)
            .is_some_and(|found| schema.admits(name, found)),
        (Type::Named(name), _) => match schema.type_named(name).map(NamedType::definition) {
            Some(TypeDeclaration::Defined(underlying)) => suits(types, schema, underlying, value),
            Some(TypeDeclaration::Enumeration(_)) => matches!(value, Value::Enum(_)),
            Some(TypeDeclaration::Select(members)) => members
                .iter()
                .any(|m| suits(types, schema, &Type::Named(m), value)),
            None => false,
        },
        _ => false,
    }
}

/// The instances that did not fit the header's edition. They are kept by instance, so that neither
/// the order nor the number of readings shows in the warnings.
#[derive(Default)]
pub(super) struct Misfits(Mutex<FxHashMap<Slot, Misfit>>);

impl Misfits {
    /// Notes that a record of `count` values is read as `read_as`, unless that is right for an
    /// edition with the header's label. Two revisions of RC4 share one label.
    pub fn note(&self, slot: Slot, header: Edition, read_as: &'static EntityType, count: usize) {
        if read_as.attributes().len() != count || read_as.edition().label() != header.label() {
            let mut misfits = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            misfits.insert(slot, Misfit { read_as, count });
        }
    }

    pub fn warnings(&self, types: &InstanceTypes) -> Warnings {
        let misfits = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut in_file_order: Vec<_> = misfits.iter().collect();
        in_file_order.sort_unstable_by_key(|&(slot, _)| slot);
        let mut warnings = Warnings::default();
        for (&slot, misfit) in in_file_order {
            warnings.add(misfit.code(), || {
                types.document.locate(misfit.describe(types.edition), slot)
            });
        }
        warnings
    }
}

/// How an instance that contradicts the header was read.
struct Misfit {
    read_as: &'static EntityType,
    /// How many values the record has.
    count: usize,
}

impl Misfit {
    fn code(&self) -> WarningCode {
        match self.count.cmp(&self.read_as.attributes().len()) {
            Ordering::Equal => WarningCode::OtherEdition,
            Ordering::Greater => WarningCode::SurplusAttributes,
            Ordering::Less => WarningCode::MissingAttributes,
        }
    }

    fn describe(&self, header: Edition) -> Error {
        let (name, edition, count) = (self.read_as.name(), self.read_as.edition(), self.count);
        let wanted = self.read_as.attributes().len();
        Error::invalid(match count.cmp(&wanted) {
            Ordering::Equal => {
                format!("this {name} does not fit {header}, and is read as {edition} defines it")
            }
            Ordering::Greater => {
                format!(
                    "{name} has {wanted} attributes in {edition}, not {count}: the rest are ignored"
                )
            }
            Ordering::Less => format!(
                "{name} has {wanted} attributes in {edition}, not {count}: the rest are unset"
            ),
        })
    }
}

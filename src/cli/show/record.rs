//! An instance with a name for each of its values.

use std::borrow::Cow;

use crate::error::Result;
use crate::instances::Instance;
use crate::schema::{IfcSchema, SchemaEntity};
use crate::step::Value;

/// What every style prints of one instance.
pub(super) struct ShownRecord<'f> {
    pub(super) instance: Instance<'f>,
    pub(super) spelling: TypeSpelling,
    /// Every value of the record. One that no schema names goes by its position from 0, and a part
    /// of a complex instance by its entity.
    pub(super) fields: Vec<(Cow<'f, str>, Value<'f>)>,
}

impl<'f> ShownRecord<'f> {
    pub(super) fn read(instance: Instance<'f>) -> Result<Self> {
        let entity = instance.entity();
        let name_field = |(position, value)| match value {
            Value::Typed(part, values) if instance.is_complex() => (part, *values),
            _ => match entity.and_then(|entity| entity.attribute_at(position)) {
                Some(attribute) => (Cow::Borrowed(attribute.name()), value),
                None => (Cow::Owned(format!("{position}")), value),
            },
        };
        let fields = instance.values()?.into_iter().enumerate();
        Ok(Self {
            instance,
            spelling: TypeSpelling(entity.map(SchemaEntity::schema)),
            fields: fields.map(name_field).collect(),
        })
    }
}

/// The edition whose letter case the names of types are printed in, if the file is IFC.
#[derive(Clone, Copy)]
pub(super) struct TypeSpelling(Option<IfcSchema>);

impl TypeSpelling {
    pub(super) fn of(self, written: &str) -> &str {
        let declared = self.0.and_then(|schema| schema.find_type(written));
        declared.map_or(written, |declared| declared.name())
    }
}

/// An enumeration value in words. STEP spells its three truth values with one letter each.
pub(super) fn enumeration_word(written: &str) -> &str {
    match written {
        "T" => "true",
        "F" => "false",
        "U" => "UNKNOWN",
        name => name,
    }
}

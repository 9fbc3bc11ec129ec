//! One instance as owned values, to be changed.

use crate::instance_id::InstanceId;
use crate::schema::EntityType;
use crate::step::Value;

/// The entity and the values of one instance.
#[derive(Clone)]
pub(crate) struct InstanceRecord {
    pub(crate) entity: &'static EntityType,
    pub(crate) values: Vec<Value<'static>>,
}

impl InstanceRecord {
    /// Unset if the entity lacks the attribute.
    pub(crate) fn value(&self, attribute: &str) -> &Value<'static> {
        let position = self.entity.position(attribute);
        let value = position.and_then(|position| self.values.get(position));
        value.unwrap_or(&Value::Unset)
    }

    pub(crate) fn reference(&self, attribute: &str) -> Option<InstanceId> {
        self.value(attribute).as_reference()
    }

    /// Every reference in one attribute, however deep in lists.
    pub(crate) fn references(&self, attribute: &str) -> Vec<InstanceId> {
        let mut found = Vec::new();
        each_reference(self.value(attribute), &mut |id| found.push(id));
        found
    }

    /// Calls `found` with every reference in every attribute.
    pub(super) fn each_reference(&self, mut found: impl FnMut(InstanceId)) {
        for value in &self.values {
            each_reference(value, &mut found);
        }
    }
}

fn each_reference(value: &Value<'_>, found: &mut impl FnMut(InstanceId)) {
    match value.untyped() {
        Value::Reference(id) => found(*id),
        Value::List(items) => items.iter().for_each(|item| each_reference(item, found)),
        _ => {}
    }
}

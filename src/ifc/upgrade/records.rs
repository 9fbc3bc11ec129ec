//! Each instance by itself: its entity's current name, and its attributes in their current places.

use rayon::prelude::*;

use super::values::convert;
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::edit::InstanceRecord;
use crate::ifc::export::node::typed;
use crate::ifc::export::store::blank_values;
use crate::ifc::vocabulary::{current_attribute, current_entity, implied_value, is_rebuilt};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::report::Report;
use crate::schema::{Edition, EntityType, Type};
use crate::step::{Edits, Slot, Value};
use crate::threads::Spread;
use crate::warning::WarningCode;

/// Instances that one thread takes at a time.
const CHUNK: usize = 1024;

/// The attributes that every product has first, in every edition.
const PRODUCT_ATTRIBUTES: usize = 7;

/// The position of ObjectType among those.
const OBJECT_TYPE: usize = 4;

/// The attributes that name a user-defined type. An entity has at most one of them.
const TYPE_NAMES: [&str; 4] = ["ObjectType", "ElementType", "ProcessType", "ResourceType"];

/// The edits, and the instances that they take a reference from. An instance that has no current
/// entity is left as it is.
pub(super) fn move_attributes(graph: &Graph<'_>, report: &mut Report) -> (Edits, Vec<InstanceId>) {
    let slots: Vec<Slot> = graph.document().slots().collect();
    let chunks = slots.par_chunks(CHUNK).spread(1);
    let chunks: Vec<_> = chunks
        .map(|slots| ConvertedChunk::new(graph, slots))
        .collect();
    let mut edits = Edits::default();
    let mut possible_orphans = Vec::new();
    edits.set_schema(Edition::Add2.label());
    for chunk in chunks {
        report.absorb(chunk.report);
        possible_orphans.extend(chunk.possible_orphans);
        for (id, record) in chunk.records {
            edits.set(id, record.entity.upper_name(), record.values);
        }
    }
    (edits, possible_orphans)
}

/// The records that one thread has changed, and what they have lost.
struct ConvertedChunk<'g> {
    graph: &'g Graph<'g>,
    records: Vec<(InstanceId, InstanceRecord)>,
    possible_orphans: Vec<InstanceId>,
    report: Report,
}

impl<'g> ConvertedChunk<'g> {
    fn new(graph: &'g Graph<'g>, slots: &[Slot]) -> Self {
        let mut chunk = Self {
            graph,
            records: Vec::new(),
            possible_orphans: Vec::new(),
            report: Report::default(),
        };
        for &slot in slots {
            match chunk.convert(slot) {
                Ok(Some(record)) => chunk.records.push((graph.document().id(slot), record)),
                Ok(None) => {}
                Err(error) => chunk.report.warn(WarningCode::BrokenRecord, || {
                    error.advise("the record is copied as it is")
                }),
            }
        }
        chunk
    }

    /// `None` if the record stays as it is.
    fn convert(&mut self, slot: Slot) -> Result<Option<InstanceRecord>> {
        let old = self.graph.at(slot)?;
        let Some(mut declared) = old.entity_type() else {
            return Ok(self.proxy(&old));
        };
        let Some(target) = target_of(&old, declared) else {
            return Ok(None);
        };
        // Files often have the current order under an older label, which only their values show.
        if !attribute_names(declared).eq(attribute_names(target)) {
            declared = self.graph.fittest(declared, old.values());
        }
        let mut record = self.move_values(&old, declared, target);
        fill_in_implied(&old, declared, &mut record);
        let has_changed = target.name() != old.type_name() || record.values != old.values();
        Ok(has_changed.then_some(record))
    }

    /// A record of `target` with the values of `old`, which is read as `declared`.
    fn move_values(
        &mut self,
        old: &Entity<'_>,
        declared: &EntityType,
        target: &'static EntityType,
    ) -> InstanceRecord {
        let mut record = InstanceRecord {
            entity: target,
            values: blank_values(target),
        };
        let mut unknown_type = None;
        for (attribute, value) in declared.attributes().iter().zip(old.values()) {
            if !is_given(value) {
                continue;
            }
            let Some(position) = current_position(declared, attribute.name, target) else {
                self.lose_attribute(declared, attribute.name, value);
                continue;
            };
            let wanted = &target.attributes()[position];
            match convert(self.graph, value, wanted) {
                _ if wanted.derived => {}
                Some(value) => record.values[position] = value,
                None if wanted.name == "PredefinedType" => unknown_type = value.as_enum(),
                None => self.lose_attribute(declared, attribute.name, value),
            }
        }
        let surplus = old.values().iter().skip(declared.attributes().len());
        let surplus = surplus.filter(|value| is_given(value)).count();
        self.report
            .leave_out("values beyond an entity's last attribute", surplus);
        if let Some(name) = unknown_type
            && !make_user_defined(&mut record, name)
        {
            let lost = format!("predefined types {name} of {}", declared.name());
            self.report.leave_out(&lost, 1);
        }
        record
    }

    /// Lists a value that has no place, unless it says nothing or its meaning will be rebuilt.
    fn lose_attribute(&mut self, entity: &EntityType, attribute: &str, value: &Value<'_>) {
        let items = value.as_list().unwrap_or(std::slice::from_ref(value));
        self.possible_orphans
            .extend(items.iter().filter_map(Value::as_reference));
        let is_carried = is_rebuilt(entity, Some(attribute)) || is_rebuilt(entity, None);
        if !is_carried && !matches!(value.as_enum(), Some("NOTDEFINED" | "U")) {
            let lost = format!("values of {}.{attribute}", entity.name());
            self.report.leave_out(&lost, 1);
        }
    }

    /// A product of an entity that no edition has keeps its id, names, placement and shape as a
    /// proxy.
    fn proxy(&mut self, old: &Entity<'_>) -> Option<InstanceRecord> {
        let own = old.values().first_chunk()?;
        if !looks_like_product(self.graph, own) {
            return None;
        }
        let entity = current("IfcBuildingElementProxy")?;
        let mut values = blank_values(entity);
        values.splice(
            ..PRODUCT_ATTRIBUTES,
            own.iter().cloned().map(Value::into_owned),
        );
        let class = old.type_name();
        if values[OBJECT_TYPE].as_str().is_none() {
            values[OBJECT_TYPE] = Value::String(class.to_owned().into());
        }
        let lost = format!("classes {class}, whose products are now proxies");
        self.report.leave_out(&lost, 1);
        Some(InstanceRecord { entity, values })
    }
}

fn current(name: &str) -> Option<&'static EntityType> {
    Edition::Add2.schema().entity(name)
}

fn is_given(value: &Value<'_>) -> bool {
    !matches!(value, Value::Unset | Value::Derived)
}

fn attribute_names(entity: &EntityType) -> impl Iterator<Item = &str> {
    entity.attributes().iter().map(|attribute| attribute.name)
}

/// Where `target` has an attribute of `declared`, under the same name or a new one.
fn current_position(declared: &EntityType, attribute: &str, target: &EntityType) -> Option<usize> {
    let position = target.position(attribute);
    position.or_else(|| target.position(current_attribute(declared, attribute)?))
}

/// The current entity for an instance, which may depend on its values.
fn target_of(old: &Entity<'_>, declared: &EntityType) -> Option<&'static EntityType> {
    let name = old.type_name();
    if scale_factors(old).is_some() {
        return current("IfcMapConversionScaled");
    }
    if name == "IfcQuantityCount" && old.real("CountValue").is_ok_and(|n| n.fract() != 0.0) {
        return current("IfcQuantityNumber");
    }
    // In RC2 its subtypes are design parameters like any other.
    if declared.is_a("IfcAlignmentVerticalSegment") {
        return current("IfcAlignmentVerticalSegment");
    }
    // Where the predefined type is a select, its choice tells which entity has taken over.
    match old.value("PredefinedType") {
        Value::Typed(selected, _) => current_entity(name, Some(selected)),
        _ => current_entity(name, None),
    }
}

/// The factors of a map conversion that gives y or z a scale of its own.
fn scale_factors(old: &Entity<'_>) -> Option<[f64; 3]> {
    if old.type_name() != "IfcMapConversion" {
        return None;
    }
    let scale = old.value("Scale").as_real().unwrap_or(1.0);
    let factors = ["Scale", "ScaleY", "ScaleZ"].map(|name| {
        old.value(name)
            .as_real()
            .map_or(1.0, |factor| factor / scale)
    });
    (factors != [1.0; 3] && scale != 0.0).then_some(factors)
}

/// Whether the first values of a record can be those of a product.
fn looks_like_product(graph: &Graph<'_>, values: &[Value<'_>; PRODUCT_ATTRIBUTES]) -> bool {
    let is_unset_or = |value: &Value<'_>, entity| match value.as_reference() {
        Some(id) => graph.type_of(id).is_some_and(|known| known.is_a(entity)),
        None => *value == Value::Unset,
    };
    let [global_id, .., object_type, placement, representation] = values;
    global_id.as_str().and_then(GlobalId::decode).is_some()
        && object_type.as_reference().is_none()
        && is_unset_or(placement, "IfcObjectPlacement")
        && is_unset_or(representation, "IfcProductRepresentation")
}

/// Turns a predefined type that is gone into a user-defined one, if the entity allows that. Returns
/// whether the type's `name` has found a place.
fn make_user_defined(record: &mut InstanceRecord, name: &str) -> bool {
    let InstanceRecord { entity, values } = record;
    let text = TYPE_NAMES.iter().find_map(|name| entity.position(name));
    let (Some(text), Some(predefined)) = (text, entity.position("PredefinedType")) else {
        return false;
    };
    let known = Edition::Add2
        .schema()
        .enum_values(&entity.attributes()[predefined]);
    if !known.is_some_and(|known| known.contains(&"USERDEFINED")) {
        return false;
    }
    values[predefined] = Value::Enum("USERDEFINED".into());
    let is_free = values[text] == Value::Unset || values[text].as_str() == Some("");
    if is_free {
        values[text] = Value::String(name.to_owned().into());
    }
    is_free
}

/// Fills in what the old entity implied, and what the current one requires.
fn fill_in_implied(old: &Entity<'_>, declared: &EntityType, record: &mut InstanceRecord) {
    let factors = scale_factors(old);
    let is_renamed = declared.name() != record.entity.name();
    for (attribute, value) in record.entity.attributes().iter().zip(&mut record.values) {
        if is_renamed
            && let Some(implied) = implied_value(declared, attribute.name)
            && matches!(value.as_enum(), None | Some("NOTDEFINED"))
        {
            *value = Value::Enum(implied.into());
        }
        if *value != Value::Unset || attribute.optional {
            continue;
        }
        *value = match (attribute.name, factors) {
            ("FactorX", Some([x, _, _])) => Value::Real(x),
            ("FactorY", Some([_, y, _])) => Value::Real(y),
            ("FactorZ", Some([_, _, z])) => Value::Real(z),
            _ if attribute.ty == Type::Named("IfcLogical") => Value::Enum("U".into()),
            ("SegmentStart", _) => typed("IFCLENGTHMEASURE", Value::Real(0.0)),
            _ => Value::Unset,
        };
    }
}

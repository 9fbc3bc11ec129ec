//! Each instance by itself: its entity's current name, and its attributes in their current places.

use rayon::prelude::*;

use super::values::Converter;
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::export::node::{blank_values, typed};
use crate::ifc::vocabulary::{current_attribute, current_entity, implied_value, is_rebuilt};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::report::Report;
use crate::schema::{Edition, EntityType, Type};
use crate::step::{Edits, Slot, Value};
use crate::warning::WarningCode;

/// Instances that one thread takes at a time.
const CHUNK: usize = 1024;

/// The attributes that every product has first, in every edition.
const PRODUCT_ATTRIBUTES: usize = 7;

type Record = (&'static EntityType, Vec<Value<'static>>);

/// The edits, and the instances that they take a reference from. What has no current entity is left as it is.
pub(super) fn move_attributes(graph: &Graph<'_>, report: &mut Report) -> (Edits, Vec<InstanceId>) {
    let slots: Vec<Slot> = graph.document().slots().collect();
    let of_chunk = |chunk: &[Slot]| {
        let (mut converter, mut records) = (Converter::new(graph), Vec::new());
        for &slot in chunk {
            match converter.record(slot) {
                Ok(record) => {
                    records.extend(record.map(|record| (graph.document().id(slot), record)))
                }
                Err(error) => converter.report.warn(WarningCode::BrokenRecord, || {
                    error.advise("the record is copied as it is")
                }),
            }
        }
        (converter, records)
    };
    let (mut edits, mut loosened) = (Edits::default(), Vec::new());
    edits.set_schema(Edition::Add2.label());
    for (converter, records) in slots.par_chunks(CHUNK).map(of_chunk).collect::<Vec<_>>() {
        report.absorb(converter.report);
        loosened.extend(converter.loosened);
        records
            .into_iter()
            .for_each(|(number, (entity, values))| edits.set(number, entity.upper_name(), values));
    }
    (edits, loosened)
}

fn current(name: &str) -> Option<&'static EntityType> {
    Edition::Add2.schema().entity(name)
}

/// Whether a map conversion gives y or z a scale of its own, which now takes another entity.
fn scale_factors(old: &Entity<'_>) -> Option<[f64; 3]> {
    let scale = (old.type_name() == "IfcMapConversion")
        .then(|| old.value("Scale").as_real().unwrap_or(1.0))?;
    let factors = ["Scale", "ScaleY", "ScaleZ"]
        .map(|name| old.value(name).as_real().map_or(1.0, |own| own / scale));
    (factors != [1.0; 3] && scale != 0.0).then_some(factors)
}

fn target_of(old: &Entity<'_>) -> Option<&'static EntityType> {
    let selected = if let Value::Typed(name, _) = old.value("PredefinedType") {
        Some(&**name)
    } else {
        None
    };
    match old.type_name() {
        _ if scale_factors(old).is_some() => current("IfcMapConversionScaled"),
        "IfcQuantityCount"
            if old
                .real("CountValue")
                .is_ok_and(|count| count.fract() != 0.0) =>
        {
            current("IfcQuantityNumber")
        }
        // In RC2 these are design parameters like any other.
        _ if old.entity_type()?.is_a("IfcAlignmentVerticalSegment") => {
            current("IfcAlignmentVerticalSegment")
        }
        name => current_entity(name, selected),
    }
}

impl Converter<'_> {
    /// `None` if the record stays as it is.
    fn record(&mut self, slot: Slot) -> Result<Option<Record>> {
        let old = self.graph.at(slot)?;
        let Some(declared) = old.entity_type() else {
            return Ok(self.proxy(&old));
        };
        let Some(target) = target_of(&old) else {
            return Ok(None);
        };
        let names = |entity: &'static EntityType| {
            entity.attributes().iter().map(|attribute| attribute.name)
        };
        // Files often have today's order under an older label, which only their values show.
        let is_reordered = !names(declared).eq(names(target));
        let declared = if is_reordered {
            self.graph.fittest(declared, old.values())
        } else {
            declared
        };
        let mut values = blank_values(target);
        let mut unknown_type = None;
        for (attribute, value) in declared.attributes().iter().zip(old.values()) {
            if matches!(value, Value::Unset | Value::Derived) {
                continue;
            }
            let renamed = || target.position(current_attribute(declared, attribute.name)?);
            let Some(position) = target.position(attribute.name).or_else(renamed) else {
                self.lose_attribute(declared, attribute.name, value);
                continue;
            };
            let wanted = &target.attributes()[position];
            match self.convert(value, wanted) {
                _ if wanted.derived => {}
                Some(value) => values[position] = value,
                None if wanted.name == "PredefinedType" => unknown_type = value.as_enum(),
                None => self.lose_attribute(declared, attribute.name, value),
            }
        }
        let is_surplus = |value: &&Value<'_>| !matches!(value, Value::Unset | Value::Derived);
        let surplus = old
            .values()
            .iter()
            .skip(declared.attributes().len())
            .filter(is_surplus)
            .count();
        self.report
            .leave_out("values beyond an entity's last attribute", surplus);
        if let Some(name) = unknown_type {
            self.keep_type_as_text(declared, target, &mut values, name);
        }
        complete(&old, declared, target, &mut values);
        Ok(
            (target.name() != old.type_name() || values != old.values())
                .then_some((target, values)),
        )
    }

    fn lose_attribute(&mut self, entity: &EntityType, attribute: &str, value: &Value<'_>) {
        self.loosened.extend(
            value
                .as_list()
                .unwrap_or(std::slice::from_ref(value))
                .iter()
                .filter_map(Value::as_reference),
        );
        let is_carried = is_rebuilt(entity, Some(attribute)) || is_rebuilt(entity, None);
        if !is_carried && !matches!(value.as_enum(), Some("NOTDEFINED" | "U")) {
            self.report
                .leave_out(&format!("values of {}.{attribute}", entity.name()), 1);
        }
    }

    /// A predefined type that is gone becomes a user-defined one of that name.
    fn keep_type_as_text(
        &mut self,
        old: &EntityType,
        target: &EntityType,
        values: &mut [Value<'static>],
        name: &str,
    ) {
        let text = ["ObjectType", "ElementType", "ProcessType", "ResourceType"]
            .iter()
            .find_map(|a| target.position(a));
        let user_defined = target.position("PredefinedType").filter(|&position| {
            let known = Edition::Add2
                .schema()
                .enum_values(&target.attributes()[position]);
            known.is_some_and(|known| known.contains(&"USERDEFINED"))
        });
        match text.zip(user_defined) {
            Some((text, position))
                if values[text] == Value::Unset || values[text].as_str() == Some("") =>
            {
                (values[text], values[position]) = (
                    Value::String(name.to_owned().into()),
                    Value::Enum("USERDEFINED".into()),
                );
            }
            both => {
                both.into_iter()
                    .for_each(|(_, position)| values[position] = Value::Enum("USERDEFINED".into()));
                self.report
                    .leave_out(&format!("predefined types {name} of {}", old.name()), 1);
            }
        }
    }

    /// A product of an entity that no edition has keeps its id, names, placement and shape as a proxy.
    fn proxy(&mut self, old: &Entity<'_>) -> Option<Record> {
        let own = old.values().get(..PRODUCT_ATTRIBUTES)?;
        let is_a = |value: &Value<'_>, name| match value.as_reference() {
            Some(number) => self
                .graph
                .type_of(number)
                .is_some_and(|known| known.is_a(name)),
            None => *value == Value::Unset,
        };
        GlobalId::decode(own[0].as_str()?)?;
        let is_product =
            is_a(&own[5], "IfcObjectPlacement") && is_a(&own[6], "IfcProductRepresentation");
        let target = current("IfcBuildingElementProxy")
            .filter(|_| is_product && own[4].as_reference().is_none())?;
        let mut values = blank_values(target);
        values.splice(
            ..PRODUCT_ATTRIBUTES,
            own.iter().cloned().map(Value::into_owned),
        );
        if values[4].as_str().is_none() {
            values[4] = Value::String(old.type_name().to_owned().into());
        }
        self.report.leave_out(
            &format!(
                "classes {}, whose products are now proxies",
                old.type_name()
            ),
            1,
        );
        Some((target, values))
    }
}

/// Fills in what the old entity implied.
fn complete(
    old: &Entity<'_>,
    declared: &EntityType,
    target: &EntityType,
    values: &mut [Value<'static>],
) {
    let (factors, is_renamed) = (scale_factors(old), declared.name() != target.name());
    for (attribute, value) in target.attributes().iter().zip(values) {
        if is_renamed
            && let Some(implied) = implied_value(declared, attribute.name)
            && matches!(value.as_enum(), None | Some("NOTDEFINED"))
        {
            *value = Value::Enum(implied.into());
        }
        if *value != Value::Unset || attribute.optional {
            continue;
        }
        let factor = ["FactorX", "FactorY", "FactorZ"]
            .iter()
            .position(|name| *name == attribute.name);
        *value = match (factors.zip(factor), &attribute.ty) {
            (Some((factors, axis)), _) => Value::Real(factors[axis]),
            (_, Type::Named("IfcLogical")) => Value::Enum("U".into()),
            _ if attribute.name == "SegmentStart" => typed("IFCLENGTHMEASURE", Value::Real(0.0)),
            _ => Value::Unset,
        };
    }
}

//! `file.add`: a copy of another file's instance, with all that it refers to.
//!
//! An instance is created after those that it refers to, and the file remembers each copy. If one
//! cannot be made, the others of that call are removed again.

use chainage::{DataType, IfcSchema, InstanceId, StepFile, Value};
use pyo3::prelude::*;
use rustc_hash::FxHashSet;

use super::file::File;
use super::instance::{Instance, Subject};
use super::opening::schema_identifier;
use super::queries::references;
use super::state::{State, living};
use crate::errors::{Failure, Result};

/// The attributes by which an instance says that its values are not in the project's units.
const OWN_UNITS: [&str; 5] = [
    "Unit",
    "UnitComponent",
    "DefiningUnit",
    "DefinedUnit",
    "TargetCRS",
];

/// A unit may be defined by another, as a foot by an inch. No sound file goes on for longer.
const LONGEST_UNIT_CHAIN: usize = 8;

const SI_PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

pub(super) fn add(file: &Bound<'_, File>, given: &Bound<'_, Instance>) -> Result<Py<Instance>> {
    let origin = given.get().owner(file.py());
    let source = origin.get().snapshot()?;
    let id = match given.get().subject {
        Subject::Entity(id) if !origin.is(file) => living(&source, id)?.id(),
        _ => return given.get().id().map(|_| given.clone().unbind()),
    };
    let copy = file.get().shared.with(|state| {
        expect_same_schema(&source, state.step())?;
        let units = metres_per_unit(&source).zip(metres_per_unit(state.step()));
        let mut copier = Copier {
            source: &source,
            serial: origin.get().shared.serial,
            scale: units.map_or(1.0, |(from, to)| from / to),
            state,
            created: Vec::new(),
        };
        copier.copy_all(id).inspect_err(|_| copier.undo())
    })?;
    Ok(Py::new(file.py(), Instance::entity(file, copy))?)
}

fn expect_same_schema(source: &StepFile, target: &StepFile) -> Result<()> {
    let (from, to) = (schema_identifier(source), schema_identifier(target));
    if from == to {
        return Ok(());
    }
    Err(Failure::bad_value(format_args!(
        "an instance of {from} cannot be added to a file of {to}"
    )))
}

struct Copier<'a> {
    source: &'a StepFile,
    serial: u64,
    /// What a length of the source is multiplied by.
    scale: f64,
    state: &'a mut State,
    created: Vec<InstanceId>,
}

impl Copier<'_> {
    fn copy_all(&mut self, root: InstanceId) -> Result<InstanceId> {
        // An instance is met twice: to queue its references, and to be copied once they have been.
        let (mut pending, mut entered) = (vec![(root, false)], FxHashSet::default());
        while let Some((id, is_ready)) = pending.pop() {
            if self.copy_of(id).is_some() {
                continue;
            }
            let instance = self.source.by_id(id)?;
            if is_ready {
                self.copy_one(instance)?;
            } else if entered.insert(id) {
                pending.push((id, true));
                let referred = references(&Value::List(instance.values()?));
                pending.extend(referred.into_iter().rev().map(|id| (id, false)));
            } else {
                return Err(Failure::bad_value(format_args!(
                    "the references of {id} run in a circle"
                )));
            }
        }
        Ok(self.copy_of(root).unwrap_or(root))
    }

    fn copy_of(&self, id: InstanceId) -> Option<InstanceId> {
        let copy = self.state.copies.get(&(self.serial, id)).copied();
        copy.filter(|&copy| self.state.step().contains(copy))
    }

    fn copy_one(&mut self, instance: chainage::Instance<'_>) -> Result<()> {
        let mut values = instance.values()?;
        if self.scale != 1.0 {
            scale_lengths(instance, &mut values, self.scale)?;
        }
        values.iter_mut().for_each(|value| self.renumber(value));
        let copy = self
            .state
            .step_mut()
            .create_by_position(instance.entity_name(), values)?;
        self.state.copies.insert((self.serial, instance.id()), copy);
        self.created.push(copy);
        Ok(())
    }

    fn renumber(&self, value: &mut Value<'_>) {
        match value {
            Value::Reference(id) => *id = self.copy_of(*id).unwrap_or(*id),
            Value::List(items) => items.iter_mut().for_each(|item| self.renumber(item)),
            Value::Typed(_, wrapped) => self.renumber(wrapped),
            _ => {}
        }
    }

    fn undo(&mut self) {
        for &id in self.created.iter().rev() {
            // Nothing refers to the newest copy, so its removal cannot be refused.
            self.state.step_mut().remove(id).ok();
        }
    }
}

fn scale_lengths(
    instance: chainage::Instance<'_>,
    values: &mut [Value<'_>],
    scale: f64,
) -> Result<()> {
    // Its coefficients are declared as plain numbers, but each has some power of a length in it.
    if instance.is_a("IfcPolynomialCurve") {
        return Err(Failure::bad_value(format_args!(
            "{} is a polynomial curve, which cannot be added to a file with another unit of length",
            instance.id()
        )));
    }
    let has_own_unit = |entity: &chainage::SchemaEntity| {
        let units = OWN_UNITS
            .iter()
            .filter_map(|name| entity.find_attribute(name));
        units
            .filter_map(|unit| values.get(unit.position()))
            .any(|unit| !unit.is_unset())
    };
    if let Some(entity) = instance.entity().filter(|entity| !has_own_unit(entity)) {
        for (attribute, value) in entity.attributes().zip(values) {
            scale_value(
                entity.schema(),
                value,
                is_length(attribute.data_type()),
                scale,
            );
        }
    }
    Ok(())
}

fn scale_value(schema: IfcSchema, value: &mut Value<'_>, holds_lengths: bool, scale: f64) {
    match value {
        Value::Real(real) if holds_lengths => *real *= scale,
        Value::Integer(integer) if holds_lengths => *value = Value::Real(*integer as f64 * scale),
        Value::List(items) => {
            items
                .iter_mut()
                .for_each(|item| scale_value(schema, item, holds_lengths, scale));
        }
        Value::Typed(name, wrapped) => {
            let declared = schema.find_type(name).map(DataType::Named);
            scale_value(schema, wrapped, declared.is_some_and(is_length), scale);
        }
        _ => {}
    }
}

fn is_length(declared: DataType) -> bool {
    match declared {
        DataType::Aggregate(aggregate) => is_length(aggregate.item()),
        DataType::Named(named) => {
            named.name() == "IfcLengthMeasure" || named.underlying().is_some_and(is_length)
        }
        _ => false,
    }
}

/// The unit of length of the file's project, if it has both.
fn metres_per_unit(step: &StepFile) -> Option<f64> {
    let project = *step.by_type("IfcProject").ok()?.first()?;
    let units = project
        .follow("UnitsInContext")
        .ok()??
        .follow_all("Units")
        .ok()?;
    let mut unit = units.into_iter().find(|unit| {
        unit.get("UnitType")
            .is_ok_and(|kind| kind.as_enum() == Some("LENGTHUNIT"))
    })?;
    let mut metres = 1.0;
    for _ in 0..LONGEST_UNIT_CHAIN {
        if unit.is_a("IfcSIUnit") {
            let prefix = unit.get("Prefix").ok()?;
            let known = SI_PREFIXES
                .iter()
                .find(|known| prefix.as_enum() == Some(known.0));
            let metres = metres * 10_f64.powi(known.map_or(0, |known| known.1));
            return (metres.is_normal() && metres > 0.0).then_some(metres);
        }
        let factor = unit.follow("ConversionFactor").ok()??;
        metres *= factor.get("ValueComponent").ok()?.untyped().as_real()?;
        unit = factor.follow("UnitComponent").ok()??;
    }
    None
}

//! Python's values into a file: assignment and creation.
//!
//! Converting a value can run any Python code, so it is done before the file is locked. The library
//! then holds the value against the schema.

use chainage::{DataType, InstanceId, SchemaEntity, SchemaType, Value};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple,
};

use super::file::File;
use super::instance::{Instance, Subject};
use super::kinds::{Kind, Leaf};
use super::names::attribute_named;
use super::queries::references;
use super::state::living;
use super::typed::{Slot, TypedValue, WRAPPED_VALUE};
use crate::errors::{Class, Failure, Result};

/// IFC nests lists two deep. The limit stops a list that holds itself.
const DEEPEST_LIST: usize = 32;

/// Assigns to one attribute of an instance.
pub(super) fn assign(
    file: &Bound<'_, File>,
    slot: Slot,
    kind: Kind,
    given: &Bound<'_, PyAny>,
) -> Result<()> {
    let value = Converter { file, kind }.value(given, 0)?;
    file.get().shared.with(|state| {
        living(state.step(), slot.id)?;
        state.step_mut().set(slot.id, slot.position, value)?;
        *state
            .assignments
            .entry((slot.id, slot.position))
            .or_default() += 1;
        Ok(())
    })?;
    note_holder(file, given, slot, kind)
}

/// Assigns to the `wrappedValue` of a typed value.
pub(super) fn assign_wrapped(
    file: &Bound<'_, File>,
    typed: &TypedValue,
    given: &Bound<'_, PyAny>,
) -> Result<()> {
    let kind = wrapped_kind(typed);
    let value = Converter { file, kind }.value(given, 0)?;
    if typed.declared.is_some() && !value.is_unset() && !kind.admits(&value) {
        let message = format_args!("an {} holds {}, not {value:.60}", typed.name(), kind.name());
        return Err(against_schema(message));
    }
    typed.set(&file.get().shared, value)
}

pub(super) fn wrapped_kind(typed: &TypedValue) -> Kind {
    match typed.declared {
        Some(declared) => Kind::of_type(DataType::Named(declared)),
        None => Kind::of_value(&typed.wrapped()),
    }
}

/// Creates an instance or a typed value.
pub(super) fn create<'py>(
    file: &Bound<'py, File>,
    name: &str,
    by_position: &Bound<'py, PyTuple>,
    by_name: Option<&Bound<'py, PyDict>>,
) -> Result<Instance> {
    let schema = file.get().snapshot()?.ifc_schema();
    if let Some(declared) = schema.and_then(|schema| schema.find_type(name)) {
        return create_typed(file, declared, by_position, by_name);
    }
    let entity = schema.map(|schema| schema.entity(name)).transpose()?;
    let given = arguments(entity, by_position, by_name)?;
    let kinds = (0..given.len()).map(|position| {
        let attribute = entity.and_then(|entity| entity.attribute_at(position));
        attribute.map_or(Kind::UNKNOWN, |found| Kind::of_type(found.data_type()))
    });
    let given: Vec<_> = given.into_iter().zip(kinds).collect();
    let values = given
        .iter()
        .map(|&(ref given, kind)| Converter { file, kind }.value(given, 0));
    let values = values.collect::<Result<Vec<_>>>()?;
    let shared = &file.get().shared;
    let id = shared.with(|state| Ok(state.step_mut().create_by_position(name, values)?))?;
    for (position, (given, kind)) in given.iter().enumerate() {
        note_holder(file, given, Slot::new(id, position), *kind)?;
    }
    Ok(Instance::entity(file, id))
}

/// The arguments in the order of the record, with `None` for those that are left out.
fn arguments<'py>(
    entity: Option<SchemaEntity>,
    by_position: &Bound<'py, PyTuple>,
    by_name: Option<&Bound<'py, PyDict>>,
) -> Result<Vec<Bound<'py, PyAny>>> {
    let py = by_position.py();
    let mut given: Vec<_> = by_position.iter().collect();
    for (name, value) in by_name.into_iter().flatten() {
        let position = match (name.cast::<PyString>()?.to_str()?, entity) {
            // `get_info` gives an id, and `create_entity(**info)` is how scripts copy an instance.
            ("id", _) => continue,
            (name, Some(entity)) => attribute_named(entity, name)?.position(),
            (_, None) => return Err(Failure::bad_value("this schema's attributes have no names")),
        };
        given.resize(given.len().max(position + 1), py.None().into_bound(py));
        given[position] = value;
    }
    Ok(given)
}

fn create_typed<'py>(
    file: &Bound<'py, File>,
    declared: SchemaType,
    by_position: &Bound<'py, PyTuple>,
    by_name: Option<&Bound<'py, PyDict>>,
) -> Result<Instance> {
    let name = declared.name();
    if declared.members().is_some() {
        return Err(against_schema(format_args!(
            "{name} is a select; create one of its types"
        )));
    }
    let mut given: Vec<_> = by_position.iter().collect();
    for (key, value) in by_name.into_iter().flatten() {
        match key.cast::<PyString>()?.to_str()? {
            "id" => {}
            WRAPPED_VALUE => given.push(value),
            key => {
                return Err(against_schema(format_args!(
                    "{name} has no attribute '{key}'"
                )));
            }
        }
    }
    let typed = TypedValue::new(&*file.get().snapshot()?, name, Value::Unset);
    match &given[..] {
        [] => {}
        [only] => assign_wrapped(file, &typed, only)?,
        _ => return Err(against_schema(format_args!("an {name} holds one value"))),
    }
    Ok(Instance::typed(file, typed))
}

/// Tells the typed values in `given` that `slot` holds them now.
fn note_holder(
    file: &Bound<'_, File>,
    given: &Bound<'_, PyAny>,
    slot: Slot,
    kind: Kind,
) -> Result<()> {
    if kind.leaf != Leaf::Instance {
        return Ok(());
    }
    if let Ok(instance) = given.cast::<Instance>() {
        if let Subject::Typed(typed) = &instance.get().subject
            && instance.get().owner(file.py()).is(file)
        {
            typed.held_by(&file.get().shared, slot)?;
        }
    } else if given.is_instance_of::<PyList>() || given.is_instance_of::<PyTuple>() {
        for (index, item) in given.try_iter()?.enumerate() {
            if let Some(slot) = slot.item(index) {
                note_holder(file, &item?, slot, kind)?;
            }
        }
    }
    Ok(())
}

fn against_schema(message: impl std::fmt::Display) -> Failure {
    Failure::new(Class::Schema, "against-schema", message)
}

/// Converts the value for one attribute. `kind` settles what Python's type leaves open.
struct Converter<'a, 'py> {
    file: &'a Bound<'py, File>,
    kind: Kind,
}

impl Converter<'_, '_> {
    fn value(&self, given: &Bound<'_, PyAny>, depth: usize) -> Result<Value<'static>> {
        if given.is_none() {
            Ok(Value::Unset)
        } else if let Ok(real) = given.cast::<PyFloat>() {
            Ok(Value::Real(real.value()))
        } else if let Ok(text) = given.cast::<PyString>() {
            self.text(text.to_str()?)
        } else if let Ok(truth) = given.cast::<PyBool>() {
            Ok(truth.is_true().into())
        } else if given.is_instance_of::<PyInt>() {
            self.integer(given)
        } else if let Ok(instance) = given.cast::<Instance>() {
            self.instance(instance.get())
        } else if depth >= DEEPEST_LIST {
            Err(against_schema(format_args!(
                "the lists are more than {DEEPEST_LIST} deep"
            )))
        } else if given.is_instance_of::<PyTuple>() || given.is_instance_of::<PyList>() {
            self.list(given, depth)
        } else {
            self.other(given, depth)
        }
    }

    /// NumPy's arrays and numbers, any iterable, and anything that can be a number.
    fn other(&self, given: &Bound<'_, PyAny>, depth: usize) -> Result<Value<'static>> {
        let py = given.py();
        let is_no_list = given.is_instance_of::<PyBytes>()
            || given.is_instance_of::<PyByteArray>()
            || given.is_instance_of::<PyDict>();
        if let Some(to_list) = given.getattr_opt(intern!(py, "tolist"))? {
            self.value(&to_list.call0()?, depth + 1)
        } else if given.hasattr(intern!(py, "__index__"))? {
            self.integer(given)
        } else if given.hasattr(intern!(py, "__float__"))? {
            Ok(Value::Real(given.extract()?))
        } else if !is_no_list && given.try_iter().is_ok() {
            self.list(given, depth)
        } else {
            let name = given.get_type().name()?;
            Err(against_schema(format_args!(
                "no attribute can hold a value of the type {name}"
            )))
        }
    }

    fn list(&self, given: &Bound<'_, PyAny>, depth: usize) -> Result<Value<'static>> {
        let items = given.try_iter()?.map(|item| {
            given.py().check_signals()?;
            self.value(&item?, depth + 1)
        });
        Ok(Value::List(items.collect::<Result<_>>()?))
    }

    fn integer(&self, given: &Bound<'_, PyAny>) -> Result<Value<'static>> {
        let too_large = |_| against_schema("the integer is too large");
        Ok(match (self.kind.leaf, given.extract::<i64>()) {
            (Leaf::Real, _) => Value::Real(given.extract().map_err(too_large)?),
            (Leaf::Boolean | Leaf::Logical, Ok(truth @ (0 | 1))) => (truth == 1).into(),
            (_, integer) => Value::Integer(integer.map_err(too_large)?),
        })
    }

    fn text(&self, text: &str) -> Result<Value<'static>> {
        Ok(match self.kind.leaf {
            Leaf::Binary => Value::Binary(digits_of(text)?.into()),
            Leaf::Logical if text == "UNKNOWN" => Value::enumeration("U"),
            Leaf::Enumeration => Value::enumeration(text),
            _ => text.to_owned().into(),
        })
    }

    fn instance(&self, instance: &Instance) -> Result<Value<'static>> {
        let value = match &instance.subject {
            Subject::Entity(id) => Value::Reference(*id),
            Subject::Typed(typed) => typed.value(),
        };
        for id in references(&value) {
            self.check_reference(instance, id)?;
        }
        Ok(value)
    }

    /// A number of another file would mean something else in this one.
    fn check_reference(&self, holder: &Instance, id: InstanceId) -> Result<()> {
        holder.expect_in(self.file)?;
        living(&*self.file.get().snapshot()?, id).map(drop)
    }
}

/// STEP's spelling of `bits`: the count of zeros that fill the first digit, and then the digits.
fn digits_of(bits: &str) -> Result<String> {
    if !bits.bytes().all(|bit| matches!(bit, b'0' | b'1')) {
        return Err(against_schema("a binary is given as a str of 0 and 1"));
    }
    let nibbles = bits.as_bytes().rchunks(4).rev();
    let nibbles = nibbles.map(|bits| bits.iter().fold(0, |sum, bit| 2 * sum + (bit - b'0')));
    let unused = bits.len().next_multiple_of(4) - bits.len();
    let digits: String = nibbles.map(|nibble| format!("{nibble:X}")).collect();
    Ok(format!("{unused}{digits}"))
}

//! The class `entity_instance`. Its methods' comments are their docstrings.

use chainage::{InstanceId, SchemaAttribute, SchemaEntity};
use pyo3::basic::CompareOp;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyIterator, PyString, PyTuple};

use super::file::File;
use super::info::InfoOptions;
use super::kinds::Kind;
use super::reading::{Attributes, Reader};
use super::state::living;
use super::typed::{Slot, TypedValue, WRAPPED_VALUE};
use super::{equality, line, names, opening, writing};
use crate::errors::{Class, Failure, Result};

/// An instance of a file, or a typed value such as `IfcLabel('a')`.
///
/// Attributes are read and assigned by name, as in `wall.Name`, and by position, as in `wall[2]`.
/// Inverse attributes are read by name. A typed value has the one attribute `wrappedValue`.
///
/// An instance keeps its file open. It raises `chainage.Error` once it has been removed, or the
/// file has been closed.
#[pyclass(name = "entity_instance", module = "chainage", frozen, weakref)]
pub(super) struct Instance {
    file: Py<File>,
    pub(super) subject: Subject,
}

pub(super) enum Subject {
    Entity(InstanceId),
    Typed(Box<TypedValue>),
}

impl Instance {
    pub(super) fn entity(file: &Bound<'_, File>, id: InstanceId) -> Self {
        Self {
            file: file.clone().unbind(),
            subject: Subject::Entity(id),
        }
    }

    pub(super) fn typed(file: &Bound<'_, File>, typed: TypedValue) -> Self {
        Self {
            file: file.clone().unbind(),
            subject: Subject::Typed(Box::new(typed)),
        }
    }

    pub(super) fn tuple<'py>(
        file: &Bound<'py, File>,
        ids: Vec<InstanceId>,
    ) -> Result<Bound<'py, PyTuple>> {
        let instances = ids.into_iter().map(|id| Self::entity(file, id));
        Ok(PyTuple::new(file.py(), instances)?)
    }

    pub(super) fn owner<'py>(&self, py: Python<'py>) -> &Bound<'py, File> {
        self.file.bind(py)
    }

    /// The number, for a method of `file` that takes one of its own instances.
    pub(super) fn id_in(&self, file: &Bound<'_, File>) -> Result<InstanceId> {
        match &self.subject {
            Subject::Entity(id) => self.expect_in(file).map(|()| *id),
            Subject::Typed(typed) => Err(Failure::bad_value(format_args!(
                "an {} is a typed value, and no instance of a file",
                typed.name()
            ))),
        }
    }

    pub(super) fn expect_in(&self, file: &Bound<'_, File>) -> Result<()> {
        if self.file.is(file) {
            return Ok(());
        }
        let message = "the instance belongs to another file; file.add(instance) gives a copy";
        Err(Failure::bad_value(message))
    }

    /// The name, if the schema gives one, and the value of each attribute.
    pub(super) fn attributes<'py>(&self, py: Python<'py>) -> Result<Attributes<'py>> {
        let Subject::Entity(id) = self.subject else {
            return Ok(vec![(Some(WRAPPED_VALUE), self.value_at(py, 0)?)]);
        };
        let step = self.file.get().snapshot()?;
        Reader::new(self.owner(py), &step).attributes(living(&step, id)?)
    }

    /// Asks `of_entity` or `of_typed`, whichever fits.
    fn ask<T>(
        &self,
        of_entity: impl FnOnce(chainage::Instance<'_>) -> T,
        of_typed: impl FnOnce(&TypedValue) -> T,
    ) -> Result<T> {
        let step = self.file.get().snapshot()?;
        Ok(match &self.subject {
            Subject::Entity(id) => of_entity(living(&step, *id)?),
            Subject::Typed(typed) => of_typed(typed),
        })
    }

    pub(super) fn declaration(&self) -> Result<Option<SchemaEntity>> {
        self.ask(|instance| instance.entity(), |_| None)
    }

    pub(super) fn type_name(&self) -> Result<String> {
        self.ask(
            |instance| instance.entity_name().into(),
            |typed| typed.name().into(),
        )
    }

    /// The value at a position that exists.
    pub(super) fn value_at<'py>(
        &self,
        py: Python<'py>,
        position: usize,
    ) -> Result<Bound<'py, PyAny>> {
        let step = self.file.get().snapshot()?;
        let reader = Reader::new(self.owner(py), &step);
        match &self.subject {
            Subject::Entity(id) => reader.attribute(living(&step, *id)?, position),
            Subject::Typed(typed) => reader.value(&typed.wrapped(), None),
        }
    }

    fn assign_at(&self, position: usize, value: &Bound<'_, PyAny>) -> Result<()> {
        let (file, kind) = (self.owner(value.py()), self.kind_at(position)?);
        match &self.subject {
            Subject::Entity(id) => writing::assign(file, Slot::new(*id, position), kind, value),
            Subject::Typed(typed) => writing::assign_wrapped(file, typed, value),
        }
    }

    fn kind_at(&self, position: usize) -> Result<Kind> {
        let of_entity = |instance: chainage::Instance<'_>| {
            let declared = instance.entity().and_then(|own| own.attribute_at(position));
            Ok(match declared {
                Some(attribute) => Kind::of_type(attribute.data_type()),
                None => Kind::of_value(&instance.get(position)?),
            })
        };
        self.ask(of_entity, |typed| Ok(writing::wrapped_kind(typed)))?
    }

    fn checked(&self, index: isize) -> Result<usize> {
        let length = self.__len__()?;
        match usize::try_from(index) {
            Ok(position) if position < length => Ok(position),
            _ => {
                let name = self.type_name()?;
                let message = format_args!("{name} has {length} attributes, and none at {index}");
                Err(Failure::new(Class::Index, "out-of-range", message))
            }
        }
    }
}

#[pymethods]
impl Instance {
    /// The instance's number, or 0 for a typed value.
    pub(super) fn id(&self) -> Result<u64> {
        self.ask(|instance| instance.id().number(), |_| 0)
    }

    /// The entity's name. With a name, whether the instance is of that entity or a subtype.
    ///
    /// With True, the name has the schema's before it, as in "IFC4.IfcWall".
    #[pyo3(signature = (name=None, /))]
    fn is_a<'py>(
        &self,
        py: Python<'py>,
        name: Option<&Bound<'py, PyAny>>,
    ) -> Result<Bound<'py, PyAny>> {
        if let Some(Ok(name)) = name.map(|name| name.cast::<PyString>()) {
            let name = name.to_str()?;
            let answer = self.ask(|instance| instance.is_a(name), |typed| typed.is_a(name))?;
            return Ok(PyBool::new(py, answer).to_owned().into_any());
        }
        let mut text = self.type_name()?;
        if let Some(flag) = name
            && flag
                .extract()
                .map_err(|_| Failure::bad_type("an entity's name", flag))?
        {
            text = format!(
                "{}.{text}",
                opening::schema_identifier(&*self.file.get().snapshot()?)
            );
        }
        Ok(PyString::new(py, &text).into_any())
    }

    /// Whether this is an instance of an entity, and not a typed value.
    pub(super) fn is_entity(&self) -> bool {
        matches!(self.subject, Subject::Entity(_))
    }

    /// The file that the instance belongs to.
    #[getter]
    fn file(&self, py: Python<'_>) -> Py<File> {
        self.file.clone_ref(py)
    }

    /// A dict of "id", "type" and each attribute by its name.
    ///
    /// `include_identifier=False` leaves out "id", and `ignore` names attributes to leave out.
    /// `recursive` gives each instance in the values as such a dict too. `scalar_only` leaves out
    /// the attributes that hold instances. `return_type` is called with the pairs in place of
    /// `dict`.
    #[pyo3(signature = (
        include_identifier=true, recursive=false, return_type=None, ignore=None, scalar_only=false
    ))]
    fn get_info<'py>(
        this: &Bound<'py, Self>,
        include_identifier: bool,
        recursive: bool,
        return_type: Option<Bound<'py, PyAny>>,
        ignore: Option<&Bound<'py, PyAny>>,
        scalar_only: bool,
    ) -> Result<Bound<'py, PyAny>> {
        let options = InfoOptions {
            include_identifier,
            recursive,
            scalar_only,
            return_type,
            ignore: ignore.cloned(),
        };
        options.info(this, 0)
    }

    /// The name of the attribute at a position.
    #[pyo3(signature = (index, /))]
    fn attribute_name(&self, index: isize) -> Result<String> {
        let position = self.checked(index)?;
        self.ask(
            |instance| name_at(instance.entity(), position),
            |_| WRAPPED_VALUE.into(),
        )
    }

    /// The kind of value that an attribute takes, such as "STRING" or "AGGREGATE OF DOUBLE".
    ///
    /// The attribute is given by its position or its name.
    #[pyo3(signature = (attribute, /))]
    fn attribute_type(&self, attribute: &Bound<'_, PyAny>) -> Result<String> {
        let position = match attribute.cast::<PyString>() {
            Ok(name) => names::position_of(self, name.to_str()?)?,
            Err(_) => self.checked(attribute.extract()?)?,
        };
        let declared = self
            .declaration()?
            .and_then(|own| own.attribute_at(position));
        if declared.is_some_and(SchemaAttribute::is_derived) {
            return Ok("DERIVED".into());
        }
        Ok(self.kind_at(position)?.name())
    }

    /// The names of the attributes, in their order.
    fn get_attribute_names<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyTuple>> {
        let attributes = self
            .declaration()?
            .into_iter()
            .flat_map(SchemaEntity::attributes);
        let mut names: Vec<_> = attributes.map(SchemaAttribute::name).collect();
        names.extend((!self.is_entity()).then_some(WRAPPED_VALUE));
        Ok(PyTuple::new(py, names)?)
    }

    /// The names of the inverse attributes.
    fn get_inverse_attribute_names<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyTuple>> {
        let inverses = self
            .declaration()?
            .into_iter()
            .flat_map(SchemaEntity::inverses);
        let names: Vec<_> = inverses.map(|inverse| inverse.name()).collect();
        Ok(PyTuple::new(py, names)?)
    }

    /// The instance as a line of STEP, without its semicolon.
    ///
    /// With `valid_spf=False`, names are in the schema's case and text is not escaped, as in
    /// `repr`.
    #[pyo3(signature = (valid_spf=true))]
    fn to_string(&self, valid_spf: bool) -> Result<String> {
        let step = self.file.get().snapshot()?;
        let style = match valid_spf {
            true => line::Style::Step,
            false => line::Style::Readable(step.ifc_schema()),
        };
        self.ask(
            |instance| style.instance(instance),
            |typed| Ok(style.value(&typed.value())),
        )?
    }

    /// `value` with `g` applied to each part for which `f` is true. Lists in it become tuples.
    #[staticmethod]
    fn walk<'py>(
        f: &Bound<'py, PyAny>,
        g: &Bound<'py, PyAny>,
        value: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let module = value.py().import("chainage._graph")?;
        module.call_method1("walk", (f, g, value))
    }

    fn __getattribute__<'py>(
        this: &Bound<'py, Self>,
        name: &Bound<'py, PyString>,
    ) -> Result<Bound<'py, PyAny>> {
        names::look_up(this, name)
    }

    fn __getattr__(&self, name: &str) -> Result<()> {
        Err(names::why_missing(self, name))
    }

    fn __setattr__(&self, name: &str, value: &Bound<'_, PyAny>) -> Result<()> {
        self.assign_at(names::position_of(self, name)?, value)
    }

    fn __delattr__(&self, name: &str) -> Result<()> {
        let message = format_args!("'{name}' cannot be deleted; assign None to unset an attribute");
        Err(Failure::new(Class::Attribute, "bad-argument", message))
    }

    fn __getitem__<'py>(&self, py: Python<'py>, index: isize) -> Result<Bound<'py, PyAny>> {
        self.value_at(py, self.checked(index)?)
    }

    fn __setitem__(&self, index: isize, value: &Bound<'_, PyAny>) -> Result<()> {
        self.assign_at(self.checked(index)?, value)
    }

    fn __len__(&self) -> Result<usize> {
        let of_entity = |instance: chainage::Instance<'_>| match instance.entity() {
            Some(entity) => Ok(entity.attributes().len()),
            None => Ok(instance.values()?.len()),
        };
        self.ask(of_entity, |_| Ok(1))?
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyIterator>> {
        let values = self.attributes(py)?.into_iter().map(|(_, value)| value);
        Ok(PyTuple::new(py, values)?.try_iter()?)
    }

    fn __bool__(&self) -> bool {
        true
    }

    fn __richcmp__<'py>(
        this: &Bound<'py, Self>,
        other: &Bound<'py, PyAny>,
        operation: CompareOp,
    ) -> Result<Bound<'py, PyAny>> {
        equality::compare(this, other, operation)
    }

    fn __hash__(&self, py: Python<'_>) -> Result<isize> {
        match &self.subject {
            Subject::Entity(id) => Ok(equality::hash(self.file.get(), *id)),
            Subject::Typed(_) => Ok(self.value_at(py, 0)?.hash()?),
        }
    }

    fn __dir__<'py>(this: &Bound<'py, Self>) -> Result<Bound<'py, PyAny>> {
        let (py, own) = (this.py(), this.get());
        let members = this.get_type().dir()?.to_tuple();
        let names = members.add(own.get_attribute_names(py)?)?;
        Ok(names.add(own.get_inverse_attribute_names(py)?)?)
    }

    /// A debugger shows any instance, so this raises for none.
    fn __repr__(&self) -> String {
        self.to_string(false)
            .unwrap_or_else(|failure| match &self.subject {
                Subject::Entity(id) => format!("<{id}: {}>", failure.code()),
                Subject::Typed(typed) => format!("<{}: {}>", typed.name(), failure.code()),
            })
    }
}

/// An attribute that no schema declares goes by its position.
fn name_at(entity: Option<SchemaEntity>, position: usize) -> String {
    let attribute = entity.and_then(|entity| entity.attribute_at(position));
    attribute.map_or_else(|| position.to_string(), |found| found.name().into())
}

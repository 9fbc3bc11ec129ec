//! The class `file`. Its methods' comments are their docstrings.

use std::sync::Arc;

use chainage::{InstanceId, ReadOptions, StepFile};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyList, PySet, PyString, PyTuple};

use super::instance::Instance;
use super::opening::{self, SchemaVersion};
use super::queries::{self, Order};
use super::state::{Index, Shared, living};
use super::{copying, header, writing};
use crate::errors::{Class, Failure, RaiseAs, Result};
use crate::files::{Source, Target};
use crate::warnings;

/// An IFC file, or a STEP file of any other schema, as instances to read and edit.
///
/// `chainage.open` gives one that exists. `file(schema="IFC4X3")` starts an empty one, by default
/// in IFC4. Iteration gives every instance in file order, and `file[key]` one by its number or
/// GlobalId. `file.createIfcWall(...)` is short for `file.create_entity("IfcWall", ...)`.
#[pyclass(name = "file", module = "chainage", frozen, subclass, weakref, mapping)]
pub(crate) struct File {
    pub(super) shared: Shared,
}

/// The instances that a file had when a loop began, without those that the loop removes.
#[pyclass(name = "file_iterator", module = "chainage")]
struct FileIterator {
    file: Py<File>,
    remaining: std::vec::IntoIter<InstanceId>,
}

impl File {
    /// The file as it is now. An edit has to copy the file while this lives.
    pub(crate) fn snapshot(&self) -> Result<Arc<StepFile>> {
        self.shared.snapshot()
    }
}

/// What `chainage.open` calls.
#[pyfunction]
#[pyo3(signature = (source, keep_going=false, encoding=None))]
pub(super) fn open_file(
    py: Python<'_>,
    source: Source,
    keep_going: bool,
    encoding: Option<&str>,
) -> Result<File> {
    let mut options = ReadOptions::default();
    options.keep_going = keep_going;
    options.encoding = encoding.map(str::parse).transpose()?;
    let shared = opening::open(py, source, options)?;
    Ok(File { shared })
}

#[pymethods]
impl File {
    #[new]
    #[pyo3(signature = (schema=None, schema_identifier=None, schema_version=None))]
    fn new(
        schema: Option<&str>,
        schema_identifier: Option<&str>,
        schema_version: Option<SchemaVersion>,
    ) -> Result<Self> {
        let shared = opening::empty(schema, schema_identifier, schema_version)?;
        Ok(Self { shared })
    }

    /// The file whose whole text is `s`.
    #[staticmethod]
    fn from_string(s: &Bound<'_, PyString>) -> Result<Self> {
        let source = Source::Memory {
            bytes: s.encode_utf8()?.into(),
            name: "<string>".into(),
        };
        open_file(s.py(), source, false, None)
    }

    /// The schema's family, such as "IFC2X3", "IFC4" or "IFC4X3".
    #[getter]
    fn schema(&self) -> Result<String> {
        Ok(opening::schema_family(&*self.snapshot()?).into())
    }

    /// The schema's full name, such as "IFC4X3_ADD2".
    #[getter]
    fn schema_identifier(&self) -> Result<String> {
        Ok(opening::schema_identifier(&*self.snapshot()?).into())
    }

    /// The major and minor version, the addendum and the corrigendum, such as (4, 3, 2, 0).
    #[getter]
    fn schema_version(&self) -> Result<SchemaVersion> {
        Ok(opening::schema_version(&*self.snapshot()?))
    }

    /// The header, whose `file_description`, `file_name` and `file_schema` can be read and set.
    #[getter]
    fn header<'py>(this: &Bound<'py, Self>) -> PyResult<Bound<'py, PyAny>> {
        let module = this.py().import("chainage._header")?;
        module.call_method1("Header", (this,))
    }

    /// What opening the file has warned of, with the notes.
    #[getter]
    fn warnings<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyTuple>> {
        Ok(warnings::tuple(py, self.snapshot()?.warnings())?)
    }

    /// The instance with a number. Raises `KeyError` if there is none.
    fn by_id(this: &Bound<'_, Self>, id: &Bound<'_, PyAny>) -> Result<Instance> {
        Self::__getitem__(this, id)
    }

    /// The instance with a GlobalId. Raises `KeyError` if there is none.
    fn by_guid(this: &Bound<'_, Self>, guid: &Bound<'_, PyAny>) -> Result<Instance> {
        Self::__getitem__(this, guid)
    }

    /// The instances of an entity, whose name may be in any case, and of its subtypes.
    ///
    /// They come entity by entity, each before its subtypes, and then by number. A name that the
    /// schema lacks raises an error that suggests the nearest.
    #[pyo3(signature = (r#type, include_subtypes=true))]
    fn by_type<'py>(
        this: &Bound<'py, Self>,
        r#type: &str,
        include_subtypes: bool,
    ) -> Result<Bound<'py, PyTuple>> {
        let ids = queries::by_type(&*this.get().snapshot()?, r#type, include_subtypes)?;
        Instance::tuple(this, ids)
    }

    /// The set of instances that refer to `inst`.
    ///
    /// With `allow_duplicate` it is a tuple that has a referrer once for each mention. With
    /// `with_attribute_indices` too, it is a list of each referrer and its attribute's position.
    #[pyo3(signature = (inst, allow_duplicate=false, with_attribute_indices=false))]
    fn get_inverse<'py>(
        this: &Bound<'py, Self>,
        inst: &Instance,
        allow_duplicate: bool,
        with_attribute_indices: bool,
    ) -> Result<Bound<'py, PyAny>> {
        let py = this.py();
        let mentions = queries::mentions(py, this.get(), inst.id_in(this)?)?.into_iter();
        let found = mentions.map(|(id, position)| (Instance::entity(this, id), position));
        Ok(match (allow_duplicate, with_attribute_indices) {
            (false, false) => PySet::new(py, found.map(|pair| pair.0))?.into_any(),
            (true, false) => PyTuple::new(py, found.map(|pair| pair.0))?.into_any(),
            (true, true) => PyList::new(py, found)?.into_any(),
            (false, true) => {
                let message = "attribute indices need allow_duplicate=True";
                return Err(Failure::bad_value(message));
            }
        })
    }

    /// How many references there are to `inst`.
    fn get_total_inverses(this: &Bound<'_, Self>, inst: &Instance) -> Result<usize> {
        let id = inst.id_in(this)?;
        this.get().shared.prepare(this.py(), Index::Referrers)?;
        Ok(living(&*this.get().snapshot()?, id)?.mentions().len())
    }

    /// `inst` and all that it refers to, directly or not, with the typed values on the way.
    ///
    /// `max_levels` limits how many references are followed; None, 0 or less is no limit. The order
    /// is depth first, unless `breadth_first` is set.
    #[pyo3(signature = (inst, max_levels=None, breadth_first=false))]
    fn traverse<'py>(
        &self,
        inst: &Bound<'py, Instance>,
        max_levels: Option<i64>,
        breadth_first: bool,
    ) -> Result<Bound<'py, PyTuple>> {
        let levels = max_levels.and_then(|levels| usize::try_from(levels).ok());
        let order = match breadth_first {
            true => Order::BreadthFirst,
            false => Order::DepthFirst,
        };
        queries::traverse(inst, levels.filter(|&levels| levels > 0), order)
    }

    /// Creates an instance from attributes by position and by name. The others are unset.
    ///
    /// The name of a defined type, such as "IfcLabel", gives a typed value instead. A value that
    /// the schema does not allow raises `SchemaError`, and nothing is created.
    #[pyo3(signature = (r#type, *args, **kwargs))]
    fn create_entity<'py>(
        this: &Bound<'py, Self>,
        r#type: &str,
        args: &Bound<'py, PyTuple>,
        kwargs: Option<&Bound<'py, PyDict>>,
    ) -> Result<Instance> {
        writing::create(this, r#type, args, kwargs)
    }

    /// Copies an instance of another file, with all that it refers to, and gives the copy.
    ///
    /// Each instance is copied only once, however often it is added. Lengths are converted if the
    /// two files' projects have different units.
    fn add(this: &Bound<'_, Self>, inst: &Bound<'_, Instance>) -> Result<Py<Instance>> {
        copying::add(this, inst)
    }

    /// Removes an instance, and every reference to it. What it refers to stays.
    ///
    /// A relationship that is left with nothing to relate stays too, but is not written.
    fn remove(this: &Bound<'_, Self>, inst: &Instance) -> Result<()> {
        let (shared, id) = (&this.get().shared, inst.id_in(this)?);
        shared.prepare(this.py(), Index::Referrers)?;
        shared.with(|state| {
            living(state.step(), id)?;
            state.step_mut().remove(id)?;
            Ok(())
        })
    }

    /// Writes the file to a path or a binary file. All that has not been edited keeps its bytes.
    ///
    /// A name that ends in .ifczip is zipped; `format` and `zipped` only have to agree with it. If
    /// the write fails or is interrupted, an existing file stays as it was.
    #[pyo3(signature = (path, format=None, zipped=false))]
    fn write(
        &self,
        py: Python<'_>,
        path: Target,
        format: Option<&str>,
        zipped: bool,
    ) -> Result<()> {
        opening::check_format(&path, format, zipped)?;
        opening::write(py, &self.shared, path)
    }

    /// The text that `write` would write.
    fn to_string(&self, py: Python<'_>) -> Result<String> {
        opening::to_text(py, &self.shared)
    }

    /// The highest number that an instance has, or 0.
    fn get_max_id(&self) -> Result<u64> {
        let step = self.snapshot()?;
        let highest = step.instances().map(|instance| instance.id()).max();
        Ok(highest.map_or(0, InstanceId::number))
    }

    /// The names of the entities that have instances, the commonest first.
    fn types<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyTuple>> {
        let counts = self.snapshot()?.entity_counts();
        Ok(PyTuple::new(py, counts.into_iter().map(|(name, _)| name))?)
    }

    /// Does nothing: removing many instances is quick without it.
    fn batch(&self) {}

    /// Does nothing, as `batch`.
    fn unbatch(&self) {}

    /// Frees the file's memory, and writes nothing. The file and its instances raise from then on.
    fn close(&self) {
        self.shared.close();
    }

    fn _header_field<'py>(&self, py: Python<'py>, name: &str) -> Result<Bound<'py, PyAny>> {
        header::get(py, &self.shared, name)
    }

    fn _set_header_field(&self, name: &str, value: &Bound<'_, PyAny>) -> Result<()> {
        header::set(&self.shared, name, value)
    }

    fn __getitem__(this: &Bound<'_, Self>, key: &Bound<'_, PyAny>) -> Result<Instance> {
        let file = this.get();
        let id = if let Ok(text) = key.cast::<PyString>() {
            file.shared.prepare(this.py(), Index::GlobalIds)?;
            let step = file.snapshot()?;
            step.by_global_id(text.to_str()?).raise_as(Class::Key)?.id()
        } else if let Ok(number) = key.extract::<u64>() {
            file.snapshot()?.by_id(number).raise_as(Class::Key)?.id()
        } else if key.is_instance_of::<PyInt>() {
            let message = format_args!("the file has no instance #{key}");
            return Err(Failure::new(Class::Key, "not-found", message));
        } else {
            return Err(Failure::bad_type("a number or a GlobalId", key));
        };
        Ok(Instance::entity(this, id))
    }

    fn __getattr__<'py>(this: &Bound<'py, Self>, name: &str) -> Result<Bound<'py, PyAny>> {
        match name.strip_prefix("create") {
            Some(entity) if entity.starts_with(char::is_uppercase) => {
                let arguments = (this.getattr("create_entity")?, entity);
                let tools = this.py().import("functools")?;
                Ok(tools.call_method1("partial", arguments)?)
            }
            _ => {
                let message = format_args!("a chainage.file has no attribute '{name}'");
                Err(Failure::new(Class::Attribute, "undeclared", message))
            }
        }
    }

    fn __iter__(this: &Bound<'_, Self>) -> Result<FileIterator> {
        let step = this.get().snapshot()?;
        let ids: Vec<_> = step.instances().map(|instance| instance.id()).collect();
        Ok(FileIterator {
            file: this.clone().unbind(),
            remaining: ids.into_iter(),
        })
    }

    fn __contains__(this: &Bound<'_, Self>, item: &Bound<'_, PyAny>) -> Result<bool> {
        let step = this.get().snapshot()?;
        let instance = item.cast::<Instance>().ok();
        let id = instance.and_then(|instance| instance.get().id_in(this).ok());
        Ok(id.is_some_and(|id| step.contains(id)))
    }

    fn __len__(&self) -> Result<usize> {
        Ok(self.snapshot()?.instance_count())
    }

    fn __bool__(&self) -> bool {
        true
    }

    fn __enter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    #[pyo3(signature = (*_exception))]
    fn __exit__(&self, _exception: &Bound<'_, PyTuple>) {
        self.close();
    }

    /// A file is pickled and copied as its text.
    fn __reduce__<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyTuple>> {
        let text = PyBytes::new(py, opening::to_text(py, &self.shared)?.as_bytes());
        let open = py.import("chainage")?.getattr("open")?;
        Ok((open, (text,)).into_pyobject(py)?)
    }

    fn __repr__(&self) -> String {
        let Ok(step) = self.snapshot() else {
            return "<chainage.file, closed>".into();
        };
        let (schema, count) = (opening::schema_identifier(&step), step.instance_count());
        let noun = if count == 1 { "instance" } else { "instances" };
        format!(
            "<chainage.file '{}': {schema}, {count} {noun}>",
            step.name()
        )
    }
}

#[pymethods]
impl FileIterator {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> Result<Option<Instance>> {
        let step = self.file.get().snapshot()?;
        let next = self.remaining.find(|&id| step.contains(id));
        Ok(next.map(|id| Instance::entity(self.file.bind(py), id)))
    }
}

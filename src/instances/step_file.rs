//! An open STEP file, as programs see it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::{self, Debug, Display};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::editing::{InstanceEditor, Shortfalls, incomplete};
use super::instance::Instance;
use super::key::AttributeKey;
use super::reference_graph::ReferenceGraph;
use super::removal::{Removal, remove, without_emptied};
use super::store::InstanceStore;
use super::writing::{current_source, successor, write_text};
use crate::error::{Error, ErrorCode, Result};
use crate::files::{Format, Input, Packaging, ReadOptions, Reading, Sink, WriteOptions, to_file};
use crate::ifc;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Model};
use crate::report::Report;
use crate::schema::IfcSchema;
use crate::step::{Header, Slot, Value, write_canonical};
use crate::threads::Spread;
use crate::warning::{WarningCode, Warnings};

/// A thread is worth waking for this many instances, each of which takes well under a microsecond.
const INSTANCES_PER_TASK: usize = 256;

/// An ISO 10303-21 file of any schema, whose instances can be read and edited.
///
/// No record is parsed until it is needed. Any edition of IFC is read by name and edited under the
/// rules of its schema, and any other schema by position. Values are in the file's own units. A
/// clone shares the bytes and has edits of its own.
///
/// ```
/// let mut file = chainage::StepFile::open("samples/railway.ifc")?;
/// assert_eq!(file.schema(), Some("IFC4X3_ADD2"));
/// assert!(file.entity_counts().contains(&("IfcSignal".into(), 4)));
///
/// let signal = file.by_type("IfcSignal")?[0].id();
/// file.set(signal, "Name", "A1")?;
/// assert_eq!(file.by_id(signal)?.get("Name")?.as_str(), Some("A1"));
/// file.write_to(Vec::new())?;
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone)]
pub struct StepFile {
    store: InstanceStore,
    shortfalls: Shortfalls,
    /// What indexing the file has warned of, which is reported again when it is written.
    syntax_warnings: Warnings,
    /// Those, and any doubt about the edition.
    opening_warnings: Warnings,
    /// The file that was opened, unless it was a stream.
    path: Option<PathBuf>,
    packaging: Packaging,
    /// Whether that was plain or zipped.
    format: Format,
}

impl ReadOptions {
    /// Like [`StepFile::open`], with the code page of [`Self::encoding`]. With
    /// [`Self::keep_going`], a truncated file or a number that is used twice is a warning.
    ///
    /// # Errors
    /// As [`StepFile::open`].
    pub fn open(&self, path: impl AsRef<Path>) -> Result<StepFile> {
        StepFile::from_input_with(Input::open(path.as_ref())?, self)
    }

    /// Like [`Self::open`], from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`StepFile::open`].
    pub fn open_from(&self, reader: impl Read, name: &str) -> Result<StepFile> {
        StepFile::from_input_with(Input::from_reader(reader, name)?, self)
    }
}

impl WriteOptions {
    /// Takes `file`, as it is now, for the base, in place of the one at [`Self::base`].
    ///
    /// The file itself stays as it is. [`StepFile::merge`] changes it instead.
    ///
    /// ```
    /// let file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let model = file.read_model(&Default::default())?.model;
    /// let options = chainage::WriteOptions::default().with_open_base(&file)?;
    /// options.write_to(&model, Vec::new())?;
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the file's text cannot be made, as in [`StepFile::write_to`].
    pub fn with_open_base(mut self, file: &StepFile) -> Result<Self> {
        let mut text = Vec::new();
        write_text(&*without_emptied(&file.store)?, &mut text)?;
        let input = Input::of_step(text, file.name(), file.path.clone(), file.packaging.clone());
        (self.base, self.open_base) = (None, Some(Arc::new(input)));
        Ok(self)
    }
}

/// # Opening
impl StepFile {
    /// Reads and indexes a file, plain or zipped. [`ReadOptions::open`] takes options.
    ///
    /// # Errors
    /// If the file cannot be read, is no STEP file, is truncated, or uses an instance number twice.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        ReadOptions::default().open(path)
    }

    /// Like [`Self::open`], from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`Self::open`].
    pub fn from_reader(reader: impl Read, name: &str) -> Result<Self> {
        ReadOptions::default().open_from(reader, name)
    }

    /// A file with a header and no instances. `schema` is an edition of IFC, such as `IFC4X3_ADD2`,
    /// or the name of another schema.
    ///
    /// ```
    /// use chainage::{GlobalId, StepFile};
    ///
    /// let mut file = StepFile::new("IFC4X3_ADD2")?;
    /// let id = GlobalId::from_name("Yard");
    /// file.create("IfcProject", [("GlobalId", id.into()), ("Name", "Yard".into())])?;
    /// assert_eq!(file.by_global_id(id)?.id().number(), 1);
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `schema` is empty, or starts with `IFC` and is no known edition.
    pub fn new(schema: &str) -> Result<Self> {
        let schema = schema.trim();
        let label = match schema.is_empty() || schema.to_ascii_uppercase().starts_with("IFC") {
            true => IfcSchema::named(schema)?.name(),
            false => schema,
        };
        Self::from_reader(&ifc::empty_file(label)?[..], "new file")
    }

    #[cfg(feature = "cli")]
    pub(crate) fn from_input(input: Input) -> Result<Self> {
        Self::from_input_with(input, &ReadOptions::default())
    }

    pub(crate) fn from_input_with(input: Input, options: &ReadOptions) -> Result<Self> {
        let input = input.in_code_page(options.encoding)?;
        let (name, path, packaging) = (
            input.name.clone(),
            input.path.clone(),
            input.packaging.clone(),
        );
        let (format, mut warnings) = (input.stored_format(), Warnings::default());
        let document = input.into_document_by(options.parser(), &mut warnings)?;
        let mut opening_warnings = warnings.clone();
        let edition = ifc::edition_of(&document, &mut opening_warnings);
        Ok(Self {
            opening_warnings: opening_warnings.in_file(&name),
            store: InstanceStore::new(name, document, edition),
            shortfalls: Shortfalls::Refused,
            syntax_warnings: warnings,
            path,
            packaging,
            format,
        })
    }

    /// What messages call the file: its path, or the name that a stream was given.
    pub fn name(&self) -> &str {
        &self.store.name
    }

    /// What opening the file had to guess or pass over.
    pub fn warnings(&self) -> &Warnings {
        &self.opening_warnings
    }
}

/// # Reading
impl StepFile {
    /// What the file says about itself.
    pub fn header(&self) -> &Header {
        &self.store.header
    }

    /// The first schema that the header names.
    pub fn schema(&self) -> Option<&str> {
        self.header().schemas.first().map(String::as_str)
    }

    /// The edition of IFC that the file is read by, or `None` for any other schema.
    pub fn ifc_schema(&self) -> Option<IfcSchema> {
        self.store.source.edition().map(IfcSchema::of)
    }

    /// How many instances the file has.
    pub fn instance_count(&self) -> usize {
        self.store.instance_count()
    }

    /// The number of instances of each entity, the commonest first.
    pub fn entity_counts(&self) -> Vec<(String, usize)> {
        if self.store.overlay().is_empty() {
            return ifc::entity_counts(self.store.source.document());
        }
        let mut counts = HashMap::<&str, usize>::new();
        for instance in self.instances() {
            *counts.entry(instance.entity_name()).or_default() += 1;
        }
        let mut counts: Vec<_> = counts
            .into_iter()
            .map(|(name, count)| (name.to_owned(), count))
            .collect();
        counts.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        counts
    }

    /// Whether the file has an instance with this number.
    pub fn contains(&self, id: impl Into<InstanceId>) -> bool {
        self.store.find(id.into()).is_some()
    }

    /// The instance with this number.
    ///
    /// # Errors
    /// If there is none, or it has been removed.
    pub fn by_id(&self, id: impl Into<InstanceId>) -> Result<Instance<'_>> {
        Ok(self.at(self.store.require(id.into())?))
    }

    /// The instance with this [`GlobalId`], which may be given as text, or the first of several.
    ///
    /// A malformed GlobalId is found by its text, and by the id that stands for it in a model.
    ///
    /// # Errors
    /// If there is none.
    pub fn by_global_id(&self, id: impl Display) -> Result<Instance<'_>> {
        let text = id.to_string();
        let mut slots = self
            .store
            .slots_with_global_id(GlobalId::decode_or_derive(&text));
        slots.next().map(|slot| self.at(slot)).ok_or_else(|| {
            let error = Error::query(format_args!("no instance has the GlobalId '{text:.40}'"));
            error.coded(ErrorCode::NotFound).in_file(self.name())
        })
    }

    /// The instances of `entity` and its subtypes, in file order. The name may be in any letter
    /// case. In a schema other than IFC no subtypes are known, but parts of complex instances
    /// count.
    ///
    /// # Errors
    /// If neither the edition of IFC nor the file has such an entity. The error suggests the
    /// nearest.
    pub fn by_type(&self, entity: &str) -> Result<Vec<Instance<'_>>> {
        let slots = self.store.slots_of(entity);
        if let (Some(schema), []) = (self.ifc_schema(), &slots[..]) {
            schema
                .entity(entity)
                .map_err(|error| error.in_file(self.name()))?;
        }
        Ok(slots.into_iter().map(|slot| self.at(slot)).collect())
    }

    /// Every instance in file order, the created ones last.
    pub fn instances(&self) -> impl DoubleEndedIterator<Item = Instance<'_>> + Clone {
        self.store.slots().map(|slot| self.at(slot))
    }

    /// Like [`Self::instances`], as one of [`rayon`]'s iterators. It runs in the pool that it is
    /// called in, and starts no thread for a small file.
    ///
    /// ```
    /// use chainage::rayon::prelude::*;
    ///
    /// let file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let broken = file.par_instances().filter(|instance| instance.values().is_err());
    /// assert_eq!(broken.count(), 0);
    /// # Ok::<(), chainage::Error>(())
    /// ```
    pub fn par_instances(&self) -> impl ParallelIterator<Item = Instance<'_>> {
        let slots = (0..self.store.slot_count()).into_par_iter();
        let slots = slots.spread(INSTANCES_PER_TASK).map(Slot::new);
        slots
            .filter(|&slot| !self.store.is_removed(slot))
            .map(|slot| self.at(slot))
    }

    /// The references, as a graph that [`petgraph`]'s algorithms take.
    pub fn graph(&self) -> ReferenceGraph<'_> {
        ReferenceGraph { store: &self.store }
    }

    #[inline]
    fn at(&self, slot: Slot) -> Instance<'_> {
        Instance::new(&self.store, slot)
    }
}

/// # Editing
///
/// An edit is held against the schema as it is made, and one that is refused changes nothing. WHERE
/// rules and the bounds of inverse attributes are left to [`check`](crate::check()).
impl StepFile {
    /// Replaces the header. Only the entities that differ are written anew.
    ///
    /// # Errors
    /// If the first schema is another, since that would change what the instances mean.
    pub fn set_header(&mut self, mut header: Header) -> Result<()> {
        if header.schemas.first().map(String::as_str) != self.schema() {
            let error = Error::query("the schema of an open file cannot be changed");
            return Err(error
                .advise("upgrade the file instead")
                .in_file(self.name()));
        }
        header.other_entities = std::mem::take(&mut self.store.header.other_entities);
        self.store.header = header;
        Ok(())
    }

    /// Sets one attribute, by name or position.
    ///
    /// An integer serves for a real, and a string for an enumeration value. A select of types needs
    /// [`Value::typed`].
    ///
    /// ```
    /// let mut file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let signal = file.by_type("IfcSignal")?[0].id();
    /// file.set(signal, "PredefinedType", "visual")?;
    /// file.set(signal, "Description", chainage::Value::Unset)?;
    /// assert!(file.set(signal, "Name", 12).is_err());
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such instance or attribute, the record is broken, or the schema does not
    /// allow the value. Also for a number that is not finite, a reference to no instance, and a
    /// GlobalId that is malformed or taken.
    pub fn set<'k, 'v>(
        &mut self,
        id: impl Into<InstanceId>,
        attribute: impl Into<AttributeKey<'k>>,
        value: impl Into<Value<'v>>,
    ) -> Result<()> {
        self.editor().set(id.into(), attribute.into(), value.into())
    }

    /// Adds an instance with the named attributes, and the others unset. Its number is higher than
    /// any that the file has had.
    ///
    /// ```
    /// let mut file = chainage::StepFile::new("IFC4")?;
    /// let point = file.create("IfcCartesianPoint", [("Coordinates", [0.0, 2.5].into())])?;
    /// let frame = file.create("IfcAxis2Placement2D", [("Location", point.into())])?;
    /// assert_eq!(file.by_id(frame)?.to_string(), "#2=IFCAXIS2PLACEMENT2D(#1,$);");
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the entity is undeclared or abstract, or an attribute is given twice; otherwise as
    /// [`Self::set`], for each attribute.
    pub fn create<'k, 'v>(
        &mut self,
        entity: &str,
        attributes: impl IntoIterator<Item = (&'k str, Value<'v>)>,
    ) -> Result<InstanceId> {
        let given = attributes
            .into_iter()
            .map(|(name, value)| (name.into(), value));
        self.editor().create(entity, given.collect())
    }

    /// Like [`Self::create`], with the first values of the record in their order. This works in any
    /// schema.
    ///
    /// # Errors
    /// As [`Self::create`], or if there are too many values.
    pub fn create_by_position<'v>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = Value<'v>>,
    ) -> Result<InstanceId> {
        let given = values.into_iter().enumerate();
        let given = given.map(|(position, value)| (position.into(), value));
        self.editor().create(entity, given.collect())
    }

    /// Removes an instance, and every reference to it. What the instance refers to stays.
    ///
    /// It is taken out of lists, and an optional attribute that loses all its value is unset. A
    /// relationship that loses the whole of a required side is removed too.
    ///
    /// ```
    /// let mut file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let signal = file.by_type("IfcSignal")?[0].id();
    /// let removal = file.remove(signal)?;
    /// assert_eq!(removal.removed[0], signal);
    /// assert!(file.instances().all(|instance| instance.references().is_ok()));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such instance, or a referrer's record is broken. Also if a referrer that is
    /// no relationship requires the instance, unless [incomplete ones](Self::allow_incomplete) are
    /// allowed.
    pub fn remove(&mut self, id: impl Into<InstanceId>) -> Result<Removal> {
        remove(&mut self.store, id.into(), self.shortfalls)
    }

    /// Sets whether edits may leave a required attribute unset or a list too short, to be filled in
    /// later. At first they may not. Writing warns of instances that are still incomplete.
    ///
    /// [`Self::remove`] then removes nothing but the instance itself. A relationship that it has
    /// emptied can be filled again, and is left out of the output if it is not.
    ///
    /// ```
    /// let mut file = chainage::StepFile::new("IFC4X3_ADD2")?;
    /// assert!(file.create("IfcDirection", []).is_err());
    /// file.allow_incomplete(true);
    /// let up = file.create("IfcDirection", [])?;
    /// assert_eq!(file.incomplete().len(), 1);
    /// file.set(up, "DirectionRatios", [0, 0, 1])?;
    /// assert!(file.incomplete().is_empty());
    /// # Ok::<(), chainage::Error>(())
    /// ```
    pub fn allow_incomplete(&mut self, is_allowed: bool) {
        self.shortfalls = match is_allowed {
            true => Shortfalls::Allowed,
            false => Shortfalls::Refused,
        };
    }

    /// The instances that edits have left [incomplete](Self::allow_incomplete), in file order.
    pub fn incomplete(&self) -> Vec<Instance<'_>> {
        incomplete(&self.store)
            .into_iter()
            .map(|(slot, _)| self.at(slot))
            .collect()
    }

    fn editor(&mut self) -> InstanceEditor<'_> {
        InstanceEditor {
            store: &mut self.store,
            shortfalls: self.shortfalls,
        }
    }
}

/// # To and from the model
impl StepFile {
    /// The model of the file as it is now, without reading it again.
    ///
    /// [`Reading::instance_of`] leads from an element back to its instance. The file is decoded
    /// already, so [`ReadOptions::encoding`] plays no part.
    ///
    /// ```
    /// let file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let reading = file.read_model(&Default::default())?;
    /// let id = reading.instance_of(reading.model.alignments[0].global_id).unwrap();
    /// assert!(file.by_id(id)?.is_a("IfcAlignment"));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`read`](crate::read()). After an edit, lines are those of the file as it would be
    /// written.
    pub fn read_model(&self, options: &ReadOptions) -> Result<Reading> {
        let mut report = Report::default();
        report.warnings = self.syntax_warnings.clone();
        self.packaging.leave_out(&mut report);
        let store = self.outgoing(&mut report)?;
        let source = current_source(&store)?;
        options.read_document(source.document(), self.name(), self.format, report)
    }

    /// Makes the edits of `model` in this file, as [`WriteOptions::base`] does in one on disk.
    ///
    /// Instances keep their numbers. Of the options, only `axes`, `written_axes` and `force` count.
    ///
    /// ```
    /// let mut file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let mut model = file.read_model(&Default::default())?.model;
    /// model.located_elements[4].name = Some("A1".into());
    /// file.merge(&model, &Default::default())?;
    ///
    /// let renamed = file.by_global_id(model.located_elements[4].global_id)?;
    /// assert_eq!(renamed.get("Name")?.as_str(), Some("A1"));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model is unsound or does not belong to the file, if both have changed one thing, or
    /// if the options ask for another unit or format. The file then stays as it was.
    pub fn merge(&mut self, model: &Model, options: &WriteOptions) -> Result<Report> {
        let mut report = Report::default();
        let base = current_source(&*self.outgoing(&mut report)?)?;
        let text = options.merged_text(model, base.document(), self.name(), &mut report)?;
        let merged = successor(&self.store, text)?;
        let edition = ifc::edition_of(&merged, &mut Warnings::default());
        self.store = InstanceStore::new(self.name().into(), merged, edition);
        Ok(report.in_file(self.name()))
    }
}

/// # Writing
impl StepFile {
    /// Writes the file with its edits, zipped if the name ends in `.ifczip`. Every other byte
    /// stays, as do the code page and an archive's other entries.
    ///
    /// `path` may be the file that was opened. A failure leaves an existing file as it was.
    ///
    /// # Errors
    /// If the extension names another format, or the file cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Report> {
        to_file(path.as_ref(), |sink| self.write_edited(sink))
    }

    /// Like [`Self::write`], to memory or a stream, and never zipped.
    ///
    /// # Errors
    /// If the stream cannot be written.
    pub fn write_to(&self, mut out: impl Write) -> Result<Report> {
        self.write_edited(Sink::Stream(&mut out))
    }

    /// Writes the file in canonical form: one instance a line, ASCII, numbers and values kept,
    /// comments dropped.
    ///
    /// The report warns of what had to be guessed. A failure leaves an existing file as it was.
    ///
    /// # Errors
    /// If a record is broken, the extension names another format, or the file cannot be written.
    pub fn write_canonical(&self, path: impl AsRef<Path>) -> Result<Report> {
        to_file(path.as_ref(), |sink| self.write_sink(sink))
    }

    /// Like [`Self::write_canonical`], to memory or a stream.
    ///
    /// # Errors
    /// As [`Self::write_canonical`].
    pub fn write_canonical_to(&self, mut out: impl Write) -> Result<Report> {
        self.write_sink(Sink::Stream(&mut out))
    }

    /// Writes the canonical form.
    pub(crate) fn write_sink(&self, sink: Sink<'_, '_>) -> Result<Report> {
        self.write_packed(
            &self.packaging.for_ascii(),
            sink,
            |store, mut out, report| {
                let source = current_source(store)?;
                write_canonical(source.document(), &mut out, &mut report.warnings)
            },
        )
    }

    fn write_edited(&self, sink: Sink<'_, '_>) -> Result<Report> {
        if let Some(path) = &self.path {
            self.packaging.spare_entries(path, &sink)?;
        }
        self.write_packed(&self.packaging, sink, |store, out, _| {
            write_text(store, out)
        })
    }

    fn write_packed(
        &self,
        packaging: &Packaging,
        sink: Sink<'_, '_>,
        fill: impl FnOnce(&InstanceStore, &mut dyn Write, &mut Report) -> Result<()>,
    ) -> Result<Report> {
        sink.expect_step()?;
        let mut report = Report::default();
        report.warnings = self.syntax_warnings.clone();
        let store = self.outgoing(&mut report)?;
        packaging
            .write(sink, None, &mut report, |out, report| {
                fill(&store, out, report)
            })
            .map_err(|error| error.in_file(self.name()))?;
        Ok(report.in_file(self.name()))
    }

    /// The instances as they are written or made a model of. `report` hears of incomplete ones.
    fn outgoing(&self, report: &mut Report) -> Result<Cow<'_, InstanceStore>> {
        let store = without_emptied(&self.store)?;
        let emptied = self.store.instance_count() - store.instance_count();
        report.leave_out("relationships with nothing left to relate", emptied);
        for (slot, fault) in incomplete(&store) {
            report.warn(WarningCode::IncompleteInstance, || {
                store.locate(Error::invalid(fault), slot)
            });
        }
        Ok(store)
    }
}

impl Debug for StepFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StepFile")
            .field("name", &self.name())
            .field("header", self.header())
            .field("instances", &self.instance_count())
            .finish_non_exhaustive()
    }
}

//! One instance of an open file: its values, and the ways to others.

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::key::AttributeKey;
use super::referrers::AttributePlace;
use super::store::InstanceStore;
use super::writing::statement;
use crate::error::{Error, ErrorCode, Result};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::schema::{EntityType, SchemaEntity};
use crate::step::{Slot, Value};

/// An instance of a [`StepFile`](crate::StepFile), with the edits so far.
///
/// It is a place in the file and free to copy: each call parses what it needs. It prints as its
/// line of STEP, and sorts in file order. To come back to an instance after an edit, keep its
/// [`id`](Self::id).
///
/// ```
/// let file = chainage::StepFile::open("samples/railway.ifc")?;
/// for signal in file.by_type("IfcSignal")? {
///     let name = signal.get("Name")?;
///     let placement = signal.follow("ObjectPlacement")?;
///     assert!(name.as_str().is_some());
///     assert!(placement.is_some_and(|placement| placement.is_a("IfcObjectPlacement")));
/// }
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Instance<'f> {
    store: &'f InstanceStore,
    slot: Slot,
}

impl<'f> Instance<'f> {
    #[inline]
    pub(super) fn new(store: &'f InstanceStore, slot: Slot) -> Self {
        Self { store, slot }
    }

    /// The instance's number.
    #[inline]
    pub fn id(self) -> InstanceId {
        self.store.id(self.slot)
    }

    /// The entity's name: in the schema's case if the entity is known, else in upper case. That of
    /// a complex instance is `(COMPLEX)`.
    pub fn entity_name(self) -> &'f str {
        self.store.entity_name(self.slot)
    }

    /// The declaration that the instance is read by, if IFC has one.
    ///
    /// Exporters mix the drafts of IFC 4.3. Where the file's edition lacks the entity, or has
    /// another number of attributes than the record, this is from the nearest edition that fits.
    pub fn entity(self) -> Option<SchemaEntity> {
        let fitting = self
            .store
            .shape(self.slot)
            .ok()
            .and_then(|shape| shape.entity);
        fitting
            .or_else(|| self.store.entity(self.slot))
            .map(SchemaEntity::of)
    }

    /// Whether the instance is of `entity`, in any letter case, or of a subtype. A complex instance
    /// is of the entity of each of its parts.
    pub fn is_a(self, entity: &str) -> bool {
        self.store.is_a(self.slot, entity)
    }

    /// Whether the record is several in one, as in `#1=(A(1)B(2));`. Each part then counts as one
    /// attribute, whose value is a [`Value::Typed`] around the list of the part's own values.
    pub fn is_complex(self) -> bool {
        self.store.is_complex(self.slot)
    }

    /// The GlobalId, if the instance has one that is well formed.
    pub fn global_id(self) -> Option<GlobalId> {
        GlobalId::decode(self.store.global_id_text(self.slot)?.as_str()?)
    }

    /// The line on which the instance started when the file was opened, from 1. A created instance
    /// has none.
    pub fn line(self) -> Option<usize> {
        let document = self.store.source.document();
        (!self.store.is_created(self.slot)).then(|| document.line_of(self.slot))
    }

    /// One attribute, by name or position. No other is decoded. An attribute that the record stops
    /// short of is unset.
    ///
    /// # Errors
    /// If the record is broken, or there is no such attribute. The error suggests the nearest name.
    pub fn get<'k>(self, attribute: impl Into<AttributeKey<'k>>) -> Result<Value<'f>> {
        Ok(self.store.attribute(self.slot, attribute.into())?.1)
    }

    /// Every value, in the order of the record.
    ///
    /// # Errors
    /// If the record is broken.
    pub fn values(self) -> Result<Vec<Value<'f>>> {
        self.store.values(self.slot)
    }

    /// The name and value of each attribute of [`Self::entity`], or none if that is unknown.
    ///
    /// # Errors
    /// If the record is broken.
    pub fn attributes(self) -> Result<Vec<(&'static str, Value<'f>)>> {
        let declared = self
            .store
            .shape(self.slot)?
            .entity
            .map(EntityType::attributes);
        let names = declared
            .into_iter()
            .flatten()
            .map(|attribute| attribute.name);
        let values = self
            .values()?
            .into_iter()
            .chain(std::iter::repeat(Value::Unset));
        Ok(names.zip(values).collect())
    }

    /// Calls `visit` with each value that holds no other, and the position of its attribute.
    ///
    /// Lists and typed values are gone through and never built, which makes this the quickest way
    /// to read a mesh or a whole file.
    ///
    /// ```
    /// let file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let mut coordinates = Vec::new();
    /// for point in file.by_type("IfcCartesianPoint")? {
    ///     point.for_each_value(|_, value| coordinates.extend(value.as_real()))?;
    /// }
    /// # assert!(!coordinates.is_empty());
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the record is broken. The values before the fault may have been visited.
    #[inline]
    pub fn for_each_value(self, mut visit: impl FnMut(usize, Value<'f>)) -> Result<()> {
        if !self.store.overlay().values.contains_key(&self.slot) {
            let visited = self.store.source.record(self.slot).for_each_simple(visit);
            return visited.map_err(|error| error.in_file(&self.store.name));
        }
        for (position, value) in self.values()?.iter().enumerate() {
            value.for_each_simple(&mut |simple| visit(position, simple.clone()));
        }
        Ok(())
    }

    /// The instance that an attribute refers to, or `None` if it is unset or derived.
    ///
    /// # Errors
    /// As [`Self::get`]; also if the attribute holds something else, or the reference dangles.
    pub fn follow<'k>(self, attribute: impl Into<AttributeKey<'k>>) -> Result<Option<Self>> {
        match self.store.attribute(self.slot, attribute.into())? {
            (_, Value::Unset | Value::Derived) => Ok(None),
            (position, Value::Reference(id)) => self.resolve_at(position, id).map(Some),
            (position, other) => {
                let subject = self.store.shape(self.slot)?.describe(position);
                let kind = other.kind_in_words();
                let error = Error::query(format_args!("{subject} is {kind}, not a reference"));
                Err(self.store.locate(error, self.slot))
            }
        }
    }

    /// Every instance that an attribute refers to, in the order written, through any lists.
    ///
    /// # Errors
    /// As [`Self::get`]; also if a reference dangles.
    pub fn follow_all<'k>(self, attribute: impl Into<AttributeKey<'k>>) -> Result<Vec<Self>> {
        let (position, value) = self.store.attribute(self.slot, attribute.into())?;
        let ids = value.references().into_iter();
        ids.map(|id| self.resolve_at(position, id)).collect()
    }

    /// The instance `id`, which one of this instance's values refers to.
    ///
    /// # Errors
    /// If the reference dangles. The error is at this instance's line.
    pub fn resolve(self, id: InstanceId) -> Result<Self> {
        self.other(id)
            .ok_or_else(|| self.dangling(self.entity_name(), id))
    }

    /// The instances that this one refers to, each once, in the order written.
    ///
    /// # Errors
    /// If the record is broken, or a reference dangles.
    pub fn references(self) -> Result<Vec<Self>> {
        let mut found = IndexSet::default();
        self.add_references(&mut found)?;
        Ok(found.into_iter().collect())
    }

    /// This instance, and all that it reaches in at most `depth` references, the nearest first.
    ///
    /// ```
    /// let file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let signal = file.by_type("IfcSignal")?[0];
    /// assert_eq!(signal.reach(Some(1))?[1..], signal.references()?);
    /// assert!(signal.reach(None)?.iter().any(|part| part.is_a("IfcCurve")));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a record on the way is broken, or a reference dangles.
    pub fn reach(self, depth: Option<usize>) -> Result<Vec<Self>> {
        let mut found = IndexSet::from_iter([self]);
        let mut level = 0..1;
        for _ in 0..depth.unwrap_or(usize::MAX) {
            if level.is_empty() {
                break;
            }
            for position in level.clone() {
                let instance: Self = found[position];
                instance.add_references(&mut found)?;
            }
            level = level.end..found.len();
        }
        Ok(found.into_iter().collect())
    }

    /// The instances that refer to this one, each once, in file order.
    ///
    /// The first such question indexes every reference in the file.
    pub fn referrers(self) -> Vec<Self> {
        self.referrers_through(|_| true)
    }

    /// Each reference to this instance, in file order: the referrer, and the position of its
    /// attribute. A closed polyline mentions its first point twice.
    pub fn mentions(self) -> Vec<(Self, usize)> {
        let places = self
            .store
            .referrers()
            .places(self.slot, |_| true)
            .into_iter();
        places
            .map(|place| (Self::new(self.store, place.slot), place.position))
            .collect()
    }

    /// The instances in an inverse attribute, such as `IsNestedBy`, in file order.
    ///
    /// ```
    /// let file = chainage::StepFile::open("samples/railway.ifc")?;
    /// let alignment = file.by_type("IfcAlignment")?[0];
    /// let parts = alignment.inverse("IsNestedBy")?[0].follow_all("RelatedObjects")?;
    /// assert!(!parts.is_empty());
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the entity has no such inverse attribute, in any letter case. The error suggests the
    /// nearest name.
    pub fn inverse(self, name: &str) -> Result<Vec<Self>> {
        let locate = |error| self.store.locate(error, self.slot);
        let Some(entity) = self.store.entity(self.slot).map(SchemaEntity::of) else {
            return Err(locate(self.store.shape(self.slot)?.undeclared(name)));
        };
        let inverse = entity.inverse(name).map_err(locate)?;
        let (owner, attribute) = (inverse.entity().name(), inverse.attribute().name());
        Ok(self.referrers_through(|place| {
            self.store.entity(place.slot).is_some_and(|entity| {
                entity.is_a(owner) && entity.position(attribute) == Some(place.position)
            })
        }))
    }

    fn referrers_through(self, is_wanted: impl Fn(AttributePlace) -> bool) -> Vec<Self> {
        let mut places = self.store.referrers().places(self.slot, is_wanted);
        places.dedup_by_key(|place| place.slot);
        places
            .iter()
            .map(|place| Self::new(self.store, place.slot))
            .collect()
    }

    fn add_references(self, found: &mut IndexSet<Self, FxBuildHasher>) -> Result<()> {
        let mut references = Vec::new();
        self.for_each_value(|position, value| {
            references.extend(value.as_reference().map(|id| (position, id)));
        })?;
        for (position, id) in references {
            found.insert(self.resolve_at(position, id)?);
        }
        Ok(())
    }

    fn other(self, id: InstanceId) -> Option<Self> {
        Some(Self::new(self.store, self.store.find(id)?))
    }

    fn resolve_at(self, position: usize, id: InstanceId) -> Result<Self> {
        match self.other(id) {
            Some(other) => Ok(other),
            None => Err(self.dangling(&self.store.shape(self.slot)?.describe(position), id)),
        }
    }

    fn dangling(self, subject: &str, id: InstanceId) -> Error {
        let error = Error::invalid(format_args!(
            "{subject} refers to {id}, which is not in the file"
        ));
        let error = error.advise("restore the missing instance, or export the file again");
        self.store
            .locate(error.coded(ErrorCode::DanglingReference), self.slot)
    }

    /// What tells the instances of all open files apart.
    fn identity(&self) -> (usize, Slot) {
        (std::ptr::from_ref(self.store).addr(), self.slot)
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Instance<'_> {}

impl PartialOrd for Instance<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Instance<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity().cmp(&other.identity())
    }
}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.slot.hash(state);
    }
}

impl Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only a broken record fails, and none of those can be edited.
        let text = statement(self.store, self.slot).unwrap_or_default();
        f.pad(&crate::text::decode_narrow(&text).0)
    }
}

impl Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.id(), self.entity_name())
    }
}

impl From<Instance<'_>> for InstanceId {
    fn from(instance: Instance<'_>) -> Self {
        instance.id()
    }
}

impl From<Instance<'_>> for Value<'_> {
    fn from(instance: Instance<'_>) -> Self {
        Self::Reference(instance.id())
    }
}

impl From<GlobalId> for Value<'_> {
    fn from(id: GlobalId) -> Self {
        id.to_string().into()
    }
}

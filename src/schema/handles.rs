//! The public view of the declarations: small handles that can be copied and kept for ever.
//!
//! They share a file because each leads to the others: an edition has entities, an entity has
//! attributes, and an attribute's type may be an entity.

use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::iter::successors;

use super::declarations::EntityType;
use super::edition::Edition;
use super::suggestion::undeclared;
use super::types::{
    Aggregate, AggregateKind, Attribute, Inverse, NamedType, Type, TypeDeclaration,
};
use crate::error::{Error, Result};

/// An edition of IFC, and what it declares.
///
/// As in EXPRESS, a name may be given in any letter case.
///
/// ```
/// let schema = chainage::IfcSchema::named("IFC4X3_ADD2")?;
/// let signal = schema.entity("IfcSignal")?;
/// assert!(signal.is_a("IfcProduct"));
///
/// let kind = signal.attribute("PredefinedType")?;
/// assert_eq!((kind.position(), kind.is_optional()), (8, true));
/// assert_eq!(kind.data_type().to_string(), "IfcSignalTypeEnum");
///
/// let error = schema.entity("IfcSingal").unwrap_err();
/// assert!(error.message().ends_with("did you mean IfcSignal?"));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct IfcSchema(Edition);

impl IfcSchema {
    /// IFC 4.3 as ISO published it, which is the edition that a model is written in.
    pub const IFC4X3_ADD2: Self = Self(Edition::Add2);

    /// The edition that a file's header calls `name`, in any of the spellings that exporters use.
    ///
    /// # Errors
    /// If no edition has that name.
    pub fn named(name: &str) -> Result<Self> {
        Edition::from_label(name).map(Self).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(Self::name).collect();
            let message = format!("no edition of IFC is known as '{name:.80}'");
            undeclared(message, name, names.iter().copied())
                .advise(format_args!("the editions are {}", names.join(", ")))
        })
    }

    /// Every edition that has a name of its own, from IFC2X3 on.
    pub fn all() -> impl Iterator<Item = Self> {
        let has_own_name =
            |edition: &Edition| Edition::from_label(edition.label()) == Some(*edition);
        Edition::all().filter(has_own_name).map(Self)
    }

    /// The name in a file's header, such as `IFC4X3_ADD2`.
    pub fn name(self) -> &'static str {
        self.0.label()
    }

    /// The entity `name`.
    ///
    /// # Errors
    /// If the edition has no such entity. The error suggests the nearest.
    pub fn entity(self, name: &str) -> Result<SchemaEntity> {
        self.find_entity(name).ok_or_else(|| self.no_entity(name))
    }

    /// Like [`Self::entity`], for a caller that expects names to be missing.
    pub fn find_entity(self, name: &str) -> Option<SchemaEntity> {
        self.0.schema().entity(name).map(SchemaEntity)
    }

    /// Every entity, in the order of their names.
    pub fn entities(self) -> impl Iterator<Item = SchemaEntity> {
        let mut entities: Vec<_> = self.0.schema().entities().map(SchemaEntity).collect();
        entities.sort_unstable_by_key(|entity| entity.name());
        entities.into_iter()
    }

    /// The defined type, enumeration or select `name`.
    ///
    /// # Errors
    /// If the edition has no such type. The error suggests the nearest.
    pub fn type_named(self, name: &str) -> Result<SchemaType> {
        self.find_type(name).ok_or_else(|| self.no_type(name))
    }

    /// Like [`Self::type_named`], for a caller that expects names to be missing.
    pub fn find_type(self, name: &str) -> Option<SchemaType> {
        let declaration = self.0.schema().type_named(name)?;
        Some(SchemaType {
            schema: self,
            declaration,
        })
    }

    /// Every defined type, enumeration and select, in the order of their names.
    pub fn types(self) -> impl Iterator<Item = SchemaType> {
        let mut types: Vec<_> = self.0.schema().types().collect();
        types.sort_unstable_by_key(|declaration| declaration.name());
        types.into_iter().map(move |declaration| SchemaType {
            schema: self,
            declaration,
        })
    }

    pub(crate) fn of(edition: Edition) -> Self {
        Self(edition)
    }

    #[cold]
    fn no_entity(self, name: &str) -> Error {
        if let Some(found) = self.find_type(name) {
            return undeclared(format_args!("{found} is a type, not an entity"), name, []);
        }
        let error = undeclared(
            format_args!("{self} has no entity {name:.80}"),
            name,
            self.0.schema().entities().map(EntityType::name),
        );
        match Self::all()
            .filter_map(|other| other.find_entity(name))
            .last()
        {
            Some(other) => error.advise(format_args!("{other} is an entity of {}", other.schema())),
            None => error,
        }
    }

    #[cold]
    fn no_type(self, name: &str) -> Error {
        match self.find_entity(name) {
            Some(found) => undeclared(format_args!("{found} is an entity, not a type"), name, []),
            None => undeclared(
                format_args!("{self} has no type {name:.80}"),
                name,
                self.0.schema().types().map(NamedType::name),
            ),
        }
    }

    fn data_type(self, declared: &'static Type) -> DataType {
        match *declared {
            Type::Integer => DataType::Integer,
            Type::Real => DataType::Real,
            Type::Number => DataType::Number,
            Type::Boolean => DataType::Boolean,
            Type::Logical => DataType::Logical,
            Type::Binary => DataType::Binary,
            Type::String { width, fixed } => DataType::String {
                max_len: width,
                is_fixed: fixed,
            },
            Type::Named(name) => self.declared(name),
            Type::Aggregate(ref declaration) => DataType::Aggregate(AggregateType {
                schema: self,
                declaration,
            }),
        }
    }

    /// The entity or type that one of the edition's own declarations names.
    fn declared(self, name: &str) -> DataType {
        match (self.find_entity(name), self.find_type(name)) {
            (Some(entity), _) => DataType::Entity(entity),
            (_, Some(named)) => DataType::Named(named),
            _ => unreachable!("a test holds that {self} declares {name}, which it uses"),
        }
    }
}

/// An entity as one edition declares it.
///
/// ```
/// let product = chainage::IfcSchema::named("IFC2X3")?.entity("IfcProduct")?;
/// let lineage: Vec<_> = product.supertypes().map(|entity| entity.name()).collect();
/// assert_eq!(lineage, ["IfcObject", "IfcObjectDefinition", "IfcRoot"]);
/// assert!(product.is_abstract());
/// assert!(product.subtypes().any(|entity| entity.name() == "IfcElement"));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct SchemaEntity(&'static EntityType);

impl SchemaEntity {
    /// The name in the schema's own case, such as `IfcAlignment`.
    #[inline]
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// The edition that this declaration is from.
    pub fn schema(self) -> IfcSchema {
        IfcSchema(self.0.edition())
    }

    /// Whether only the subtypes can have instances.
    pub fn is_abstract(self) -> bool {
        self.0.is_abstract()
    }

    /// Whether this is the entity `name`, or a subtype of it at any depth.
    #[inline]
    pub fn is_a(self, name: &str) -> bool {
        self.0.is_a(name)
    }

    /// The entity that this one is a subtype of. IFC has no multiple inheritance.
    pub fn supertype(self) -> Option<Self> {
        self.0.supertype().map(Self)
    }

    /// The supertype, its supertype, and so on.
    pub fn supertypes(self) -> impl Iterator<Item = Self> {
        successors(self.supertype(), |entity| entity.supertype())
    }

    /// The direct subtypes, in the order of their names.
    pub fn subtypes(self) -> impl Iterator<Item = Self> {
        let entities = self.schema().entities();
        entities.filter(move |entity| entity.supertype() == Some(self))
    }

    /// The attributes in the order of a record, so the inherited ones come first.
    #[inline]
    pub fn attributes(self) -> impl ExactSizeIterator<Item = SchemaAttribute> + Clone {
        (0..self.0.attributes().len()).map(move |position| SchemaAttribute {
            entity: self,
            position,
        })
    }

    /// The attribute at `position` of a record, from 0.
    #[inline]
    pub fn attribute_at(self, position: usize) -> Option<SchemaAttribute> {
        (position < self.0.attributes().len()).then_some(SchemaAttribute {
            entity: self,
            position,
        })
    }

    /// The attribute `name`.
    ///
    /// # Errors
    /// If a record of the entity has no such attribute. The error suggests the nearest.
    #[inline]
    pub fn attribute(self, name: &str) -> Result<SchemaAttribute> {
        self.find_attribute(name)
            .ok_or_else(|| self.no_attribute(name))
    }

    /// Like [`Self::attribute`], for a caller that expects names to be missing.
    #[inline]
    pub fn find_attribute(self, name: &str) -> Option<SchemaAttribute> {
        match self.0.position(name) {
            Some(position) => self.attribute_at(position),
            None => self
                .attributes()
                .find(|known| known.name().eq_ignore_ascii_case(name)),
        }
    }

    /// The inverse attributes, the inherited ones first.
    pub fn inverses(self) -> impl ExactSizeIterator<Item = SchemaInverse> + Clone {
        (0..self.0.inverses().len()).map(move |index| SchemaInverse { owner: self, index })
    }

    /// The inverse attribute `name`.
    ///
    /// # Errors
    /// If the entity has no such inverse attribute. The error suggests the nearest.
    pub fn inverse(self, name: &str) -> Result<SchemaInverse> {
        self.find_inverse(name).ok_or_else(|| self.no_inverse(name))
    }

    /// Like [`Self::inverse`], for a caller that expects names to be missing.
    pub fn find_inverse(self, name: &str) -> Option<SchemaInverse> {
        self.inverses()
            .find(|inverse| inverse.name().eq_ignore_ascii_case(name))
    }

    #[inline]
    pub(crate) fn of(declaration: &'static EntityType) -> Self {
        Self(declaration)
    }

    #[inline]
    pub(crate) fn declaration(self) -> &'static EntityType {
        self.0
    }

    #[cold]
    fn no_attribute(self, name: &str) -> Error {
        if let Some(inverse) = self.find_inverse(name) {
            let message =
                format!("{name} is an inverse attribute of {self}, which no record holds");
            return undeclared(message, name, []).advise(format_args!(
                "it follows from {} of {}",
                inverse.attribute(),
                inverse.entity()
            ));
        }
        let names: Vec<_> = self.attributes().map(SchemaAttribute::name).collect();
        let candidates = names.iter().copied();
        let error = undeclared(
            format_args!("{self} has no attribute {name:.80}"),
            name,
            candidates.chain(self.inverses().map(SchemaInverse::name)),
        );
        self.listing(error, "attributes", &names)
    }

    #[cold]
    fn no_inverse(self, name: &str) -> Error {
        if self.find_attribute(name).is_some() {
            let message = format!("{name} is an ordinary attribute of {self}, not an inverse one");
            return undeclared(message, name, []);
        }
        let names: Vec<_> = self.inverses().map(SchemaInverse::name).collect();
        let error = undeclared(
            format_args!("{self} has no inverse attribute {name:.80}"),
            name,
            names.iter().copied(),
        );
        self.listing(error, "inverse attributes", &names)
    }

    /// `error`, with the `names` that the entity does have as its advice.
    fn listing(self, error: Error, kind: &str, names: &[&str]) -> Error {
        if names.is_empty() {
            return error;
        }
        let (schema, names) = (self.schema(), names.join(", "));
        error.advise(format_args!("in {schema}, its {kind} are {names}"))
    }

    fn identity(self) -> (Edition, &'static str) {
        (self.0.edition(), self.name())
    }
}

/// An attribute that has a place in the records of an entity.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SchemaAttribute {
    entity: SchemaEntity,
    position: usize,
}

impl SchemaAttribute {
    /// The name, such as `GlobalId`.
    #[inline]
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    /// The place in a record, from 0.
    #[inline]
    pub fn position(self) -> usize {
        self.position
    }

    /// Whether the value may be unset.
    pub fn is_optional(self) -> bool {
        self.declaration().optional
    }

    /// Whether the entity computes this inherited attribute, so that its records have `*` there.
    pub fn is_derived(self) -> bool {
        self.declaration().derived
    }

    /// The type of the value.
    pub fn data_type(self) -> DataType {
        self.entity.schema().data_type(&self.declaration().ty)
    }

    /// The entity that introduces the attribute: this one, or a supertype.
    pub fn declared_by(self) -> SchemaEntity {
        let has_it = |entity: &SchemaEntity| entity.attribute_at(self.position).is_some();
        let supertypes = self.entity.supertypes();
        supertypes.take_while(has_it).last().unwrap_or(self.entity)
    }

    #[inline]
    fn declaration(self) -> &'static Attribute {
        &self.entity.0.attributes()[self.position]
    }
}

/// An inverse attribute: the instances of one entity that refer to an instance by one attribute.
///
/// ```
/// let wall = chainage::IfcSchema::named("IFC4")?.entity("IfcWall")?;
/// let openings = wall.inverse("HasOpenings")?;
/// assert_eq!(openings.entity().name(), "IfcRelVoidsElement");
/// assert_eq!(openings.attribute().name(), "RelatingBuildingElement");
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SchemaInverse {
    owner: SchemaEntity,
    index: usize,
}

impl SchemaInverse {
    /// The name, such as `IsDefinedBy`.
    pub fn name(self) -> &'static str {
        self.declaration().name
    }

    /// The entity of the instances that refer.
    pub fn entity(self) -> SchemaEntity {
        match self.owner.schema().find_entity(self.declaration().entity) {
            Some(entity) => entity,
            None => unreachable!("a test holds that the entity of {self} is declared"),
        }
    }

    /// The attribute of [`Self::entity`] by which those instances refer.
    pub fn attribute(self) -> SchemaAttribute {
        match self.entity().find_attribute(self.declaration().attribute) {
            Some(attribute) => attribute,
            None => unreachable!("a test holds that the attribute of {self} is declared"),
        }
    }

    /// The fewest instances that have to refer.
    pub fn min_len(self) -> usize {
        self.declaration().min_len
    }

    /// The most instances that may refer, if there is a bound.
    pub fn max_len(self) -> Option<usize> {
        self.declaration().max_len
    }

    /// Whether the value is declared as one instance, and not as a set.
    pub fn is_single(self) -> bool {
        self.declaration().is_single
    }

    fn declaration(self) -> &'static Inverse {
        &self.owner.0.inverses()[self.index]
    }
}

/// A defined type, an enumeration or a select, as one edition declares it.
///
/// Just one of [`Self::underlying`], [`Self::values`] and [`Self::members`] gives something.
///
/// ```
/// use chainage::{DataType, IfcSchema};
///
/// let schema = IfcSchema::IFC4X3_ADD2;
/// let length = schema.type_named("IfcLengthMeasure")?;
/// assert_eq!(length.underlying(), Some(DataType::Real));
/// let signals = schema.type_named("IfcSignalTypeEnum")?;
/// assert!(signals.values().is_some_and(|values| values.contains(&"VISUAL")));
/// let placement = schema.type_named("IfcAxis2Placement")?;
/// assert_eq!(placement.members().map(|members| members.len()), Some(2));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct SchemaType {
    schema: IfcSchema,
    declaration: &'static NamedType,
}

impl SchemaType {
    /// The name in the schema's own case, such as `IfcLengthMeasure`.
    pub fn name(self) -> &'static str {
        self.declaration.name()
    }

    /// The edition that this declaration is from.
    pub fn schema(self) -> IfcSchema {
        self.schema
    }

    /// The type that a defined type is another name for.
    pub fn underlying(self) -> Option<DataType> {
        match self.declaration.definition() {
            TypeDeclaration::Defined(underlying) => Some(self.schema.data_type(underlying)),
            _ => None,
        }
    }

    /// The values of an enumeration, in upper case.
    pub fn values(self) -> Option<&'static [&'static str]> {
        match self.declaration.definition() {
            TypeDeclaration::Enumeration(values) => Some(values),
            _ => None,
        }
    }

    /// The entities and types that a select chooses from. Some may be selects themselves.
    pub fn members(self) -> Option<Vec<DataType>> {
        match self.declaration.definition() {
            TypeDeclaration::Select(names) => Some(
                names
                    .iter()
                    .map(|name| self.schema.declared(name))
                    .collect(),
            ),
            _ => None,
        }
    }

    fn identity(self) -> (IfcSchema, &'static str) {
        (self.schema, self.name())
    }
}

/// The type of an attribute, or of the items of a collection. It prints as EXPRESS spells it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum DataType {
    /// A whole number.
    Integer,
    /// A floating-point number.
    Real,
    /// An integer or a real.
    Number,
    /// True or false.
    Boolean,
    /// True, false or unknown.
    Logical,
    /// A run of bits.
    Binary,
    /// Text.
    String {
        /// The most characters, if there is a bound.
        max_len: Option<usize>,
        /// Whether the text has just `max_len` characters.
        is_fixed: bool,
    },
    /// A reference to an instance of the entity, or of a subtype.
    Entity(SchemaEntity),
    /// A defined type, an enumeration or a select.
    Named(SchemaType),
    /// A collection.
    Aggregate(AggregateType),
}

impl DataType {
    /// What the type comes to when defined types are followed to their end. An enumeration and a
    /// select stay as they are.
    ///
    /// ```
    /// use chainage::{DataType, IfcSchema};
    ///
    /// let radius = IfcSchema::IFC4X3_ADD2.entity("IfcCircle")?.attribute("Radius")?.data_type();
    /// assert_eq!(radius.to_string(), "IfcPositiveLengthMeasure");
    /// assert_eq!(radius.resolved(), DataType::Real);
    /// # Ok::<(), chainage::Error>(())
    /// ```
    #[must_use]
    pub fn resolved(self) -> Self {
        match self {
            Self::Named(named) => named.underlying().map_or(self, Self::resolved),
            _ => self,
        }
    }
}

/// The type of a collection.
#[derive(Clone, Copy, PartialEq)]
pub struct AggregateType {
    schema: IfcSchema,
    declaration: &'static Aggregate,
}

impl AggregateType {
    /// Whether the collection is an array, a bag, a list or a set.
    pub fn kind(self) -> AggregateKind {
        self.declaration.kind
    }

    /// The fewest items.
    pub fn min_len(self) -> usize {
        self.declaration.min_len
    }

    /// The most items, if there is a bound.
    pub fn max_len(self) -> Option<usize> {
        self.declaration.max_len
    }

    /// Whether no item may repeat, as in every set.
    pub fn is_unique(self) -> bool {
        self.declaration.unique
    }

    /// The type of the items.
    pub fn item(self) -> DataType {
        self.schema.data_type(&self.declaration.item)
    }
}

impl Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Integer => f.pad("INTEGER"),
            Self::Real => f.pad("REAL"),
            Self::Number => f.pad("NUMBER"),
            Self::Boolean => f.pad("BOOLEAN"),
            Self::Logical => f.pad("LOGICAL"),
            Self::Binary => f.pad("BINARY"),
            Self::String { max_len: None, .. } => f.pad("STRING"),
            Self::String {
                max_len: Some(width),
                is_fixed,
            } => {
                let fixed = if is_fixed { " FIXED" } else { "" };
                f.pad(&format!("STRING({width}){fixed}"))
            }
            Self::Entity(entity) => f.pad(entity.name()),
            Self::Named(named) => f.pad(named.name()),
            Self::Aggregate(aggregate) => Display::fmt(&aggregate, f),
        }
    }
}

impl Display for AggregateType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, low) = match self.kind() {
            // An array's bounds are its indices, which start at 1 throughout IFC's records.
            AggregateKind::Array => ("ARRAY", 1),
            AggregateKind::Bag => ("BAG", self.min_len()),
            AggregateKind::List => ("LIST", self.min_len()),
            AggregateKind::Set => ("SET", self.min_len()),
        };
        let high = self.max_len().map_or("?".into(), |most| most.to_string());
        let says_unique = self.is_unique() && self.kind() != AggregateKind::Set;
        let unique = if says_unique { "UNIQUE " } else { "" };
        f.pad(&format!("{kind} [{low}:{high}] OF {unique}{}", self.item()))
    }
}

impl Debug for AggregateType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "AggregateType({self})")
    }
}

/// Prints each handle as its name, and not as the tables behind it.
macro_rules! printed_by_name {
    ($($handle:ident),*) => {$(
        impl Display for $handle {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl Debug for $handle {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({self})", stringify!($handle))
            }
        }
    )*};
}

printed_by_name!(
    IfcSchema,
    SchemaEntity,
    SchemaAttribute,
    SchemaInverse,
    SchemaType
);

/// Makes two handles equal if they have the same name in the same edition.
macro_rules! compared_by_identity {
    ($($handle:ident),*) => {$(
        impl PartialEq for $handle {
            fn eq(&self, other: &Self) -> bool {
                self.identity() == other.identity()
            }
        }

        impl Eq for $handle {}

        impl Hash for $handle {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.identity().hash(state);
            }
        }
    )*};
}

compared_by_identity!(SchemaEntity, SchemaType);

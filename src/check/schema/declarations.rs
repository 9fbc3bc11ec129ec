//! The declarations of the entities that one document uses.
//!
//! The schema's tables refer to types by name. Here the names are resolved once, so that judging a
//! value looks none up, and judging a reference is one index into a list of flags.

use std::fmt::{self, Display};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::check::express::{ExpressPlan, TypeRule};
use crate::schema::{Aggregate, Attribute, EntityType, NamedType, Schema, Type, TypeDeclaration};
use crate::step::{Document, Slot};

/// The entities of one document that its edition declares.
pub(super) struct Declarations {
    /// For each of the document's type names, its position in `entities` if the edition has it.
    positions: Vec<Option<usize>>,
    entities: Vec<DeclaredEntity>,
}

/// An entity, with what may stand in each of its attributes.
pub(super) struct DeclaredEntity {
    pub(super) entity: &'static EntityType,
    pub(super) attributes: Vec<(&'static Attribute, ExpectedType)>,
    /// Whether the first attribute is a GlobalId.
    pub(super) is_rooted: bool,
}

/// What may stand in one place of a record.
#[derive(Clone)]
pub(super) enum ExpectedType {
    /// A number, a truth value, a string or binary.
    Simple(&'static Type),
    /// The enumeration's name, and its values.
    Enumeration(&'static str, &'static [&'static str]),
    /// The aggregate's bounds, and the type of its items.
    Aggregate(&'static Aggregate, Box<ExpectedType>),
    OneOf(Arc<Alternatives>),
    /// A defined type that has WHERE rules, and the type that it narrows.
    Narrowed(Vec<TypeRule>, Box<ExpectedType>),
}

/// An entity with its subtypes, or the members of a select.
pub(super) struct Alternatives {
    /// The name of the entity or the select.
    pub(super) name: &'static str,
    pub(super) is_select: bool,
    /// Whether a reference may lead to each of [`Declarations::entities`].
    admits: Vec<bool>,
    /// The types that a typed value may name, in upper case.
    pub(super) types: FxHashMap<String, ExpectedType>,
}

impl Declarations {
    /// `edition` is a schema with its rules. With none, nothing is declared.
    pub(super) fn new(
        document: &Document,
        edition: Option<(&'static Schema, &ExpressPlan<'_>)>,
    ) -> Self {
        let mut entities = Vec::new();
        let mut positions = Vec::new();
        for name in document.type_names() {
            let entity = edition.and_then(|(schema, _)| schema.entity(name));
            positions.push(entity.map(|_| entities.len()));
            entities.extend(entity);
        }
        let Some((schema, rules)) = edition else {
            return Self {
                positions,
                entities: Vec::new(),
            };
        };
        let mut resolver = TypeResolver {
            schema,
            rules,
            entities: &entities,
            resolved: FxHashMap::default(),
        };
        Self {
            positions,
            entities: entities
                .iter()
                .map(|entity| resolver.declare(entity))
                .collect(),
        }
    }

    /// The entity of the instance at `slot`, if the edition has it.
    pub(super) fn entity_at(&self, document: &Document, slot: Slot) -> Option<&DeclaredEntity> {
        Some(&self.entities[self.positions[document.type_index(slot)]?])
    }

    /// The entity of the instance at `slot`, if that is declared and is none of `allowed`.
    pub(super) fn entity_outside(
        &self,
        allowed: &Alternatives,
        document: &Document,
        slot: Slot,
    ) -> Option<&'static EntityType> {
        let position = self.positions[document.type_index(slot)]?;
        (!allowed.admits[position]).then(|| self.entities[position].entity)
    }
}

/// Turns the schema's types into [`ExpectedType`]s, each named type once.
struct TypeResolver<'a> {
    schema: &'static Schema,
    rules: &'a ExpressPlan<'a>,
    /// The entities that the document uses.
    entities: &'a [&'static EntityType],
    resolved: FxHashMap<&'static str, ExpectedType>,
}

impl TypeResolver<'_> {
    fn declare(&mut self, entity: &'static EntityType) -> DeclaredEntity {
        let attributes = entity.attributes().iter();
        DeclaredEntity {
            entity,
            attributes: attributes.map(|own| (own, self.resolve(&own.ty))).collect(),
            is_rooted: entity.is_a("IfcRoot"),
        }
    }

    fn resolve(&mut self, ty: &'static Type) -> ExpectedType {
        match ty {
            Type::Aggregate(aggregate) => {
                ExpectedType::Aggregate(aggregate, Box::new(self.resolve(&aggregate.item)))
            }
            Type::Named(name) => self.resolve_name(name),
            simple => ExpectedType::Simple(simple),
        }
    }

    fn resolve_name(&mut self, name: &'static str) -> ExpectedType {
        if let Some(known) = self.resolved.get(name) {
            return known.clone();
        }
        let expected = match self.definition(name) {
            Some(TypeDeclaration::Defined(ty)) => self.resolve_defined(name, ty),
            Some(TypeDeclaration::Enumeration(values)) => ExpectedType::Enumeration(name, values),
            Some(TypeDeclaration::Select(_)) | None => {
                ExpectedType::OneOf(Arc::new(self.alternatives(name)))
            }
        };
        self.resolved.insert(name, expected.clone());
        expected
    }

    fn resolve_defined(&mut self, name: &str, underlying: &'static Type) -> ExpectedType {
        let (rules, wider) = (self.rules.type_rules(name), self.resolve(underlying));
        match rules.is_empty() {
            true => wider,
            false => ExpectedType::Narrowed(rules, Box::new(wider)),
        }
    }

    /// `name` is that of an entity or a select.
    fn alternatives(&mut self, name: &'static str) -> Alternatives {
        let mut alternatives = Alternatives {
            name,
            is_select: self.definition(name).is_some(),
            admits: vec![false; self.entities.len()],
            types: FxHashMap::default(),
        };
        self.admit(name, &mut alternatives);
        alternatives
    }

    /// Adds the entity or type `name` to `alternatives`, or for a select each of its members.
    fn admit(&mut self, name: &'static str, alternatives: &mut Alternatives) {
        match self.definition(name) {
            Some(TypeDeclaration::Select(members)) => {
                for member in members.iter() {
                    self.admit(member, alternatives);
                }
            }
            Some(_) => {
                let expected = self.resolve_name(name);
                alternatives
                    .types
                    .insert(name.to_ascii_uppercase(), expected);
            }
            None => {
                for (is_admitted, entity) in alternatives.admits.iter_mut().zip(self.entities) {
                    *is_admitted |= entity.is_a(name);
                }
            }
        }
    }

    /// `None` for the name of an entity.
    fn definition(&self, name: &str) -> Option<&'static TypeDeclaration> {
        self.schema.type_named(name).map(NamedType::definition)
    }
}

/// Completes "must be …".
impl Display for ExpectedType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Simple(Type::Integer) => f.write_str("an integer"),
            Self::Simple(Type::Real) => f.write_str("a real, written with a point"),
            Self::Simple(Type::Boolean) => f.write_str(".T. or .F."),
            Self::Simple(Type::Logical) => f.write_str(".T., .F. or .U."),
            Self::Simple(Type::Binary) => f.write_str("binary"),
            Self::Simple(Type::String { .. }) => f.write_str("a string"),
            Self::Simple(_) => f.write_str("a number"),
            Self::Enumeration(name, _) => write!(f, "a value of {name}"),
            Self::Aggregate(..) => f.write_str("a list"),
            Self::Narrowed(_, wider) => wider.fmt(f),
            Self::OneOf(alternatives) => write!(f, "a reference to an {}", alternatives.name),
        }
    }
}

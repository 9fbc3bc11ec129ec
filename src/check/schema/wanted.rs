//! The declarations of one document's entities, resolved once so that judging a value looks up no names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::schema::{Aggregate, Attribute, Definition, EntityType, NamedType, Schema, Type};
use crate::step::Document;

/// What may stand in one place of a record.
#[derive(Clone)]
pub(super) enum Wanted {
    /// A number, a truth value, a string or binary.
    Simple(&'static Type),
    Enumeration(&'static str, &'static [&'static str]),
    Aggregate(&'static Aggregate, Box<Wanted>),
    Choice(Arc<Choice>),
}

/// An entity with its subtypes, or a select.
pub(super) struct Choice {
    pub(super) name: &'static str,
    pub(super) is_select: bool,
    /// Whether each of [`Declarations::entities`] is allowed.
    pub(super) admits: Vec<bool>,
    /// The types that a typed value may name, in upper case.
    pub(super) types: FxHashMap<String, Wanted>,
}

pub(super) struct Declared {
    pub(super) entity: &'static EntityType,
    pub(super) attributes: Vec<(&'static Attribute, Wanted)>,
    pub(super) is_rooted: bool,
}

pub(super) struct Declarations {
    /// For each of the document's type names, its position in `entities` if the edition has it.
    pub(super) positions: Vec<Option<usize>>,
    pub(super) entities: Vec<Declared>,
}

struct Resolver {
    schema: &'static Schema,
    entities: Vec<&'static EntityType>,
    named: FxHashMap<&'static str, Wanted>,
}

impl Declarations {
    /// With no schema, nothing is declared.
    pub(super) fn new(document: &Document, schema: Option<&'static Schema>) -> Self {
        let mut entities = Vec::new();
        let position = |name| {
            entities.push(schema?.entity(name)?);
            Some(entities.len() - 1)
        };
        let positions = document.type_names().map(position).collect();
        let Some(schema) = schema else {
            return Self {
                positions,
                entities: Vec::new(),
            };
        };
        let mut resolver = Resolver {
            schema,
            entities: entities.clone(),
            named: FxHashMap::default(),
        };
        let declare = |entity: &'static EntityType| Declared {
            entity,
            attributes: entity
                .attributes()
                .iter()
                .map(|known| (known, resolver.resolve(&known.ty)))
                .collect(),
            is_rooted: entity.is_a("IfcRoot"),
        };
        Self {
            positions,
            entities: entities.into_iter().map(declare).collect(),
        }
    }
}

impl Resolver {
    fn resolve(&mut self, ty: &'static Type) -> Wanted {
        match ty {
            Type::Aggregate(aggregate) => {
                Wanted::Aggregate(aggregate, Box::new(self.resolve(&aggregate.item)))
            }
            Type::Named(name) => self.resolve_name(name),
            simple => Wanted::Simple(simple),
        }
    }

    fn resolve_name(&mut self, name: &'static str) -> Wanted {
        if let Some(known) = self.named.get(name) {
            return known.clone();
        }
        let wanted = match self.definition(name) {
            Some(Definition::Defined(ty)) => self.resolve(ty),
            Some(Definition::Enumeration(values)) => Wanted::Enumeration(name, values),
            select => {
                let (admits, types) = (vec![false; self.entities.len()], FxHashMap::default());
                let mut choice = Choice {
                    name,
                    is_select: select.is_some(),
                    admits,
                    types,
                };
                self.admit(name, &mut choice);
                Wanted::Choice(Arc::new(choice))
            }
        };
        self.named.insert(name, wanted.clone());
        wanted
    }

    fn admit(&mut self, name: &'static str, choice: &mut Choice) {
        match self.definition(name) {
            Some(Definition::Select(members)) => {
                members.iter().for_each(|member| self.admit(member, choice))
            }
            Some(_) => drop(
                choice
                    .types
                    .insert(name.to_ascii_uppercase(), self.resolve_name(name)),
            ),
            None => choice
                .admits
                .iter_mut()
                .zip(&self.entities)
                .for_each(|(is, entity)| *is |= entity.is_a(name)),
        }
    }

    fn definition(&self, name: &str) -> Option<&'static Definition> {
        self.schema.type_named(name).map(NamedType::definition)
    }
}

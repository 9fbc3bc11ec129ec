//! One edition's declarations. Loading reads only their names; the rest of a line is read when first needed.

use std::hash::{Hash, Hasher};

use indexmap::{Equivalent, IndexMap};
use rustc_hash::FxBuildHasher;

use super::{Attribute, Definition, Edition, EntityType, NamedType, Type};

/// What stands between the fields of a table line.
pub(super) const SEPARATOR: &str = "; ";

/// The entities and types of one edition.
#[derive(Debug)]
pub(crate) struct Schema {
    declarations: IndexMap<Name, Declaration, FxBuildHasher>,
}

#[derive(Debug)]
enum Declaration {
    Entity(EntityType),
    Type(NamedType),
    /// A newer edition has it, and this one does not.
    Dropped,
}

impl Schema {
    /// `tables` run from the edition's own to the newest, and the first line that names a declaration counts.
    pub(super) fn load(edition: Edition, tables: impl Iterator<Item = &'static str>) -> Self {
        /// A little over the number of names in all editions together.
        const CAPACITY: usize = 1500;
        let mut declarations = IndexMap::with_capacity_and_hasher(CAPACITY, FxBuildHasher);
        for line in tables.flat_map(str::lines) {
            let (head, fields) = line.split_once(';').unwrap_or((line, ""));
            let mut words = head.split(' ');
            let (Some(kind), Some(name)) = (words.next(), words.next()) else {
                continue;
            };
            let fields = fields.trim_start();
            declarations
                .entry(Name(name))
                .or_insert_with(|| match kind {
                    "drop" => Declaration::Dropped,
                    "entity" | "abstract" => Declaration::Entity(EntityType::new(
                        edition,
                        name,
                        words.next(),
                        kind == "abstract",
                        fields,
                    )),
                    _ => Declaration::Type(NamedType::new(name, kind, fields)),
                });
        }
        Self { declarations }
    }

    /// `name` may be in any case.
    pub(crate) fn entity(&self, name: &str) -> Option<&EntityType> {
        if let Declaration::Entity(entity) = self.declarations.get(&AnyCase(name))? {
            Some(entity)
        } else {
            None
        }
    }

    /// A defined type, an enumeration or a select. `name` may be in any case.
    pub(crate) fn type_named(&self, name: &str) -> Option<&NamedType> {
        if let Declaration::Type(named) = self.declarations.get(&AnyCase(name))? {
            Some(named)
        } else {
            None
        }
    }

    #[cfg(test)]
    pub(crate) fn entities(&self) -> impl Iterator<Item = &EntityType> {
        self.declarations.values().filter_map(|found| {
            if let Declaration::Entity(e) = found {
                Some(e)
            } else {
                None
            }
        })
    }

    /// The values that an attribute may take, if it is an enumeration.
    pub(crate) fn enum_values(&self, attribute: &Attribute) -> Option<&[&'static str]> {
        let Type::Named(name) = attribute.ty else {
            return None;
        };
        if let Definition::Enumeration(values) = self.type_named(name)?.definition() {
            Some(values)
        } else {
            None
        }
    }

    /// Whether `entity` may stand where the entity or select `name` is wanted. It may be of another edition.
    pub(crate) fn admits(&self, name: &str, entity: &EntityType) -> bool {
        match self.type_named(name).map(NamedType::definition) {
            Some(Definition::Select(members)) => {
                members.iter().any(|member| self.admits(member, entity))
            }
            Some(_) => false,
            None => entity.is_a(name),
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
struct Name(&'static str);

/// A name to look up, whose case does not matter.
struct AnyCase<'a>(&'a str);

impl Hash for AnyCase<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0
            .bytes()
            .for_each(|byte| state.write_u8(byte.to_ascii_uppercase()));
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        AnyCase(self.0).hash(state);
    }
}

impl Equivalent<Name> for AnyCase<'_> {
    fn equivalent(&self, name: &Name) -> bool {
        self.0.eq_ignore_ascii_case(name.0)
    }
}

//! One edition's declarations, and an entity's place among them.
//!
//! A table line is `KIND NAME [SUPERTYPE]; FIELD; FIELD…`, as `grammar/README.md` describes. An
//! entity finds its supertype by name in its own edition, and inherits that one's attributes.

use std::sync::OnceLock;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::edition::Edition;
use super::name::{AnyCase, Name};
use super::types::{Attribute, Inverse, NamedType, SEPARATOR, Type, TypeDeclaration};

impl Edition {
    /// The edition's declarations, which are loaded on first use.
    pub(crate) fn schema(self) -> &'static Schema {
        static SCHEMAS: [OnceLock<Schema>; Edition::COUNT] =
            [const { OnceLock::new() }; Edition::COUNT];
        SCHEMAS[self as usize].get_or_init(|| Schema::load(self))
    }
}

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
    /// The first line that names a declaration counts, so an edition overrides the newer ones.
    fn load(edition: Edition) -> Self {
        /// A little over the number of names in all editions together.
        const CAPACITY: usize = 1500;
        let mut declarations = IndexMap::with_capacity_and_hasher(CAPACITY, FxBuildHasher);
        for line in edition.tables().flat_map(str::lines) {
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
                    "entity" | "abstract" => Declaration::Entity(EntityType {
                        edition,
                        name,
                        supertype: words.next(),
                        is_abstract: kind == "abstract",
                        fields,
                        details: OnceLock::new(),
                    }),
                    _ => Declaration::Type(NamedType::new(name, kind, fields)),
                });
        }
        Self { declarations }
    }

    /// The entity `name`, which may be in any case.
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

    /// The defined types, enumerations and selects, in no particular order.
    pub(super) fn types(&self) -> impl Iterator<Item = &NamedType> {
        self.declarations.values().filter_map(|found| match found {
            Declaration::Type(named) => Some(named),
            _ => None,
        })
    }

    /// The entities, in no particular order.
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
        if let TypeDeclaration::Enumeration(values) = self.type_named(name)?.definition() {
            Some(values)
        } else {
            None
        }
    }

    /// Whether `entity`, of any edition, may stand where the entity or select `name` is wanted.
    pub(crate) fn admits(&self, name: &str, entity: &EntityType) -> bool {
        match self.type_named(name).map(NamedType::definition) {
            Some(TypeDeclaration::Select(members)) => {
                members.iter().any(|member| self.admits(member, entity))
            }
            Some(_) => false,
            None => entity.is_a(name),
        }
    }
}

/// An entity as one edition declares it.
#[derive(Debug)]
pub(crate) struct EntityType {
    edition: Edition,
    name: &'static str,
    supertype: Option<&'static str>,
    is_abstract: bool,
    /// The entity's own attributes, as the table line spells them.
    fields: &'static str,
    details: OnceLock<Box<EntityDetails>>,
}

/// What is worked out from an entity's table line and its supertypes on first use.
#[derive(Debug)]
struct EntityDetails {
    upper_name: String,
    /// The entity's own name, then those of its supertypes.
    lineage: Vec<&'static str>,
    attributes: Vec<Attribute>,
    inverses: Vec<Inverse>,
}

impl EntityType {
    /// The edition that this declaration is from.
    pub(crate) fn edition(&self) -> Edition {
        self.edition
    }

    /// The name in the schema's own case, such as `IfcAlignment`.
    pub(crate) fn name(&self) -> &'static str {
        self.name
    }

    /// The name as a file spells it.
    pub(crate) fn upper_name(&self) -> &str {
        &self.details().upper_name
    }

    pub(crate) fn is_abstract(&self) -> bool {
        self.is_abstract
    }

    pub(crate) fn supertype(&self) -> Option<&'static Self> {
        self.edition.schema().entity(self.supertype?)
    }

    /// Whether this is the entity `name`, in any case, or a subtype of it.
    #[inline]
    pub(crate) fn is_a(&self, name: &str) -> bool {
        let is_named = |own: &&str| {
            own.len() == name.len() && (*own == name || own.eq_ignore_ascii_case(name))
        };
        self.details().lineage.iter().any(is_named)
    }

    /// The attributes in the order of a record, so the inherited ones come first.
    #[inline]
    pub(crate) fn attributes(&self) -> &[Attribute] {
        &self.details().attributes
    }

    /// The inverse attributes, the inherited ones first.
    pub(crate) fn inverses(&self) -> &[Inverse] {
        &self.details().inverses
    }

    /// Where a record has the attribute `name`.
    #[inline]
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.attributes()
            .iter()
            .position(|attribute| attribute.name == name)
    }

    #[inline]
    fn details(&self) -> &EntityDetails {
        self.details.get_or_init(|| Box::new(self.read_details()))
    }

    fn read_details(&self) -> EntityDetails {
        let mut lineage = vec![self.name];
        let mut attributes = Vec::new();
        let mut inverses = Vec::new();
        if let Some(inherited) = self.supertype().map(Self::details) {
            lineage.extend(&inherited.lineage);
            attributes.clone_from(&inherited.attributes);
            inverses.clone_from(&inherited.inverses);
        }
        for (name, definition) in self
            .fields
            .split(SEPARATOR)
            .filter_map(|field| field.split_once(' '))
        {
            if let Some(referrers) = definition.strip_prefix("INVERSE ") {
                inverses.extend(Inverse::parse(name, referrers));
            } else if definition != "DERIVED" {
                attributes.push(Attribute::parse(name, definition));
            } else if let Some(inherited) = attributes.iter_mut().find(|known| known.name == name) {
                inherited.derived = true;
            }
        }
        EntityDetails {
            upper_name: self.name.to_ascii_uppercase(),
            lineage,
            attributes,
            inverses,
        }
    }
}

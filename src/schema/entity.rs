//! An entity's place in the hierarchy, and its attributes.

use std::sync::OnceLock;

use super::table::SEPARATOR;
use super::{Edition, Type};

/// An entity as one edition declares it.
#[derive(Debug)]
pub(crate) struct EntityType {
    edition: Edition,
    name: &'static str,
    supertype: Option<&'static str>,
    is_abstract: bool,
    /// The rest of its table line.
    fields: &'static str,
    details: OnceLock<Box<Details>>,
}

#[derive(Debug)]
struct Details {
    upper_name: String,
    /// Its own name, then those of its supertypes.
    lineage: Vec<&'static str>,
    attributes: Vec<Attribute>,
}

/// An attribute that has a place in a record.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Attribute {
    pub name: &'static str,
    pub optional: bool,
    /// Whether a subtype computes it, so that a record has `*` in its place.
    pub derived: bool,
    pub ty: Type,
}

impl EntityType {
    pub(super) fn new(
        edition: Edition,
        name: &'static str,
        supertype: Option<&'static str>,
        is_abstract: bool,
        fields: &'static str,
    ) -> Self {
        Self {
            edition,
            name,
            supertype,
            is_abstract,
            fields,
            details: OnceLock::new(),
        }
    }

    /// The edition that this declaration is from.
    pub(crate) fn edition(&self) -> Edition {
        self.edition
    }

    /// In the schema's own case, such as `IfcAlignment`.
    pub(crate) fn name(&self) -> &'static str {
        self.name
    }

    /// As a file spells it.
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

    /// In the order of a record, so the inherited ones come first.
    #[inline]
    pub(crate) fn attributes(&self) -> &[Attribute] {
        &self.details().attributes
    }

    /// Where a record has the attribute `name`.
    #[inline]
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.attributes()
            .iter()
            .position(|attribute| attribute.name == name)
    }

    #[inline]
    fn details(&self) -> &Details {
        self.details.get_or_init(|| {
            let inherited = self.supertype().map(Self::details);
            let mut lineage = vec![self.name];
            lineage.extend(inherited.iter().flat_map(|details| &details.lineage));
            let mut attributes = inherited
                .map(|details| details.attributes.clone())
                .unwrap_or_default();
            for (name, definition) in self
                .fields
                .split(SEPARATOR)
                .filter_map(|field| field.split_once(' '))
            {
                if definition == "DERIVED" {
                    attributes
                        .iter_mut()
                        .filter(|known| known.name == name)
                        .for_each(|known| known.derived = true);
                } else {
                    let optional = definition.strip_prefix("OPTIONAL ");
                    let ty = Type::parse(optional.unwrap_or(definition));
                    attributes.push(Attribute {
                        name,
                        optional: optional.is_some(),
                        derived: false,
                        ty,
                    });
                }
            }
            Box::new(Details {
                upper_name: self.name.to_ascii_uppercase(),
                lineage,
                attributes,
            })
        })
    }
}

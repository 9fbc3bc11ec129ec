//! Attributes, their types, and the declarations that give a type a name.

use std::sync::OnceLock;

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alphanumeric1, usize as count};
use nom::combinator::{opt, value};
use nom::sequence::{delimited, preceded, separated_pair};
use nom::{IResult, Parser};

/// What stands between the fields of a table line.
pub(super) const SEPARATOR: &str = "; ";

/// An attribute that has a place in a record.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Attribute {
    pub name: &'static str,
    pub optional: bool,
    /// Whether a subtype computes the value, so that a record has `*` in its place.
    pub derived: bool,
    pub ty: Type,
}

impl Attribute {
    /// `definition` is a type, with `OPTIONAL` before it if the attribute may be unset.
    pub(super) fn parse(name: &'static str, definition: &'static str) -> Self {
        let optional_type = definition.strip_prefix("OPTIONAL ");
        Self {
            name,
            optional: optional_type.is_some(),
            derived: false,
            ty: Type::parse(optional_type.unwrap_or(definition)),
        }
    }
}

/// An attribute that no record holds: the instances that refer to this one in a certain way.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inverse {
    pub name: &'static str,
    /// The entity of the instances that refer.
    pub entity: &'static str,
    /// The attribute by which they refer.
    pub attribute: &'static str,
    pub min_len: usize,
    pub max_len: Option<usize>,
    /// Whether the value is one instance, and not a set.
    pub is_single: bool,
}

impl Inverse {
    /// `definition` is like `SET [0:1] OF IfcRelNests FOR RelatedObjects`.
    pub(super) fn parse(name: &'static str, definition: &'static str) -> Option<Self> {
        let (referrers, attribute) = definition.split_once(" FOR ")?;
        let (item, min_len, max_len, is_single) = match Type::parse(referrers) {
            Type::Aggregate(set) => (set.item, set.min_len, set.max_len, false),
            one => (one, 1, Some(1), true),
        };
        let Type::Named(entity) = item else {
            return None;
        };
        Some(Self {
            name,
            entity,
            attribute,
            min_len,
            max_len,
            is_single,
        })
    }
}

/// An EXPRESS type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Integer,
    Real,
    /// An integer or a real.
    Number,
    Boolean,
    Logical,
    Binary,
    /// At most `width` characters, or just that many if `fixed`.
    String {
        width: Option<usize>,
        fixed: bool,
    },
    /// An entity or a [`NamedType`].
    Named(&'static str),
    Aggregate(Box<Aggregate>),
}

/// A collection. An array's index range is given as its length.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Aggregate {
    pub kind: AggregateKind,
    pub min_len: usize,
    pub max_len: Option<usize>,
    /// Whether items may not repeat, as in every set.
    pub unique: bool,
    pub item: Type,
}

/// The four kinds of collection in EXPRESS. A file writes them all alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    /// Ordered, and of a fixed length.
    Array,
    /// Unordered, and items may repeat.
    Bag,
    /// Ordered.
    List,
    /// Unordered, and no item repeats.
    Set,
}

/// A declaration that is not an entity.
#[derive(Debug)]
pub(crate) struct NamedType {
    name: &'static str,
    kind: &'static str,
    /// The definition, as the table line spells it.
    fields: &'static str,
    definition: OnceLock<TypeDeclaration>,
}

/// What a [`NamedType`] stands for.
#[derive(Debug, PartialEq)]
pub(crate) enum TypeDeclaration {
    /// Another name for a type.
    Defined(Type),
    /// The values, in upper case.
    Enumeration(Vec<&'static str>),
    /// The names of the entities and types to choose from.
    Select(Vec<&'static str>),
}

impl NamedType {
    pub(super) fn new(name: &'static str, kind: &'static str, fields: &'static str) -> Self {
        Self {
            name,
            kind,
            fields,
            definition: OnceLock::new(),
        }
    }

    /// The name in the schema's own case, such as `IfcLengthMeasure`.
    pub(crate) fn name(&self) -> &'static str {
        self.name
    }

    pub(crate) fn definition(&self) -> &TypeDeclaration {
        self.definition.get_or_init(|| match self.kind {
            "enum" => TypeDeclaration::Enumeration(self.fields.split(SEPARATOR).collect()),
            "select" => TypeDeclaration::Select(self.fields.split(SEPARATOR).collect()),
            _ => TypeDeclaration::Defined(Type::parse(self.fields)),
        })
    }
}

impl Type {
    /// Text that is not understood becomes a name that nothing declares. A test of the tables
    /// rules that out.
    fn parse(text: &'static str) -> Self {
        match alt((aggregate, string, binary, word)).parse(text) {
            Ok(("", parsed)) => parsed,
            _ => Self::Named(text),
        }
    }
}

type ParsedType = IResult<&'static str, Type, ()>;

/// `LIST [1:?] OF UNIQUE IfcLabel`
fn aggregate(input: &'static str) -> ParsedType {
    use AggregateKind::{Array, Bag, List, Set};
    let kind = alt((
        value(Array, tag("ARRAY")),
        value(Bag, tag("BAG")),
        value(List, tag("LIST")),
        value(Set, tag("SET")),
    ));
    let bounds = separated_pair(
        count,
        tag(":"),
        alt((count.map(Some), value(None, tag("?")))),
    );
    let (item, (kind, (low, high), unique)) = (
        kind,
        delimited(tag(" ["), bounds, tag("] OF ")),
        opt(tag("UNIQUE ")),
    )
        .parse(input)?;
    let (min_len, max_len) = match (kind, high) {
        (Array, Some(high)) => (high + 1 - low, Some(high + 1 - low)),
        _ => (low, high),
    };
    let unique = unique.is_some() || kind == Set;
    Ok((
        "",
        Type::Aggregate(Box::new(Aggregate {
            kind,
            min_len,
            max_len,
            unique,
            item: Type::parse(item),
        })),
    ))
}

/// `STRING(22) FIXED`
fn string(input: &'static str) -> ParsedType {
    preceded(
        tag("STRING"),
        (
            opt(delimited(tag("("), count, tag(")"))),
            opt(tag(" FIXED")),
        ),
    )
    .map(|(width, fixed)| Type::String {
        width,
        fixed: fixed.is_some(),
    })
    .parse(input)
}

/// `BINARY(32)`. The width is not kept: IFC2X3 gives one to the pixels of a texture, and that is
/// all.
fn binary(input: &'static str) -> ParsedType {
    value(Type::Binary, (tag("BINARY("), count, tag(")"))).parse(input)
}

fn word(input: &'static str) -> ParsedType {
    let named = |word| match word {
        "INTEGER" => Type::Integer,
        "REAL" => Type::Real,
        "NUMBER" => Type::Number,
        "BOOLEAN" => Type::Boolean,
        "LOGICAL" => Type::Logical,
        "BINARY" => Type::Binary,
        name => Type::Named(name),
    };
    alphanumeric1.map(named).parse(input)
}

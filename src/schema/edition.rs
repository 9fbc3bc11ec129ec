//! The editions of IFC that have fact tables.

use std::fmt::{self, Display};
use std::sync::OnceLock;

use super::Schema;

/// A published schema, oldest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Edition {
    Ifc4,
    Ifc4x1,
    Ifc4x2,
    Rc1,
    Rc2,
    Rc3,
    Rc4,
    /// A revision of RC4 that kept its label.
    Rc4Late,
    Ifc4x3,
    Tc1,
    Add1,
    Add2,
}

/// Each edition's label and table. A table lists the differences from the next, and the last is complete.
static EDITIONS: [(Edition, &str, &str); 12] = [
    (
        Edition::Ifc4,
        "IFC4",
        include_str!("../../grammar/schemas/ifc4.txt"),
    ),
    (
        Edition::Ifc4x1,
        "IFC4X1",
        include_str!("../../grammar/schemas/ifc4x1.txt"),
    ),
    (
        Edition::Ifc4x2,
        "IFC4X2",
        include_str!("../../grammar/schemas/ifc4x2.txt"),
    ),
    (
        Edition::Rc1,
        "IFC4X3_RC1",
        include_str!("../../grammar/schemas/ifc4x3_rc1.txt"),
    ),
    (
        Edition::Rc2,
        "IFC4X3_RC2",
        include_str!("../../grammar/schemas/ifc4x3_rc2.txt"),
    ),
    (
        Edition::Rc3,
        "IFC4X3_RC3",
        include_str!("../../grammar/schemas/ifc4x3_rc3.txt"),
    ),
    (
        Edition::Rc4,
        "IFC4X3_RC4",
        include_str!("../../grammar/schemas/ifc4x3_rc4.txt"),
    ),
    (
        Edition::Rc4Late,
        "IFC4X3_RC4",
        include_str!("../../grammar/schemas/ifc4x3_rc4_late.txt"),
    ),
    (
        Edition::Ifc4x3,
        "IFC4X3",
        include_str!("../../grammar/schemas/ifc4x3.txt"),
    ),
    (
        Edition::Tc1,
        "IFC4X3_TC1",
        include_str!("../../grammar/schemas/ifc4x3_tc1.txt"),
    ),
    (
        Edition::Add1,
        "IFC4X3_ADD1",
        include_str!("../../grammar/schemas/ifc4x3_add1.txt"),
    ),
    (
        Edition::Add2,
        "IFC4X3_ADD2",
        include_str!("../../grammar/schemas/ifc4x3_add2.txt"),
    ),
];

impl Edition {
    /// Oldest first.
    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Self> {
        EDITIONS.iter().map(|row| row.0)
    }

    /// Reads a FILE_SCHEMA name whatever its case and punctuation, and with or without an `{object identifier}`.
    pub(crate) fn from_label(label: &str) -> Option<Self> {
        let bare = |label: &str| -> String {
            let name = label
                .chars()
                .take_while(|&c| c != '{')
                .map(|c| if c == '.' { 'X' } else { c });
            name.filter(char::is_ascii_alphanumeric)
                .map(|c| c.to_ascii_uppercase())
                .collect()
        };
        match bare(label).as_str() {
            "IFC4ADD1" | "IFC4ADD2" | "IFC4ADD2TC1" | "IFC4X0" => Some(Self::Ifc4),
            label => Self::all().find(|edition| bare(edition.label()) == label),
        }
    }

    /// The name in FILE_SCHEMA.
    pub(crate) fn label(self) -> &'static str {
        EDITIONS[self as usize].1
    }

    /// Loaded on first use.
    pub(crate) fn schema(self) -> &'static Schema {
        static SCHEMAS: [OnceLock<Schema>; 12] = [const { OnceLock::new() }; 12];
        let tables = EDITIONS[self as usize..].iter().map(|row| row.2);
        SCHEMAS[self as usize].get_or_init(|| Schema::load(self, tables))
    }

    /// Every edition, starting with this one. Of two equally near the older comes first, as exporters lag their labels.
    pub(crate) fn nearest_first(self) -> [Self; 12] {
        let mut editions = EDITIONS.each_ref().map(|row| row.0);
        editions.sort_by_key(|&other| {
            (
                (other as usize).abs_diff(self as usize),
                other.label() != self.label(),
            )
        });
        editions
    }
}

impl Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.label())
    }
}

//! The editions of IFC that have fact tables.

use std::fmt::{self, Display};

use smallvec::SmallVec;

/// A published schema, oldest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Edition {
    Ifc2x3,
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

/// An edition's name in FILE_SCHEMA, and its table.
struct EditionFacts {
    edition: Edition,
    label: &'static str,
    /// The differences from the next edition. The last table is complete.
    table: &'static str,
}

macro_rules! facts {
    ($edition:ident, $label:literal, $file:literal) => {
        EditionFacts {
            edition: Edition::$edition,
            label: $label,
            table: include_str!(concat!("../../grammar/schemas/", $file)),
        }
    };
}

/// In the order of [`Edition`].
static EDITIONS: [EditionFacts; Edition::COUNT] = [
    facts!(Ifc2x3, "IFC2X3", "ifc2x3.txt"),
    facts!(Ifc4, "IFC4", "ifc4.txt"),
    facts!(Ifc4x1, "IFC4X1", "ifc4x1.txt"),
    facts!(Ifc4x2, "IFC4X2", "ifc4x2.txt"),
    facts!(Rc1, "IFC4X3_RC1", "ifc4x3_rc1.txt"),
    facts!(Rc2, "IFC4X3_RC2", "ifc4x3_rc2.txt"),
    facts!(Rc3, "IFC4X3_RC3", "ifc4x3_rc3.txt"),
    facts!(Rc4, "IFC4X3_RC4", "ifc4x3_rc4.txt"),
    facts!(Rc4Late, "IFC4X3_RC4", "ifc4x3_rc4_late.txt"),
    facts!(Ifc4x3, "IFC4X3", "ifc4x3.txt"),
    facts!(Tc1, "IFC4X3_TC1", "ifc4x3_tc1.txt"),
    facts!(Add1, "IFC4X3_ADD1", "ifc4x3_add1.txt"),
    facts!(Add2, "IFC4X3_ADD2", "ifc4x3_add2.txt"),
];

impl Edition {
    pub(super) const COUNT: usize = 13;

    /// Every edition, oldest first.
    pub(crate) fn all() -> impl DoubleEndedIterator<Item = Self> {
        EDITIONS.iter().map(|facts| facts.edition)
    }

    /// Reads a FILE_SCHEMA name in any of the spellings that exporters use.
    pub(crate) fn from_label(label: &str) -> Option<Self> {
        match bare_label(label).as_str() {
            "IFC2X3TC1" | "IFC2X3FINAL" => Some(Self::Ifc2x3),
            "IFC4ADD1" | "IFC4ADD2" | "IFC4ADD2TC1" | "IFC4X0" => Some(Self::Ifc4),
            label => Self::all().find(|edition| bare_label(edition.label()) == label),
        }
    }

    /// The name in FILE_SCHEMA.
    pub(crate) fn label(self) -> &'static str {
        EDITIONS[self as usize].label
    }

    /// Whether the edition declares alignments and linear placements.
    pub(crate) fn has_alignments(self) -> bool {
        self >= Self::Ifc4x1
    }

    /// The edition's own table, then those of the newer editions.
    pub(super) fn tables(self) -> impl Iterator<Item = &'static str> {
        EDITIONS[self as usize..].iter().map(|facts| facts.table)
    }

    /// The editions that a file of this one may draw on, starting with this one. Of two equally
    /// near, one with the same label comes first, and then the older, as exporters lag behind their
    /// labels. No later edition draws on IFC2X3, whose attributes often mean something else.
    pub(crate) fn nearest_first(self) -> SmallVec<[Self; Self::COUNT]> {
        let mut editions: SmallVec<[Self; Self::COUNT]> = Self::all()
            .filter(|&other| other == self || other != Self::Ifc2x3)
            .collect();
        editions.sort_by_key(|&other| {
            (
                (other as usize).abs_diff(self as usize),
                other.label() != self.label(),
            )
        });
        editions
    }
}

/// A label in upper case, without punctuation or `{object identifier}`. `IFC4.3` is `IFC4X3`.
fn bare_label(label: &str) -> String {
    label
        .chars()
        .take_while(|&c| c != '{')
        .map(|c| {
            if c == '.' {
                'X'
            } else {
                c.to_ascii_uppercase()
            }
        })
        .filter(char::is_ascii_alphanumeric)
        .collect()
}

impl Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.label())
    }
}

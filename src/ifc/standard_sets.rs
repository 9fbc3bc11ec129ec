//! The standard's property sets and quantity sets, from the tables in `grammar/property_sets`.
//!
//! A table is split into its lines when a set of its edition is first asked for, and a line is
//! read when that set is met.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::schema::{Edition, EntityType, Schema, Type, TypeDeclaration};

/// What the name of each of the standard's property sets starts with.
pub(crate) const PROPERTY_SET_PREFIX: &str = "Pset_";

/// What stands between the fields of a line.
const SEPARATOR: &str = "; ";

static OF_IFC4: LazyLock<StandardSets> =
    LazyLock::new(|| StandardSets::parse(include_str!("../../grammar/property_sets/ifc4.txt")));

static OF_IFC4X3: LazyLock<StandardSets> =
    LazyLock::new(|| StandardSets::parse(include_str!("../../grammar/property_sets/ifc4x3.txt")));

/// The sets of one edition, by name.
pub(crate) struct StandardSets(FxHashMap<&'static str, StandardSet>);

/// One line of a table.
pub(crate) struct StandardSet {
    holder: SetHolder,
    /// The entities that may have the set, with commas between them. Each may go on with a slash
    /// and the predefined type that it needs. A few sets of IFC4 name none, and so are for all.
    owners: &'static str,
    fields: &'static str,
    members: OnceLock<FxHashMap<&'static str, StandardMember>>,
}

/// Which of an object and its type may have a set.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SetHolder {
    Any,
    Occurrence,
    /// The performance history of an occurrence, or the occurrence itself.
    History,
    Type,
}

/// A property or a quantity of a standard set.
pub(crate) struct StandardMember {
    pub entity: &'static str,
    /// The type of a single value or of a list's items, unless the standard leaves it open.
    pub value_type: Option<&'static str>,
    /// The values of an enumerated property, with blanks between them.
    choices: &'static str,
}

impl StandardSets {
    /// The sets that a file of `edition` may use. There is no table for IFC2X3.
    pub(crate) fn of(edition: Edition) -> Option<&'static Self> {
        match edition {
            Edition::Ifc2x3 => None,
            Edition::Ifc4 => Some(&OF_IFC4),
            _ => Some(Self::current()),
        }
    }

    /// The sets of the edition that is written.
    pub(crate) fn current() -> &'static Self {
        &OF_IFC4X3
    }

    pub(crate) fn get(&self, name: &str) -> Option<&StandardSet> {
        self.0.get(name)
    }

    fn parse(table: &'static str) -> Self {
        Self(table.lines().filter_map(StandardSet::parse).collect())
    }
}

impl StandardSet {
    fn parse(line: &'static str) -> Option<(&'static str, Self)> {
        let (head, rest) = line.split_once(SEPARATOR)?;
        let (name, holder) = head.split_once(' ')?;
        let (owners, fields) = rest.split_once(SEPARATOR)?;
        let holder = match holder {
            "occurrence" => SetHolder::Occurrence,
            "history" => SetHolder::History,
            "type" => SetHolder::Type,
            _ => SetHolder::Any,
        };
        let set = Self {
            holder,
            owners,
            fields,
            members: OnceLock::new(),
        };
        Some((name, set))
    }

    pub(crate) fn member(&self, name: &str) -> Option<&StandardMember> {
        let members = self.members.get_or_init(|| {
            let fields = self.fields.split(SEPARATOR);
            fields.filter_map(StandardMember::parse).collect()
        });
        members.get(name)
    }

    /// Whether an instance of `entity` may have the set. Its `predefined_type` is asked for only
    /// if that decides.
    pub(crate) fn is_for(
        &self,
        entity: &EntityType,
        predefined_type: impl FnOnce() -> Option<String>,
    ) -> bool {
        let is_type = entity.is_a("IfcTypeObject");
        match self.holder {
            SetHolder::Occurrence | SetHolder::History if is_type => return false,
            SetHolder::Type if !is_type => return false,
            SetHolder::History if entity.is_a("IfcPerformanceHistory") => return true,
            _ if self.owners.is_empty() => return true,
            _ => {}
        }
        let mut needed = Vec::new();
        for owner in self.owners.split(',') {
            let (owner, kind) = owner.split_once('/').unwrap_or((owner, ""));
            if entity.is_a(owner) || (is_type && is_type_for(entity, owner)) {
                if kind.is_empty() {
                    return true;
                }
                needed.push(kind);
            }
        }
        !needed.is_empty()
            && predefined_type()
                .is_some_and(|own| needed.iter().any(|kind| kind.eq_ignore_ascii_case(&own)))
    }

    /// What may have the set, as in "occurrences of IfcSlab (BASESLAB), IfcFooting".
    pub(crate) fn owners_in_words(&self) -> String {
        let in_words = |owner: &str| match owner.split_once('/') {
            Some((entity, kind)) => format!("{entity} ({kind})"),
            None => owner.into(),
        };
        let owners: Vec<String> = self.owners.split(',').map(in_words).collect();
        let owners = owners.join(", ");
        match self.holder {
            SetHolder::Any => owners,
            SetHolder::Type => format!("types of {owners}"),
            _ if owners.is_empty() => "occurrences".into(),
            _ => format!("occurrences of {owners}"),
        }
    }
}

/// Whether `entity` is the type of `occurrence`. The tables often name only the occurrence, and
/// IFC4 has styles of doors and windows beside their types.
fn is_type_for(entity: &EntityType, occurrence: &str) -> bool {
    entity.is_a(&format!("{occurrence}Type")) || entity.is_a(&format!("{occurrence}Style"))
}

impl StandardMember {
    /// A field is the name, a letter for the kind, and then the type or the values, if any.
    fn parse(field: &'static str) -> Option<(&'static str, Self)> {
        let mut words = field.splitn(3, ' ');
        let (name, kind, detail) = (words.next()?, words.next()?, words.next());
        let entity = match kind {
            "s" => "IfcPropertySingleValue",
            "e" => "IfcPropertyEnumeratedValue",
            "l" => "IfcPropertyListValue",
            "b" => "IfcPropertyBoundedValue",
            "t" => "IfcPropertyTableValue",
            "r" => "IfcPropertyReferenceValue",
            "q" => detail?,
            _ => "IfcComplexProperty",
        };
        let member = Self {
            entity,
            value_type: detail.filter(|_| matches!(kind, "s" | "l")),
            choices: detail.filter(|_| kind == "e").unwrap_or_default(),
        };
        Some((name, member))
    }

    /// Whether a value may be of the type `name`: the standard's, or one that is defined by that,
    /// as a positive length is by a length.
    pub(crate) fn takes(&self, schema: &Schema, name: &str) -> bool {
        let Some(wanted) = self.value_type else {
            return true;
        };
        let underlying = |name: &&str| match schema.type_named(name)?.definition() {
            TypeDeclaration::Defined(Type::Named(underlying)) => Some(*underlying),
            _ => None,
        };
        std::iter::successors(Some(name), underlying).any(|own| own.eq_ignore_ascii_case(wanted))
    }

    /// Whether an enumerated property may have `value`.
    pub(crate) fn offers(&self, value: &str) -> bool {
        self.choices.is_empty() || self.choices.split(' ').any(|choice| choice == value)
    }

    /// The values of an enumerated property, with commas between them.
    pub(crate) fn choices_in_words(&self) -> String {
        self.choices.replace(' ', ", ")
    }
}

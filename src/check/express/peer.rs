//! An instance that a rule looks at, of which only the attribute that is asked for is built.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::ops::Range;
use std::sync::Arc;

use super::file::JudgedFile;
use crate::instance_id::InstanceId;
use crate::schema::EntityType;
use crate::step::{ParameterSpans, RecordText, Slot, Value};

/// Up to this size, parsing a record again costs about as much as looking up an answer.
const SMALL_RECORD_BYTES: usize = 512;

/// The longest spelling of a label: 255 characters, each in an escape of its own.
const LONGEST_LABEL_BYTES: usize = 255 * 16 + 2;

/// An instance of an entity that the edition has. Nothing is known of the attributes of one whose
/// record is broken or has the wrong number of them, which is reported where it stands.
#[derive(Clone, Copy)]
pub(super) struct Peer<'a> {
    pub(super) file: &'a JudgedFile<'a>,
    pub(super) slot: Slot,
    pub(super) entity: &'static EntityType,
}

impl<'a> Peer<'a> {
    pub(super) fn at(file: &'a JudgedFile<'a>, slot: Slot) -> Option<Self> {
        let entity = file.entities[file.document.type_index(slot)]?;
        Some(Self { file, slot, entity })
    }

    /// The instance of the same file that `value` refers to.
    pub(super) fn resolve(self, value: &Value<'_>) -> Option<Self> {
        Self::at(self.file, self.file.document.find(value.as_reference()?)?)
    }

    pub(super) fn id(self) -> InstanceId {
        self.file.document.id(self.slot)
    }

    pub(super) fn is_a(self, name: &str) -> bool {
        self.entity.is_a(name)
    }

    pub(super) fn is_any(self, names: &[&str]) -> bool {
        names.iter().any(|name| self.is_a(name))
    }

    /// Whether what is worked out from the record is worth remembering.
    pub(super) fn is_large(self) -> bool {
        self.file.document.text(self.slot).len() > SMALL_RECORD_BYTES
    }

    /// The value of an attribute that holds a reference, a label or a few numbers.
    pub(super) fn value(self, attribute: &str) -> Option<Value<'a>> {
        self.read(attribute, |span| span.len() <= LONGEST_LABEL_BYTES)
    }

    /// The items of a list of any length, or a single value as a list of one. A caller that may
    /// meet one large record many times remembers what it finds.
    pub(super) fn items(self, attribute: &str) -> Option<Vec<Value<'a>>> {
        let mut value = self.read(attribute, |_| true)?;
        while let Value::Typed(_, inner) = value {
            value = *inner;
        }
        match value {
            Value::Unset | Value::Derived => None,
            Value::List(mut items) => {
                items.retain(|item| !item.is_unset());
                Some(items)
            }
            one => Some(vec![one]),
        }
    }

    /// The instances in [`Self::items`].
    pub(super) fn peers(self, attribute: &str) -> impl Iterator<Item = Self> + use<'a> {
        let items = self.items(attribute).into_iter().flatten();
        items.filter_map(move |item| self.resolve(&item))
    }

    pub(super) fn follow(self, attribute: &str) -> Option<Self> {
        self.resolve(&self.value(attribute)?)
    }

    /// Whether `attribute` is known to have a value.
    pub(super) fn has(self, attribute: &str) -> bool {
        self.value(attribute).is_some_and(|value| !value.is_unset())
    }

    /// The name of an enumeration value, or the text of a label.
    pub(super) fn word(self, attribute: &str) -> Option<Cow<'a, str>> {
        match self.value(attribute)? {
            Value::Enum(word) | Value::String(word) => Some(word),
            _ => None,
        }
    }

    /// How many items a list has.
    pub(super) fn count(self, attribute: &'static str) -> Option<usize> {
        let count = || Some(self.items(attribute)?.len());
        match self.is_large() {
            true => (self.file.known.lengths).get_or((self.slot, attribute), count),
            false => count(),
        }
    }

    /// The first instance in a list that `is_sought`. The search's `name` tells it from others.
    pub(super) fn search(
        self,
        name: &'static str,
        attribute: &str,
        is_sought: impl Fn(Self) -> bool,
    ) -> Option<Self> {
        let search = || {
            let found = self.peers(attribute).find(|&item| is_sought(item));
            found.map(|item| item.slot)
        };
        let found = match self.is_large() {
            true => self.file.known.searches.get_or((self.slot, name), search),
            false => search(),
        };
        Self::at(self.file, found?)
    }

    fn read(self, attribute: &str, is_wanted: fn(&Range<usize>) -> bool) -> Option<Value<'a>> {
        let position = self.entity.position(attribute)?;
        let record = RecordText::new(self.file.document, self.slot);
        let build = |spans: &ParameterSpans| {
            is_wanted(&spans[position]).then(|| record.value(spans, position).ok())?
        };
        if !self.is_large() {
            return build(&self.spans(record)?);
        }
        let known = &self.file.known.spans;
        build(&*known.get_or(self.slot, || self.spans(record).map(Arc::new))?)
    }

    fn spans(self, record: RecordText<'_>) -> Option<ParameterSpans> {
        let spans = record.spans().ok()?;
        (spans.len() == self.entity.attributes().len()).then_some(spans)
    }
}

/// "#12 (IfcLine)"
impl Display for Peer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.id(), self.entity.name())
    }
}

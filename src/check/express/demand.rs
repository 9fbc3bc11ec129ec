//! What a WHERE rule on an entity can ask for.

use super::peer::Peer;
use super::record::JudgedRecord;
use super::sizes::{AllowedRange, PartSize};

/// The name of an attribute, an entity or an enumeration value.
type Word = &'static str;

type Words = &'static [Word];

/// A rule's code, and what it asks of the record.
pub(super) type RecordRow = (&'static str, RecordDemand);

/// A rule's code, and what it asks of the instances that refer to the one that is judged.
pub(super) type LinkRow = (&'static str, LinkDemand);

/// A demand on a record and on what that refers to. The first word is an attribute.
#[derive(Clone, Copy)]
pub(super) enum RecordDemand {
    /// At least one of the attributes is set.
    Set(Words),
    /// If the attribute is set, so is at least one of the others.
    Needs(Word, Words),
    /// Both attributes are set, or neither.
    Together(Word, Word),
    /// If the attribute is USERDEFINED, the second is set.
    Named(Word, Word),
    /// The enumeration value or the label is one of these.
    Among(Word, Words),
    NotAmong(Word, Words),
    /// The number, or each in the list, is in the range.
    Within(Word, AllowedRange),
    /// The size is less than each of the others.
    Below(PartSize, &'static [PartSize]),
    /// The size is at most each of the others.
    AtMost(PartSize, &'static [PartSize]),
    /// The list has this many items.
    Count(Word, usize),
    SameCount(Word, Word),
    /// The value is not that of the second attribute, nor in its list.
    Apart(Word, Word),
    /// The list does not hold the instance that has it.
    NotItself(Word),
    /// The attribute refers to an instance of one of the entities. An unset one does not.
    Is(Word, Words),
    /// Each item of the list is of one of the entities.
    Holds(Word, Words),
    /// Neither the instance nor any in the list is of one of the entities.
    Excludes(Word, Words),
    /// At most one item of the list is of one of the entities.
    AtMostOne(Word, Words),
    /// The values of the attributes, or the items of the list, are all of one type or entity.
    SameType(Words),
    /// The instance, or each in the list, has this dimension.
    Dimension(Word, u8),
    /// The instances in the attributes, or in the list, all have one dimension.
    SameDimension(Words),
    /// The instance has this enumeration value, the third word, in its attribute.
    PeerHas(Word, Word, Word),
    /// The profiles in the list are all areas or all curves.
    SameProfileType(Word),
    /// No two instances in the list share a Name.
    UniqueNames(Word),
    /// A rule that follows no pattern: its test, its demand as a sentence, and its advice.
    Other(fn(JudgedRecord<'_>) -> Option<String>, Word, Word),
}

/// A demand on an instance's inverse attributes, which the first words name.
#[derive(Clone, Copy)]
pub(super) enum LinkDemand {
    /// If the object has a type, that is of this entity.
    TypedBy(Word),
    /// The property set belongs to a type of this entity.
    DefinesType(Word),
    /// The inverse attribute is empty. The second word completes "it is not …".
    Never(Word, Word),
    /// One of the three inverse attributes holds one instance. The last word says what they hold.
    UsedOnce(&'static [Word; 3], Word),
    /// A rule that follows no pattern: the inverse attribute, the test of the instance and those in
    /// that attribute, the demand as a sentence, and the advice.
    Through(
        Word,
        for<'a> fn(Peer<'a>, &[Peer<'a>]) -> Option<String>,
        Word,
        Word,
    ),
}

impl LinkDemand {
    /// The inverse attributes that the demand reads.
    pub(super) fn inverses(&self) -> &[Word] {
        match self {
            Self::TypedBy(_) => &["IsTypedBy"],
            Self::DefinesType(_) => &["DefinesType"],
            Self::Never(inverse, _) | Self::Through(inverse, ..) => std::slice::from_ref(inverse),
            Self::UsedOnce(inverses, _) => inverses.as_slice(),
        }
    }
}

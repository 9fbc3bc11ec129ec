//! The tests of the patterns that rules on a record follow.

use std::cmp::Ordering;

use super::demand::RecordDemand;
use super::dimension::dimension;
use super::peer::Peer;
use super::record::JudgedRecord;
use super::sizes::{AllowedRange, PartSize};
use super::words::{any_of, exact};
use crate::schema::{Type, TypeDeclaration};
use crate::step::Value;
use crate::text::counted;

/// How `record` breaks `demand`, if it does.
pub(super) fn breach(demand: RecordDemand, record: JudgedRecord<'_>) -> Option<String> {
    use RecordDemand::*;
    match demand {
        Set(attributes) => is_set(record, attributes),
        Needs(given, others) => needs(record, given, others),
        Together(one, other) => {
            needs(record, one, &[other]).or_else(|| needs(record, other, &[one]))
        }
        Named(kind, label) => is_named(record, kind, label),
        Among(attribute, words) => is_among(record, attribute, words),
        NotAmong(attribute, words) => is_not_among(record, attribute, words),
        Within(attribute, range) => is_within(record, attribute, range),
        Below(size, limits) => compares(record, size, limits, Ordering::Less),
        AtMost(size, limits) => compares(record, size, limits, Ordering::Equal),
        Count(list, count) => has_count(record, list, count),
        SameCount(one, other) => have_same_count(record, one, other),
        Apart(one, other) => are_apart(record, one, other),
        NotItself(list) => lacks_itself(record, list),
        Is(attribute, entities) => is(record, attribute, entities),
        Holds(list, entities) => holds(record, list, entities),
        Excludes(attribute, entities) => excludes(record, attribute, entities),
        AtMostOne(list, entities) => has_at_most_one(record, list, entities),
        SameType(attributes) => have_same_type(record, attributes),
        Dimension(attribute, wanted) => has_dimension(record, attribute, wanted),
        SameDimension(attributes) => have_same_dimension(record, attributes),
        PeerHas(peer, attribute, word) => peer_has(record, peer, attribute, word),
        SameProfileType(list) => have_same_profile_type(record, list),
        UniqueNames(list) => have_unique_names(list, record.peers(list)),
        Other(test, ..) => test(record),
    }
}

fn is_set(record: JudgedRecord<'_>, attributes: &[&str]) -> Option<String> {
    let is_met = attributes.iter().any(|attribute| record.has(attribute));
    (!is_met).then(|| format!("has no {}", any_of(attributes)))
}

fn needs(record: JudgedRecord<'_>, given: &str, others: &[&str]) -> Option<String> {
    let is_met = !record.has(given) || others.iter().any(|other| record.has(other));
    (!is_met).then(|| format!("has {given}, but no {}", any_of(others)))
}

pub(super) fn is_named(record: JudgedRecord<'_>, kind: &str, label: &str) -> Option<String> {
    (record.value(kind).as_enum()? == "USERDEFINED" && !record.has(label))
        .then(|| format!("has the {kind} USERDEFINED, but no {label} to say what it is"))
}

pub(super) fn is_among(
    record: JudgedRecord<'_>,
    attribute: &str,
    words: &[&str],
) -> Option<String> {
    let (word, value) = (record.word(attribute)?, record.value(attribute));
    (!words.contains(&word)).then(|| {
        format!(
            "has the {attribute} {value:.60}, which must be {}",
            any_of(words)
        )
    })
}

fn is_not_among(record: JudgedRecord<'_>, attribute: &str, words: &[&str]) -> Option<String> {
    let word = record.word(attribute).filter(|word| words.contains(word))?;
    Some(format!("has the {attribute} {word}, which it may not have"))
}

pub(super) fn is_within(
    record: JudgedRecord<'_>,
    attribute: &str,
    range: AllowedRange,
) -> Option<String> {
    let number = exact(range.first_outside(record.value(attribute))?);
    Some(format!(
        "has {number} in {attribute}, which must be {range}"
    ))
}

/// `most` is how the size may compare with a limit at most.
fn compares(
    record: JudgedRecord<'_>,
    size: PartSize,
    limits: &[PartSize],
    most: Ordering,
) -> Option<String> {
    let own = size.of(record)?;
    let relation = if most.is_eq() { "at most" } else { "less than" };
    limits.iter().find_map(|limit| {
        let bound = limit.of(record)?;
        (own.partial_cmp(&bound)? > most).then(|| {
            let (own, bound) = (exact(own), exact(bound));
            format!("has {size} = {own}, which must be {relation} {limit} = {bound}")
        })
    })
}

fn has_count(record: JudgedRecord<'_>, list: &str, wanted: usize) -> Option<String> {
    let items = counted(record.count(list).filter(|&count| count != wanted)?, "item");
    Some(format!("has {items} in {list}, not {wanted}"))
}

pub(super) fn have_same_count(record: JudgedRecord<'_>, one: &str, other: &str) -> Option<String> {
    let (count, other_count) = (record.count(one)?, record.count(other)?);
    (count != other_count).then(|| {
        format!(
            "has {} in {one}, but {other_count} in {other}",
            counted(count, "item")
        )
    })
}

fn are_apart(record: JudgedRecord<'_>, one: &str, other: &str) -> Option<String> {
    let value = record.value(one);
    let repeat = record.items(other).find(|&item| item == value)?;
    Some(format!("has {repeat:.60} in both {one} and {other}"))
}

fn lacks_itself(record: JudgedRecord<'_>, list: &str) -> Option<String> {
    let mut items = record.peers(list);
    (items.any(|item| item.slot == record.own.slot)).then(|| format!("has itself in {list}"))
}

pub(super) fn is(record: JudgedRecord<'_>, attribute: &str, entities: &[&str]) -> Option<String> {
    if !record.has(attribute) {
        return Some(format!(
            "has no {attribute}, which must be an {}",
            any_of(entities)
        ));
    }
    holds(record, attribute, entities)
}

fn holds(record: JudgedRecord<'_>, list: &str, entities: &[&str]) -> Option<String> {
    let item = record.peers(list).find(|item| !item.is_any(entities))?;
    Some(format!(
        "has {item} in {list}, where an {} is needed",
        any_of(entities)
    ))
}

fn excludes(record: JudgedRecord<'_>, attribute: &str, entities: &[&str]) -> Option<String> {
    let item = record.peers(attribute).find(|item| item.is_any(entities))?;
    Some(format!(
        "has {item} in {attribute}, where no {} is allowed",
        any_of(entities)
    ))
}

pub(super) fn has_at_most_one(
    record: JudgedRecord<'_>,
    list: &str,
    entities: &[&str],
) -> Option<String> {
    let mut such = record.peers(list).filter(|item| item.is_any(entities));
    let (first, second) = (such.next()?, such.next()?);
    Some(format!(
        "has both {first} and {second} in {list}, but may have only one of them"
    ))
}

/// The name of a typed value's type, or of the entity that a reference leads to.
pub(super) fn type_of<'a>(record: JudgedRecord<'a>, value: &'a Value<'a>) -> Option<&'a str> {
    match value.type_name() {
        Some(name) => Some(record.own.file.edition.schema().type_named(name)?.name()),
        None => Some(record.own.resolve(value)?.entity.name()),
    }
}

/// Whether the typed value in `attribute` is of the type `measure`, or of one that narrows it.
pub(super) fn is_measure(
    record: JudgedRecord<'_>,
    attribute: &str,
    measure: &'static str,
) -> Option<bool> {
    let Some(name) = record.value(attribute).type_name() else {
        return Some(false);
    };
    let schema = record.own.file.edition.schema();
    let own = schema.type_named(name)?;
    let narrows = *own.definition() == TypeDeclaration::Defined(Type::Named(measure));
    Some(narrows || own.name() == measure)
}

fn have_same_type(record: JudgedRecord<'_>, attributes: &[&str]) -> Option<String> {
    let mut items = attributes.iter().flat_map(|name| record.items(name));
    let first = items.next()?;
    // Most lists are sound, and the spelling tells so without a look-up.
    let mut others = items.filter(|item| {
        item.type_name()
            .is_none_or(|name| Some(name) != first.type_name())
    });
    others.find_map(|item| {
        let (wanted, found) = (type_of(record, first)?, type_of(record, item)?);
        (found != wanted).then(|| {
            format!(
                "has an {wanted} and an {found} in {}",
                attributes.join(" and ")
            )
        })
    })
}

fn has_dimension(record: JudgedRecord<'_>, attribute: &str, wanted: u8) -> Option<String> {
    record.peers(attribute).find_map(|item| {
        let found = dimension(item).filter(|&found| found != wanted)?;
        Some(format!(
            "has the {found}D {item} in {attribute}, which must be {wanted}D"
        ))
    })
}

fn have_same_dimension(record: JudgedRecord<'_>, attributes: &[&str]) -> Option<String> {
    let first = record.follow(attributes.first()?)?;
    let wanted = dimension(first)?;
    let mut items = attributes.iter().flat_map(|name| record.peers(name));
    items.find_map(|item| {
        let found = dimension(item).filter(|&found| found != wanted)?;
        let place = attributes.join(" and ");
        Some(format!(
            "mixes the {wanted}D {first} and the {found}D {item} in {place}"
        ))
    })
}

fn peer_has(
    record: JudgedRecord<'_>,
    place: &str,
    attribute: &str,
    wanted: &str,
) -> Option<String> {
    let peer = record.follow(place)?;
    let found = peer.word(attribute).filter(|found| found != wanted)?;
    Some(format!(
        "has {peer} in {place}, whose {attribute} is {found:.60}, not {wanted}"
    ))
}

fn have_same_profile_type(record: JudgedRecord<'_>, list: &str) -> Option<String> {
    let first = record.follow(list)?;
    let wanted = first.word("ProfileType")?;
    record.peers(list).find_map(|item| {
        let found = item.word("ProfileType").filter(|found| *found != wanted)?;
        Some(format!(
            "mixes the {wanted:.60} {first} and the {found:.60} {item} in {list}"
        ))
    })
}

/// An instance with no name leaves the rule undecided.
pub(super) fn have_unique_names<'a>(
    list: &str,
    items: impl Iterator<Item = Peer<'a>>,
) -> Option<String> {
    let mut items: Vec<Peer<'a>> = items.collect();
    items.sort_unstable_by_key(|item| item.slot);
    items.dedup_by_key(|item| item.slot);
    if items.len() < 2 {
        return None;
    }
    let named = items
        .iter()
        .map(|item| Some((item.word("Name")?, item.id())));
    let mut names: Vec<_> = named.collect::<Option<_>>()?;
    names.sort_unstable();
    let pair = names.windows(2).find(|pair| pair[0].0 == pair[1].0)?;
    let (name, first, second) = (&pair[0].0, pair[0].1, pair[1].1);
    Some(format!(
        "has {first} and {second} in {list}, which are both named '{name:.60}'"
    ))
}

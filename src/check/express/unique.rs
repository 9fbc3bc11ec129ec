//! The schema's UNIQUE clauses, but for that on GlobalIds, which has a rule of its own.

use super::file::JudgedFile;
use super::record::JudgedRecord;
use super::words::all_of;
use crate::check::breaches::Breaches;
use crate::error::Error;
use crate::schema::EntityType;
use crate::step::Slot;
use crate::threads;

/// An entity, and the attributes in which no two of its instances are all alike. Every edition from
/// IFC2X3 on has these.
const CLAUSES: [(&str, &[&str]); 3] = [
    ("IfcApplication", &["ApplicationIdentifier"]),
    ("IfcApplication", &["ApplicationFullName", "Version"]),
    ("IfcPropertyEnumeration", &["Name"]),
];

/// One instance's values for a clause. These sort by value, and then in the order of the file.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct UniqueValue {
    clause: usize,
    /// As a file spells the values, so that no two different ones run together.
    spelling: String,
    slot: Slot,
}

/// The positions in [`CLAUSES`] of those on `entity`.
pub(super) fn clauses_of(entity: &EntityType) -> Vec<usize> {
    let clauses = 0..CLAUSES.len();
    clauses.filter(|&at| entity.is_a(CLAUSES[at].0)).collect()
}

/// The values of `record` for a clause, unless one is missing.
pub(super) fn value_for(clause: usize, record: JudgedRecord<'_>) -> Option<UniqueValue> {
    let spell = |attribute: &&str| {
        let value = record.value(attribute);
        value.as_str().map(|_| value.to_string())
    };
    let texts: Vec<String> = CLAUSES[clause].1.iter().map(spell).collect::<Option<_>>()?;
    Some(UniqueValue {
        clause,
        spelling: texts.join(" and "),
        slot: record.own.slot,
    })
}

/// Reports each use of a value after its first, in the order of the file.
pub(super) fn report_repeated(
    file: &JudgedFile<'_>,
    mut values: Vec<UniqueValue>,
    breaches: &mut Breaches,
) {
    threads::sort(&mut values);
    let mut repeats = Vec::new();
    for alike in values.chunk_by(|a, b| a.clause == b.clause && a.spelling == b.spelling) {
        repeats.extend(alike[1..].iter().map(|later| (later.slot, &alike[0])));
    }
    repeats.sort_unstable_by_key(|&(slot, first)| (slot, first.clause));
    for (slot, first) in repeats {
        breaches.add_kind(first.clause, || {
            let (entity, attributes) = CLAUSES[first.clause];
            let error = Error::invalid(format_args!(
                "this {entity} has the same {} as {}: {:.120}",
                all_of(attributes),
                file.document.id(first.slot),
                first.spelling
            ));
            file.document.locate(error, slot)
        });
    }
}

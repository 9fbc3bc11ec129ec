//! GlobalIds: that each is well formed, and that no two instances share one.

use crate::check::breaches::BreachLog;
use crate::check::code::RuleCode;
use crate::error::Error;
use crate::model::GlobalId;
use crate::step::{Document, Slot};
use crate::threads;

/// A GlobalId with the instance that has it. These sort by id, and then in the order of the file.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct IdUse {
    id: u128,
    slot: Slot,
}

/// The id that `text` spells for the instance at `slot`, or `None` and a breach.
pub(super) fn decode(
    document: &Document,
    slot: Slot,
    text: &str,
    log: &mut BreachLog,
) -> Option<IdUse> {
    let Some(id) = GlobalId::decode(text) else {
        log.of(RuleCode::MalformedGlobalId)
            .add(|| document.locate(malformed(text), slot));
        return None;
    };
    Some(IdUse {
        id: id.as_u128(),
        slot,
    })
}

fn malformed(text: &str) -> Error {
    let fault = match text.chars().count() {
        22 if text.starts_with(['0', '1', '2', '3']) => {
            "has a character other than 0-9, A-Z, a-z, _ and $".into()
        }
        22 => "does not start with 0, 1, 2 or 3".into(),
        count => format!("has {count} characters, not 22"),
    };
    Error::invalid(format_args!("the GlobalId '{text:.40}' {fault}"))
}

/// Reports each use of an id after its first, in the order of the file.
pub(super) fn report_repeated(document: &Document, mut uses: Vec<IdUse>, log: &mut BreachLog) {
    threads::sort(&mut uses);
    let mut repeats = Vec::new();
    for of_one_id in uses.chunk_by(|a, b| a.id == b.id) {
        let first = of_one_id[0];
        repeats.extend(of_one_id[1..].iter().map(|later| (later.slot, first)));
    }
    repeats.sort_unstable();
    for (slot, first) in repeats {
        log.of(RuleCode::DuplicateGlobalId).add(|| {
            let error = Error::invalid(format_args!(
                "{} has the GlobalId {} too",
                document.id(first.slot),
                GlobalId::from_u128(first.id)
            ));
            document.locate(error, slot)
        });
    }
}

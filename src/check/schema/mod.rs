//! Every instance against its edition, in one parallel pass. WHERE rules and inverse attributes are not evaluated.

mod value;
mod wanted;

use rayon::prelude::*;

use self::value::Field;
use self::wanted::{Declarations, Declared};
use super::cases::Ledger;
use crate::error::Error;
use crate::ifc;
use crate::model::GlobalId;
use crate::schema::Edition;
use crate::step::{COMPLEX_INSTANCE, Document, Slot, Value};
use crate::warning::Warnings;

/// Instances in one thread's job. It is fixed, so that the findings do not depend on the number of threads.
const JOB_INSTANCES: usize = 1 << 14;

/// The edition to check by, if there is one.
pub(super) fn edition(document: &Document, ledger: &mut Ledger) -> Option<Edition> {
    let mut warnings = Warnings::default();
    let edition = ifc::edition_of(document, &mut warnings);
    let label = document.header().schemas.first().map_or("", String::as_str);
    for warning in warnings.iter() {
        ledger
            .of("schema-label")
            .add(|| at_label(document, warning.first().clone()));
    }
    if edition.is_none() {
        let code = if label.to_uppercase().starts_with("IFC2X") {
            "unchecked-edition"
        } else {
            "schema-label"
        };
        let message = format!(
            "the schema '{label:.60}' is no edition from IFC4 on, so only references are checked"
        );
        ledger
            .of(code)
            .add(|| at_label(document, Error::invalid(message)));
    }
    edition
}

/// Points at the header's FILE_SCHEMA.
pub(super) fn at_label(document: &Document, error: Error) -> Error {
    const KEYWORD: &[u8] = b"FILE_SCHEMA";
    match memchr::memmem::find(document.bytes(), KEYWORD) {
        Some(at) => error.at(document.bytes(), at..at + KEYWORD.len()),
        None => error,
    }
}

pub(super) fn check(document: &Document, edition: Option<Edition>, mut ledger: Ledger) -> Ledger {
    // Two revisions can share a label, and then the one that fits better is meant.
    let revisions =
        Edition::all().filter(|other| Some(other.label()) == edition.map(Edition::label));
    let best = revisions
        .map(|revision| Pass::new(document, Some(revision)).run(&ledger))
        .min_by_key(Ledger::count);
    ledger.merge(best.unwrap_or_else(|| Pass::new(document, None).run(&ledger)));
    ledger
}

struct Pass<'a> {
    document: &'a Document,
    edition: Option<Edition>,
    declarations: Declarations,
}

impl<'a> Pass<'a> {
    fn new(document: &'a Document, edition: Option<Edition>) -> Self {
        Self {
            document,
            edition,
            declarations: Declarations::new(document, edition.map(Edition::schema)),
        }
    }

    fn run(&self, pattern: &Ledger) -> Ledger {
        let job = |number: usize| {
            let (mut ledger, mut ids) = (pattern.fresh(), Vec::new());
            for slot in self
                .document
                .slots()
                .skip(number * JOB_INSTANCES)
                .take(JOB_INSTANCES)
            {
                ids.extend(self.judge(slot, &mut ledger).map(|id| (id.as_u128(), slot)));
            }
            (ledger, ids)
        };
        let jobs: Vec<_> = (0..self.document.len().div_ceil(JOB_INSTANCES))
            .into_par_iter()
            .map(job)
            .collect();
        let (mut ledger, mut ids) = (pattern.fresh(), Vec::new());
        for (part, more) in jobs {
            ledger.merge(part);
            ids.extend(more);
        }
        self.report_repeated(ids, &mut ledger);
        ledger
    }

    /// Gives the instance's GlobalId, if it has a sound one.
    fn judge(&self, slot: Slot, ledger: &mut Ledger) -> Option<GlobalId> {
        // A broken record is a finding of the syntax level.
        let values = self.document.values(slot).ok()?;
        let type_index = self.document.type_index(slot);
        let Some(position) = self.declarations.positions[type_index] else {
            if let Some(edition) = self.edition {
                ledger
                    .of("unknown-entity")
                    .add_kind(type_index, || self.unknown(slot, edition));
            }
            self.judge_references(slot, ledger);
            return None;
        };
        let declared = &self.declarations.entities[position];
        let name = declared.entity.name();
        if declared.entity.is_abstract() {
            ledger
                .of("abstract-entity")
                .add_kind(name, || self.at(slot, format!("{name} is abstract")));
        }
        if values.len() == declared.attributes.len() {
            for ((attribute, wanted), value) in declared.attributes.iter().zip(&values) {
                let (document, declarations) = (self.document, &self.declarations);
                Field {
                    document,
                    declarations,
                    ledger,
                    slot,
                    entity: name,
                    attribute,
                }
                .judge(wanted, value);
            }
        } else {
            // Which value is which is unknown, and guessing would report one fault many times.
            ledger
                .of("attribute-count")
                .add_kind(name, || self.miscounted(slot, declared, values.len()));
            self.judge_references(slot, ledger);
        }
        let Some(Value::String(text)) = values.first().filter(|_| declared.is_rooted) else {
            return None;
        };
        let id = GlobalId::decode(text);
        if id.is_none() {
            ledger
                .of("malformed-global-id")
                .add(|| self.at(slot, malformed(text)));
        }
        id
    }

    fn judge_references(&self, slot: Slot, ledger: &mut Ledger) {
        self.document.references(slot, |number| {
            if self.document.find(number).is_none() {
                let name = self.document.type_name(slot);
                ledger.of("dangling-reference").add_kind(name, || {
                    self.at(
                        slot,
                        format!("this {name:.80} refers to {number}, which is not in the file"),
                    )
                });
            }
        });
    }

    fn report_repeated(&self, mut ids: Vec<(u128, Slot)>, ledger: &mut Ledger) {
        ids.par_sort_unstable();
        let runs = ids.chunk_by(|a, b| a.0 == b.0);
        let mut repeats: Vec<_> = runs
            .flat_map(|run| run[1..].iter().map(|later| (later.1, run[0])))
            .collect();
        repeats.sort_unstable();
        for (slot, (id, first)) in repeats {
            let (id, first) = (GlobalId::from_u128(id), self.document.id(first));
            ledger
                .of("duplicate-global-id")
                .add(|| self.at(slot, format!("{first} has the GlobalId {id} too")));
        }
    }

    fn unknown(&self, slot: Slot, edition: Edition) -> Error {
        let name = self.document.type_name(slot);
        if name == COMPLEX_INSTANCE {
            return self.at(slot, "IFC has no complex instances".into());
        }
        match edition
            .nearest_first()
            .into_iter()
            .find_map(|other| other.schema().entity(name))
        {
            Some(known) => self.at(
                slot,
                format!("{edition} has no {}; {} has", known.name(), known.edition()),
            ),
            None => self.at(slot, format!("{edition} has no entity {name:.80}")),
        }
    }

    fn miscounted(&self, slot: Slot, declared: &Declared, count: usize) -> Error {
        let (name, edition, wanted) = (
            declared.entity.name(),
            declared.entity.edition(),
            declared.attributes.len(),
        );
        let names: Vec<_> = declared
            .attributes
            .iter()
            .map(|(attribute, _)| attribute.name)
            .collect();
        self.at(
            slot,
            format!("the number of attributes of {name} is {wanted} in {edition}, not {count}"),
        )
        .advise(format_args!("write {}", names.join(", ")))
    }

    fn at(&self, slot: Slot, message: String) -> Error {
        self.document.locate(Error::invalid(message), slot)
    }
}

fn malformed(id: &str) -> String {
    let fault = match id.chars().count() {
        22 if id.starts_with(['0', '1', '2', '3']) => {
            "has a character other than 0-9, A-Z, a-z, _ and $".into()
        }
        22 => "does not start with 0, 1, 2 or 3".into(),
        count => format!("has {count} characters, not 22"),
    };
    format!("the GlobalId '{id:.40}' {fault}")
}

//! The pass over all instances, and what is judged of each as a whole.

use rayon::prelude::*;

use super::declarations::{Declarations, DeclaredEntity};
use super::global_ids::{self, IdUse};
use super::value::AttributeCheck;
use crate::check::breaches::BreachLog;
use crate::check::code::RuleCode;
use crate::error::Error;
use crate::schema::Edition;
use crate::step::{COMPLEX_INSTANCE, Document, Slot, Value};
use crate::threads::Spread;

/// Instances in one thread's job. It is fixed, so that the findings do not depend on the number of
/// threads.
const JOB_INSTANCES: usize = 1 << 14;

/// One document, ready to be judged by one edition.
pub(super) struct SchemaPass<'a> {
    document: &'a Document,
    edition: Option<Edition>,
    declarations: Declarations,
}

impl<'a> SchemaPass<'a> {
    pub(super) fn new(document: &'a Document, edition: Option<Edition>) -> Self {
        Self {
            document,
            edition,
            declarations: Declarations::new(document, edition.map(Edition::schema)),
        }
    }

    pub(super) fn run(&self, limit: usize) -> BreachLog {
        let jobs: Vec<_> = (0..self.document.len().div_ceil(JOB_INSTANCES))
            .into_par_iter()
            .spread(1)
            .map(|job| self.run_job(job, limit))
            .collect();
        let mut log = BreachLog::new(limit);
        let mut ids = Vec::new();
        for (job_log, job_ids) in jobs {
            log.merge(job_log);
            ids.extend(job_ids);
        }
        global_ids::report_repeated(self.document, ids, &mut log);
        log
    }

    /// The breaches and the GlobalIds of one job's instances.
    fn run_job(&self, job: usize, limit: usize) -> (BreachLog, Vec<IdUse>) {
        let mut log = BreachLog::new(limit);
        let mut ids = Vec::new();
        for slot in self
            .document
            .slots()
            .skip(job * JOB_INSTANCES)
            .take(JOB_INSTANCES)
        {
            // A broken record is a breach at the level of syntax.
            let Ok(values) = self.document.values(slot) else {
                continue;
            };
            let Some(declared) = self.declarations.entity_at(self.document, slot) else {
                self.judge_undeclared(slot, &mut log);
                continue;
            };
            self.judge_declared(slot, declared, &values, &mut log);
            if declared.is_rooted
                && let Some(Value::String(text)) = values.first()
            {
                ids.extend(global_ids::decode(self.document, slot, text, &mut log));
            }
        }
        (log, ids)
    }

    fn judge_declared(
        &self,
        slot: Slot,
        declared: &DeclaredEntity,
        values: &[Value<'_>],
        log: &mut BreachLog,
    ) {
        let name = declared.entity.name();
        if declared.entity.is_abstract() {
            log.of(RuleCode::AbstractEntity)
                .add_kind(name, || self.error_at(slot, format!("{name} is abstract")));
        }
        if values.len() != declared.attributes.len() {
            log.of(RuleCode::AttributeCount)
                .add_kind(name, || self.wrong_count(slot, declared, values.len()));
            // Which value is which is unknown, and guessing would report one fault many times.
            return self.judge_references(slot, log);
        }
        for ((attribute, expected), value) in declared.attributes.iter().zip(values) {
            let mut check = AttributeCheck {
                document: self.document,
                declarations: &self.declarations,
                log,
                slot,
                entity: name,
                attribute,
            };
            check.judge(expected, value);
        }
    }

    fn judge_undeclared(&self, slot: Slot, log: &mut BreachLog) {
        if let Some(edition) = self.edition {
            let kind = self.document.type_index(slot);
            log.of(RuleCode::UnknownEntity)
                .add_kind(kind, || self.unknown_entity(slot, edition));
        }
        self.judge_references(slot, log);
    }

    /// All that can be judged of an instance whose attributes are not known.
    fn judge_references(&self, slot: Slot, log: &mut BreachLog) {
        self.document.references(slot, |id| {
            if self.document.find(id).is_none() {
                let name = self.document.type_name(slot);
                log.of(RuleCode::DanglingReference).add_kind(name, || {
                    let message =
                        format!("this {name:.80} refers to {id}, which is not in the file");
                    self.error_at(slot, message)
                });
            }
        });
    }

    /// Names the nearest edition that has the entity, since the label may be what is wrong.
    fn unknown_entity(&self, slot: Slot, edition: Edition) -> Error {
        let name = self.document.type_name(slot);
        if name == COMPLEX_INSTANCE {
            return self.error_at(slot, "IFC has no complex instances".into());
        }
        let mut others = edition.nearest_first().into_iter();
        let message = match others.find_map(|other| other.schema().entity(name)) {
            Some(known) => format!("{edition} has no {}; {} has", known.name(), known.edition()),
            None => format!("{edition} has no entity {name:.80}"),
        };
        self.error_at(slot, message)
    }

    fn wrong_count(&self, slot: Slot, declared: &DeclaredEntity, count: usize) -> Error {
        let names: Vec<_> = declared
            .attributes
            .iter()
            .map(|(attribute, _)| attribute.name)
            .collect();
        let message = format!(
            "the number of attributes of {} is {} in {}, not {count}",
            declared.entity.name(),
            names.len(),
            declared.entity.edition()
        );
        self.error_at(slot, message)
            .advise(format_args!("write {}", names.join(", ")))
    }

    fn error_at(&self, slot: Slot, message: String) -> Error {
        self.document.locate(Error::invalid(message), slot)
    }
}

//! The pass over all instances, and what is judged of each as a whole.

use rayon::prelude::*;

use super::declarations::{Declarations, DeclaredEntity};
use super::global_ids::{self, IdUse};
use super::value::AttributeCheck;
use crate::check::breaches::BreachLog;
use crate::check::code::RuleCode;
use crate::check::express::{ExpressPlan, RecordNotes};
use crate::check::selection::RuleSelection;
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
    express: Option<ExpressPlan<'a>>,
    /// How many breaches of one kind are put into words.
    limit: usize,
}

/// What a pass found.
pub(super) struct SchemaBreaches {
    /// These tell how well the edition fits the document.
    pub(super) of_declarations: BreachLog,
    of_rules: Option<BreachLog>,
}

impl SchemaBreaches {
    pub(super) fn merged(mut self) -> BreachLog {
        if let Some(of_rules) = self.of_rules {
            self.of_declarations.merge(of_rules);
        }
        self.of_declarations
    }
}

/// What a run of instances broke, and what they hold for the rules that span instances.
struct PassNotes {
    log: BreachLog,
    ids: Vec<IdUse>,
    for_rules: RecordNotes,
}

impl PassNotes {
    fn new(limit: usize) -> Self {
        Self {
            log: BreachLog::new(limit),
            ids: Vec::new(),
            for_rules: RecordNotes::new(limit),
        }
    }
}

impl<'a> SchemaPass<'a> {
    pub(super) fn new(
        document: &'a Document,
        edition: Option<Edition>,
        selection: &'a RuleSelection,
    ) -> Self {
        let express = edition.map(|edition| ExpressPlan::new(document, edition, selection));
        let schema = edition.map(Edition::schema);
        Self {
            document,
            edition,
            declarations: Declarations::new(document, schema.zip(express.as_ref())),
            express,
            limit: selection.limit,
        }
    }

    pub(super) fn run(&self) -> SchemaBreaches {
        let jobs: Vec<_> = (0..self.document.len().div_ceil(JOB_INSTANCES))
            .into_par_iter()
            .spread(1)
            .map(|job| self.run_job(job))
            .collect();
        let mut all = PassNotes::new(self.limit);
        for job in jobs {
            all.log.merge(job.log);
            all.ids.extend(job.ids);
            all.for_rules.merge(job.for_rules);
        }
        global_ids::report_repeated(self.document, all.ids, &mut all.log);
        SchemaBreaches {
            of_declarations: all.log,
            of_rules: self.express.as_ref().map(|plan| plan.finish(all.for_rules)),
        }
    }

    fn run_job(&self, job: usize) -> PassNotes {
        let mut notes = PassNotes::new(self.limit);
        let slots = self.document.slots().skip(job * JOB_INSTANCES);
        for slot in slots.take(JOB_INSTANCES) {
            let values = self.judge_instance(slot, &mut notes);
            match (&self.express, values) {
                (Some(plan), Some(values)) => plan.judge(slot, &values, &mut notes.for_rules),
                (Some(plan), None) => plan.pass_over(slot, &mut notes.for_rules),
                (None, _) => {}
            }
        }
        notes
    }

    /// Judges an instance by its declaration. Gives a value for each attribute, if those are known.
    fn judge_instance(&self, slot: Slot, notes: &mut PassNotes) -> Option<Vec<Value<'a>>> {
        // A broken record is a breach at the level of syntax.
        let mut values = self.document.values(slot).ok()?;
        let Some(declared) = self.declarations.entity_at(self.document, slot) else {
            self.judge_undeclared(slot, &mut notes.log);
            return None;
        };
        self.judge_declared(slot, declared, &values, &mut notes.log);
        if declared.is_rooted
            && let Some(Value::String(text)) = values.first()
        {
            let id = global_ids::decode(self.document, slot, text, &mut notes.log);
            notes.ids.extend(id);
        }
        if values.len() != declared.attributes.len() {
            // Exporters that lag behind their label stop short. If all that they do write fits its
            // place, then it is known which value is which.
            let mut misfits = BreachLog::new(1);
            self.judge_attributes(slot, declared, &values, &mut misfits);
            if misfits.count() > 0 {
                return None;
            }
            values.resize(declared.attributes.len(), Value::Unset);
        }
        Some(values)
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
        self.judge_attributes(slot, declared, values, log);
    }

    fn judge_attributes(
        &self,
        slot: Slot,
        declared: &DeclaredEntity,
        values: &[Value<'_>],
        log: &mut BreachLog,
    ) {
        for ((attribute, expected), value) in declared.attributes.iter().zip(values) {
            let mut check = AttributeCheck {
                document: self.document,
                declarations: &self.declarations,
                log,
                slot,
                entity: declared.entity.name(),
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

//! The schema's own rules: WHERE rules on entities and types, the global rules, UNIQUE clauses and
//! the bounds of inverse attributes.
//!
//! `table` joins the generated list of rules with the rows in `subjects`. A row states a `demand`:
//! mostly one of a few patterns, and otherwise a function. `plan` picks the rules for the entities
//! that one file uses, and works in two steps. The schema pass hands it each parsed `record`, which
//! it judges and whose references it notes as `backlinks`. The rules on what refers to an instance
//! then need no second parse. A rule looks at another instance as a `peer`.
//!
//! The logic has three values, and only FALSE is a breach. So a test gives `Some` words for a
//! breach, and `None` both where the rule holds and where it cannot be decided: `?` on a missing
//! value is the schema's UNKNOWN. The words complete "this IfcWall …".

mod backlinks;
mod demand;
mod dimension;
mod file;
mod fold;
mod global;
mod link_patterns;
mod memo;
mod patterns;
mod peer;
mod plan;
mod record;
mod sentences;
mod sizes;
mod subjects;
mod table;
mod types;
mod unique;
mod words;

pub(super) use plan::{ExpressPlan, RecordNotes};
pub(super) use table::rules;
pub(super) use types::TypeRule;

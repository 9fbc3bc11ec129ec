//! Finds what is wrong with a file.
//!
//! `rules::table` has a row for each rule. Most rows name a function, which looks at one of two
//! views of the file: the instances as they are `stated`, or the model that was read from them and
//! `evaluated`. The strict STEP reader and the pass in `schema` each cover many rules at once, and
//! report them by their `code`. Every rule adds what it finds to its `breaches`, and `run` turns
//! those into findings.

mod breaches;
mod code;
mod edition;
mod entity_names;
mod evaluated;
mod express;
mod finding;
mod general;
mod numbers;
mod options;
mod placement;
mod profile;
mod rule;
mod rules;
mod run;
mod schema;
mod selection;
mod stated;

use std::path::Path;

pub use finding::{Finding, Findings};
pub use options::CheckOptions;
pub use profile::CheckProfile;
pub use rule::{CheckLevel, Rule, Severity};
pub use rules::rules;

use crate::error::Result;

/// Checks a file of any supported format against every rule.
///
/// ```
/// let findings = chainage::check("samples/railway.ifc")?;
/// for finding in &findings {
///     println!("{} at line {:?}: {}", finding.rule(), finding.line(), finding.message());
/// }
/// assert_eq!(findings.count(chainage::Severity::Error), 0);
/// # Ok::<(), chainage::Error>(())
/// ```
///
/// # Errors
/// Only if the file cannot be read at all: it is missing, empty, too large or in no known format.
/// Every other flaw is a finding.
pub fn check(path: impl AsRef<Path>) -> Result<Findings> {
    CheckOptions::default().check(path)
}

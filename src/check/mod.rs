//! Finds what is wrong with a file. `table` lists the rules, and the modules beside it hold their functions.

mod agreement;
mod along;
mod behaviour;
mod cases;
mod design;
mod finding;
mod joints;
mod links;
mod outline;
mod rule;
mod run;
mod schema;
mod shapes;
mod table;

use std::path::Path;

pub use finding::{Finding, Findings, Severity};
pub use rule::{Rule, rules};

use self::cases::Ledger;
use crate::error::{Error, Hint, Result};
use crate::files::{Format, Input};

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
pub fn check(path: impl AsRef<Path>) -> Result<Findings> {
    CheckOptions::default().check(path)
}

/// How far a check goes. Each level includes those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum CheckLevel {
    /// Every byte against ISO 10303-21.
    Syntax,
    /// Also every instance against the file's edition of IFC.
    Schema,
    /// Also the rules for alignments, placements and geometry.
    #[default]
    All,
}

/// How to check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckOptions {
    /// How far to go.
    pub level: CheckLevel,
    /// The codes of rules to leave out, in any letter case.
    pub ignore: Vec<String>,
    /// How many cases of one kind are limit: 10 unless set, and at least 1. The last one counts the rest.
    pub limit: usize,
}

impl Default for CheckOptions {
    fn default() -> Self {
        Self {
            level: CheckLevel::All,
            ignore: Vec::new(),
            limit: 10,
        }
    }
}

impl CheckOptions {
    /// Like [`check`], with these options.
    ///
    /// # Errors
    /// As [`check`], or if a code to ignore is no rule's.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<Findings> {
        self.check_input(Input::open(path.as_ref())?)
    }

    /// Checks what is in memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`Self::check`].
    pub fn check_from(&self, reader: impl std::io::Read, name: &str) -> Result<Findings> {
        self.check_input(Input::from_reader(reader, name)?)
    }

    pub(crate) fn check_input(&self, input: Input) -> Result<Findings> {
        if let Some(code) = self
            .ignore
            .iter()
            .find(|code| !rules().any(|rule| rule.has_code(code)))
        {
            let error = Error::query(format_args!("'{code:.60}' is not the code of a rule"));
            return Err(error.hint(Hint::ListRules));
        }
        let (name, mut ledger) = (input.name.clone(), Ledger::new(self.limit));
        let checked = match input.format {
            Format::Ifc => run::on_step(self, input, &mut ledger),
            _ => run::on_other(self, input, &mut ledger),
        };
        checked.map_err(|error| error.in_file(&name))?;
        Ok(ledger.into_findings(&name, |rule| self.wants(rule)))
    }

    fn wants(&self, rule: &Rule) -> bool {
        rule.level() <= self.level && !self.ignore.iter().any(|code| rule.has_code(code))
    }
}

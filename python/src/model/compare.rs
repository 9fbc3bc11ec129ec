//! Comparing two models, and checking a file.

use chainage::{CheckLevel, CheckOptions, CheckProfile, DiffOptions, Finding, Rule};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::handle::{Handle, as_key_error};
use super::keywords::Keywords;
use super::reading::{Input, with_text};
use super::report;
use crate::errors::{Class, Failure, Result};
use crate::files::Source;
use crate::work;

const LEVELS: &[(&str, CheckLevel)] = &[
    ("syntax", CheckLevel::Syntax),
    ("schema", CheckLevel::Schema),
    ("all", CheckLevel::All),
];

const PROFILES: &[(&str, CheckProfile)] = &[
    ("all", CheckProfile::All),
    ("official", CheckProfile::Official),
    ("alignment", CheckProfile::Alignment),
];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(diff, module)?)?;
    module.add_function(wrap_pyfunction!(rules, module)?)?;
    module.add_function(wrap_pyfunction!(check, module)?)
}

/// Gives the comparison as the JSON that the command prints, and its report.
#[pyfunction]
fn diff<'py>(
    py: Python<'py>,
    earlier: &Handle,
    later: &Handle,
    keywords: Keywords<'py>,
) -> Result<(String, Bound<'py, PyDict>)> {
    let (earlier, later) = (earlier.whole(py)?, later.whole(py)?);
    let mut options = DiffOptions::default();
    options.tolerance = keywords.number("tolerance")?;
    options.geometry = keywords.flag("geometry")?;
    options.pairs = keywords.get("pairs", "pairs of names")?.unwrap_or_default();
    options.unit = keywords.parsed("unit")?;
    let (text, report) = work::run(py, move || {
        let found = options.compare(earlier.network(), later.network());
        let found = found.map_err(as_key_error)?;
        let text = serde_json::to_string(&found)
            .map_err(|cause| Failure::new(Class::Plain, "internal", cause))?;
        Ok((text, found.report))
    })?;
    Ok((text, report::fields(py, &report)?))
}

#[pyfunction]
fn check<'py>(
    py: Python<'py>,
    source: Input,
    keywords: Keywords<'py>,
) -> Result<Vec<Bound<'py, PyDict>>> {
    let mut options = CheckOptions::default();
    options.level = keywords.choice("level", LEVELS)?.unwrap_or(options.level);
    options.profile = keywords.choice("profile", PROFILES)?.unwrap_or_default();
    options.ignore = keywords.texts("ignore")?;
    let limit = keywords.get("limit", "a whole number above 0")?;
    options.limit = limit.unwrap_or(usize::MAX);
    let findings = match source {
        Input::Unread(source) => source.run(py, move |source| {
            Ok(match source {
                Source::Path(path) => options.check(path)?,
                Source::Memory { bytes, name } => options.check_from(&bytes[..], name)?,
            })
        })?,
        Input::Open(file) => work::run(py, move || {
            Ok(with_text(&file, |bytes, name| {
                options.check_from(bytes, name)
            })?)
        })?,
    };
    findings.iter().map(|found| fields(py, found)).collect()
}

/// The code, the severity, the demand and the advice of a rule.
type RuleFacts = (&'static str, String, &'static str, &'static str);

#[pyfunction]
fn rules(keywords: Keywords<'_>) -> Result<Vec<RuleFacts>> {
    let profile = keywords.choice("profile", PROFILES)?.unwrap_or_default();
    let facts = |rule: &Rule| {
        let severity = rule.severity().to_string();
        (rule.code(), severity, rule.demand(), rule.advice())
    };
    Ok(chainage::rules()
        .filter(|rule| profile.includes(rule))
        .map(facts)
        .collect())
}

fn fields<'py>(py: Python<'py>, finding: &Finding) -> Result<Bound<'py, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("rule", finding.rule())?;
    fields.set_item("severity", finding.severity().to_string())?;
    fields.set_item("message", finding.message())?;
    fields.set_item("instance", finding.instance())?;
    fields.set_item("line", finding.line())?;
    fields.set_item("advice", finding.advice())?;
    fields.set_item("repeats", finding.repeats())?;
    fields.set_item("file", finding.file())?;
    Ok(fields)
}

//! A check as a log in SARIF 2.1.0, the OASIS format for the results of static analysis.

use std::path::{Component, Path};

use indexmap::IndexMap;
use serde_json::{Value, json};

use super::verdict::FileVerdict;
use crate::check::Finding;
use crate::cli::console::is_dash;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub(super) fn log(verdicts: &[FileVerdict]) -> Value {
    let mut rules = IndexMap::new();
    let mut results = Vec::new();
    for verdict in verdicts {
        for finding in &verdict.findings {
            let entry = rules.entry(finding.rule());
            results.push(result(finding, entry.index(), &verdict.path));
            entry.or_insert_with(|| rule(finding));
        }
    }
    let failures: Vec<Value> = verdicts.iter().filter_map(notification).collect();
    let run = json!({
        "tool": { "driver": {
            "name": "chainage",
            "version": env!("CARGO_PKG_VERSION"),
            "rules": rules.into_values().collect::<Vec<_>>(),
        } },
        "invocations": [{
            "executionSuccessful": failures.is_empty(),
            "toolExecutionNotifications": failures,
        }],
        "results": results,
    });
    json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] })
}

/// The description of the rule that `finding` breaks.
fn rule(finding: &Finding) -> Value {
    let rule = finding.broken_rule();
    json!({
        "id": rule.code(),
        "shortDescription": message(rule.demand()),
        "help": message(rule.advice()),
        "defaultConfiguration": { "level": rule.severity() },
        "properties": { "tags": [rule.group()] },
    })
}

fn result(finding: &Finding, rule_index: usize, path: &Path) -> Value {
    let mut location = location(path);
    if let Some(line) = finding.line() {
        location["physicalLocation"]["region"] = json!({ "startLine": line });
    }
    if let Some(instance) = finding.instance() {
        location["logicalLocations"] =
            json!([{ "name": format!("#{instance}"), "kind": "object" }]);
    }
    json!({
        "ruleId": finding.rule(),
        "ruleIndex": rule_index,
        "level": finding.severity(),
        "message": message(&format!("{}. Help: {}.", finding.message(), finding.advice())),
        "locations": [location],
        "occurrenceCount": 1 + finding.repeats(),
    })
}

/// Why a file could not be checked, if it could not.
fn notification(verdict: &FileVerdict) -> Option<Value> {
    Some(json!({
        "level": "error",
        "message": message(verdict.failure.as_ref()?.message()),
        "locations": [location(&verdict.path)],
    }))
}

fn location(path: &Path) -> Value {
    json!({ "physicalLocation": { "artifactLocation": { "uri": uri(path) } } })
}

/// SARIF reads `{0}` as a placeholder and `[a](b)` as a link, and users' text has to stay text.
fn message(text: &str) -> Value {
    let plain = text.replace('{', "{{").replace('}', "}}");
    json!({ "text": plain.replace("](", "] (") })
}

/// A relative path stays relative, which is how a code host finds the file in its repository.
fn uri(path: &Path) -> String {
    if is_dash(path) {
        return "standard-input".into();
    }
    let segments: Vec<String> = path.components().filter_map(segment).collect();
    let scheme = if path.has_root() { "file:///" } else { "" };
    format!("{scheme}{}", segments.join("/"))
}

fn segment(component: Component<'_>) -> Option<String> {
    match component {
        Component::RootDir | Component::CurDir => None,
        Component::Prefix(drive) => Some(drive.as_os_str().to_string_lossy().replace('\\', "/")),
        named => Some(
            named
                .as_os_str()
                .as_encoded_bytes()
                .iter()
                .map(escaped)
                .collect(),
        ),
    }
}

fn escaped(byte: &u8) -> String {
    if byte.is_ascii_alphanumeric() || b"-._~".contains(byte) {
        char::from(*byte).into()
    } else {
        format!("%{byte:02X}")
    }
}

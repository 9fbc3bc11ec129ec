//! The rule against what the file's edition has deprecated.

use super::subject::Subject;
use crate::check::breaches::BreachLog;
use crate::graph::Entity;
use crate::ifc::deprecated::Deprecations;
use crate::step::Value;

/// `IFC102`, but for a property set, which `sets` reports.
pub(super) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    let edition = subject.graph.edition();
    for entity in subject.entities() {
        let deprecations = Deprecations::of(edition, entity);
        if deprecations.is_empty() {
            continue;
        }
        let ids = subject.instances_of_exactly(entity.name());
        subject.judge_ids(&ids, log, &|id, log| {
            if let Some(fault) = &deprecations.entity_fault {
                log.of_code("IFC102")
                    .add_kind(entity.name(), || subject.fault(id, fault));
            }
            if let Ok(instance) = subject.graph.get(id) {
                judge_attributes(subject, &instance, &deprecations, log);
            }
        });
    }
}

fn judge_attributes(
    subject: &Subject<'_>,
    instance: &Entity<'_>,
    deprecations: &Deprecations,
    log: &mut BreachLog,
) {
    let (id, edition) = (instance.id(), subject.graph.edition());
    for &name in &deprecations.attributes {
        if says_something(instance.value(name)) {
            log.of_code("IFC102").add_kind(name, || {
                let fault = format!("has the attribute {name}, which {edition} has deprecated");
                let advice = format_args!("leave {name} unset, and keep its value in a property");
                subject.fault(id, fault).advise(advice)
            });
        }
    }
    if let Some((name, values)) = deprecations.values
        && let Some(value) = instance.enumeration(name).or(instance.text(name))
        && values.contains(&value)
    {
        log.of_code("IFC102").add_kind(value, || {
            let fault = format!("has the {name} {value}, which {edition} has deprecated");
            let advice = format_args!("choose another {name}");
            subject.fault(id, fault).advise(advice)
        });
    }
}

/// The service lets a deprecated attribute be zero, false or empty as well as unset.
fn says_something(value: &Value<'_>) -> bool {
    match value.untyped() {
        Value::Unset | Value::Derived => false,
        Value::String(text) => !text.is_empty(),
        Value::List(items) => !items.is_empty(),
        other => other.as_real() != Some(0.0) && other.as_bool() != Some(false),
    }
}

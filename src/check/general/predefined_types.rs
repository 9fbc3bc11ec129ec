//! Rules for the enumerations that an object shares with its type.

use super::subject::{InstanceTable, Subject, stated};
use crate::check::breaches::BreachLog;
use crate::graph::Entity;
use crate::instance_id::InstanceId;
use crate::schema::Edition;

/// An enumeration that doors or windows have beside their predefined type.
struct SecondKind {
    code: &'static str,
    occurrence: &'static str,
    definition: &'static str,
    attribute: &'static str,
    /// The attribute that has the user's word for the value USERDEFINED.
    own_word: &'static str,
}

const SECOND_KINDS: [SecondKind; 2] = [
    SecondKind {
        code: "BLT001",
        occurrence: "IfcDoor",
        definition: "IfcDoorType",
        attribute: "OperationType",
        own_word: "UserDefinedOperationType",
    },
    SecondKind {
        code: "BLT002",
        occurrence: "IfcWindow",
        definition: "IfcWindowType",
        attribute: "PartitioningType",
        own_word: "UserDefinedPartitioningType",
    },
];

pub(super) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    if !subject.is_at_least(Edition::Ifc4) {
        return;
    }
    for kind in &SECOND_KINDS {
        for entity in [kind.occurrence, kind.definition] {
            subject.judge_all(entity, log, &|object, log| kind.judge(subject, object, log));
        }
    }
    subject.judge_all("IfcTypeObject", log, &|definition, log| {
        own_word(subject, definition, "ElementType", log);
    });
    let types = subject.graph.instances_of("IfcTypeObject");
    let kinds = InstanceTable::read(subject.graph, types, &|definition| {
        let kind = definition.enumeration("PredefinedType")?;
        (kind != "NOTDEFINED").then(|| Box::<str>::from(kind))
    });
    subject.judge_all("IfcObject", log, &|object, log| {
        occurrence(subject, object, &kinds, log);
    });
}

fn types_of<'s>(
    subject: &'s Subject<'_>,
    object: &Entity<'_>,
) -> impl Iterator<Item = InstanceId> + use<'s> {
    subject.types.relating(object.id()).map(|link| link.other)
}

/// `OJT001`: an object has no predefined type where its type has one of `kinds`.
fn occurrence(
    subject: &Subject<'_>,
    object: &Entity<'_>,
    kinds: &InstanceTable<'_, Box<str>>,
    log: &mut BreachLog,
) {
    let Some(own) = object.enumeration("PredefinedType") else {
        return;
    };
    let mut types = types_of(subject, object).peekable();
    if types.peek().is_none() {
        return own_word(subject, object, "ObjectType", log);
    }
    if let Some((definition, kind)) = types.find_map(|id| Some((id, kinds.get(id)?))) {
        log.of_code("OJT001").add_kind("typed", || {
            let definition = subject.named(definition);
            let fault = format!(
                "has the predefined type {own:.60}, but IFC leaves that to its type {definition}, \
                 which has {kind:.60}"
            );
            let advice = "leave the object's PredefinedType unset";
            subject.fault(object.id(), fault).advise(advice)
        });
    }
}

/// `OJT001`: an object that is USERDEFINED says as what in `attribute`, if it has that.
fn own_word(subject: &Subject<'_>, object: &Entity<'_>, attribute: &str, log: &mut BreachLog) {
    let position = object.entity_type().and_then(|own| own.position(attribute));
    if object.enumeration("PredefinedType") == Some("USERDEFINED")
        && position.is_some()
        && object.value(attribute).is_unset()
    {
        log.of_code("OJT001").add_kind(attribute, || {
            let fault = format!("is USERDEFINED, but has no {attribute} that says as what");
            let advice = format_args!("fill in {attribute}, or choose a predefined type");
            subject.fault(object.id(), fault).advise(advice)
        });
    }
}

impl SecondKind {
    /// `BLT001` and `BLT002`: the value is left to a type, and a user's word needs USERDEFINED.
    fn judge(&self, subject: &Subject<'_>, object: &Entity<'_>, log: &mut BreachLog) {
        let (attribute, value) = (self.attribute, object.enumeration(self.attribute));
        let mut types = types_of(subject, object).peekable();
        let fault = if types.peek().is_some() {
            let definition = types.find(|&id| subject.is_a(id, self.definition));
            value.zip(definition).map(|(value, definition)| {
                let definition = subject.named(definition);
                format!("has the {attribute} {value:.60}, but IFC leaves that to {definition}")
            })
        } else {
            let word = stated(object, self.own_word).filter(|_| value != Some("USERDEFINED"));
            word.map(|word| {
                let (name, value) = (self.own_word, value.unwrap_or("unset"));
                format!("has the {name} '{word:.60}', but its {attribute} is {value:.60}")
            })
        };
        if let Some(fault) = fault {
            log.of_code(self.code)
                .add(|| subject.fault(object.id(), fault));
        }
    }
}

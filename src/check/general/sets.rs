//! Rules for property sets and quantity sets that bear the standard's names.

use super::subject::{InstanceTable, Subject, quoted};
use crate::check::breaches::BreachLog;
use crate::graph::{Entity, Relation};
use crate::ifc::standard_sets::{PROPERTY_SET_PREFIX, StandardMember, StandardSet, StandardSets};
use crate::ifc::{deprecated, property_definitions};
use crate::instance_id::InstanceId;

/// What the name of each of the standard's quantity sets starts with.
const QUANTITY_SET_PREFIX: &str = "Qto_";

/// The method of measurement of the standard's quantity sets.
const STANDARD_METHOD: &str = "BaseQuantities";

/// What a set's name claims, if anything.
#[derive(Clone, Copy, PartialEq, Eq)]
enum NameClaim {
    Standard,
    /// The name starts with the letters of the standard's prefix, but not with the prefix.
    Lookalike,
}

/// Holds property sets, or quantity sets, against the standard's.
struct SetJudge<'g> {
    subject: &'g Subject<'g>,
    code: &'static str,
    standard: &'static StandardSets,
    /// From each set to the objects that have it.
    of_objects: Relation,
    /// Each set of a type object with that type, sorted.
    of_types: Vec<(InstanceId, InstanceId)>,
}

/// `PSE001`, `PSE002`, and the part of `IFC102` that is about a property set.
pub(super) fn property_sets(subject: &Subject<'_>, log: &mut BreachLog) {
    let ids = subject.graph.instances_of("IfcPropertySet");
    let claims = InstanceTable::read(subject.graph, ids, &|set| claim_of(set.text("Name")?));
    let mut standard = Vec::new();
    for &id in claims.ids() {
        match claims.get(id) {
            Some(NameClaim::Standard) => standard.push(id),
            Some(NameClaim::Lookalike) => log
                .of_code("PSE002")
                .add(|| subject.fault(id, "has a name that looks like one of the standard's")),
            None => {}
        }
    }
    let judge = SetJudge::new(subject, "PSE001", &standard);
    subject.judge_ids(&standard, log, &|id, log| {
        let Ok(set) = subject.graph.get(id) else {
            return;
        };
        if set.text("Name") == Some(deprecated::PROPERTY_SET) {
            log.of_code("IFC102")
                .add_kind("set", || subject.fault(id, "is deprecated"));
        }
        if let Some(judge) = &judge {
            judge.judge(&set, "HasProperties", log);
        }
    });
}

fn claim_of(name: &str) -> Option<NameClaim> {
    if name.starts_with(PROPERTY_SET_PREFIX) {
        return Some(NameClaim::Standard);
    }
    let is_alike = name.get(..4)?.eq_ignore_ascii_case("pset");
    is_alike.then_some(NameClaim::Lookalike)
}

/// `QTY001`.
pub(super) fn quantity_sets(subject: &Subject<'_>, log: &mut BreachLog) {
    let ids = subject.graph.instances_of("IfcElementQuantity");
    let Some(judge) = SetJudge::new(subject, "QTY001", &ids) else {
        return;
    };
    subject.judge_all("IfcElementQuantity", log, &|set, log| {
        let name = set.text("Name").unwrap_or_default();
        if !name.starts_with(QUANTITY_SET_PREFIX) {
            return;
        }
        judge.judge(set, "Quantities", log);
        let method = set.text("MethodOfMeasurement");
        if method != Some(STANDARD_METHOD) {
            log.of_code("QTY001").add_kind("method", || {
                let method = quoted(method);
                let fault = format!("has its MethodOfMeasurement {method}");
                let advice = format_args!("set MethodOfMeasurement to '{STANDARD_METHOD}'");
                subject.fault(set.id(), fault).advise(advice)
            });
        }
    });
}

impl<'g> SetJudge<'g> {
    /// `None` if there are no `sets` to judge, or the edition has no table.
    fn new(subject: &'g Subject<'g>, code: &'static str, sets: &[InstanceId]) -> Option<Self> {
        sets.first()?;
        let graph = subject.graph;
        let standard = StandardSets::of(graph.edition())?;
        let mut of_types = Vec::new();
        let types = graph.instances_of("IfcTypeObject").into_iter();
        for owner in types.filter_map(|id| graph.get(id).ok()) {
            let sets = owner.references("HasPropertySets");
            of_types.extend(sets.map(|set| (set, owner.id())));
        }
        of_types.sort_unstable();
        Some(Self {
            subject,
            code,
            standard,
            of_objects: property_definitions(graph),
            of_types,
        })
    }

    /// Judges the name and the owners of `set`, and each item of its attribute `members`.
    fn judge(&self, set: &Entity<'_>, members: &str, log: &mut BreachLog) {
        let (subject, name) = (self.subject, set.text("Name").unwrap_or_default());
        let Some(standard) = self.standard.get(name) else {
            return log.of_code(self.code).add_kind(name, || {
                let edition = subject.graph.edition();
                let fault = format!("is named as a standard set, but {edition} has no such set");
                subject.fault(set.id(), fault)
            });
        };
        let mut owners = self.owners(set.id());
        if let Some(owner) = owners.find(|&owner| !self.may_have(owner, standard)) {
            log.of_code(self.code).add_kind(name, || {
                let (owner, allowed) = (self.owner_in_words(owner), standard.owners_in_words());
                subject.fault(
                    set.id(),
                    format!("is on {owner}, but is for {allowed:.300}"),
                )
            });
        }
        for member in set.follow_each(members).flatten() {
            let own = member.text("Name").unwrap_or_default();
            if let Some(fault) = member_fault(&member, standard.member(own)) {
                log.of_code(self.code).add_kind((name, own), || {
                    subject.fault(set.id(), format!("has '{own:.60}' {fault}"))
                });
            }
        }
    }

    fn owners(&self, set: InstanceId) -> impl Iterator<Item = InstanceId> {
        let first = self.of_types.partition_point(|&(other, _)| other < set);
        let pairs = self.of_types[first..].iter();
        let types = pairs.take_while(move |&&(other, _)| other == set);
        let objects = self.of_objects.related(set).map(|link| link.other);
        objects.chain(types.map(|&(_, owner)| owner))
    }

    fn may_have(&self, owner: InstanceId, set: &StandardSet) -> bool {
        let entity = self.subject.graph.type_of(owner);
        entity.is_none_or(|entity| set.is_for(entity, || self.predefined_type(owner)))
    }

    fn owner_in_words(&self, owner: InstanceId) -> String {
        let name = self.subject.named(owner);
        match self.predefined_type(owner) {
            Some(kind) => format!("{name} ({kind:.60})"),
            None => name,
        }
    }

    /// The predefined type of an object or else of its type, with a user's word for USERDEFINED.
    fn predefined_type(&self, owner: InstanceId) -> Option<String> {
        let types = self.subject.types.relating(owner).map(|link| link.other);
        std::iter::once(owner).chain(types).find_map(|id| {
            let object = self.subject.graph.get(id).ok()?;
            let kind = object.enumeration("PredefinedType")?;
            let own_word = object.text("ObjectType").or(object.text("ElementType"));
            let own_word = own_word.filter(|_| kind == "USERDEFINED");
            Some(own_word.unwrap_or(kind).into())
        })
    }
}

/// What is wrong with a property or a quantity, in words that follow its name.
fn member_fault(member: &Entity<'_>, standard: Option<&StandardMember>) -> Option<String> {
    let Some(standard) = standard else {
        return Some("in it, which the standard's set does not have".into());
    };
    if !member.is_a(standard.entity) {
        let (own, wanted) = (member.type_name(), standard.entity);
        return Some(format!("as an {own:.60}, and not as an {wanted}"));
    }
    let choices = member.value("EnumerationValues").as_list();
    let mut choices = choices.unwrap_or_default().iter();
    if let Some(value) = choices.find(|value| !standard.offers(value.as_str().unwrap_or_default()))
    {
        let (value, allowed) = (value.untyped().to_string(), standard.choices_in_words());
        return Some(format!(
            "with the value {value:.60}, and not one of {allowed:.300}"
        ));
    }
    // The service looks at the types of single values only.
    let own = member.value("NominalValue").type_name()?;
    let schema = member.entity_type()?.edition().schema();
    let own = schema.type_named(own).map_or(own, |known| known.name());
    let wanted = standard.value_type?;
    (!standard.takes(schema, own)).then(|| format!("as an {own:.60}, and not as an {wanted}"))
}

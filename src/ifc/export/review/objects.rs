//! The review of a whole lowered model, or of what an edit has changed in one.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flaw::Flaw;
use super::project::review_crs;
use super::properties::set_flaws;
use super::structure::{Needs, Ties};
use crate::error::Error;
use crate::ifc::deprecated;
use crate::ifc::export::lower::{Lowered, LoweredObject};
use crate::model::{Crs, GlobalId, Model};
use crate::report::Report;
use crate::schema::EntityType;
use crate::warning::WarningCode;

/// Mends and reviews everything that a new file will hold.
pub(crate) fn review(model: &Model, lowered: &mut Lowered<'_>, report: &mut Report) {
    if let Some(crs) = crs_of(model) {
        review_crs(crs, report);
    }
    let mut reviewer = Reviewer::new(lowered);
    for object in lowered.objects.values() {
        warn(object, reviewer.flaws(object), report);
    }
    leave_to_types(reviewer.repeating_their_types(), lowered);
}

/// Mends and reviews what a merge will write. A flaw that the base had already is not the edit's,
/// so it stays as it is, with no warning.
pub(crate) fn review_changes(
    old_model: &Model,
    old: &Lowered<'_>,
    new_model: &Model,
    new: &mut Lowered<'_>,
    report: &mut Report,
) {
    if let Some(crs) = crs_of(new_model).filter(|crs| crs_of(old_model) != Some(crs)) {
        review_crs(crs, report);
    }
    let mut before = Reviewer::new(old);
    let mut after = Reviewer::new(new);
    for object in new.objects.values() {
        let mut flaws = after.flaws(object);
        if !flaws.is_empty()
            && let Some(former) = old.objects.get(&object.id)
        {
            let known = before.flaws(former).into_iter().map(|flaw| flaw.fault);
            let known: FxHashSet<String> = known.collect();
            flaws.retain(|flaw| !known.contains(&flaw.fault));
        }
        warn(object, flaws, report);
    }
    let mut repeating = after.repeating_their_types();
    repeating.retain(|id| {
        let former = old.objects.get(id);
        former.is_none_or(|former| {
            former.predefined_type != new.objects[id].predefined_type
                || !before.ties.repeats_its_type(former)
        })
    });
    leave_to_types(repeating, new);
}

fn crs_of(model: &Model) -> Option<&Crs> {
    model.map_conversion.as_ref().map(|map| &map.crs)
}

fn warn(object: &LoweredObject<'_>, flaws: Vec<Flaw>, report: &mut Report) {
    for Flaw { code, fault } in flaws {
        report.warn(code, || {
            Error::invalid(format_args!("{:.120} {fault}", object.label()))
        });
    }
}

/// An object has the predefined type of its type, and may not state it again (OJT001).
fn leave_to_types(objects: Vec<GlobalId>, lowered: &mut Lowered<'_>) {
    for id in objects {
        lowered.objects[&id].predefined_type = None;
    }
}

/// Finds the flaws of the objects of one lowered model.
struct Reviewer<'a, 'm> {
    lowered: &'a Lowered<'m>,
    ties: Ties<'a, 'm>,
    /// By the name of each entity that has been met.
    entities: FxHashMap<&'static str, EntityRules>,
}

/// What holds for every instance of one entity.
struct EntityRules {
    needs: Needs,
    deprecation: Option<String>,
}

impl<'a, 'm> Reviewer<'a, 'm> {
    fn new(lowered: &'a Lowered<'m>) -> Self {
        Self {
            lowered,
            ties: Ties::new(lowered),
            entities: FxHashMap::default(),
        }
    }

    fn flaws(&mut self, object: &LoweredObject<'_>) -> Vec<Flaw> {
        let entity = object.entity;
        let rules = self.entities.entry(entity.name());
        let rules = rules.or_insert_with(|| EntityRules::of(entity));
        let mut flaws = Vec::new();
        flaws.extend(self.ties.parent_flaw(object, &rules.needs));
        flaws.extend(self.ties.type_flaw(object, &rules.needs));
        flaws.extend(rules.deprecation_flaw(object));
        flaws.extend(missing_content(object));
        flaws.extend(long_labels(object));
        set_flaws(object, self.ties.as_set_owner(object), &mut flaws);
        flaws
    }

    fn repeating_their_types(&self) -> Vec<GlobalId> {
        let objects = self.lowered.objects.values();
        let repeating = objects.filter(|object| self.ties.repeats_its_type(object));
        repeating.map(|object| object.id).collect()
    }
}

impl EntityRules {
    fn of(entity: &EntityType) -> Self {
        Self {
            needs: Needs::of(entity),
            deprecation: deprecated::entity_fault(entity),
        }
    }

    fn deprecation_flaw(&self, object: &LoweredObject<'_>) -> Option<Flaw> {
        let fault = self.deprecation.clone().or_else(|| {
            deprecated::predefined_type_fault(object.entity, object.predefined_type.as_deref()?)
        })?;
        Some(Flaw::new(WarningCode::DeprecatedInIfc, fault))
    }
}

/// What two entities need of their own records: by the rule HasObjectName, and by GEM002.
fn missing_content(object: &LoweredObject<'_>) -> Option<Flaw> {
    let fault = match object.entity.name() {
        "IfcBuildingElementProxy" if object.name.is_none() => "needs a name in IFC",
        "IfcSpace" => "needs a body in IFC, which the model does not hold",
        _ => return None,
    };
    Some(Flaw::new(WarningCode::InvalidInIfc, fault))
}

fn long_labels(object: &LoweredObject<'_>) -> impl Iterator<Item = Flaw> {
    let labels = [
        (object.name.as_deref(), "a name"),
        (object.object_type.as_deref(), "an object type"),
        (object.tag, "a tag"),
    ];
    labels
        .into_iter()
        .filter_map(|(text, what)| Flaw::of_label(text?, what))
}

//! Whether an object has a parent and a type that IFC allows it.

use rustc_hash::FxHashMap;

use super::flaw::Flaw;
use super::standard_sets::SetOwner;
use crate::ifc::export::lower::{Lowered, LoweredObject};
use crate::ifc::link_kind::LinkKind;
use crate::model::{GlobalId, IfcClass};
use crate::schema::{Edition, EntityType};
use crate::warning::WarningCode;

/// What each entity may be part of or lie in, by the schema and the rules SPS002 and SPS007. The
/// first row that an entity is of counts, and a subtype of a parent serves as well.
#[rustfmt::skip]
const PARENTS: [(&str, &[&str]); 18] = [
    ("IfcFeatureElement", &["IfcElement"]),
    ("IfcElement", &["IfcSpatialStructureElement", "IfcElement"]),
    ("IfcAnnotation", &["IfcSpatialStructureElement"]),
    ("IfcSite", &["IfcProject", "IfcSite"]),
    ("IfcBridge", &["IfcProject", "IfcSite", "IfcBridge"]),
    ("IfcBuilding", &["IfcProject", "IfcSite", "IfcBuilding"]),
    ("IfcMarineFacility", &["IfcProject", "IfcSite", "IfcMarineFacility"]),
    ("IfcRailway", &["IfcProject", "IfcSite", "IfcRailway"]),
    ("IfcRoad", &["IfcProject", "IfcSite", "IfcRoad"]),
    ("IfcFacility", &["IfcProject", "IfcSite", "IfcFacility"]),
    ("IfcBridgePart", &["IfcBridge", "IfcBridgePart"]),
    ("IfcBuildingStorey", &["IfcBuilding", "IfcBuildingStorey"]),
    ("IfcMarinePart", &["IfcMarineFacility", "IfcMarinePart"]),
    ("IfcRailwayPart", &["IfcRailway", "IfcRailwayPart"]),
    ("IfcRoadPart", &["IfcRoad", "IfcRoadPart"]),
    ("IfcFacilityPartCommon", &["IfcFacility", "IfcFacilityPartCommon"]),
    ("IfcSpace", &["IfcProject", "IfcSpatialStructureElement"]),
    ("IfcExternalSpatialElement", &["IfcProject", "IfcSite", "IfcExternalSpatialElement"]),
];

/// What one entity asks of the objects that its instances are tied to.
pub(super) struct Needs {
    /// `None` if any parent will do, or none.
    parents: Option<&'static [&'static str]>,
    /// The only entity that can be its type, such as `IfcSignalType` for `IfcSignal`.
    type_entity: Option<&'static EntityType>,
    /// Whether it cuts into its host, which then cannot be a cut itself.
    is_cut: bool,
}

impl Needs {
    pub(super) fn of(entity: &EntityType) -> Self {
        let row = PARENTS.iter().find(|(child, _)| entity.is_a(child));
        Self {
            parents: row.map(|(_, parents)| *parents),
            type_entity: type_entity(entity),
            is_cut: entity.is_a("IfcFeatureElementSubtraction"),
        }
    }
}

/// The rule CorrectTypeAssigned is on the entities that have predefined types and a type of their
/// own name. A general one, such as `IfcBuiltElement`, may have any type.
fn type_entity(entity: &EntityType) -> Option<&'static EntityType> {
    entity.position("PredefinedType")?;
    let name = format!("{}Type", entity.name());
    let own = Edition::Add2.schema().entity(&name);
    own.or_else(|| type_entity(entity.supertype()?))
}

/// The parent and the type of each object, by the links of a lowered model.
pub(super) struct Ties<'a, 'm> {
    lowered: &'a Lowered<'m>,
    parents: FxHashMap<GlobalId, GlobalId>,
    types: FxHashMap<GlobalId, GlobalId>,
}

impl<'a, 'm> Ties<'a, 'm> {
    pub(super) fn new(lowered: &'a Lowered<'m>) -> Self {
        let mut parents = FxHashMap::default();
        let mut types = FxHashMap::default();
        for link in &lowered.links {
            let ties = match link.kind {
                LinkKind::Aggregates
                | LinkKind::Contains
                | LinkKind::Voids
                | LinkKind::Projects
                | LinkKind::Adheres => &mut parents,
                LinkKind::Types => &mut types,
                _ => continue,
            };
            ties.insert(link.related, link.relating);
        }
        Self {
            lowered,
            parents,
            types,
        }
    }

    pub(super) fn parent_flaw(&self, object: &LoweredObject<'_>, needs: &Needs) -> Option<Flaw> {
        let allowed = needs.parents?;
        let parent = self.parent_entity(object);
        let is_allowed = parent.is_some_and(|parent| allowed.iter().any(|name| parent.is_a(name)));
        let fault = if !is_allowed {
            format!("needs an {} as its parent in IFC", allowed.join(" or "))
        } else if needs.is_cut && parent?.is_a("IfcFeatureElementSubtraction") {
            "cuts into another cut or opening, which IFC does not allow".into()
        } else {
            return None;
        };
        Some(Flaw::new(WarningCode::InvalidInIfc, fault))
    }

    /// The project is the one parent that is not among the objects.
    fn parent_entity(&self, object: &LoweredObject<'_>) -> Option<&'static EntityType> {
        match self.lowered.objects.get(self.parents.get(&object.id)?) {
            Some(parent) => Some(parent.entity),
            None => Edition::Add2.schema().entity("IfcProject"),
        }
    }

    pub(super) fn type_flaw(&self, object: &LoweredObject<'_>, needs: &Needs) -> Option<Flaw> {
        let definition = self.type_of(object)?;
        if let Some(wanted) = needs.type_entity.map(EntityType::name)
            && !definition.entity.is_a(wanted)
        {
            let fault = format!("needs a typeDefinition of the class {wanted} in IFC");
            return Some(Flaw::new(WarningCode::InvalidInIfc, fault));
        }
        let own = object.predefined_type.as_deref()?;
        let stated = definition.predefined_type.as_deref()?;
        (stated != "NOTDEFINED" && !IfcClass::is_left_to_type(own, stated))
            .then(|| Flaw::new(WarningCode::TypeContradicted, contradiction(own, stated)))
    }

    /// Whether the object's predefined type adds nothing to that of its type.
    pub(super) fn repeats_its_type(&self, object: &LoweredObject<'_>) -> bool {
        let Some(own) = object.predefined_type.as_deref() else {
            return false;
        };
        let stated = self.type_of(object);
        let stated = stated.and_then(|definition| definition.predefined_type.as_deref());
        stated.is_some_and(|stated| IfcClass::is_left_to_type(own, stated))
    }

    /// The object with the predefined type that decides which standard sets it may have.
    pub(super) fn as_set_owner<'s>(&'s self, object: &'s LoweredObject<'_>) -> SetOwner<'s> {
        SetOwner {
            entity: object.entity,
            predefined_type: kind_of(object).or_else(|| kind_of(self.type_of(object)?)),
        }
    }

    fn type_of(&self, object: &LoweredObject<'_>) -> Option<&'a LoweredObject<'m>> {
        self.lowered.objects.get(self.types.get(&object.id)?)
    }
}

/// The predefined type of an object, or the user's word where that is USERDEFINED.
fn kind_of<'o>(object: &'o LoweredObject<'_>) -> Option<&'o str> {
    let kind = object.predefined_type.as_deref()?;
    let own_word = object.object_type.as_deref();
    Some(own_word.filter(|_| kind == "USERDEFINED").unwrap_or(kind))
}

/// The fault of an object whose `own` predefined type is not the one that its type has `stated`.
pub(crate) fn contradiction(own: &str, stated: &str) -> String {
    format!("has the predefined type {own}, but IFC leaves that to its type, which has {stated}")
}

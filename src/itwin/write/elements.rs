//! Types, plain elements, and the located elements that are no referents.

use serde_json::Value;

use super::context::PropsContext;
use super::order::{ByGlobalId, needed_first};
use super::output::PropsFile;
use super::shapes::ShapeDrawer;
use super::{asset_data, locations};
use crate::itwin::classes;
use crate::itwin::extension::{Extension, Role};
use crate::model::{Element, GlobalId, LocatedClass, LocatedElement, Object};
use crate::report::Report;
use crate::schema::Edition;

pub(super) fn add_types(context: &PropsContext<'_>, file: &mut PropsFile) {
    let model = &context.structure.definition_model;
    for (order, kind) in context.network.model.types.iter().enumerate() {
        let class = if context.is_alignment_type(kind.global_id) {
            classes::ALIGNMENT_TYPE
        } else {
            "Generic:PhysicalType"
        };
        let props = file.new_element(class, kind.global_id, model, kind.name.as_deref());
        let extension = Extension::new(kind.object(), Role::Type, order);
        asset_data::add_object(props, kind.object(), None, extension, file);
    }
}

/// Plain and located elements all go into the physical model, since an iModel wants a child in the
/// model of its parent.
pub(super) fn add_elements(
    context: &PropsContext<'_>,
    drawer: &mut ShapeDrawer,
    file: &mut PropsFile,
    report: &mut Report,
) {
    let members = members(context);
    for member in needed_first(&members, |member| member.object.parent) {
        let parent = member.object.parent.filter(|id| members.contains_key(id));
        member.add(parent, context, drawer, file, report);
    }
}

/// An object for the physical model.
struct PhysicalMember<'m> {
    object: Object<'m>,
    /// The BIS class.
    class: &'static str,
    /// The object's place in its list of the model.
    order: usize,
    located: Option<&'m LocatedElement>,
}

fn members<'a>(context: &PropsContext<'a>) -> ByGlobalId<PhysicalMember<'a>> {
    let model = context.network.model;
    let mut members = ByGlobalId::default();
    for (order, element) in model.elements.iter().enumerate() {
        let member = PhysicalMember {
            object: element.object(),
            class: plain_class(element, context),
            order,
            located: None,
        };
        members.insert(element.global_id, member);
    }
    for (order, element) in model.located_elements.iter().enumerate() {
        if !element.class.is_referent() {
            let member = PhysicalMember {
                object: element.object(),
                class: located_class(element, context),
                order,
                located: Some(element),
            };
            members.insert(element.global_id, member);
        }
    }
    members
}

/// An element with no location is physical unless its IFC class is known to be something else, such
/// as part of the spatial structure.
fn plain_class(element: &Element, context: &PropsContext<'_>) -> &'static str {
    let class = element.ifc.class.as_deref().unwrap_or(Element::USUAL_CLASS);
    let entity = Edition::Add2.schema().entity(class);
    let is_physical = entity.is_none_or(|entity| entity.is_a("IfcElement"));
    match (is_physical, context.is_source(element.global_id)) {
        (true, true) => classes::PHYSICAL_SOURCE,
        (true, false) => classes::PHYSICAL_OBJECT,
        (false, true) => classes::SPATIAL_SOURCE,
        (false, false) => classes::SPATIAL_LOCATION,
    }
}

fn located_class(element: &LocatedElement, context: &PropsContext<'_>) -> &'static str {
    match element.class {
        LocatedClass::LinearLocation => classes::LINEAR_LOCATION,
        LocatedClass::LinearLocationRecord => classes::LINEAR_LOCATION_RECORD,
        LocatedClass::LinearlyLocatedAttribution => classes::ATTRIBUTION,
        _ if context.is_source(element.global_id) => classes::LOCATED_SOURCE,
        _ => classes::LOCATED_ELEMENT,
    }
}

impl PhysicalMember<'_> {
    /// `parent` is the object's parent if that is in the physical model too.
    fn add(
        &self,
        parent: Option<GlobalId>,
        context: &PropsContext<'_>,
        drawer: &mut ShapeDrawer,
        file: &mut PropsFile,
        report: &mut Report,
    ) {
        let mut extension = Extension::new(self.object, self.role(), self.order);
        let mut props = self.props(parent, &mut extension, context, file);
        if let Some(element) = self.located {
            drawer.draw(&mut props, element, context, report);
            locations::add(element, &mut extension, context, file, report);
            match element.subject {
                Some(subject) if self.class == classes::ATTRIBUTION => {
                    let attributes = "LinearReferencing:ILinearlyLocatedAttributesElement";
                    props["attributedElement"] = file.link(subject, attributes);
                }
                Some(subject) => file.relate(classes::LOCATES, element.global_id, subject),
                None => {}
            }
        }
        let usual = self
            .located
            .map_or(Element::USUAL_CLASS, LocatedElement::ifc_class);
        asset_data::add_object(props, self.object, Some(usual), extension, file);
    }

    /// The relationship from `parent`. LinearReferencing has one for an element that owns what
    /// locates it.
    fn ownership(&self, parent: GlobalId) -> &'static str {
        let locates = self.located.and_then(|element| element.subject) == Some(parent);
        if locates && self.class != classes::ATTRIBUTION {
            "LinearReferencing:LocatedElementOwnsLocatingElements"
        } else {
            "BisCore:ElementOwnsChildElements"
        }
    }

    fn role(&self) -> Role {
        match self.located {
            Some(_) => Role::AsClassed,
            None => Role::Element,
        }
    }

    /// The props without a location. The parent and the type move from `extension` to the props
    /// where BIS has a relationship for them.
    fn props(
        &self,
        parent: Option<GlobalId>,
        extension: &mut Extension,
        context: &PropsContext<'_>,
        file: &mut PropsFile,
    ) -> Value {
        let model = &context.structure.physical_model;
        let object = self.object;
        let mut props = file.new_element(self.class, object.global_id, model, object.name);
        if self.class != classes::LINEAR_LOCATION_RECORD {
            props["category"] = context.structure.element_category.as_str().into();
        }
        if let Some(parent) = parent {
            extension.parent = None;
            props["parent"] = file.link(parent, self.ownership(parent));
        }
        if classes::THINGS.contains(&self.class)
            && let Some(kind) = extension.type_definition
            && !context.is_alignment_type(kind)
        {
            extension.type_definition = None;
            props["typeDefinition"] = file.link(kind, "BisCore:PhysicalElementIsOfType");
        }
        props
    }
}

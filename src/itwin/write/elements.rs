//! Types, plain elements, and the located elements that are no referents.

use serde_json::Value;

use super::context::PropsContext;
use super::locations;
use super::order::{ByGlobalId, needed_first};
use super::output::PropsFile;
use crate::itwin::classes;
use crate::itwin::extension::{Extension, GeneratedElement, Role};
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
        file.add_extended(props, &Extension::new(kind.object(), Role::Type, order));
    }
}

/// Plain and located elements all go into the physical model, since an iModel wants a child in the
/// model of its parent.
pub(super) fn add_elements(context: &PropsContext<'_>, file: &mut PropsFile, report: &mut Report) {
    let members = members(context);
    for member in needed_first(&members, |member| member.object.parent) {
        let parent = member.object.parent.filter(|id| members.contains_key(id));
        member.add(parent, context, file, report);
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
            class: plain_class(element),
            order,
            located: None,
        };
        members.insert(element.global_id, member);
    }
    for (order, element) in model.located_elements.iter().enumerate() {
        if !element.class.is_referent() {
            let member = PhysicalMember {
                object: element.object(),
                class: located_class(element),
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
fn plain_class(element: &Element) -> &'static str {
    let class = element.ifc.class.as_deref().unwrap_or(Element::USUAL_CLASS);
    match Edition::Add2.schema().entity(class) {
        Some(entity) if !entity.is_a("IfcElement") => classes::SPATIAL_LOCATION,
        _ => classes::PHYSICAL_OBJECT,
    }
}

/// `LinearPhysicalElement` and `LinearlyLocatedAttribution` are abstract in BIS, so classes of the
/// Generic schema stand in for them.
fn located_class(element: &LocatedElement) -> &'static str {
    match element.class {
        LocatedClass::LinearLocation => classes::LINEAR_LOCATION,
        LocatedClass::LinearLocationRecord => classes::LINEAR_LOCATION_RECORD,
        LocatedClass::LinearPhysicalElement => classes::PHYSICAL_OBJECT,
        _ => classes::SPATIAL_LOCATION,
    }
}

impl PhysicalMember<'_> {
    /// `parent` is the object's parent if that is in the physical model too.
    fn add(
        &self,
        parent: Option<GlobalId>,
        context: &PropsContext<'_>,
        file: &mut PropsFile,
        report: &mut Report,
    ) {
        let mut extension = Extension::new(self.object, self.role(), self.order);
        let mut props = self.props(parent, &mut extension, context, file);
        let Some(element) = self.located else {
            file.add_extended(props, &extension);
            return;
        };
        locations::set_placement(&mut props, element, context);
        let id = element.global_id;
        if self.is_generic() {
            // A `LinearLocation` under the element has its locations.
            let locator = GeneratedElement::Locator.of(id);
            let locator_props = locator_props(locator, id, context, file);
            extension.subject = element.subject;
            locations::add(element, locator, &mut extension, context, file, report);
            file.relate(classes::LOCATES, locator, id);
            file.add_extended(props, &extension);
            file.elements.push(&locator_props);
        } else {
            locations::add(element, id, &mut extension, context, file, report);
            if let Some(subject) = element.subject {
                file.relate(classes::LOCATES, id, subject);
            }
            file.add_extended(props, &extension);
        }
    }

    /// Whether the class is of the Generic schema, and so cannot have a linear location itself.
    fn is_generic(&self) -> bool {
        matches!(
            self.class,
            classes::PHYSICAL_OBJECT | classes::SPATIAL_LOCATION
        )
    }

    fn role(&self) -> Role {
        match self.located.map(|element| element.class) {
            Some(LocatedClass::LinearlyLocatedAttribution) => Role::LinearlyLocatedAttribution,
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
            props["parent"] = file.link(parent, "BisCore:ElementOwnsChildElements");
        }
        if self.class == classes::PHYSICAL_OBJECT
            && let Some(kind) = extension.type_definition
            && !context.is_alignment_type(kind)
        {
            extension.type_definition = None;
            props["typeDefinition"] = file.link(kind, "BisCore:PhysicalElementIsOfType");
        }
        props
    }
}

/// The props of the `LinearLocation` that locates the generic element `host`.
fn locator_props(
    locator: GlobalId,
    host: GlobalId,
    context: &PropsContext<'_>,
    file: &mut PropsFile,
) -> Value {
    let model = &context.structure.physical_model;
    let mut props = file.new_element(classes::LINEAR_LOCATION, locator, model, None);
    props["category"] = context.structure.element_category.as_str().into();
    props["parent"] = file.link(host, "LinearReferencing:LocatedElementOwnsLocatingElements");
    props
}

//! The model in IFC's terms: objects and the links between them, with whatever IFC needs added.
//!
//! An export writes all of it. A merge into a base writes how it differs from the base's own.

mod alignments;
mod located;

use std::borrow::Cow;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::links::Link;
use super::node::blank_values;
use crate::error::{Error, Result};
use crate::geometry::Plan;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::vocabulary::{current_entity, valid_types};
use crate::model::{
    Basis, CantAlignment, Element, GlobalId, HorizontalAlignment, IfcClass, Model, Network, Object,
    Orientation, Property, PropertySets, Transform, VerticalAlignment,
};
use crate::report::Report;
use crate::schema::{Edition, EntityType};
use crate::step::Value;
use crate::warning::WarningCode;

pub(crate) struct Lowered<'m> {
    /// Each alignment comes after the one whose plan it shares, and before what lies along it.
    pub(crate) products: IndexMap<GlobalId, Product<'m>, FxBuildHasher>,
    pub(crate) links: Vec<Link>,
    /// For each alignment of the model and each basis, the product with that curve and the curve's level.
    curves: FxHashMap<GlobalId, [(GlobalId, usize); 3]>,
    project: GlobalId,
}

/// An object, a type or a group.
#[derive(Clone)]
pub(crate) struct Product<'m> {
    pub(crate) id: GlobalId,
    pub(crate) entity: &'static EntityType,
    pub(crate) name: Option<Cow<'m, str>>,
    pub(crate) description: Option<&'m str>,
    pub(crate) predefined_type: Option<String>,
    pub(crate) object_type: Option<String>,
    pub(crate) tag: Option<&'m str>,
    pub(crate) property_sets: Cow<'m, PropertySets>,
    pub(crate) place: Place<'m>,
}

#[derive(Clone)]
pub(crate) enum Place<'m> {
    Nowhere,
    Shape(Box<Shape<'m>>),
    Spot(Spot),
}

/// The layouts that one `IfcAlignment` nests.
#[derive(Clone)]
pub(crate) struct Shape<'m> {
    /// What its layouts derive their ids from.
    pub(crate) owner: GlobalId,
    /// The product that has its horizontal layout.
    pub(crate) plan_owner: GlobalId,
    pub(crate) placement: Transform,
    pub(crate) horizontal: Option<(&'m HorizontalAlignment, Arc<Plan>)>,
    pub(crate) vertical: Option<Cow<'m, VerticalAlignment>>,
    pub(crate) cant: Option<&'m CantAlignment>,
}

/// A linear placement.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Spot {
    pub(crate) along: GlobalId,
    pub(crate) basis: Basis,
    pub(crate) distance: f64,
    pub(crate) offsets: DVec3,
    pub(crate) orientation: Orientation,
    /// The result, in the alignment's coordinates.
    pub(crate) frame: DAffine3,
}

fn declared(name: &str) -> Result<&'static EntityType> {
    Edition::Add2
        .schema()
        .entity(name)
        .ok_or_else(|| Error::invalid(format_args!("the schema table lacks {name}")))
}

impl<'m> Product<'m> {
    fn generated(
        id: GlobalId,
        entity: &str,
        name: Option<Cow<'m, str>>,
        predefined_type: Option<&str>,
    ) -> Result<Self> {
        let (predefined_type, property_sets) = (
            predefined_type.map(str::to_owned),
            Cow::Owned(PropertySets::default()),
        );
        let entity = declared(entity)?;
        Ok(Self {
            id,
            entity,
            name,
            description: None,
            predefined_type,
            object_type: None,
            tag: None,
            property_sets,
            place: Place::Nowhere,
        })
    }

    /// Its entity is the one that it names if that `fits` and needs nothing that the model lacks, or else `usual`.
    fn of(
        object: Object<'m>,
        usual: &str,
        fits: impl Fn(&EntityType) -> bool,
        report: &mut Report,
    ) -> Result<Self> {
        let is_simple = |entity: &&EntityType| {
            let blanks = entity.attributes().iter().zip(blank_values(entity)).skip(1);
            fits(entity)
                && blanks
                    .into_iter()
                    .all(|(attribute, blank)| attribute.optional || blank != Value::Unset)
        };
        let named = object
            .ifc
            .class
            .as_deref()
            .map(|class| (class, current_entity(class, None).filter(is_simple)));
        let mut ifc = Cow::Borrowed(object.ifc);
        if let Some((class, None)) = named {
            report.warn(WarningCode::EntityReplaced, || {
                Error::invalid(format_args!(
                    "{object} cannot be written as an {class}, so it becomes an {usual}"
                ))
            });
            ifc.to_mut().object_type.get_or_insert_with(|| class.into());
        }
        let entity = named
            .and_then(|named| named.1)
            .map_or_else(|| declared(usual), Ok)?;
        let (predefined_type, object_type) = valid_types(entity, &ifc);
        let IfcClass { tag, .. } = object.ifc;
        report.leave_out(
            "tags on entities that have none",
            usize::from(tag.is_some() && entity.position("Tag").is_none()),
        );
        Ok(Self {
            id: object.global_id,
            entity,
            name: object.name.map(Cow::Borrowed),
            description: object.description,
            predefined_type,
            object_type,
            tag: tag.as_deref(),
            property_sets: Cow::Borrowed(object.property_sets),
            place: Place::Nowhere,
        })
    }

    fn extend(&mut self, name: &str, property: Property) {
        self.property_sets
            .to_mut()
            .insert(extension::SET, name, property);
    }
}

/// Whether a located or plain element can be this entity.
fn is_ordinary_product(entity: &EntityType) -> bool {
    entity.is_a("IfcProduct")
        && !entity.is_a("IfcPositioningElement")
        && !entity.is_a("IfcLinearElement")
}

impl<'m> Lowered<'m> {
    pub(crate) fn new(network: &Network<'m>, report: &mut Report) -> Result<Self> {
        let model = network.model;
        let mut lowered = Self {
            products: IndexMap::default(),
            links: Vec::new(),
            curves: FxHashMap::default(),
            project: model.project.global_id,
        };
        let by_alignments = model
            .alignments
            .iter()
            .flat_map(|a| [a.linear_element_source])
            .chain(model.located_elements.iter().map(|e| e.subject));
        let referred: FxHashSet<GlobalId> = model
            .objects()
            .flat_map(|o| [o.parent, o.type_definition])
            .chain(by_alignments)
            .flatten()
            .collect();
        let mut add_plain =
            |elements: &'m [Element], usual, mark, fits: fn(&EntityType) -> bool| {
                elements.iter().try_for_each(|element| {
                    let mut product = Product::of(element.object(), usual, fits, report)?;
                    if !referred.contains(&product.id) {
                        product.extend(extension::BIS_CLASS, Property::label(mark));
                    }
                    lowered.add(product)
                })
            };
        add_plain(
            &model.types,
            Element::USUAL_TYPE,
            extension::TYPE_DEFINITION,
            |entity| entity.is_a("IfcTypeProduct"),
        )?;
        add_plain(
            &model.design_alignments,
            Element::USUAL_GROUP,
            extension::DESIGN_ALIGNMENTS,
            |entity| entity.is_a("IfcGroup"),
        )?;
        add_plain(
            &model.elements,
            Element::USUAL_CLASS,
            extension::PLAIN_ELEMENT,
            is_ordinary_product,
        )?;
        lowered.add_alignments(network, report)?;
        lowered.add_located(network, report)?;
        let elements = model.elements.iter().map(Element::object).chain(
            model
                .located_elements
                .iter()
                .map(|element| element.object()),
        );
        for element in elements {
            lowered.add_to_structure(element)?;
        }
        for object in model.objects() {
            lowered
                .links
                .extend(object.type_definition.map(|relating| Link {
                    kind: LinkKind::Types,
                    relating,
                    related: object.global_id,
                }));
        }
        Ok(lowered)
    }

    /// Warns of what the model allows and IFC does not. It is written as it is, since only the user can mend it.
    pub(crate) fn review(&self, model: &Model, report: &mut Report) {
        let mut own_types: FxHashMap<&str, Option<&EntityType>> = FxHashMap::default();
        for object in model.objects() {
            let Some(entity) = self
                .products
                .get(&object.global_id)
                .map(|product| product.entity)
            else {
                continue;
            };
            let mut warn = |need: &str| {
                report.warn(WarningCode::InvalidInIfc, || {
                    Error::invalid(format_args!(
                        "{object} is an {}, which in IFC needs {need}",
                        entity.name()
                    ))
                })
            };
            let has_parent = |kind| object.parent.is_some_and(|parent| self.is_a(parent, kind));
            if entity.is_a("IfcFeatureElement") && !has_parent("IfcElement") {
                warn("an element as its parent");
            }
            if (entity.is_a("IfcFacilityPart") || entity.is_a("IfcBuildingStorey"))
                && !has_parent("IfcSpatialElement")
            {
                warn("a facility as its parent");
            }
            let is_specific = || entity.is_a("IfcElement") && entity.name() != Element::USUAL_CLASS;
            let Some(definition) = object.type_definition.filter(|_| is_specific()) else {
                continue;
            };
            let own = own_types
                .entry(entity.name())
                .or_insert_with(|| declared(&format!("{}Type", entity.name())).ok());
            if let Some(own) = own.filter(|own| !self.is_a(definition, own.name())) {
                warn(&format!("a typeDefinition of the class {}", own.name()));
            }
        }
    }

    /// The product with the curve that a placement on `basis` refers to, and that curve's level.
    pub(crate) fn curve_of(&self, alignment: GlobalId, basis: Basis) -> (GlobalId, usize) {
        self.curves
            .get(&alignment)
            .map_or((alignment, 0), |curves| curves[basis as usize])
    }

    fn add(&mut self, product: Product<'m>) -> Result<()> {
        let id = product.id;
        match self.products.insert(id, product) {
            None if id != self.project => Ok(()),
            _ => Err(Error::invalid(format_args!(
                "the GlobalId {id} is the project's, or one that the export needs for itself"
            ))),
        }
    }

    fn link(&mut self, kind: LinkKind, relating: GlobalId, related: GlobalId) {
        self.links.push(Link {
            kind,
            relating,
            related,
        });
    }

    fn is_a(&self, id: GlobalId, entity: &str) -> bool {
        self.products
            .get(&id)
            .is_some_and(|product| product.entity.is_a(entity))
    }

    /// Ties an element to its parent in the way that IFC allows for the two, and sees that it is somewhere.
    fn add_to_structure(&mut self, element: Object<'_>) -> Result<()> {
        let id = element.global_id;
        let (is_spatial, is_element) = (
            self.is_a(id, "IfcSpatialElement"),
            self.is_a(id, "IfcElement"),
        );
        let may_be_contained = is_element || self.is_a(id, "IfcAnnotation");
        let feature = LinkKind::FEATURES
            .into_iter()
            .find(|(_, entity)| is_element && self.is_a(id, entity))
            .map(|feature| feature.0);
        let kind = element
            .parent
            .and_then(|parent| match self.is_a(parent, "IfcSpatialElement") {
                true if is_spatial => Some(LinkKind::Aggregates),
                true => (may_be_contained && feature.is_none()).then_some(LinkKind::Contains),
                false => (is_element && self.is_a(parent, "IfcElement"))
                    .then_some(feature.unwrap_or(LinkKind::Aggregates)),
            });
        if let Some((kind, parent)) = kind.zip(element.parent) {
            self.link(kind, parent, id);
            return Ok(());
        }
        if let Some(parent) = element.parent {
            self.products[&id].extend(extension::PARENT, Property::label(&parent.to_string()));
            if matches!(self.products[&parent].place, Place::Nowhere) {
                self.products[&parent]
                    .extend(extension::BIS_CLASS, Property::label(extension::OWNER));
            }
        }
        if is_spatial {
            self.link(LinkKind::Aggregates, self.project, id);
        } else if may_be_contained && feature.is_none() {
            let site = Generated::Site.of(self.project);
            if !self.products.contains_key(&site) {
                self.add(Product::generated(
                    site,
                    "IfcSite",
                    Some("Site".into()),
                    None,
                )?)?;
                self.link(LinkKind::Aggregates, self.project, site);
            }
            self.link(LinkKind::Contains, site, id);
        }
        Ok(())
    }
}

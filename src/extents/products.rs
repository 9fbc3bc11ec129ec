//! The products of an IFC file or of a model, with their shapes.
//!
//! A model holds no shapes, so there a located element is the points and spans of its locations.

use std::fmt::Display;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::reach::{PlacedSurface, PreparedSurface};
use crate::error::{Error, Result};
use crate::files::Reading;
use crate::ifc::vocabulary::current_entity;
use crate::ifc::{PlacedProduct, ShapedProducts};
use crate::instance_id::InstanceId;
use crate::model::{
    GlobalId, LocatedClass, LocatedElement, Location, MILLIMETRE, Network, SpanCurve, located_class,
};
use crate::report::Report;
use crate::schema::{Edition, EntityType};
use crate::step::Document;
use crate::warning::WarningCode;

/// A coordinate of over this many metres is no place on Earth, and its rounding nears a millimetre.
const MAX_COORDINATE: f64 = 1e12;

/// The chords that stand for a span keep within this many metres of it.
const SPAN_TOLERANCE: f64 = MILLIMETRE / 4.0;

/// The products of one input.
pub(super) struct ProductList<'a> {
    pub(super) products: Vec<ProductToMeasure>,
    network: &'a Network<'a>,
    file: Option<IfcInput<'a>>,
}

/// An IFC file, ready to give the shapes of its products.
#[derive(Clone, Copy)]
pub(super) struct IfcInput<'a> {
    pub(super) document: &'a Document,
    pub(super) shapes: &'a ShapedProducts<'a, PreparedSurface>,
}

pub(super) struct ProductToMeasure {
    pub(super) global_id: GlobalId,
    pub(super) instance: Option<InstanceId>,
    pub(super) name: Option<String>,
    pub(super) class: String,
    /// The alignment that the file locates the product along.
    pub(super) along: Option<GlobalId>,
    /// The indices of the products that it is the sum of, with any shape of its own.
    pub(super) parts: Vec<usize>,
    entity: Option<&'static EntityType>,
    bis_class: &'static str,
    role: ProductRole,
    frame: Result<Option<DAffine3>>,
}

#[derive(Clone, Copy, PartialEq)]
enum ProductRole {
    Thing,
    /// A referent or a grid, which only says where things are.
    Marker,
    /// A spatial element with no shape. Its placement is seldom anything but the origin.
    Container,
}

/// What a product has by itself, without its parts.
#[derive(Default)]
pub(super) struct ProductSurfaces {
    /// In project coordinates.
    pub(super) surfaces: Vec<PlacedSurface>,
    /// The entities of the items that are not read.
    pub(super) unread: Vec<String>,
    /// Whether anything is unread or unsound.
    pub(super) is_partial: bool,
}

impl<'a> ProductList<'a> {
    /// The located elements of a model.
    pub(super) fn of_model(network: &'a Network<'a>) -> Self {
        let elements = network.model().located_elements.iter();
        Self {
            products: elements.map(ProductToMeasure::of_element).collect(),
            network,
            file: None,
        }
    }

    /// The products of `file`, of which `reading` and its `network` were made.
    pub(super) fn of_file(file: IfcInput<'a>, reading: &Reading, network: &'a Network<'a>) -> Self {
        let objects = reading.model.objects().map(|object| object.global_id);
        let ids: FxHashMap<_, _> = objects
            .filter_map(|id| Some((reading.instance_of(id)?, id)))
            .collect();
        let listed = file.shapes.list().into_iter().map(|mut product| {
            let id = ids.get(&product.instance).copied();
            product.global_id = id.unwrap_or(product.global_id);
            let located = id.and_then(|id| network.located(id));
            ProductToMeasure::of_instance(product, located.map(|(element, _)| element))
        });
        let mut products: Vec<_> = listed.collect();
        link_parts(&mut products, file);
        Self {
            products,
            network,
            file: Some(file),
        }
    }

    /// The frame of the file's context, which its products' frames leave out.
    pub(super) fn context_frame(&self) -> DAffine3 {
        (self.file).map_or(DAffine3::IDENTITY, |file| file.shapes.context_frame())
    }

    /// The shape of one product, with a warning for any flaw.
    pub(super) fn shape(&self, index: usize, report: &mut Report) -> ProductSurfaces {
        let product = &self.products[index];
        self.sound_shape(product, report).unwrap_or_else(|error| {
            report.warn(WarningCode::UnplacedProduct, || {
                let error = error.context(product.label());
                match error.instance_id() {
                    Some(_) => error,
                    None => self.locate(error, product),
                }
            });
            ProductSurfaces {
                is_partial: true,
                ..ProductSurfaces::default()
            }
        })
    }

    /// An error that names a product, at its place in the file.
    pub(super) fn error_about(&self, index: usize, message: impl Display) -> Error {
        let product = &self.products[index];
        self.locate(Error::invalid(message).context(product.label()), product)
    }

    fn locate(&self, error: Error, product: &ProductToMeasure) -> Error {
        match self.file.zip(product.instance) {
            Some((file, instance)) => file.document.locate_id(error, instance),
            None => error,
        }
    }

    fn sound_shape(
        &self,
        product: &ProductToMeasure,
        report: &mut Report,
    ) -> Result<ProductSurfaces> {
        let mut shape = ProductSurfaces::default();
        if let Some((file, instance)) = self.file.zip(product.instance) {
            let read = file.shapes.shape(instance, report)?;
            shape.is_partial = !read.unread.is_empty() || !read.broken.is_empty();
            shape.unread = read.unread.into_iter().map(|item| item.kind).collect();
            for part in read.parts {
                shape.surfaces.push(PlacedSurface {
                    surface: part.prepared,
                    transform: product.frame.clone()?.unwrap_or_default() * part.transform,
                });
            }
        }
        if shape.surfaces.is_empty() && !shape.is_partial && product.parts.is_empty() {
            shape.surfaces = self.stand_ins(product)?;
        }
        match shape
            .surfaces
            .iter()
            .all(|it| it.lies_within(MAX_COORDINATE))
        {
            true => Ok(shape),
            false => Err(Error::invalid(format_args!(
                "its coordinates are not numbers of at most {MAX_COORDINATE:e} m"
            ))),
        }
    }

    /// What stands for a product with no shape: the point of its placement, or else its locations.
    fn stand_ins(&self, product: &ProductToMeasure) -> Result<Vec<PlacedSurface>> {
        if product.role != ProductRole::Container
            && let Some(frame) = product.frame.clone()?
        {
            return Ok(vec![polyline(vec![frame.translation])]);
        }
        let Some(line) = product.along.and_then(|id| self.network.centreline_of(id)) else {
            return Ok(Vec::new());
        };
        let locations = self.network.placements_of(product.global_id);
        let points = locations.map(|location| match SpanCurve::of(&location, line) {
            Some(span) => span.stroke(SPAN_TOLERANCE),
            None => Ok(vec![location.at.frame.origin.into()]),
        });
        points.map(|points| points.map(polyline)).collect()
    }
}

fn polyline(points: Vec<DVec3>) -> PlacedSurface {
    PlacedSurface {
        surface: Arc::new(PreparedSurface::polyline(points)),
        transform: DAffine3::IDENTITY,
    }
}

/// Gives each assembly its parts, and each container its contents too. A spatial element with a
/// shape is only that shape.
fn link_parts(products: &mut [ProductToMeasure], file: IfcInput<'_>) {
    let things = products.iter().enumerate();
    let indices: FxHashMap<_, _> = things
        .filter(|(_, product)| product.role != ProductRole::Marker)
        .filter_map(|(index, product)| Some((product.instance?, index)))
        .collect();
    for product in products {
        let Some(instance) = product.instance else {
            continue;
        };
        let mut parts = Vec::new();
        if product.role == ProductRole::Container {
            parts.extend(file.shapes.contents(instance));
        }
        if product.role == ProductRole::Container || !product.entity.is_some_and(is_spatial) {
            parts.extend(file.shapes.parts(instance));
        }
        product.parts = (parts.iter().filter_map(|id| indices.get(id).copied())).collect();
    }
}

/// IFC2X3 has only the second of the two entities.
fn is_spatial(entity: &EntityType) -> bool {
    entity.is_a("IfcSpatialElement") || entity.is_a("IfcSpatialStructureElement")
}

impl ProductToMeasure {
    fn of_element(element: &LocatedElement) -> Self {
        Self {
            global_id: element.global_id,
            instance: None,
            name: element.name.clone(),
            class: element.ifc_class().into(),
            along: Some(element.along),
            parts: Vec::new(),
            entity: Edition::Add2.schema().entity(element.ifc_class()),
            bis_class: element.class.bis_name(),
            role: match element.class.is_referent() {
                true => ProductRole::Marker,
                false => ProductRole::Thing,
            },
            frame: Ok(None),
        }
    }

    fn of_instance(product: PlacedProduct, located: Option<&LocatedElement>) -> Self {
        let entity = product.entity;
        // A span may be the container's own extent, as it was once recorded.
        let mut locations = located.iter().flat_map(|element| &element.locations);
        let has_place = locations.any(|location| matches!(location, Location::At(_)));
        let role = if entity.is_a("IfcPositioningElement") || entity.is_a("IfcGrid") {
            ProductRole::Marker
        } else if is_spatial(entity) && !product.has_representation && !has_place {
            ProductRole::Container
        } else {
            ProductRole::Thing
        };
        let usual_class = located_class(entity);
        let class: &LocatedClass = located.map_or(&usual_class, |element| &element.class);
        Self {
            global_id: product.global_id,
            instance: Some(product.instance),
            name: product.name,
            class: entity.name().into(),
            along: located.map(|element| element.along),
            parts: Vec::new(),
            entity: Some(entity),
            bis_class: class.bis_name(),
            role,
            frame: product.frame,
        }
    }

    /// Whether the product has a row when no class is asked for.
    pub(super) fn is_listed_unasked(&self) -> bool {
        self.role == ProductRole::Thing
    }

    /// Whether `class` is the product's BIS class, its entity in its own edition or in the current
    /// one, or a supertype of either. Letter case is ignored.
    pub(super) fn is_of_class(&self, class: &str) -> bool {
        let is_a = |entity: &EntityType| entity.is_a(class);
        self.bis_class.eq_ignore_ascii_case(class)
            || self.class.eq_ignore_ascii_case(class)
            || self.entity.is_some_and(is_a)
            || current_entity(&self.class, None).is_some_and(is_a)
    }

    /// What a message calls the product.
    fn label(&self) -> String {
        match &self.name {
            Some(name) => format!("{} '{name:.80}'", self.class),
            None => format!("{} {}", self.class, self.global_id),
        }
    }
}

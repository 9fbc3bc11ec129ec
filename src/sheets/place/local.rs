//! Products that the base places in plain coordinates, and that a row gives a linear location.
//!
//! Such a product is first located exactly where it stands. Its row is then an edit like any other,
//! so that an empty cell keeps its value and the product's parts go along. Only its facing is kept
//! differently: it was stated in the project's coordinates, so it does not turn with the curve.

use std::collections::hash_map::Entry;

use glam::DAffine3;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::context::PlaceContext;
use super::fields::{CLASS, PREDEFINED_TYPE};
use super::products::ListedProduct;
use super::rows::ProductRow;
use crate::error::Result;
use crate::files::Input;
use crate::ifc::{LocalProduct, LocalStanding, local_products};
use crate::model::carry::{Move, positions_mut, unless_noise};
use crate::model::{
    Basis, Centreline, DistanceExpression, Element, GlobalId, LinearPosition, LocatedClass,
    LocatedElement, Location, Locator, Model, Network, Orientation, located_class, product_entity,
};
use crate::report::Report;
use crate::schema::EntityType;
use crate::sheets::read::Row;
use crate::warning::{WarningCode, Warnings};

/// A product further than this many metres to the side has been parked somewhere, often at the
/// origin, and has no offsets worth keeping.
const BESIDE_THE_LINE: f64 = 100.0;

/// Entities that others are placed by. Moving one would carry off the alignments themselves.
const FRAMEWORK: [&str; 3] = [
    "IfcSpatialStructureElement",
    "IfcPositioningElement",
    "IfcLinearElement",
];

/// Gives the IFC file that the model was read from.
pub(crate) type OpenBase<'a> = &'a dyn Fn() -> Result<Input>;

/// The products of a table that the base has, but not along an alignment.
#[derive(Default)]
pub(super) struct LocalProducts {
    /// In the order of the table.
    products: IndexMap<GlobalId, LocalProduct, FxBuildHasher>,
    /// Those that have been located far from their alignment, or beyond an end of it.
    parked: FxHashSet<GlobalId>,
}

impl LocalProducts {
    /// Looks in the `base` for the GlobalIds that no located element has.
    pub(super) fn find(
        listed: &[ListedProduct<'_>],
        network: &Network<'_>,
        base: Option<OpenBase<'_>>,
    ) -> Result<Self> {
        let ids = listed.iter().filter_map(|product| product.id);
        let unknown: FxHashSet<_> = ids.filter(|id| network.located(*id).is_none()).collect();
        let Some(open) = base.filter(|_| !unknown.is_empty()) else {
            return Ok(Self::default());
        };
        let document = open()?.into_document(&mut Warnings::default())?;
        let mut found = local_products(&document, &unknown)?;
        found.retain(|_, product| is_movable(&product.element));
        complete_from_model(&mut found, network.model);
        let mut local = Self::default();
        for ListedProduct { id, rows } in listed {
            if let Some((id, mut product)) = id.and_then(|id| found.remove_entry(&id)) {
                restate_class(&mut product.element, rows[0].row);
                local.products.insert(id, product);
            }
        }
        Ok(local)
    }

    pub(super) fn has(&self, id: GlobalId) -> bool {
        self.products.contains_key(&id)
    }

    pub(super) fn ids(&self) -> Vec<GlobalId> {
        self.products.keys().copied().collect()
    }

    /// The model with those products located that have one row and are known to stand somewhere.
    /// `None` if there are no such products.
    pub(super) fn locate(
        &mut self,
        listed: &[ListedProduct<'_>],
        context: &PlaceContext<'_>,
    ) -> Result<Option<Model>> {
        let mut locators = FxHashMap::default();
        let mut located = Vec::new();
        for ListedProduct { id, rows } in listed {
            let local = id.and_then(|id| self.products.get(&id));
            let (Some(local), &[product]) = (local, &rows[..]) else {
                continue;
            };
            let LocalStanding::At(frame) = local.standing else {
                continue;
            };
            let line = context.line_for(product.row)?;
            let along = line.alignment.global_id;
            let locator = match locators.entry(along) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(Locator::new(std::slice::from_ref(line))),
            };
            let Some(foot) = foot(locator, &frame, product) else {
                continue;
            };
            if foot.beyond_end != 0.0 || foot.offset_right.abs() > BESIDE_THE_LINE {
                self.parked.insert(local.element.global_id);
            }
            let basis = product
                .basis
                .or(product.basis_for_elevation(line))
                .unwrap_or_default();
            located.push(located_at(
                &local.element,
                &frame,
                line,
                foot.distance,
                basis,
            ));
        }
        Ok((!located.is_empty()).then(|| {
            let mut model = context.network.model.clone();
            add_located(&mut model, located);
            model
        }))
    }

    /// Adds to the move of a product that [`Self::locate`] has located what its row leaves unsaid.
    pub(super) fn complete_move(
        &self,
        id: GlobalId,
        new: &mut Move,
        product: &ProductRow<'_>,
        context: &PlaceContext<'_>,
    ) {
        let (Some(local), Some(distance)) = (self.products.get(&id), new.distances[0]) else {
            return;
        };
        if let (None, LocalStanding::At(frame)) = (product.rotation, local.standing)
            && let Some(line) = context.network.centreline_of(new.along)
        {
            let curve = line.curves.frame(distance, new.basis);
            new.orientation = Orientation::from_matrix((curve.inverse() * frame).matrix3);
        }
        if !self.parked.contains(&id) {
            return;
        }
        let ProductRow { at, to, .. } = product;
        for (position, end) in positions_mut(&mut new.locations).zip([at, to]) {
            let cells = [end.along, end.right.or(at.right), end.up.or(at.up)];
            let [along, right, up] = cells.map(|cell| cell.map_or(0.0, |cell| cell.si()));
            *position = DistanceExpression {
                longitudinal_offset: along,
                ..position.offset(right, up)
            };
        }
    }

    /// Makes `new`, which its rows have described from scratch, the base's product `id`. Returns
    /// whether the base has such a product.
    pub(super) fn identify(
        &self,
        id: GlobalId,
        new: &mut LocatedElement,
        product: &ProductRow<'_>,
        report: &mut Report,
    ) -> bool {
        let Some(local) = self.products.get(&id) else {
            return false;
        };
        if product.rotation.is_none() && !matches!(local.standing, LocalStanding::Nowhere) {
            report.warn(WarningCode::FacingLost, || {
                let message =
                    "the product cannot keep its facing, and is turned along the alignment";
                product.row.fault(message).advise("give the row a rotation")
            });
        }
        let own = Element {
            name: new.name.take().or(local.element.name.clone()),
            description: new.description.take().or(local.element.description.clone()),
            parent: local.element.parent.or(new.parent),
            ..local.element.clone()
        };
        let (class, locations) = (class_of(&own), std::mem::take(&mut new.locations));
        *new = LocatedElement {
            basis: new.basis,
            orientation: new.orientation,
            ..LocatedElement::from_element(own, class, new.along, locations)
        };
        true
    }
}

/// Adds located elements to `model`. A plain element with the id of one gives way to it.
pub(super) fn add_located(model: &mut Model, located: Vec<LocatedElement>) {
    let ids: FxHashSet<_> = located.iter().map(|element| element.global_id).collect();
    model
        .elements
        .retain(|element| !ids.contains(&element.global_id));
    model.located_elements.extend(located);
}

/// Where the model has a product as a plain element, that counts. A parent that is neither in the
/// model nor about to be is forgotten, and the base keeps it.
fn complete_from_model(found: &mut FxHashMap<GlobalId, LocalProduct>, model: &Model) {
    for element in &model.elements {
        if let Some(product) = found.get_mut(&element.global_id) {
            product.element = element.clone();
        }
    }
    let in_model = model.objects().map(|object| object.global_id);
    let present: FxHashSet<_> = in_model.chain(found.keys().copied()).collect();
    for LocalProduct { element, .. } in found.values_mut() {
        element.parent = element.parent.filter(|parent| present.contains(parent));
    }
}

/// Gives `element` the entity and the predefined type that `row` states, if it states any.
fn restate_class(element: &mut Element, row: Row<'_>) {
    let ifc = &mut element.ifc;
    if let Some(entity) = row.text(CLASS).and_then(product_entity)
        && ifc.class.as_deref() != Some(entity.name())
    {
        ifc.class = Some(entity.name().into());
        ifc.predefined_type = None;
    }
    if let Some(text) = row.text(PREDEFINED_TYPE) {
        ifc.predefined_type = Some(text.to_uppercase());
    }
}

fn entity_of(element: &Element) -> Option<&'static EntityType> {
    product_entity(element.ifc.class.as_deref()?)
}

fn is_movable(element: &Element) -> bool {
    entity_of(element).is_some_and(|entity| !FRAMEWORK.iter().any(|name| entity.is_a(name)))
}

fn class_of(element: &Element) -> LocatedClass {
    entity_of(element).map(located_class).unwrap_or_default()
}

/// Where a product with this `frame` stands. A row with no vertical offset has its distance in
/// plan, as `locate` gives it for a point with no height.
fn foot<'n>(
    locator: &Locator<'n>,
    frame: &DAffine3,
    product: &ProductRow<'_>,
) -> Option<LinearPosition<'n>> {
    let [x, y, z] = frame.translation.to_array();
    match (product.at.up, product.basis) {
        (None, _) | (_, Some(Basis::Plan)) => locator.locate(x, y),
        _ => locator.locate_3d(x, y, z),
    }
}

/// `element` with the offsets and the orientation that give it `frame` from `distance` on `line`.
fn located_at(
    element: &Element,
    frame: &DAffine3,
    line: &Centreline<'_>,
    distance: f64,
    basis: Basis,
) -> LocatedElement {
    let alignment = line.alignment;
    let own = line.curves.frame(distance, basis).inverse() * *frame;
    let offsets = own.translation.map(|offset| unless_noise(0.0, offset));
    let position = DistanceExpression::absolute(distance + alignment.start_value);
    let locations = vec![Location::At(position.with_offsets(offsets))];
    let plain = Element {
        parent: element.parent.or(alignment.linear_element_source),
        ..element.clone()
    };
    LocatedElement {
        basis,
        orientation: Orientation::from_matrix(own.matrix3),
        ..LocatedElement::from_element(plain, class_of(element), alignment.global_id, locations)
    }
}

//! New products: their locations, their classes and their GlobalIds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::agreed_basis;
use super::context::PlaceContext;
use super::coordinates::CoordinateCheck;
use super::distance::RequestedPlace;
use super::fields::{AT, BEYOND_END, CLASS, DESCRIPTION, GLOBAL_ID, PREDEFINED_TYPE};
use super::measure::RowMeasure;
use super::products::{named_line, split_between_alignments};
use super::rows::{EndCells, NumberCell, ProductRow};
use crate::error::Result;
use crate::model::{
    Basis, Centreline, DistanceExpression, Element, GlobalId, IfcClass, LocatedClass,
    LocatedElement, Location, Model, Orientation, located_class, product_entity,
};
use crate::report::Report;
use crate::sheets::read::{NAME, Row};
use crate::warning::WarningCode;

/// The product that `rows` describe, as yet without a GlobalId. Each row gives a location, and the
/// first says what the product is.
pub(super) fn element(
    rows: &[&ProductRow<'_>],
    context: &PlaceContext<'_>,
    report: &mut Report,
) -> Result<LocatedElement> {
    let first = rows[0];
    let line = context.line_for(first.row)?;
    let mut plumb = rows.iter().map(|product| product.basis_for_elevation(line));
    let plumb = plumb.try_fold(Basis::Plan, |_, basis| basis);
    let mut reader = NewLocations {
        line,
        context,
        basis: agreed_basis(rows, None)?.or(plumb),
    };
    let mut locations = Vec::new();
    for product in rows {
        if let Some(named) = named_line(product.row, context.network)?
            && named.alignment.global_id != line.alignment.global_id
        {
            return Err(split_between_alignments(product.row));
        }
        locations.push(reader.location(product, report)?);
    }
    let element = LocatedElement {
        basis: reader.basis.unwrap_or_default(),
        marker: context.marker,
        ..describe(first, line, locations, report)
    };
    warn_of_empty_offset(&element, rows, report);
    Ok(element)
}

/// Gives a product the class, the texts and the rotation that its row states.
fn describe(
    product: &ProductRow<'_>,
    line: &Centreline<'_>,
    locations: Vec<Location>,
    report: &mut Report,
) -> LocatedElement {
    let (row, alignment) = (product.row, line.alignment);
    let (class, ifc) = classes(row, report);
    let plain = Element {
        name: row.text(NAME).map(str::to_owned),
        description: row.text(DESCRIPTION).map(str::to_owned),
        ifc,
        parent: alignment
            .linear_element_source
            .filter(|_| !class.is_referent()),
        ..Element::default()
    };
    let turn = product.rotation.map(NumberCell::si);
    LocatedElement {
        orientation: turn.map_or_else(Orientation::default, Orientation::turned),
        ..LocatedElement::from_element(plain, class, alignment.global_id, locations)
    }
}

/// A gap in a column of lateral offsets is as likely a slip as a 0, and puts a thing in the way of
/// the traffic. A referent or an annotation belongs on the centre line.
fn warn_of_empty_offset(element: &LocatedElement, rows: &[&ProductRow<'_>], report: &mut Report) {
    let header = &rows[0].row.table.header;
    let mut columns = [AT.right, AT.left, AT.lateral].into_iter();
    if element.class == LocatedClass::LinearPhysicalElement
        && let Some(field) = columns.find(|field| header.has(*field))
        && let Some(product) = rows.iter().find(|product| product.at.right.is_none())
    {
        report.warn(WarningCode::EmptyOffset, || {
            let message = "the cell is empty, so the new product is put on the centre line";
            let error = product.row.error(field, message);
            error.advise("write 0 if that is meant")
        });
    }
}

/// Reads the locations of one new product.
struct NewLocations<'a> {
    line: &'a Centreline<'a>,
    context: &'a PlaceContext<'a>,
    /// If no row states a basis, the first position settles it.
    basis: Option<Basis>,
}

impl NewLocations<'_> {
    /// The end of a span has the start's offsets, unless it has its own.
    fn location(&mut self, product: &ProductRow<'_>, report: &mut Report) -> Result<Location> {
        let ProductRow { row, at, to, .. } = product;
        if row.metres(BEYOND_END)?.is_some_and(|beyond| beyond != 0.0) {
            let error = row.error(BEYOND_END, "the point lies beyond an end of its alignment");
            return Err(error.advise("remove the row"));
        }
        let from = self.position(at, report)?;
        if !product.is_span() {
            return Ok(Location::At(from));
        }
        let to = EndCells {
            right: to.right.or(at.right),
            up: to.up.or(at.up.filter(|_| to.elevation.is_none())),
            ..*to
        };
        let mut end = self.position(&to, report)?;
        if to.up.or(to.elevation).is_none() {
            end.vertical_offset = from.vertical_offset;
        }
        Ok(Location::FromTo(from, end))
    }

    fn position(&mut self, end: &EndCells<'_>, report: &mut Report) -> Result<DistanceExpression> {
        let Self { line, context, .. } = *self;
        let measure = end
            .measure
            .map(|cells| RowMeasure::read(end.row, cells, None, line, context));
        let place = RequestedPlace::read(end, measure.transpose()?, line, context, report)?;
        let [right, up, along] =
            [end.right, end.up, end.along].map(|cell| cell.map_or(0.0, NumberCell::si));
        let mut position = DistanceExpression {
            longitudinal_offset: along,
            ..stored_distance(&place, line).offset(right, up)
        };
        let basis = self
            .basis
            .unwrap_or_else(|| self.fitting_basis(end, place.distance, &position));
        self.basis = Some(basis);
        if let (None, Some(elevation)) = (end.up, end.elevation) {
            let frame = line.curves.frame(place.distance, basis);
            let up = context
                .datum
                .offset_up(frame, position.offsets(), elevation.si());
            position.vertical_offset = up.unwrap_or_default();
        }
        place.warn_if_beyond_profile(end.row, line, basis, report);
        Ok(position)
    }

    /// The basis that puts `position` at the coordinates of its row, or else the usual one. A row
    /// may have been copied from a table with no column for the basis.
    fn fitting_basis(
        &self,
        end: &EndCells<'_>,
        distance: f64,
        position: &DistanceExpression,
    ) -> Basis {
        let check = CoordinateCheck::new(self.context);
        let fits = |basis: &Basis| {
            let frame = self.line.curves.frame(distance, *basis);
            check.fits(end, frame.transform_point3(position.offsets()))
        };
        // With no z, a point on a slope would fit the plan for no better reason than being level.
        let bases = [Basis::Profile, Basis::Cant, Basis::Plan].into_iter();
        bases
            .filter(|_| end.point[2].is_some())
            .find(fits)
            .unwrap_or_default()
    }
}

/// A place that is given only from a post is stored so, and then follows the post. The model allows
/// that only along the post's own alignment.
fn stored_distance(place: &RequestedPlace<'_>, line: &Centreline<'_>) -> DistanceExpression {
    match place.post {
        Some(post) if post.referent.along == line.alignment.global_id => {
            DistanceExpression::relative(post.referent.global_id, place.onward_from(&post))
        }
        _ => DistanceExpression::absolute(place.distance + line.alignment.start_value),
    }
}

/// What BIS and IFC call the product of a row. `IfcSignal`, `SIGNAL` and `signal` are one.
fn classes(row: Row<'_>, report: &mut Report) -> (LocatedClass, IfcClass) {
    let mut ifc = IfcClass {
        predefined_type: row.text(PREDEFINED_TYPE).map(str::to_uppercase),
        ..IfcClass::default()
    };
    let Some(text) = row.text(CLASS) else {
        return (LocatedClass::default(), ifc);
    };
    let Some(entity) = product_entity(text) else {
        report.warn(WarningCode::UnknownClass, || {
            let message =
                format!("'{text:.40}' is no product of IFC, so it is kept as the object type");
            row.error(CLASS, message)
                .advise("write an entity such as IfcSignal, IfcSign or IfcReferent")
        });
        ifc.object_type = Some(text.into());
        return (LocatedClass::default(), ifc);
    };
    ifc.class = Some(entity.name().into());
    (located_class(entity), ifc)
}

/// Hands out GlobalIds that nothing in the model and no earlier row has.
pub(super) struct IdAllocator {
    taken: FxHashSet<GlobalId>,
    /// How many stand-ins have been tried for each derived id that was taken.
    repeats: FxHashMap<GlobalId, usize>,
}

impl IdAllocator {
    pub(super) fn new(model: &Model) -> Self {
        Self {
            taken: model.objects().map(|object| object.global_id).collect(),
            repeats: FxHashMap::default(),
        }
    }

    /// Takes the id that `row` states for a new product, with a warning, as it may be a mistake.
    pub(super) fn claim(
        &mut self,
        id: GlobalId,
        row: Row<'_>,
        report: &mut Report,
    ) -> Result<GlobalId> {
        if !self.taken.insert(id) {
            let message = "it is the GlobalId of something that lies along no alignment";
            return Err(row.error(GLOBAL_ID, message));
        }
        report.warn(WarningCode::UnknownId, || {
            row.error(GLOBAL_ID, "no located product has it, so one is added")
        });
        Ok(id)
    }

    /// Takes an id that follows from what the product is, so that the same table gives the same
    /// file. If that id is taken, the product has been placed before, which is warned of.
    pub(super) fn derive(
        &mut self,
        element: &LocatedElement,
        row: Row<'_>,
        report: &mut Report,
    ) -> GlobalId {
        let own = element.id_from_content_and_orientation();
        if self.taken.insert(own) {
            return own;
        }
        report.warn(WarningCode::PlacedTwice, || {
            row.fault("the same product has been placed before; this adds another")
        });
        let count = self.repeats.entry(own).or_default();
        loop {
            *count += 1;
            let stand_in = own.repeated(*count);
            if self.taken.insert(stand_in) {
                return stand_in;
            }
        }
    }
}

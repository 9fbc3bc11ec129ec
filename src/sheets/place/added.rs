//! New products: their locations, their classes and their GlobalIds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::distance::stated_distance;
use super::fields::{ALIGNMENT, BEYOND_END, CLASS, DESCRIPTION, GLOBAL_ID, PREDEFINED_TYPE};
use super::products::{named_line, split_between_alignments};
use super::rounding::TableRounding;
use super::rows::{EndCells, NumberCell, ProductRow};
use crate::error::Result;
use crate::model::{
    Basis, Centreline, DistanceExpression, Element, GlobalId, IfcClass, LocatedClass,
    LocatedElement, Location, Model, Network, Orientation,
};
use crate::report::Report;
use crate::schema::Edition;
use crate::sheets::read::{NAME, Row, squeezed};
use crate::warning::WarningCode;

/// The product that `rows` describe, as yet without a GlobalId. Each row gives a location, and the
/// first says what the product is.
pub(super) fn element(
    rows: &[&ProductRow<'_>],
    network: &Network<'_>,
    default_line: &Result<&Centreline<'_>>,
    rounding: &TableRounding,
    report: &mut Report,
) -> Result<LocatedElement> {
    let first = rows[0];
    let line = match (named_line(first.row, network)?, default_line) {
        (Some(line), _) | (None, &Ok(line)) => line,
        (None, Err(error)) => return Err(first.row.locate(ALIGNMENT, error.clone())),
    };
    let mut locations = Vec::new();
    for product in rows {
        if let Some(named) = named_line(product.row, network)?
            && named.alignment.global_id != line.alignment.global_id
        {
            return Err(split_between_alignments(product.row));
        }
        locations.push(location(product, line, rounding, report)?);
    }
    Ok(describe(first, line, locations, report))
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

/// The end of a span has the start's offsets, unless it has its own.
fn location(
    product: &ProductRow<'_>,
    line: &Centreline<'_>,
    rounding: &TableRounding,
    report: &mut Report,
) -> Result<Location> {
    let ProductRow { row, at, to, .. } = product;
    if row.metres(BEYOND_END)?.is_some_and(|beyond| beyond != 0.0) {
        let error = row.error(BEYOND_END, "the point lies beyond an end of its alignment");
        return Err(error.advise("remove the row"));
    }
    let from = position(at, line, rounding, report)?;
    if !product.is_span() {
        return Ok(Location::At(from));
    }
    let to = EndCells {
        right: to.right.or(at.right),
        up: to.up.or(at.up),
        ..*to
    };
    Ok(Location::FromTo(
        from,
        position(&to, line, rounding, report)?,
    ))
}

fn position(
    end: &EndCells<'_>,
    line: &Centreline<'_>,
    rounding: &TableRounding,
    report: &mut Report,
) -> Result<DistanceExpression> {
    let distance = stated_distance(end, line, Basis::default(), rounding, report)?;
    let [right, up, along] =
        [end.right, end.up, end.along].map(|cell| cell.map_or(0.0, NumberCell::si));
    Ok(DistanceExpression {
        longitudinal_offset: along,
        ..DistanceExpression::absolute(distance + line.alignment.start_value).offset(right, up)
    })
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
    let schema = Edition::Add2.schema();
    let key = squeezed(text);
    let entity = schema
        .entity(&key)
        .or_else(|| schema.entity(&format!("ifc{key}")))
        .filter(|entity| entity.is_a("IfcProduct") && !entity.is_abstract());
    let Some(entity) = entity else {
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
    let class = if entity.is_a("IfcElement") {
        LocatedClass::LinearPhysicalElement
    } else if entity.is_a("IfcReferent") {
        LocatedClass::Referent
    } else {
        LocatedClass::LinearLocation
    };
    (class, ifc)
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

//! The rows of a table of products, as they are written.

use std::f64::consts::FRAC_PI_2;

use super::columns::{DISTANCE, Field, NAME, Quantity, SERIAL, STATION, X, Y, squeezed};
use super::number::Number;
use super::table::{Row, Schema, Table};
use super::{SheetOptions, Side};
use crate::error::{Hint, Result};
use crate::model::{IfcClass, LocatedClass};
use crate::report::Report;
use crate::schema::Edition;
use crate::warning::WarningCode;

pub(super) const GLOBAL_ID: Field = Field::text("global_id guid ifc_guid");
pub(super) const CLASS: Field =
    Field::text("class ifc_class ifc_entity entity type_of_element element_type type");
pub(super) const ALIGNMENT: Field = Field::text("alignment alignment_name");
pub(super) const DESCRIPTION: Field = Field::text("description");
pub(super) const PREDEFINED_TYPE: Field = Field::text("predefined_type");
const SIDE: Field = Field::text("side");
const ALONG: Field = Field::length("offset_along offset_longitudinal longitudinal_offset");
const ROTATION: Field = Field::new(Quantity::Angle, "rotation angle");
pub(super) const BEYOND_END: Field = Field::length("beyond_end");

/// The columns of one end of a location.
struct EndFields {
    distance: Field,
    station: Field,
    /// Positive to the right, to the left, and to a side that is not said.
    lateral: [Field; 3],
    up: Field,
    point: [Field; 3],
}

const AT: EndFields = EndFields {
    distance: DISTANCE,
    station: STATION,
    lateral: [
        Field::length(
            "offset_right right_offset right offset_right_positive offset_positive_right",
        ),
        Field::length("offset_left left_offset left offset_left_positive offset_positive_left"),
        Field::length(
            "offset offset_lateral lateral_offset offset_horizontal horizontal_offset lateral",
        ),
    ],
    up: Field::length("offset_up offset_vertical vertical_offset up"),
    point: [X, Y, Field::length("z")],
};

const TO: EndFields = EndFields {
    distance: Field::length("to_distance end_distance"),
    station: Field::length(
        "to_station end_station to_chainage end_chainage to_mileage end_mileage",
    ),
    lateral: [
        Field::length("to_offset_right"),
        Field::length("to_offset_left"),
        Field::length("to_offset end_offset"),
    ],
    up: Field::length("to_offset_up"),
    point: [
        Field::length("to_x"),
        Field::length("to_y"),
        Field::length("to_z"),
    ],
};

#[rustfmt::skip]
pub(super) const SCHEMA: Schema = Schema {
    fields: &[
        GLOBAL_ID, NAME, CLASS, PREDEFINED_TYPE, DESCRIPTION, ALIGNMENT, SIDE, ROTATION, ALONG, BEYOND_END,
        AT.distance, AT.station, AT.lateral[0], AT.lateral[1], AT.lateral[2], AT.up,
        AT.point[0], AT.point[1], AT.point[2],
        TO.distance, TO.station, TO.lateral[0], TO.lateral[1], TO.lateral[2], TO.up,
        TO.point[0], TO.point[1], TO.point[2],
        SERIAL,
    ],
    required: &[&[DISTANCE, STATION, GLOBAL_ID]],
};

/// A number and the column that it stands in.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) field: Field,
    pub(super) number: Number,
}

/// A place, or one end of a span. An empty cell is `None`.
#[derive(Clone, Copy, Default)]
pub(super) struct End {
    pub(super) distance: Option<Entry>,
    pub(super) station: Option<Entry>,
    pub(super) right: Option<Entry>,
    pub(super) up: Option<Entry>,
    pub(super) along: Option<Entry>,
    pub(super) point: [Option<Entry>; 3],
}

pub(super) struct ProductRow<'t> {
    pub(super) row: Row<'t>,
    pub(super) at: End,
    pub(super) to: End,
    pub(super) rotation: Option<Entry>,
}

impl Entry {
    pub(super) fn si(self) -> f64 {
        self.number.si()
    }
}

impl End {
    pub(super) fn has_place(&self) -> bool {
        self.distance.or(self.station).is_some()
    }

    pub(super) fn has_offsets(&self) -> bool {
        self.right.or(self.up).is_some()
    }
}

impl EndFields {
    /// The column of lateral offsets, and the side on which it is positive. With no side, each row says.
    fn lateral(
        &self,
        table: &Table,
        stated: Option<Side>,
    ) -> Result<Option<(Field, Option<Side>)>> {
        let sided = self
            .lateral
            .into_iter()
            .zip([Some(Side::Right), Some(Side::Left), None]);
        let mut present =
            sided.filter_map(|(field, side)| Some((field, side, table.column(field)?.index)));
        let Some((field, side, index)) = present.next() else {
            return Ok(None);
        };
        if let Some((.., other)) = present.next() {
            return Err(table
                .header_error(other, "two columns give the lateral offset")
                .advise("remove one of them"));
        }
        // Punctuation is dropped from headers, and "offset (left -)" must not become offset_left.
        let is_minus =
            |word: &str| word.starts_with(['-', '−', '–']) || word.ends_with(['-', '−', '–']);
        if side.is_some()
            && table
                .header
                .cell(index)
                .split([' ', '(', ')', '[', ']'])
                .any(is_minus)
        {
            let error = table.header_error(
                index,
                "it is not clear on which side the offsets are positive",
            );
            return Err(error
                .advise("name the column offset_left or offset_right, after the positive side"));
        }
        match (side, stated) {
            (Some(own), Some(stated)) if own != stated => Err(table
                .header_error(
                    index,
                    format_args!(
                        "the header and {} name different sides",
                        Hint::OffsetsOption
                    ),
                )
                .advise(format_args!("leave {} out", Hint::OffsetsOption))
                .quoting(Hint::OffsetsOption)),
            (None, None) if !table.has(SIDE) => Err(table
                .header_error(index, "nothing says on which side the offsets are positive")
                .hint(Hint::StateOffsetSide)),
            _ => Ok(Some((field, side.or(stated)))),
        }
    }

    fn read(&self, row: Row<'_>, lateral: Option<(Field, Option<Side>)>) -> Result<End> {
        let [x, y, z] = self.point.map(|field| entry(row, field));
        Ok(End {
            distance: entry(row, self.distance)?,
            station: row.station(self.station)?.map(|number| Entry {
                field: self.station,
                number,
            }),
            right: lateral
                .map(|(field, side)| offset_right(row, field, side))
                .transpose()?
                .flatten(),
            up: entry(row, self.up)?,
            along: None,
            point: [x?, y?, z?],
        })
    }
}

fn entry(row: Row<'_>, field: Field) -> Result<Option<Entry>> {
    Ok(row.number(field)?.map(|number| Entry { field, number }))
}

fn offset_right(row: Row<'_>, field: Field, positive: Option<Side>) -> Result<Option<Entry>> {
    let Some(Number {
        value,
        unit,
        decimals,
    }) = row.number(field)?
    else {
        return Ok(None);
    };
    let rightward = match (row.side(SIDE)?, positive) {
        _ if value == 0.0 => 0.0,
        (None, None) => return Err(row.error(SIDE, "the offset needs a side")),
        (None, Some(positive)) => value * positive.rightward(),
        (Some(side), None) if value > 0.0 => value * side.rightward(),
        (Some(side), Some(positive)) if (side == positive) == (value > 0.0) => {
            value * positive.rightward()
        }
        (Some(_), _) => {
            return Err(row.error(
                SIDE,
                "the side and the sign of the offset may contradict each other",
            ));
        }
    };
    Ok(Some(Entry {
        field,
        number: Number {
            value: rightward,
            unit,
            decimals,
        },
    }))
}

pub(super) fn read<'t>(
    table: &Table,
    rows: &[Row<'t>],
    options: &SheetOptions,
    report: &mut Report,
) -> Result<Vec<ProductRow<'t>>> {
    let (at_lateral, to_lateral) = (
        AT.lateral(table, options.offsets)?,
        TO.lateral(table, options.offsets)?,
    );
    let angle_unit = options.angle_unit.as_ref().map(|unit| unit.factor);
    let is_unit_stated = angle_unit
        .or(table.column(ROTATION).and_then(|column| column.unit))
        .is_some();
    let product = |&row: &Row<'t>| {
        let rotation = row.number_in(ROTATION, angle_unit.unwrap_or(1_f64.to_radians()))?;
        if rotation.is_some_and(|number| !is_unit_stated && looks_like_radians(number.value)) {
            report.warn(WarningCode::RotationUnit, || {
                row.error(
                    ROTATION,
                    "the rotation is read as degrees, but it looks like radians",
                )
                .hint(Hint::StateRotationUnit)
            });
        }
        let at = End {
            along: entry(row, ALONG)?,
            ..AT.read(row, at_lateral)?
        };
        let rotation = rotation.map(|number| Entry {
            field: ROTATION,
            number,
        });
        Ok(ProductRow {
            row,
            at,
            to: TO.read(row, to_lateral)?,
            rotation,
        })
    };
    rows.iter().map(product).collect()
}

/// Whether it is one to four right angles, to two decimals.
fn looks_like_radians(value: f64) -> bool {
    (1..=4).any(|quarters| (value.abs() - f64::from(quarters) * FRAC_PI_2).abs() < 0.005)
}

impl ProductRow<'_> {
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        let of_end = |end: End| {
            [end.distance, end.station, end.right, end.up, end.along]
                .into_iter()
                .chain(end.point)
        };
        of_end(self.at)
            .chain(of_end(self.to))
            .chain([self.rotation])
            .flatten()
    }

    /// What BIS and IFC call a new product. `IfcSignal`, `SIGNAL` and `signal` are one.
    pub(super) fn classes(&self, report: &mut Report) -> (LocatedClass, IfcClass) {
        let mut ifc = IfcClass {
            predefined_type: self.row.text(PREDEFINED_TYPE).map(str::to_uppercase),
            ..IfcClass::default()
        };
        let Some(text) = self.row.text(CLASS) else {
            return (LocatedClass::default(), ifc);
        };
        let (schema, key) = (Edition::Add2.schema(), squeezed(text));
        let entity = schema
            .entity(&key)
            .or_else(|| schema.entity(&format!("ifc{key}")));
        let Some(entity) =
            entity.filter(|entity| entity.is_a("IfcProduct") && !entity.is_abstract())
        else {
            report.warn(WarningCode::UnknownClass, || {
                self.row
                    .error(
                        CLASS,
                        format_args!(
                            "'{text:.40}' is no product of IFC, so it is kept as the object type"
                        ),
                    )
                    .advise("write an entity such as IfcSignal, IfcSign or IfcReferent")
            });
            ifc.object_type = Some(text.into());
            return (LocatedClass::default(), ifc);
        };
        ifc.class = Some(entity.name().into());
        match entity.is_a("IfcElement") {
            true => (LocatedClass::LinearPhysicalElement, ifc),
            false if entity.is_a("IfcReferent") => (LocatedClass::Referent, ifc),
            false => (LocatedClass::LinearLocation, ifc),
        }
    }
}

//! The numbers in the rows of a table of products, as they are written. No model is consulted.

use std::f64::consts::FRAC_PI_2;

use super::datum::HeightDatum;
use super::fields::{ALONG, AT, BASIS, EndFields, ROTATION, TO};
use super::lateral::LateralColumn;
use crate::error::{Hint, Result};
use crate::model::{Basis, Centreline, WrittenMeasure};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{Number, Row, Table, TableField};
use crate::warning::WarningCode;

/// The most by which a number is off when it is rounded to two decimals.
const TWO_DECIMALS: f64 = 0.005;

const BASES: [(Basis, &str); 3] = [
    (Basis::Plan, "plan"),
    (Basis::Profile, "profile"),
    (Basis::Cant, "cant"),
];

/// One location of a product.
pub(super) struct ProductRow<'t> {
    pub(super) row: Row<'t>,
    /// The place, or the start of the span.
    pub(super) at: EndCells<'t>,
    /// The end of the span. Its cells are empty for a mere place.
    pub(super) to: EndCells<'t>,
    pub(super) rotation: Option<NumberCell>,
    pub(super) basis: Option<Basis>,
}

/// The cells for one end of a location. An empty cell is `None`.
#[derive(Clone, Copy)]
pub(super) struct EndCells<'t> {
    pub(super) row: Row<'t>,
    pub(super) distance: Option<NumberCell>,
    pub(super) station: Option<NumberCell>,
    pub(super) measure: Option<MeasureCells<'t>>,
    /// The lateral offset, made positive to the right.
    pub(super) right: Option<NumberCell>,
    pub(super) up: Option<NumberCell>,
    pub(super) along: Option<NumberCell>,
    /// The height that the end is to have.
    pub(super) elevation: Option<NumberCell>,
    /// x, y and z, which are compared with the product's but never move it.
    pub(super) point: [Option<NumberCell>; 3],
}

/// A post and the way past it, of which at least one is there.
#[derive(Clone, Copy)]
pub(super) struct MeasureCells<'t> {
    /// The column of the post.
    pub(super) field: TableField,
    /// Whether that is the column for stations, in which `12+1043.2` can only be such a measure.
    pub(super) is_station: bool,
    /// With no `past`, this may hold the way past the post too.
    pub(super) post: Option<&'t str>,
    pub(super) past: Option<NumberCell>,
}

/// A number and the column that it stands in.
#[derive(Clone, Copy)]
pub(super) struct NumberCell {
    pub(super) field: TableField,
    pub(super) number: Number,
}

pub(super) fn read<'t>(
    table: &'t Table,
    options: &SheetOptions,
    datum: &HeightDatum,
    report: &mut Report,
) -> Result<Vec<ProductRow<'t>>> {
    let at_lateral = LateralColumn::find(&table.header, &AT, options.offsets)?;
    let to_lateral = LateralColumn::find(&table.header, &TO, options.offsets)?;
    let header_unit = table.header.column(ROTATION).and_then(|column| column.unit);
    let angle_unit = header_unit.or(options.angle_unit.as_ref().map(|unit| unit.factor));
    let mut rows = Vec::new();
    for row in Row::all(table) {
        let rotation = read_rotation(row, angle_unit, report)?;
        let along = length_cell(row, ALONG)?;
        let at = EndCells::read(row, &AT, at_lateral)?.with_elevation(&AT, datum)?;
        at.warn_of_post_alone(&AT, report);
        rows.push(ProductRow {
            row,
            at: EndCells { along, ..at },
            to: EndCells::read(row, &TO, to_lateral)?.with_elevation(&TO, datum)?,
            rotation,
            basis: row.choice(BASIS, &BASES)?,
        });
    }
    Ok(rows)
}

impl ProductRow<'_> {
    /// Whether the row says anything of a second end.
    pub(super) fn is_span(&self) -> bool {
        let EndCells {
            right,
            up,
            elevation,
            ..
        } = self.to;
        self.to.has_place() || right.or(up).or(elevation).is_some()
    }

    /// The basis for a row that gives heights only as elevations. On the plan, offsets are level
    /// and plumb, so the product stands right over its station and offset.
    pub(super) fn basis_for_elevation(&self, line: &Centreline<'_>) -> Option<Basis> {
        let is_plumb = self.at.elevation.is_some() && self.at.up.or(self.to.up).is_none();
        is_plumb.then(|| line.curves.plainest(Basis::Plan))
    }

    /// The cells that hold a number.
    pub(super) fn numbers(&self) -> impl Iterator<Item = NumberCell> {
        let ends = self.at.numbers().chain(self.to.numbers());
        ends.chain(self.rotation)
    }
}

impl<'t> EndCells<'t> {
    fn read(row: Row<'t>, fields: &EndFields, lateral: Option<LateralColumn>) -> Result<Self> {
        let [x, y, z] = fields.point;
        let measure = MeasureCells::read(row, fields)?;
        Ok(Self {
            row,
            distance: length_cell(row, fields.distance)?,
            station: match measure {
                Some(measure) if measure.is_station => None,
                _ => NumberCell::of(fields.station, row.station(fields.station)?),
            },
            measure,
            right: match lateral {
                Some(column) => NumberCell::of(column.field, column.offset_right(row)?),
                None => None,
            },
            up: length_cell(row, fields.up)?,
            along: None,
            elevation: None,
            point: [
                length_cell(row, x)?,
                length_cell(row, y)?,
                length_cell(row, z)?,
            ],
        })
    }

    /// Reads the elevation. A z with no x and y is no point to check, so it is one too, unless the
    /// row has an offset up.
    fn with_elevation(mut self, fields: &EndFields, datum: &HeightDatum) -> Result<Self> {
        let (row, [x, y, z]) = (self.row, fields.point);
        let unit = datum.unit.unwrap_or(row.table.unit.factor);
        self.elevation = NumberCell::of(fields.elevation, row.number_in(fields.elevation, unit)?);
        let header = &row.table.header;
        if self.elevation.or(self.up).is_none() && !header.has(x) && !header.has(y) {
            self.elevation = NumberCell::of(z, row.number_in(z, unit)?);
            self.point[2] = None;
        }
        Ok(self)
    }

    /// Whether there is a distance, a station or a measure from a post.
    pub(super) fn has_place(&self) -> bool {
        self.has_absolute_place() || self.measure.is_some()
    }

    /// Whether there is a distance or a station.
    pub(super) fn has_absolute_place(&self) -> bool {
        self.distance.is_some() || self.station.is_some()
    }

    /// The cells that say where the end is, as a distance in some form and offsets.
    pub(super) fn linear_numbers(&self) -> impl Iterator<Item = NumberCell> {
        let past = self.measure.and_then(|measure| measure.past);
        let cells = [
            self.distance,
            self.station,
            past,
            self.right,
            self.up,
            self.along,
        ];
        cells.into_iter().flatten()
    }

    fn numbers(&self) -> impl Iterator<Item = NumberCell> {
        self.linear_numbers()
            .chain(self.elevation)
            .chain(self.point.into_iter().flatten())
    }

    /// In a table of posts and distances, the distances may have been meant to count from the
    /// posts.
    fn warn_of_post_alone(&self, fields: &EndFields, report: &mut Report) {
        let row = self.row;
        if self.has_absolute_place() && self.measure.is_none() && is_post_alone(row, fields) {
            report.warn(WarningCode::PostIgnored, || {
                let message = "the post is not used, as no column gives the way past it";
                let advice =
                    "a distance counts from the alignment's start, and past_post from a post";
                row.error(fields.post, message).advise(advice)
            });
        }
    }
}

impl<'t> MeasureCells<'t> {
    fn read(row: Row<'t>, fields: &EndFields) -> Result<Option<Self>> {
        let station = row.text(fields.station);
        let written = station.and_then(|text| WrittenMeasure::parse(text, &row.table.unit));
        let is_station = written.is_some_and(|written| written.is_no_station());
        let has_other_place = station.or(row.text(fields.distance)).is_some();
        let (field, past) = match is_station {
            true => (fields.station, None),
            false if has_other_place && is_post_alone(row, fields) => return Ok(None),
            false => (fields.post, length_cell(row, fields.past_post)?),
        };
        let post = row.text(field);
        Ok((post.is_some() || past.is_some()).then_some(Self {
            field,
            is_station,
            post,
            past,
        }))
    }
}

/// Whether the row names a post, in a table that has nowhere to say how far past it.
fn is_post_alone(row: Row<'_>, fields: &EndFields) -> bool {
    let is_name = |text| WrittenMeasure::parse(text, &row.table.unit).is_none();
    !row.table.header.has(fields.past_post) && row.text(fields.post).is_some_and(is_name)
}

impl NumberCell {
    fn of(field: TableField, number: Option<Number>) -> Option<Self> {
        number.map(|number| Self { field, number })
    }

    /// The value in metres or radians.
    pub(super) fn si(self) -> f64 {
        self.number.si()
    }
}

fn length_cell(row: Row<'_>, field: TableField) -> Result<Option<NumberCell>> {
    Ok(NumberCell::of(field, row.number(field)?))
}

/// A rotation is in degrees unless the header or the options state a `unit`.
fn read_rotation(
    row: Row<'_>,
    unit: Option<f64>,
    report: &mut Report,
) -> Result<Option<NumberCell>> {
    let rotation = row.number_in(ROTATION, unit.unwrap_or(1_f64.to_radians()))?;
    if unit.is_none() && rotation.is_some_and(|number| looks_like_radians(number.value)) {
        report.warn(WarningCode::RotationUnit, || {
            let message = "the rotation is read as degrees, but it looks like radians";
            row.error(ROTATION, message).hint(Hint::StateRotationUnit)
        });
    }
    Ok(NumberCell::of(ROTATION, rotation))
}

/// Whether a number is one to four right angles in radians, to two decimals.
fn looks_like_radians(value: f64) -> bool {
    (1..=4).any(|quarters| (value.abs() - f64::from(quarters) * FRAC_PI_2).abs() < TWO_DECIMALS)
}

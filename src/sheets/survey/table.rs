//! A table of surveyed points, streamed in batches so that its length does not matter.
//!
//! Only the coordinates are interpreted. The other cells pass through as text.

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::far_off::WrittenUnit;
use super::surveyor::{MIN_PER_THREAD, PointSet, Surveyor};
use super::system::{GivenPoint, PointSystem, reprojection};
use crate::crs::{Reprojection, on_grid};
use crate::error::{Error, Result};
use crate::model::{LinearPosition, Unit};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::read::{
    LATITUDE, LONGITUDE, Quantity, Row, Table, TableField, TableHeader, TableReader, TableSchema,
    X, Y, squeezed, without_formula_guard,
};
use crate::sheets::sheet::Sheet;
use crate::threads::Spread;
use crate::warning::WarningCode;

const Z: TableField = TableField::length(
    "z elevation elev height level altitude z_coordinate coordinate_z z_coord coord_z höhe rl h \
     hoehe ht hgt alt",
);

/// A height above the ellipsoid, as a satellite receiver measures it.
const ELLIPSOIDAL: TableField = TableField::length(
    "ellipsoidal_height ellipsoid_height ellips_height ellip_height ell_height ellipsoidal_ht \
     ellipsoid_ht ellip_ht ell_ht height_ellipsoidal height_ellipsoid height_above_ellipsoid hae \
     h_ell ell_h gps_height gnss_height wgs84_height height_wgs84 etrs89_height",
);

const SCHEMA: TableSchema = TableSchema {
    fields: &[X, Y, Z, LONGITUDE, LATITUDE, ELLIPSOIDAL],
    required: &[&[X, LONGITUDE], &[Y, LATITUDE]],
};

/// Parts of a heading that show a height to be above sea level.
const ABOVE_SEA_LEVEL: [&str; 6] = ["ortho", "elev", "level", "msl", "rl", "navd"];

/// A table of points that is being located. [`Surveyor::locate_table`] makes one.
pub struct Survey<'a> {
    surveyor: Surveyor<'a>,
    reader: TableReader<'a>,
    /// The way to the project, if the table has latitudes and longitudes.
    degrees: Option<Reprojection>,
    /// The unit of lengths in messages.
    unit: Unit,
    report: Report,
}

/// One row of a [`Survey`], and where its point lies.
#[derive(Clone, Copy)]
pub struct SurveyRow<'t> {
    row: Row<'t>,
    position: Option<LinearPosition<'t>>,
}

impl<'a> Surveyor<'a> {
    /// Starts to locate the rows of a table with x, y and perhaps z, or with a latitude and a
    /// longitude. Its lengths are in the unit of the model or the map, unless it or the `options`
    /// say otherwise.
    ///
    /// ```
    /// use chainage::{Sheet, SheetOptions, SurveyOptions, Surveyor};
    ///
    /// let model = chainage::read("samples/railway.ifc")?.model;
    /// let network = model.network()?;
    /// let locator = network.locator(None)?;
    /// let surveyor = Surveyor::new(&model, &locator, &SurveyOptions::default().with_map(true))?;
    ///
    /// let list = "101 5622082.906 541235.872 213.5 top of kerb";
    /// let sheet = Sheet::from_reader(list.as_bytes(), "list").with_columns("PNEZD");
    /// let mut survey = surveyor.locate_table(sheet, &SheetOptions::default())?;
    /// while let Some(rows) = survey.next_batch()? {
    ///     assert_eq!(rows[0].text(4), "top of kerb");
    ///     assert!(rows[0].position().is_some_and(|at| (at.offset_right - 3.0).abs() < 1e-3));
    /// }
    /// assert!(survey.report().warnings().is_empty());
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the table has no columns of coordinates, or has degrees while no projected system is
    /// named or built in.
    pub fn locate_table(&self, sheet: Sheet<'a>, options: &SheetOptions) -> Result<Survey<'a>> {
        let (model, mut report) = (self.model, Report::default());
        let unit = options.unit.as_ref().unwrap_or(&model.units.length).clone();
        let map = model.map_conversion.as_ref();
        let map = map.map(|map| on_grid(map, &mut Report::without_warnings()));
        let map_unit = map.as_ref().map(|map| &map.map_unit);
        let own_unit = map_unit.filter(|_| self.options.map).unwrap_or(&unit);
        let mut reader = TableReader::open(sheet, &SCHEMA, options, own_unit, &mut report)?;
        let degrees = if choose_coordinates(&mut reader)? {
            // Heights beside degrees are the map's, so they are in its unit.
            reader.set_unit(options.unit.as_ref().or(map_unit).unwrap_or(&unit));
            let way = reprojection(model, self.options.crs.as_deref(), &mut report);
            Some(way?)
        } else {
            self.check_map(&mut report);
            None
        };
        warn_of_ellipsoidal_heights(&reader.table().header, &mut report);
        reader.forget(ELLIPSOIDAL);
        Ok(Survey {
            surveyor: self.clone(),
            reader,
            degrees,
            unit,
            report,
        })
    }
}

/// Whether the points are given by degrees. x and y go before them, as they need no datum.
fn choose_coordinates(reader: &mut TableReader<'_>) -> Result<bool> {
    let table = reader.table();
    let has = |pair: [TableField; 2]| pair.iter().all(|field| table.header.has(*field));
    let is_in_degrees = !has([X, Y]);
    if is_in_degrees && !has([LONGITUDE, LATITUDE]) {
        let message = "the header has neither both x and y, nor both latitude and longitude";
        return Err(table.error(message));
    }
    let unused = if is_in_degrees {
        [X, Y]
    } else {
        [LONGITUDE, LATITUDE]
    };
    unused.into_iter().for_each(|field| reader.forget(field));
    Ok(is_in_degrees)
}

/// The ellipsoid lies up to 100 m from the sea level that a profile counts from, and no model of
/// the difference is built in.
fn warn_of_ellipsoidal_heights(header: &TableHeader, report: &mut Report) {
    let may_be_ellipsoidal = |index| {
        let heading = squeezed(header.cell(index));
        header.has(LATITUDE) && !ABOVE_SEA_LEVEL.iter().any(|part| heading.contains(part))
    };
    let (index, message, advice) = match (header.column(Z), header.column(ELLIPSOIDAL)) {
        (None, Some(column)) => (
            column.index,
            "heights above the ellipsoid are not used, so offset_up is empty",
            "export heights above sea level, which a profile has",
        ),
        (Some(column), None) if may_be_ellipsoidal(column.index) => (
            column.index,
            "the heights are taken to be above sea level, as the profile is, but beside latitudes \
             they are often above the ellipsoid",
            "head the column elevation, or else ellipsoidal height to leave it unused",
        ),
        _ => return,
    };
    report.warn(WarningCode::EllipsoidalHeight, || {
        header.error(index, message).advise(advice)
    });
}

impl Survey<'_> {
    /// The table's own columns and then `added`, with the former renamed until no two are alike.
    pub fn columns(&self, added: &[&str]) -> Vec<String> {
        let mut columns = Vec::new();
        let mut taken = FxHashSet::default();
        for (number, cell) in (1_usize..).zip(self.reader.table().header.cells()) {
            let mut name = match without_formula_guard(cell) {
                "" => format!("column_{number}"),
                own if added.iter().any(|name| name.eq_ignore_ascii_case(own)) => {
                    format!("input_{own}")
                }
                own => own.into(),
            };
            while !taken.insert(name.to_lowercase()) {
                name = format!("{name}_{number}");
            }
            columns.push(name);
        }
        columns.extend(added.iter().map(|name| name.to_string()));
        columns
    }

    /// Reads and locates the next few thousand rows. `None` at the end of the table.
    ///
    /// # Errors
    /// If a row is malformed, or unless the surveyor keeps going, if its point cannot be read or
    /// located.
    pub fn next_batch(&mut self) -> Result<Option<Vec<SurveyRow<'_>>>> {
        let (surveyor, report) = (&self.surveyor, &mut self.report);
        let table = self.reader.next_batch(report)?;
        let rows: Vec<_> = Row::all(table).collect();
        let system = (self.degrees.as_ref()).map_or(surveyor.plane, PointSystem::Degrees);
        let in_parallel = rows.par_iter().spread(MIN_PER_THREAD);
        let results: Vec<_> = in_parallel
            .map(|row| given_point(*row).map(|point| surveyor.locate(system, point)))
            .collect();
        let points = PointSet {
            system,
            written: written_unit(table),
            unit: &self.unit,
            count: rows.len(),
            point: &|index| given_point(rows[index]).ok(),
            fault: &|index, message| rows[index].fault(message),
        };
        let mut located = Vec::with_capacity(rows.len());
        for (index, (result, &row)) in results.into_iter().zip(&rows).enumerate() {
            let position = result.as_ref().ok().copied().flatten();
            let failure = || {
                result
                    .err()
                    .unwrap_or_else(|| unplaced(surveyor, &points, index))
            };
            match &position {
                Some(position) => surveyor.warn_if_doubtful(&points, index, position, report),
                None if surveyor.options.keep_going => {
                    report.warn(WarningCode::NotLocated, failure)
                }
                None => return Err(failure()),
            }
            located.push(SurveyRow { row, position });
        }
        Ok(Some(located).filter(|rows| !rows.is_empty()))
    }

    /// The warnings so far.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

fn given_point(row: Row<'_>) -> Result<GivenPoint> {
    let plan = if row.table.header.has(X) {
        DVec2::new(row.need_metres(X)?, row.need_metres(Y)?)
    } else {
        row.degrees()?
    };
    let height = row.metres(Z)?;
    Ok(GivenPoint { plan, height })
}

fn written_unit(table: &Table) -> WrittenUnit {
    match table.header.column(X).and_then(|column| column.unit) {
        Some(size) => WrittenUnit::Stated(size),
        None => WrittenUnit::Implied(table.unit.factor),
    }
}

/// Why a point that could be read has no position.
fn unplaced(surveyor: &Surveyor<'_>, points: &PointSet<'_>, index: usize) -> Error {
    match points.system {
        PointSystem::Degrees(_) => {
            let fact = "the point lies outside the file's reference system";
            surveyor.with_likely_cause(points, index, fact.into())
        }
        _ => (points.fault)(index, "the coordinates are too large".into()),
    }
}

impl<'t> SurveyRow<'t> {
    /// Where the point lies. `None` for a row that was skipped.
    pub fn position(&self) -> Option<LinearPosition<'t>> {
        self.position
    }

    /// The number that a spreadsheet shows beside the row.
    pub fn row_number(&self) -> usize {
        self.row.row_number()
    }

    /// The text of the cell in a column of the table's own, counted from 0.
    pub fn text(&self, column: usize) -> &'t str {
        self.row.text_at(column)
    }

    /// The value of that cell in the unit that it is written in, if the column is x, y or z.
    pub fn coordinate(&self, column: usize) -> Option<f64> {
        let header = &self.row.table.header;
        let field = header.field_at(column)?;
        let stated = header.column(field)?.unit;
        let unit = stated.unwrap_or(self.row.table.unit.factor);
        let number = self.row.number(field).ok()??;
        // A cell that states a unit of its own has to keep it, and so stays text.
        (field.quantity == Quantity::Length && number.unit == unit).then_some(number.value)
    }
}

impl std::fmt::Debug for Survey<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Survey").field(&self.columns(&[])).finish()
    }
}

impl std::fmt::Debug for SurveyRow<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SurveyRow")
            .field("row_number", &self.row_number())
            .field("position", &self.position)
            .finish()
    }
}

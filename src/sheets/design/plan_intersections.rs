//! A plan from a table of intersection points.

use glam::DVec2;

use super::design_stations::{CallersStations, DesignStations, EQUATIONS, StationCell};
use super::faults::RowFaults;
use super::intersections::{RADIUS, fit_corners, overlap_fault};
use super::layout_table::{StatedPlan, identity, read_table};
use super::plan_radii::{CUBIC_FACTOR, DEFLECTION, PARAMETER, TRANSITION_KINDS, cubic_factor};
use super::printed::{StaleCells, TABLE_UNIT, differs, is_printed};
use crate::error::{Error, Result};
use crate::model::{
    CornerCurve, CornerTransition, FittedCorner, HorizontalAlignment, HorizontalKind as Kind,
    HorizontalSegment, KINK, MILLIMETRE, PlanBend, join_plan_corners,
};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::plan_points::plan_points;
use crate::sheets::read::{
    LATITUDE, LONGITUDE, NAME, Quantity, Row, SERIAL, TableField, TableSchema, X, Y,
};
use crate::sheets::sheet::Sheet;
use crate::warning::WarningCode;

/// The length of both transitions.
const BOTH: TableField =
    TableField::length("transition transition_length spiral spiral_length clothoid_length ls");
const LAW: TableField = TableField::text("transition_type spiral_type type");

/// The columns for the transition on one side of the arc.
struct SideFields {
    length: TableField,
    /// The clothoid parameter A, where A² is the radius times the length.
    parameter: TableField,
    law: TableField,
    cubic_factor: TableField,
    tangent: TableField,
}

const ENTRY: SideFields = SideFields {
    length: TableField::length(
        "transition_in transition_length_in spiral_in spiral_length_in entry_transition \
         entry_spiral length_in ls_in ls1 l_in l1",
    ),
    parameter: TableField::length("a_in a1"),
    law: LAW,
    cubic_factor: CUBIC_FACTOR,
    tangent: TableField::length("tangent_in t1"),
};

const EXIT: SideFields = SideFields {
    length: TableField::length(
        "transition_out transition_length_out spiral_out spiral_length_out exit_transition \
         exit_spiral length_out ls_out ls2 l_out l2",
    ),
    parameter: TableField::length("a_out a2"),
    law: TableField::text("transition_type_out"),
    cubic_factor: TableField::new(Quantity::Gradient, "cubic_factor_out"),
    tangent: TableField::length("tangent_out t2"),
};

const ARC_LENGTH: TableField = TableField::length("arc_length");
const POINT_STATION: TableField =
    TableField::length("station chainage sta pi_station pi_sta pi_chainage ip_chainage");
const CURVE_START: TableField = TableField::length("curve_start");
const CURVE_END: TableField = TableField::length("curve_end");

const CURVE_FIELDS: [TableField; 7] = [
    RADIUS,
    BOTH,
    ENTRY.length,
    EXIT.length,
    PARAMETER,
    ENTRY.parameter,
    EXIT.parameter,
];

const SCHEMA: TableSchema = TableSchema {
    fields: &[
        NAME,
        X,
        Y,
        LATITUDE,
        LONGITUDE,
        RADIUS,
        BOTH,
        ENTRY.length,
        EXIT.length,
        PARAMETER,
        ENTRY.parameter,
        EXIT.parameter,
        LAW,
        EXIT.law,
        CUBIC_FACTOR,
        EXIT.cubic_factor,
        POINT_STATION,
        EQUATIONS,
        TABLE_UNIT,
        DEFLECTION,
        ENTRY.tangent,
        EXIT.tangent,
        ARC_LENGTH,
        CURVE_START,
        CURVE_END,
        SERIAL,
    ],
    required: &[&[X, LONGITUDE], &[Y, LATITUDE]],
};

type PlanCorner = FittedCorner<HorizontalSegment>;

/// `crs` is the system into which latitudes and longitudes are projected.
pub(super) fn read(
    sheet: Sheet<'_>,
    crs: Option<&str>,
    given: CallersStations<'_>,
    options: &SheetOptions,
    report: &mut Report,
) -> Result<StatedPlan> {
    let table = read_table(sheet, &SCHEMA, options, report)?;
    let rows: Vec<_> = Row::all(&table).collect();
    let points = plan_points(&table, crs, report)?;
    refuse_repeats(&rows, &points)?;
    let (mut kinks, mut stale) = (RowFaults::default(), StaleCells::default());
    let corners = fit_corners(&rows, &CURVE_FIELDS, |index| {
        let bend = PlanBend::new(points[index - 1], points[index], points[index + 1]);
        let corner = fit_corner(rows[index], &bend, &mut stale)?;
        if corner.segments.is_empty() && bend.turn.abs() > KINK {
            let degrees = bend.turn.abs().to_degrees();
            kinks.push(rows[index], format!("turns by {degrees:.3}°"));
        }
        Ok(corner)
    })?;
    kinks.warn(
        WarningCode::PlanKink,
        "points with no radius leave kinks",
        "give each a radius to round it",
        report,
    );
    let segments =
        join_plan_corners(&points, &corners).map_err(|overlap| overlap_fault(&overlap, &rows))?;
    stale.report(report);
    let cells = station_cells(&rows, &points, &corners);
    let stations = DesignStations::read(&table, POINT_STATION, &cells, given, report)?;
    Ok(StatedPlan {
        layout: HorizontalAlignment::new(segments),
        stations,
        lean_changes: Vec::new(),
    })
}

fn refuse_repeats(rows: &[Row<'_>], points: &[DVec2]) -> Result<()> {
    let mut pairs = points.array_windows();
    match pairs.position(|[before, point]| before.distance(*point) < MILLIMETRE) {
        Some(before) => Err(rows[before + 1].fault("the point is the same as the one before")),
        None => Ok(()),
    }
}

fn fit_corner<'t>(row: Row<'t>, bend: &PlanBend, stale: &mut StaleCells<'t>) -> Result<PlanCorner> {
    let Some(mut curve) = read_curve(row)? else {
        return Ok(FittedCorner::SHARP);
    };
    let is_printed = is_printed(row.table, &[ARC_LENGTH]);
    if is_printed && take_edited_parameters(row, &mut curve, bend.turn)? {
        stale.explain(row);
    }
    let mut corner = curve.fit(bend).map_err(|error| in_row(row, &error))?;
    for segment in &mut corner.segments {
        segment.identity = identity(row);
    }
    for (side, transition) in [ENTRY, EXIT].iter().zip(curve.transitions) {
        let parameter = (curve.radius * transition.length).sqrt();
        if is_printed {
            stale.compare(row, side.parameter, parameter)?;
        } else if transition.length > 0.0 {
            let field = row
                .text(side.parameter)
                .map_or(PARAMETER, |_| side.parameter);
            stale.compare_foreign(row, field, parameter)?;
        }
    }
    if is_printed && let Ok(arc) = curve.arc_length(bend.turn) {
        stale.compare(row, DEFLECTION, bend.turn)?;
        stale.compare(row, ENTRY.tangent, corner.tangent_in)?;
        stale.compare(row, EXIT.tangent, corner.tangent_out)?;
        stale.compare(row, ARC_LENGTH, arc)?;
    }
    Ok(corner)
}

fn in_row(row: Row<'_>, error: &Error) -> Error {
    let located = row.fault(error.message());
    match error.advice() {
        Some(advice) => located.advise(advice),
        None => located,
    }
}

/// `None` if the row has no radius.
fn read_curve(row: Row<'_>) -> Result<Option<CornerCurve>> {
    let radius = row.radius(RADIUS)?.unwrap_or(0.0).abs();
    let lengths = [
        ENTRY.transition_length(row, radius)?,
        EXIT.transition_length(row, radius)?,
    ];
    if radius == 0.0 && lengths.iter().any(|length| *length > 0.0) {
        return Err(row.error(RADIUS, "a transition needs a radius to lead to"));
    }
    if radius == 0.0 {
        return Ok(None);
    }
    let entry = CornerTransition {
        law: row
            .choice(ENTRY.law, TRANSITION_KINDS)?
            .unwrap_or(Kind::Clothoid),
        length: lengths[0],
        cubic_factor: cubic_factor(row, ENTRY.cubic_factor)?,
    };
    let exit = CornerTransition {
        law: row.choice(EXIT.law, TRANSITION_KINDS)?.unwrap_or(entry.law),
        length: lengths[1],
        cubic_factor: cubic_factor(row, EXIT.cubic_factor)?,
    };
    Ok(Some(CornerCurve {
        radius,
        transitions: [entry, exit],
    }))
}

/// A parameter that does not fit its radius and length is the edit if the printed arc shows those
/// to be as they were. Returns whether there was such an edit.
fn take_edited_parameters(row: Row<'_>, curve: &mut CornerCurve, turn: f64) -> Result<bool> {
    let (Ok(arc), Ok(corner)) = (curve.arc_length(turn), curve.fit_at_origin(turn)) else {
        return Ok(false);
    };
    if differs(row, ARC_LENGTH, arc)? || differs(row, ENTRY.tangent, corner.tangent_in)? {
        return Ok(false);
    }
    let mut is_edited = false;
    for (side, transition) in [ENTRY, EXIT].iter().zip(&mut curve.transitions) {
        if let Some(parameter) = row.size(side.parameter)?
            && differs(
                row,
                side.parameter,
                (curve.radius * transition.length).sqrt(),
            )?
        {
            transition.length = parameter * parameter / curve.radius;
            is_edited = true;
        }
    }
    Ok(is_edited)
}

impl SideFields {
    /// This side's own length, or else that of its own parameter, or else what the row gives for
    /// both sides.
    fn transition_length(&self, row: Row<'_>, radius: f64) -> Result<f64> {
        let of_parameter = |a: f64| a * a / radius;
        let own = row
            .size(self.length)?
            .or(row.size(self.parameter)?.map(of_parameter));
        let shared = row.size(BOTH)?.or(row.size(PARAMETER)?.map(of_parameter));
        Ok(own.or(shared).unwrap_or(0.0))
    }
}

/// The cells that report stations, in order of travel.
fn station_cells<'t>(
    rows: &[Row<'t>],
    points: &[DVec2],
    corners: &[PlanCorner],
) -> Vec<StationCell<'t>> {
    let mut cells = Vec::new();
    let mut end = 0.0;
    for (index, [before, corner]) in corners.array_windows().enumerate() {
        let apart = points[index].distance(points[index + 1]);
        let start = end + apart - before.tangent_out - corner.tangent_in;
        end = start
            + corner
                .segments
                .iter()
                .map(|segment| segment.length)
                .sum::<f64>();
        let mut places = vec![(POINT_STATION, start, corner.tangent_in)];
        if !corner.segments.is_empty() {
            places.extend([(CURVE_START, start, 0.0), (CURVE_END, end, 0.0)]);
        }
        cells.extend(
            places
                .into_iter()
                .map(|(field, distance, onward)| StationCell {
                    row: rows[index + 1],
                    field,
                    distance,
                    onward,
                }),
        );
    }
    cells
}

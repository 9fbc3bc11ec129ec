//! A table of horizontal segments.

use std::f64::consts::{FRAC_PI_2, PI};

use glam::DVec2;

use super::Sheet;
use super::columns::{Field, KIND, LENGTH, NAME, Quantity, SERIAL};
use super::design::{Job, identity, segment_rows};
use super::table::{Row, Schema};
use crate::error::{Hint, Result};
use crate::geometry::PlanPoint;
use crate::model::{
    HorizontalAlignment, HorizontalKind as Kind, HorizontalSegment, KINK, MILLIMETRE, Unit,
};
use crate::warning::WarningCode;

const X: Field = Field::length("start_x start_point_x x start_easting easting east e");
const Y: Field = Field::length("start_y start_point_y y start_northing northing north n");
const DIRECTION: Field = Field::new(Quantity::Angle, "start_direction direction");
const BEARING: Field = Field::new(
    Quantity::Angle,
    "bearing start_bearing azimuth start_azimuth",
);
const START_RADIUS: Field =
    Field::length("start_radius start_radius_of_curvature radius_start radius_in r1");
const END_RADIUS: Field =
    Field::length("end_radius end_radius_of_curvature radius_end radius_out r2");
const RADIUS: Field = Field::length("radius radius_of_curvature r");
const TURN: Field = Field::text("turn hand side rot");
const GRAVITY: Field = Field::length("gravity_center_line_height gravity_centre_line_height");

const SCHEMA: Schema = Schema {
    fields: &[
        KIND,
        NAME,
        X,
        Y,
        DIRECTION,
        BEARING,
        LENGTH,
        START_RADIUS,
        END_RADIUS,
        RADIUS,
        TURN,
        GRAVITY,
        SERIAL,
    ],
    required: &[&[KIND], &[X], &[Y], &[DIRECTION, BEARING], &[LENGTH]],
};

/// The transitions come last.
pub(super) const KINDS: [(Kind, &str); 9] = [
    (Kind::Line, "line straight tangent"),
    (Kind::CircularArc, "arc circular_arc circle curve"),
    (Kind::Clothoid, "clothoid spiral transition"),
    (Kind::Cubic, "cubic cubic_parabola"),
    (
        Kind::Helmert,
        "helmert helmert_curve biquadratic biquadratic_parabola schramm",
    ),
    (Kind::Bloss, "bloss bloss_curve"),
    (Kind::Cosine, "cosine cosine_curve"),
    (Kind::Sine, "sine sine_curve"),
    (Kind::VienneseBend, "viennese_bend viennese"),
];

type Rows<'t> = [(Row<'t>, f64)];

pub(super) fn read(sheet: Sheet<'_>, job: &mut Job<'_>) -> Result<HorizontalAlignment> {
    let (table, records) = job.read(sheet, &SCHEMA)?;
    let rows = segment_rows(&table, &records)?;
    let angle_unit = match &job.options.angle_unit {
        Some(unit) => unit.factor,
        None => angle_unit(&rows, job)?,
    };
    let segments = segments(&rows, angle_unit)?;
    let (mut apart, mut mirrored) = (Vec::new(), Vec::new());
    for (pair, (row, _)) in segments.windows(2).zip(&rows) {
        let (gap, kink) = miss(&pair[0], &pair[1]);
        if gap <= MILLIMETRE && kink <= KINK {
            continue;
        }
        let fault = format!(
            "misses the next start by {} and {:.3}°",
            table.length_text(gap),
            kink.to_degrees()
        );
        let [start, end] = pair[0].radii();
        let mirror = HorizontalSegment {
            start_radius: -start,
            end_radius: Some(-end),
            ..pair[0].clone()
        };
        let (other_gap, other_kink) = miss(&mirror, &pair[1]);
        let is_mirrored = other_gap < gap / 20.0 && other_kink <= KINK;
        (if is_mirrored {
            &mut mirrored
        } else {
            &mut apart
        })
        .push((*row, fault));
    }
    job.warn_of_rows(
        WarningCode::RadiusSign,
        "horizontal segments do not meet, but would with the opposite sign of radius",
        "a radius is positive to the left and negative to the right; the signs are kept as they are",
        &mirrored,
    );
    let advice = "each segment is taken from its own start; with x, y and direction empty, it continues the one before";
    job.warn_of_rows(
        WarningCode::PlanGap,
        "horizontal segments do not meet",
        advice,
        &apart,
    );
    Ok(HorizontalAlignment::new(segments))
}

/// The gap and the kink between two segments.
fn miss(segment: &HorizontalSegment, next: &HorizontalSegment) -> (f64, f64) {
    segment
        .to_plan(0.0)
        .end()
        .map_or((f64::INFINITY, PI), |end| {
            let kink = end
                .tangent
                .angle_to(DVec2::from_angle(next.start_direction))
                .abs();
            (end.position.distance(next.start_point.into()), kink)
        })
}

/// The unit of directions that state none: the one under which most segments end at the next one's start point.
fn angle_unit(rows: &Rows<'_>, job: &mut Job<'_>) -> Result<f64> {
    const UNITS: [f64; 3] = [1.0, PI / 180.0, PI / 200.0];
    let layouts = [
        segments(rows, UNITS[0])?,
        segments(rows, UNITS[1])?,
        segments(rows, UNITS[2])?,
    ];
    if layouts[0] == layouts[1] {
        return Ok(1.0);
    }
    let meetings = layouts.map(|segments| {
        let stated = segments
            .windows(2)
            .zip(&rows[1..])
            .filter(|(_, (next, _))| next.text(X).is_some());
        // Wide enough for directions rounded to a hundredth of a degree.
        stated
            .filter(|(pair, _)| {
                miss(&pair[0], &pair[1]).0 <= 2.0 * MILLIMETRE + 1e-4 * pair[0].length
            })
            .count()
    });
    let table = rows[0].0.table;
    let column = table
        .column(DIRECTION)
        .or(table.column(BEARING))
        .map_or(0, |column| column.index);
    let Some(best) = (0..3).find(|&a| (0..3).all(|b| a == b || meetings[a] > meetings[b])) else {
        let error = table.header_error(
            column,
            "the unit of the directions is not stated, and the points do not show it",
        );
        return Err(error.hint(Hint::StateDirectionUnit));
    };
    job.report.warn(WarningCode::AngleUnit, || {
        let unit = Unit::angle(UNITS[best]).name;
        table
            .error(format_args!(
                "the directions are read as {unit}s, since the segments then meet"
            ))
            .hint(Hint::StateDirectionUnit)
    });
    Ok(UNITS[best])
}

fn segments(rows: &Rows<'_>, angle_unit: f64) -> Result<Vec<HorizontalSegment>> {
    let mut segments: Vec<HorizontalSegment> = Vec::with_capacity(rows.len());
    let mut reached: Option<PlanPoint> = None;
    for (index, &(row, length)) in rows.iter().enumerate() {
        let kind = row.need(KIND, row.choice(KIND, &KINDS)?)?;
        let start = match (row.metres(X)?, row.metres(Y)?, reached) {
            (None, None, Some(end)) => end.position.into(),
            (x, y, _) => [row.need(X, x)?, row.need(Y, y)?],
        };
        let bearing = row
            .number_in(BEARING, angle_unit)?
            .map(|bearing| FRAC_PI_2 - bearing.si());
        let direction = row
            .number_in(DIRECTION, angle_unit)?
            .map(|direction| direction.si())
            .or(bearing);
        let direction = row.need(DIRECTION, direction.or(reached.map(|end| end.direction())))?;
        let before = segments.last().map_or(0.0, |last| last.radii()[1]);
        let radii = radii(row, kind, before, rows.get(index + 1).map(|next| next.0))?;
        let mut segment = HorizontalSegment::new(kind, start, direction, length, radii);
        segment.identity = identity(row);
        if kind == Kind::VienneseBend {
            segment.gravity_center_line_height = row.size(GRAVITY)?;
        }
        reached = Some(
            segment
                .to_plan(0.0)
                .end()
                .map_err(|error| row.locate(LENGTH, error))?,
        );
        segments.push(segment);
    }
    Ok(segments)
}

/// A radius, signed by the row's turn if it has one.
fn radius(row: Row<'_>, field: Field) -> Result<Option<f64>> {
    let turn = row.side(TURN)?;
    Ok(row
        .radius(field)?
        .map(|radius| turn.map_or(radius, |side| -side.rightward() * radius.abs())))
}

/// Where the table has one column of radii, a transition runs between those of its neighbours.
fn radii(row: Row<'_>, kind: Kind, before: f64, next: Option<Row<'_>>) -> Result<[f64; 2]> {
    let (start, end, only) = (
        radius(row, START_RADIUS)?,
        radius(row, END_RADIUS)?,
        radius(row, RADIUS)?,
    );
    let mut given = [start, end, only].into_iter().flatten();
    match kind {
        Kind::Line if given.any(|radius| radius != 0.0) => Err(row.fault("a line has no radius")),
        Kind::Line => Ok([0.0; 2]),
        Kind::CircularArc => match given.next().filter(|first| *first != 0.0) {
            Some(first) if given.all(|other| (other - first).abs() <= MILLIMETRE) => Ok([first; 2]),
            _ => Err(row.fault("an arc needs one radius, which is not 0")),
        },
        _ => {
            let radii = if start.or(end).is_some() {
                [
                    start.unwrap_or(if row.table.has(START_RADIUS) {
                        0.0
                    } else {
                        before
                    }),
                    end.unwrap_or(0.0),
                ]
            } else {
                let arc = next.filter(|next| {
                    matches!(next.choice(KIND, &KINDS), Ok(Some(Kind::CircularArc)))
                });
                let after = arc
                    .map(|arc| self::radii(arc, Kind::CircularArc, 0.0, None))
                    .transpose()?;
                // Its own radius is that of its curved end, which is the start if it leaves that curve.
                let own = only.filter(|radius| *radius != before);
                [before, after.map(|radii| radii[0]).or(own).unwrap_or(0.0)]
            };
            if radii[0] == radii[1] {
                Err(row.fault("a transition needs two different radii; 0 is straight"))
            } else {
                Ok(radii)
            }
        }
    }
}

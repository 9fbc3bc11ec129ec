//! Layouts from intersection points: straights from point to point, with a curve fitted into each corner.

use std::f64::consts::PI;

use glam::DVec2;

use super::columns::{DISTANCE, Field, KIND, NAME, SERIAL, STATION, X, Y};
use super::design::{Job, identity};
use super::table::{Row, Schema};
use super::{Sheet, plan, profile};
use crate::error::Result;
use crate::model::{
    HorizontalAlignment, HorizontalKind, HorizontalSegment, KINK, MILLIMETRE, VerticalAlignment,
    VerticalKind, VerticalSegment,
};
use crate::warning::WarningCode;

const RADIUS: Field = Field::length("radius radius_of_curvature curve_radius r");
const BOTH: Field =
    Field::length("transition transition_length spiral spiral_length clothoid_length ls");
const ENTRY: Field = Field::length(
    "transition_in transition_length_in spiral_in spiral_length_in entry_transition entry_spiral \
     length_in ls_in ls1 l_in l1",
);
const EXIT: Field = Field::length(
    "transition_out transition_length_out spiral_out spiral_length_out exit_transition exit_spiral \
     length_out ls_out ls2 l_out l2",
);
const ENTRY_PARAMETER: Field = Field::length("a_in a1");
const EXIT_PARAMETER: Field = Field::length("a_out a2");
const LAW: Field = Field::text("transition_type spiral_type type");

const PLAN: Schema = Schema {
    fields: &[
        NAME,
        X,
        Y,
        RADIUS,
        BOTH,
        ENTRY,
        EXIT,
        ENTRY_PARAMETER,
        EXIT_PARAMETER,
        LAW,
        SERIAL,
    ],
    required: &[&[X], &[Y]],
};

const HEIGHT: Field = Field::length("height elevation elev level z h");
const CURVE_LENGTH: Field = Field::length("curve_length length vertical_curve_length lvc l");

const PROFILE: Schema = Schema {
    fields: &[
        NAME,
        STATION,
        DISTANCE,
        HEIGHT,
        CURVE_LENGTH,
        RADIUS,
        KIND,
        SERIAL,
    ],
    required: &[&[STATION, DISTANCE], &[HEIGHT]],
};

/// A change of direction or gradient below this is none: a millimetre in 1,000 km.
const NO_TURN: f64 = 1e-9;

/// The segments that round one intersection point, and how far they reach back and on from it.
struct Corner<S> {
    segments: Vec<S>,
    back: f64,
    on: f64,
}

impl<S> Corner<S> {
    const SHARP: Self = Self {
        segments: Vec::new(),
        back: 0.0,
        on: 0.0,
    };
}

/// The corners at the two ends are sharp, and `inner` makes the others from their index.
fn corners<S>(
    rows: &[Row<'_>],
    curve_fields: &[Field],
    mut inner: impl FnMut(usize) -> Result<Corner<S>>,
) -> Result<Vec<Corner<S>>> {
    if let [only] = rows {
        return Err(only.fault("one point makes no line; at least two are needed"));
    }
    let corner = |(index, row): (usize, &Row<'_>)| {
        if index > 0 && index + 1 < rows.len() {
            return inner(index);
        }
        for &field in curve_fields {
            if row.radius(field)?.is_some_and(|size| size != 0.0) {
                let error = row.error(field, "the first and the last point can have no curve");
                return Err(error.advise("add the point at which the alignment starts or ends"));
            }
        }
        Ok(Corner::SHARP)
    };
    rows.iter().enumerate().map(corner).collect()
}

/// The length of the straight that two corners `apart` leave, if it is worth a segment. `row` is the later one's.
fn straight<S>(row: Row<'_>, pair: &[Corner<S>], apart: f64) -> Result<Option<f64>> {
    let needed = pair[0].on + pair[1].back;
    if needed > apart + MILLIMETRE {
        let [needed, apart] = [needed, apart].map(|metres| row.table.length_text(metres));
        let error = row.fault(format_args!(
            "the curves of this point and the one before need {needed}, but the points are {apart} apart"
        ));
        return Err(error.advise("shorten a curve, or move the points apart"));
    }
    Ok(Some(apart - needed).filter(|length| *length >= MILLIMETRE / 2.0))
}

pub(super) fn read_plan(sheet: Sheet<'_>, job: &mut Job<'_>) -> Result<HorizontalAlignment> {
    let (table, records) = job.read(sheet, &PLAN)?;
    let rows = table.rows(&records);
    let mut points: Vec<DVec2> = Vec::new();
    for row in &rows {
        let point = DVec2::new(row.need(X, row.metres(X)?)?, row.need(Y, row.metres(Y)?)?);
        if points
            .last()
            .is_some_and(|last| last.distance(point) < MILLIMETRE)
        {
            return Err(row.fault("the point is the same as the one before"));
        }
        points.push(point);
    }
    let mut kinks = Vec::new();
    let corners = corners(
        &rows,
        &[RADIUS, BOTH, ENTRY, EXIT, ENTRY_PARAMETER, EXIT_PARAMETER],
        |index| {
            let (point, row) = (points[index], rows[index]);
            let (entry, exit) = (
                (point - points[index - 1]).normalize(),
                (points[index + 1] - point).normalize(),
            );
            let turn = entry.perp_dot(exit).atan2(entry.dot(exit));
            let corner = plan_corner(row, point, entry, turn)?;
            if corner.segments.is_empty() && turn.abs() > KINK {
                kinks.push((row, format!("turns by {:.3}°", turn.abs().to_degrees())));
            }
            Ok(corner)
        },
    )?;
    job.warn_of_rows(
        WarningCode::PlanKink,
        "points with no radius leave kinks",
        "give each a radius to round it",
        &kinks,
    );
    let mut segments = Vec::new();
    for ((pair, ends), row) in corners.windows(2).zip(points.windows(2)).zip(&rows[1..]) {
        let way = ends[1] - ends[0];
        if let Some(length) = straight(*row, pair, way.length())? {
            let start = (ends[0] + way.normalize() * pair[0].on).into();
            segments.push(HorizontalSegment::new(
                HorizontalKind::Line,
                start,
                way.to_angle(),
                length,
                [0.0; 2],
            ));
        }
        segments.extend_from_slice(&pair[1].segments);
    }
    Ok(HorizontalAlignment::new(segments))
}

/// The curve is built from the origin along x, and then moved to where it touches both straights.
fn plan_corner(
    row: Row<'_>,
    point: DVec2,
    entry: DVec2,
    turn: f64,
) -> Result<Corner<HorizontalSegment>> {
    let size = row.radius(RADIUS)?.unwrap_or(0.0).abs();
    let transition = |own: Field, parameter: Field| -> Result<f64> {
        Ok(row
            .size(own)?
            .or(row.size(parameter)?.map(|a| a * a / size))
            .or(row.size(BOTH)?)
            .unwrap_or(0.0))
    };
    let lengths = [
        transition(ENTRY, ENTRY_PARAMETER)?,
        transition(EXIT, EXIT_PARAMETER)?,
    ];
    if size == 0.0 && lengths.iter().any(|length| *length > 0.0) {
        return Err(row.error(RADIUS, "a transition needs a radius to lead to"));
    } else if size == 0.0 || turn.abs() < NO_TURN {
        return Ok(Corner::SHARP);
    } else if PI - turn.abs() < KINK {
        return Err(row
            .fault("the line turns straight back here")
            .advise("a hairpin needs two points"));
    }
    let (law, radius) = (
        row.choice(LAW, &plan::KINDS[2..])?
            .unwrap_or(HorizontalKind::Clothoid),
        size.copysign(turn),
    );
    let end_of = |segment: &HorizontalSegment| {
        segment
            .to_plan(0.0)
            .end()
            .map_err(|error| row.locate(RADIUS, error))
    };
    let mut arc = turn.abs() * size;
    for length in lengths.into_iter().filter(|length| *length > 0.0) {
        // Every law but the cubic's turns by half of what an arc as long does.
        let cubic = HorizontalSegment::new(law, [0.0; 2], 0.0, length, [0.0, size]);
        arc -= if law == HorizontalKind::Cubic {
            end_of(&cubic)?.direction() * size
        } else {
            length / 2.0
        };
    }
    if arc < -MILLIMETRE {
        let excess = (-arc / size).to_degrees();
        let error = row.fault(format_args!(
            "the transitions turn {excess:.3}° further than the corner does"
        ));
        return Err(error.advise("shorten them, or take a larger radius"));
    }
    let parts = [
        (law, lengths[0], [0.0, radius]),
        (HorizontalKind::CircularArc, arc, [radius; 2]),
        (law, lengths[1], [radius, 0.0]),
    ];
    let (mut segments, mut reached, mut direction) = (Vec::new(), DVec2::ZERO, 0.0);
    for (kind, length, radii) in parts.into_iter().filter(|part| part.1 > 1e-6) {
        let segment = HorizontalSegment::new(kind, reached.into(), direction, length, radii);
        let end = end_of(&segment)?;
        (reached, direction) = (end.position, end.direction());
        segments.push(HorizontalSegment {
            identity: identity(row),
            ..segment
        });
    }
    let on = reached.y / turn.sin();
    let back = reached.x - on * turn.cos();
    for segment in &mut segments {
        segment.start_point =
            (point + entry.rotate(DVec2::from(segment.start_point) - DVec2::X * back)).into();
        segment.start_direction = entry
            .rotate(DVec2::from_angle(segment.start_direction))
            .to_angle();
    }
    Ok(Corner { segments, back, on })
}

pub(super) fn read_profile(sheet: Sheet<'_>, job: &mut Job<'_>) -> Result<VerticalAlignment> {
    let (table, records) = job.read(sheet, &PROFILE)?;
    let rows = table.rows(&records);
    let mut points: Vec<DVec2> = Vec::new();
    for row in &rows {
        let distance = row.need(STATION, job.distance(*row, DISTANCE, STATION)?)?;
        if points
            .last()
            .is_some_and(|last| distance < last.x + MILLIMETRE)
        {
            return Err(row
                .fault("the point does not lie past the one before")
                .advise("sort the rows by station"));
        }
        points.push(DVec2::new(distance, row.need(HEIGHT, row.metres(HEIGHT)?)?));
    }
    let gradients: Vec<_> = points
        .windows(2)
        .map(|ends| (ends[1].y - ends[0].y) / (ends[1].x - ends[0].x))
        .collect();
    let corners = corners(&rows, &[CURVE_LENGTH, RADIUS], |index| {
        profile_corner(
            rows[index],
            points[index],
            [gradients[index - 1], gradients[index]],
        )
    })?;
    let mut segments = Vec::new();
    for (index, pair) in corners.windows(2).enumerate() {
        let (point, gradient) = (points[index], gradients[index]);
        if let Some(length) = straight(rows[index + 1], pair, points[index + 1].x - point.x)? {
            let start = point + DVec2::new(1.0, gradient) * pair[0].on;
            segments.push(VerticalSegment::new(
                VerticalKind::ConstantGradient,
                start.x,
                length,
                start.y,
                [gradient; 2],
            ));
        }
        segments.extend_from_slice(&pair[1].segments);
    }
    job.check_reach(
        &table,
        WarningCode::ProfileReach,
        points[0].x,
        points[points.len() - 1].x,
    )?;
    Ok(VerticalAlignment::new(segments))
}

/// A length makes a parabola and a radius a circle, unless the row names the kind.
fn profile_corner(
    row: Row<'_>,
    point: DVec2,
    gradients: [f64; 2],
) -> Result<Corner<VerticalSegment>> {
    let length = row.size(CURVE_LENGTH)?.filter(|length| *length > 0.0);
    let radius = row
        .radius(RADIUS)?
        .map(f64::abs)
        .filter(|radius| *radius > 0.0);
    let usual = if length.is_some() {
        VerticalKind::ParabolicArc
    } else {
        VerticalKind::CircularArc
    };
    if length.or(radius).is_none() || (gradients[1] - gradients[0]).abs() < NO_TURN {
        return Ok(Corner::SHARP);
    }
    let kind = row.choice(KIND, &profile::KINDS[1..3])?.unwrap_or(usual);
    let [entry, exit] = gradients.map(f64::atan);
    // A circle's two tangents are equal along the slope, and a parabola's in plan.
    let (length_per_radius, share_back) = match kind {
        VerticalKind::CircularArc => (
            (exit.sin() - entry.sin()).abs(),
            entry.cos() / (entry.cos() + exit.cos()),
        ),
        _ => ((gradients[1] - gradients[0]).abs(), 0.5),
    };
    let by_radius = radius.map(|radius| radius * length_per_radius);
    if let Some((given, other)) = length
        .zip(by_radius)
        .filter(|(a, b)| (a / b - 1.0).abs() > profile::RADIUS_SLACK)
    {
        let [given, other] = [given, other].map(|metres| row.table.length_text(metres));
        let error = row.error(
            RADIUS,
            format_args!("it makes a curve {other} long, not {given}"),
        );
        return Err(error.advise("empty the radius or the length"));
    }
    let length = length.or(by_radius).unwrap_or_default();
    let back = length * share_back;
    let segment = VerticalSegment::new(
        kind,
        point.x - back,
        length,
        point.y - back * gradients[0],
        gradients,
    );
    Ok(Corner {
        segments: vec![VerticalSegment {
            identity: identity(row),
            ..segment
        }],
        back,
        on: length - back,
    })
}

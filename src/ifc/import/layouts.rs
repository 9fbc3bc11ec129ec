//! Layouts from their design parameters.

use std::f64::consts::PI;

use glam::{DVec2, Vec3Swizzles};

use super::origins::LayoutOrigin;
use super::{Source, axes};
use crate::error::Result;
use crate::geometry::fit_cubic;
use crate::graph::Entity;
use crate::ifc::extension;
use crate::ifc::vocabulary::{SegmentKind, attribute_in};
use crate::model::{
    CantAlignment, CantSegment, GlobalId, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    MILLIMETRE, SegmentIdentity, USUAL_RAIL_HEAD_DISTANCE, VerticalAlignment, VerticalKind,
    VerticalSegment,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// A cubic that ends this near the next start is the standard's, and needs no coefficient of its own.
const MEETS: f64 = 1e-6;

/// A layout, if it has any segment of some length, and where it came from.
pub(super) type Read<L> = (Option<L>, LayoutOrigin);

/// An `IfcAlignmentSegment` and its design parameters.
struct Part<'g> {
    segment: Entity<'g>,
    parameters: Entity<'g>,
    length: f64,
}

fn parts<'g>(
    source: &Source<'g>,
    layout: &Entity<'g>,
    entity: &str,
    length: &str,
    report: &mut Report,
) -> Result<Vec<Part<'g>>> {
    let mut parts = Vec::new();
    let mut numbers = source.nested(layout.id())?;
    numbers.extend(
        layout
            .references("Segments")
            .filter(|_| numbers.is_empty())
            .collect::<Vec<_>>(),
    );
    for number in numbers {
        let segment = source.graph.get(number)?;
        // RC2 lists the parameters themselves.
        let is_bare = segment.is_a(entity);
        if segment.entity_type().is_some() && !segment.is_a("IfcAlignmentSegment") && !is_bare {
            report.warn(WarningCode::StrayNested, || {
                segment.error(format_args!(
                    "a layout nests this {}; it is passed over",
                    segment.type_name()
                ))
            });
            continue;
        }
        let parameters = match is_bare {
            true => segment.clone(),
            false => segment
                .follow(attribute_in(&segment, "DesignParameters"))?
                .require(entity)?,
        };
        let metres = source.length(&parameters, length)?;
        if metres < -MILLIMETRE {
            return Err(parameters.error(format_args!("{length} is negative")));
        }
        parts.push(Part {
            segment,
            parameters,
            length: metres.max(0.0),
        });
    }
    if parts.last().is_some_and(|last| last.length > 0.0) {
        report.warn(WarningCode::NoClosingSegment, || {
            layout.error("the layout lacks its closing segment of length 0; it ends where its last segment does")
        });
    }
    Ok(parts)
}

impl Part<'_> {
    fn kind<K: SegmentKind>(&self) -> Result<K> {
        let given = self.parameters.enumeration("PredefinedType").unwrap_or("$");
        K::from_ifc(given).ok_or_else(|| {
            let known: Vec<_> = K::table().map(|row| row.1).collect();
            let error = self.parameters.error(format_args!(
                "the {} segment's type {given} is unknown, so its shape is too",
                K::LAYOUT
            ));
            error.advise(format_args!("the types are {}", known.join(", ")))
        })
    }

    fn identity(&self) -> SegmentIdentity {
        let tag = |attribute| self.parameters.text(attribute).map(str::to_owned);
        let (global_id, name) = identity(&self.segment);
        SegmentIdentity {
            global_id,
            name,
            start_tag: tag("StartTag"),
            end_tag: tag("EndTag"),
        }
    }

    /// A number of our own property set.
    fn extension(&self, source: &Source<'_>, name: &str) -> Option<f64> {
        source
            .properties
            .extension_of(self.segment.id())?
            .get(name)?
            .value
            .as_number()
    }
}

fn identity(entity: &Entity<'_>) -> (GlobalId, Option<String>) {
    (
        entity
            .text("GlobalId")
            .and_then(GlobalId::decode)
            .unwrap_or_default(),
        entity.text("Name").map(str::to_owned),
    )
}

fn origin(layout: &Entity<'_>, parts: &[Part<'_>]) -> LayoutOrigin {
    let numbers = |has_length: bool| {
        parts
            .iter()
            .filter(move |part| (part.length > 0.0) == has_length)
            .map(|part| part.segment.id())
    };
    LayoutOrigin {
        layout: layout.id(),
        segments: numbers(true).collect(),
        empty: numbers(false).collect(),
    }
}

pub(super) fn horizontal<'g>(
    source: &Source<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<Read<HorizontalAlignment>> {
    let parts = parts(
        source,
        layout,
        "IfcAlignmentHorizontalSegment",
        "SegmentLength",
        report,
    )?;
    let start = |part: &Part<'_>| {
        Ok(axes::point(&part.parameters.follow("StartPoint")?)?.xy() * source.units.length)
    };
    let mut segments = Vec::new();
    // For each segment, where the next one starts.
    let mut ends: Vec<Option<DVec2>> = Vec::new();
    for (index, part) in parts
        .iter()
        .enumerate()
        .filter(|(_, part)| part.length > 0.0)
    {
        let (parameters, kind) = (&part.parameters, part.kind::<HorizontalKind>()?);
        let radius = |attribute| match kind {
            HorizontalKind::Line => Ok(0.0),
            _ => source.length(parameters, attribute),
        };
        let mut radii = [
            radius("StartRadiusOfCurvature")?,
            radius("EndRadiusOfCurvature")?,
        ];
        if kind == HorizontalKind::CircularArc && (radii[0] - radii[1]).abs() > MILLIMETRE {
            radii[0] = if radii[0] == 0.0 { radii[1] } else { radii[0] };
            report.warn(WarningCode::ArcRadii, || {
                parameters.error("the arc has two radii; the first that is not 0 is used")
            });
        }
        let direction = parameters.real("StartDirection")? * source.units.angle;
        let plain =
            HorizontalSegment::new(kind, start(part)?.into(), direction, part.length, radii);
        let segment = HorizontalSegment {
            kind,
            gravity_center_line_height: source
                .optional_length(parameters, "GravityCenterLineHeight")?,
            cubic_coefficient: part.extension(source, extension::CUBIC_COEFFICIENT),
            identity: part.identity(),
            ..plain
        };
        segments.push(segment.plainest());
        ends.push(parts.get(index + 1).and_then(|next| start(next).ok()));
    }
    settle_by_joints(source, layout, &mut segments, ends, report);
    let (global_id, name) = identity(layout);
    Ok((
        (!segments.is_empty()).then_some(HorizontalAlignment {
            global_id,
            name,
            segments,
        }),
        origin(layout, &parts),
    ))
}

/// Settles what only the start of the next segment, in `ends`, can tell.
pub(super) fn settle_by_joints(
    source: &Source<'_>,
    layout: &Entity<'_>,
    segments: &mut [HorizontalSegment],
    ends: Vec<Option<DVec2>>,
    report: &mut Report,
) {
    if let Some(unit) = truer_angle_unit(segments, &ends, source.units.angle) {
        report.warn(WarningCode::AngleUnit, || {
            layout.error(
                "the directions are not in the file's angle unit; \
                 they are read in the unit that makes the segments meet",
            )
        });
        segments
            .iter_mut()
            .for_each(|segment| segment.start_direction *= unit / source.units.angle);
    }
    for (segment, end) in segments
        .iter_mut()
        .zip(ends)
        .filter(|(segment, _)| segment.kind == HorizontalKind::Cubic)
    {
        settle_cubic(segment, end);
    }
}

fn miss(segment: &HorizontalSegment, end: DVec2) -> f64 {
    segment
        .to_plan(0.0)
        .end()
        .map_or(f64::INFINITY, |point| point.position.distance(end))
}

/// Another usual unit of angle, if the first segments meet with that one and plainly do not with the file's.
fn truer_angle_unit(
    segments: &[HorizontalSegment],
    ends: &[Option<DVec2>],
    stated: f64,
) -> Option<f64> {
    let worst_miss = |unit: f64| {
        let turned = |s: &HorizontalSegment| HorizontalSegment {
            start_direction: s.start_direction / stated * unit,
            ..s.clone()
        };
        segments
            .iter()
            .zip(ends)
            .take(4)
            .filter_map(|(segment, end)| Some(miss(&turned(segment), (*end)?)))
            .fold(0.0, f64::max)
    };
    let others = [1.0, PI / 180.0, PI / 200.0].into_iter();
    (worst_miss(stated) > 1.0).then(|| others.into_iter().find(|unit| worst_miss(*unit) < 0.01))?
}

/// Exporters disagree on a cubic's coefficient, so the start of the next segment decides.
fn settle_cubic(segment: &mut HorizontalSegment, end: Option<DVec2>) {
    let [start_curvature, end_curvature] = segment.curvatures();
    let standard = (end_curvature - start_curvature) / (6.0 * segment.length);
    if segment.cubic_coefficient.is_some() {
        segment
            .cubic_coefficient
            .take_if(|given| (*given / standard - 1.0).abs() < 1e-12);
        return;
    }
    let Some(end) = end.filter(|end| miss(segment, *end) > MEETS) else {
        return;
    };
    let fitted = fit_cubic(
        segment.start_point.into(),
        segment.start_direction,
        segment.length,
        start_curvature,
        end_curvature,
        end,
    );
    // The conventions differ by a few percent. More is a gap in the file, and is reported as one.
    segment.cubic_coefficient =
        fitted.filter(|coefficient| (coefficient / standard - 1.0).abs() < 0.2);
}

pub(super) fn vertical<'g>(
    source: &Source<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<Read<VerticalAlignment>> {
    let parts = parts(
        source,
        layout,
        "IfcAlignmentVerticalSegment",
        "HorizontalLength",
        report,
    )?;
    let read = |part: &Part<'_>| {
        let (parameters, kind) = (&part.parameters, part.kind::<VerticalKind>()?);
        let start = parameters.real("StartGradient")?;
        let end = if kind == VerticalKind::ConstantGradient {
            start
        } else {
            parameters.real("EndGradient")?
        };
        let (distance, height) = (
            source.length(parameters, "StartDistAlong")?,
            source.length(parameters, "StartHeight")?,
        );
        let start_curvature = (kind == VerticalKind::Clothoid)
            .then(|| part.extension(source, extension::START_CURVATURE))
            .flatten();
        let plain = VerticalSegment::new(kind, distance, part.length, height, [start, end]);
        Ok(VerticalSegment {
            kind,
            start_curvature,
            identity: part.identity(),
            ..plain
        }
        .plainest())
    };
    let segments = parts
        .iter()
        .filter(|part| part.length > 0.0)
        .map(read)
        .collect::<Result<Vec<_>>>()?;
    let (global_id, name) = identity(layout);
    Ok((
        (!segments.is_empty()).then_some(VerticalAlignment {
            global_id,
            name,
            segments,
        }),
        origin(layout, &parts),
    ))
}

pub(super) fn cant<'g>(
    source: &Source<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<Read<CantAlignment>> {
    let parts = parts(
        source,
        layout,
        "IfcAlignmentCantSegment",
        "HorizontalLength",
        report,
    )?;
    let mut segments = Vec::new();
    for part in parts.iter().filter(|part| part.length > 0.0) {
        let parameters = &part.parameters;
        let rail = |start, end| -> Result<[f64; 2]> {
            let start = source.length(parameters, start)?;
            Ok([
                start,
                source.optional_length(parameters, end)?.unwrap_or(start),
            ])
        };
        let (left, right) = (
            rail("StartCantLeft", "EndCantLeft")?,
            rail("StartCantRight", "EndCantRight")?,
        );
        let segment = CantSegment::new(
            part.kind()?,
            source.length(parameters, "StartDistAlong")?,
            part.length,
            left,
            right,
        );
        if (segment.left()[1] - left[1])
            .abs()
            .max((segment.right()[1] - right[1]).abs())
            > MILLIMETRE
        {
            report.warn(WarningCode::ConstantCant, || {
                parameters
                    .error("constant cant ends at other heights than it starts; the start is used")
            });
        }
        segments.push(CantSegment {
            identity: part.identity(),
            ..segment
        });
    }
    let stated = source
        .optional_length(layout, "RailHeadDistance")?
        .filter(|distance| *distance > 0.0);
    if stated.is_none() && !segments.is_empty() {
        report.warn(WarningCode::RailHeadDistance, || {
            layout.error(format_args!(
                "there is no RailHeadDistance; {USUAL_RAIL_HEAD_DISTANCE} m is assumed"
            ))
        });
    }
    let ((global_id, name), rail_head_distance) =
        (identity(layout), stated.unwrap_or(USUAL_RAIL_HEAD_DISTANCE));
    Ok((
        (!segments.is_empty()).then_some(CantAlignment {
            global_id,
            name,
            rail_head_distance,
            segments,
        }),
        origin(layout, &parts),
    ))
}

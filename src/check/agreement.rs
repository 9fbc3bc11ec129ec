//! IFC says many things twice. These rules hold the copy against the original.

use glam::{DVec2, Vec3Swizzles};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cases::Cases;
use super::design::{Design, Part};
use super::links;
use super::outline::{Curve, Outline, View};
use crate::error::{Error, Result};
use crate::ifc::CurveReader;
use crate::instance_id::InstanceId;
use crate::model::{Centreline, MILLIMETRE, Transform, VerticalKind, prepare_plan};
use crate::schema::Edition;

/// The official tolerance on each coordinate of a cached position.
const CACHE_TOLERANCE: f64 = 1e-4;

/// A cached position further off than this was not merely rounded or computed another way.
const STALE: f64 = 0.01;

/// Where each segment is compared, as shares of its length. The ends are left out, as either side may count there.
const SHARES: [f64; 7] = [0.001, 0.15, 0.3, 0.5, 0.7, 0.85, 0.999];

pub(super) fn cached_position(design: &Design<'_>, cases: &mut Cases) {
    let Some((file, origins)) = design.ifc() else {
        return;
    };
    for placement in file
        .placements
        .iter()
        .filter(|placement| !placement.has_position)
    {
        cases.add_kind("missing", || {
            file.at(
                placement.number,
                "the linear placement has no CartesianPosition",
            )
        });
    }
    let misses = origins
        .linear
        .iter()
        .filter_map(|linear| Some((linear.cache_miss?.xy(), linear.placement)));
    let misses = misses.filter(|(miss, _)| miss.abs().max_element() > CACHE_TOLERANCE);
    cases.add_worst(
        misses.map(|case| (case.0.length(), case)),
        |(miss, placement)| {
            let [x, y] = miss.to_array().map(|metres| design.length(metres));
            file.at(
                placement,
                format_args!(
                    "CartesianPosition is off the computed point by {x} in x and {y} in y"
                ),
            )
        },
    );
}

pub(super) fn stale_position(design: &Design<'_>, cases: &mut Cases) {
    let Some((file, origins)) = design.ifc() else {
        return;
    };
    let misses = origins
        .linear
        .iter()
        .filter_map(|linear| Some((linear.cache_miss?, linear.placement)));
    cases.add_worst(misses.map(|case| (case.0.length(), case)).filter(|case| case.0 > STALE), |(miss, placement)| {
        let [plan, height] = [miss.xy().length(), miss.z.abs()].map(|metres| design.length(metres));
        file.at(
            placement,
            format_args!("CartesianPosition is {plan} in plan and {height} in height from the linear location"),
        )
    });
}

pub(super) fn placement_origin(design: &Design<'_>, cases: &mut Cases) {
    let Some((file, origins)) = design.ifc() else {
        return;
    };
    let lines = design.network.centrelines().iter();
    let moved =
        lines.filter(|line| Transform::from_affine(line.curves.placement) != Transform::default());
    let moved: FxHashSet<_> = moved.map(|line| line.alignment.global_id).collect();
    let along_moved = origins
        .linear
        .iter()
        .filter(|linear| moved.contains(&linear.along));
    let along_moved: FxHashSet<InstanceId> = along_moved.map(|linear| linear.placement).collect();
    for placement in file
        .placements
        .iter()
        .filter(|one| !one.has_relative_to && along_moved.contains(&one.number))
    {
        cases.add(|| {
            links::about(
                file,
                placement,
                "has no PlacementRelTo, though its alignment is moved or turned".into(),
            )
        });
    }
}

/// ALB012 does the same for parabolas.
pub(super) fn circle_radius(design: &Design<'_>, cases: &mut Cases) {
    let Some((file, _)) = design.ifc() else {
        return;
    };
    let unit = design.network.model.units.length.factor;
    let mut wrong = Vec::new();
    for line in design.network.centrelines() {
        let segments = line
            .alignment
            .main_vertical
            .iter()
            .flat_map(|layout| &layout.segments)
            .zip(0..);
        wrong.extend(
            segments
                .filter(|(s, _)| s.kind == VerticalKind::CircularArc)
                .filter_map(|(segment, index)| {
                    let (part, radius) =
                        (Part::new(line, View::Vertical, index), segment.radius()?);
                    let stated = file
                        .parameters(design.instance(part)?)?
                        .value("RadiusOfCurvature")
                        .as_real()?
                        * unit;
                    // The radius has had a sign since RC4.
                    let meant = if file.graph.edition() < Edition::Rc4 {
                        stated.copysign(radius)
                    } else {
                        stated
                    };
                    let height = segment.length.powi(2) / 2.0 * (1.0 / meant - 1.0 / radius).abs();
                    (height > STALE).then_some((height, (part, stated, radius)))
                }),
        );
    }
    cases.add_worst(wrong, |(part, stated, radius)| {
        let [stated, radius] = [stated, radius].map(|metres| design.length(metres));
        design.at(
            part,
            format_args!("states the radius {stated}, but its length and gradients give {radius}"),
        )
    });
}

/// The model does without closing segments, so the rules for joints do not see them.
pub(super) fn closing_position(design: &Design<'_>, cases: &mut Cases) {
    let Some((file, origins)) = design.ifc() else {
        return;
    };
    let unit = design.network.model.units.length.factor;
    let miss = |line: &Centreline<'_>, view: View| {
        let (origin, _) = origins.layout(
            line.alignment.global_id,
            crate::model::LayoutKind::ALL[view as usize],
            0,
        )?;
        let last = file
            .layouts
            .get(&origin.layout)?
            .nested
            .last()
            .filter(|last| origin.empty.contains(last))?;
        let closing = file.parameters(*last)?;
        let (stated, end) = if view == View::Horizontal {
            let point = closing
                .follow("StartPoint")
                .ok()?
                .reals("Coordinates")
                .ok()?;
            (
                DVec2::from_slice(point.get(..2)?),
                line.curves.plan.at(line.length()).position,
            )
        } else {
            let profile = line.curves.profile.as_ref()?;
            let (index, last) = profile.segments().iter().enumerate().next_back()?;
            let stated = DVec2::new(
                closing.real("StartDistAlong").ok()?,
                closing.real("StartHeight").ok()?,
            );
            (
                stated,
                DVec2::new(
                    last.start + last.length,
                    profile.at_segment(index, last.length).height,
                ),
            )
        };
        let gap = end.distance(stated * unit);
        (gap > MILLIMETRE).then_some((gap, (closing, view, gap)))
    };
    let lines = design.network.centrelines().iter();
    let misses = lines
        .flat_map(|line| [miss(line, View::Horizontal), miss(line, View::Vertical)])
        .flatten();
    cases.add_worst(misses, |(closing, view, gap)| {
        closing.error(format_args!(
            "the closing segment is {} from the end of the {view} layout",
            design.length(gap)
        ))
    });
}

pub(super) fn curves_follow_layouts(design: &Design<'_>, cases: &mut Cases) {
    let Some((
        file @ Outline {
            reader: Some(reader),
            ..
        },
        origins,
    )) = design.ifc()
    else {
        return;
    };
    let mut pairs = Vec::new();
    for (line, view) in design
        .network
        .centrelines()
        .iter()
        .flat_map(|line| View::ALL.map(|view| (line, view)))
    {
        // The release candidates had not settled how a curve gives lift and roll.
        if view == View::Cant && file.graph.edition() < Edition::Ifc4x3 {
            continue;
        }
        let curves = origins
            .layout(
                line.alignment.global_id,
                crate::model::LayoutKind::ALL[view as usize],
                0,
            )
            .map_or(&[][..], |found| found.1);
        let curves = curves.iter().filter_map(|number| file.curves.get(number));
        pairs.extend(
            curves
                .filter(|curve| curve.view == Some(view))
                .map(|curve| (line, view, curve)),
        );
    }
    let compared: Vec<_> = pairs
        .par_iter()
        .map(|&(line, view, curve)| compare(reader, line, view, curve))
        .collect();
    let mut departures = Vec::new();
    for ((line, view, curve), compared) in pairs.into_iter().zip(compared) {
        let number = curve.entity.id();
        match compared {
            Ok(Some(found)) => departures.push((found.size(), (line, view, number, found))),
            Ok(None) => {}
            Err(error) => cases.add_kind("unread", || {
                error.context(format_args!("the curve {number} cannot be evaluated"))
            }),
        }
    }
    cases.add_worst(departures, |(line, view, number, found)| {
        found.describe(design, line, view, number)
    });
}

/// How far a curve is from its layout.
struct Departure {
    /// The largest difference, with its segment and distance.
    worst: (f64, usize, f64),
    /// The distance of the first difference.
    first: Option<f64>,
    /// The last segment, and how much further than it the curve reaches.
    overrun: (usize, f64),
}

/// A layout's segments as starts and lengths, the curve's last distance, and the difference at a distance.
fn departure(
    spans: impl Iterator<Item = (f64, f64)>,
    end: f64,
    difference: impl Fn(f64) -> f64,
) -> Option<Departure> {
    let mut found = Departure {
        worst: (0.0, 0, 0.0),
        first: None,
        overrun: (0, 0.0),
    };
    for (index, (start, length)) in spans.enumerate() {
        found.overrun = (index, end - start - length);
        for distance in SHARES
            .map(|share| start + share * length)
            .into_iter()
            .filter(|distance| *distance <= end)
        {
            let size = difference(distance);
            found.first = found.first.or((size > MILLIMETRE).then_some(distance));
            if size > found.worst.0 {
                found.worst = (size, index, distance);
            }
        }
    }
    (found.size() > MILLIMETRE).then_some(found)
}

fn compare(
    reader: &CurveReader<'_>,
    line: &Centreline<'_>,
    view: View,
    curve: &Curve<'_>,
) -> Result<Option<Departure>> {
    let (own, located) = (&line.curves, |error: Error| {
        curve.entity.error(error.message())
    });
    Ok(match (view, &own.profile, &own.cant) {
        (View::Horizontal, ..) => {
            let layout = reader.plan(&curve.entity, line.alignment.cant.as_ref())?;
            let other = prepare_plan(&layout, own.cant.as_ref()).map_err(located)?;
            let spans = own
                .plan
                .segments()
                .iter()
                .zip(0..)
                .map(|(s, index)| (own.plan.start_distance(index), s.length));
            departure(spans, other.length(), |at| {
                own.plan.at(at).position.distance(other.at(at).position)
            })
        }
        (View::Vertical, Some(own), _) => {
            let Some(layout) = reader.profile(&curve.entity)? else {
                return Ok(None);
            };
            let (other, spans) = (
                layout.prepare().map_err(located)?,
                own.segments().iter().map(|s| (s.start, s.length)),
            );
            departure(spans, other.range().1, |at| {
                (own.at(at).height - other.at(at).height).abs()
            })
        }
        (View::Cant, _, Some(own)) => {
            let Some(layout) = reader.cant(&curve.entity)? else {
                return Ok(None);
            };
            let (other, spans) = (
                layout.prepare().map_err(located)?,
                own.segments().iter().map(|s| (s.start, s.length)),
            );
            let half_gauge = line
                .alignment
                .cant
                .as_ref()
                .map_or(0.0, |cant| cant.rail_head_distance / 2.0);
            departure(spans, other.range().1, |at| {
                let (a, b) = (own.at(at), other.at(at));
                (a.lift - b.lift).abs() + (a.lean - b.lean).abs() * half_gauge
            })
        }
        _ => None,
    })
}

impl Departure {
    fn size(&self) -> f64 {
        self.worst.0.max(self.overrun.1.abs())
    }

    fn describe(
        &self,
        design: &Design<'_>,
        line: &Centreline<'_>,
        view: View,
        curve: InstanceId,
    ) -> Error {
        let (name, (size, index, distance)) = (view.curve(), self.worst);
        let Some(first) = self.first else {
            let (index, overrun) = self.overrun;
            let (overrun, side) = (
                design.length(overrun.abs()),
                if overrun > 0.0 { "before" } else { "after" },
            );
            return design.at(
                Part::new(line, view, index),
                format_args!("ends {overrun} {side} the {name} {curve} does"),
            );
        };
        let [size, distance, first] = [size, distance, first].map(|metres| design.length(metres));
        let how = ["in plan", "in height", "at a rail"][view as usize];
        let fault = format!(
            "is {size} {how} from the {name} {curve} at distance {distance}; they first differ at {first}"
        );
        design.at(Part::new(line, view, index), fault)
    }
}

//! What the page knows of an alignment. Lengths are in metres; `page/data.js` is the reader's side.

use serde::Serialize;

use super::series::{Fitter, Piece};
use crate::error::Result;
use crate::model::{CantKind, Centreline, HorizontalKind, Network, VerticalAlignment};

/// A micrometre, so that a value shown to the millimetre is rounded as `points` rounds it.
const LENGTH: i32 = 6;
/// For gradients and the parts of a direction.
const RATIO: i32 = 8;
/// A millimetre of a radius of 30 km.
const CURVATURE: i32 = 12;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Line<'m> {
    id: String,
    name: String,
    length: f64,
    runs: Vec<Run>,
    /// x, y, the direction's x and y, and curvature.
    plan: Vec<Piece>,
    /// Height and gradient.
    profile: Vec<Piece>,
    /// The left and the right rail.
    cant: Vec<Piece>,
    other_profiles: Vec<OtherProfile<'m>>,
    plan_segments: Vec<Segment<'m>>,
    profile_segments: Vec<Segment<'m>>,
    cant_segments: Vec<Segment<'m>>,
}

/// Stations from `from` on. `back` is the station reached there, if there is an equation.
#[derive(Serialize)]
struct Run {
    from: f64,
    station: f64,
    sense: i8,
    back: Option<f64>,
}

#[derive(Serialize)]
struct OtherProfile<'m> {
    name: Option<&'m str>,
    heights: Vec<Piece>,
}

#[derive(Serialize)]
struct Segment<'m> {
    kind: &'static str,
    from: f64,
    to: f64,
    /// Radii in plan, gradients in profile, and the right rail over the left in cant.
    ends: [f64; 2],
    /// Of a vertical curve, positive in a sag.
    #[serde(skip_serializing_if = "Option::is_none")]
    radius: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'m str>,
}

impl<'m> Line<'m> {
    pub(super) fn new(
        line: &Centreline<'m>,
        network: &Network<'m>,
        fitter: &mut Fitter,
    ) -> Result<Self> {
        let (alignment, length) = (line.alignment(), line.length());
        let shares_plan_of = alignment.parent.filter(|_| alignment.horizontal.is_none());
        let plan_segments = plan_segments(
            shares_plan_of
                .and_then(|id| network.centreline_of(id))
                .unwrap_or(line),
        );
        let profile_segments = alignment
            .main_vertical
            .as_ref()
            .map(profile_segments)
            .unwrap_or_default();
        let cant_segments = cant_segments(line);
        // A tilted placement mixes plan and profile, so each then breaks at the other's joints too.
        let tilted = line.curves.placement_in_plan().is_none();
        let breaks = |own: &[Segment<'_>], other: &[Segment<'_>]| {
            let segments = own.iter().chain(other.iter().filter(|_| tilted));
            segments
                .flat_map(|segment| [segment.from, segment.to])
                .collect::<Vec<_>>()
                .into_iter()
        };
        let at = |distance: f64| line.at(distance).ok();
        let decimals = [LENGTH, LENGTH, RATIO, RATIO, CURVATURE];
        let plan = fitter.fit(
            breaks(&plan_segments, &profile_segments),
            length,
            decimals,
            |distance| {
                at(distance).map(|p| [p.x, p.y, p.direction.cos(), p.direction.sin(), p.curvature])
            },
        )?;
        let profile = fitter.fit(
            breaks(&profile_segments, &plan_segments),
            length,
            [LENGTH, RATIO],
            |distance| at(distance).and_then(|p| Some([p.z?, p.gradient?])),
        )?;
        let cant = fitter.fit(
            breaks(&cant_segments, &[]),
            length,
            [LENGTH; 2],
            |distance| at(distance)?.cant,
        )?;
        let mut other_profiles = Vec::new();
        for vertical in &alignment.other_verticals {
            let (curves, profile) = (&line.curves, vertical.prepare()?);
            let joints = breaks(&self::profile_segments(vertical), &plan_segments);
            let heights = fitter.fit(joints, length, [LENGTH], |distance| {
                let local = curves
                    .plan
                    .at(distance)
                    .position
                    .extend(profile.at(distance).height);
                profile
                    .covers(distance, 0.0)
                    .then(|| [curves.placement.transform_point3(local).z])
            })?;
            other_profiles.push(OtherProfile {
                name: vertical.name.as_deref(),
                heights,
            });
        }
        Ok(Self {
            id: alignment.global_id.to_string(),
            name: name(line, network),
            length,
            runs: runs(line),
            plan,
            profile,
            cant,
            other_profiles,
            plan_segments,
            profile_segments,
            cant_segments,
        })
    }
}

/// Alignments of one name are told apart by their ids.
fn name<'m>(line: &Centreline<'m>, network: &Network<'m>) -> String {
    let (label, key) = (line.alignment().object().label(), network.key(line));
    if label == key {
        label
    } else {
        format!("{label} · {key}")
    }
}

fn runs(line: &Centreline<'_>) -> Vec<Run> {
    let stationing = &line.stationing;
    let mut equations = stationing.equations().peekable();
    let all = std::iter::once(*stationing.start()).chain(stationing.marks().map(|mark| mark.ahead));
    all.map(|run| Run {
        from: run.distance,
        station: run.station,
        sense: if run.decreasing { -1 } else { 1 },
        back: equations
            .next_if(|equation| equation.ahead.referent == run.referent)
            .map(|equation| equation.back),
    })
    .collect()
}

fn plan_segments<'m>(line: &Centreline<'m>) -> Vec<Segment<'m>> {
    let segments = line
        .alignment()
        .horizontal
        .iter()
        .flat_map(|horizontal| &horizontal.segments);
    let numbered = segments.enumerate().map(|(index, segment)| Segment {
        kind: segment.kind.label(),
        from: line.curves.plan.start_distance(index),
        to: line.curves.plan.start_distance(index + 1),
        ends: segment.radii(),
        radius: None,
        name: segment.identity.name.as_deref(),
    });
    numbered.filter(has_length).collect()
}

fn profile_segments(vertical: &VerticalAlignment) -> Vec<Segment<'_>> {
    let segments = vertical.segments.iter().map(|segment| Segment {
        kind: segment.kind.label(),
        from: segment.start_distance,
        to: segment.end_distance(),
        ends: segment.gradients(),
        radius: segment.radius(),
        name: segment.identity.name.as_deref(),
    });
    segments.filter(has_length).collect()
}

fn cant_segments<'m>(line: &Centreline<'m>) -> Vec<Segment<'m>> {
    let segments = line
        .alignment()
        .cant
        .iter()
        .flat_map(|cant| &cant.segments)
        .map(|segment| Segment {
            kind: match segment.kind {
                CantKind::Constant => "constant",
                CantKind::Linear => "linear",
                CantKind::Helmert => HorizontalKind::Helmert.label(),
                CantKind::Bloss => HorizontalKind::Bloss.label(),
                CantKind::Cosine => HorizontalKind::Cosine.label(),
                CantKind::Sine => HorizontalKind::Sine.label(),
                CantKind::VienneseBend => HorizontalKind::VienneseBend.label(),
            },
            from: segment.start_distance,
            to: segment.end_distance(),
            ends: [0, 1].map(|end| segment.right()[end] - segment.left()[end]),
            radius: None,
            name: segment.identity.name.as_deref(),
        });
    segments.filter(has_length).collect()
}

fn has_length(segment: &Segment<'_>) -> bool {
    segment.to > segment.from
}

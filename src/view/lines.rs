//! What the page knows of an alignment. Lengths are in metres; `page/data.js` is the reader's side.

use serde::Serialize;

use super::series::{SeriesFitter, SeriesPiece};
use crate::error::Result;
use crate::model::{CantKind, Centreline, HorizontalKind, Network, VerticalAlignment};

// The decimals to which a channel is fitted.

/// A micrometre, so that a value shown to the millimetre is rounded as `points` rounds it.
const LENGTH: i32 = 6;
/// For gradients and the parts of a direction.
const RATIO: i32 = 8;
/// A millimetre of a radius of 30 km.
const CURVATURE: i32 = 12;

/// One alignment: its curves as series, and its segments for the tables.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PageLine<'m> {
    id: String,
    name: String,
    length: f64,
    runs: Vec<PageRun>,
    /// x, y, the direction's x and y, and curvature.
    plan: Vec<SeriesPiece>,
    /// Height and gradient.
    profile: Vec<SeriesPiece>,
    /// The left and the right rail.
    cant: Vec<SeriesPiece>,
    other_profiles: Vec<OtherProfile<'m>>,
    plan_segments: Vec<PageSegment<'m>>,
    profile_segments: Vec<PageSegment<'m>>,
    cant_segments: Vec<PageSegment<'m>>,
}

/// Stations from `from` on. `back` is the station reached there, if there is an equation.
#[derive(Serialize)]
struct PageRun {
    from: f64,
    station: f64,
    /// 1 where stations rise with the distance, and −1 where they fall.
    sense: i8,
    back: Option<f64>,
}

/// A profile besides the main one.
#[derive(Serialize)]
struct OtherProfile<'m> {
    name: Option<&'m str>,
    heights: Vec<SeriesPiece>,
}

/// A segment of any layout.
#[derive(Serialize)]
struct PageSegment<'m> {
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

/// Every centreline of the network, in order.
pub(super) fn of_network<'m>(network: &Network<'m>) -> Result<Vec<PageLine<'m>>> {
    let mut fitter = SeriesFitter::default();
    let lines = network.centrelines().iter();
    lines
        .map(|line| PageLine::new(line, network, &mut fitter))
        .collect()
}

impl<'m> PageLine<'m> {
    fn new(
        line: &Centreline<'m>,
        network: &Network<'m>,
        fitter: &mut SeriesFitter,
    ) -> Result<Self> {
        let alignment = line.alignment();
        let plan_segments = plan_segments(plan_owner(line, network));
        let main_profile = alignment.main_vertical.as_ref();
        let profile_segments = main_profile.map(profile_segments).unwrap_or_default();
        let cant_segments = cant_segments(line);

        let plan = fit_plan(
            line,
            joints(line, &plan_segments, &profile_segments),
            fitter,
        )?;
        let profile = fit_profile(
            line,
            joints(line, &profile_segments, &plan_segments),
            fitter,
        )?;
        let cant = fit_cant(line, joints(line, &cant_segments, &[]), fitter)?;
        let other_profiles = alignment
            .other_verticals
            .iter()
            .map(|vertical| OtherProfile::new(line, vertical, &plan_segments, fitter))
            .collect::<Result<_>>()?;
        Ok(Self {
            id: alignment.global_id.to_string(),
            name: name(line, network),
            length: line.length(),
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

impl<'m> OtherProfile<'m> {
    /// The centreline evaluates only its main profile, so this one is placed here.
    fn new(
        line: &Centreline<'_>,
        vertical: &'m VerticalAlignment,
        plan_segments: &[PageSegment<'_>],
        fitter: &mut SeriesFitter,
    ) -> Result<Self> {
        let profile = vertical.prepare()?;
        let joints = joints(line, &profile_segments(vertical), plan_segments);
        let heights = fitter.fit(joints, line.length(), [LENGTH], |distance| {
            if !profile.covers(distance, 0.0) {
                return None;
            }
            let in_plan = line.curves.plan.at(distance).position;
            let local = in_plan.extend(profile.at(distance).height);
            Some([line.curves.placement.transform_point3(local).z])
        })?;
        Ok(Self {
            name: vertical.name.as_deref(),
            heights,
        })
    }
}

/// The distances at which the series of a layout with the segments `own` break. A tilted placement
/// mixes plan and profile, so each then breaks at the ends of the `other`'s segments too.
fn joints(line: &Centreline<'_>, own: &[PageSegment<'_>], other: &[PageSegment<'_>]) -> Vec<f64> {
    let is_tilted = line.curves.placement_in_plan().is_none();
    let other = if is_tilted { other } else { &[] };
    let segments = own.iter().chain(other);
    segments
        .flat_map(|segment| [segment.from, segment.to])
        .collect()
}

fn fit_plan(
    line: &Centreline<'_>,
    joints: Vec<f64>,
    fitter: &mut SeriesFitter,
) -> Result<Vec<SeriesPiece>> {
    let decimals = [LENGTH, LENGTH, RATIO, RATIO, CURVATURE];
    fitter.fit(joints, line.length(), decimals, |distance| {
        let point = line.at(distance).ok()?;
        let (cos, sin) = (point.direction.cos(), point.direction.sin());
        Some([point.x, point.y, cos, sin, point.curvature])
    })
}

fn fit_profile(
    line: &Centreline<'_>,
    joints: Vec<f64>,
    fitter: &mut SeriesFitter,
) -> Result<Vec<SeriesPiece>> {
    fitter.fit(joints, line.length(), [LENGTH, RATIO], |distance| {
        let point = line.at(distance).ok()?;
        Some([point.z?, point.gradient?])
    })
}

fn fit_cant(
    line: &Centreline<'_>,
    joints: Vec<f64>,
    fitter: &mut SeriesFitter,
) -> Result<Vec<SeriesPiece>> {
    fitter.fit(joints, line.length(), [LENGTH; 2], |distance| {
        line.at(distance).ok()?.cant
    })
}

/// The centreline that has the segments of `line`'s plan: its parent, if it shares that one's.
fn plan_owner<'a, 'm>(line: &'a Centreline<'m>, network: &'a Network<'m>) -> &'a Centreline<'m> {
    let alignment = line.alignment();
    match (&alignment.horizontal, alignment.parent) {
        (None, Some(parent)) => network.centreline_of(parent).unwrap_or(line),
        _ => line,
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

/// A run from the start, and one from each referent that states a station.
fn runs(line: &Centreline<'_>) -> Vec<PageRun> {
    let stationing = &line.stationing;
    let mut equations = stationing.equations().peekable();
    let all = std::iter::once(*stationing.start()).chain(stationing.marks().map(|mark| mark.ahead));
    all.map(|run| PageRun {
        from: run.distance,
        station: run.station,
        sense: if run.decreasing { -1 } else { 1 },
        back: equations
            .next_if(|equation| equation.ahead.referent == run.referent)
            .map(|equation| equation.back),
    })
    .collect()
}

fn plan_segments<'m>(line: &Centreline<'m>) -> Vec<PageSegment<'m>> {
    let segments = line
        .alignment()
        .horizontal
        .iter()
        .flat_map(|horizontal| &horizontal.segments);
    let numbered = segments.enumerate().map(|(index, segment)| PageSegment {
        kind: segment.kind.label(),
        from: line.curves.plan.start_distance(index),
        to: line.curves.plan.start_distance(index + 1),
        ends: segment.radii(),
        radius: None,
        name: segment.identity.name.as_deref(),
    });
    numbered.filter(has_length).collect()
}

fn profile_segments(vertical: &VerticalAlignment) -> Vec<PageSegment<'_>> {
    let segments = vertical.segments.iter().map(|segment| PageSegment {
        kind: segment.kind.label(),
        from: segment.start_distance,
        to: segment.end_distance(),
        ends: segment.gradients(),
        radius: segment.radius(),
        name: segment.identity.name.as_deref(),
    });
    segments.filter(has_length).collect()
}

fn cant_segments<'m>(line: &Centreline<'m>) -> Vec<PageSegment<'m>> {
    let segments = line
        .alignment()
        .cant
        .iter()
        .flat_map(|cant| &cant.segments)
        .map(|segment| PageSegment {
            kind: cant_label(segment.kind),
            from: segment.start_distance,
            to: segment.end_distance(),
            ends: [0, 1].map(|end| segment.right()[end] - segment.left()[end]),
            radius: None,
            name: segment.identity.name.as_deref(),
        });
    segments.filter(has_length).collect()
}

/// A ramp is named as the transition in plan with the same law.
fn cant_label(kind: CantKind) -> &'static str {
    match kind {
        CantKind::Constant => "constant",
        CantKind::Linear => "linear",
        CantKind::Helmert => HorizontalKind::Helmert.label(),
        CantKind::Bloss => HorizontalKind::Bloss.label(),
        CantKind::Cosine => HorizontalKind::Cosine.label(),
        CantKind::Sine => HorizontalKind::Sine.label(),
        CantKind::VienneseBend => HorizontalKind::VienneseBend.label(),
    }
}

fn has_length(segment: &PageSegment<'_>) -> bool {
    segment.to > segment.from
}

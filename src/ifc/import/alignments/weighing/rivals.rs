//! A layout beside the curve that stands for it, and how far the two are apart.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::{Cant, Plan, PlanShape, Profile, ProfileShape};
use crate::model::{Curves, LayoutKind, USUAL_RAIL_HEAD_DISTANCE, plan_joints, profile_joints};

/// A layout and a curve this near each other, in metres, say the same. Exporters that draw a
/// vertical circle as a parabola, or give its length in plan, stay within it.
pub(super) const AGREES: f64 = 5e-3;

/// Where each segment is compared, as shares of its length: just inside its ends, since the segment
/// on either side may count at a joint, and in the middle.
const SHARES: [f64; 3] = [1e-3, 0.5, 1.0 - 1e-3];

/// By this share of its length, the last segment of a gradient curve may end elsewhere than its
/// layout's. Exporters give either the length in plan or that along a slope of up to 10 %.
const SLOPE_ALLOWANCE: f64 = 0.005;

/// One of the two accounts that a file gives of a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Account {
    Layout,
    Curve,
}

/// An alignment's geometry by one account.
pub(super) struct Rival {
    pub curves: Curves,
    /// Where the account says that it ends, in the plane that the layout is drawn in.
    pub closing: Option<DVec2>,
}

/// An alignment as its layout of one kind has it, and as its curve of that kind has it.
pub(super) struct Rivals {
    pub kind: LayoutKind,
    pub layout: Rival,
    pub curve: Rival,
    /// Whether the file's edition had settled what a curve means.
    pub is_curve_settled: bool,
}

/// The greatest difference between a layout and its curve, in metres.
#[derive(Clone, Copy)]
pub(super) enum Disagreement {
    Apart {
        size: f64,
        distance: f64,
    },
    /// The two agree as far as both reach, but one reaches further by this much.
    Reach(f64),
}

impl Disagreement {
    pub(super) fn size(self) -> f64 {
        match self {
            Self::Apart { size, .. } | Self::Reach(size) => size,
        }
    }
}

/// The distances that a segment covers.
#[derive(Clone, Copy)]
struct SampledSpan {
    start: f64,
    length: f64,
}

impl SampledSpan {
    fn at(self, share: f64) -> f64 {
        self.start + share * self.length
    }
}

impl Rival {
    fn spans(&self, kind: LayoutKind) -> Vec<SampledSpan> {
        let span = |start, length| SampledSpan { start, length };
        let Curves {
            plan,
            profile,
            cant,
            ..
        } = &self.curves;
        match kind {
            LayoutKind::Horizontal => (plan.segments().iter().enumerate())
                .map(|(index, segment)| span(plan.start_distance(index), segment.length))
                .collect(),
            LayoutKind::Vertical => (profile.iter().flat_map(Profile::segments))
                .map(|segment| span(segment.start, segment.length))
                .collect(),
            LayoutKind::Cant => (cant.iter().flat_map(Cant::segments))
                .map(|segment| span(segment.start, segment.length))
                .collect(),
        }
    }

    /// The first and the last distance that the account has, within the plan.
    pub(super) fn range(&self, kind: LayoutKind) -> [f64; 2] {
        let length = self.curves.plan.length();
        let (start, end) = match (kind, &self.curves.profile, &self.curves.cant) {
            (LayoutKind::Vertical, Some(profile), _) => profile.range(),
            (LayoutKind::Cant, _, Some(cant)) => cant.range(),
            _ => (0.0, length),
        };
        [start, end].map(|distance| distance.clamp(0.0, length))
    }

    /// Where the last segment starts, in the plane that the layout is drawn in.
    fn last_start(&self, kind: LayoutKind) -> Option<DVec2> {
        match kind {
            LayoutKind::Horizontal => Some(self.curves.plan.segments().last()?.start),
            LayoutKind::Vertical => {
                let last = self.curves.profile.as_ref()?.segments().last()?;
                Some(DVec2::new(last.start, last.height))
            }
            LayoutKind::Cant => None,
        }
    }

    /// The widest gap between two segments, or between the last and `closing`. A curve gives cant
    /// only where its segments start, so it has no gaps to count.
    fn widest_gap(&self, kind: LayoutKind, closing: Option<DVec2>) -> f64 {
        let plan = &self.curves.plan;
        let (inner, end) = match (kind, &self.curves.profile) {
            (LayoutKind::Horizontal, _) => (
                plan_joints(plan).map(|joint| joint.gap).fold(0.0, f64::max),
                plan.at(plan.length()).position,
            ),
            (LayoutKind::Vertical, Some(profile)) => {
                let (_, end) = profile.range();
                let gaps = profile_joints(profile).map(|joint| joint.gap);
                (
                    gaps.fold(0.0, f64::max),
                    DVec2::new(end, profile.at(end).height),
                )
            }
            _ => return 0.0,
        };
        inner.max(closing.map_or(0.0, |closing| closing.distance(end)))
    }
}

impl Rivals {
    /// `None` where the layout and the curve agree.
    pub(super) fn disagreement(&self) -> Option<Disagreement> {
        let is_rolled = self.curve_rolls();
        let separations = self.samples().into_iter();
        let separations = separations.map(|distance| match self.kind {
            LayoutKind::Cant if !is_rolled => (self.lift_separation(distance), distance),
            _ => (self.separation(distance), distance),
        });
        match separations.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((size, distance)) if size > AGREES => Some(Disagreement::Apart { size, distance }),
            _ => self.difference_in_reach().map(Disagreement::Reach),
        }
    }

    /// The widest gap in the layout, and that in the curve. An account that does not say where it
    /// ends is held to what the other says, so that it gains nothing by its silence. That holds
    /// only where the last segments start together, as a shift of the whole breaks no joint.
    pub(super) fn widest_gaps(&self) -> [f64; 2] {
        let both = [&self.layout, &self.curve];
        let [layout, curve] = both.map(|rival| rival.last_start(self.kind));
        let are_joined = layout
            .zip(curve)
            .is_some_and(|(layout, curve)| layout.distance(curve) <= AGREES);
        let shared = self.layout.closing.or(self.curve.closing);
        let shared = shared.filter(|_| are_joined);
        both.map(|rival| rival.widest_gap(self.kind, rival.closing.or(shared)))
    }

    /// Whether the curve lifts the track by more than any cant can, as when it has heights.
    pub(super) fn is_curve_impossible(&self) -> bool {
        let cant = self.curve.curves.cant.as_ref();
        let mut segments = cant.into_iter().flat_map(Cant::segments);
        self.kind == LayoutKind::Cant
            && segments
                .any(|one| one.left[0].midpoint(one.right[0]).abs() > USUAL_RAIL_HEAD_DISTANCE)
    }

    /// How far apart two points are, in the coordinates that this kind of layout decides.
    pub(super) fn apart(&self, a: DVec3, b: DVec3) -> f64 {
        match self.kind {
            LayoutKind::Horizontal => a.xy().distance(b.xy()),
            LayoutKind::Vertical | LayoutKind::Cant => (a.z - b.z).abs(),
        }
    }

    /// Whether the two have the same joints, and part only in transitions. Many exporters place
    /// their curve segments rightly, and get the terms of a spiral or a parabola wrong.
    pub(super) fn differ_only_in_terms(&self) -> bool {
        let [layout, curve] = [&self.layout.curves, &self.curve.curves];
        match (self.kind, &layout.profile, &curve.profile) {
            (LayoutKind::Horizontal, ..) => plans_differ_in_terms(&layout.plan, &curve.plan),
            (LayoutKind::Vertical, Some(layout), Some(curve)) => {
                profiles_differ_in_terms(layout, curve)
            }
            _ => false,
        }
    }

    /// The distances at which the two are compared.
    fn samples(&self) -> Vec<f64> {
        let mut spans = self.layout.spans(self.kind);
        spans.extend(self.curve.spans(self.kind));
        if self.kind == LayoutKind::Cant {
            return self.cant_samples(&spans);
        }
        let [layout, curve] = [&self.layout, &self.curve].map(|rival| rival.range(self.kind));
        let common = layout[0].max(curve[0])..=layout[1].min(curve[1]);
        let all = spans
            .iter()
            .flat_map(|span| SHARES.map(|share| span.at(share)));
        all.filter(|distance| common.contains(distance)).collect()
    }

    /// A curve states cant where each segment starts, and where it ends if it is closed there.
    fn cant_samples(&self, spans: &[SampledSpan]) -> Vec<f64> {
        let mut samples: Vec<f64> = spans.iter().map(|span| span.at(SHARES[0])).collect();
        let [_, end] = self.curve.range(self.kind);
        if self
            .curve
            .closing
            .is_some_and(|closing| (closing.x - end).abs() <= AGREES)
        {
            samples.push(end);
        }
        // A cant above the distance between the rails has no roll, and a warning of its own.
        let Curves { cant, .. } = &self.layout.curves;
        let has_roll = |distance| cant.iter().all(|cant| cant.at(distance).lean.abs() < 1.0);
        samples.retain(|&distance| self.layout.curves.covers(distance) && has_roll(distance));
        samples
    }

    fn separation(&self, distance: f64) -> f64 {
        let both = [&self.layout.curves, &self.curve.curves];
        match self.kind {
            LayoutKind::Horizontal => {
                let [layout, curve] = both.map(|curves| curves.plan.at(distance).position);
                layout.distance(curve)
            }
            LayoutKind::Vertical => match both.map(|curves| curves.profile.as_ref()) {
                [Some(layout), Some(curve)] => {
                    (layout.at(distance).height - curve.at(distance).height).abs()
                }
                _ => 0.0,
            },
            LayoutKind::Cant => self.lift_separation(distance) + self.roll_separation(distance),
        }
    }

    fn cants(&self) -> Option<[&Cant; 2]> {
        Some([
            self.layout.curves.cant.as_ref()?,
            self.curve.curves.cant.as_ref()?,
        ])
    }

    fn lift_separation(&self, distance: f64) -> f64 {
        self.cants().map_or(0.0, |[layout, curve]| {
            (layout.at(distance).lift - curve.at(distance).lift).abs()
        })
    }

    /// The difference that the roll makes at a rail. Some exporters take the cant over the distance
    /// between the rails for the tangent of the roll, and not its sine.
    fn roll_separation(&self, distance: f64) -> f64 {
        self.cants().map_or(0.0, |cants| {
            let [stated, sine] = cants.map(|cant| cant.at(distance).lean);
            let miss = (stated - sine)
                .abs()
                .min((stated - sine.asin().tan()).abs());
            miss * USUAL_RAIL_HEAD_DISTANCE / 2.0
        })
    }

    /// Some exporters draw the lift alone, and leave every Axis upright.
    fn curve_rolls(&self) -> bool {
        let mut segments = self.curve.curves.cant.iter().flat_map(Cant::segments);
        segments.any(|segment| segment.left != segment.right)
    }

    /// Beyond its ends a cant holds its values, so there the samples tell all.
    fn difference_in_reach(&self) -> Option<f64> {
        let allowance = match self.kind {
            LayoutKind::Horizontal => 0.0,
            LayoutKind::Vertical => SLOPE_ALLOWANCE * self.curve.spans(self.kind).last()?.length,
            LayoutKind::Cant => return None,
        };
        let [layout, curve] = [&self.layout, &self.curve].map(|rival| rival.range(self.kind));
        let [at_start, at_end] = [0, 1].map(|end| (layout[end] - curve[end]).abs());
        (at_start > AGREES || at_end > AGREES + allowance).then_some(at_start.max(at_end))
    }
}

fn plans_differ_in_terms(layout: &Plan, curve: &Plan) -> bool {
    let pairs = layout.segments().iter().zip(curve.segments());
    layout.segments().len() == curve.segments().len()
        && pairs.enumerate().all(|(index, (stated, drawn))| {
            let is_arc =
                matches!(stated.shape, PlanShape::Curvature { start, end, .. } if start == end);
            let stated_end = layout.at_segment(index, stated.length).position;
            let drawn_end = curve.at_segment(index, drawn.length).position;
            stated.start.distance(drawn.start) <= AGREES
                && (!is_arc || stated_end.distance(drawn_end) <= AGREES)
        })
}

fn profiles_differ_in_terms(layout: &Profile, curve: &Profile) -> bool {
    let pairs = layout.segments().iter().zip(curve.segments());
    layout.segments().len() == curve.segments().len()
        && pairs.enumerate().all(|(index, (stated, drawn))| {
            let stated_end = layout.at_segment(index, stated.length).height;
            let drawn_end = curve.at_segment(index, drawn.length).height;
            (stated.start - drawn.start).hypot(stated.height - drawn.height) <= AGREES
                && (stated.shape != ProfileShape::Gradient
                    || (stated_end - drawn_end).abs() <= AGREES)
        })
}

//! The gaps between segments, and the Precision that a file states for them.
//!
//! The schema lets no curve say that it has a gap, so the Precision has to cover those that come
//! from rounding. It never grows to cover a real one: programs take points that are nearer than the
//! Precision for one, and at 2 m IfcOpenShell draws a plan of 400 m as a single line.

use crate::error::Error;
use crate::model::{
    CantAlignment, Centreline, Joint, LayoutKind, MILLIMETRE, Network, plan_joints, profile_joints,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// The least Precision, in metres.
const FINEST_PRECISION: f64 = 1e-5;

/// The greatest Precision, in metres: the rounding of a length that is given in millimetres.
pub(crate) const COARSEST_PRECISION: f64 = 5e-4;

/// The round lengths that a Precision can be, in metres.
const PRECISIONS: [f64; 6] = [FINEST_PRECISION, 2e-5, 5e-5, 1e-4, 2e-4, COARSEST_PRECISION];

/// The factor by which the Precision exceeds the gaps that it covers. Other programs put a
/// segment's end a little elsewhere.
const GAP_MARGIN: f64 = 1.5;

/// The joints of every layout that need more than the least Precision, the widest first.
pub(crate) struct Gaps<'a>(Vec<Gap<'a>>);

struct Gap<'a> {
    line: &'a Centreline<'a>,
    kind: LayoutKind,
    joint: Joint,
}

impl<'a> Gaps<'a> {
    pub(crate) fn of(network: &'a Network<'a>) -> Self {
        let mut gaps = Self(Vec::new());
        for line in network.centrelines() {
            // A shared plan is written once, with the alignment that owns it.
            if line.alignment.horizontal.is_some() {
                gaps.add(line, LayoutKind::Horizontal, plan_joints(&line.curves.plan));
            }
            let others = line.alignment.other_verticals.iter();
            let others: Vec<_> = others.filter_map(|other| other.prepare().ok()).collect();
            let profiles = line.curves.profile.iter().chain(&others);
            gaps.add(
                line,
                LayoutKind::Vertical,
                profiles.flat_map(profile_joints),
            );
            let cants = line.alignment.cant.iter();
            gaps.add(line, LayoutKind::Cant, cants.flat_map(cant_joints));
        }
        gaps.0.sort_by(|a, b| b.joint.gap.total_cmp(&a.joint.gap));
        gaps
    }

    fn add(
        &mut self,
        line: &'a Centreline<'a>,
        kind: LayoutKind,
        joints: impl Iterator<Item = Joint>,
    ) {
        let open = joints.filter(|joint| joint.gap * GAP_MARGIN > FINEST_PRECISION);
        self.0.extend(open.map(|joint| Gap { line, kind, joint }));
    }

    /// The Precision in metres that covers every gap that one can cover.
    pub(crate) fn precision(&self) -> f64 {
        let mut widths = self.0.iter().map(|gap| gap.joint.gap);
        let widest = widths.find(|width| *width <= COARSEST_PRECISION);
        let needed = widest.unwrap_or(0.0) * GAP_MARGIN;
        let mut round = PRECISIONS.into_iter();
        round
            .find(|precision| *precision >= needed)
            .unwrap_or(COARSEST_PRECISION)
    }

    /// Tells of each gap that is wider than `precision`, which is in metres.
    pub(crate) fn warn_beyond(&self, precision: f64, report: &mut Report) {
        for gap in self.0.iter().take_while(|gap| gap.joint.gap > precision) {
            let code = if gap.joint.gap > MILLIMETRE {
                WarningCode::GapInCurve
            } else {
                WarningCode::GapOfRounding
            };
            report.warn(code, || gap.describe());
        }
    }
}

/// A curve can step in cant, so only a gap in distance counts.
fn cant_joints(cant: &CantAlignment) -> impl Iterator<Item = Joint> {
    let pairs = cant.segments.windows(2);
    (1..).zip(pairs).map(|(segment, pair)| Joint {
        segment,
        distance: pair[1].start_distance,
        gap: (pair[1].start_distance - pair[0].end_distance()).abs(),
        kink: 0.0,
    })
}

impl Gap<'_> {
    fn describe(&self) -> Error {
        let Self { line, kind, joint } = self;
        let width = if joint.gap > MILLIMETRE {
            line.length_text(joint.gap)
        } else {
            format!("{:.2} mm", joint.gap / MILLIMETRE)
        };
        line.about(Error::invalid(format_args!(
            "the {} curve is written with a gap of {width} at {}, beyond the file's precision; \
             other programs may close it, and so move what follows",
            kind.name(),
            line.length_text(joint.distance)
        )))
    }
}

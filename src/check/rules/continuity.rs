//! buildingSMART's ALS rules for how the segments of a curve meet.
//!
//! Each `IfcCurveSegment` is evaluated to its end, which is held against the start of the next as
//! far as its Transition promises. The tolerance is the precision of the shape's context.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::check::breaches::Breaches;
use crate::check::numbers::{length_text, significant};
use crate::check::stated::StatedFile;
use crate::error::Error;
use crate::graph::Entity;
use crate::ifc::CurveReader;
use crate::model::{LayoutKind, Unit};
use crate::threads::Spread;

/// The precision of a context that states none, in the file's unit.
const USUAL_PRECISION: f64 = 1e-5;

/// Fewer joints than this are evaluated sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 64;

/// Two successive segments of a curve.
struct Neighbours<'a> {
    kind: LayoutKind,
    earlier: &'a Entity<'a>,
    later: &'a Entity<'a>,
    /// In the file's unit.
    precision: f64,
}

/// How a curve segment fails to meet the next, and by how much.
enum Discontinuity {
    /// In metres.
    Position(f64),
    /// In radians.
    Direction(f64),
    Gradient(f64),
    /// Why the numbers of the two segments give no end or no start to compare.
    Degenerate(String),
}

/// ALS016: the segments of a composite curve.
pub(super) fn in_plan(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let joints = neighbours(file, LayoutKind::Horizontal, "Curve2D");
    require_continuity(file, joints, breaches);
}

/// ALS017: the segments of a gradient curve.
pub(super) fn in_profile(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let joints = neighbours(file, LayoutKind::Vertical, "Curve3D");
    require_continuity(file, joints, breaches);
}

/// The joints of the curves of `kind` in the shapes of `shape_type` or under them, each curve taken
/// once. With cant, the gradient curve is only the base of the shape's item.
fn neighbours<'a>(
    file: &'a StatedFile<'a>,
    kind: LayoutKind,
    shape_type: &str,
) -> Vec<Neighbours<'a>> {
    let of_alignments = file
        .alignments
        .iter()
        .flat_map(|alignment| &alignment.shapes);
    let of_layouts = file.layouts.values().flat_map(|layout| &layout.shapes);
    let mut seen = FxHashSet::default();
    let mut joints = Vec::new();
    for shape in of_alignments.chain(of_layouts) {
        if shape.text("RepresentationType") != Some(shape_type) {
            continue;
        }
        let precision = context_precision(shape).unwrap_or(USUAL_PRECISION);
        let items = shape.references("Items");
        let with_bases = items.flat_map(|item| file.with_bases(item));
        for curve in with_bases.filter_map(|curve| file.curves.get(&curve.id())) {
            if curve.kind == Some(kind) && seen.insert(curve.entity.id()) {
                joints.extend(curve.segments.windows(2).map(|pair| Neighbours {
                    kind,
                    earlier: &pair[0],
                    later: &pair[1],
                    precision,
                }));
            }
        }
    }
    joints
}

/// A subcontext has the precision of its parent.
fn context_precision(shape: &Entity<'_>) -> Option<f64> {
    let own = shape.follow("ContextOfItems").ok()?;
    let context = own.follow("ParentContext").unwrap_or(own);
    let precision = context.value("Precision").as_real()?;
    (precision.is_finite() && precision >= 0.0).then_some(precision)
}

fn require_continuity(file: &StatedFile<'_>, joints: Vec<Neighbours<'_>>, breaches: &mut Breaches) {
    let Some(reader) = &file.curve_reader else {
        return;
    };
    let unit = &reader.unit();
    let faults = joints
        .into_par_iter()
        .spread(MIN_PER_THREAD)
        .filter_map(|joint| {
            let (fault, metres) = joint.discontinuity(reader, unit)?;
            Some((metres, move || joint.describe(file, fault, unit)))
        });
    breaches.add_largest_first(faults.collect());
}

impl Neighbours<'_> {
    /// The fault and its size in metres, by which faults of all kinds are ranked. That of a kink is
    /// how far it would move the earlier segment's far end. `None` if the segments meet as the
    /// Transition says, or are of a kind that is not read.
    fn discontinuity(&self, reader: &CurveReader<'_>, unit: &Unit) -> Option<(Discontinuity, f64)> {
        let transition = self.earlier.enumeration("Transition")?;
        // ALS011 reports segments of another entity.
        let is_placed = |segment: &Entity<'_>| segment.type_name() == "IfcCurveSegment";
        if transition == "DISCONTINUOUS" || !is_placed(self.earlier) || !is_placed(self.later) {
            return None;
        }
        let degenerate = |cause: &str| (Discontinuity::Degenerate(cause.into()), f64::INFINITY);
        let joint = match reader.joint(self.earlier, self.later, self.kind) {
            Ok(joint) => joint,
            Err(error) if error.is_unsupported() => return None,
            Err(error) => return Some(degenerate(error.message())),
        };
        if !(joint.gap.is_finite() && joint.tangents.iter().all(|along| along.is_finite())) {
            return Some(degenerate("their numbers are out of range"));
        }
        let tolerance = self.precision * unit.factor;
        if joint.gap > tolerance {
            return Some((Discontinuity::Position(joint.gap), joint.gap));
        }
        if !transition.starts_with("CONTSAMEGRADIENT") {
            return None;
        }
        let [end, start] = joint.tangents;
        if self.kind == LayoutKind::Vertical {
            let change = start.y / start.x - end.y / end.x;
            (change.abs() > self.precision || change.is_nan())
                .then_some((Discontinuity::Gradient(change), change * joint.length))
        } else {
            // The angle that moves the earlier segment's far end by the tolerance.
            let allowed = tolerance.atan2(joint.length);
            let turn = end.angle_to(start);
            (turn.abs() > allowed).then_some((Discontinuity::Direction(turn), turn * joint.length))
        }
    }

    fn describe(&self, file: &StatedFile<'_>, fault: Discontinuity, unit: &Unit) -> Error {
        let how = match fault {
            Discontinuity::Degenerate(cause) => {
                let message = format!(
                    "the segment cannot be shown to meet {}: {cause}",
                    self.later.id()
                );
                return file.error_at(self.earlier.id(), message);
            }
            Discontinuity::Position(gap) => format!("{} from", length_text(gap, unit)),
            Discontinuity::Direction(turn) => {
                format!(
                    "at an angle of {}° to",
                    significant(turn.to_degrees().abs())
                )
            }
            Discontinuity::Gradient(change) => {
                format!("with a gradient {}% off", significant(100.0 * change.abs()))
            }
        };
        let message = format!(
            "the segment ends {how} the start of {}; the context's precision is {:e}",
            self.later.id(),
            self.precision
        );
        file.error_at(self.earlier.id(), message)
    }
}

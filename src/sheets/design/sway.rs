//! Viennese bends in a plan that is built without its cant.
//!
//! Such a bend takes its sway from the cant, and with none it would lie decimetres from where it
//! was. A printed table knows the sway, so clothoids can follow the bend instead.

use crate::error::{Error, Result};
use crate::geometry::{Plan, fit_plan};
use crate::model::{HorizontalSegment, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// How closely the clothoids follow a bend: far below anything that is staked or checked.
const TOLERANCE: f64 = MILLIMETRE / 100.0;

/// The segments, with clothoids for each whose entry in `lean_changes` is not 0.
pub(super) fn without_sway(
    segments: Vec<HorizontalSegment>,
    lean_changes: &[f64],
    report: &mut Report,
) -> Result<Vec<HorizontalSegment>> {
    let mut plain = Vec::with_capacity(segments.len());
    for (index, segment) in segments.into_iter().enumerate() {
        let lean_change = lean_changes.get(index).copied().unwrap_or(0.0);
        if lean_change == 0.0 || segment.gravity_center_line_height.is_none() {
            plain.push(segment);
            continue;
        }
        let pieces = follow(&segment, lean_change)?;
        report.warn(WarningCode::SwayWithoutCant, || {
            let error = Error::invalid(format_args!(
                "horizontal segment {} is a Viennese bend that sways with the cant, but there is \
                 no cant, so {} clothoids follow it",
                index + 1,
                pieces.len()
            ));
            error.advise("to keep the bend, build the plan together with its table of cant")
        });
        plain.extend(pieces);
    }
    Ok(plain)
}

fn follow(bend: &HorizontalSegment, lean_change: f64) -> Result<Vec<HorizontalSegment>> {
    let prepared = Plan::new(&[bend.to_plan(lean_change)])?;
    let curve = |along| {
        let point = prepared.at_segment(0, along);
        (point.position, point.tangent)
    };
    let pieces = fit_plan(curve, &[0.0, bend.length], TOLERANCE)?;
    Ok(pieces
        .iter()
        .map(|(piece, _)| HorizontalSegment::from_plan(piece))
        .collect())
}

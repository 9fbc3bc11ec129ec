//! The line in space, and the stretches of it that have no profile.
//!
//! An instrument stakes out whatever height a 3D polyline has, so none is made up: the polyline
//! ends where the profile does.

use glam::DVec3;

use super::entity::DxfShape;
use super::layers::LayerContent;
use super::sheet::DxfSheet;
use crate::error::{Error, Result};
use crate::geometry::profile_spans;
use crate::model::{Basis, Centreline, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// How far inside a stretch its ends take their heights, in metres. At the very end of a gap, the
/// segment before the gap may be the one that counts.
const JUST_INSIDE: f64 = 2e-6;

/// A stretch of an alignment that has a profile throughout, or nowhere.
struct HeightStretch {
    from: f64,
    to: f64,
    has_profile: bool,
}

/// Gives `draw` a polyline for each stretch, with the kind of layer that it belongs on.
pub(super) fn draw<'m>(
    line: &Centreline<'m>,
    sheet: &DxfSheet,
    draw: &mut dyn FnMut(LayerContent<'m>, DxfShape) -> Result<()>,
) -> Result<()> {
    let stretches = stretches(line);
    for stretch in &stretches {
        let points = stretch.stroke(line, sheet)?;
        if stretch.has_profile {
            draw(LayerContent::Spatial, DxfShape::Spatial(points))?;
        } else if stretches.len() == 1 {
            // Some programs take nothing but a 3D polyline, so every alignment has one.
            let level = points.iter().map(|point| point.with_z(0.0));
            draw(LayerContent::NoProfile, DxfShape::Spatial(level.collect()))?;
        } else {
            let flat = points.iter().map(|point| point.truncate());
            draw(LayerContent::NoProfile, DxfShape::Flat(flat.collect()))?;
        }
    }
    Ok(())
}

/// Notes how much of the alignment is drawn at height 0.
pub(super) fn note_missing(line: &Centreline<'_>, report: &mut Report) {
    let stretches = stretches(line).into_iter();
    let bare = stretches.filter(|stretch| !stretch.has_profile);
    let length: f64 = bare.map(|stretch| stretch.to - stretch.from).sum();
    if length > 0.0 {
        report.warn(WarningCode::DrawnFlat, || {
            line.about(Error::invalid(format_args!(
                "it has no profile for {} of its {}, which are drawn at height 0 on a layer of \
                 their own",
                line.length_text(length),
                line.length_text(line.length())
            )))
        });
    }
}

/// The whole alignment, by rising distance. A profile reaches across a gap of a millimetre.
fn stretches(line: &Centreline<'_>) -> Vec<HeightStretch> {
    let length = line.length();
    let profile = line.curves.profile.as_ref();
    let spans = profile.map_or_else(Vec::new, |profile| profile_spans(profile, JUST_INSIDE));
    let mut stretches = Vec::new();
    let mut reached = 0.0;
    let mut extend = |to: f64, has_profile| {
        if to - reached > MILLIMETRE {
            let to = if to < length - MILLIMETRE { to } else { length };
            stretches.push(HeightStretch {
                from: reached,
                to,
                has_profile,
            });
            reached = to;
        }
    };
    for run in spans.chunk_by(|before, after| after.from - before.to <= MILLIMETRE) {
        extend(run[0].from.min(length), false);
        extend(run[run.len() - 1].to.min(length), true);
    }
    extend(length, false);
    stretches
}

impl HeightStretch {
    /// The vertices, in the drawing.
    fn stroke(&self, line: &Centreline<'_>, sheet: &DxfSheet) -> Result<Vec<DVec3>> {
        let from = if self.from > 0.0 {
            self.from + JUST_INSIDE
        } else {
            self.from
        };
        let distances = line.stroke_distances(from, self.to, sheet.tolerance)?;
        let point = |distance| sheet.place(line.curves.frame(distance, Basis::Profile).translation);
        Ok(distances.into_iter().map(point).collect())
    }
}

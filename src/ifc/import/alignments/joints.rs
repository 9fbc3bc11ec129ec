//! What only the joints of a horizontal layout can tell: each segment should end where the next
//! one starts.

use std::f64::consts::PI;

use glam::DVec2;

use super::cubics;
use crate::ifc::import::records::{HorizontalRecord, NextStart};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{HorizontalKind, HorizontalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// The radian, the degree and the gon.
const ANGLE_UNITS: [f64; 3] = [1.0, PI / 180.0, PI / 200.0];

/// The first joints that a unit of angle is tried on.
const TRIED_JOINTS: usize = 4;

/// A gap in metres that no rounding explains.
const PLAIN_GAP: f64 = 1.0;

/// A gap in metres that rounding does explain.
const SLIGHT_GAP: f64 = 0.01;

/// Corrects the unit of the directions and the coefficients of cubics, so that segments meet.
pub(super) fn settle(
    source: &SourceFile<'_>,
    layout: InstanceId,
    record: &mut HorizontalRecord,
    report: &mut Report,
) {
    let segments = &mut record.layout.segments;
    if let Some(unit) = truer_angle_unit(segments, &record.next_starts, source.units.angle) {
        report.warn(WarningCode::DirectionUnit, || {
            source.error_at(
                layout,
                "the directions are not in the file's angle unit; \
                 they are read in the unit that makes the segments meet",
            )
        });
        record.is_restated = true;
        for segment in segments.iter_mut() {
            segment.start_direction *= unit / source.units.angle;
        }
        for next_start in record.next_starts.iter_mut().flatten() {
            next_start.direction *= unit / source.units.angle;
        }
    }
    for (segment, next_start) in segments.iter_mut().zip(&record.next_starts) {
        if segment.kind == HorizontalKind::Cubic {
            segment.cubic_coefficient = cubics::stated_coefficient(segment, *next_start);
        }
    }
}

fn gap(segment: &HorizontalSegment, next_start: DVec2) -> f64 {
    let end = segment.to_plan(0.0).end();
    end.map_or(f64::INFINITY, |end| end.position.distance(next_start))
}

/// Some exporters declare degrees and write radians, or the reverse. This gives another usual unit
/// if the first segments meet with that one, and plainly do not with the `stated` one.
fn truer_angle_unit(
    segments: &[HorizontalSegment],
    next_starts: &[Option<NextStart>],
    stated: f64,
) -> Option<f64> {
    let widest_gap = |unit: f64| {
        let mut widest = 0.0_f64;
        for (segment, next_start) in segments.iter().zip(next_starts).take(TRIED_JOINTS) {
            if let Some(next_start) = *next_start {
                let mut turned = segment.clone();
                turned.start_direction = segment.start_direction / stated * unit;
                widest = widest.max(gap(&turned, next_start.point));
            }
        }
        widest
    };
    if widest_gap(stated) <= PLAIN_GAP {
        return None;
    }
    ANGLE_UNITS
        .into_iter()
        .find(|unit| widest_gap(*unit) < SLIGHT_GAP)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_direction_of_90_that_leads_north_is_in_degrees() {
        let line = [HorizontalSegment::new(
            HorizontalKind::Line,
            [0.0; 2],
            90.0,
            100.0,
            [0.0; 2],
        )];
        let unit_for = |point| {
            let direction = 90.0;
            truer_angle_unit(&line, &[Some(NextStart { point, direction })], 1.0)
        };
        assert_eq!(unit_for(DVec2::new(0.0, 100.0)), Some(PI / 180.0));
        assert_eq!(unit_for(DVec2::from_angle(90.0) * 100.0), None);
        assert_eq!(unit_for(DVec2::new(0.0, 50.0)), None);
    }
}

//! The ways to understand a curve segment's start and length, and the choice among them.
//!
//! Each departure from the standard that exporters make is a flag of [`SegmentReading`]. Nothing in
//! a file marks them, but only the right reading ends where the next segment starts.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::polynomial::PolynomialCurve;
use super::stretch::ParentStretch;
use crate::error::Result;
use crate::ifc::import::records::{CurveMeasure, CurveSegmentRecord, ParentShape};
use crate::ifc::import::source::SourceFile;
use crate::ifc::units::FileUnits;
use crate::report::Report;
use crate::warning::WarningCode;

/// A reading that ends this near the next segment, in metres, is right.
const MEETS: f64 = 5e-3;

/// A reading that ends this near cannot be bettered, so no more are tried.
const MEETS_EXACTLY: f64 = 1e-6;

/// How many times nearer a less usual reading must end, to be preferred.
const CLEARLY_NEARER: f64 = 10.0;

/// One way to understand a segment. With no flag set, it is the standard's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SegmentReading {
    /// A value that is typed as a parameter is a length, as Civil 3D writes on clothoids.
    pub parameter_is_length: bool,
    /// The segment bends the other way than its parent, as in editions whose lengths have no sign.
    pub is_mirrored: bool,
    /// An angle on a circle is in radians, though the file's unit is another.
    pub angle_is_radians: bool,
    /// In a profile, the length is the horizontal one, and not that along the slope.
    pub length_is_horizontal: bool,
    /// In plan, the spiral's terms are wrong, and the next segment must show its shape.
    pub terms_are_wrong: bool,
}

impl SegmentReading {
    pub(super) const STANDARD: Self = Self {
        parameter_is_length: false,
        is_mirrored: false,
        angle_is_radians: false,
        length_is_horizontal: false,
        terms_are_wrong: false,
    };

    pub(super) const AS_LENGTH: Self = Self {
        parameter_is_length: true,
        ..Self::STANDARD
    };

    /// The readings that a segment may have in any kind of curve, the most usual first.
    pub(super) fn all(segment: &CurveSegmentRecord, units: &FileUnits) -> Vec<Self> {
        let mut readings = vec![Self::STANDARD, Self::AS_LENGTH];
        Self::add_variants(&mut readings, |reading| reading.is_mirrored = true);
        if segment.parent.entity == "IfcCircle" && units.angle != 1.0 {
            Self::add_variants(&mut readings, |reading| reading.angle_is_radians = true);
        }
        readings
    }

    /// Appends a changed copy of each of `readings`.
    pub(super) fn add_variants(readings: &mut Vec<Self>, change: impl Fn(&mut Self)) {
        let count = readings.len();
        readings.extend_from_within(..);
        readings[count..].iter_mut().for_each(change);
    }

    /// The stretch of its parent that `segment` stands for, when it is read in this way.
    pub(super) fn stretch(self, segment: &CurveSegmentRecord, units: &FileUnits) -> ParentStretch {
        let CurveSegmentRecord { start, length, .. } = *segment;
        let arc = |measure| self.arc_length(segment, measure, units);
        let is_polynomial = matches!(segment.parent.shape, ParentShape::Polynomial { .. });
        let length = if is_polynomial && self.takes_as_parameter(length) {
            // A polynomial's speed varies, so its arc depends on where it starts.
            let from = if start.is_parameter { start.value } else { 0.0 };
            let [before, after] =
                [from, from + length.value].map(|value| arc(CurveMeasure { value, ..length }));
            after - before
        } else {
            arc(length)
        };
        ParentStretch {
            start: arc(start),
            length,
            hand: if self.is_mirrored { -1.0 } else { 1.0 },
        }
    }

    fn takes_as_parameter(self, measure: CurveMeasure) -> bool {
        measure.is_parameter && !self.parameter_is_length
    }

    /// The metres along the parent, from its origin, that `measure` stands for.
    fn arc_length(
        self,
        segment: &CurveSegmentRecord,
        measure: CurveMeasure,
        units: &FileUnits,
    ) -> f64 {
        if !self.takes_as_parameter(measure) {
            return measure.value * units.length;
        }
        let mut size = segment.parent.parameter_size;
        if self.angle_is_radians {
            size /= units.angle;
        }
        match &segment.parent.shape {
            ParentShape::Spiral(_) => measure.value * size,
            ParentShape::Polynomial { x, y } => {
                PolynomialCurve { x, y }.arc_length(measure.value * size)
            }
        }
    }
}

/// Whether it matters to a segment that its parameters may be lengths. At 0, it does not.
pub(super) fn parameter_differs_from_length(
    segment: &CurveSegmentRecord,
    units: &FileUnits,
) -> bool {
    SegmentReading::STANDARD.stretch(segment, units)
        != SegmentReading::AS_LENGTH.stretch(segment, units)
}

/// The shape that one reading gives a segment.
pub(super) struct ReadShape<T> {
    pub shape: T,
    pub end: DVec2,
}

/// Chooses the reading of each segment of one curve.
///
/// An exporter is consistent for each kind of parent. So a segment that nothing confirms, such as
/// the last, is read like the one before it with that kind of parent.
pub(super) struct ReadingChooser<'s> {
    source: &'s SourceFile<'s>,
    /// By the parent's entity, the reading that was last confirmed.
    confirmed: FxHashMap<&'static str, SegmentReading>,
}

impl<'s> ReadingChooser<'s> {
    pub(super) fn new(source: &'s SourceFile<'s>) -> Self {
        Self {
            source,
            confirmed: FxHashMap::default(),
        }
    }

    /// What `read` makes of the best of `readings`.
    pub(super) fn choose<T>(
        &mut self,
        segment: &CurveSegmentRecord,
        readings: &[SegmentReading],
        read: impl Fn(SegmentReading) -> Result<ReadShape<T>>,
        report: &mut Report,
    ) -> Result<T> {
        let earlier = self.confirmed.get(segment.parent.entity).copied();
        let earlier = earlier.unwrap_or(SegmentReading::STANDARD);
        let next = segment.next.map(|next| next.translation.truncate());
        let Some((mut reading, shape)) = next.and_then(|next| meeting(next, readings, &read))
        else {
            // Which way the earlier segment bent says nothing of this one.
            let unmirrored = SegmentReading {
                is_mirrored: false,
                ..earlier
            };
            return Ok(read(unmirrored)?.shape);
        };
        if reading != SegmentReading::STANDARD {
            report.warn(WarningCode::SegmentReading, || {
                self.source.error_at(
                    segment.id,
                    "the segment's length or sense is not as the standard has it; \
                     it is read so that it meets the next",
                )
            });
        }
        if earlier.parameter_is_length
            && !parameter_differs_from_length(segment, &self.source.units)
        {
            reading.parameter_is_length = true;
        }
        self.confirmed.insert(segment.parent.entity, reading);
        Ok(shape)
    }
}

/// The first reading that ends at `next`, unless a later one ends clearly nearer.
fn meeting<T>(
    next: DVec2,
    readings: &[SegmentReading],
    read: impl Fn(SegmentReading) -> Result<ReadShape<T>>,
) -> Option<(SegmentReading, T)> {
    let mut best = None;
    let mut miss_to_beat = MEETS;
    for &reading in readings {
        let Ok(ReadShape { shape, end }) = read(reading) else {
            continue;
        };
        let miss = end.distance(next);
        if miss < miss_to_beat {
            best = Some((reading, shape));
            miss_to_beat = miss / CLEARLY_NEARER;
        }
        if miss < MEETS_EXACTLY {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The reading that is chosen, if the standard one and the other miss by so much.
    fn chosen(standard_miss: f64, other_miss: f64) -> Option<SegmentReading> {
        let readings = [SegmentReading::STANDARD, SegmentReading::AS_LENGTH];
        let read = |reading: SegmentReading| {
            let miss = if reading.parameter_is_length {
                other_miss
            } else {
                standard_miss
            };
            Ok(ReadShape {
                shape: (),
                end: DVec2::X * miss,
            })
        };
        meeting(DVec2::ZERO, &readings, read).map(|(reading, ())| reading)
    }

    #[test]
    fn the_standard_reading_stands_unless_another_is_clearly_nearer() {
        assert_eq!(chosen(0.002, 0.001), Some(SegmentReading::STANDARD));
        assert_eq!(chosen(0.002, 0.0001), Some(SegmentReading::AS_LENGTH));
        assert_eq!(chosen(1.0, 0.001), Some(SegmentReading::AS_LENGTH));
        assert_eq!(chosen(1.0, 0.01), None);
    }
}

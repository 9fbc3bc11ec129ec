//! The file's measure along a plan, where that is not the distance.
//!
//! North American railways measure a curve by chords of 100 ft, so its length in stations is less
//! than its arc. The *measure* of a place is its internal station less the start station. Profile,
//! cant and equations are all given by measure, and the model by distance.

/// A stretch of plan that the file measures otherwise than along its arc.
#[derive(Clone, Copy, Debug)]
pub(super) struct MeasuredStretch {
    /// The measures of the start and the end.
    pub(super) measures: [f64; 2],
    /// The distances of the start and the end.
    pub(super) distances: [f64; 2],
}

/// From measure to distance along one plan.
#[derive(Default)]
pub(super) struct PlanMeasure {
    /// In order of travel.
    stretches: Vec<MeasuredStretch>,
}

impl PlanMeasure {
    /// Adds a stretch that lies past all others.
    pub(super) fn push(&mut self, stretch: MeasuredStretch) {
        self.stretches.push(stretch);
    }

    pub(super) fn stretches(&self) -> &[MeasuredStretch] {
        &self.stretches
    }

    /// The distance of `measure`. Within a stretch the two are in proportion.
    pub(super) fn distance(&self, measure: f64) -> f64 {
        let started = self
            .stretches
            .partition_point(|it| it.measures[0] < measure);
        let Some(stretch) = self.stretches[..started].last() else {
            return measure;
        };
        let ([from, to], [start, end]) = (stretch.measures, stretch.distances);
        if measure >= to {
            end + (measure - to)
        } else {
            start + (end - start) * (measure - from) / (to - from)
        }
    }
}

//! The heights that the points of a plan carry, as in a kerb or any other string in 3D.

/// The heights along one plan, by rising distance.
#[derive(Default)]
pub(crate) struct PointHeights {
    /// Distances and heights. A vertex has two if the elements that meet there disagree.
    stated: Vec<[f64; 2]>,
    /// The distances of the ends of elements for which no height is given.
    bare: Vec<f64>,
}

impl PointHeights {
    /// Notes a point within a line string, which need not have a height.
    pub(super) fn add_vertex(&mut self, distance: f64, height: Option<f64>) {
        let Some(height) = height else { return };
        self.bare.pop_if(|bare| *bare == distance);
        match self.stated.last_mut() {
            // Some exporters fill in 0 on the kinds of element that they have no height for.
            Some([at, last]) if *at == distance && (*last == 0.0 || height == 0.0) => {
                *last += height
            }
            Some(last) if *last == [distance, height] => {}
            _ => self.stated.push([distance, height]),
        }
    }

    /// Notes the `Start` or `End` of an element.
    pub(super) fn add_end(&mut self, distance: f64, height: Option<f64>) {
        let is_known = self.stated.last().is_some_and(|[at, _]| *at == distance);
        if height.is_none() && !is_known && self.bare.last() != Some(&distance) {
            self.bare.push(distance);
        }
        self.add_vertex(distance, height);
    }

    /// The distances and heights. Heights that are all 0 only fill up the points of a plan in 2D.
    pub(crate) fn stated(&self) -> &[[f64; 2]] {
        if self.stated.iter().all(|[_, height]| *height == 0.0) {
            return &[];
        }
        &self.stated
    }

    /// The distances of the ends of elements that have no height.
    pub(crate) fn bare(&self) -> &[f64] {
        &self.bare
    }
}

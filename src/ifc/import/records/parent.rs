//! The shapes that the parent curve of an `IfcCurveSegment` can have.

/// A parent curve in its own coordinates, in metres.
#[derive(Clone)]
pub(crate) enum ParentShape {
    /// A curve that is given by its curvature, as lines and circles are too.
    Spiral(SpiralTerms),
    /// The coefficients of each coordinate, by rising power of the parameter.
    Polynomial { x: Vec<f64>, y: Vec<f64> },
}

/// The terms that add up to a spiral's curvature at the arc length `s`, in a segment of length
/// `L`. The default is a line.
#[derive(Clone, Copy, Default)]
pub(crate) struct SpiralTerms {
    /// The coefficients of the rising powers of `s`.
    pub powers: [f64; 8],
    /// The coefficient of `cos(πs/L)`.
    pub cosine: f64,
    /// The coefficient of `sin(2πs/L)`.
    pub sine: f64,
    /// The height of the centre of gravity, for a Viennese bend whose terms leave out its sway.
    pub gravity_height: Option<f64>,
}

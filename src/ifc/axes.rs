//! The two readings of a linear placement's axes.

/// How the `Axis` and `RefDirection` of a linear placement are meant. Nothing in a file marks it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// For reading: as the file's edition says, unless its cached positions show otherwise. For
    /// writing: relative to the curve in a new file, and as the base has them in a merge.
    #[default]
    Auto,
    /// Relative to the curve, as IFC 4.3 says.
    Curve,
    /// In the alignment's cartesian coordinates.
    Cartesian,
}

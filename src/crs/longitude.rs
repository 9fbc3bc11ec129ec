//! Longitudes wrap round at the antimeridian.

/// The same angle from -180° to 180°.
pub(crate) fn within_half_turn(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}

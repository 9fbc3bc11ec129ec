//! The sway of a Viennese bend: the curvature that it adds so that the vehicle's centre of gravity,
//! and not the track, follows the law while the cant changes.

/// The second derivative of the Viennese law is this many times [`sway_share`].
const LAW_BENDING: f64 = 420.0;

/// The factor of [`sway_share`] in the curvature. `lean_change` is the change of cant over the
/// bend, as a share of the distance between the rail heads.
pub(crate) fn viennese_sway(gravity_height: f64, lean_change: f64, length: f64) -> f64 {
    -LAW_BENDING * gravity_height * lean_change / (length * length)
}

/// The height of the centre of gravity for which [`viennese_sway`] gives `sway`.
pub(crate) fn gravity_height_of_sway(sway: f64, lean_change: f64, length: f64) -> f64 {
    sway * length * length / (-LAW_BENDING * lean_change)
}

/// The shape of the sway along the bend, for `t` from 0 to 1.
pub(crate) fn sway_share(t: f64) -> f64 {
    (t * (1.0 - t)).powi(2) * (1.0 - 2.0 * t)
}

/// The integral of [`sway_share`] from 0 to `t`.
pub(super) fn sway_integral(t: f64) -> f64 {
    (t * (1.0 - t)).powi(3) / 3.0
}

/// The `t` at which [`sway_share`] has its extremes: ½ ∓ √5/10.
pub(super) const SWAY_PEAKS: [f64; 2] = [0.276_393_202_250_021, 0.723_606_797_749_979];

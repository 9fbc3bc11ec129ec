//! How much of a difference is put down to the rounding in a file.

/// Places closer than this count as one, and a distance this far past an end is that end. Files
/// round to millimetres.
pub(crate) const MILLIMETRE: f64 = 1e-3;

/// A change of direction above this, a millimetre in a metre, is a kink and not rounding.
pub(crate) const KINK: f64 = 1e-3;

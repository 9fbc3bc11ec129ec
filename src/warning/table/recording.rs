//! Extents as linear locations.

use crate::warning::code::warnings;

warnings! {
    "Extents as linear locations";
}

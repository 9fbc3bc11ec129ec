//! Extents.

use crate::warning::code::warnings;

warnings! {
    "Extents";
}

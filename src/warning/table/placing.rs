//! Markers, properties and elevations of placed products.

use crate::warning::code::warnings;

warnings! {
    "Markers, properties and elevations of placed products";
}

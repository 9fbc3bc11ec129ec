//! Shapes of products.

use crate::warning::code::warnings;

warnings! {
    "Shapes of products";
}

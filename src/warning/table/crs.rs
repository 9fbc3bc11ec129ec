//! Reference systems.

use crate::warning::code::warnings;

warnings! {
    "Reference systems";
}

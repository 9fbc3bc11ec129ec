//! Revising an alignment.

use crate::warning::code::warnings;

warnings! {
    "Revising an alignment";
}

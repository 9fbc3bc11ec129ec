//! Writing onto a base: what stays and what goes.

use crate::warning::code::warnings;

warnings! {
    "Writing onto a base: what stays and what goes";
}

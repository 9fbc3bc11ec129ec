//! Reading what an export wrote.

use crate::warning::code::warnings;

warnings! {
    "Reading what an export wrote";
}

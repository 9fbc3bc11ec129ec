//! Stakes and curve tables.

use crate::warning::code::warnings;

warnings! {
    "Stakes and curve tables";
}

//! Workbooks and surveyed points.

use crate::warning::code::warnings;

warnings! {
    "Workbooks and surveyed points";
}

//! DXF.

use crate::warning::code::warnings;

warnings! {
    "DXF";
}

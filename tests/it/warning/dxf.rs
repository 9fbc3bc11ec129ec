//! DXF.

use super::twins::cases;

cases! {}

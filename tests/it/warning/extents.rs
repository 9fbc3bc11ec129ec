//! Extents.

use super::twins::cases;

cases! {}

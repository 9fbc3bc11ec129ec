//! Extents as linear locations.

use super::twins::cases;

cases! {}

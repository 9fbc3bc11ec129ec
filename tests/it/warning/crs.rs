//! Reference systems.

use super::twins::cases;

cases! {}

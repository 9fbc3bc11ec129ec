//! Shapes of products.

use super::twins::cases;

cases! {}

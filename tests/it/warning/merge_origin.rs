//! Writing onto a base: what stays and what goes.

use crate::warning::twins::cases;

cases! {}

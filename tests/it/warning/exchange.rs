//! Reading what an export wrote.

use crate::warning::twins::cases;

cases! {}

//! GlobalIds for instances that a program creates. The library's own jobs derive theirs.

use uuid::Uuid;

use crate::model::GlobalId;

impl GlobalId {
    /// An id that no other has (a version 4 UUID). Unlike [`Self::from_name`] and [`Self::derive`],
    /// it differs from run to run.
    pub fn random() -> Self {
        Self::from_u128(Uuid::new_v4().as_u128())
    }
}

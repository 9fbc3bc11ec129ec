//! An error that belongs to one object of the model.

use crate::error::Error;
use crate::model::data::{GlobalId, Object};

/// Why the alignment or element with this id is unsound.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) id: GlobalId,
    pub(crate) error: Error,
}

impl Fault {
    /// Puts the name and id of `object` in front of `error`.
    pub(in crate::model) fn new(object: Object<'_>, error: Error) -> Self {
        Self {
            id: object.global_id,
            error: error.context(object),
        }
    }
}

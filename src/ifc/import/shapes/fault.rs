//! Why an item gives no surface.

use crate::error::{Error, ErrorKind};
use crate::graph::Entity;
use crate::instance_id::InstanceId;

/// A kind of item, curve, profile or surface that is not read.
#[derive(Clone, Debug)]
pub(crate) struct UnreadShape {
    /// The entity's name.
    pub kind: String,
    /// The first of its kind in the shape.
    pub instance: InstanceId,
}

#[derive(Clone, Debug)]
pub(super) enum ShapeFault {
    Unread(UnreadShape),
    Broken(Error),
}

pub(super) type ShapeResult<T> = Result<T, ShapeFault>;

impl ShapeFault {
    pub(super) fn unread(entity: &Entity<'_>) -> Self {
        Self::Unread(UnreadShape {
            kind: entity.type_name().to_owned(),
            instance: entity.id(),
        })
    }

    pub(super) fn is_limit(&self) -> bool {
        matches!(self, Self::Broken(error) if error.kind() == ErrorKind::Limit)
    }
}

impl From<Error> for ShapeFault {
    fn from(error: Error) -> Self {
        Self::Broken(error)
    }
}

//! What a three-way merge finds.

use std::fmt::{self, Display};

use crate::model::baseline::Listed;
use crate::model::{GlobalId, Model};

/// One of the two versions that have come of a baseline.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MergeSide {
    Model,
    Base,
}

/// The merged model, and what is to be said of it.
pub(super) struct MergedModel {
    pub(super) model: Model,
    pub(super) conflicts: Vec<Conflict>,
    /// The objects that the base has added, changed or removed since, and that are left so.
    pub(super) later_work: Vec<String>,
}

/// Something that the model and the base have changed in different ways.
pub(super) struct Conflict {
    pub(super) id: GlobalId,
    /// The object's class and name.
    pub(super) title: String,
    pub(super) kind: ConflictKind,
}

pub(super) enum ConflictKind {
    /// The name of a field or a property that has two new values.
    Field(String),
    /// This side has removed the object, and the other has changed it.
    RemovedBy(MergeSide),
    /// This side has removed the object, and the other has made this one refer to it.
    NeededBy(MergeSide, String),
    /// Each side has made the object another kind of thing.
    Kind,
}

impl Conflict {
    pub(super) fn new(object: &impl Listed, kind: ConflictKind) -> Self {
        Self {
            id: object.common().global_id,
            title: object.title(),
            kind,
        }
    }
}

impl Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.title)?;
        match &self.kind {
            ConflictKind::Field(name) => write!(f, "both have changed {name}"),
            ConflictKind::RemovedBy(side) => {
                write!(f, "{side} removes it, and {} has changed it", side.other())
            }
            ConflictKind::NeededBy(side, user) => {
                write!(
                    f,
                    "{side} removes it, and {user} of {} needs it",
                    side.other()
                )
            }
            ConflictKind::Kind => f.write_str("both have changed what kind of thing it is"),
        }
    }
}

impl MergeSide {
    fn other(self) -> Self {
        match self {
            Self::Model => Self::Base,
            Self::Base => Self::Model,
        }
    }
}

impl Display for MergeSide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Model => "the model",
            Self::Base => "the base",
        })
    }
}

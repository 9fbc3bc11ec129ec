//! The result of a comparison.

use std::fmt::{self, Display};

use serde::Serialize;

use super::pairing::Pairing;
use crate::error::printable;
use crate::model::data::{GlobalId, Object};

/// The result of [`Network::diff`](crate::Network::diff).
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Diff {
    /// Everything that differs by more than the tolerance.
    pub differences: Vec<Difference>,
    /// For each alignment that both models have, how far the two lie apart.
    pub deviations: Vec<Deviation>,
    /// The furthest that a located element of both models has moved, in metres.
    pub largest_move: f64,
}

/// One thing that differs. It displays as a sentence.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Whether the object was added, removed or changed.
    pub change: Change,
    /// The object's id in the first model, or in the second if it was added.
    pub global_id: GlobalId,
    /// The object's kind and name, such as `signal S12`.
    pub subject: String,
    /// What happened in words, such as `moved 0.40 m along`.
    pub detail: String,
}

/// The kind of a [`Difference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Change {
    /// Only the second model has the object.
    Added,
    /// Only the first model has the object.
    Removed,
    /// Both models have the object, and it differs.
    Changed,
}

/// The largest distance between the points of two alignments at equal distances along.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Deviation {
    /// The alignment's id in the first model.
    pub global_id: GlobalId,
    /// The alignment's name, or its id if it has none.
    pub alignment: String,
    /// The largest deviation in metres, of the centreline or of a rail's height.
    pub largest: f64,
    /// The distance along at which the largest deviation occurs.
    pub distance: f64,
}

impl Diff {
    /// Whether the models are equal within the tolerance.
    pub fn is_empty(&self) -> bool {
        self.differences.is_empty()
    }

    pub(super) fn report(
        &mut self,
        change: Change,
        global_id: GlobalId,
        subject: String,
        detail: String,
    ) {
        self.differences.push(Difference {
            change,
            global_id,
            subject,
            detail,
        });
    }

    /// Reports what only one model has, and returns the rest in pairs.
    pub(super) fn report_unpaired<'a, T>(
        &mut self,
        pairing: Pairing<'a, T>,
        object: fn(&T) -> Object<'_>,
        subject: impl Fn(&T) -> String,
    ) -> Vec<(&'a T, &'a T)> {
        for item in pairing.removed {
            let id = object(item).global_id;
            self.report(Change::Removed, id, subject(item), "was removed".into());
        }
        for item in pairing.added {
            let id = object(item).global_id;
            self.report(Change::Added, id, subject(item), "was added".into());
        }
        pairing.pairs
    }
}

impl Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&format!("{} {}", self.subject, self.detail)))
    }
}

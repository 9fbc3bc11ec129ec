//! The `state` of an element: whether it is proposed, or stands already.

use super::element::XmlElement;
use crate::model::ProfileRole;

/// A value of `state`. Of two elements for one purpose, that with the lesser state is taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    /// Also the state of an element that has none.
    #[default]
    Proposed,
    Existing,
    Abandoned,
    Destroyed,
}

impl State {
    /// The state of `element`, which lies within an element of this state. Whatever word is not
    /// one of the schema's is not a proposal.
    pub(super) fn of_child(self, element: &XmlElement<'_>) -> Self {
        match element.keyword("state").as_deref() {
            None => self,
            Some("proposed") => Self::Proposed,
            Some("abandoned") => Self::Abandoned,
            Some("destroyed") => Self::Destroyed,
            Some(_) => Self::Existing,
        }
    }

    /// The state of an element that lies directly in the root of the scanned tree.
    pub(super) fn of(element: &XmlElement<'_>) -> Self {
        Self::default().of_child(element)
    }

    /// The role of a `ProfAlign` in this state.
    pub(super) fn role(self) -> ProfileRole {
        match self {
            Self::Proposed => ProfileRole::Design,
            Self::Existing => ProfileRole::Existing,
            Self::Abandoned => ProfileRole::Abandoned,
            Self::Destroyed => ProfileRole::Destroyed,
        }
    }
}

/// The `state` of a `ProfAlign` with this role. A design needs none.
pub(super) fn state_of_role(role: ProfileRole) -> Option<&'static str> {
    match role {
        ProfileRole::Design => None,
        ProfileRole::Ground => Some(ProfileRole::Existing.label()),
        other => Some(other.label()),
    }
}

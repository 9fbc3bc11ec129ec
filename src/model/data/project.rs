//! The project that a model belongs to.

use serde::{Deserialize, Serialize};

use super::global_id::GlobalId;

/// The project of a [`Model`](super::Model).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[non_exhaustive]
pub struct Project {
    /// The project's id, which ties a model to the file that it came from.
    #[serde(default)]
    pub global_id: GlobalId,
    /// The name.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The description.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
}

//! Property sets that a model file states once for many objects.

use serde::{Deserialize, Serialize};

use super::global_id::GlobalId;
use super::property::PropertySets;

/// Property sets that each of the listed objects has besides its own. A file has such sets only
/// where repeating them would make it huge. An object's own set of the same name takes their place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub(crate) struct SharedSets {
    /// The ids of the objects.
    pub(crate) objects: Vec<GlobalId>,
    /// The sets, by name.
    pub(crate) property_sets: PropertySets,
}

//! The id, name and labels of a segment of any layout.

use serde::{Deserialize, Serialize};

use super::global_id::GlobalId;

/// What a source calls a segment. None of it affects the shape.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
#[non_exhaustive]
pub struct SegmentIdentity {
    /// The id that the source gave. If it is nil, an export derives one.
    #[serde(skip_serializing_if = "GlobalId::is_nil")]
    pub global_id: GlobalId,
    /// The name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The label of the segment's first point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_tag: Option<String>,
    /// The label of the segment's last point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub end_tag: Option<String>,
}

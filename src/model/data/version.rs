//! The two fields that open a model file: the name of the format and its version.

use serde::{Deserialize, Serialize};

/// The version that is written. Each version has only added keys, so one reader serves them all.
pub(crate) const VERSION: u64 = 2;

/// Marks a model file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum FormatName {
    #[default]
    Chainage,
}

/// The version of the format.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(try_from = "u64", into = "u64")]
pub(crate) struct Version {
    /// Whether the file that was read has version 1.
    pub(in crate::model) is_first: bool,
}

/// The version that a model was read from is no part of what it says.
impl PartialEq for Version {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl From<Version> for u64 {
    fn from(_: Version) -> Self {
        VERSION
    }
}

impl TryFrom<u64> for Version {
    type Error = String;

    fn try_from(version: u64) -> Result<Self, String> {
        if (1..=VERSION).contains(&version) {
            Ok(Self {
                is_first: version == 1,
            })
        } else {
            Err(format!("there is no version {version} of the model file"))
        }
    }
}

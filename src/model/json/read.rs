//! Reads a model file.

use serde::Deserialize;

use super::error::locate_json_error;
use super::ids::derive_missing_ids;
use super::sharing::distribute_shared_sets;
use crate::error::{Error, ErrorCode, Result};
use crate::model::data::{Model, VERSION};

/// Parses a model file, and gives an id to whatever has none. The model is not validated.
pub(crate) fn read(text: &str) -> Result<Model> {
    let mut model: Model = serde_json::from_str(text).map_err(|cause| explain(text, &cause))?;
    model.remember_version();
    derive_missing_ids(&mut model);
    distribute_shared_sets(&mut model)?;
    Ok(model)
}

/// The one field that every version of the file has.
#[derive(Deserialize)]
struct StatedVersion {
    version: u64,
}

/// The error for a file that does not parse. A file of a newer version fails on its first new key,
/// but the version is the real cause.
fn explain(text: &str, cause: &serde_json::Error) -> Error {
    if let Ok(StatedVersion { version }) = serde_json::from_str(text)
        && version > VERSION
    {
        return Error::invalid(format_args!(
            "the model file has version {version}, which is newer than this program's {VERSION}"
        ))
        .coded(ErrorCode::Unsupported)
        .advise("install a newer chainage");
    }
    locate_json_error(text, cause)
}

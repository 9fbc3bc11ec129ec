//! Reads a model file.

use serde::Deserialize;

use super::error::locate_json_error;
use crate::error::{Error, Result};
use crate::model::data::{Frozen, GlobalId, Model, VERSION};

/// Parses a model file, and gives an id to whatever has none. The model is not validated.
pub(crate) fn read(text: &str) -> Result<Model> {
    let mut model = serde_json::from_str(text).map_err(|cause| explain(text, &cause))?;
    derive_missing_ids(&mut model);
    Ok(model)
}

/// Someone who adds an object by hand can leave its id out. The id is then derived from what the
/// object says, so that it is the same on every read.
fn derive_missing_ids(model: &mut Model) {
    if model.project.global_id.is_nil() {
        model.project.global_id = GlobalId::from_name(&Frozen(&model.project.name).to_string());
    }
    let project = model.project.global_id;
    let unlocated = model
        .types
        .iter_mut()
        .chain(&mut model.design_alignments)
        .chain(&mut model.elements);
    for element in unlocated {
        if element.global_id.is_nil() {
            let (class, name) = (Frozen(&element.ifc.class), Frozen(&element.name));
            element.global_id = project.derive(format_args!("{class} {name}"));
        }
    }
    for alignment in &mut model.alignments {
        if alignment.global_id.is_nil() {
            let name = Frozen(&alignment.name);
            alignment.global_id = project.derive(format_args!("alignment {name}"));
        }
    }
    for element in &mut model.located_elements {
        if element.global_id.is_nil() {
            element.global_id = element.id_from_content();
        }
    }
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
        .advise("install a newer chainage");
    }
    locate_json_error(text, cause)
}

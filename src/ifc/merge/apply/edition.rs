//! Which editions can take an edit of geometry.

use crate::error::{Error, ErrorCode, Result};
use crate::ifc::edit::Editor;
use crate::schema::Edition;

/// Refuses the editions before RC3, which have other entities for alignments and placements.
pub(super) fn require_current_geometry(editor: &Editor<'_>) -> Result<()> {
    let edition = editor.graph().edition();
    if edition >= Edition::Rc3 {
        return Ok(());
    }
    let error = Error::invalid(format_args!(
        "alignments and placements cannot be edited in a file of the edition {}",
        edition.label()
    ))
    .coded(ErrorCode::Unsupported);
    Err(error.advise("run `chainage upgrade` on the base first"))
}

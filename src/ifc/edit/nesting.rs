//! Finds what an object nests, with the edits so far.

use super::editor::Editor;
use crate::error::Result;
use crate::instance_id::InstanceId;

/// One `IfcRelNests`.
pub(crate) struct NestInstance {
    pub(crate) relationship: InstanceId,
    pub(crate) members: Vec<InstanceId>,
}

/// The relationships by which `owner` nests others.
pub(crate) fn nests_of(editor: &Editor<'_>, owner: InstanceId) -> Result<Vec<NestInstance>> {
    let referrers = editor.possible_referrers(owner);
    let candidates = referrers.filter(|&referrer| editor.is_a(referrer, "IfcRelNests"));
    let mut nests = Vec::new();
    for relationship in editor.present(candidates) {
        let record = editor.get(relationship)?;
        if record.reference("RelatingObject") == Some(owner) {
            nests.push(NestInstance {
                relationship,
                members: record.references("RelatedObjects"),
            });
        }
    }
    Ok(nests)
}

//! The links that tie layouts to their alignment, and segments to their layout.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::ifc::edit::{Editor, remove, take_out};
use crate::instance_id::InstanceId;

/// Takes `parts` out of each `IfcRelAggregates` of `whole`. Some exporters aggregate what the
/// standard nests, and a part that is nested anew must not be tied twice.
pub(super) fn stop_aggregating(
    editor: &mut Editor<'_>,
    whole: InstanceId,
    parts: &[InstanceId],
) -> Result<()> {
    let parts: FxHashSet<InstanceId> = parts.iter().copied().collect();
    let referrers = editor.possible_referrers(whole);
    let links = referrers.filter(|&referrer| editor.is_a(referrer, "IfcRelAggregates"));
    for link in editor.present(links) {
        if editor.get(link)?.reference("RelatingObject") == Some(whole)
            && !take_out(editor, link, Some("RelatedObjects"), &parts)?
        {
            remove(editor, [link])?;
        }
    }
    Ok(())
}

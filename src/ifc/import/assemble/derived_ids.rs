//! The ids of layouts and segments that are not worth keeping.

use crate::ifc::extension::Generated;
use crate::ifc::vocabulary::SegmentKind;
use crate::model::{
    Alignment, CantKind, GlobalId, HorizontalKind, SegmentIdentity, VerticalAlignment, VerticalKind,
};

/// Clears each id that an export would derive anyway, and each that `claim` refuses.
pub(super) fn forget_derived_ids(
    alignment: &mut Alignment,
    mut claim: impl FnMut(GlobalId) -> bool,
) {
    let id = alignment.global_id;
    if let Some(layout) = &mut alignment.horizontal {
        let derived = Generated::Layout(HorizontalKind::LAYOUT).of(id);
        let segments = layout
            .segments
            .iter_mut()
            .map(|segment| &mut segment.identity);
        forget_in_layout(&mut layout.global_id, derived, segments, &mut claim);
    }
    if let Some(layout) = &mut alignment.main_vertical {
        forget_in_profile(layout, id, &mut claim);
    }
    for (layout, number) in alignment.other_verticals.iter_mut().zip(1..) {
        forget_in_profile(layout, Generated::Variant(number).of(id), &mut claim);
    }
    if let Some(layout) = &mut alignment.cant {
        let derived = Generated::Layout(CantKind::LAYOUT).of(id);
        let segments = layout
            .segments
            .iter_mut()
            .map(|segment| &mut segment.identity);
        forget_in_layout(&mut layout.global_id, derived, segments, &mut claim);
    }
}

fn forget_in_profile(
    layout: &mut VerticalAlignment,
    owner: GlobalId,
    claim: &mut impl FnMut(GlobalId) -> bool,
) {
    let derived = Generated::Layout(VerticalKind::LAYOUT).of(owner);
    let segments = layout
        .segments
        .iter_mut()
        .map(|segment| &mut segment.identity);
    forget_in_layout(&mut layout.global_id, derived, segments, claim);
}

/// `derived` is the id that an export would give the layout.
fn forget_in_layout<'a>(
    layout: &mut GlobalId,
    derived: GlobalId,
    segments: impl Iterator<Item = &'a mut SegmentIdentity>,
    claim: &mut impl FnMut(GlobalId) -> bool,
) {
    if *layout == derived || !claim(*layout) {
        *layout = GlobalId::default();
    }
    let owner = layout.or_else(|| derived);
    let closing = Generated::Closing.of(owner);
    for (index, segment) in segments.enumerate() {
        // A closing segment that has been given a length is followed by a new one with its id.
        let derived = [Generated::Segment(index).of(owner), closing];
        if derived.contains(&segment.global_id) || !claim(segment.global_id) {
            segment.global_id = GlobalId::default();
        }
    }
}

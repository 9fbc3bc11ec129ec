//! Pairs the segments of an edited layout with those that it had.

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::SegmentMatches;
use crate::ifc::export::segments::SegmentNodes;

/// A segment continues the old one with its GlobalId. Segments with no id are paired by their
/// places: from the end as far as they are unchanged, and the rest from the start.
pub(super) fn match_segments(old: &[SegmentNodes], new: &[SegmentNodes]) -> SegmentMatches {
    let mut continued = match_by_id(old, new);
    let olds = without_id(old);
    let news = without_id(new);
    let from_end = olds.iter().rev().zip(news.iter().rev());
    let unchanged = from_end
        .take_while(|&(&a, &b)| old[a].parameters == new[b].parameters)
        .count();
    let (old_head, old_tail) = olds.split_at(olds.len() - unchanged);
    let (new_head, new_tail) = news.split_at(news.len() - unchanged);
    let heads = old_head.iter().zip(new_head);
    for (&old_index, &index) in heads.chain(old_tail.iter().zip(new_tail)) {
        continued[index] = Some(old_index);
    }
    let taken: FxHashSet<usize> = continued.iter().flatten().copied().collect();
    let dropped = (0..old.len()).filter(|index| !taken.contains(index));
    SegmentMatches {
        dropped: dropped.collect(),
        continued,
    }
}

fn match_by_id(old: &[SegmentNodes], new: &[SegmentNodes]) -> Vec<Option<usize>> {
    let mut unmatched = FxHashMap::default();
    for (index, segment) in old.iter().enumerate() {
        if !segment.identity.global_id.is_nil() {
            unmatched.insert(segment.identity.global_id, index);
        }
    }
    let ids = new.iter().map(|segment| segment.identity.global_id);
    ids.map(|id| unmatched.remove(&id)).collect()
}

/// The indices of the segments that have no GlobalId of their own.
fn without_id(segments: &[SegmentNodes]) -> Vec<usize> {
    let indices = 0..segments.len();
    indices
        .filter(|&index| segments[index].identity.global_id.is_nil())
        .collect()
}

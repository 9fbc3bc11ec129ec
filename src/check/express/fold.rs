//! A value of an instance that follows from the same value of its parts, however deep they nest.

use super::memo::SharedMemo;
use super::peer::Peer;
use crate::step::Slot;

enum FoldStep<'a> {
    Open(Peer<'a>),
    /// The instance's parts have their values.
    Close(Peer<'a>, Vec<Peer<'a>>),
}

/// The value of `whole`, which is unknown if that of any part is, or if a part contains itself.
pub(super) fn fold_parts<'a, T: Clone>(
    whole: Peer<'a>,
    memo: &SharedMemo<Slot, Option<T>>,
    parts_of: fn(Peer<'a>) -> Option<Vec<Peer<'a>>>,
    combine: fn(Peer<'a>, Vec<T>) -> Option<T>,
) -> Option<T> {
    let mut known = memo.lock();
    let mut steps = vec![FoldStep::Open(whole)];
    while let Some(step) = steps.pop() {
        match step {
            FoldStep::Open(peer) if known.contains_key(&peer.slot) => {}
            FoldStep::Open(peer) => {
                // An open instance counts as unknown, which is what a cycle then finds.
                known.insert(peer.slot, None);
                if let Some(parts) = parts_of(peer) {
                    steps.push(FoldStep::Close(peer, parts.clone()));
                    steps.extend(parts.into_iter().map(FoldStep::Open));
                }
            }
            FoldStep::Close(peer, parts) => {
                let values = parts.iter().map(|part| known.get(&part.slot)?.clone());
                let values: Option<Vec<T>> = values.collect();
                known.insert(peer.slot, values.and_then(|values| combine(peer, values)));
            }
        }
    }
    known.get(&whole.slot)?.clone()
}

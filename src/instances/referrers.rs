//! For each instance, the attributes that refer to it.
//!
//! The rows of all instances lie end to end in one vector, at eight bytes a reference. The first
//! edit of a row moves it into a tree of its own, so that later edits take logarithmic time. A row
//! is sorted by role, which lets an inverse attribute jump over the references that it does not
//! want: a context has a handful of subcontexts among a million shapes.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::step::Slot;

/// One attribute of one instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct AttributePlace {
    pub slot: Slot,
    pub position: usize,
}

/// One reference, as the store reports it.
#[derive(Clone, Copy)]
pub(super) struct StatedReference {
    pub from: AttributePlace,
    /// A number that the referrer shares only with instances of its own entity.
    pub entity: usize,
    pub to: Slot,
}

/// One reference, as its target's row has it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mention {
    /// The position in [`ReferrerIndex::roles`].
    role: u32,
    referrer: Slot,
}

impl Mention {
    fn first_of(role: u32) -> Self {
        Self {
            role,
            referrer: Slot::new(0),
        }
    }
}

/// The references of a file, by their targets.
#[derive(Clone, Default)]
pub(super) struct ReferrerIndex {
    /// Each pair of an entity and a position that holds a reference.
    roles: IndexSet<(usize, usize), FxBuildHasher>,
    /// Where each slot's row starts in `mentions`, and last where the rows end.
    starts: Vec<usize>,
    mentions: Vec<Mention>,
    /// The rows that have been edited, with how often each mention occurs.
    edited_rows: FxHashMap<Slot, BTreeMap<Mention, usize>>,
}

impl ReferrerIndex {
    /// Indexes the references that `list` gives, whose targets are among `slot_count` slots.
    pub fn new(slot_count: usize, list: impl FnOnce(&mut dyn FnMut(StatedReference))) -> Self {
        let mut index = Self::default();
        let mut found = Vec::new();
        list(&mut |reference| found.push((reference.to, index.mention(reference))));
        // A counting sort: each cell goes from its row's length to its end, and back to its start.
        let mut starts = vec![0; slot_count + 1];
        found.iter().for_each(|(to, _)| starts[to.index()] += 1);
        (1..starts.len()).for_each(|slot| starts[slot] += starts[slot - 1]);
        index.mentions = vec![Mention::first_of(0); found.len()];
        for (to, mention) in found.into_iter().rev() {
            starts[to.index()] -= 1;
            index.mentions[starts[to.index()]] = mention;
        }
        for row in starts.windows(2) {
            index.mentions[row[0]..row[1]].sort_unstable();
        }
        Self { starts, ..index }
    }

    /// The attributes that refer to `target`, once for each reference, in file order.
    ///
    /// `is_wanted` is asked once, and answers for all that have the same entity and position.
    pub fn places(
        &self,
        target: Slot,
        is_wanted: impl Fn(AttributePlace) -> bool,
    ) -> Vec<AttributePlace> {
        let (mut places, mut role) = (Vec::new(), 0);
        while let Some(first) = self.row_from(target, role).next() {
            if is_wanted(self.place(first)) {
                let row = self.row_from(target, role);
                let alike = row.take_while(|mention| mention.role == first.role);
                places.extend(alike.map(|mention| self.place(mention)));
            }
            role = first.role + 1;
        }
        // The stable sort merges the runs that are already in order.
        places.sort();
        places
    }

    pub fn add(&mut self, reference: StatedReference) {
        let mention = self.mention(reference);
        *self.edited_row(reference.to).entry(mention).or_default() += 1;
    }

    /// Forgets every reference from the attribute of `reference` to its target.
    pub fn remove(&mut self, reference: StatedReference) {
        let mention = self.mention(reference);
        self.edited_row(reference.to).remove(&mention);
    }

    fn mention(&mut self, reference: StatedReference) -> Mention {
        let role = (reference.entity, reference.from.position);
        Mention {
            role: self.roles.insert_full(role).0 as u32,
            referrer: reference.from.slot,
        }
    }

    fn place(&self, mention: Mention) -> AttributePlace {
        AttributePlace {
            slot: mention.referrer,
            position: self.roles[mention.role as usize].1,
        }
    }

    /// The row of `target`, without the roles before `role`.
    fn row_from(&self, target: Slot, role: u32) -> impl Iterator<Item = Mention> {
        let edited = self.edited_rows.get(&target);
        let packed = match edited {
            Some(_) => &[],
            None => packed_row(&self.starts, &self.mentions, target),
        };
        let packed = &packed[packed.partition_point(|mention| mention.role < role)..];
        let edited = edited
            .into_iter()
            .flat_map(move |row| row.range(Mention::first_of(role)..));
        let edited = edited.flat_map(|(&mention, &count)| repeat_n(mention, count));
        packed.iter().copied().chain(edited)
    }

    fn edited_row(&mut self, target: Slot) -> &mut BTreeMap<Mention, usize> {
        self.edited_rows.entry(target).or_insert_with(|| {
            let runs = packed_row(&self.starts, &self.mentions, target).chunk_by(Mention::eq);
            runs.map(|run| (run[0], run.len())).collect()
        })
    }
}

/// The row as it was when the index was built, which is empty for a later instance.
fn packed_row<'m>(starts: &[usize], mentions: &'m [Mention], target: Slot) -> &'m [Mention] {
    match starts.get(target.index()..) {
        Some(&[start, end, ..]) => &mentions[start..end],
        _ => &[],
    }
}

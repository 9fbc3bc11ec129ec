//! The names of `Alignment`s, which the schema requires, and requires to differ.
//!
//! An alignment with no name is written under its GlobalId, and one whose name is taken has its
//! GlobalId after the name. The reader takes both away again.

use rustc_hash::FxHashSet;

use super::element::in_xml;
use crate::model::{Alignment, GlobalId};

/// The names that the alignments of a file have taken.
#[derive(Default)]
pub(super) struct AlignmentNames(FxHashSet<String>);

impl AlignmentNames {
    /// The name to write for `alignment`.
    pub(super) fn take(&mut self, alignment: &Alignment) -> String {
        let mut name = in_xml(&alignment.object().label());
        let ending = ending(alignment.global_id);
        if name.ends_with(&ending) {
            name += &ending;
        }
        while !self.0.insert(name.clone()) {
            name += &ending;
        }
        name
    }
}

/// The name in the model of the alignment `id` that a file calls `written`.
pub(super) fn own_name(written: &str, id: GlobalId) -> Option<String> {
    let name = written.strip_suffix(&ending(id)).unwrap_or(written);
    (GlobalId::decode(name) != Some(id)).then(|| name.into())
}

fn ending(id: GlobalId) -> String {
    format!(" ({id})")
}

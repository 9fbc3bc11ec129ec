//! The number of an alignment within one import, and a list with a value for each.

use std::ops::{Index, IndexMut};

use crate::model::GlobalId;

/// Counts the `IfcAlignment`s in file order, and then the curves that stand in for one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AlignmentIndex(usize);

impl AlignmentIndex {
    /// Ties a child to its parent until the real ids, which may be repeated, are given out.
    pub(super) fn provisional_id(self) -> GlobalId {
        GlobalId::from_u128(self.0 as u128 + 1)
    }
}

/// One value for each alignment.
#[derive(Clone)]
pub(crate) struct PerAlignment<T>(Vec<T>);

impl<T> PerAlignment<T> {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn indices(&self) -> impl Iterator<Item = AlignmentIndex> + use<T> {
        (0..self.0.len()).map(AlignmentIndex)
    }

    pub(crate) fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub(super) fn values_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.0.iter_mut()
    }

    pub(crate) fn into_values(self) -> std::vec::IntoIter<T> {
        self.0.into_iter()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (AlignmentIndex, &T)> {
        self.indices().zip(&self.0)
    }

    /// The index that the next [`Self::push`] fills.
    pub(super) fn next_index(&self) -> AlignmentIndex {
        AlignmentIndex(self.0.len())
    }

    pub(super) fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// The values of two alignments, or `None` if they are the same.
    pub(super) fn pair_mut(&mut self, a: AlignmentIndex, b: AlignmentIndex) -> Option<[&mut T; 2]> {
        self.0.get_disjoint_mut([a.0, b.0]).ok()
    }
}

impl<T> FromIterator<T> for PerAlignment<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T> Index<AlignmentIndex> for PerAlignment<T> {
    type Output = T;

    fn index(&self, index: AlignmentIndex) -> &T {
        &self.0[index.0]
    }
}

impl<T> IndexMut<AlignmentIndex> for PerAlignment<T> {
    fn index_mut(&mut self, index: AlignmentIndex) -> &mut T {
        &mut self.0[index.0]
    }
}

//! The three kinds of layout, and a container with a value for each.

use std::ops::{Index, IndexMut};

/// One of the three layouts of an alignment. Each is measured along those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum LayoutKind {
    Horizontal,
    Vertical,
    Cant,
}

impl LayoutKind {
    /// Every kind, the horizontal first.
    pub(crate) const ALL: [Self; 3] = [Self::Horizontal, Self::Vertical, Self::Cant];

    /// The word for this kind in a message.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Horizontal => "horizontal",
            Self::Vertical => "vertical",
            Self::Cant => "cant",
        }
    }

    /// The kind whose curve is the base curve of this kind's.
    pub(crate) fn base(self) -> Option<Self> {
        match self {
            Self::Horizontal => None,
            Self::Vertical => Some(Self::Horizontal),
            Self::Cant => Some(Self::Vertical),
        }
    }
}

/// One value for each [`LayoutKind`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PerLayout<T> {
    pub horizontal: T,
    pub vertical: T,
    pub cant: T,
}

impl<T> PerLayout<T> {
    /// Calls `value` for each kind, in the order of [`LayoutKind::ALL`].
    pub(crate) fn from_fn(value: impl FnMut(LayoutKind) -> T) -> Self {
        let [horizontal, vertical, cant] = LayoutKind::ALL.map(value);
        Self {
            horizontal,
            vertical,
            cant,
        }
    }

    /// The three values, in the order of [`LayoutKind::ALL`].
    pub(crate) fn values(&self) -> impl DoubleEndedIterator<Item = &T> + Clone {
        self.iter().map(|(_, value)| value)
    }

    /// Each kind with its value, in the order of [`LayoutKind::ALL`].
    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = (LayoutKind, &T)> + Clone {
        LayoutKind::ALL.into_iter().map(|kind| (kind, &self[kind]))
    }
}

impl<T> IntoIterator for PerLayout<T> {
    type Item = (LayoutKind, T);
    type IntoIter = std::array::IntoIter<Self::Item, 3>;

    fn into_iter(self) -> Self::IntoIter {
        [
            (LayoutKind::Horizontal, self.horizontal),
            (LayoutKind::Vertical, self.vertical),
            (LayoutKind::Cant, self.cant),
        ]
        .into_iter()
    }
}

impl<T> Index<LayoutKind> for PerLayout<T> {
    type Output = T;

    fn index(&self, kind: LayoutKind) -> &T {
        match kind {
            LayoutKind::Horizontal => &self.horizontal,
            LayoutKind::Vertical => &self.vertical,
            LayoutKind::Cant => &self.cant,
        }
    }
}

impl<T> IndexMut<LayoutKind> for PerLayout<T> {
    fn index_mut(&mut self, kind: LayoutKind) -> &mut T {
        match kind {
            LayoutKind::Horizontal => &mut self.horizontal,
            LayoutKind::Vertical => &mut self.vertical,
            LayoutKind::Cant => &mut self.cant,
        }
    }
}

//! The number by which a STEP file names an instance.

use std::fmt::{self, Debug, Display};

/// The `12` of `#12`. It prints with its `#`.
///
/// ```
/// let id = chainage::InstanceId::new(12);
/// assert_eq!((id.number(), id.to_string()), (12, "#12".into()));
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstanceId(u64);

impl InstanceId {
    /// The id with this number.
    pub const fn new(number: u64) -> Self {
        Self(number)
    }

    /// The number after the `#`.
    pub const fn number(self) -> u64 {
        self.0
    }

    /// The id with the next higher number, if there is one.
    pub(crate) fn next(self) -> Option<Self> {
        self.0.checked_add(1).map(Self)
    }
}

impl From<u64> for InstanceId {
    fn from(number: u64) -> Self {
        Self(number)
    }
}

impl Display for InstanceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

impl Debug for InstanceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

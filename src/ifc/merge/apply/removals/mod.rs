//! Removes what the edited model no longer has: first `objects`, with all that hangs on them, and
//! then the `containers` that are left empty.

mod containers;
mod objects;

pub(super) use objects::remove_objects;

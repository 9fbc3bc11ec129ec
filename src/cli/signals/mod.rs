//! What happens when the process is interrupted, or runs out of memory.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub(super) use unix::{fail_on_abort, tidy_up_on_interrupt};
#[cfg(windows)]
pub(super) use windows::tidy_up_on_interrupt;

//! Ctrl-C and Ctrl-Break on Windows.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGBREAK, SIGINT};
use signal_hook::flag;

use crate::files::remove_temporary_files;

/// `STATUS_CONTROL_C_EXIT`, by which a shell knows to stop its script.
const INTERRUPTED: i32 = 0xC000_013A_u32.cast_signed();

/// How often the flag is looked at. On Windows, `signal-hook` can set a flag but cannot wake a
/// thread.
const POLL: Duration = Duration::from_millis(50);

/// Has Ctrl-C remove the temporary files before the process ends.
pub(in crate::cli) fn tidy_up_on_interrupt() {
    let interrupted = Arc::new(AtomicBool::new(false));
    let watched = Arc::clone(&interrupted);
    let watcher = std::thread::Builder::new().spawn(move || {
        while !watched.load(Ordering::Relaxed) {
            std::thread::sleep(POLL);
        }
        remove_temporary_files(|| std::process::exit(INTERRUPTED));
    });
    // Without the watcher or a handler, Ctrl-C still ends the process.
    if watcher.is_ok() {
        for signal in [SIGINT, SIGBREAK] {
            flag::register(signal, Arc::clone(&interrupted)).ok();
        }
    }
}

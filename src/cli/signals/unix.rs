//! The signals of Unix.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::{flag, low_level};

use crate::cli::outcome::FAILURE;
use crate::files::remove_temporary_files;

/// Rust names an allocation that fails and then aborts. This makes that an ordinary failure.
pub(in crate::cli) fn fail_on_abort() {
    let always = Arc::new(AtomicBool::new(true));
    // Without the handler, the status is merely that of the signal.
    flag::register_conditional_shutdown(SIGABRT, FAILURE.into(), always).ok();
}

/// Has Ctrl-C and its like remove the temporary files. The process still dies of the signal, by
/// which a shell knows to stop its script.
pub(in crate::cli) fn tidy_up_on_interrupt() {
    let ignored = ignored_signals();
    let heeded = [SIGINT, SIGTERM, SIGHUP]
        .into_iter()
        .filter(move |signal| ignored & (1 << (signal - 1)) == 0);
    let (listening, is_listening) = std::sync::mpsc::channel();
    // The thread registers the handlers, so that no signal is swallowed if it cannot be started.
    let listener = std::thread::Builder::new().spawn(move || {
        let signals = Signals::new(heeded);
        listening.send(()).ok();
        if let Some(signal) = signals
            .ok()
            .and_then(|mut signals| signals.forever().next())
        {
            remove_temporary_files(|| {
                low_level::emulate_default_handler(signal).ok();
            });
        }
    });
    if listener.is_ok() {
        is_listening.recv().ok();
    }
}

/// The signals that the process was started to ignore, as by `nohup`, with a bit for each. Only
/// Linux tells without `unsafe`. Elsewhere a hang-up is taken to be ignored, and so is left alone.
fn ignored_signals() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
        .unwrap_or(1 << (SIGHUP - 1))
}

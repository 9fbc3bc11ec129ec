//! Standard input, output and error, and the progress bar.
//!
//! Data goes to standard output, and all that is said about it to standard error. Errors, warnings
//! and reports are given to the console as the library made them, and are reworded here.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};
use serde::Serialize;

use super::hints::with_flags;
use crate::error::{Error, ErrorKind, Result, printable};
use crate::files::{Input, Sink, WriteOptions, write_whole};
use crate::model::{Model, json};
use crate::report::Report;
use crate::warning::Warnings;

/// Quicker work shows no progress bar.
const PATIENCE: Duration = Duration::from_secs(1);

/// How often the progress bar is drawn.
const TICK: Duration = Duration::from_millis(100);

/// This many skipped parts are shown with an excerpt, and the rest in a line each.
const SKIPS_IN_FULL: usize = 5;

/// The process's streams. Whatever is printed through them keeps clear of the progress bar.
pub(super) struct Console {
    progress: ProgressBar,
}

/// Whether `path` stands for standard input or output.
pub(super) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// Refuses `paths` if several of them stand for standard input.
pub(super) fn one_standard_input<'p>(paths: impl IntoIterator<Item = &'p PathBuf>) -> Result<()> {
    match paths.into_iter().filter(|path| is_dash(path)).count() {
        0 | 1 => Ok(()),
        _ => Err(Error::query("only one input can be standard input")),
    }
}

/// A diagnostic as text, in colour only if it goes to a terminal and NO_COLOR is not set.
pub(super) fn render(diagnostic: &dyn Diagnostic, stream: &impl IsTerminal) -> String {
    let colour =
        stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut theme = if colour {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::none()
    };
    theme.characters.error = "error:".into();
    theme.characters.warning = "warning:".into();
    let mut text = String::new();
    let handler = GraphicalReportHandler::new_themed(theme).with_wrap_lines(false);
    match handler.render_report(&mut text, diagnostic) {
        Ok(()) => text.trim_start().into(),
        Err(_) => format!("{diagnostic}\n"),
    }
}

impl Console {
    pub(super) fn new() -> Self {
        let progress = ProgressBar::hidden();
        if io::stderr().is_terminal() {
            let bar = progress.clone();
            // If the thread cannot be started, the work goes on without a bar.
            std::thread::Builder::new()
                .spawn(move || show_after_a_while(&bar))
                .ok();
        }
        // The last step is whatever follows those that have been announced.
        progress.set_length(1);
        Self { progress }
    }

    /// Announces the next step of the work.
    pub(super) fn step(&self, what: impl Display) {
        self.progress.set_message(printable(&what.to_string()));
        self.progress.inc(1);
        self.progress.inc_length(1);
    }

    /// Reads the file, or standard input for `-`.
    pub(super) fn open(&self, path: &Path) -> Result<Input> {
        self.step(format_args!("reading {}", path.display()));
        if is_dash(path) {
            Input::from_reader(io::stdin().lock(), "standard input")
        } else {
            Input::open(path)
        }
    }

    /// Gives `write` the file, or standard output for `-`.
    pub(super) fn output<T>(
        &self,
        path: &Path,
        write: impl FnOnce(Sink<'_>) -> Result<T>,
    ) -> Result<T> {
        if !is_dash(path) {
            self.step(format_args!("writing {}", path.display()));
            return write(Sink::File(path));
        }
        self.step("writing the output");
        if io::stdout().is_terminal() {
            self.progress.finish_and_clear();
        }
        write(Sink::Stream(&mut io::stdout().lock()))
    }

    /// Writes `model` to `path`, as edits of `base` if there is one, and prints the report.
    pub(super) fn write_model(
        &self,
        model: &Model,
        base: Option<Input>,
        path: &Path,
        options: &WriteOptions,
    ) -> Result<Report> {
        let report = self.output(path, |sink| match base {
            Some(base) => options.write_onto(model, base, sink),
            None => options.write_sink(model, sink),
        })?;
        self.report(&report);
        Ok(report)
    }

    /// Writes data to standard output.
    pub(super) fn print_with<T>(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> Result<T>,
    ) -> Result<T> {
        self.output(Path::new("-"), |sink| write_whole(sink, fill))
    }

    /// Prints lines, which may hold users' text.
    pub(super) fn print_lines(
        &self,
        lines: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<()> {
        self.print_with(|out| {
            for line in lines {
                writeln!(out, "{}", printable(line.as_ref())).map_err(print_failed)?;
            }
            Ok(())
        })
    }

    pub(super) fn print_json(&self, value: &impl Serialize) -> Result<()> {
        self.print_with(|mut out| json::write(value, &mut out).map_err(print_failed))
    }

    /// Prints a line of summary on standard error.
    pub(super) fn note(&self, line: impl Display) {
        self.tell(&(printable(&line.to_string()) + "\n"));
    }

    pub(super) fn error(&self, error: &Error) {
        self.tell(&render(&error.reworded(with_flags), &io::stderr()));
    }

    pub(super) fn warnings(&self, warnings: &Warnings) {
        for warning in &warnings.reworded(with_flags) {
            self.tell(&render(warning, &io::stderr()));
        }
    }

    /// Prints the warnings, and what was skipped.
    pub(super) fn report(&self, report: &Report) {
        self.warnings(report.warnings());
        for (position, error) in report.skipped().iter().enumerate() {
            let error = error.reworded(with_flags);
            if position < SKIPS_IN_FULL {
                self.tell(&render(&error, &io::stderr()).replacen("error:", "skipped:", 1));
            } else {
                self.note(format_args!("skipped: {error}"));
            }
        }
    }

    fn tell(&self, text: &str) {
        // There is nowhere left to report a failure of standard error.
        self.progress
            .suspend(|| io::stderr().write_all(text.as_bytes()).ok());
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.progress.finish_and_clear();
    }
}

/// Waits, and then lets `bar` be drawn unless the work is done.
fn show_after_a_while(bar: &ProgressBar) {
    std::thread::sleep(PATIENCE);
    let style = ProgressStyle::with_template("{spinner} [{bar:24}] {elapsed} {wide_msg}");
    bar.set_style(style.unwrap_or_else(|_| bar.style()).progress_chars("=> "));
    if !bar.is_finished() {
        bar.set_draw_target(ProgressDrawTarget::stderr());
        bar.enable_steady_tick(TICK);
    }
}

/// Whether `error` says only that the reader of a pipe, such as `head`, has all that it wants.
pub(super) fn is_closed_pipe(error: &Error) -> bool {
    error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe)
}

pub(super) fn print_failed(cause: io::Error) -> Error {
    Error::io("write to standard output", &cause)
}

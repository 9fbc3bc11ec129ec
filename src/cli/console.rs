//! Standard input, output and error, and the progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};

use super::hints::with_flags;
use crate::error::{Error, Result, printable};
use crate::files::{Input, Sink, write_whole};
use crate::report::Report;
use crate::warning::Warnings;

/// Quicker work shows no progress bar.
const PATIENCE: Duration = Duration::from_secs(1);

/// More skipped things than this get a line each, not an excerpt each.
const SKIPS_IN_FULL: usize = 5;

pub(super) struct Console {
    progress: ProgressBar,
}

pub(super) fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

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
    (theme.characters.error, theme.characters.warning) = ("error:".into(), "warning:".into());
    let mut text = String::new();
    match GraphicalReportHandler::new_themed(theme)
        .with_wrap_lines(false)
        .render_report(&mut text, diagnostic)
    {
        Ok(()) => text.trim_start().into(),
        Err(_) => format!("{diagnostic}\n"),
    }
}

impl Console {
    pub(super) fn new() -> Self {
        let progress = ProgressBar::hidden();
        if io::stderr().is_terminal() {
            let bar = progress.clone();
            let show = move || {
                std::thread::sleep(PATIENCE);
                let template = "{spinner} [{bar:24}] {elapsed} {wide_msg}";
                bar.set_style(
                    ProgressStyle::with_template(template)
                        .unwrap_or_else(|_| bar.style())
                        .progress_chars("=> "),
                );
                if !bar.is_finished() {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(Duration::from_millis(100));
                }
            };
            // Without the thread there is only no bar.
            std::thread::Builder::new().spawn(show).ok();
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

    /// The file, or standard input for `-`.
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
        self.step(format_args!(
            "writing {}",
            if is_dash(path) {
                Path::new("the output")
            } else {
                path
            }
            .display()
        ));
        if !is_dash(path) {
            return write(Sink::File(path));
        }
        if io::stdout().is_terminal() {
            self.progress.finish_and_clear();
        }
        write(Sink::Stream(&mut io::stdout().lock()))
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
            lines
                .into_iter()
                .try_for_each(|line| writeln!(out, "{}", printable(line.as_ref())))
                .map_err(print_failed)
        })
    }

    pub(super) fn print_json(&self, value: &impl serde::Serialize) -> Result<()> {
        self.print_with(|mut out| crate::model::json::write(value, &mut out).map_err(print_failed))
    }

    /// A line of summary on standard error.
    pub(super) fn note(&self, line: impl Display) {
        self.tell(&(printable(&line.to_string()) + "\n"));
    }

    pub(super) fn error(&self, error: &Error) {
        self.diagnostic(&error.reworded(with_flags));
    }

    fn diagnostic(&self, diagnostic: &dyn Diagnostic) {
        self.tell(&render(diagnostic, &io::stderr()));
    }

    pub(super) fn warnings(&self, warnings: &Warnings) {
        warnings
            .reworded(with_flags)
            .iter()
            .for_each(|warning| self.diagnostic(warning));
    }

    /// The warnings, and what was skipped.
    pub(super) fn report(&self, report: &Report) {
        self.warnings(report.warnings());
        for (number, error) in report.skipped().iter().enumerate() {
            let error = &error.reworded(with_flags);
            if number < SKIPS_IN_FULL {
                self.tell(&render(error, &io::stderr()).replacen("error:", "skipped:", 1));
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

pub(super) fn print_failed(cause: io::Error) -> Error {
    Error::io("write to standard output", &cause)
}

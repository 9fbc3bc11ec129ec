//! Standard input, output and error, and the progress bar.
//!
//! Data goes to standard output, and all that is said about it to standard error. Errors, warnings
//! and reports are given to the console as the library made them, and are reworded here.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use miette::{Diagnostic, GraphicalReportHandler, GraphicalTheme};
use serde::Serialize;

use super::common_flags::CommonFlags;
use super::hints::with_flags;
use crate::error::{Error, ErrorKind, Result, printable};
use crate::files::{Input, OutputFile, Sink, WriteOptions, is_same_file, write_whole};
use crate::model::{Model, json};
use crate::report::{Report, removed_in_words};
use crate::text::counted;
use crate::warning::Warnings;

/// Quicker work shows no progress bar.
const PATIENCE: Duration = Duration::from_secs(1);

/// How often the progress bar is drawn.
const TICK: Duration = Duration::from_millis(100);

/// This many skipped parts are shown with an excerpt, and the rest in a line each.
const SKIPS_IN_FULL: usize = 5;

/// This many removed objects of one class are named, unless all are asked for.
const NAMES_IN_A_CLASS: usize = 20;

/// The process's streams. Whatever is printed through them keeps clear of the progress bar.
pub(super) struct Console {
    pub(super) flags: CommonFlags,
    progress: ProgressBar,
    /// The kinds of note that were not listed.
    unlisted_notes: AtomicUsize,
    has_warned: AtomicBool,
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

/// A diagnostic as text, in colour only if it goes to a terminal that shows it.
pub(super) fn render(diagnostic: &dyn Diagnostic, stream: &impl IsTerminal) -> String {
    let mut theme = if stream.is_terminal() && wants_colour() {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::none()
    };
    theme.characters.error = "error:".into();
    theme.characters.warning = "warning:".into();
    theme.characters.advice = "note:".into();
    let mut text = String::new();
    // A message has the words of its cause already.
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_wrap_lines(false)
        .without_cause_chain();
    match handler.render_report(&mut text, diagnostic) {
        Ok(()) => text.trim_start().into(),
        Err(_) => format!("{diagnostic}\n"),
    }
}

/// Windows's old console prints the codes of colours as they are. Its newer terminals each set a
/// variable.
fn wants_colour() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_capable = !cfg!(windows)
        || ["WT_SESSION", "TERM_PROGRAM", "TERM"]
            .into_iter()
            .any(is_set);
    is_capable && !is_set("NO_COLOR")
}

impl Console {
    pub(super) fn new(flags: CommonFlags) -> Self {
        let progress = ProgressBar::hidden();
        if io::stderr().is_terminal() && flags.shows_summaries() {
            let bar = progress.clone();
            // If the thread cannot be started, the work goes on without a bar.
            std::thread::Builder::new()
                .spawn(move || show_after_a_while(&bar))
                .ok();
        }
        // The last step is whatever follows those that have been announced.
        progress.set_length(1);
        Self {
            flags,
            progress,
            unlisted_notes: AtomicUsize::new(0),
            has_warned: AtomicBool::new(false),
        }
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
        let input = if is_dash(path) {
            Input::from_reader(io::stdin().lock(), "standard input")
        } else {
            Input::open(path)
        };
        input?.in_code_page(self.flags.encoding)
    }

    /// Refuses an `output` that is `input`, for a job whose output is another kind of file.
    pub(super) fn refuse_to_replace(&self, input: &Path, output: &Path) -> Result<()> {
        if self.flags.force || is_dash(output) || !output.is_file() || !is_same_file(input, output)
        {
            return Ok(());
        }
        let error = Error::query("the output is an input, which would be lost");
        Err(error
            .in_file(output.display())
            .advise("write to another file, or pass --force to replace this one"))
    }

    /// Gives `write` the file, or standard output for `-`, and prints its report. With denied
    /// warnings nothing is written, and the result is `None`.
    pub(super) fn output(
        &self,
        path: &Path,
        write: impl FnOnce(Sink<'_, '_>) -> Result<Report>,
    ) -> Result<Option<Report>> {
        if self.withholds(path) {
            return Ok(None);
        }
        if is_dash(path) {
            let report = self.to_standard_output(write)?;
            self.report(&report);
            return Ok(Some(report));
        }
        self.step(format_args!("writing {}", path.display()));
        super::signals::tidy_up_on_interrupt();
        let mut file = OutputFile::new(path);
        let report = write(Sink::File(&mut file))?;
        self.report(&report);
        if self.withholds(path) {
            return Ok(None);
        }
        file.commit()?;
        Ok(Some(report))
    }

    /// Whether denied warnings keep the output from being written, which is then said.
    fn withholds(&self, path: &Path) -> bool {
        let is_denied = self.has_denied_warnings();
        if is_denied {
            let path = printable(&path.display().to_string());
            self.tell(&format!(
                "{path}: not written, because of --deny-warnings\n"
            ));
        }
        is_denied
    }

    fn to_standard_output<T>(&self, write: impl FnOnce(Sink<'_, '_>) -> Result<T>) -> Result<T> {
        self.step("writing the output");
        if io::stdout().is_terminal() {
            self.progress.finish_and_clear();
        }
        write(Sink::Stream(&mut io::stdout().lock()))
    }

    pub(super) fn with_common_flags(&self, options: &WriteOptions) -> WriteOptions {
        WriteOptions {
            encoding: self.flags.encoding,
            force: self.flags.force,
            ..options.clone()
        }
    }

    /// [`Self::output`] for `model`, as edits of `base` if there is one.
    pub(super) fn write_model(
        &self,
        model: &Model,
        base: Option<Input>,
        path: &Path,
        options: &WriteOptions,
    ) -> Result<Option<Report>> {
        let options = self.with_common_flags(options);
        let has_base = base.is_some();
        let report = self.output(path, |sink| match base {
            Some(base) => options.write_onto(model, base, sink),
            None => options.write_sink(model, sink),
        })?;
        if let Some(report) = &report {
            if !has_base && report.edited_instances().is_some() {
                self.say(
                    "the output is the original and holds more than the model does, so it is its \
                     own base; `chainage upgrade` changes its edition, and --force replaces it",
                );
            }
            self.name_removed(report);
        }
        Ok(report)
    }

    /// Says what a merge has removed from its base.
    fn name_removed(&self, report: &Report) {
        let most = if self.flags.verbose {
            usize::MAX
        } else {
            NAMES_IN_A_CLASS
        };
        for line in removed_in_words(report.removed(), most) {
            self.say(format_args!("removed {line}"));
        }
    }

    /// Writes data to standard output. A closed pipe is an error, which ends the work early.
    pub(super) fn print_with<T>(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> Result<T>,
    ) -> Result<T> {
        self.to_standard_output(|sink| write_whole(sink, fill))
    }

    /// Prints the result of finished work. A reader that stops early must not change the exit
    /// status, so a closed pipe is no error.
    pub(super) fn print_result(
        &self,
        fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<()> {
        match self.print_with(|out| fill(out).map_err(print_failed)) {
            Err(error) if is_closed_pipe(&error) => Ok(()),
            other => other,
        }
    }

    /// Prints lines, which may hold users' text.
    pub(super) fn print_lines(
        &self,
        lines: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<()> {
        self.print_result(|out| {
            for line in lines {
                writeln!(out, "{}", printable(line.as_ref()))?;
            }
            Ok(())
        })
    }

    pub(super) fn print_json(&self, value: &impl Serialize) -> Result<()> {
        self.print_result(|mut out| json::write(value, &mut out))
    }

    /// Prints a line of summary on standard error.
    pub(super) fn say(&self, line: impl Display) {
        if self.flags.shows_summaries() {
            self.tell(&(printable(&line.to_string()) + "\n"));
        }
    }

    pub(super) fn error(&self, error: &Error) {
        self.tell(&render(&error.reworded(with_flags), &io::stderr()));
    }

    /// Prints the warnings. Notes are only counted, unless they are asked for.
    pub(super) fn warnings(&self, warnings: &Warnings) {
        for warning in &warnings.reworded(with_flags) {
            if !warning.is_note() {
                self.warn(&render(warning, &io::stderr()));
            } else if self.flags.verbose {
                self.tell(&render(warning, &io::stderr()));
            } else {
                self.unlisted_notes.fetch_add(1, Relaxed);
            }
        }
    }

    fn warn(&self, text: &str) {
        self.has_warned.store(true, Relaxed);
        if self.flags.shows_warnings() {
            self.tell(text);
        }
    }

    /// Prints the one line that stands for all the notes which were not listed.
    pub(super) fn count_notes(&self) {
        let count = self.unlisted_notes.load(Relaxed);
        if count > 0 {
            self.say(format_args!(
                "{}, harmless to the result, which --verbose lists",
                counted(count, "note")
            ));
        }
    }

    pub(super) fn has_denied_warnings(&self) -> bool {
        self.flags.deny_warnings && self.has_warned.load(Relaxed)
    }

    /// Prints the warnings, and what was skipped.
    pub(super) fn report(&self, report: &Report) {
        self.warnings(report.warnings());
        for (position, error) in report.skipped().iter().enumerate() {
            let error = error.reworded(with_flags);
            if position < SKIPS_IN_FULL {
                self.warn(&render(&error, &io::stderr()).replacen("error:", "skipped:", 1));
            } else {
                self.warn(&format!("skipped: {}\n", printable(&error.to_string())));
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

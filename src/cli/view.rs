use std::ffi::OsStr;
use std::path::PathBuf;

use super::Outcome;
use super::console::Console;
use super::convert::carried;
use super::hints::with_flags;
use super::options::ReadFlags;
use crate::check::CheckOptions;
use crate::error::{Error, Result};
use crate::files::write_whole;
use crate::view::Page;

/// Write one offline HTML page with plan, profile, curvature, cant, elements and findings
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage view railway.ifc railway.html
  chainage view junction.xml ramp.html --alignment 'Ramp A'")]
pub(super) struct Arguments {
    /// The file to read, or - for standard input
    file: PathBuf,
    /// The page to write, or - for standard output
    output: PathBuf,
    /// Open on the alignment with this name or GlobalId
    #[arg(long, value_name = "NAME")]
    alignment: Option<String>,
    /// Leave out the findings of `check`, which is quicker on a large file
    #[arg(long)]
    no_check: bool,
    #[command(flatten)]
    read: ReadFlags,
}

impl Arguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        // `view a.ifc b.ifc` is a slip that would destroy a file.
        let is_page =
            |end: &OsStr| end.eq_ignore_ascii_case("html") || end.eq_ignore_ascii_case("htm");
        if !self.output.extension().is_none_or(is_page) {
            let error = Error::query(format_args!(
                "'{}' is not a name for a page",
                self.output.display()
            ));
            return Err(error.advise("end the output's name in .html"));
        }
        let input = console.open(&self.file)?;
        let copy = (!self.no_check).then(|| input.duplicate());
        let reading = self.read.options().read_input(input)?;
        console.report(&reading.report);
        let mut page = Page::new(&reading.model).report(&reading.report.reworded(with_flags));
        if let Some(copy) = copy {
            console.step("checking");
            page = page.findings(
                &CheckOptions::default()
                    .check_input(copy)?
                    .reworded(with_flags),
            );
        }
        // The page is sent to others, who have no business with the folder.
        let name = self
            .file
            .file_name()
            .filter(|name| *name != "-")
            .map(|name| name.to_string_lossy());
        if let Some(name) = &name {
            page = page.file_name(name);
        }
        if let Some(alignment) = &self.alignment {
            page = page.alignment(alignment);
        }
        let html = page
            .to_html()
            .map_err(|error| error.in_file(self.file.display()))?;
        console.output(&self.output, |sink| {
            write_whole(sink, |out| {
                out.write_all(html.as_bytes())
                    .map_err(|cause| Error::io("write the page", &cause))
            })
        })?;
        let size = html.len().div_ceil(1000);
        console.note(format_args!(
            "{}: {size} kB, {}",
            self.output.display(),
            carried(&reading.model)
        ));
        Ok(Outcome::Clean)
    }
}

//! `chainage view`: the page of a model.

use std::path::{Path, PathBuf};

use super::console::Console;
use super::hints::with_flags;
use super::options::ReadFlags;
use super::outcome::Outcome;
use super::summary::contents_in_words;
use crate::check::CheckOptions;
use crate::error::{Error, Result};
use crate::files::{Input, Reading, Sink, write_whole};
use crate::report::Report;
use crate::view::Page;

/// Write one offline HTML page with plan, profile, curvature, cant, elements and findings
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  chainage view railway.ifc railway.html
  chainage view junction.xml ramp.html --alignment 'Ramp A'")]
pub(super) struct ViewArguments {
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

impl ViewArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        require_page_name(&self.output)?;
        console.refuse_to_replace(&self.file, &self.output)?;
        let input = console.open(&self.file)?;
        let to_check = (!self.no_check).then(|| input.duplicate());
        let reading = self.read.options().read_input(input)?;
        console.report(&reading.report);
        let html = self.html(&reading, to_check, console)?;
        if console
            .output(&self.output, |sink| write_page(&html, sink))?
            .is_some()
        {
            console.say(format_args!(
                "{}: {} kB, {}",
                self.output.display(),
                html.len().div_ceil(1000),
                contents_in_words(&reading.model)
            ));
        }
        Ok(Outcome::Clean)
    }

    /// The page of `reading`, with the findings of `to_check`.
    fn html(
        &self,
        reading: &Reading,
        to_check: Option<Input>,
        console: &Console,
    ) -> Result<String> {
        let mut page = Page::new(&reading.model).report(&reading.report.reworded(with_flags));
        if let Some(input) = to_check {
            console.step("checking");
            let findings = CheckOptions::default().check_input(input)?;
            page = page.findings(&findings.reworded(with_flags));
        }
        // The page is sent to others, who have no business with the folder.
        let name = self.file.file_name().filter(|name| *name != "-");
        let name = name.map(|name| name.to_string_lossy());
        if let Some(name) = &name {
            page = page.file_name(name);
        }
        if let Some(alignment) = &self.alignment {
            page = page.alignment(alignment);
        }
        page.to_html()
            .map_err(|error| error.in_file(self.file.display()))
    }
}

fn write_page(html: &str, sink: Sink<'_, '_>) -> Result<Report> {
    write_whole(sink, |out| {
        out.write_all(html.as_bytes())
            .map_err(|cause| Error::io("write the page", &cause))
    })?;
    Ok(Report::default())
}

/// Refuses any extension but a page's, since the slip `view a.ifc b.ifc` would destroy a file.
fn require_page_name(output: &Path) -> Result<()> {
    match output.extension() {
        Some(end) if !end.eq_ignore_ascii_case("html") && !end.eq_ignore_ascii_case("htm") => {
            let name = output.display();
            let error = Error::query(format_args!("'{name}' is not a name for a page"));
            Err(error.advise("end the output's name in .html"))
        }
        _ => Ok(()),
    }
}

//! `chainage upgrade`: an older edition to IFC4X3_ADD2.

use std::path::PathBuf;

use super::choices::{AXES, one_of};
use super::console::Console;
use super::outcome::Outcome;
use super::summary::tell_left_out;
use crate::error::Result;
use crate::files::UpgradeOptions;
use crate::ifc::Axes;

/// Rewrite a whole file of an older IFC edition as IFC4X3_ADD2, with its meshes, properties and
/// GlobalIds
#[derive(clap::Args)]
#[command(after_help = "Example:\n  chainage upgrade tramway-4x2.ifc tramway.ifc")]
pub(super) struct UpgradeArguments {
    /// The file to read, or - for standard input
    old: PathBuf,
    /// The .ifc or .ifczip file to write, or - for standard output
    new: PathBuf,
    /// How the axes of the old file's linear placements are meant
    #[arg(long, value_parser = one_of(AXES), default_value = "auto")]
    axes: Axes,
}

impl UpgradeArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        let input = console.open(&self.old)?;
        let options = UpgradeOptions {
            axes: self.axes,
            force: console.flags.force,
            ..UpgradeOptions::default()
        };
        if let Some(report) =
            console.output(&self.new, |sink| options.upgrade_input(input, sink))?
        {
            console.say(format_args!("{}: IFC4X3_ADD2", self.new.display()));
            tell_left_out(console, &[&report]);
        }
        Ok(Outcome::Clean)
    }
}

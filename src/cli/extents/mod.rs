//! `chainage extents`.

use super::console::Console;
use super::outcome::Outcome;
use crate::error::Result;

/// Find from where to where each product's shape reaches along an alignment
#[derive(clap::Args)]
pub(super) struct ExtentsArguments {}

impl ExtentsArguments {
    pub(super) fn run(self, _console: &Console) -> Result<Outcome> {
        Ok(Outcome::Clean)
    }
}

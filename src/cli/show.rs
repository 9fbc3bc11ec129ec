//! `chainage show`.

use super::console::Console;
use super::outcome::Outcome;
use crate::error::{Error, Result};

#[derive(clap::Args)]
pub(super) struct ShowArguments {}

impl ShowArguments {
    pub(super) fn run(self, _: &Console) -> Result<Outcome> {
        Err(Error::query("this command is not built yet"))
    }
}

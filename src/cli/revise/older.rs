//! Upgrades a base whose edition cannot hold a revised alignment.

use crate::cli::console::Console;
use crate::cli::summary::tell_left_out;
use crate::error::{Error, Result};
use crate::files::{Input, Sink, Source, UpgradeOptions};
use crate::ifc::Axes;
use crate::schema::Edition;

/// Whether the file has the entities for alignments and placements of an edition before RC3.
pub(super) fn needs_upgrade(source: &Source) -> bool {
    let edition = source.edition.as_deref().and_then(Edition::from_label);
    edition.is_some_and(|edition| (Edition::Ifc4x1..Edition::Rc3).contains(&edition))
}

/// `old` as IFC4X3_ADD2. If the result `is_in_place` of the old file, it may not lack anything.
pub(super) fn upgraded(
    old: Input,
    axes: Axes,
    is_in_place: bool,
    console: &Console,
) -> Result<Input> {
    console.step("upgrading");
    let name = old.name.clone();
    let options = UpgradeOptions {
        axes,
        encoding: console.flags.encoding,
        ..UpgradeOptions::default()
    };
    let mut new = Vec::new();
    let report = options.upgrade_input(old, Sink::Stream(&mut new))?;
    console.say(format_args!(
        "{name}: its edition cannot hold the revision, so it is upgraded to IFC4X3_ADD2 first"
    ));
    console.report(&report);
    if tell_left_out(console, &[&report]) && is_in_place && !console.flags.force {
        let error = Error::query("the output is the input, which holds more than its upgrade");
        let advice = "write to another file, or pass --force to replace this one";
        return Err(error.in_file(&name).advise(advice));
    }
    Input::from_reader(&new[..], &name)?.in_code_page(console.flags.encoding)
}

//! Builds the files of `samples/` through the public API:
//! `cargo run --example build_samples [FOLDER]`.

mod bodies;
mod halt;
mod mesh;
mod parts;
mod railway;
mod road;

use std::error::Error;
use std::path::PathBuf;

use chainage::{Axes, Format, Model, WriteOptions};

pub use halt::halt;
pub use railway::railway;
pub use road::road;

/// The header's time, fixed so that the files change only when their content does.
const TIME: i64 = 1_767_225_600;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os()
        .nth(1)
        .map_or_else(|| PathBuf::from("samples"), PathBuf::from);
    for (name, text) in files()? {
        std::fs::write(folder.join(name), text)?;
    }
    Ok(())
}

/// The name and the text of each file.
///
/// # Errors
/// If a model cannot be built or written.
pub fn files() -> Result<[(&'static str, String); 3], Box<dyn Error>> {
    let halt = halt()?;
    // This sample is for viewers, which read a turned signal's axes as cartesian.
    let shapeless = ifc_text(&halt, Axes::Cartesian)?;
    let shaped = bodies::with_bodies(&shapeless, &halt::bodies(&halt)?);
    Ok([
        ("railway.ifc", ifc_text(&railway()?, Axes::Curve)?),
        ("road.ifc", ifc_text(&road()?, Axes::Curve)?),
        ("halt.ifc", shaped.ok_or("the export lacks a record")?),
    ])
}

fn ifc_text(model: &Model, axes: Axes) -> Result<String, Box<dyn Error>> {
    let mut options = WriteOptions::default();
    options.format = Some(Format::Ifc);
    options.time = Some(TIME);
    options.written_axes = axes;
    let mut bytes = Vec::new();
    options.write_to(model, &mut bytes)?;
    Ok(String::from_utf8(bytes)?)
}

//! The files that the arguments of `check` stand for.

use std::fs;
use std::path::{Path, PathBuf};

use crate::cli::console::{Console, is_dash, one_standard_input};
use crate::error::{Error, Result};
use crate::files::Format;
use crate::text::counted;

/// Each argument, and in place of a folder the IFC files in it and in its subfolders, by name.
pub(super) fn files_in(arguments: &[PathBuf], console: &Console) -> Result<Vec<PathBuf>> {
    one_standard_input(arguments)?;
    let mut files = Vec::new();
    for argument in arguments {
        if !is_dash(argument) && argument.is_dir() {
            files.extend(ifc_files_under(argument, console)?);
        } else {
            files.push(argument.clone());
        }
    }
    Ok(files)
}

fn ifc_files_under(folder: &Path, console: &Console) -> Result<Vec<PathBuf>> {
    let (mut ifc, others): (Vec<_>, Vec<_>) = visible_files_under(folder)?
        .into_iter()
        .partition(|path| Format::of_path(path).is_some_and(Format::is_ifc));
    if ifc.is_empty() {
        return Err(Error::query("the folder holds no .ifc or .ifczip file")
            .in_file(folder.display())
            .advise("name files of other formats one by one"));
    }
    if !others.is_empty() {
        console.say(format_args!(
            "{}: left out {}, not named .ifc or .ifczip",
            folder.display(),
            counted(others.len(), "file")
        ));
    }
    ifc.sort();
    Ok(ifc)
}

/// A name that starts with a point is hidden, as are git's folder and the `._` twins that macOS
/// adds. A link to a folder is not followed, since it may lead in a circle.
fn visible_files_under(top: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut folders = vec![top.to_owned()];
    while let Some(folder) = folders.pop() {
        let unreadable = |cause| Error::io("list the folder", &cause).in_file(folder.display());
        for entry in fs::read_dir(&folder).map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().map_err(unreadable)?.is_dir() {
                folders.push(entry.path());
            } else {
                files.push(entry.path());
            }
        }
    }
    Ok(files)
}

//! The names and datums of a reference system that start as EPSG codes, as buildingSMART's rules
//! GRF004 and GRF007 read them.

use crate::crs::{CrsKind, EpsgEntry, epsg_entry};

pub(crate) const EPSG_PREFIX: &str = "EPSG:";

/// What to do about a datum that has a fault.
pub(crate) const DATUM_ADVICE: &str = "give the datum by its name, or by the code of a system \
     that is built on it, such as EPSG:4258 for ETRS89 or EPSG:5783 for DHHN92";

/// The system that `text` names, if it is exactly the prefix and a code.
pub(crate) fn named_system(text: &str) -> Option<EpsgEntry> {
    let digits = text.strip_prefix(EPSG_PREFIX)?;
    let entry = epsg_entry(digits.parse().ok()?)?;
    (entry.code.to_string() == digits).then_some(entry)
}

/// Why `text` may not start as a code does, in words that follow it. The validation service takes
/// no code of a datum, even where a datum is asked for.
pub(crate) fn code_fault(text: &str) -> Option<&'static str> {
    text.strip_prefix(EPSG_PREFIX)?;
    match named_system(text) {
        Some(entry) => entry.is_deprecated.then_some("which EPSG has withdrawn"),
        None => Some("which is not the code of a reference system"),
    }
}

/// Why the current system that `text` names is no vertical datum, in words that follow it.
pub(crate) fn height_fault(text: &str) -> Option<String> {
    let entry = named_system(text).filter(|entry| !entry.is_deprecated)?;
    let has_heights = matches!(entry.kind, CrsKind::Vertical | CrsKind::Compound);
    (!has_heights).then(|| format!("which is the {} system {}", entry.kind, entry.name))
}

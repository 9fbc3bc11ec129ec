//! What holds for a file as a whole.

/// The `format` of the files that we write. Dumps by other programs have none.
pub(super) const FORMAT: &str = "chainage-itwin";

/// The version that is written. Every earlier one has to keep opening. Version 1 has classes of the
/// Generic schema for ours, each with a `LinearLocation`, and its asset data in `jsonProperties`.
pub(super) const VERSION: u64 = 2;

/// The id of the root subject, and of the repository model that it lies in. Every iModel has them.
pub(super) const ROOT: &str = "0x1";

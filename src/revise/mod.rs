//! Changes to one alignment of a model, and to all that shares its plan or lies along it.
//!
//! | job | file | with the help of |
//! | --- | --- | --- |
//! | New geometry | `replace` | `import`, `new_layouts`, `correspondence` |
//! | An alignment from another model | `add` | `import` |
//! | New stations | `restation` | |
//! | The other way round | `reverse` | `reversed_layouts` |
//! | Only some alignments | `extract` | `flaws` |
//!
//! A job works on a copy, in the same steps. It changes the layouts of a `family`, and measures the
//! located elements anew. It works out each line's stations as a `scheme`, which `markers` puts on
//! referents, and `labels` follows in their names. Last, `outcome` checks the copy and lets it take
//! the model's place, so that a failure changes nothing.

mod add;
mod correspondence;
mod extract;
mod family;
mod flaws;
mod import;
mod labels;
mod markers;
mod new_layouts;
mod outcome;
mod replace;
mod restation;
mod reverse;
mod reversed_layouts;
mod scheme;
mod station_names;

pub(crate) use import::{Crossing, moved};
pub use outcome::{Revised, RevisedProduct};
pub use replace::{ProductMode, ReplaceOptions};
pub use restation::RestationOptions;
pub use reverse::ReverseOptions;

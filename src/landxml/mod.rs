//! LandXML: editions 1.0 to 2.0 and InfraModel are read, and 1.2 is written.
//!
//! Both directions work on a tree of [`element::XmlElement`]s. The reader builds the tree from the
//! few parts of a file that matter (`encoding`, `scan`) and maps it to the model (`read`). The
//! writer maps the model to such a tree (`write`) and prints it. What LandXML can only approximate
//! is also written exactly, in a `Feature` of our own (`record`). `unaccounted` tells what a
//! file would lose if it were read and written again, from the table in `kept`.

mod element;
mod encoding;
mod kept;
mod names;
mod read;
mod record;
mod scan;
mod state;
mod track;
mod unaccounted;
mod units;
mod vocabulary;
mod write;
mod zone;

pub(crate) use read::read;
pub(crate) use unaccounted::unaccounted;
pub(crate) use write::{XmlOptions, write};

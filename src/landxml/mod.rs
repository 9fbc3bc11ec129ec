//! LandXML: editions 1.0 to 2.0 and InfraModel are read, and 1.2 is written.

mod node;
mod read;
mod record;
mod scan;
mod units;
mod vocabulary;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

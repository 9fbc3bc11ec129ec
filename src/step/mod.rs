//! ISO 10303-21 clear text: split, parse, edit, write. Nothing here knows of IFC.
//!
//! `split` finds the statements of a file without parsing them, and `outline` and `index` make
//! sense of what it found. A [`Document`] keeps those with the file's bytes, and has `parser` read
//! one record when asked, or `record` a part of one. `strict`, `canonical` and `edit` each work
//! through a whole document. The grammar is in `grammar/exchange.ebnf`.

mod buffer;
mod canonical;
mod document;
mod edit;
mod header;
mod index;
mod lapse;
mod outline;
mod parser;
mod record;
mod split;
mod strict;
mod string;
#[cfg(test)]
mod tests;
mod token;
mod value;
mod write;

pub(crate) use buffer::Buffer;
pub(crate) use canonical::write_canonical;
pub(crate) use document::Document;
pub(crate) use edit::{Edit, Edits, write_edited};
pub use header::Header;
pub(crate) use index::Slot;
pub(crate) use record::{ParameterSpans, RecordText};
pub(crate) use split::COMPLEX_INSTANCE;
pub(crate) use strict::{header_entity, syntax_faults};
pub(crate) use token::is_keyword;
pub use value::Value;
pub(crate) use write::{write_footer, write_header, write_instance};

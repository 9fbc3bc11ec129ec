//! ISO 10303-21 clear text: split, parse, edit, write. Nothing here knows of IFC.
//!
//! `split` finds the statements of a file without parsing them, `outline` and `index` make sense of what it found, and
//! `parser` reads one record when asked. The grammar is in `grammar/exchange.ebnf`.

mod buffer;
mod canonical;
mod document;
mod edit;
mod header;
mod index;
mod lapse;
mod outline;
mod parser;
mod split;
mod strict;
mod string;
#[cfg(test)]
mod tests;
mod token;
mod value;
mod write;

pub(crate) use buffer::Buffer;
pub(crate) use document::Document;
pub(crate) use edit::{Edit, Edits};
pub(crate) use header::Header;
pub(crate) use index::Slot;
pub(crate) use value::Value;
pub(crate) use write::{write_footer, write_header, write_instance};

/// The type name of a complex instance. Its values are its parts, each a [`Value::Typed`] around a list.
pub(crate) const COMPLEX_INSTANCE: &str = "(COMPLEX)";

/// The type name of an instance so broken that it has none.
pub(crate) const NAMELESS_INSTANCE: &str = "(NAMELESS)";

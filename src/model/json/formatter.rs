//! Where the model file breaks its lines.
//!
//! An outer object has a line for each field. An inner one, such as a segment, a position or a
//! property, stays on one line, and so does a list of numbers. That keeps the file short, and makes
//! a line of a diff mean something.

use std::io::{self, Write};
use std::mem;

use serde_json::ser::Formatter;

/// Objects nested deeper than this take one line each.
const OPEN_DEPTH: usize = 3;

/// A line break and the deepest indentation.
const BREAK: &[u8] = b"\n                                ";

/// The spaces for each level of nesting.
const INDENT: usize = 2;

/// Lays out JSON as the model file has it. A formatter knows its place in the document, so a clone
/// of it can lay out a value for that place on another thread.
#[derive(Clone, Default)]
pub(super) struct LineFormatter {
    /// For each open array or object, whether it has taken a line break.
    is_multiline: Vec<bool>,
    /// How many objects are open.
    object_depth: usize,
    /// Whether the next value is a member of an array.
    is_at_array_member: bool,
}

impl LineFormatter {
    /// Begins an array whose members will each start a line. That must be said beforehand if clones
    /// lay out the members, since this formatter does not see their line breaks.
    pub(super) fn begin_multiline_array<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
    ) -> io::Result<()> {
        self.is_multiline.push(true);
        out.write_all(b"[")
    }

    fn break_line<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        if let Some(is_multiline) = self.is_multiline.last_mut() {
            *is_multiline = true;
        }
        let indent = INDENT * self.is_multiline.len();
        out.write_all(&BREAK[..BREAK.len().min(1 + indent)])
    }

    /// Ends an array or object. If it has taken a line break, the bracket gets a line too.
    fn close<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.is_multiline.pop() == Some(true) {
            self.break_line(out)?;
        }
        out.write_all(bracket)
    }
}

impl Formatter for LineFormatter {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.is_multiline.push(false);
        out.write_all(b"[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.is_at_array_member = true;
        match (first, self.is_multiline.last()) {
            (true, _) => Ok(()),
            (false, Some(true)) => out.write_all(b","),
            (false, _) => out.write_all(b", "),
        }
    }

    fn end_array_value<W: ?Sized + Write>(&mut self, _: &mut W) -> io::Result<()> {
        self.is_at_array_member = false;
        Ok(())
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        let is_array_member = mem::take(&mut self.is_at_array_member);
        if is_array_member && self.object_depth <= OPEN_DEPTH {
            self.break_line(out)?;
        }
        self.object_depth += 1;
        self.is_multiline.push(false);
        out.write_all(b"{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        let has_own_line = self.object_depth <= OPEN_DEPTH;
        if !first {
            out.write_all(if has_own_line { b"," } else { b", " })?;
        }
        if has_own_line {
            self.break_line(out)?;
        }
        Ok(())
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.object_depth -= 1;
        self.close(out, b"}")
    }
}

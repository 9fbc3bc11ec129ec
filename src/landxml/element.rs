//! An XML element with its content. The reader and the writer share the type, and so agree on the
//! text that a checksum is taken of.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use crate::error::{Error, Result};

/// An element under its local name, that is, without a namespace prefix.
#[derive(Clone, Debug, Default)]
pub(super) struct XmlElement<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) attributes: Vec<(Cow<'a, str>, String)>,
    pub(super) text: String,
    pub(super) children: Vec<XmlElement<'a>>,
    pub(super) start_tag: TagPosition<'a>,
}

/// Where a start tag was read. It is empty for an element that was built for writing.
#[derive(Clone, Debug, Default)]
pub(super) struct TagPosition<'a> {
    /// The text of the whole file.
    pub(super) source: &'a str,
    pub(super) span: Range<usize>,
    pub(super) line: usize,
}

/// Reading.
impl XmlElement<'_> {
    /// The children of this name.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The first child of this name.
    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.all(name).next()
    }

    /// An attribute as it stands, unless it is blank. The case of its name does not matter.
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let mut attributes = self.attributes.iter();
        let (_, value) = attributes.find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        (!value.trim().is_empty()).then_some(value)
    }

    /// A copy of an attribute.
    pub(super) fn string(&self, name: &str) -> Option<String> {
        self.attribute(name).map(str::to_owned)
    }

    /// An attribute whose value is from a fixed list, in lower case.
    pub(super) fn keyword(&self, name: &str) -> Option<String> {
        Some(self.attribute(name)?.trim().to_ascii_lowercase())
    }

    /// An attribute as a finite number. Exporters write `NaN` for one that they do not know.
    pub(super) fn number(&self, name: &str) -> Result<Option<f64>> {
        match self.attribute(name).map(str::trim) {
            Some(text) if !text.eq_ignore_ascii_case("NaN") => self.parse(text, name).map(Some),
            _ => Ok(None),
        }
    }

    /// The numbers in the element's text.
    pub(super) fn numbers(&self) -> Result<Vec<f64>> {
        let words = self.text.split_whitespace();
        words.map(|word| self.parse(word, "text")).collect()
    }

    /// `part` names the place of `word` in the element, for the error.
    fn parse(&self, word: &str, part: &str) -> Result<f64> {
        if let Ok(number) = word.parse::<f64>()
            && number.is_finite()
        {
            return Ok(number);
        }
        let error = self.error(format_args!(
            "'{word:.40}' in the {part} of {} is not a finite number",
            self.name
        ));
        Err(error.advise(
            "LandXML has a decimal point, no thousands separators, and blanks between numbers",
        ))
    }

    /// An error that points at the start tag.
    pub(super) fn error(&self, message: impl Display) -> Error {
        self.locate(Error::invalid(message))
    }

    /// Makes `error` point at the start tag.
    pub(super) fn locate(&self, error: Error) -> Error {
        let TagPosition { source, span, line } = &self.start_tag;
        error.at_line(source.as_bytes(), span.clone(), *line)
    }
}

/// Building and writing.
impl<'a> XmlElement<'a> {
    pub(super) fn new(name: &'a str) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Adds an attribute. Characters that XML 1.0 cannot hold become blanks.
    pub(super) fn with(mut self, attribute: &'a str, value: impl Display) -> Self {
        let value = in_xml(&value.to_string());
        self.attributes.push((attribute.into(), value));
        self
    }

    pub(super) fn with_optional(self, attribute: &'a str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.with(attribute, value),
            None => self,
        }
    }

    /// Makes two numbers the element's text.
    pub(super) fn with_numbers(self, [first, second]: [f64; 2]) -> Self {
        Self {
            // Adding 0 turns −0 into 0.
            text: format!("{} {}", first + 0.0, second + 0.0),
            ..self
        }
    }

    pub(super) fn with_children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// Prints the element, indented by `depth` levels. Its text is not escaped, and so has to be
    /// numbers.
    pub(super) fn write(&self, out: &mut dyn Write, depth: usize) -> io::Result<()> {
        let name = &self.name;
        let indent = "  ".repeat(depth);
        self.write_unclosed_tag(out, depth)?;
        if !self.children.is_empty() {
            writeln!(out, ">")?;
            for child in &self.children {
                child.write(out, depth + 1)?;
            }
            writeln!(out, "{indent}</{name}>")
        } else if self.text.is_empty() {
            writeln!(out, "/>")
        } else {
            writeln!(out, ">{}</{name}>", self.text)
        }
    }

    /// Prints the start tag without its closing `>`.
    pub(super) fn write_unclosed_tag(&self, out: &mut dyn Write, depth: usize) -> io::Result<()> {
        write!(out, "{}<{}", "  ".repeat(depth), self.name)?;
        for (key, value) in &self.attributes {
            write!(out, " {key}={}", quoted(value))?;
        }
        Ok(())
    }
}

/// `text` with a blank for each character that XML 1.0 cannot hold.
pub(super) fn in_xml(text: &str) -> String {
    text.replace(is_barred_from_xml, " ")
}

fn is_barred_from_xml(character: char) -> bool {
    match character {
        '\t' | '\n' | '\r' => false,
        '\u{fffe}' | '\u{ffff}' => true,
        _ => character < ' ',
    }
}

/// An attribute's value, escaped and in quotes. Single quotes keep JSON and well-known text
/// readable. Line ends are escaped, since a parser would read a bare one as a blank.
fn quoted(value: &str) -> String {
    let quote = if value.contains('"') { '\'' } else { '"' };
    let mut out = String::from(quote);
    for c in value.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            _ if c == quote || c < ' ' => out.push_str(&format!("&#{};", u32::from(c))),
            _ => out.push(c),
        }
    }
    out.push(quote);
    out
}

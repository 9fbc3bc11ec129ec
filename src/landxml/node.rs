//! An XML element with what is in it. The reader and the writer share it, and so agree on a checksum.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::ops::Range;

use crate::error::{Error, Result};

/// An element under its local name.
#[derive(Clone, Debug, Default)]
pub(super) struct Node<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) attributes: Vec<(Cow<'a, str>, String)>,
    pub(super) text: String,
    pub(super) children: Vec<Node<'a>>,
    pub(super) place: Place<'a>,
}

/// Where a start tag was read.
#[derive(Clone, Debug, Default)]
pub(super) struct Place<'a> {
    pub(super) source: &'a str,
    pub(super) span: Range<usize>,
    pub(super) line: usize,
}

impl<'a> Node<'a> {
    pub(super) fn new(name: &'a str) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Characters that XML 1.0 cannot hold become blanks.
    pub(super) fn with(mut self, attribute: &'a str, value: impl Display) -> Self {
        let is_barred = |c: char| {
            (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}')
        };
        self.attributes
            .push((attribute.into(), value.to_string().replace(is_barred, " ")));
        self
    }

    pub(super) fn with_optional(self, attribute: &'a str, value: Option<impl Display>) -> Self {
        match value {
            Some(value) => self.with(attribute, value),
            None => self,
        }
    }

    pub(super) fn with_numbers(self, [first, second]: [f64; 2]) -> Self {
        Self {
            text: format!("{} {}", first + 0.0, second + 0.0),
            ..self
        }
    }

    pub(super) fn with_children(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.all(name).next()
    }

    /// The value as it stands, unless it is blank.
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        let found = self
            .attributes
            .iter()
            .find(|(key, _)| key.eq_ignore_ascii_case(name));
        found
            .map(|(_, value)| value.as_str())
            .filter(|value| !value.trim().is_empty())
    }

    pub(super) fn string(&self, name: &str) -> Option<String> {
        self.attribute(name).map(str::to_owned)
    }

    /// A value from a fixed list, in lower case.
    pub(super) fn keyword(&self, name: &str) -> Option<String> {
        self.attribute(name)
            .map(|value| value.trim().to_ascii_lowercase())
    }

    /// A finite number. Exporters write `NaN` for one that they do not know.
    pub(super) fn number(&self, name: &str) -> Result<Option<f64>> {
        let text = self
            .attribute(name)
            .map(str::trim)
            .filter(|text| !text.eq_ignore_ascii_case("NaN"));
        text.map(|text| self.parse(text, name)).transpose()
    }

    /// The numbers of its text.
    pub(super) fn numbers(&self) -> Result<Vec<f64>> {
        self.text
            .split_whitespace()
            .map(|word| self.parse(word, "text"))
            .collect()
    }

    fn parse(&self, word: &str, what: &str) -> Result<f64> {
        word.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            self.error(format_args!("'{word:.40}' in the {what} of {} is not a finite number", self.name))
                .advise("LandXML has a decimal point, no thousands separators, and blanks between numbers")
        })
    }

    pub(super) fn error(&self, message: impl Display) -> Error {
        self.locate(Error::invalid(message))
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        error.at_line(
            self.place.source.as_bytes(),
            self.place.span.clone(),
            self.place.line,
        )
    }

    /// Appends all that it says, whatever its layout and the order of its attributes. Features do not count.
    pub(super) fn spell(&self, out: &mut String) {
        let mut attributes: Vec<_> = self.attributes.iter().collect();
        attributes.sort();
        let words = attributes
            .into_iter()
            .flat_map(|(key, value)| [key.as_ref(), value.as_str()]);
        for word in ["<", &self.name]
            .into_iter()
            .chain(words)
            .chain(self.text.split_whitespace())
        {
            out.extend([word, " "]);
        }
        self.children
            .iter()
            .filter(|child| child.name != "Feature")
            .for_each(|child| child.spell(out));
        out.push('>');
    }

    /// Its text has to be numbers, which need no escaping.
    pub(super) fn write(&self, out: &mut dyn Write, depth: usize) -> io::Result<()> {
        let (name, indent) = (&self.name, "  ".repeat(depth));
        write!(out, "{indent}<{name}")?;
        for (key, value) in &self.attributes {
            write!(out, " {key}={}", quoted(value))?;
        }
        if !self.children.is_empty() {
            writeln!(out, ">")?;
            self.children
                .iter()
                .try_for_each(|child| child.write(out, depth + 1))?;
            writeln!(out, "{indent}</{name}>")
        } else if self.text.is_empty() {
            writeln!(out, "/>")
        } else {
            writeln!(out, ">{}</{name}>", self.text)
        }
    }
}

/// Single quotes keep JSON and well-known text readable. A bare line end in an attribute would be read as a blank.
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

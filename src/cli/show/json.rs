//! Instances as the objects of a JSON list, one a line.

use std::io::{self, Write};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::record::{ShownRecord, TypeSpelling, enumeration_word};
use crate::error::steers_terminal;
use crate::step::Value;

pub(super) fn print<'f>(
    records: impl Iterator<Item = ShownRecord<'f>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    out.write_all(b"[")?;
    let mut line = Vec::new();
    for (position, record) in records.enumerate() {
        line.clear();
        line.extend_from_slice(if position == 0 { b"\n  " } else { b",\n  " });
        record.serialize(&mut serde_json::Serializer::with_formatter(
            &mut line, OneLine,
        ))?;
        out.write_all(&line)?;
    }
    out.write_all(b"\n]\n")
}

impl Serialize for ShownRecord<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("id", &self.instance.id().number())?;
        object.serialize_entry("entity", self.instance.entity_name())?;
        object.serialize_entry("attributes", &JsonAttributes(self))?;
        object.end()
    }
}

struct JsonAttributes<'r>(&'r ShownRecord<'r>);

impl Serialize for JsonAttributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let spelling = self.0.spelling;
        let fields = self.0.fields.iter();
        serializer
            .collect_map(fields.map(|(name, value)| (name, JsonAttribute { spelling, value })))
    }
}

struct JsonAttribute<'r> {
    spelling: TypeSpelling,
    value: &'r Value<'r>,
}

impl Serialize for JsonAttribute<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let spelling = self.spelling;
        match self.value {
            Value::Unset => serializer.serialize_none(),
            Value::Derived => serializer.collect_map([("derived", true)]),
            Value::Integer(integer) => serializer.serialize_i64(*integer),
            Value::Real(real) => serializer.serialize_f64(*real),
            Value::String(text) => serializer.serialize_str(text),
            Value::Enum(truth) if truth == "T" || truth == "F" => {
                serializer.serialize_bool(truth == "T")
            }
            Value::Enum(name) => serializer.serialize_str(enumeration_word(name)),
            Value::Binary(digits) => serializer.collect_map([("binary", digits)]),
            Value::Reference(id) => serializer.collect_map([("ref", id.number())]),
            Value::List(items) => {
                serializer.collect_seq(items.iter().map(|value| Self { spelling, value }))
            }
            Value::Typed(name, value) => {
                let mut object = serializer.serialize_map(None)?;
                object.serialize_entry("type", spelling.of(name))?;
                object.serialize_entry("value", &Self { spelling, value })?;
                object.end()
            }
        }
    }
}

/// JSON with a space after each comma and colon, and no character that would steer a terminal.
struct OneLine;

impl serde_json::ser::Formatter for OneLine {
    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    /// JSON itself escapes only the controls below a space.
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        let mut start = 0;
        for (at, steering) in text.char_indices().filter(|&(_, c)| steers_terminal(c)) {
            write!(out, "{}\\u{:04x}", &text[start..at], u32::from(steering))?;
            start = at + steering.len_utf8();
        }
        out.write_all(&text.as_bytes()[start..])
    }
}

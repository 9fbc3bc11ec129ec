//! The three entities that every header has.

use std::ops::Range;

use super::lapse::{Lapse, Tally};
use super::parser;
use super::value::{Builder, Value, upper_case};

/// What a field of a header entity holds.
#[derive(Clone, Copy, PartialEq)]
enum HeaderField {
    Text,
    Texts,
}

/// The required entities in their order, each with its fields.
const REQUIRED: [(&str, &[HeaderField]); 3] = {
    use HeaderField::{Text, Texts};
    [
        ("FILE_DESCRIPTION", &[Texts, Text]),
        ("FILE_NAME", &[Text, Text, Texts, Texts, Text, Text, Text]),
        ("FILE_SCHEMA", &[Texts]),
    ]
};

/// The other entities that the standard allows in a header.
const OPTIONAL: [&str; 4] = [
    "FILE_POPULATION",
    "SCHEMA_POPULATION",
    "SECTION_CONTEXT",
    "SECTION_LANGUAGE",
];

/// What a file says about itself. A missing field is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Header {
    pub description: Vec<String>,
    pub name: String,
    pub time_stamp: String,
    pub authors: Vec<String>,
    pub organizations: Vec<String>,
    pub preprocessor: String,
    pub originating_system: String,
    pub authorization: String,
    pub schemas: Vec<String>,
}

impl Header {
    pub(super) fn read(bytes: &[u8], entities: &[Range<usize>], lapses: &mut Tally) -> Self {
        let mut header = Self::default();
        for (position, span) in entities.iter().enumerate() {
            let mut fields = Builder::new();
            let Ok((_, name)) = parser::statement(&bytes[span.clone()], &mut fields) else {
                lapses.add(Lapse::BrokenRecord, span.clone());
                continue;
            };
            let name = upper_case(name);
            let is_in_place = match REQUIRED.get(position) {
                Some((required, _)) => name == *required,
                None => name.starts_with('!') || OPTIONAL.contains(&&*name),
            };
            if !is_in_place {
                lapses.add(Lapse::HeaderEntity, span.clone());
            }
            if REQUIRED
                .iter()
                .any(|(required, shape)| name == *required && !has_shape(&fields.0, shape))
            {
                lapses.add(Lapse::HeaderFields, span.clone());
            }
            header.take(&name, &fields.0);
        }
        if entities.len() < REQUIRED.len() {
            lapses.add(
                Lapse::HeaderEntity,
                entities.last().cloned().unwrap_or(0..1),
            );
        }
        header
    }

    fn take(&mut self, entity: &str, fields: &[Value]) {
        match entity {
            "FILE_DESCRIPTION" => self.description = texts(fields, 0),
            "FILE_SCHEMA" => self.schemas = texts(fields, 0),
            "FILE_NAME" => {
                self.name = text(fields, 0);
                self.time_stamp = text(fields, 1);
                self.authors = texts(fields, 2);
                self.organizations = texts(fields, 3);
                self.preprocessor = text(fields, 4);
                self.originating_system = text(fields, 5);
                self.authorization = text(fields, 6);
            }
            _ => {}
        }
    }
}

/// The strings of a field. Exporters confuse lists with single strings, so either serves.
fn texts(fields: &[Value], position: usize) -> Vec<String> {
    let Some(field) = fields.get(position) else {
        return Vec::new();
    };
    let items = field.as_list().unwrap_or(std::slice::from_ref(field));
    items
        .iter()
        .filter_map(Value::as_str)
        .map(String::from)
        .collect()
}

fn text(fields: &[Value], position: usize) -> String {
    texts(fields, position).join(", ")
}

fn has_shape(fields: &[Value], shape: &[HeaderField]) -> bool {
    fields.len() == shape.len()
        && fields
            .iter()
            .zip(shape)
            .all(|(value, field)| field.admits(value))
}

impl HeaderField {
    /// An unset value passes: it is valid syntax, and many exporters write it.
    fn admits(self, value: &Value) -> bool {
        match value {
            Value::Unset => true,
            Value::String(_) => self == Self::Text,
            Value::List(items) => {
                self == Self::Texts && items.iter().all(|item| Self::Text.admits(item))
            }
            _ => false,
        }
    }
}

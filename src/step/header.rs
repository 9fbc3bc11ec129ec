//! The three entities that every header has.

use std::ops::Range;

use super::lapse::{Lapse, Tally};
use super::parser;
use super::value::{Builder, Value, upper_case};

/// The required entities in their order, each with whether each of its fields is a list of strings or just one.
const REQUIRED: [(&str, &[bool]); 3] = [
    ("FILE_DESCRIPTION", &[true, false]),
    (
        "FILE_NAME",
        &[false, false, true, true, false, false, false],
    ),
    ("FILE_SCHEMA", &[true]),
];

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
        let list = |position: usize| -> Vec<String> {
            let items = fields
                .get(position)
                .map(|field| field.as_list().unwrap_or(std::slice::from_ref(field)));
            items
                .into_iter()
                .flatten()
                .filter_map(Value::as_str)
                .map(String::from)
                .collect()
        };
        let text = |position| list(position).join(", ");
        match entity {
            "FILE_DESCRIPTION" => self.description = list(0),
            "FILE_SCHEMA" => self.schemas = list(0),
            "FILE_NAME" => {
                (self.name, self.time_stamp) = (text(0), text(1));
                (self.authors, self.organizations) = (list(2), list(3));
                (self.preprocessor, self.originating_system) = (text(4), text(5));
            }
            _ => {}
        }
    }
}

/// Unset fields pass: they are valid syntax, and many exporters write them.
fn has_shape(fields: &[Value], shape: &[bool]) -> bool {
    let is_text = |value: &Value| matches!(value, Value::String(_) | Value::Unset);
    let fits = |(field, &is_list): (&Value, &bool)| match field {
        Value::List(items) => is_list && items.iter().all(is_text),
        Value::String(_) => !is_list,
        other => is_text(other),
    };
    fields.len() == shape.len() && fields.iter().zip(shape).all(fits)
}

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

/// The level of a file in the second edition of ISO 10303-21, which IFC asks for.
const USUAL_LEVEL: &str = "2;1";

/// What a STEP file says about itself. A missing field is empty.
///
/// ```
/// let mut file = chainage::StepFile::open("samples/railway.ifc")?;
/// let mut header = file.header().clone();
/// header.authors = vec!["A. Surveyor".into()];
/// file.set_header(header)?;
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// What the file holds. IFC names its view here: `ViewDefinition [ReferenceView]`.
    pub description: Vec<String>,
    /// The edition and conformance class of ISO 10303-21. An empty one is written as `2;1`.
    pub implementation_level: String,
    /// The name that the file was given when it was written.
    pub name: String,
    /// When the file was written, in ISO 8601.
    pub time_stamp: String,
    /// Who made the file.
    pub authors: Vec<String>,
    /// The organisations of the authors.
    pub organizations: Vec<String>,
    /// The toolbox that wrote the text.
    pub preprocessor: String,
    /// The program that the data came from.
    pub originating_system: String,
    /// Who approved sending the file.
    pub authorization: String,
    /// The schemas of the data, such as `IFC4X3_ADD2`.
    pub schemas: Vec<String>,
    pub(crate) other_entities: Vec<(String, Vec<Value<'static>>)>,
}

impl Header {
    /// The name and values of each further entity, such as `FILE_POPULATION`.
    pub fn other_entities(&self) -> &[(String, Vec<Value<'static>>)] {
        &self.other_entities
    }

    /// The name and fields of the three entities, as they are written.
    pub(super) fn required_entities(&self) -> [(&'static str, Vec<Value<'_>>); 3] {
        let level = match self.implementation_level.as_str() {
            "" => USUAL_LEVEL,
            stated => stated,
        };
        let file_name = vec![
            self.name.as_str().into(),
            self.time_stamp.as_str().into(),
            list(&self.authors),
            list(&self.organizations),
            self.preprocessor.as_str().into(),
            self.originating_system.as_str().into(),
            self.authorization.as_str().into(),
        ];
        [
            (
                "FILE_DESCRIPTION",
                vec![list(&self.description), level.into()],
            ),
            ("FILE_NAME", file_name),
            ("FILE_SCHEMA", vec![list(&self.schemas)]),
        ]
    }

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
            "FILE_DESCRIPTION" => {
                self.description = texts(fields, 0);
                self.implementation_level = text(fields, 1);
            }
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
            _ => {
                let values = fields.iter().cloned().map(Value::into_owned).collect();
                self.other_entities.push((entity.into(), values));
            }
        }
    }
}

/// A list of strings as a field, which may not be empty.
fn list(items: &[String]) -> Value<'_> {
    match items {
        [] => [""].into(),
        _ => items.iter().map(String::as_str).collect(),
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

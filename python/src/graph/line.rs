//! An instance as one line of text.

use chainage::{IfcSchema, Value};

use crate::errors::Result;

#[derive(Clone, Copy)]
pub(super) enum Style {
    /// As a file would have it.
    Step,
    /// With names in the case of this schema, and text as it is meant.
    Readable(Option<IfcSchema>),
}

impl Style {
    pub fn instance(self, instance: chainage::Instance<'_>) -> Result<String> {
        if instance.is_complex() {
            return Ok(instance.to_string().trim_end_matches(';').into());
        }
        let name = match self {
            Self::Step => instance.entity_name().to_ascii_uppercase(),
            Self::Readable(_) => instance.entity_name().into(),
        };
        let values = self.value(&Value::List(instance.values()?));
        Ok(format!("{}={name}{values}", instance.id()))
    }

    pub fn value(self, value: &Value<'_>) -> String {
        match (self, value) {
            (_, Value::Real(real)) => shortest(*real),
            (_, Value::List(items)) => {
                let items: Vec<_> = items.iter().map(|item| self.value(item)).collect();
                format!("({})", items.join(","))
            }
            (_, Value::Typed(name, wrapped)) => {
                format!("{}({})", self.type_name(name), self.value(wrapped))
            }
            (Self::Readable(_), Value::String(text)) => format!("'{text}'"),
            _ => value.to_string(),
        }
    }

    fn type_name(self, name: &str) -> &str {
        match self {
            Self::Readable(Some(schema)) => {
                schema.find_type(name).map_or(name, |found| found.name())
            }
            _ => name,
        }
    }
}

/// A real with or without an exponent, whichever is shorter, as IfcOpenShell prints it.
fn shortest(real: f64) -> String {
    let (plain, scientific) = (real.to_string(), format!("{real:e}"));
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    let exponent = format!("E{:+03}", exponent.parse().unwrap_or(0));
    let (digits, exponent) = match plain.len() <= digits.len() + exponent.len() {
        true => (&*plain, ""),
        false => (digits, &*exponent),
    };
    let point = if digits.contains('.') { "" } else { "." };
    format!("{digits}{point}{exponent}")
}

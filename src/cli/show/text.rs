//! Instances for reading on a terminal: a heading, and a line for each attribute.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::record::{ShownRecord, TypeSpelling, enumeration_word};
use crate::error::steers_terminal;
use crate::instance_id::InstanceId;
use crate::instances::{Instance, StepFile};
use crate::step::Value;
use crate::text::shortened;

/// The characters of the name that stands beside a reference.
const LONGEST_LABEL: usize = 60;

/// The widest that the column of names gets. Only the parts of a complex instance can be wider.
const WIDEST_NAME: usize = 48;

/// How much of a long value is printed.
#[derive(Clone, Copy)]
pub(super) struct Abridgement {
    /// The items of a list that has a line for each.
    lines: usize,
    /// The items of a list within one line.
    items: usize,
    characters: usize,
}

impl Abridgement {
    /// A mesh then takes about one screen.
    pub(super) const READABLE: Self = Self {
        lines: 20,
        items: 10,
        characters: 400,
    };

    pub(super) const FULL: Self = Self {
        lines: usize::MAX,
        items: usize::MAX,
        characters: usize::MAX,
    };
}

pub(super) struct TextPrinter<'f> {
    file: &'f StepFile,
    abridgement: Abridgement,
    /// The [`label`] of each instance that has been referred to, so that a large one that many
    /// refer to is parsed once.
    names: FxHashMap<InstanceId, String>,
}

impl<'f> TextPrinter<'f> {
    pub(super) fn new(file: &'f StepFile, abridgement: Abridgement) -> Self {
        Self {
            file,
            abridgement,
            names: FxHashMap::default(),
        }
    }

    pub(super) fn print(
        mut self,
        records: impl Iterator<Item = ShownRecord<'f>>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        for (position, record) in records.enumerate() {
            if position > 0 {
                writeln!(out)?;
            }
            self.print_record(&record, out)?;
        }
        Ok(())
    }

    fn print_record(&mut self, record: &ShownRecord<'f>, out: &mut dyn Write) -> io::Result<()> {
        let instance = record.instance;
        write!(out, "{} {}", instance.id(), instance.entity_name())?;
        match instance.line() {
            Some(line) => writeln!(out, ", line {line}")?,
            None => writeln!(out)?,
        }
        let longest = record.fields.iter().map(|(name, _)| name.len()).max();
        let width = longest.unwrap_or(0).min(WIDEST_NAME);
        for (name, value) in &record.fields {
            let mut name: &str = name;
            for line in self.lines(record.spelling, value) {
                writeln!(out, "  {name:width$}  {line}")?;
                name = "";
            }
        }
        Ok(())
    }

    /// A line for each item of a list of references or of lists, and one for any other value.
    fn lines(&mut self, spelling: TypeSpelling, value: &Value<'_>) -> Vec<String> {
        let is_bulky = |item: &Value<'_>| {
            matches!(
                item,
                Value::Reference(_) | Value::List(_) | Value::Typed(..)
            )
        };
        match value {
            Value::List(items) if items.iter().any(is_bulky) => {
                self.listed(spelling, items, self.abridgement.lines)
            }
            _ => vec![self.in_one_line(spelling, value)],
        }
    }

    fn in_one_line(&mut self, spelling: TypeSpelling, value: &Value<'_>) -> String {
        match value {
            Value::Unset => "-".into(),
            Value::Derived => "derived".into(),
            Value::Integer(integer) => integer.to_string(),
            Value::Real(real) => zmij::Buffer::new().format(*real).into(),
            Value::String(text) => quoted(text, self.abridgement.characters),
            Value::Enum(name) => enumeration_word(name).into(),
            Value::Binary(digits) => {
                let digits = shortened(digits.to_string(), self.abridgement.characters);
                format!("binary {digits}")
            }
            Value::Reference(id) => self.reference(*id),
            Value::List(items) => {
                let items = self.listed(spelling, items, self.abridgement.items);
                format!("({})", items.join(", "))
            }
            Value::Typed(name, inner) => {
                let inner = self.in_one_line(spelling, inner);
                format!("{inner} as {}", spelling.of(name))
            }
        }
    }

    /// The first `most` items, and the number of the others.
    fn listed(&mut self, spelling: TypeSpelling, items: &[Value<'_>], most: usize) -> Vec<String> {
        let first = items.iter().take(most);
        let mut texts: Vec<_> = first.map(|item| self.in_one_line(spelling, item)).collect();
        if items.len() > most {
            let (others, all) = (items.len() - most, items.len());
            texts.push(format!("... {others} more, {all} in all"));
        }
        texts
    }

    /// The number, the entity and the name of what a reference leads to.
    fn reference(&mut self, id: InstanceId) -> String {
        let Ok(target) = self.file.by_id(id) else {
            return format!("{id} (not in the file)");
        };
        let name = self.names.entry(id).or_insert_with(|| label(target));
        format!("{id} {}{name}", target.entity_name())
    }
}

/// A space and the name of `instance`, or nothing if it has none that can be read.
fn label(instance: Instance<'_>) -> String {
    match attribute(instance, "Name") {
        Some(Value::String(name)) if !name.is_empty() => {
            format!(" {}", quoted(&name, LONGEST_LABEL))
        }
        // A unit's name is an enumeration, and means another thing without its prefix.
        Some(Value::Enum(name)) => {
            let prefix = attribute(instance, "Prefix").unwrap_or(Value::Unset);
            format!(" {}{name}", prefix.as_enum().unwrap_or_default())
        }
        _ => String::new(),
    }
}

/// Most entities have no name, and the error that would say so is slow to make.
fn attribute<'f>(instance: Instance<'f>, name: &str) -> Option<Value<'f>> {
    let declared = instance.entity()?.find_attribute(name)?;
    instance.get(declared.position()).ok()
}

/// At most `most` characters of `text` in quotes, with an escape for each that would steer a
/// terminal.
fn quoted(text: &str, most: usize) -> String {
    let mut quoted = String::from('"');
    for character in shortened(text.into(), most).chars() {
        if steers_terminal(character) {
            quoted.extend(character.escape_default());
        } else {
            quoted.push(character);
        }
    }
    quoted + "\""
}

//! Files from the notation of `cases.txt`, in which a record names only the attributes that matter.

use std::collections::HashMap;

use chainage::{CheckLevel, CheckOptions, Findings, IfcSchema};

pub const NEWEST: &str = "IFC4X3_ADD2";

/// A file that grows record by record, numbered from 1.
pub struct CaseFile {
    schema: IfcSchema,
    records: Vec<String>,
    names: HashMap<String, usize>,
}

impl CaseFile {
    pub fn new(edition: &str) -> Self {
        Self {
            schema: IfcSchema::named(edition).unwrap(),
            records: Vec::new(),
            names: HashMap::new(),
        }
    }

    /// Adds a record that later ones know as `@name`.
    pub fn share(&mut self, name: &str, record: &str) {
        let number = self.add(record);
        self.names.insert(name.into(), number as usize);
    }

    /// Adds records with ` + ` between them, and gives the number of the first.
    pub fn add(&mut self, records: &str) -> u64 {
        let first = self.records.len() + 1;
        for record in records.split(" + ") {
            let text = self.spell(&self.with_numbers(record, first));
            self.records.push(text);
        }
        first as u64
    }

    pub fn findings(&self) -> Findings {
        schema_findings(self.schema.name(), self.records.iter().cloned())
    }

    fn with_numbers(&self, record: &str, first: usize) -> String {
        let mut parts = record.split('@');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            let end = part.find(|c: char| !c.is_ascii_alphanumeric());
            let (name, rest) = part.split_at(end.unwrap_or(part.len()));
            let number = (name.parse()).map_or_else(|_| self.names[name], |n: usize| first + n);
            text += &format!("#{number}{rest}");
        }
        text
    }

    fn spell(&self, record: &str) -> String {
        let mut words = record.split(' ');
        let entity = self.schema.entity(words.next().unwrap()).unwrap();
        let mut values = vec!["$"; entity.attributes().len()];
        for word in words {
            let (attribute, value) = word.split_once('=').unwrap();
            values[entity.attribute(attribute).unwrap().position()] = value;
        }
        format!("{}({})", entity.name().to_uppercase(), values.join(","))
    }
}

/// All findings up to the level of the schema in a file of `records`, which are numbered from 1.
pub fn schema_findings(edition: &str, records: impl Iterator<Item = String>) -> Findings {
    let numbered = records.zip(1..).map(|(text, n)| format!("#{n}={text};\n"));
    let text = format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
         FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('{edition}'));\nENDSEC;\nDATA;\n\
         {}ENDSEC;\nEND-ISO-10303-21;\n",
        numbered.collect::<String>()
    );
    let options = CheckOptions::default().with_level(CheckLevel::Schema);
    let options = options.with_limit(1000);
    options.check_from(text.as_bytes(), "test").unwrap()
}

/// The messages of the rule `code` on a file of `records`.
pub fn messages(edition: &str, code: &str, records: &str) -> Vec<String> {
    let mut file = CaseFile::new(edition);
    file.add(records);
    let findings = file.findings();
    let of_rule = findings.iter().filter(|finding| finding.rule() == code);
    of_rule.map(|finding| finding.message().into()).collect()
}

//! What another program may do to a file that passes through it.

use std::collections::HashMap;

use chainage::GlobalId;
use fastrand::Rng;

/// The records of an export, which has one on each line.
#[derive(Clone)]
pub struct PassedFile {
    header: String,
    pub records: Vec<String>,
}

pub fn number_of(record: &str) -> &str {
    record.split('=').next().unwrap()
}

/// The instances that a record refers to. A `#` in a text is none.
pub fn references(record: &str) -> Vec<String> {
    let mut found = Vec::new();
    map_numbers(record, |number| {
        found.push(number.to_owned());
        String::new()
    });
    found.split_off(1)
}

fn map_numbers(record: &str, mut map: impl FnMut(&str) -> String) -> String {
    let mut parts: Vec<String> = record.split('\'').map(str::to_owned).collect();
    for outside in parts.iter_mut().step_by(2) {
        let mut pieces = outside.split('#');
        let mut mapped = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
            mapped += &map(&format!("#{}", &piece[..piece.len() - rest.len()]));
            mapped += rest;
        }
        *outside = mapped;
    }
    parts.join("'")
}

impl PassedFile {
    pub fn new(text: &str) -> Self {
        let (header, data) = text.split_once("DATA;\n").unwrap();
        let records = data.lines().filter(|line| line.starts_with('#'));
        Self {
            header: header.replace("chainage", "another program"),
            records: records.map(str::to_owned).collect(),
        }
    }

    pub fn text(&self) -> String {
        let records = self.records.join("\n");
        format!(
            "{}DATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n",
            self.header
        )
    }

    /// The first record that has all of `parts`.
    #[track_caller]
    pub fn find(&self, parts: &[&str]) -> String {
        let mut records = self.records.iter();
        let found = records.find(|record| parts.iter().all(|part| record.contains(part)));
        found
            .unwrap_or_else(|| panic!("no record has {parts:?}"))
            .clone()
    }

    pub fn get(&self, number: &str) -> String {
        self.records
            .iter()
            .find(|record| number_of(record) == number)
            .unwrap()
            .clone()
    }

    /// Replaces the first `old` in a record.
    #[track_caller]
    pub fn edit(&mut self, record: &str, old: &str, new: &str) {
        assert!(record.contains(old), "{record} lacks {old}");
        let found = self.records.iter_mut().find(|other| *other == record);
        *found.unwrap() = record.replacen(old, new, 1);
    }

    /// Gives an object the set `Survey`.
    pub fn add_property(&mut self, object: &str) {
        let [set, link] = ["set", "link"].map(GlobalId::from_name);
        self.records.extend([
            "#900001=IFCPROPERTYSINGLEVALUE('By',$,IFCLABEL('Ann'),$);".into(),
            format!("#900002=IFCPROPERTYSET('{set}',$,'Survey',$,(#900001));"),
            format!("#900003=IFCRELDEFINESBYPROPERTIES('{link}',$,$,$,({object}),#900002);"),
        ]);
    }

    /// Gives each linear placement a copy of its basis curve, as IfcOpenShell does for a product
    /// that it copies.
    pub fn copy_basis_curves(&mut self) {
        let records = self.records.iter();
        let originals: HashMap<String, String> = records
            .map(|record| (number_of(record).into(), record.clone()))
            .collect();
        for index in 0..self.records.len() {
            let point = self.records[index].clone();
            if point.contains("=IFCPOINTBYDISTANCEEXPRESSION(") {
                self.records[index] = self.with_copied_parts(&point, &originals);
            }
        }
    }

    /// `record`, referring to new copies of all that it refers to.
    fn with_copied_parts(&mut self, record: &str, originals: &HashMap<String, String>) -> String {
        let (number, body) = record.split_once('=').unwrap();
        let body = map_numbers(body, |part| {
            let copy = self.with_copied_parts(&originals[part], originals);
            let number = format!("#{}", 1_000_000 + self.records.len());
            self.records.push(copy.replacen(part, &number, 1));
            number
        });
        format!("{number}={body}")
    }

    pub fn strip_private_set(&mut self) {
        let is_private = |record: &str| record.contains("'Chainage_LinearReferencing'");
        let private = self.records.iter().filter(|record| is_private(record));
        let sets: Vec<String> = private.map(|record| number_of(record).into()).collect();
        self.records.retain(|record| {
            let attaches = record.contains("=IFCRELDEFINESBYPROPERTIES(")
                && sets.contains(references(record).last().unwrap());
            !attaches && !is_private(record)
        });
        for record in self
            .records
            .iter_mut()
            .filter(|record| record.contains("TYPE('"))
        {
            for set in &sets {
                for (old, new) in [("({})", "$"), (",{})", ")"), ("({},", "(")] {
                    *record = record.replace(&old.replace("{}", set), new);
                }
            }
        }
    }

    /// Returns the new id for each old one.
    pub fn renew_ids(&mut self, rng: &mut Rng) -> HashMap<GlobalId, GlobalId> {
        let mut renewed = HashMap::new();
        for record in &mut self.records {
            let (_, attributes) = record.split_once('(').unwrap();
            let text = attributes
                .strip_prefix('\'')
                .and_then(|rest| rest.get(..22));
            if let Some(old) = text.and_then(|text| text.parse::<GlobalId>().ok()) {
                let new = GlobalId::from_u128(rng.u128(1..));
                *record = record.replacen(&old.to_string(), &new.to_string(), 1);
                renewed.insert(old, new);
            }
        }
        renewed
    }

    pub fn renumber_and_shuffle(&mut self, rng: &mut Rng) {
        rng.shuffle(&mut self.records);
        let old = self
            .records
            .iter()
            .map(|record| number_of(record).to_owned());
        let numbers: HashMap<String, usize> = old.zip(1..).collect();
        for record in &mut self.records {
            *record = map_numbers(record, |old| format!("#{}", numbers[old]));
        }
        rng.shuffle(&mut self.records);
    }
}

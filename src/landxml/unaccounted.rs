//! What a file holds beyond what reading it and writing it again would keep.
//!
//! A [`Census`] holds every node of the file against the table in `kept`. The file is then read and
//! written, since not all of a kind that is kept need survive: a second `Cant` does not, nor an
//! `Alignment` with no plan.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::kept::{DOCUMENT, KeptElement};
use super::read::{FOREIGN_FEATURES, read_tree};
use super::{encoding, record, scan, write, zone};
use crate::error::printable;
use crate::model::GlobalId;
use crate::report::Report;

/// The elements that are written one for one, so that a shortfall is a loss.
const COUNTED: [&str; 7] = [
    "CoordinateSystem",
    "Project",
    "Alignment",
    "StaEquation",
    "ProfAlign",
    "ProfSurf",
    "Cant",
];

/// The tolerance of the trial output, in metres. It is the usual one, which is no coarser than the
/// millimetre at which an equation is written.
const TOLERANCE: f64 = 1e-3;

/// Plural nouns with their counts. There are none for a file that we wrote.
pub(crate) fn unaccounted(bytes: &[u8]) -> Vec<(String, usize)> {
    let text = encoding::decode(bytes, &mut Report::default());
    let mut census = Census::of(&text);
    match rewrite(&text, &mut census.lost) {
        Some(written) => census.add_shortfall(&Census::of(&written)),
        None => census.lost.leave_out("parts that cannot be read", 1),
    }
    let lost = census.lost.left_out();
    lost.map(|(what, count)| (what.into(), count)).collect()
}

/// The file as we would write it. `lost` gets what the reader leaves out of the elements it knows.
fn rewrite(text: &str, lost: &mut Report) -> Option<String> {
    // The census has counted what the scan passes over, and the features of others.
    let root = scan::scan(text, &mut Report::default()).ok()?;
    let mut report = Report::default();
    let mut model = read_tree(&root, &mut report).ok()?.model;
    let left_out = report.left_out();
    for (what, count) in left_out.filter(|(what, _)| *what != FOREIGN_FEATURES) {
        lost.leave_out(what, count);
    }
    let unsound = model.remove_unsound().ok()?;
    lost.leave_out("unsound parts", report.skipped.len() + unsound.len());
    let network = model.network().ok()?;
    let mut out = Vec::new();
    let options = write::XmlOptions {
        unit: None,
        map: None,
        tolerance: TOLERANCE,
        time: "",
    };
    write::write(&network, &options, &mut out, &mut report).ok()?;
    String::from_utf8(out).ok()
}

/// The nodes of one file.
#[derive(Default)]
struct Census {
    /// The nodes of kinds that are not kept.
    lost: Report,
    /// How many there are of each of [`COUNTED`].
    counts: FxHashMap<&'static str, usize>,
    /// The name of the last `Alignment`.
    alignment: String,
}

impl Census {
    /// The census of `text`, as far as that is well formed.
    fn of(text: &str) -> Self {
        let mut census = Self::default();
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut open = Vec::new();
        loop {
            let parent = open.last().copied().unwrap_or(DOCUMENT);
            match reader.read_event() {
                Ok(Event::Start(tag)) => match census.add_element(&tag, parent) {
                    Some(kind) => open.push(kind),
                    None if reader.read_to_end(tag.name()).is_ok() => {}
                    None => return census,
                },
                Ok(Event::End(_)) => _ = open.pop(),
                Ok(Event::Eof) | Err(_) => return census,
                Ok(other) => census.add_content(&other, parent),
            }
        }
    }

    /// Counts an element, and returns what is kept of its kind. If nothing is, it counts as one
    /// with all that it holds.
    fn add_element(
        &mut self,
        tag: &BytesStart<'_>,
        parent: &KeptElement,
    ) -> Option<&'static KeptElement> {
        let name = tag.local_name().into_inner();
        let is_ours = |(key, value): (String, String)| key == "code" && value == record::CODE;
        let is_foreign_feature = name == "Feature" && !attributes(tag).into_iter().any(is_ours);
        let Some(kind) = parent.child(name).filter(|_| !is_foreign_feature) else {
            self.lose(&format!("{name:.40} elements"));
            return None;
        };
        if let Some(counted) = COUNTED.iter().find(|counted| **counted == name) {
            *self.counts.entry(counted).or_default() += 1;
        }
        for (key, value) in attributes(tag) {
            if !self.keeps_attribute(name, kind, &key, &value) {
                self.lose(&format!("{key:.40} attributes of {name}"));
            } else if (name, key.as_str()) == ("Alignment", "name") {
                self.alignment = value;
            }
        }
        Some(kind)
    }

    /// A few attributes are kept only with the value that we would write, or that goes unsaid.
    fn keeps_attribute(&self, element: &str, kind: &KeptElement, key: &str, value: &str) -> bool {
        match (element, key) {
            (_, "state") if value == "proposed" => true,
            _ if value.trim().is_empty() => true,
            ("Alignment", "oID") => GlobalId::decode(value).is_some(),
            ("CoordinateSystem", zone::ZONE) => zone::has_form_of_zone(value),
            ("Profile", "name") => value == self.alignment,
            _ => kind.keeps_attribute(key),
        }
    }

    fn add_content(&mut self, content: &Event<'_>, parent: &KeptElement) {
        match content {
            Event::Decl(_) => {}
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) if parent.keeps_text() => {}
            Event::Comment(_) => self.lose("comments"),
            Event::PI(_) | Event::DocType(_) => self.lose("XML instructions"),
            _ => self.lose("texts"),
        }
    }

    fn lose(&mut self, what: &str) {
        self.lost.leave_out(&printable(what).to_string(), 1);
    }

    /// Counts the elements that the `written` file has fewer of.
    fn add_shortfall(&mut self, written: &Self) {
        for name in COUNTED {
            let [before, after] = [&*self, written].map(|census| census.counts.get(name).copied());
            let shortfall = before.unwrap_or(0).saturating_sub(after.unwrap_or(0));
            self.lost.leave_out(&format!("{name} elements"), shortfall);
        }
    }
}

/// The local names and the values of the attributes, other than those that declare namespaces.
fn attributes(tag: &BytesStart<'_>) -> Vec<(String, String)> {
    let mut all = tag.attributes();
    let well_formed = all.with_checks(false).map_while(Result::ok);
    well_formed
        .filter(|attribute| attribute.key.as_namespace_binding().is_none())
        .map(|attribute| {
            let key = attribute.key.local_name().into_inner();
            (key.into(), attribute.value.into_owned())
        })
        .collect()
}

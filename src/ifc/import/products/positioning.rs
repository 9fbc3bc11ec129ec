//! The referents that position a product, and which of its positions each one marks.
//!
//! The span positioning template tells the ends apart by the names of the two `IfcRelPositions`,
//! but prescribes no words. So the usual words are looked for, in a few languages.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::candidates::ProductCandidate;
use crate::ifc::extension::{self, Generated};
use crate::ifc::import::placements::AlignmentPlace;
use crate::ifc::import::records::ObjectRecord;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::{LinkKind, PositionName, PositionRole};
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::threads::Spread;

/// Fewer relationships than this are parsed sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 512;

const START_WORDS: [&str; 10] = [
    "start",
    "starts",
    "begin",
    "beginning",
    "from",
    "anfang",
    "beginn",
    "von",
    "début",
    "inizio",
];
const END_WORDS: [&str; 8] = ["end", "ends", "to", "stop", "finish", "ende", "bis", "fin"];

/// A referent that has a place.
#[derive(Clone, Copy)]
pub(super) struct PlacedReferent<'a> {
    pub candidate: &'a ProductCandidate,
    pub place: AlignmentPlace,
}

impl PlacedReferent<'_> {
    pub(super) fn id(&self) -> GlobalId {
        self.candidate.object.element.global_id
    }

    pub(super) fn has_type(&self, predefined_type: &str) -> bool {
        let ifc = &self.candidate.object.element.ifc;
        ifc.predefined_type.as_deref() == Some(predefined_type)
    }
}

/// A referent that positions a product.
#[derive(Clone, Copy)]
pub(super) struct PositionLink<'a> {
    pub referent: PlacedReferent<'a>,
    /// Which position the referent marks, if the file says.
    pub name: Option<PositionName>,
}

pub(super) type PositionLinks<'a> = SmallVec<[PositionLink<'a>; 2]>;

/// The referents that locations can name.
pub(super) struct ReferentIndex<'a> {
    source: &'a SourceFile<'a>,
    placed: FxHashMap<InstanceId, &'a ProductCandidate>,
    /// The relationships whose names say which position they mark.
    names: FxHashMap<InstanceId, PositionName>,
}

impl<'a> ReferentIndex<'a> {
    pub(super) fn new(source: &'a SourceFile<'a>, candidates: &'a [ProductCandidate]) -> Self {
        let referents = candidates.iter().filter(|candidate| candidate.is_referent);
        let is_needed = candidates
            .iter()
            .any(|candidate| !candidate.referents.is_empty());
        Self {
            source,
            placed: referents
                .filter(|referent| referent.place.is_some())
                .map(|referent| (referent.object.id, referent))
                .collect(),
            names: if is_needed {
                relationship_names(source)
            } else {
                FxHashMap::default()
            },
        }
    }

    pub(super) fn get(&self, instance: InstanceId) -> Option<PlacedReferent<'a>> {
        let candidate = *self.placed.get(&instance)?;
        let place = candidate.place?;
        Some(PlacedReferent { candidate, place })
    }

    /// The referents that position a product and have a place, by rising distance.
    pub(super) fn links(&self, product: &ProductCandidate) -> PositionLinks<'a> {
        let mut links = PositionLinks::new();
        if product.referents.is_empty() {
            return links;
        }
        let instance = product.object.id;
        for link in self.source.relation(LinkKind::Positions).relating(instance) {
            if let Some(referent) = self.get(link.other).filter(|_| link.other != instance) {
                let name = self.names.get(&link.relationship).copied();
                links.push(PositionLink { referent, name });
            }
        }
        links.sort_by(|a, b| {
            let [first, second] = [a, b].map(|link| link.referent.place.distance);
            let [a, b] = [a, b].map(|link| (link.referent.candidate.object.id, link.name));
            first.total_cmp(&second).then(a.cmp(&b))
        });
        // Exporters repeat a relationship, but one referent may well mark two positions.
        links.dedup_by(|a, b| a.referent.id() == b.referent.id() && a.name == b.name);
        if links.iter().all(|link| link.name.is_none()) {
            name_by_anchors(&product.object, &mut links);
        }
        links
    }
}

fn relationship_names(source: &SourceFile<'_>) -> FxHashMap<InstanceId, PositionName> {
    let relationships = source.graph.instances_of("IfcRelPositions");
    let in_parallel = relationships.into_par_iter().spread(MIN_PER_THREAD);
    in_parallel
        .filter_map(|id| Some((id, parse_name(source.graph.get(id).ok()?.text("Name")?)?)))
        .collect()
}

/// What a relationship's name says, if it has a word for one end and none for the other.
fn parse_name(name: &str) -> Option<PositionName> {
    let words = words_of(name);
    let has = |known: &[&str]| words.iter().any(|word| known.contains(&word.as_str()));
    let role = match (has(&START_WORDS), has(&END_WORDS)) {
        (true, false) => PositionRole::Start,
        (false, true) => PositionRole::End,
        (false, false) if words.len() <= 2 && words.first()? == "at" => PositionRole::At,
        _ => return None,
    };
    let location = match &words[..] {
        [_, number] => number.parse().ok(),
        _ => None,
    };
    Some(PositionName { role, location })
}

/// The words of a name in lower case. A capital after a small letter starts one too.
fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(name.len());
    let mut follows_small = false;
    for character in name.chars() {
        if follows_small && character.is_uppercase() {
            spaced.push(' ');
        }
        follows_small = character.is_lowercase();
        spaced.extend(character.to_lowercase());
    }
    let words = spaced.split(|character: char| !character.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// Some exports of this library left the relationships unnamed. They list the positions in the
/// private set instead, and their anchors have derived ids and names that end in their roles.
fn name_by_anchors(product: &ObjectRecord, links: &mut [PositionLink<'_>]) {
    let listed = listed_anchors(product);
    for link in links
        .iter_mut()
        .filter(|link| link.referent.has_type("POSITION"))
    {
        let name = link.referent.candidate.object.element.name.as_deref();
        let suffix = name.and_then(|name| Some(name.rsplit_once(' ')?.1));
        let mut roles = [PositionRole::At, PositionRole::Start, PositionRole::End].into_iter();
        let role = roles.find(|role| suffix == Some(extension::anchor_suffix(*role)));
        let by_suffix = role.map(|role| PositionName {
            role,
            location: None,
        });
        link.name = listed.get(&link.referent.id()).copied().or(by_suffix);
    }
}

/// The id of the anchor of each position that the private set lists.
fn listed_anchors(product: &ObjectRecord) -> FxHashMap<GlobalId, PositionName> {
    let mut listed = FxHashMap::default();
    let mut location = 0;
    for number in (1..).take_while(|_| product.is_extended()) {
        let role = match product.extension_text(&extension::position_role(number)) {
            Some("At") => PositionRole::At,
            Some("From") => PositionRole::Start,
            Some("To") => PositionRole::End,
            _ => break,
        };
        location += u32::from(role != PositionRole::End);
        let id = Generated::Anchor(number).of(product.element.global_id);
        listed.insert(
            id,
            PositionName {
                role,
                location: Some(location),
            },
        );
    }
    listed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_says_which_end_it_marks_by_a_whole_word() {
        let role = |name| parse_name(name).map(|name| name.role);
        for name in ["Start", "StartPosition", "SPAN_BEGIN", "from 1+200"] {
            assert_eq!(role(name), Some(PositionRole::Start), "{name}");
        }
        for name in ["End", "EndPositionName", "Guardrail end"] {
            assert_eq!(role(name), Some(PositionRole::End), "{name}");
        }
        for name in ["", "Bend", "Restart", "from here to there", "Top"] {
            assert_eq!(role(name), None, "{name}");
        }
        assert_eq!(parse_name("End 12").unwrap().location, Some(12));
    }
}

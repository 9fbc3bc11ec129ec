//! What a file holds beyond what reading it and writing it again would keep.
//!
//! The file is read and written, and each of its props is looked for in the result. Ids differ from
//! one file to the next, so props are matched by the GlobalIds of the elements that they name.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;
use uuid::Uuid;

use super::earth::{COORDINATE_SYSTEM, ECEF_LOCATION};
use super::extension::{GeneratedElement, KEY, derived_id};
use super::json::is_same;
use super::{classes, read, write};
use crate::error::printable;
use crate::model::GlobalId;
use crate::report::Report;
use crate::text;

/// The members of the outermost object that describe the file itself.
const HEADER: [&str; 3] = ["format", "version", "tolerance"];

/// The members of the outermost object that are read into the map conversion.
const GEOLOCATION: [&str; 2] = [ECEF_LOCATION, COORDINATE_SYSTEM];

/// All that the `LinearLocation` under an element of version 1 has.
const LOCATOR_KEYS: [&str; 7] = [
    "id",
    "classFullName",
    "model",
    "code",
    "federationGuid",
    "category",
    "parent",
];

/// The properties that name an element or a model.
const LINKS: [&str; 20] = [
    "id",
    "model",
    "parent",
    "parentModel",
    "modeledElement",
    "category",
    "element",
    "sourceId",
    "targetId",
    "typeDefinition",
    "linearElementSource",
    "horizontal",
    "mainVertical",
    "referencedElement",
    "attributedElement",
    "fromReferent",
    "fromPositionFromReferent",
    "toPositionFromReferent",
    "startDefinition",
    "endDefinition",
];

/// The properties that are read into the model or worked out from it, and so are kept even if they
/// come out in other words or other last digits.
const REWRITTEN: [&str; 13] = [
    "classFullName",
    "federationGuid",
    "globalId",
    "placement",
    "lengthValue",
    "startStation",
    "startValue",
    "station",
    "atPosition",
    "fromPosition",
    "toPosition",
    classes::HORIZONTAL_GEOMETRY,
    classes::VERTICAL_GEOMETRY,
];

/// The classes whose `geom` only shows the path that they define.
const WITH_PATH: [&str; 3] = [classes::ALIGNMENT, classes::HORIZONTAL, classes::VERTICAL];

/// The tolerance of the trial output, in metres. Curves are not compared, so a coarse one serves.
const TOLERANCE: f64 = 1.0;

/// Plural nouns with their counts. There are none for a file that we wrote.
pub(crate) fn unaccounted(bytes: &[u8]) -> Vec<(String, usize)> {
    let mut lost = Report::default();
    if count_losses(&text::decode(bytes).0, &mut lost).is_none() {
        lost.leave_out("parts that cannot be read", 1);
    }
    let lost = lost.left_out();
    lost.map(|(what, count)| (printable(what).to_string(), count))
        .collect()
}

fn count_losses(text: &str, lost: &mut Report) -> Option<()> {
    let mut report = Report::default();
    let model = read::read(text, &mut report, |model, _, _| {
        model.remove_unsound().map(drop)
    });
    let model = model.ok()?;
    let mut out = Vec::new();
    write::write(&model.network().ok()?, TOLERANCE, &mut out, &mut report).ok()?;
    let files = [text.as_bytes(), &out].map(serde_json::from_slice::<Value>);
    let [Ok(before), Ok(after)] = &files else {
        return None;
    };
    let is_lost = |key: &&str| !before[key].is_null() && after[key].is_null();
    let lost_members = GEOLOCATION.into_iter().filter(is_lost).count();
    lost.leave_out("members that geolocate the iModel", lost_members);
    let [before, after] =
        [before, after].map(|file| ListedProps::new(file, model.project.global_id));
    let mut written: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for props in after.all.iter().rev() {
        written
            .entry(after.identity(props))
            .or_default()
            .push(*props);
    }
    lost.leave_out("other members of the file", before.other_members);
    for props in before
        .all
        .iter()
        .filter(|props| !before.is_scaffolding(props))
    {
        let class = props["classFullName"].as_str().unwrap_or("unclassed");
        let Some(twin) = written.get_mut(&before.identity(props)).and_then(Vec::pop) else {
            lost.leave_out(&format!("{class:.80} instances"), 1);
            continue;
        };
        for (key, value) in props.as_object().into_iter().flatten() {
            let is_path = key == "geom" && (WITH_PATH.contains(&class) || shows_locations(props));
            if !is_path && !is_kept(key, (value, &before), (&twin[key], &after)) {
                lost.leave_out(&format!("{key:.40} properties of {class:.80}"), 1);
            }
        }
    }
    Some(())
}

/// Whether the `geom` of an element of ours is only points and lines, as we draw its locations.
fn shows_locations(props: &Value) -> bool {
    let is_line = |curve: &Value| curve["lineString"].is_array();
    let is_drawn = |entry: &Value| match entry["path"].as_array() {
        Some(curves) => curves.iter().all(is_line),
        None => entry["pointString"].is_array(),
    };
    let is_located = props["jsonProperties"][KEY].is_object()
        && props["jsonProperties"][KEY]["role"] != "element";
    is_located
        && props["geom"]
            .as_array()
            .is_some_and(|all| all.iter().all(is_drawn))
}

/// A class, with those of our schema as the one that version 1 has in their place.
fn family(class: &str) -> &str {
    if classes::THINGS.contains(&class) {
        classes::PHYSICAL_OBJECT
    } else if classes::PLACES.contains(&class) {
        classes::SPATIAL_LOCATION
    } else {
        class
    }
}

/// Whether the property `key`, as one file has it, says nothing that the written one does not.
fn is_kept(
    key: &str,
    (value, file): (&Value, &ListedProps<'_>),
    (written, written_file): (&Value, &ListedProps<'_>),
) -> bool {
    match key {
        _ if value.is_null() => true,
        _ if LINKS.contains(&key) => file.target(value) == written_file.target(written),
        _ if REWRITTEN.contains(&key) => !written.is_null(),
        "code" => value["value"].as_str().unwrap_or_default() == written["value"],
        "jsonProperties" => value
            .as_object()
            .is_some_and(|members| members.keys().all(|member| member == KEY)),
        _ => is_same(value, written),
    }
}

/// The props in the lists of one file.
struct ListedProps<'a> {
    all: Vec<&'a Value>,
    /// How many members of the outermost object are neither lists nor of the header.
    other_members: usize,
    /// The GlobalId of each element, by its id.
    global_ids: FxHashMap<&'a str, GlobalId>,
    /// The ids of the locators that count as their element.
    locators: FxHashSet<&'a str>,
}

/// What a link leads to.
#[derive(PartialEq, Eq, Hash)]
enum LinkTarget<'a> {
    Element(GlobalId),
    /// The id of something that is not in the file, such as the root subject.
    Outside(&'a str),
    Nothing,
}

impl<'a> ListedProps<'a> {
    fn new(file: &'a Value, project: GlobalId) -> Self {
        let mut listed = Self {
            all: Vec::new(),
            other_members: 0,
            global_ids: FxHashMap::default(),
            locators: FxHashSet::default(),
        };
        for (key, member) in file.as_object().into_iter().flatten() {
            match member.as_array() {
                Some(list) => listed.all.extend(list),
                None if HEADER.contains(&key.as_str()) || GEOLOCATION.contains(&key.as_str()) => {}
                None => listed.other_members += 1,
            }
        }
        for props in listed.all.iter().filter(|props| is_element(props)) {
            let id = props["id"].as_str().unwrap_or_default();
            let guid = props["federationGuid"].as_str().map(Uuid::try_parse);
            let global_id = match guid {
                Some(Ok(guid)) => GlobalId::from_u128(guid.as_u128()),
                _ => derived_id(project, id),
            };
            listed.global_ids.insert(id, global_id);
        }
        listed.merge_locators();
        listed
    }

    /// Takes each bare locator of version 1 as the element that it locates.
    fn merge_locators(&mut self) {
        for props in &self.all {
            let mut keys = props.as_object().into_iter().flatten().map(|(key, _)| key);
            if let (Some(id), LinkTarget::Element(host)) =
                (props["id"].as_str(), self.target(&props["parent"]))
                && self.global_ids.get(id) == Some(&GeneratedElement::Locator.of(host))
                && keys.all(|key| LOCATOR_KEYS.contains(&key.as_str()))
            {
                self.global_ids.insert(id, host);
                self.locators.insert(id);
            }
        }
    }

    /// Whether the props are a merged locator, or its link to its element.
    fn is_scaffolding(&self, props: &Value) -> bool {
        let is_locator = |key: &str| {
            props[key]
                .as_str()
                .is_some_and(|id| self.locators.contains(id))
        };
        let is_link = props["classFullName"] == classes::LOCATES && is_locator("sourceId");
        is_link || (is_element(props) && is_locator("id"))
    }

    /// The target of an id or a navigation value.
    fn target<'v>(&self, link: &'v Value) -> LinkTarget<'v> {
        let Some(id) = link.as_str().or(link["id"].as_str()) else {
            return LinkTarget::Nothing;
        };
        let element = self.global_ids.get(id);
        element.map_or(LinkTarget::Outside(id), |id| LinkTarget::Element(*id))
    }

    /// What tells props from others. The aspects of one element go by their order besides.
    fn identity(&self, props: &'a Value) -> (Option<&'a str>, [LinkTarget<'a>; 2]) {
        let keys = if is_element(props) {
            ["id", "id"]
        } else if props["sourceId"].is_null() {
            ["element", "modeledElement"]
        } else {
            ["sourceId", "targetId"]
        };
        let class = props["classFullName"].as_str().map(family);
        (class, keys.map(|key| self.target(&props[key])))
    }
}

fn is_element(props: &Value) -> bool {
    let of_others = ["element", "modeledElement", "sourceId"];
    props["id"].is_string() && of_others.iter().all(|key| props[key].is_null())
}

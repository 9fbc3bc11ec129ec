//! What every object has, and the elements with no location that the others refer to.

use rustc_hash::FxHashSet;
use serde_json::Value;

use super::dump::Item;
use super::{Reader, current_text, federation_guid, order, role};
use crate::error::Result;
use crate::itwin::classes;
use crate::itwin::extension::{Extension, Generated, Role};
use crate::model::{Element, GlobalId, Property, PropertySets, PropertyValue};
use crate::warning::WarningCode;

/// Props that have a place of their own in the model, or that say how an iModel keeps things.
const NO_ASSET_DATA: [&str; 15] = [
    "id",
    "classFullName",
    "model",
    "category",
    "federationGuid",
    "userLabel",
    "description",
    "lastMod",
    "isPrivate",
    "inSpatialIndex",
    "jsonProperties",
    "startStation",
    "startValue",
    "lengthValue",
    "station",
];

/// One of the model's lists of elements with no location.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    Types,
    DesignAlignments,
    Elements,
}

/// An ECProperty's name from its key in props.
fn capitalised(key: &str) -> String {
    let mut letters = key.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// The item's own texts, numbers and flags, as a set named for its class. Props do not say what a number measures.
fn add_own_properties(item: &Item, sets: &mut PropertySets) {
    for (key, value) in item
        .props
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(key, _)| !NO_ASSET_DATA.contains(&key.as_str()))
    {
        let property = match value {
            Value::Bool(flag) => Some(Property::boolean(*flag)),
            Value::Number(number) => number
                .as_f64()
                .map(|real| Property::new("IfcReal", PropertyValue::Real(real))),
            Value::String(text) => {
                Some(Property::new("IfcText", PropertyValue::Text(text.clone())))
            }
            _ => None,
        };
        if let Some(property) = property {
            sets.insert(item.class_name(), &capitalised(key), property);
        }
    }
}

impl<'a> Reader<'a> {
    /// The part of `item` that every object has, less the parent that BIS gives it; and the rest of our extension.
    pub(super) fn object(&mut self, item: &'a Item) -> Result<(Element, Extension)> {
        let mut extension: Extension = item.extension()?.unwrap_or_default();
        let global_id = self.guid(item);
        if !item.props["federationGuid"].is_null() && federation_guid(item).is_none() {
            self.warn(WarningCode::MalformedGuid, item, || {
                "its federationGuid is no GUID, so it gets one from its id".into()
            });
        }
        self.sources.insert(global_id, item);
        self.used.insert(item.id());
        let mut element = Element {
            global_id,
            name: current_text(item.name(), extension.name.take()),
            description: item.props["description"]
                .as_str()
                .map(str::to_owned)
                .or(extension.description.take()),
            ifc: std::mem::take(&mut extension.ifc),
            type_definition: self
                .reference(item, "typeDefinition", List::Types)
                .or(extension.type_definition),
            parent: extension.parent,
            property_sets: std::mem::take(&mut extension.property_sets),
        };
        self.add_asset_data(item, &mut element.property_sets);
        Ok((element, extension))
    }

    /// What another program has put on the element: its code, its class's properties and its aspects.
    pub(super) fn add_asset_data(&mut self, item: &'a Item, sets: &mut PropertySets) {
        let dump = self.dump;
        if let Some(code) = item
            .code()
            .filter(|code| item.label().is_some_and(|label| label != *code))
        {
            sets.insert(item.class_name(), "CodeValue", Property::label(code));
        }
        let aspects = dump
            .aspects(item)
            .iter()
            .filter(|aspect| !dump.is_location(aspect));
        [item]
            .into_iter()
            .chain(aspects)
            .for_each(|source| add_own_properties(source, sets));
        // RoadRailPhysical's DesignSpeed keeps its values in definition elements.
        for (key, name) in [
            ("startDefinition", "StartSpeed"),
            ("endDefinition", "EndSpeed"),
        ] {
            let Some(definition) = dump.follow(item, key) else {
                continue;
            };
            if let Some(speed) = definition.props["designSpeed"].as_f64() {
                self.used.insert(definition.id());
                sets.insert(
                    item.class_name(),
                    name,
                    Property::new("IfcLinearVelocityMeasure", PropertyValue::Real(speed)),
                );
            }
        }
    }

    /// The element that owns `item`, if the model can say so.
    pub(super) fn owner(&mut self, item: &Item) -> Option<GlobalId> {
        let dump = self.dump;
        let structure = [
            classes::ALIGNMENT,
            classes::SUBJECT,
            classes::DESIGN_ALIGNMENTS,
        ];
        let parent = dump
            .follow(item, "parent")
            .filter(|parent| !structure.iter().any(|class| dump.is(parent, class)))?;
        Some(self.want(parent, List::Elements))
    }

    /// The element that the property `key` names.
    pub(super) fn reference(&mut self, item: &Item, key: &str, list: List) -> Option<GlobalId> {
        let target = self.report.or_warn(WarningCode::Dangling, |_| {
            self.dump
                .need(item, key)
                .map_err(|e| self.dump.about(item, e))
        })??;
        Some(self.want(target, list))
    }

    /// The id of `item` in the model. It joins `list` unless it has a place already.
    pub(super) fn want(&mut self, item: &'a Item, list: List) -> GlobalId {
        let item = self.hosts.get(item.id()).copied().unwrap_or(item);
        if !self.used.contains(item.id()) && !self.dump.is(item, classes::ALIGNMENT) {
            self.wanted.entry(item.id()).or_insert((item, list));
        }
        self.guid(item)
    }

    /// Whether it is the set that we made for design alignments that have none.
    pub(super) fn is_usual_set(&self, set: &Item) -> bool {
        self.guid(set) == Generated::DesignAlignments.of(self.model.project.global_id)
    }

    pub(super) fn read_elements(&mut self) {
        let dump = self.dump;
        for item in &dump.elements {
            let list = match role(item) {
                _ if dump.is(item, classes::DESIGN_ALIGNMENTS) && !self.is_usual_set(item) => {
                    List::DesignAlignments
                }
                _ if dump.is(item, classes::ALIGNMENT_TYPE) => List::Types,
                Role::Type => List::Types,
                // One of ours whose location was deleted is still an element.
                _ if item.ours().is_some()
                    && [classes::PHYSICAL_OBJECT, classes::SPATIAL_LOCATION]
                        .iter()
                        .any(|c| dump.is(item, c)) =>
                {
                    List::Elements
                }
                _ => continue,
            };
            self.want(item, list);
        }
        // Reading one can add its owner and its type to those wanted.
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some((_, &(item, list))) = self.wanted.get_index(next) {
            next += 1;
            let object = self.object(item);
            let Some((mut element, _)) = self.or_skip(item, object) else {
                continue;
            };
            if list == List::Elements {
                element.parent = self.owner(item).or(element.parent);
            }
            found.push((order(item), list, element));
        }
        found.sort_by_key(|(order, ..)| *order);
        for (_, list, element) in found {
            match list {
                List::Types => self.model.types.push(element),
                List::DesignAlignments => self.model.design_alignments.push(element),
                List::Elements => self.model.elements.push(element),
            }
        }
        self.drop_dangling_references();
        let is_structure = |item: &Item| {
            item.class.starts_with("BisCore:")
                || dump.is(item, classes::HORIZONTALS)
                || dump.is(item, classes::DESIGN_ALIGNMENTS)
        };
        for item in dump
            .elements
            .iter()
            .filter(|item| !self.used.contains(item.id()) && !is_structure(item))
        {
            self.report.leave_out(
                &format!("{} elements", crate::error::printable(&item.class)),
                1,
            );
        }
    }

    /// An iModel does not know of the references in jsonProperties, so it lets their targets be deleted.
    fn drop_dangling_references(&mut self) {
        let model = &self.model;
        let known: FxHashSet<GlobalId> = model.objects().map(|object| object.global_id).collect();
        let of_all = model
            .objects()
            .flat_map(|o| [(o.global_id, o.parent), (o.global_id, o.type_definition)]);
        let subjects = model
            .located_elements
            .iter()
            .map(|element| (element.global_id, element.subject));
        let sources = model
            .alignments
            .iter()
            .map(|alignment| (alignment.global_id, alignment.linear_element_source));
        let references = of_all
            .chain(subjects)
            .chain(sources)
            .filter_map(|(from, to)| Some((from, to?)));
        let dangling: Vec<_> = references.filter(|(_, to)| !known.contains(to)).collect();
        for (from, to) in &dangling {
            if let Some(&item) = self.sources.get(from) {
                self.warn(WarningCode::Dangling, item, || {
                    format!("it refers to {to}, which is not there; the reference is dropped")
                });
            }
        }
        self.model
            .remove(&dangling.into_iter().map(|(_, to)| to).collect());
    }
}

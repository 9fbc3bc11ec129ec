//! The props of a file, indexed. Which list they stand in does not matter: their own keys tell what they are.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::error::{Error, Result};
use crate::itwin::extension::KEY;
use crate::itwin::{VERSION, classes};
use crate::model::json::locate_json_error;
use crate::report::Report;

/// The props of one element, aspect, relationship, model or class.
pub(super) struct Item {
    pub(super) props: Value,
    /// As `Schema:Class`.
    pub(super) class: String,
    offset: usize,
    line: usize,
}

pub(super) struct Dump<'t> {
    text: &'t str,
    pub(super) elements: Vec<Item>,
    index: FxHashMap<String, usize>,
    /// These three go by the id of the owner or the source.
    aspects: FxHashMap<String, Vec<Item>>,
    relationships: FxHashMap<String, Vec<Item>>,
    /// The elements in each model.
    contents: FxHashMap<String, Vec<usize>>,
    /// Every base class and mixin of a class, if the file says.
    bases: FxHashMap<String, Vec<String>>,
}

/// ECSQL writes a dot for the colon, and may use a schema's alias.
fn full_name(name: &str) -> String {
    let (schema, class) = name.split_once([':', '.']).unwrap_or(("", name));
    let aliases = [
        ("lr", "LinearReferencing"),
        ("rralign", "RoadRailAlignment"),
        ("bis", "BisCore"),
    ];
    let schema = aliases
        .iter()
        .find(|(alias, _)| alias.eq_ignore_ascii_case(schema))
        .map_or(schema, |known| known.1);
    format!("{schema}:{class}")
}

/// The place and the line of each object in a list of the outermost object. `text` is valid JSON.
fn members(text: &str) -> Vec<(std::ops::Range<usize>, usize)> {
    let (mut found, mut depth, mut start) = (Vec::new(), 0_usize, (0, 1));
    let (mut in_string, mut escaped, mut in_list) = (false, false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b'{' | b'[' => {
                depth += 1;
                in_list = if depth == 2 { byte == b'[' } else { in_list };
                if depth == 3 {
                    start = (
                        at,
                        start.1 + crate::error::line_ends(text.as_bytes(), start.0..at),
                    );
                }
            }
            b'}' | b']' => {
                if depth == 3 && in_list && byte == b'}' {
                    found.push((start.0..at + 1, start.1));
                }
                depth -= 1;
            }
            _ => {}
        }
    }
    found
}

impl Item {
    pub(super) fn id(&self) -> &str {
        self.link("id").unwrap_or_default()
    }

    /// The id in the property `key`, bare or as a navigation value. iTwin writes "0" for none.
    pub(super) fn link(&self, key: &str) -> Option<&str> {
        let value = &self.props[key];
        value
            .as_str()
            .or_else(|| value["id"].as_str())
            .filter(|id| !matches!(*id, "" | "0"))
    }

    pub(super) fn label(&self) -> Option<&str> {
        self.props["userLabel"]
            .as_str()
            .filter(|label| !label.is_empty())
    }

    pub(super) fn code(&self) -> Option<&str> {
        self.props["code"]["value"]
            .as_str()
            .filter(|code| !code.is_empty())
    }

    pub(super) fn name(&self) -> Option<&str> {
        self.label().or_else(|| self.code())
    }

    /// The class without its schema.
    pub(super) fn class_name(&self) -> &str {
        self.class
            .split_once(':')
            .map_or(&self.class, |(_, name)| name)
    }

    /// Our part of its `jsonProperties`, unread.
    pub(super) fn ours(&self) -> Option<&Value> {
        self.props["jsonProperties"].get(KEY)
    }

    pub(super) fn extension<T: DeserializeOwned>(&self) -> Result<Option<T>> {
        self.ours()
            .map(T::deserialize)
            .transpose()
            .map_err(|cause| {
                Error::invalid(format_args!(
                    "its jsonProperties.{KEY} cannot be read: {:.300}",
                    cause.to_string()
                ))
                .advise(format_args!(
                    "correct it, or remove \"{KEY}\" to read the BIS data alone"
                ))
            })
    }
}

impl<'t> Dump<'t> {
    pub(super) fn parse(text: &'t str, report: &mut Report) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            format: Option<Value>,
            version: Option<Value>,
        }
        let header: Header =
            serde_json::from_str(text).map_err(|cause| locate_json_error(text, &cause))?;
        let is_ours = header
            .format
            .is_some_and(|format| format == "chainage-itwin");
        if let Some(version) = header
            .version
            .filter(|version| is_ours && *version != VERSION as f64)
        {
            return Err(Error::invalid(format_args!(
                "the file has version {:.20}, and this program reads version {VERSION}",
                version.to_string()
            ))
            .advise("install a newer chainage"));
        }
        let (elements, index, aspects, relationships, contents, bases) = Default::default();
        let mut dump = Self {
            text,
            elements,
            index,
            aspects,
            relationships,
            contents,
            bases,
        };
        for (span, line) in members(text) {
            let here =
                |error: Error| error.at_line(text.as_bytes(), span.start..span.start + 1, line);
            let mut props: Value = serde_json::from_str(&text[span.clone()])
                .map_err(|cause| here(Error::invalid(cause)))?;
            // ECSQL gives jsonProperties as text.
            if let Some(parsed) = props["jsonProperties"]
                .as_str()
                .and_then(|text| serde_json::from_str(text).ok())
            {
                props["jsonProperties"] = parsed;
            }
            let class = props["classFullName"].as_str().map(full_name);
            if class.is_none()
                && ["model", "element", "sourceId"]
                    .iter()
                    .all(|key| props[key].is_null())
            {
                continue;
            }
            let class = class.ok_or_else(|| Error::invalid("these props have no classFullName"));
            let added = class.and_then(|class| {
                dump.add(Item {
                    props,
                    class,
                    offset: span.start,
                    line,
                })
            });
            report.or_skip(added.map_err(here));
        }
        Ok(dump)
    }

    fn add(&mut self, item: Item) -> Result<()> {
        let has = |key: &str| !item.props[key].is_null();
        let id_in = |key: &str| {
            let missing =
                || Error::invalid(format_args!("this {} has no id in `{key}`", item.class));
            item.link(key)
                .map(str::to_owned)
                .ok_or_else(|| missing().advise("an id is a text such as \"0x20\""))
        };
        if let Some(bases) = item.props["baseClasses"].as_array() {
            self.bases.insert(
                item.class,
                bases
                    .iter()
                    .filter_map(Value::as_str)
                    .map(full_name)
                    .collect(),
            );
        } else if has("sourceId") || has("targetId") {
            self.relationships
                .entry(id_in("sourceId")?)
                .or_default()
                .push(item);
        } else if (has("element") && !has("model"))
            || self.is(&item, classes::AT)
            || self.is(&item, classes::FROM_TO)
        {
            self.aspects
                .entry(id_in("element")?)
                .or_default()
                .push(item);
        } else if !has("modeledElement") {
            let id = id_in("id")?;
            if self.index.contains_key(&id) {
                return Err(Error::invalid(format_args!(
                    "two elements have the id {id:.40}"
                )));
            }
            self.index.insert(id, self.elements.len());
            self.contents
                .entry(id_in("model").unwrap_or_default())
                .or_default()
                .push(self.elements.len());
            self.elements.push(item);
        }
        Ok(())
    }

    /// Whether the item is of `class`, or derives from it.
    pub(super) fn is(&self, item: &Item, class: &str) -> bool {
        let bases = self.bases.get(&item.class).into_iter().flatten();
        bases
            .chain([&item.class])
            .any(|own| own.eq_ignore_ascii_case(class))
    }

    pub(super) fn get(&self, id: &str) -> Option<&Item> {
        self.index.get(id).map(|&index| &self.elements[index])
    }

    /// The element that the property `key` names, if it is in the file.
    pub(super) fn follow(&self, item: &Item, key: &str) -> Option<&Item> {
        self.get(item.link(key)?)
    }

    /// Like [`Self::follow`], for an element that nothing can do without.
    pub(super) fn need(&self, item: &Item, key: &str) -> Result<Option<&Item>> {
        let missing = || {
            Error::invalid(format_args!(
                "its {key} {:.80} is not in the file",
                item.props[key].to_string()
            ))
        };
        let is_unset =
            item.props[key].is_null() || item.props[key] == "0" || item.props[key]["id"] == "0";
        if is_unset {
            Ok(None)
        } else {
            self.follow(item, key).map(Some).ok_or_else(missing)
        }
    }

    pub(super) fn aspects(&self, element: &Item) -> &[Item] {
        self.aspects.get(element.id()).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_location(&self, aspect: &Item) -> bool {
        self.is(aspect, classes::AT) || self.is(aspect, classes::FROM_TO)
    }

    /// Location aspects whose element is not in the file, in the file's order.
    pub(super) fn stray_locations(&self) -> Vec<&Item> {
        let strays = self
            .aspects
            .iter()
            .filter(|(owner, _)| !self.index.contains_key(*owner))
            .flat_map(|(_, all)| all);
        let mut strays: Vec<_> = strays.filter(|aspect| self.is_location(aspect)).collect();
        strays.sort_by_key(|aspect| aspect.offset);
        strays
    }

    /// The relationships of `class` that start at `source`.
    pub(super) fn relationships<'a>(
        &'a self,
        source: &Item,
        class: &'a str,
    ) -> impl Iterator<Item = &'a Item> + use<'a, 't> {
        self.relationships
            .get(source.id())
            .into_iter()
            .flatten()
            .filter(move |item| self.is(item, class))
    }

    /// What is in the model that breaks `element` down. A model has the id of its element.
    pub(super) fn contents<'a>(
        &'a self,
        element: &Item,
    ) -> impl Iterator<Item = &'a Item> + use<'a, 't> {
        self.contents
            .get(element.id())
            .into_iter()
            .flatten()
            .map(|&index| &self.elements[index])
    }

    /// Names the item in the error, and points at it unless the error has a place.
    pub(super) fn about(&self, item: &Item, error: Error) -> Error {
        let name = item
            .name()
            .map(|name| format!(" '{name:.80}'"))
            .unwrap_or_default();
        let error =
            error.context(format!("{:.80}{name} {:.40}", item.class_name(), item.id()).trim_end());
        if error.line().is_some() {
            error
        } else {
            self.point_at(item, error)
        }
    }

    pub(super) fn point_at(&self, item: &Item, error: Error) -> Error {
        error.at_line(
            self.text.as_bytes(),
            item.offset..item.offset + 1,
            item.line,
        )
    }
}

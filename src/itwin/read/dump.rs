//! The props of a file, parsed and indexed.
//!
//! Other programs name their lists as they like, so the list that props stand in does not matter:
//! their own keys tell whether they are an element, an aspect, a relationship, a model or a class.

use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;

use super::split::{PropsSpan, props_spans};
use crate::error::{Error, Result};
use crate::itwin::classes;
use crate::itwin::earth::{COORDINATE_SYSTEM, ECEF_LOCATION, GLOBAL_ORIGIN};
use crate::itwin::file::{FORMAT, VERSION};
use crate::model::json::locate_json_error;
use crate::report::Report;

/// The aliases that ECSQL may write for a schema.
const SCHEMA_ALIASES: [(&str, &str); 3] = [
    ("lr", "LinearReferencing"),
    ("rralign", "RoadRailAlignment"),
    ("bis", "BisCore"),
];

/// The props of one element, aspect or relationship.
pub(super) struct Props {
    pub(super) json: Value,
    /// As `Schema:Class`.
    pub(super) class: String,
    pub(super) span: PropsSpan,
}

impl Props {
    /// Whether the property `key` is there and not null.
    pub(super) fn has(&self, key: &str) -> bool {
        !self.json[key].is_null()
    }

    /// The id in the property `key`, bare or as a navigation value. iTwin writes "0" for none.
    pub(super) fn link(&self, key: &str) -> Option<&str> {
        let value = &self.json[key];
        let id = value.as_str().or_else(|| value["id"].as_str())?;
        (!matches!(id, "" | "0")).then_some(id)
    }

    fn required_link(&self, key: &str) -> Result<String> {
        self.link(key).map(str::to_owned).ok_or_else(|| {
            Error::invalid(format_args!("this {} has no id in `{key}`", self.class))
                .advise("an id is a text such as \"0x20\"")
        })
    }
}

/// All props of a file. Every list keeps the order of the file.
#[derive(Default)]
pub(super) struct Dump<'t> {
    pub(super) text: &'t str,
    /// The iModel's own props, which say where it is on Earth.
    pub(super) imodel: Value,
    pub(super) elements: Vec<Props>,
    /// The index of each element, by its id.
    index: FxHashMap<String, usize>,
    /// The indices of the elements in each model, by its id.
    contents: FxHashMap<String, Vec<usize>>,
    /// By the id of their element.
    aspects: FxHashMap<String, Vec<Props>>,
    /// By the id of their source.
    relationships: FxHashMap<String, Vec<Props>>,
    /// Every base class and mixin of a class, if the file says.
    bases: FxHashMap<String, Vec<String>>,
}

impl<'t> Dump<'t> {
    /// Props that cannot be indexed are recorded as skipped in `report`.
    pub(super) fn parse(text: &'t str, report: &mut Report) -> Result<Self> {
        let mut dump = Self {
            text,
            imodel: DumpHeader::parse(text)?.into_imodel(),
            ..Self::default()
        };
        for span in props_spans(text) {
            let json = serde_json::from_str(&text[span.bytes.clone()])
                .map_err(|cause| dump.point_at(&span, Error::invalid(cause)))?;
            if let Err(error) = dump.add_object(json, span.clone()) {
                report.skip(dump.point_at(&span, error));
            }
        }
        Ok(dump)
    }

    /// Adds a member of a list. One with no class that refers to nothing is no props, and ignored.
    fn add_object(&mut self, mut json: Value, span: PropsSpan) -> Result<()> {
        // ECSQL gives jsonProperties as text.
        if let Some(text) = json["jsonProperties"].as_str()
            && let Ok(parsed) = serde_json::from_str(text)
        {
            json["jsonProperties"] = parsed;
        }
        let Some(class) = json["classFullName"].as_str().map(full_name) else {
            let links = ["model", "element", "sourceId"];
            if links.iter().all(|key| json[key].is_null()) {
                return Ok(());
            }
            return Err(Error::invalid("these props have no classFullName"));
        };
        self.add_props(Props { json, class, span })
    }

    fn add_props(&mut self, props: Props) -> Result<()> {
        if let Some(bases) = props.json["baseClasses"].as_array() {
            let bases = bases.iter().filter_map(Value::as_str).map(full_name);
            self.bases.insert(props.class, bases.collect());
        } else if props.has("sourceId") || props.has("targetId") {
            let source = props.required_link("sourceId")?;
            self.relationships.entry(source).or_default().push(props);
        } else if (props.has("element") && !props.has("model")) || self.is_location(&props) {
            let element = props.required_link("element")?;
            self.aspects.entry(element).or_default().push(props);
        } else if !props.has("modeledElement") {
            // A model's own props are not needed, since it has the id of its element.
            self.add_element(props)?;
        }
        Ok(())
    }

    fn add_element(&mut self, props: Props) -> Result<()> {
        let id = props.required_link("id")?;
        if self.index.contains_key(&id) {
            return Err(Error::invalid(format_args!(
                "two elements have the id {id:.40}"
            )));
        }
        let index = self.elements.len();
        let model = props.link("model").unwrap_or_default().to_owned();
        self.index.insert(id, index);
        self.contents.entry(model).or_default().push(index);
        self.elements.push(props);
        Ok(())
    }

    /// Whether the props are of `class`, or of a class that derives from it.
    pub(super) fn is(&self, props: &Props, class: &str) -> bool {
        let bases = self.bases.get(&props.class).into_iter().flatten();
        bases
            .chain([&props.class])
            .any(|own| own.eq_ignore_ascii_case(class))
    }

    /// Whether the props are an aspect that gives a linear location.
    pub(super) fn is_location(&self, props: &Props) -> bool {
        self.is(props, classes::AT) || self.is(props, classes::FROM_TO)
    }

    pub(super) fn element(&self, id: &str) -> Option<&Props> {
        self.index.get(id).map(|&index| &self.elements[index])
    }

    /// The elements in a model.
    pub(super) fn contents(&self, model: &str) -> impl Iterator<Item = &Props> {
        let indices = self.contents.get(model).into_iter().flatten();
        indices.map(|&index| &self.elements[index])
    }

    pub(super) fn aspects(&self, element: &str) -> &[Props] {
        self.aspects.get(element).map_or(&[], Vec::as_slice)
    }

    pub(super) fn relationships(&self, source: &str) -> &[Props] {
        self.relationships.get(source).map_or(&[], Vec::as_slice)
    }

    /// The aspects whose element is not in the file.
    pub(super) fn stray_aspects(&self) -> Vec<&Props> {
        let mut strays = Vec::new();
        for (element, aspects) in &self.aspects {
            if !self.index.contains_key(element) {
                strays.extend(aspects);
            }
        }
        strays.sort_by_key(|aspect| aspect.span.bytes.start);
        strays
    }

    /// Makes `error` point at the opening brace of some props.
    pub(super) fn point_at(&self, span: &PropsSpan, error: Error) -> Error {
        let start = span.bytes.start;
        error.at_line(self.text.as_bytes(), start..start + 1, span.line)
    }
}

/// The members of the outermost object that are no lists of props.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct DumpHeader {
    format: Option<Value>,
    version: Option<Value>,
    ecef_location: Option<Value>,
    geographic_coordinate_system: Option<Value>,
    global_origin: Option<Value>,
    /// Another program may keep the iModel's own props together.
    #[serde(rename = "iModel", alias = "imodel", alias = "iModelProps")]
    imodel: Option<Value>,
}

impl DumpHeader {
    /// Refuses text that is not JSON, and a file that a later chainage wrote.
    fn parse(text: &str) -> Result<Self> {
        let header: Self =
            serde_json::from_str(text).map_err(|cause| locate_json_error(text, &cause))?;
        if let (Some(format), Some(version)) = (&header.format, &header.version)
            && format == FORMAT
            && !(1..=VERSION).any(|known| *version == known as f64)
        {
            return Err(Error::invalid(format_args!(
                "the file has version {:.20}, and this program reads up to version {VERSION}",
                version.to_string()
            ))
            .advise("install a newer chainage"));
        }
        Ok(header)
    }

    /// The props of the iModel as a whole.
    fn into_imodel(self) -> Value {
        let mut props = self.imodel.filter(Value::is_object).unwrap_or_default();
        for (key, member) in [
            (ECEF_LOCATION, self.ecef_location),
            (COORDINATE_SYSTEM, self.geographic_coordinate_system),
            (GLOBAL_ORIGIN, self.global_origin),
        ] {
            if let Some(member) = member {
                props[key] = member;
            }
        }
        props
    }
}

/// A class name as `Schema:Class`. ECSQL writes a dot for the colon, and may use an alias.
fn full_name(name: &str) -> String {
    let (schema, class) = name.split_once([':', '.']).unwrap_or(("", name));
    let mut aliases = SCHEMA_ALIASES.into_iter();
    match aliases.find(|(alias, _)| alias.eq_ignore_ascii_case(schema)) {
        Some((_, schema)) => format!("{schema}:{class}"),
        None => format!("{schema}:{class}"),
    }
}

//! The file that is being written: its four lists of props, and the ids that tie them together.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};
use uuid::Uuid;

use crate::itwin::extension::KEY;
use crate::itwin::file::{FORMAT, ROOT, VERSION};
use crate::model::GlobalId;

/// Ids below this belong to the elements that every iModel has.
const FIRST_ID: usize = 0x20;

pub(super) const SPATIAL_LOCATION_MODEL: &str = "BisCore:SpatialLocationModel";
pub(super) const MODELS_ELEMENT: &str = "BisCore:ModelModelsElement";

/// The props so far.
#[derive(Default)]
pub(super) struct PropsFile {
    /// The id of each element. They are numbered as they are first mentioned.
    ids: FxHashMap<GlobalId, usize>,
    pub(super) models: PropsList,
    pub(super) elements: PropsList,
    pub(super) aspects: PropsList,
    relationships: PropsList,
}

/// The members of one list as text, one to a line.
#[derive(Default)]
pub(super) struct PropsList(Vec<u8>);

impl PropsList {
    pub(super) fn push(&mut self, props: &Value) {
        if !self.0.is_empty() {
            self.0.push(b',');
        }
        self.0.extend(b"\n    ");
        self.0.extend(props.to_string().as_bytes());
    }
}

impl PropsFile {
    /// The id of the element with this federation GUID.
    pub(super) fn id(&mut self, guid: GlobalId) -> String {
        let next = FIRST_ID + self.ids.len();
        format!("{:#x}", self.ids.entry(guid).or_insert(next))
    }

    /// The value of a navigation property that leads to `target`.
    pub(super) fn link(&mut self, target: GlobalId, relationship: &str) -> Value {
        navigation(&self.id(target), relationship)
    }

    /// The props that every element has. The caller completes them and adds them to the elements.
    pub(super) fn new_element(
        &mut self,
        class: &str,
        guid: GlobalId,
        model: &str,
        name: Option<&str>,
    ) -> Value {
        let mut props = json!({
            "id": self.id(guid),
            "classFullName": class,
            "model": model,
            "code": code(ROOT, ROOT, ""),
            "federationGuid": Uuid::from_u128(guid.as_u128()).to_string(),
        });
        if let Some(name) = name.filter(|name| !name.is_empty()) {
            props["userLabel"] = name.into();
        }
        props
    }

    /// Adds an element, with `extension` as our part of its `jsonProperties`.
    pub(super) fn add_extended(&mut self, mut props: Value, extension: &impl Serialize) {
        props["jsonProperties"] = json!({KEY: extension});
        self.elements.push(&props);
    }

    /// Adds a relationship of the kind that is kept in a link table.
    pub(super) fn relate(&mut self, class: &str, source: GlobalId, target: GlobalId) {
        let props = json!({
            "classFullName": class,
            "sourceId": self.id(source),
            "targetId": self.id(target),
        });
        self.relationships.push(&props);
    }

    /// `members` are those of the outermost object that describe the iModel as a whole.
    pub(super) fn write(
        self,
        tolerance: f64,
        members: &[(&str, Value)],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        writeln!(out, "{{\n  \"format\": \"{FORMAT}\",")?;
        writeln!(out, "  \"version\": {VERSION},")?;
        write!(out, "  \"tolerance\": {}", json!(tolerance))?;
        for (name, value) in members {
            write!(out, ",\n  \"{name}\": {value}")?;
        }
        for (name, list) in [
            ("models", self.models),
            ("elements", self.elements),
            ("aspects", self.aspects),
            ("relationships", self.relationships),
        ] {
            write!(out, ",\n  \"{name}\": [")?;
            out.write_all(&list.0)?;
            out.write_all(b"\n  ]")?;
        }
        out.write_all(b"\n}\n")
    }
}

/// The value of a navigation property.
pub(super) fn navigation(id: &str, relationship: &str) -> Value {
    json!({"id": id, "relClassName": relationship})
}

/// An element's code. The spec goes by name, since its id differs from one iModel to the next.
pub(super) fn code(spec: &str, scope: &str, value: &str) -> Value {
    json!({"spec": spec, "scope": scope, "value": value})
}

/// The props of the model that breaks down the element `id`, which lies in `parent_model`.
pub(super) fn submodel(class: &str, id: &str, relationship: &str, parent_model: &str) -> Value {
    json!({
        "id": id,
        "classFullName": class,
        "modeledElement": navigation(id, relationship),
        "parentModel": parent_model,
    })
}

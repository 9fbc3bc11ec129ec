//! The model as props, in an order that can be inserted.

mod alignments;
mod elements;
mod paths;
mod positions;

use std::io::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use serde_json::{Value, json};
use uuid::Uuid;

use super::extension::{Extension, Generated, KEY, Role};
use super::{ROOT, VERSION, classes};
use crate::error::{Error, Result};
use crate::model::{GlobalId, Network, Object};
use crate::report::Report;

/// Ids below this belong to the elements that every iModel has.
const FIRST_ID: usize = 0x20;

const SPATIAL_LOCATION_MODEL: &str = "BisCore:SpatialLocationModel";
const MODELS_ELEMENT: &str = "BisCore:ModelModelsElement";

/// The members of one list of the file, one to a line.
#[derive(Default)]
struct List(Vec<u8>);

/// The models and categories that everything else goes into.
#[derive(Default)]
struct Structure {
    definitions: String,
    alignments: String,
    physical: String,
    alignment_category: String,
    linear_category: String,
    vertical_category: String,
    element_category: String,
}

struct Writer<'a, 'm> {
    network: &'a Network<'m>,
    tolerance: f64,
    report: &'a mut Report,
    /// Numbered as first mentioned.
    ids: FxHashMap<GlobalId, usize>,
    /// The federation GUIDs that are spoken for.
    taken: FxHashSet<GlobalId>,
    alignment_types: FxHashSet<GlobalId>,
    structure: Structure,
    models: List,
    elements: List,
    aspects: List,
    relationships: List,
}

/// Writes the file. `tolerance` is how far, in metres, an approximated or stroked curve may be off.
pub(crate) fn write(
    network: &Network<'_>,
    tolerance: f64,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    if !(tolerance > 0.0 && tolerance.is_finite()) {
        return Err(Error::query(format_args!(
            "the tolerance is {tolerance}, not a positive length"
        )));
    }
    let model = network.model;
    let (ids, structure, models, elements, aspects, relationships) = Default::default();
    let mut writer = Writer {
        network,
        tolerance,
        report,
        ids,
        taken: model.objects().map(|object| object.global_id).collect(),
        alignment_types: model
            .alignments
            .iter()
            .filter_map(|alignment| alignment.type_definition)
            .collect(),
        structure,
        models,
        elements,
        aspects,
        relationships,
    };
    writer.add_structure()?;
    writer.add_types();
    writer.add_elements();
    writer.add_alignments()?;
    writer.add_referents();
    writer
        .finish(out)
        .map_err(|cause| Error::io("write the props", &cause))
}

impl List {
    fn push(&mut self, props: &Value) {
        self.0.extend(if self.0.is_empty() {
            &b"\n    "[..]
        } else {
            b",\n    "
        });
        self.0.extend(props.to_string().as_bytes());
    }
}

/// The value of a navigation property.
fn related(id: &str, relationship: &str) -> Value {
    json!({"id": id, "relClassName": relationship})
}

/// Code specs go by name, since their ids differ from one iModel to the next.
fn code(spec: &str, scope: &str, value: &str) -> Value {
    json!({"spec": spec, "scope": scope, "value": value})
}

fn extend(props: &mut Value, extension: &impl Serialize) {
    props["jsonProperties"] = json!({KEY: extension});
}

/// What BIS has no place for in any object.
fn extension_of(object: Object<'_>, role: Role, order: usize) -> Extension {
    Extension {
        role,
        order,
        name: object
            .name
            .filter(|name| name.is_empty() || name.trim() != *name)
            .map(str::to_owned),
        description: object.description.map(str::to_owned),
        ifc: object.ifc.clone(),
        type_definition: object.type_definition,
        parent: object.parent,
        property_sets: object.property_sets.clone(),
        ..Extension::default()
    }
}

impl Writer<'_, '_> {
    fn id(&mut self, guid: GlobalId) -> String {
        let next = FIRST_ID + self.ids.len();
        format!("{:#x}", self.ids.entry(guid).or_insert(next))
    }

    /// The props that every element has.
    fn element(&mut self, class: &str, guid: GlobalId, model: &str, name: Option<&str>) -> Value {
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

    /// The props of the model that breaks down the element `id`, which lies in `parent_model`.
    fn submodel(class: &str, id: &str, relationship: &str, parent_model: &str) -> Value {
        let element = related(id, relationship);
        json!({"id": id, "classFullName": class, "modeledElement": element, "parentModel": parent_model})
    }

    fn add_structure(&mut self) -> Result<()> {
        let model = self.network.model;
        let project = model.project.global_id;
        if !self.taken.insert(project) {
            return Err(Error::invalid(format_args!(
                "the project and an element have one GlobalId, {project}"
            ))
            .advise("give one of them another; an iModel refuses a repeated federation GUID"));
        }
        let mut subject = self.element(
            classes::SUBJECT,
            project,
            ROOT,
            model.project.name.as_deref(),
        );
        subject["parent"] = related(ROOT, "BisCore:SubjectOwnsSubjects");
        if let Some(description) = model
            .project
            .description
            .as_deref()
            .filter(|text| !text.is_empty())
        {
            subject["description"] = description.into();
        }
        let extension = Extension {
            role: Role::Project,
            name: model.project.name.clone(),
            description: model.project.description.clone(),
            units: Some(model.units.clone()),
            map_conversion: model.map_conversion.clone(),
            ..Extension::default()
        };
        extend(&mut subject, &extension);
        self.elements.push(&subject);
        let definitions = self.add_partition(
            "Definitions",
            "BisCore:DefinitionPartition",
            "BisCore:DefinitionModel",
        );
        self.structure = Structure {
            alignments: self.add_partition(
                "Alignments",
                "BisCore:SpatialLocationPartition",
                SPATIAL_LOCATION_MODEL,
            ),
            physical: self.add_partition(
                "Elements",
                "BisCore:PhysicalPartition",
                "BisCore:PhysicalModel",
            ),
            alignment_category: self.add_category("Alignment", "SpatialCategory", &definitions),
            linear_category: self.add_category(
                classes::LINEAR_CATEGORY,
                "SpatialCategory",
                &definitions,
            ),
            vertical_category: self.add_category(
                "Vertical Alignment",
                "DrawingCategory",
                &definitions,
            ),
            element_category: self.add_category("Element", "SpatialCategory", &definitions),
            definitions,
        };
        Ok(())
    }

    fn add_partition(&mut self, name: &'static str, class: &str, model_class: &str) -> String {
        let project = self.network.model.project.global_id;
        let (guid, subject) = (Generated::Structure(name).of(project), self.id(project));
        let mut props = self.element(class, guid, ROOT, None);
        props["code"] = code("bis:InformationPartitionElement", &subject, name);
        props["parent"] = related(&subject, "BisCore:SubjectOwnsPartitionElements");
        self.elements.push(&props);
        let id = self.id(guid);
        self.models
            .push(&Self::submodel(model_class, &id, MODELS_ELEMENT, ROOT));
        id
    }

    fn add_category(&mut self, name: &'static str, class: &str, definitions: &str) -> String {
        /// `Rank.Domain`, as RoadRailAlignment asks.
        const DOMAIN_RANK: u8 = 1;
        let guid = Generated::Structure(name).of(self.network.model.project.global_id);
        let mut props = self.element(&format!("BisCore:{class}"), guid, definitions, None);
        props["code"] = code(&format!("bis:{class}"), definitions, name);
        props["rank"] = DOMAIN_RANK.into();
        self.elements.push(&props);
        self.id(guid)
    }

    fn finish(self, out: &mut dyn Write) -> std::io::Result<()> {
        let tolerance = json!(self.tolerance);
        write!(
            out,
            "{{\n  \"format\": \"chainage-itwin\",\n  \"version\": {VERSION},\n  \"tolerance\": {tolerance}"
        )?;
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

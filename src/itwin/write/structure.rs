//! The subject that stands for the project, and the partitions and categories under it.

use super::output::{
    MODELS_ELEMENT, PropsFile, SPATIAL_LOCATION_MODEL, code, navigation, submodel,
};
use crate::error::{Error, Result};
use crate::itwin::classes::{self, LINEAR_CATEGORY};
use crate::itwin::extension::{Extension, GeneratedElement, Role};
use crate::itwin::file::ROOT;
use crate::model::{GlobalId, Model};

/// `Rank.Domain`, which RoadRailAlignment asks of its categories.
const DOMAIN_RANK: u8 = 1;

/// The ids of the models and categories that everything else goes into.
pub(super) struct IModelStructure {
    pub(super) definition_model: String,
    pub(super) alignment_model: String,
    pub(super) physical_model: String,
    pub(super) alignment_category: String,
    pub(super) linear_category: String,
    pub(super) vertical_category: String,
    pub(super) element_category: String,
}

/// A partition, by its name, its class and the class of its model.
struct Partition {
    name: &'static str,
    class: &'static str,
    model_class: &'static str,
}

const DEFINITIONS: Partition = Partition {
    name: "Definitions",
    class: "BisCore:DefinitionPartition",
    model_class: "BisCore:DefinitionModel",
};

const ALIGNMENTS: Partition = Partition {
    name: "Alignments",
    class: "BisCore:SpatialLocationPartition",
    model_class: SPATIAL_LOCATION_MODEL,
};

const ELEMENTS: Partition = Partition {
    name: "Elements",
    class: "BisCore:PhysicalPartition",
    model_class: "BisCore:PhysicalModel",
};

/// Adds the subject, the partitions and the categories. It fails if the project's id, which becomes
/// the subject's federation GUID, is also an element's.
pub(super) fn add(model: &Model, file: &mut PropsFile) -> Result<IModelStructure> {
    let project = model.project.global_id;
    if model.objects().any(|object| object.global_id == project) {
        return Err(Error::invalid(format_args!(
            "the project and an element have one GlobalId, {project}"
        ))
        .advise("give one of them another; an iModel refuses a repeated federation GUID"));
    }
    add_subject(model, file);
    let definition_model = add_partition(DEFINITIONS, project, file);
    let alignment_model = add_partition(ALIGNMENTS, project, file);
    let physical_model = add_partition(ELEMENTS, project, file);
    let mut category = |name, class| add_category(name, class, project, &definition_model, file);
    Ok(IModelStructure {
        alignment_category: category("Alignment", "SpatialCategory"),
        linear_category: category(LINEAR_CATEGORY, "SpatialCategory"),
        vertical_category: category("Vertical Alignment", "DrawingCategory"),
        element_category: category("Element", "SpatialCategory"),
        definition_model,
        alignment_model,
        physical_model,
    })
}

fn add_subject(model: &Model, file: &mut PropsFile) {
    let project = &model.project;
    let name = project.name.as_deref();
    let mut props = file.new_element(classes::SUBJECT, project.global_id, ROOT, name);
    props["parent"] = navigation(ROOT, "BisCore:SubjectOwnsSubjects");
    if let Some(description) = project.description.as_deref()
        && !description.is_empty()
    {
        props["description"] = description.into();
    }
    let extension = Extension {
        role: Role::Project,
        name: project.name.clone(),
        description: project.description.clone(),
        units: Some(model.units.clone()),
        map_conversion: model.map_conversion.clone(),
        ..Extension::default()
    };
    file.add_extended(props, &extension);
}

/// Adds a partition with its model, and returns the id of both.
fn add_partition(partition: Partition, project: GlobalId, file: &mut PropsFile) -> String {
    let guid = GeneratedElement::Structure(partition.name).of(project);
    let subject = file.id(project);
    let mut props = file.new_element(partition.class, guid, ROOT, None);
    props["code"] = code("bis:InformationPartitionElement", &subject, partition.name);
    props["parent"] = navigation(&subject, "BisCore:SubjectOwnsPartitionElements");
    file.elements.push(&props);
    let id = file.id(guid);
    let model = submodel(partition.model_class, &id, MODELS_ELEMENT, ROOT);
    file.models.push(&model);
    id
}

/// Adds a category of a class of BisCore, and returns its id.
fn add_category(
    name: &'static str,
    class: &str,
    project: GlobalId,
    model: &str,
    file: &mut PropsFile,
) -> String {
    let guid = GeneratedElement::Structure(name).of(project);
    let mut props = file.new_element(&format!("BisCore:{class}"), guid, model, None);
    props["code"] = code(&format!("bis:{class}"), model, name);
    props["rank"] = DOMAIN_RANK.into();
    file.elements.push(&props);
    file.id(guid)
}

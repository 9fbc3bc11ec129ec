//! An object's IFC class and properties, as aspects that ECSQL can find.
//!
//! They are aspects because BIS seals the classes of alignments and referents.

use serde_json::{Value, json};

use super::output::PropsFile;
use crate::itwin::extension::Extension;
use crate::itwin::{classes, property_aspect};
use crate::model::Object;

/// Adds an object of the model: its `props` with `extension`, and its aspects. `usual_class` is the
/// IFC entity that it is if it names none.
pub(super) fn add_object(
    props: Value,
    object: Object<'_>,
    usual_class: Option<&str>,
    mut extension: Extension,
    file: &mut PropsFile,
) {
    let usual_class = usual_class.filter(|_| object.ifc.class.is_none());
    extension.usual_class = usual_class.map(str::to_owned);
    add_classification(object, usual_class, file);
    add_properties(object, file);
    file.add_extended(props, &extension);
}

fn add_classification(object: Object<'_>, usual_class: Option<&str>, file: &mut PropsFile) {
    let mut props = json!({
        "classFullName": classes::CLASSIFICATION,
        "element": file.link(object.global_id, "BisCore:ElementOwnsUniqueAspect"),
        "globalId": object.global_id,
    });
    for (key, text) in [
        ("ifcClass", object.ifc.class.as_deref().or(usual_class)),
        ("predefinedType", object.ifc.predefined_type.as_deref()),
        ("objectType", object.ifc.object_type.as_deref()),
        ("tag", object.ifc.tag.as_deref()),
        ("description", object.description),
    ] {
        if let Some(text) = text.filter(|text| !text.is_empty()) {
            props[key] = text.into();
        }
    }
    file.aspects.push(&props);
}

fn add_properties(object: Object<'_>, file: &mut PropsFile) {
    let element = file.link(object.global_id, "BisCore:ElementOwnsMultiAspects");
    for (set, name, property) in object.property_sets.iter() {
        let mut props = json!({
            "classFullName": classes::PROPERTY,
            "element": element,
            "setName": set,
            "name": name,
        });
        if let (Some(all), Value::Object(values)) =
            (props.as_object_mut(), property_aspect::write(property))
        {
            all.extend(values);
        }
        file.aspects.push(&props);
    }
}

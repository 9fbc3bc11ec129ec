//! What every object of the model has: an id, a name, references and asset data.

use std::mem;

use super::asset_data;
use super::instance::EcInstance;
use super::inventory::{Inventory, ModelList};
use crate::error::Result;
use crate::itwin::classes;
use crate::itwin::extension::{Extension, current_text};
use crate::model::{Element, GlobalId};
use crate::report::Report;
use crate::warning::WarningCode;

/// The common part of the object, and what is left of our extension. The parent is only the one in
/// the extension, since the parent in BIS means something else for each class.
pub(super) fn read<'a>(
    source: EcInstance<'a>,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Result<(Element, Extension)> {
    let mut extension: Extension = source.extension()?.unwrap_or_default();
    if source.has("federationGuid") && source.federation_guid().is_none() {
        source.warn(report, WarningCode::MalformedGuid, || {
            "its federationGuid is no GUID, so it gets one from its id".into()
        });
    }
    let global_id = inventory.add_object(source);
    let type_definition = reference(
        source,
        "typeDefinition",
        ModelList::Types,
        inventory,
        report,
    );
    let mut element = Element {
        global_id,
        name: current_text(source.name(), extension.name.take()),
        description: extension.description.take(),
        ifc: mem::take(&mut extension.ifc),
        type_definition: type_definition.or(extension.type_definition),
        parent: extension.parent,
        property_sets: mem::take(&mut extension.property_sets),
    };
    if let Some(aspect) = source.classification() {
        classify(&mut element, aspect, extension.usual_class.as_deref());
    }
    if let Some(description) = source.get("description").as_str() {
        element.description = Some(description.into());
    }
    asset_data::add(source, &mut element.property_sets, inventory)?;
    Ok((element, extension))
}

/// Gives the element, which has the texts of our extension, those of its classification `aspect`.
/// The entity is left unset while it is the `usual_class` that we wrote in place of none.
fn classify(element: &mut Element, aspect: EcInstance<'_>, usual_class: Option<&str>) {
    let ifc = &mut element.ifc;
    for (key, text) in [
        ("ifcClass", &mut ifc.class),
        ("predefinedType", &mut ifc.predefined_type),
        ("objectType", &mut ifc.object_type),
        ("tag", &mut ifc.tag),
        ("description", &mut element.description),
    ] {
        *text = current_text(aspect.text(key), text.take());
    }
    ifc.class
        .take_if(|class| Some(class.as_str()) == usual_class);
}

/// The element that the property `key` names, which is queued for `list`. A reference that leads
/// nowhere is dropped with a warning.
pub(super) fn reference<'a>(
    source: EcInstance<'a>,
    key: &str,
    list: ModelList,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Option<GlobalId> {
    match source.follow_strictly(key) {
        Ok(target) => Some(inventory.require(target?, list)),
        Err(error) => {
            report.warn(WarningCode::Dangling, || source.about(error));
            None
        }
    }
}

/// The parent in BIS, unless that is only there because an iModel needs it.
pub(super) fn parent<'a>(
    source: EcInstance<'a>,
    inventory: &mut Inventory<'a>,
) -> Option<GlobalId> {
    const STRUCTURE: [&str; 3] = [
        classes::ALIGNMENT,
        classes::SUBJECT,
        classes::DESIGN_ALIGNMENTS,
    ];
    let parent = source.follow("parent")?;
    (!parent.is_any(&STRUCTURE)).then(|| inventory.require(parent, ModelList::Elements))
}

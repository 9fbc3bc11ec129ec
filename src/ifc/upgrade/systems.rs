//! Reference systems, named as IFC4X3_ADD2 wants them.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::edit::Editor;
use crate::ifc::export::map::well_known_text_node;
use crate::ifc::export::review::review_crs;
use crate::ifc::export::store::Store;
use crate::ifc::extension::unnamed_crs;
use crate::instance_id::InstanceId;
use crate::model::Crs;
use crate::report::Report;

/// Gives each projected system its standard form, and warns of one that has none.
pub(super) fn restate_systems(editor: &mut Editor<'_>, report: &mut Report) -> Result<()> {
    let graph = editor.graph();
    let readable = |entity| {
        let ids = graph.instances_of(entity).into_iter();
        ids.filter_map(|id| graph.get(id).ok())
    };
    let definitions: FxHashMap<InstanceId, Entity<'_>> = readable("IfcWellKnownText")
        .filter_map(|text| Some((text.reference("CoordinateReferenceSystem")?, text)))
        .collect();
    for system in readable("IfcProjectedCRS") {
        let stated = stated_crs(&system, definitions.get(&system.id()));
        restate(editor, system.id(), &stated)?;
        review_crs(&stated, report);
    }
    Ok(())
}

/// The attributes that the standard form and the review look at.
fn stated_crs(system: &Entity<'_>, definition: Option<&Entity<'_>>) -> Crs {
    let text = |attribute| system.text(attribute).map(str::to_owned);
    let definition = definition.and_then(|definition| definition.text("WellKnownText"));
    Crs {
        name: text("Name"),
        description: text("Description"),
        geodetic_datum: text("GeodeticDatum"),
        vertical_datum: text("VerticalDatum"),
        well_known_text: definition.map(str::to_owned),
        ..Crs::default()
    }
}

fn restate(editor: &mut Editor<'_>, system: InstanceId, stated: &Crs) -> Result<()> {
    let crs = stated.in_standard_form();
    let unnamed = unnamed_crs(crs.well_known_text.is_some());
    editor.set(system, "Name", crs.name.as_deref().unwrap_or(unnamed))?;
    editor.set(system, "Description", crs.description.as_deref())?;
    editor.set(system, "VerticalDatum", crs.vertical_datum.as_deref())?;
    if let (None, Some(text)) = (&stated.well_known_text, &crs.well_known_text) {
        editor.add(well_known_text_node(text, system))?;
    }
    Ok(())
}

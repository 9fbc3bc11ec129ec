//! The project of a base: its units, contexts, name and map conversion.

use super::Merge;
use super::editor::Editor;
use crate::error::Result;
use crate::ifc::export::context::{
    Context, crs_node, map_conversion_node, model_context, project_node, well_known_text_node,
};
use crate::ifc::export::node::{Item, Store};
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::report::Report;

/// In metres, for a file that states none.
const USUAL_PRECISION: f64 = 1e-5;

/// The units and contexts that the file has. If it has no context, one is added and returned too.
pub(crate) fn context(
    editor: &mut Editor<'_>,
    project: Option<InstanceId>,
) -> Result<(Context, Option<InstanceId>)> {
    let graph = editor.graph;
    let project = project.map(|number| graph.get(number)).transpose()?;
    let units = FileUnits::of_project(graph, project.as_ref(), &mut Report::default())?;
    let all: Vec<_> = graph
        .instances_of("IfcGeometricRepresentationContext")
        .into_iter()
        .filter_map(|n| graph.get(n).ok())
        .collect();
    let with = |attribute, name: &str| {
        all.iter().find(|context| {
            context
                .text(attribute)
                .is_some_and(|text| text.eq_ignore_ascii_case(name))
        })
    };
    let model = with("ContextType", "Model")
        .or(all.first())
        .map(|context| context.reference("ParentContext").unwrap_or(context.id()));
    let stated = model.and_then(|number| graph.get(number).ok()?.real("Precision").ok());
    let added = model
        .is_none()
        .then(|| editor.add(model_context(USUAL_PRECISION / units.length)))
        .transpose()?;
    let axis = with("ContextIdentifier", "Axis")
        .map(|context| context.id())
        .or(model)
        .or(added)
        .unwrap_or_default();
    let footprint = with("ContextIdentifier", "FootPrint").map_or(axis, |context| context.id());
    let precision = stated.map_or(USUAL_PRECISION, |precision| precision * units.length);
    Ok((
        Context {
            units,
            axis,
            footprint,
            precision,
        },
        added,
    ))
}

impl Merge<'_, '_> {
    pub(super) fn merge_project(&mut self, added_context: Option<InstanceId>) -> Result<()> {
        let [old, new] = self.networks.map(|network| network.model);
        let project = self.numbers.get(&new.project.global_id).copied();
        if let Some(project) = project.filter(|_| old.project != new.project) {
            self.editor.update(
                project,
                project_node(&new.project).changed_from(&project_node(&old.project)),
            )?;
        }
        if old.map_conversion != new.map_conversion {
            self.merge_map_conversion()?;
        }
        match (added_context, project) {
            (Some(context), _) if self.editor.uses(context) == 0 => self.editor.remove([context]),
            (Some(context), Some(project)) => self.editor.set(
                project,
                "RepresentationContexts",
                Item::references(&[context]),
            ),
            _ => Ok(()),
        }
    }

    fn merge_map_conversion(&mut self) -> Result<()> {
        let (graph, editor) = (self.editor.graph, &mut self.editor);
        let [operations, systems, definitions] = [
            "IfcCoordinateOperation",
            "IfcProjectedCRS",
            "IfcWellKnownText",
        ]
        .map(|e| graph.instances_of(e));
        let Some(map) = &self.networks[1].model.map_conversion else {
            return editor.remove(operations.into_iter().chain(systems));
        };
        let target = operations
            .first()
            .map(|&number| editor.get(number))
            .transpose()?
            .and_then(|first| first.value("TargetCRS").as_reference());
        let crs = match target.or(systems.first().copied()) {
            Some(crs) => editor.update(crs, crs_node(map)).map(|()| crs)?,
            None => editor.add(crs_node(map))?,
        };
        let node = |context| map_conversion_node(map, self.context.units.length, context, crs);
        if operations.is_empty() {
            let parent = editor
                .get(self.context.axis)?
                .value("ParentContext")
                .as_reference();
            editor.add(node(parent.unwrap_or(self.context.axis)))?;
        }
        for operation in operations {
            let context = editor
                .get(operation)?
                .value("SourceCRS")
                .as_reference()
                .unwrap_or(self.context.axis);
            editor.update(
                operation,
                node(context)
                    .with("ScaleY", Item::UNSET)
                    .with("ScaleZ", Item::UNSET),
            )?;
        }
        match (map.crs.well_known_text.as_deref(), definitions.first()) {
            (Some(text), Some(&definition)) => {
                editor.update(definition, well_known_text_node(text, crs))
            }
            (Some(text), None) => editor.add(well_known_text_node(text, crs)).map(drop),
            (None, _) => editor.remove(definitions),
        }
    }
}

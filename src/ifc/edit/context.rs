//! The units and representation contexts in which new shapes are written into an existing file.

use super::editor::Editor;
use super::removal::remove;
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::export::context::{GeometryContext, model_context};
use crate::ifc::export::store::Store;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::report::Report;

/// The precision in metres of a file that states none.
const USUAL_PRECISION: f64 = 1e-5;

/// The units and contexts as far as a file states them.
pub(crate) struct StatedContext {
    pub(crate) units: FileUnits,
    /// In metres.
    pub(crate) precision: f64,
    project: Option<InstanceId>,
    /// The context for axes, or else the model's. `None` if the file has no context at all.
    axis: Option<InstanceId>,
    footprint: Option<InstanceId>,
}

/// A context that shapes can be written in. [`Self::finish`] has to follow the last of them.
pub(crate) struct OpenContext {
    pub(crate) geometry: GeometryContext,
    project: Option<InstanceId>,
    /// The context that was added to a file that had none.
    added: Option<InstanceId>,
}

impl StatedContext {
    pub(crate) fn read(graph: &Graph<'_>, project: Option<InstanceId>) -> Result<Self> {
        let entity = project.map(|project| graph.get(project)).transpose()?;
        // The import has warned of any flaw in the units.
        let units = FileUnits::of_project(graph, entity.as_ref(), &mut Report::default())?;
        let all = graph.instances_of("IfcGeometricRepresentationContext");
        let all: Vec<_> = all
            .into_iter()
            .filter_map(|id| graph.get(id).ok())
            .collect();
        let model = context_with(&all, "ContextType", "Model")
            .or(all.first())
            .map(|context| context.reference("ParentContext").unwrap_or(context.id()));
        let stated = model.and_then(|model| graph.get(model).ok()?.real("Precision").ok());
        let identified = |name| context_with(&all, "ContextIdentifier", name).map(Entity::id);
        Ok(Self {
            precision: stated.map_or(USUAL_PRECISION, |precision| precision * units.length),
            units,
            project,
            axis: identified("Axis").or(model),
            footprint: identified("FootPrint"),
        })
    }

    /// Adds a context if the file has none.
    pub(crate) fn open(&self, editor: &mut Editor<'_>) -> Result<OpenContext> {
        let axis = match self.axis {
            Some(axis) => axis,
            None => editor.add(model_context(USUAL_PRECISION / self.units.length))?,
        };
        let geometry = GeometryContext {
            units: self.units.clone(),
            axis,
            footprint: self.footprint.unwrap_or(axis),
            precision: self.precision,
        };
        Ok(OpenContext {
            geometry,
            project: self.project,
            added: self.axis.is_none().then_some(axis),
        })
    }
}

impl OpenContext {
    /// Gives an added context to the project, or removes it again if nothing has come to use it.
    pub(crate) fn finish(&self, editor: &mut Editor<'_>) -> Result<()> {
        match (self.added, self.project) {
            (Some(added), _) if editor.uses(added) == 0 => remove(editor, [added]),
            (Some(added), Some(project)) => {
                let mut contexts = editor.get(project)?.references("RepresentationContexts");
                contexts.push(added);
                editor.set_list(project, "RepresentationContexts", &contexts)
            }
            _ => Ok(()),
        }
    }
}

/// The first context that has this text in `attribute`, in any case.
fn context_with<'a, 'g>(
    contexts: &'a [Entity<'g>],
    attribute: &str,
    text: &str,
) -> Option<&'a Entity<'g>> {
    contexts.iter().find(|context| {
        let stated = context.text(attribute);
        stated.is_some_and(|stated| stated.eq_ignore_ascii_case(text))
    })
}

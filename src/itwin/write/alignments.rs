//! Alignments.
//!
//! An alignment comes after its horizontal, which it refers to, and before its verticals, which lie
//! in its submodel. So `mainVertical` is the one reference in a file that leads ahead, and a loader
//! has to set it afterwards.

use glam::DAffine3;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::context::PropsContext;
use super::output::PropsFile;
use super::sets::{SetModels, WrittenSetModels};
use super::{asset_data, curves, layouts};
use crate::error::Result;
use crate::itwin::extension::{Extension, GeneratedElement, Role};
use crate::itwin::{classes, placement};
use crate::model::{Alignment, Centreline, GlobalId, Model};
use crate::report::Report;

/// Adds the sets of design alignments, and then every alignment.
pub(super) fn add(
    context: &PropsContext<'_>,
    file: &mut PropsFile,
    report: &mut Report,
) -> Result<()> {
    let model = context.network.model;
    let mut sets = WrittenSetModels::add_all(context, file);
    let mut guids = TakenGuids::new(model);
    for (order, alignment) in model.alignments.iter().enumerate() {
        let entry = AlignmentEntry {
            alignment,
            order,
            models: sets.models_for(alignment, context, file),
        };
        let result = entry.add(&mut guids, context, file, report);
        result.map_err(|error| error.context(format_args!("alignment {}", alignment.object())))?;
    }
    Ok(())
}

/// An alignment, with its place in the model's list and in the iModel.
struct AlignmentEntry<'a> {
    alignment: &'a Alignment,
    order: usize,
    models: &'a SetModels,
}

impl AlignmentEntry<'_> {
    /// Adds the alignment with its layouts.
    fn add(
        &self,
        guids: &mut TakenGuids,
        context: &PropsContext<'_>,
        file: &mut PropsFile,
        report: &mut Report,
    ) -> Result<()> {
        let line = context.network.centreline_of(self.alignment.global_id);
        let mut props = self.props(line, context, file);
        let verticals = guids.take_for_verticals(self.alignment);
        let Some(line) = line else {
            self.add_props(props, file);
            return Ok(());
        };
        let horizontal = guids.take_for_horizontal(self.alignment);
        layouts::add_horizontal(line, horizontal, self.models, context, file, report)?;
        props["lengthValue"] = line.length().into();
        props["horizontal"] =
            file.link(horizontal, "RoadRailAlignment:AlignmentRefersToHorizontal");
        if self.alignment.main_vertical.is_some() {
            let refers = "RoadRailAlignment:AlignmentRefersToMainVertical";
            props["mainVertical"] = file.link(verticals[0], refers);
        }
        props["placement"] = placement::write(DAffine3::IDENTITY);
        props["geom"] = json!([curves::line_strings(&line.stroke(context.tolerance)?)]);
        self.add_props(props, file);
        layouts::add_verticals(line, &verticals, self.models, context, file, report)
    }

    /// The props without any geometry.
    fn props(
        &self,
        line: Option<&Centreline<'_>>,
        context: &PropsContext<'_>,
        file: &mut PropsFile,
    ) -> Value {
        let alignment = self.alignment;
        let model = &self.models.alignments;
        let name = alignment.name.as_deref();
        let start_station = match line {
            Some(line) => line.stationing.start().station,
            None => alignment.start_station.unwrap_or(0.0),
        };
        let mut props = file.new_element(classes::ALIGNMENT, alignment.global_id, model, name);
        props["category"] = context.category_of(alignment).into();
        props["startStation"] = start_station.into();
        props["startValue"] = alignment.start_value.into();
        if let Some(kind) = alignment.type_definition {
            props["typeDefinition"] = file.link(kind, "RoadRailAlignment:AlignmentIsOfType");
        }
        if let Some(source) = alignment.linear_element_source {
            let provided_by = "LinearReferencing:ILinearElementProvidedBySource";
            props["linearElementSource"] = file.link(source, provided_by);
        }
        props
    }

    /// The type is not in the extension, since BIS has a relationship for it.
    fn add_props(&self, props: Value, file: &mut PropsFile) {
        let object = self.alignment.object();
        let extension = Extension {
            type_definition: None,
            cant: self.alignment.cant.clone(),
            implied_station: self.alignment.start_station.is_none(),
            ..Extension::new(object, Role::AsClassed, self.order)
        };
        asset_data::add_object(props, object, Some("IfcAlignment"), extension, file);
    }
}

/// The federation GUIDs that are in use. An iModel refuses a repeated one, while a layout of the
/// model may have no id, or the same as another.
struct TakenGuids(FxHashSet<GlobalId>);

impl TakenGuids {
    fn new(model: &Model) -> Self {
        let objects = model.objects().map(|object| object.global_id);
        Self(objects.chain([model.project.global_id]).collect())
    }

    fn take_for_horizontal(&mut self, alignment: &Alignment) -> GlobalId {
        let own = alignment.horizontal.as_ref().map(|layout| layout.global_id);
        let generated = GeneratedElement::Horizontal.of(alignment.global_id);
        self.take(own.unwrap_or_default()).unwrap_or(generated)
    }

    /// A GUID for each profile, with the main one first.
    fn take_for_verticals(&mut self, alignment: &Alignment) -> Vec<GlobalId> {
        let mut guids = Vec::new();
        for (index, layout) in alignment.verticals().enumerate() {
            let generated = GeneratedElement::Vertical(index).of(alignment.global_id);
            guids.push(self.take(layout.global_id).unwrap_or(generated));
        }
        guids
    }

    /// `id`, unless it is nil or in use.
    fn take(&mut self, id: GlobalId) -> Option<GlobalId> {
        (!id.is_nil() && self.0.insert(id)).then_some(id)
    }
}

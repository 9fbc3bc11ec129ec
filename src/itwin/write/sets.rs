//! The models that alignments lie in.
//!
//! Each set of design alignments has a submodel for its alignments. That holds one
//! `HorizontalAlignments` element, whose submodel in turn holds their horizontals. Linears that are
//! in no set use the partition's model in the same way.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::asset_data;
use super::context::PropsContext;
use super::output::{MODELS_ELEMENT, PropsFile, SPATIAL_LOCATION_MODEL, code, submodel};
use crate::itwin::classes;
use crate::itwin::extension::{Extension, GeneratedElement, Role};
use crate::model::{Alignment, Element, GlobalId};

/// The code that RoadRailAlignment prescribes for a `HorizontalAlignments` element.
const HORIZONTALS_NAME: &str = "Horizontal Alignments";

/// The ids of the two models of one set.
pub(super) struct SetModels {
    pub(super) alignments: String,
    pub(super) horizontals: String,
}

/// The sets that have been written, by their ids. `None` stands for the partition.
pub(super) struct WrittenSetModels(FxHashMap<Option<GlobalId>, SetModels>);

impl WrittenSetModels {
    /// Adds the model's own sets.
    pub(super) fn add_all(context: &PropsContext<'_>, file: &mut PropsFile) -> Self {
        let mut sets = FxHashMap::default();
        for (order, set) in context.network.model.design_alignments.iter().enumerate() {
            let props = set_props(set.global_id, set.name.as_deref(), context, file);
            let extension = Extension::new(set.object(), Role::AsClassed, order);
            asset_data::add_object(
                props,
                set.object(),
                Some(Element::USUAL_GROUP),
                extension,
                file,
            );
            let models = add_set_models(set.global_id, context, file);
            sets.insert(Some(set.global_id), models);
        }
        Self(sets)
    }

    /// The models for `alignment`. Those for alignments in no set are added when first needed.
    pub(super) fn models_for(
        &mut self,
        alignment: &Alignment,
        context: &PropsContext<'_>,
        file: &mut PropsFile,
    ) -> &SetModels {
        let set = context.set_of(alignment);
        self.0.entry(set).or_insert_with(|| match set {
            Some(generated) => {
                let props = set_props(generated, Some("Design Alignments"), context, file);
                file.elements.push(&props);
                add_set_models(generated, context, file)
            }
            None => {
                let partition = context.structure.alignment_model.clone();
                let category = &context.structure.linear_category;
                add_horizontals(context.project(), partition, category, file)
            }
        })
    }
}

fn set_props(
    set: GlobalId,
    name: Option<&str>,
    context: &PropsContext<'_>,
    file: &mut PropsFile,
) -> Value {
    let partition = &context.structure.alignment_model;
    let mut props = file.new_element(classes::DESIGN_ALIGNMENTS, set, partition, name);
    props["category"] = context.structure.alignment_category.as_str().into();
    props
}

fn add_set_models(set: GlobalId, context: &PropsContext<'_>, file: &mut PropsFile) -> SetModels {
    let id = file.id(set);
    let partition = &context.structure.alignment_model;
    let model = submodel(SPATIAL_LOCATION_MODEL, &id, MODELS_ELEMENT, partition);
    file.models.push(&model);
    add_horizontals(set, id, &context.structure.alignment_category, file)
}

/// Adds the `HorizontalAlignments` of `owner`, with its submodel, to the model `alignments`.
fn add_horizontals(
    owner: GlobalId,
    alignments: String,
    category: &str,
    file: &mut PropsFile,
) -> SetModels {
    let guid = GeneratedElement::Structure(HORIZONTALS_NAME).of(owner);
    let mut props = file.new_element(classes::HORIZONTALS, guid, &alignments, None);
    props["code"] = code(classes::HORIZONTALS, &alignments, HORIZONTALS_NAME);
    props["category"] = category.into();
    file.elements.push(&props);
    let id = file.id(guid);
    let breaks_down = "RoadRailAlignment:HorizontalModelBreaksDownAlignments";
    let mut model = submodel(SPATIAL_LOCATION_MODEL, &id, breaks_down, &alignments);
    model["isPlanProjection"] = true.into();
    file.models.push(&model);
    SetModels {
        alignments,
        horizontals: id,
    }
}

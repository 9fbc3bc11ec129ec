//! The steps of this stage.

use rustc_hash::{FxHashMap, FxHashSet};

use super::alignment::complete_alignments;
use super::leftovers;
use super::links::Linker;
use crate::ifc::extension::{self, Generated};
use crate::ifc::import::alignments::{Alignments, PerAlignment};
use crate::ifc::import::origins::{GeometryOrigin, LinearOrigin, Origins};
use crate::ifc::import::placements::Placements;
use crate::ifc::import::products::{AlignmentObject, LocatedProduct, PlaceSource, Products};
use crate::ifc::import::records::{
    AxesReading, MarkerMaps, ObjectRecord, PropertyScope, Records, map_conversion,
    warn_of_moved_context,
};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Model, Project, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// Puts the values of the earlier stages together.
pub(crate) fn model(
    records: &Records<'_>,
    alignments: Alignments,
    placements: Placements,
    products: Products,
    report: &mut Report,
) -> (Model, Origins) {
    let source = &records.source;
    let mut model = empty_model(source, products.project);
    let geometry = geometry_origins(&alignments, &placements, &products.alignments);
    let linear = linear_origins(&placements, &products.alignments);

    let mut absent = products.absent;
    absent.extend(absent_alignments(&alignments, &placements));
    let project = model.project.global_id;
    let mut linker = Linker::new(records, products.ids, absent, project, report);
    linker.add_marked_objects();
    model.alignments =
        complete_alignments(alignments, &placements, products.alignments, &mut linker);
    let placed_by = |source| ids_placed_by(&products.located, source);
    let at_referents = placed_by(PlaceSource::Referents);
    let beside_referents = placed_by(PlaceSource::PointByReferents);
    let mut unknown_to_version_1 = placed_by(PlaceSource::PointByAlignment);
    unknown_to_version_1.extend(&linker.by_templates);
    model.located_elements.reserve_exact(products.located.len());
    let markers = MarkerMaps::find(source.graph, source.units.length);
    for mut product in products.located {
        product.element.marker =
            !source.is_as_in_version_1 && markers.is_shown_by(source.graph, product.instance);
        model.located_elements.push(linker.link_located(product));
    }
    let origins = Origins {
        objects: linker.add_linked_objects(&mut model).into_instances(),
        geometry,
        linear,
        located: placements.located,
        cartesian_axes: placements.axes_reading == AxesReading::Cartesian,
        at_referents,
        beside_referents,
        unknown_to_version_1,
        extent_ends: products.extent_ends,
    };

    for flaw in records.properties.flaws() {
        report.warn(WarningCode::BrokenProperty, || {
            flaw.advise("the property is left out")
        });
    }
    add_map_conversion(&mut model, source, report);
    if records.properties.scope == PropertyScope::All {
        leftovers::count(records, &origins, &markers, report);
    }
    (model, origins)
}

fn ids_placed_by(products: &[LocatedProduct], source: PlaceSource) -> FxHashSet<GlobalId> {
    let placed = products.iter().filter(|product| product.place == source);
    placed.map(|product| product.element.global_id).collect()
}

/// A model with only the project and its units.
fn empty_model(source: &SourceFile<'_>, project: Option<ObjectRecord>) -> Model {
    let mut model = Model::default();
    model.units = source.units.for_model();
    let Some(project) = project else {
        model.project.global_id = GlobalId::from_name(&source.graph.document().header().name);
        return model;
    };
    if let Some(radians) = project.extension_number(extension::ANGLE_UNIT) {
        model.units.angle = Unit::angle(radians);
    }
    model.project = Project {
        global_id: project.element.global_id,
        name: project.element.name,
        description: project.element.description,
    };
    model
}

/// A flawed conversion is left out, as the project's own coordinates hold without it.
fn add_map_conversion(model: &mut Model, source: &SourceFile<'_>, report: &mut Report) {
    match map_conversion(source, report) {
        Ok(conversion) => model.map_conversion = conversion,
        Err(error) => report.warn(WarningCode::BrokenMap, || error),
    }
    if !model.alignments.is_empty() {
        warn_of_moved_context(source, report);
    }
}

/// The alignments that are skipped, or folded into their owners.
fn absent_alignments(alignments: &Alignments, placements: &Placements) -> FxHashSet<InstanceId> {
    let drafts = alignments.drafts.iter();
    drafts
        .filter(|(index, draft)| {
            placements.alignments[*index].is_skipped || draft.variant.is_some()
        })
        .map(|(_, draft)| draft.instance)
        .collect()
}

/// The instances behind each sound alignment. A further profile is listed under the id of the
/// child that an export would make for it.
fn geometry_origins(
    alignments: &Alignments,
    placements: &Placements,
    objects: &PerAlignment<AlignmentObject>,
) -> FxHashMap<GlobalId, GeometryOrigin> {
    let mut origins = FxHashMap::default();
    for (index, draft) in alignments.drafts.iter() {
        if placements.alignments[index].is_skipped {
            continue;
        }
        let id = objects[index].global_id;
        for (origin, number) in draft.other_origins.iter().zip(1..) {
            origins.insert(Generated::Variant(number).of(id), origin.clone());
        }
        origins.insert(id, draft.origin.clone());
    }
    origins
}

fn linear_origins(
    placements: &Placements,
    objects: &PerAlignment<AlignmentObject>,
) -> Vec<LinearOrigin> {
    let origins = placements.linear.iter().filter_map(|&placement| {
        let evaluated = placements.evaluated.get(&placement)?.as_ref().ok()?;
        let place = evaluated.place?;
        Some(LinearOrigin {
            placement,
            along: objects[place.alignment].global_id,
            basis: place.basis,
            distance: place.distance,
            own: place.own,
            is_plain: evaluated.is_plain,
            cache_miss: evaluated.cache_miss,
        })
    });
    origins.collect()
}

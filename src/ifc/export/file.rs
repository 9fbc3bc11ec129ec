//! A whole new file: the project, then each object, then the relationships between them.

use std::io::Write;

use rustc_hash::FxHashMap;

use super::context::GeometryContext;
use super::gaps::Gaps;
use super::links::{ObjectInstance, add_group, grouped, nesting};
use super::lower::{AlignmentShape, Lowered, LoweredObject, ObjectGeometry, lower};
use super::node::Item;
use super::part_ids::without_repeated_ids;
use super::placement::{AxesForm, linear_placement};
use super::project::{WrittenProject, write_project};
use super::properties::write_with_sets;
use super::review::{review, review_unit};
use super::shape_instances::ShapesByObject;
use super::shapes::{product_shape, representations, write_shape};
use super::store::Store;
use super::stream::Stream;
use super::units::written_units;
use crate::error::Result;
use crate::ifc::axes::Axes;
use crate::ifc::new_header::new_header;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Model, Network, Unit};
use crate::report::Report;

/// How a new file is written.
pub(crate) struct ExportOptions<'a> {
    /// The unit of lengths.
    pub(crate) unit: &'a Unit,
    pub(crate) time_stamp: &'a str,
    /// The form of the Axis and RefDirection of linear placements.
    pub(crate) axes: Axes,
}

impl ExportOptions<'_> {
    /// Writes a whole file.
    pub(crate) fn export(
        &self,
        network: &Network<'_>,
        out: &mut dyn Write,
        report: &mut Report,
    ) -> Result<()> {
        let mended = without_repeated_ids(network.model, report);
        let mended = mended.as_ref().map(Model::network).transpose()?;
        let network = mended.as_ref().unwrap_or(network);
        let model = network.model;
        let mut lowered = lower(network, report)?;
        review(model, &mut lowered, report);
        review_unit(self.unit, report);
        let gaps = Gaps::of(network);
        gaps.warn_beyond(gaps.precision(), report);

        let name = model.project.name.as_deref().unwrap_or_default();
        let mut stream = Stream::new(out, &new_header(name, self.time_stamp));
        if model.excessive_repeats().is_some() {
            stream.share_sets();
        }
        let units = written_units(self.unit, &model.units.angle);
        let project = write_project(&mut stream, model, units, gaps.precision())?;
        let mut instances = FxHashMap::from_iter([(model.project.global_id, project.instance)]);
        let mut shapes = ShapesByObject::default();
        let form = AxesForm::chosen(self.axes, AxesForm::Relative);
        for object in lowered.objects.values() {
            let instance = write_object(&mut stream, &project, &lowered, object, &mut shapes, form)
                .map_err(|error| error.context(object.label()))?;
            instances.insert(object.id, instance);
        }
        write_links(&mut stream, &lowered, &instances)?;
        stream.finish()
    }
}

/// Writes one object with its geometry and its property sets. `shapes` has the alignments that
/// have been written so far.
fn write_object(
    store: &mut impl Store,
    project: &WrittenProject,
    lowered: &Lowered<'_>,
    object: &LoweredObject<'_>,
    shapes: &mut ShapesByObject,
    form: AxesForm,
) -> Result<InstanceId> {
    let context = &project.context;
    let units = &context.units;
    match &object.geometry {
        ObjectGeometry::None => write_with_sets(store, object.node(), object, units),
        ObjectGeometry::Placed(location) => {
            let curve = lowered.curve_under(location);
            let placement = linear_placement(location, curve, shapes, units, form)?;
            let mut node = object.node().with("ObjectPlacement", placement);
            if let Some(marker) = project.marker.filter(|_| object.has_marker) {
                node = node.with("Representation", marker.shape(store)?);
            }
            write_with_sets(store, node, object, units)
        }
        ObjectGeometry::Alignment(shape) => write_alignment(store, context, object, shape, shapes),
    }
}

fn write_alignment(
    store: &mut impl Store,
    context: &GeometryContext,
    object: &LoweredObject<'_>,
    shape: &AlignmentShape<'_>,
    shapes: &mut ShapesByObject,
) -> Result<InstanceId> {
    let written = write_shape(store, context, shape, shapes.get(&shape.plan_owner))?;
    shapes.insert(object.id, written);
    let shown = representations(context, shape, &written);
    let representation = (!shown.is_empty()).then(|| product_shape(shown));
    let node = object
        .node()
        .with("ObjectPlacement", written.placement.map(Item::reference))
        .with("Representation", representation);
    let instance = write_with_sets(store, node, object, &context.units)?;
    let layouts = written.listed_layouts();
    if !layouts.is_empty() {
        store.add(nesting(object.id.derive("layouts"), instance, &layouts))?;
    }
    Ok(instance)
}

fn write_links(
    store: &mut impl Store,
    lowered: &Lowered<'_>,
    instances: &FxHashMap<GlobalId, InstanceId>,
) -> Result<()> {
    let written = |id: GlobalId| ObjectInstance::new(id, instances[&id]);
    for group in grouped(&lowered.links) {
        let related: Vec<_> = group.related.iter().copied().map(written).collect();
        add_group(store, &group, written(group.relating), &related)?;
    }
    Ok(())
}

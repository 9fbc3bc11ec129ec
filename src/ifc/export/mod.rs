//! The model to IFC4X3_ADD2.

pub(super) mod context;
pub(super) mod curve_segments;
pub(super) mod layouts;
pub(super) mod links;
pub(super) mod lower;
pub(super) mod node;
pub(super) mod part_ids;
pub(super) mod product;
pub(super) mod properties;
mod stream;

use std::io::Write;

use rustc_hash::FxHashMap;

use self::context::Context;
use self::layouts::ShapeInstances;
use self::lower::{Lowered, Place};
use self::node::{Item, Store};
use self::stream::Stream;
use crate::error::Result;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Model, Network, Unit};
use crate::report::Report;
use crate::schema::Edition;
use crate::step::Header;

/// Writes a whole file with lengths in `unit`.
pub(crate) fn export(
    network: &Network<'_>,
    unit: &Unit,
    time_stamp: &str,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    let mended = part_ids::without_repeated_ids(network.model, report);
    let mended = mended.as_ref().map(Model::network).transpose()?;
    let network = mended.as_ref().unwrap_or(network);
    let model = network.model;
    let header = Header {
        description: vec!["ViewDefinition [Alignment-basedView]".into()],
        name: model.project.name.clone().unwrap_or_default(),
        time_stamp: time_stamp.into(),
        authors: vec![String::new()],
        organizations: vec![String::new()],
        preprocessor: concat!("chainage ", env!("CARGO_PKG_VERSION")).into(),
        originating_system: concat!("chainage - chainage - ", env!("CARGO_PKG_VERSION")).into(),
        schemas: vec![Edition::Add2.label().into()],
    };
    let lowered = Lowered::new(network, report)?;
    lowered.review(model, report);
    let mut stream = Stream::new(out, &header);
    let units = FileUnits::new(unit.factor, context::written_angle_unit(&model.units.angle));
    let (project, context) = context::write_project(&mut stream, network, units)?;
    let mut numbers: FxHashMap<GlobalId, InstanceId> =
        FxHashMap::from_iter([(model.project.global_id, project)]);
    let mut shapes: FxHashMap<GlobalId, ShapeInstances> = FxHashMap::default();
    for product in lowered.products.values() {
        let number = write_product(&mut stream, &context, &lowered, product, &mut shapes);
        numbers.insert(
            product.id,
            number.map_err(|error| error.context(product.label()))?,
        );
    }
    for (kind, relating, related) in links::grouped(&lowered.links) {
        let related: Vec<_> = related.iter().map(|id| (*id, numbers[id])).collect();
        for node in kind.nodes((relating, numbers[&relating]), &related) {
            stream.add(node)?;
        }
    }
    stream.finish()
}

/// Writes one object with its shape or placement and its property sets. `shapes` has the alignments so far.
pub(super) fn write_product(
    store: &mut impl Store,
    context: &Context,
    lowered: &Lowered<'_>,
    product: &lower::Product<'_>,
    shapes: &mut FxHashMap<GlobalId, ShapeInstances>,
) -> Result<InstanceId> {
    let mut node = product.node();
    let mut layouts = Vec::new();
    match &product.place {
        Place::Nowhere => {}
        Place::Spot(spot) => {
            node = node.with(
                "ObjectPlacement",
                spot.placement(lowered, shapes, &context.units, false)?,
            )
        }
        Place::Shape(shape) => {
            let written =
                layouts::write_shape(store, context, shape, shapes.get(&shape.plan_owner))?;
            node = node.with("ObjectPlacement", written.placement.map(Item::reference));
            let shapes_of_curves = layouts::representations(context, shape, &written);
            node = node.with(
                "Representation",
                (!shapes_of_curves.is_empty()).then(|| layouts::product_shape(shapes_of_curves)),
            );
            layouts.extend(written.layouts.into_iter().flatten());
            shapes.insert(product.id, written);
        }
    }
    let number = properties::write_with_sets(store, node, product, &context.units)?;
    if !layouts.is_empty() {
        store.add(links::nesting(
            product.id.derive("layouts"),
            number,
            &layouts,
        ))?;
    }
    Ok(number)
}

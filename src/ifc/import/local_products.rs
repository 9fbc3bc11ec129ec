//! Products that a file places in plain coordinates, and that the model therefore lacks.
//!
//! This is no stage of an import. It serves a job that gives such a product a linear location, and
//! has to know where the product stands and how it faces.

use glam::DAffine3;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::records::{
    LocalPlacementRecord, ObjectRecord, PropertyCache, PropertyScope, Records, object_placement,
};
use super::source::{SourceFile, with_graph};
use crate::error::Result;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{Element, GlobalId};
use crate::report::Report;
use crate::step::Document;

/// A product with no linear location.
pub(crate) struct LocalProduct {
    /// Has the product's id, texts, class and parent, but not its type or its properties.
    pub(crate) element: Element,
    pub(crate) standing: LocalStanding,
}

/// Where a [`LocalProduct`] stands.
#[derive(Clone, Copy)]
pub(crate) enum LocalStanding {
    /// The product has no placement.
    Nowhere,
    /// From the product's coordinates to the project's.
    At(DAffine3),
    /// The placement is broken, or is not made of local placements alone.
    Unknown,
}

/// Those of the document's products that have one of the `wanted` ids.
pub(crate) fn local_products(
    document: &Document,
    wanted: &FxHashSet<GlobalId>,
) -> Result<FxHashMap<GlobalId, LocalProduct>> {
    // The import has warned of the file's flaws.
    with_graph(document, &mut Report::default(), |graph, report| {
        let source = SourceFile::new(graph, report)?;
        let records = Records::new(source, PropertyScope::GeometryOnly, report);
        let mut frames = LocalFrames::default();
        let mut cache = PropertyCache::default();
        let mut found = FxHashMap::default();
        for instance in graph.instances_of("IfcProduct") {
            let id = stated_id(&records.source, instance);
            let Some(id) = id.filter(|id| wanted.contains(id) && !found.contains_key(id)) else {
                continue;
            };
            let product = graph.get(instance)?;
            let element = Element {
                parent: parent(&records.source, instance),
                ..ObjectRecord::read(&records, &product, &mut cache)?.element
            };
            let standing = match object_placement(&product) {
                Some(placement) => frames.standing(&records.source, placement),
                None => LocalStanding::Nowhere,
            };
            found.insert(id, LocalProduct { element, standing });
        }
        Ok(found)
    })
}

fn stated_id(source: &SourceFile<'_>, object: InstanceId) -> Option<GlobalId> {
    GlobalId::decode(source.graph.get(object).ok()?.text("GlobalId")?)
}

/// The whole that a product is part of, or else its container.
fn parent(source: &SourceFile<'_>, product: InstanceId) -> Option<GlobalId> {
    let kinds = [LinkKind::Aggregates, LinkKind::Nests, LinkKind::Contains];
    let mut parents = kinds
        .into_iter()
        .flat_map(|kind| source.relating(kind, product));
    stated_id(source, parents.next()?)
}

/// The frame of each placement that has been asked for, or `None` if it cannot be worked out.
#[derive(Default)]
struct LocalFrames(FxHashMap<InstanceId, Option<DAffine3>>);

impl LocalFrames {
    fn standing(&mut self, source: &SourceFile<'_>, placement: InstanceId) -> LocalStanding {
        // The chain is walked in a loop, because a long one would overflow the stack.
        let mut chain = IndexMap::new();
        let mut next = Some(placement);
        let mut frame = Some(DAffine3::IDENTITY);
        while let Some(id) = next {
            if self.0.contains_key(&id) || chain.contains_key(&id) {
                frame = self.0.get(&id).copied().flatten();
                break;
            }
            let record = LocalPlacementRecord::read(source, id).ok();
            next = record.as_ref().and_then(|record| record.relative_to);
            chain.insert(id, record.and_then(|record| record.transform(source).ok()));
        }
        for (id, own) in chain.into_iter().rev() {
            frame = frame.zip(own).map(|(parent, own)| parent * own);
            self.0.insert(id, frame);
        }
        frame
            .filter(DAffine3::is_finite)
            .map_or(LocalStanding::Unknown, LocalStanding::At)
    }
}

//! A file's model, searchable by the instances that its parts came from.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::axes::Axes;
use crate::ifc::import::{LinearOrigin, Origins};
use crate::ifc::merge::sound_model;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LocatedElement, Model, Network};
use crate::step::Document;

/// What an import makes of a file.
pub(super) struct ImportedFile {
    pub(super) model: Model,
    pub(super) origins: Origins,
    ids: FxHashMap<InstanceId, GlobalId>,
    /// The index of each linear placement among the origins.
    linear: FxHashMap<InstanceId, usize>,
}

impl ImportedFile {
    pub(super) fn read(document: &Document, axes: Axes) -> Result<Self> {
        let (model, origins) = sound_model(document, axes)?;
        let placements = origins.linear.iter().map(|linear| linear.placement);
        Ok(Self {
            model,
            ids: origins
                .objects
                .iter()
                .map(|(&id, &one)| (one, id))
                .collect(),
            linear: placements.zip(0..).collect(),
            origins,
        })
    }

    /// The element that `product` is in the `network` of this model, if it has a linear location.
    pub(super) fn located<'m>(
        &self,
        network: &Network<'m>,
        product: InstanceId,
    ) -> Option<&'m LocatedElement> {
        Some(network.located(*self.ids.get(&product)?)?.0)
    }

    /// The distance of a referent, unless it is an ordinary one with no linear placement.
    pub(super) fn distance_of(&self, graph: &Graph<'_>, referent: InstanceId) -> Option<f64> {
        let of_end = self.origins.extent_ends.get(&referent).map(|end| end.1);
        of_end.or_else(|| Some(self.placement(graph, referent)?.distance))
    }

    /// How the linear placement of `product` was read, if it has one.
    pub(super) fn placement(
        &self,
        graph: &Graph<'_>,
        product: InstanceId,
    ) -> Option<&LinearOrigin> {
        let placement = graph.get(product).ok()?.reference("ObjectPlacement")?;
        Some(&self.origins.linear[*self.linear.get(&placement)?])
    }
}

//! The curves for linear placements that another job writes.
//!
//! An alignment may have layouts and no curve, or a curve that counts its distances in a way of its
//! own. A merge knows how to place on each. So it plans for the model as it is, with the demands of
//! those placements added, and changes only what they need.

use super::apply::apply;
use super::base::{BaseFile, base_graph};
use super::plan::{Versions, plan};
use crate::error::Result;
use crate::ifc::axes::Axes;
use crate::ifc::export::lower::{CurveKey, LinearLocation};
use crate::ifc::export::node::Node;
use crate::ifc::export::placement::{AxesForm, linear_placement};
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::ifc::import::Origins;
use crate::ifc::units::FileUnits;
use crate::model::Network;
use crate::report::Report;
use crate::step::{Document, Edits};

/// The curves that some locations lie on.
pub(crate) struct PlacingCurves {
    shapes: ShapesByObject,
    /// For each location, its curve and its distance as that curve counts it.
    distances: Vec<(CurveKey, f64)>,
    axes: AxesForm,
    units: FileUnits,
}

impl PlacingCurves {
    /// The curves under `locations`, and the edits that give `document` those that it lacks.
    /// `network` and `origins` come from an import of the document.
    pub(crate) fn new(
        document: &Document,
        network: &Network<'_>,
        origins: &Origins,
        locations: &[LinearLocation],
        report: &mut Report,
    ) -> Result<(Self, Edits)> {
        let graph = base_graph(document)?;
        let base = BaseFile::new(&graph, origins, network.model)?;
        // Nothing of the model is written, so it does not matter what IFC could not hold of it.
        let mut versions = Versions::new(network, network, &mut Report::default())?;
        versions.further = locations;
        versions.follow(&base)?;
        let mut plan = plan(&base, &versions, Axes::Auto)?;
        let distances = std::mem::take(&mut plan.placements.further);
        let axes = plan.placements.axes;
        let (edits, shapes) = apply(plan, &base, report)?;
        let curves = Self {
            shapes,
            distances,
            axes,
            units: base.context.units.clone(),
        };
        Ok((curves, edits))
    }

    /// The placement for `location`, which was the one at `index`.
    pub(crate) fn placement(&self, index: usize, location: &LinearLocation) -> Result<Node> {
        let (curve, distance) = self.distances[index];
        let stated = LinearLocation {
            distance,
            ..*location
        };
        linear_placement(&stated, curve, &self.shapes, &self.units, self.axes)
    }
}

//! The curves for linear placements that another job writes.
//!
//! An alignment may have layouts and no curve, or a curve that counts its distances in a way of its
//! own. A merge knows how to place on each. So it plans for the model as it is, with the demands of
//! those placements added. It may add a curve, but never replaces one: an alignment that would
//! need that takes no placement.

use rustc_hash::FxHashSet;

use super::apply::apply;
use super::base::{BaseFile, base_graph};
use super::plan::{AlignmentChange, BaseWording, LayoutChange, Versions, is_offset_curve, plan};
use crate::error::Result;
use crate::ifc::axes::Axes;
use crate::ifc::export::lower::{CurveKey, LinearLocation};
use crate::ifc::export::node::Node;
use crate::ifc::export::placement::{AxesForm, linear_placement};
use crate::ifc::export::shape_instances::ShapesByObject;
use crate::ifc::import::Origins;
use crate::ifc::units::FileUnits;
use crate::model::{GlobalId, Network};
use crate::report::Report;
use crate::step::{Document, Edits};

/// The curves that some locations lie on.
pub(crate) struct PlacingCurves {
    shapes: ShapesByObject,
    /// For each location that has a curve, that and the distance as it counts there.
    distances: Vec<Option<(CurveKey, f64)>>,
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
        let restated =
            restated_alignments(&plan(&base, &versions, Axes::Auto)?.alignments, origins);
        let has_curve = |location: &LinearLocation| !restated.contains(&location.along);
        let served: Vec<_> = locations.iter().copied().filter(has_curve).collect();
        versions.further = &served;

        let mut plan = plan(&base, &versions, Axes::Auto)?;
        let mut further = std::mem::take(&mut plan.placements.further).into_iter();
        let distances = locations
            .iter()
            .map(|it| has_curve(it).then(|| further.next())?);
        let (distances, axes) = (distances.collect(), plan.placements.axes);
        let (edits, shapes) = apply(plan, &base, report)?;
        let curves = Self {
            shapes,
            distances,
            axes,
            units: base.context.units.clone(),
        };
        Ok((curves, edits))
    }

    /// The placement for `location`, which was the one at `index`. `None` if it has no curve.
    pub(crate) fn placement(
        &self,
        index: usize,
        location: &LinearLocation,
    ) -> Result<Option<Node>> {
        let Some((curve, distance)) = self.distances[index] else {
            return Ok(None);
        };
        let stated = LinearLocation {
            distance,
            ..*location
        };
        linear_placement(&stated, curve, &self.shapes, &self.units, self.axes).map(Some)
    }
}

/// The alignments of the model that `changes` would give other curves or layouts than the file has,
/// and those that share the plan of one.
fn restated_alignments(changes: &[AlignmentChange<'_>], origins: &Origins) -> FxHashSet<GlobalId> {
    let mut restated = FxHashSet::default();
    for change in changes {
        let is_reworded = change.layouts.values().flatten().any(|layout| {
            matches!(layout, LayoutChange::Write(rewrite) if rewrite.wording != BaseWording::Same)
        });
        let shape = change.shape;
        if is_reworded
            || is_offset_curve(origins, shape.owner)
            || restated.contains(&shape.plan_owner)
        {
            restated.extend([change.object.id, shape.owner]);
        }
    }
    restated
}

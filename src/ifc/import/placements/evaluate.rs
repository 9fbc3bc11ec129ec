//! The steps of this stage, and the value that they make.

use rustc_hash::{FxHashMap, FxHashSet};

use super::alignment_placements::{PlacedAlignment, placement_ids};
use super::axes;
use super::cartesian::{CartesianFrames, CartesianReader};
use super::dependencies::Dependencies;
use super::linear::CurvePlacements;
use super::place::{AlignmentPlace, WorldPlacement};
use super::world::WorldPlacements;
use crate::error::Result;
use crate::ifc::axes::Axes;
use crate::ifc::import::alignments::{Alignments, PerAlignment};
use crate::ifc::import::records::{AxesReading, GridIndex, LinearPlacementRecords, Records};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::report::Report;

/// The placements that are linear, lie under a linear one, or place an alignment or a referent.
pub(crate) struct Placements {
    pub evaluated: FxHashMap<InstanceId, Result<WorldPlacement>>,
    pub alignments: PerAlignment<PlacedAlignment>,
    /// The linear placements, in file order.
    pub linear: Vec<InstanceId>,
    /// The placements that are, or may be, linear or under a linear one.
    pub located: FxHashSet<InstanceId>,
    /// Where each linear placement with a span ends.
    pub span_ends: FxHashMap<InstanceId, AlignmentPlace>,
    /// How the file as a whole means Axis and RefDirection.
    pub axes_reading: AxesReading,
    /// Whether a placement that is missing may have been a linear one.
    pub may_be_linear: bool,
    grids: GridIndex,
}

impl Placements {
    /// For the few products whose placement matters though it is not among `evaluated`.
    pub(crate) fn frames<'a>(&'a self, source: &'a SourceFile<'a>) -> CartesianFrames<'a> {
        CartesianFrames::new(CartesianReader::new(source, &self.grids), &self.evaluated)
    }
}

/// Evaluates the placements that matter to alignments. An unsound one is kept as its error, which
/// is reported for each product or alignment that has the placement.
pub(crate) fn evaluate(
    records: &Records<'_>,
    linear: LinearPlacementRecords,
    alignments: &Alignments,
    axes: Axes,
    report: &mut Report,
) -> Placements {
    let source = &records.source;
    let mut linear = CurvePlacements::evaluate(source, linear, alignments, report);
    let axes_reading = axes::settle(source, &mut linear, axes, report);

    let of_alignments = placement_ids(alignments, &linear);
    let grids = GridIndex::new(source);
    let dependencies = Dependencies::new(source, &linear, &of_alignments, &grids);
    let may_be_linear =
        !linear.ids().is_empty() || source.graph.count_of("IfcAxis2PlacementLinear") > 0;
    let located = dependencies.located(may_be_linear);

    let mut world = WorldPlacements::new(source, &linear, &of_alignments, &grids);
    world.add_cycles(dependencies.cycles());
    world.add_in_order(&dependencies.schedule(&located), report);
    Placements {
        alignments: world.place_alignments(alignments, report),
        span_ends: world.span_ends(),
        evaluated: world.into_map(),
        linear: linear.into_ids(),
        located,
        axes_reading,
        may_be_linear,
        grids,
    }
}

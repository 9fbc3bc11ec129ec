//! Which cant layout goes with which `IfcAlignmentCurve`.
//!
//! In RC1 and RC2 the cant is no part of the curve. Only an axis, a placement or a solid that is
//! inclined names the two together, so those are searched when a cant is first asked for.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::Graph;
use crate::instance_id::InstanceId;

/// The entities that have a cant as their Inclinating, each with the attribute for the curve.
const INCLINED: [(&str, &str); 3] = [
    ("IfcLinearAxisWithInclination", "Directrix"),
    (
        "IfcLinearPlacementWithInclination",
        "PlacementMeasuredAlong",
    ),
    ("IfcInclinedReferenceSweptAreaSolid", "Directrix"),
];

/// The cant layouts that stand apart from their curves.
pub(crate) struct CantIndex<'g> {
    graph: &'g Graph<'g>,
    by_curve: OnceLock<FxHashMap<InstanceId, Vec<InstanceId>>>,
}

impl<'g> CantIndex<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>) -> Self {
        Self {
            graph,
            by_curve: OnceLock::new(),
        }
    }

    /// How many such layouts the file has.
    pub(crate) fn count(&self) -> usize {
        self.graph.count_of("IfcAlignment2DCant")
    }

    /// The cant layouts that `curve` is used with.
    pub(crate) fn all_of(&self, curve: InstanceId) -> &[InstanceId] {
        let by_curve = self.by_curve.get_or_init(|| cants_by_curve(self.graph));
        by_curve.get(&curve).map_or(&[], Vec::as_slice)
    }

    /// The cant layout that `curve` is read with.
    pub(crate) fn first_of(&self, curve: InstanceId) -> Option<InstanceId> {
        self.all_of(curve).first().copied()
    }
}

fn cants_by_curve(graph: &Graph<'_>) -> FxHashMap<InstanceId, Vec<InstanceId>> {
    let mut by_curve: FxHashMap<InstanceId, Vec<InstanceId>> = FxHashMap::default();
    let mut pairs = FxHashSet::default();
    for (entity, curve_attribute) in INCLINED {
        for id in graph.instances_of(entity) {
            if let Ok(inclined) = graph.get(id)
                && let Some(curve) = inclined.reference(curve_attribute)
                && let Some(cant) = inclined.reference("Inclinating")
                && !is_placeholder(graph, cant)
                && pairs.insert((curve, cant))
            {
                by_curve.entry(curve).or_default().push(cant);
            }
        }
    }
    // A file's only cant belongs to its only curve, even if nothing says so.
    let cants = ["IfcAlignment2DCant", "IfcAlignmentCant"].map(|entity| graph.instances_of(entity));
    if let [curve] = graph.instances_of("IfcAlignmentCurve")[..]
        && let [cant] = cants.concat()[..]
    {
        by_curve.entry(curve).or_insert_with(|| vec![cant]);
    }
    by_curve
}

/// RC2 has no layout among the subtypes of what Inclinating takes, so a valid file names a bare
/// `IfcAxisLateralInclination`, which has no attributes.
fn is_placeholder(graph: &Graph<'_>, cant: InstanceId) -> bool {
    let entity = graph.type_of(cant);
    entity.is_some_and(|entity| entity.name() == "IfcAxisLateralInclination")
}

//! The distance below which two points of a shape are one.

use std::num::NonZeroU32;

use rustc_hash::FxHashMap;

use crate::check::general::marks::{Marks, referred};
use crate::check::general::subject::Subject;
use crate::graph::Graph;
use crate::instance_id::InstanceId;
use crate::step::{Document, Slot};

/// The precision where no context states one, in the file's unit.
const USUAL_PRECISION: f64 = 1e-5;

/// The entities whose rules need a precision.
const MEASURED: [&str; 4] = [
    "IfcArbitraryClosedProfileDef",
    "IfcIndexedPolyCurve",
    "IfcPolyLoop",
    "IfcPolyline",
];

/// The precision of each instance: the coarsest among the contexts of the shapes that use it.
pub(super) struct Precisions<'g> {
    document: &'g Document,
    /// The precisions of the file's shapes, the coarsest first.
    values: Vec<f64>,
    /// Each mark counts in `values` from 1. Most files state only the usual one, and need none.
    marks: Option<Marks>,
}

impl<'g> Precisions<'g> {
    pub(super) fn read(subject: &Subject<'g>) -> Self {
        let document = subject.graph.document();
        let (mut values, mut marks) = (Vec::new(), None);
        let shapes = shapes_by_precision(subject);
        let groups = shapes.chunk_by(|a, b| a.0 == b.0);
        for (group, mark) in groups.zip((1..).filter_map(NonZeroU32::new)) {
            values.push(group[0].0);
            let starts = group.iter().map(|&(_, slot)| slot).collect();
            let marks = marks.get_or_insert_with(|| Marks::new(document));
            marks.flood(starts, mark, &|slot, found| {
                own_parts(subject.graph, slot, found)
            });
        }
        Self {
            document,
            values,
            marks,
        }
    }

    pub(super) fn of(&self, id: InstanceId) -> f64 {
        let marks = self.marks.as_ref();
        let mark = marks.and_then(|marks| marks.get(self.document.find(id)?));
        mark.map_or(USUAL_PRECISION, |mark| self.values[mark.get() as usize - 1])
    }
}

/// Calls `found` with what `slot` refers to, but for a mapped shape, which has its own context.
fn own_parts(graph: &Graph<'_>, slot: Slot, found: &mut dyn FnMut(Slot)) {
    referred(graph.document(), slot, |part| {
        let entity = graph.type_at(part);
        if !entity.is_some_and(|entity| entity.is_a("IfcRepresentation")) {
            found(part);
        }
    });
}

/// Each shape with its precision, the coarsest first, or none if no rule would be the wiser.
fn shapes_by_precision(subject: &Subject<'_>) -> Vec<(f64, Slot)> {
    let graph = subject.graph;
    let contexts = graph.instances_of("IfcGeometricRepresentationContext");
    let contexts = contexts.into_iter();
    let stated: FxHashMap<InstanceId, f64> = contexts
        .filter_map(|id| Some((id, stated_precision(graph, id)?)))
        .collect();
    if stated
        .values()
        .all(|&precision| precision == USUAL_PRECISION)
        || MEASURED.iter().all(|entity| graph.count_of(entity) == 0)
    {
        return Vec::new();
    }
    let with_precision = |shape: InstanceId| {
        let context = subject.first_value(shape)?.as_reference()?;
        let precision = stated.get(&context).copied().unwrap_or(USUAL_PRECISION);
        Some((precision, graph.document().find(shape)?))
    };
    let shapes = graph.instances_of("IfcRepresentation").into_iter();
    let mut shapes: Vec<(f64, Slot)> = shapes.filter_map(with_precision).collect();
    shapes.sort_by(|a, b| b.0.total_cmp(&a.0));
    shapes
}

/// The precision that a context states, or that its parent does.
fn stated_precision(graph: &Graph<'_>, id: InstanceId) -> Option<f64> {
    let context = graph.get(id).ok()?;
    let parent = context.optional_follow("ParentContext").ok()?;
    let precision = parent.unwrap_or(context).real("Precision").ok()?;
    (precision.is_finite() && precision > 0.0).then_some(precision)
}

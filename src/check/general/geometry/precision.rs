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
        let (graph, document) = (subject.graph, subject.graph.document());
        let shapes = shapes_by_precision(subject);
        let groups = shapes.chunk_by(|a, b| a.0 == b.0);
        let values: Vec<f64> = groups.clone().map(|group| group[0].0).collect();
        let marks = (!values.is_empty()).then(|| Marks::new(document));
        for (group, mark) in groups.zip((1..).filter_map(NonZeroU32::new)) {
            let starts = group.iter().map(|&(_, slot)| slot).collect();
            if let Some(marks) = &marks {
                marks.flood(starts, mark, &|slot, found| {
                    referred(document, slot, |next| {
                        // A mapped shape has a context of its own.
                        if !graph
                            .type_at(next)
                            .is_some_and(|own| own.is_a("IfcRepresentation"))
                        {
                            found(next);
                        }
                    });
                });
            }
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

//! Brings the alignments that products were measured along into the products' own model.
//!
//! An alignment that the model has already, by its plan and its stations, is not added again. So a
//! second run finds what the first has added, whatever id that had to take.

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::properties::recordable;
use crate::error::{Error, Result};
use crate::extents::row::{Extent, Extents};
use crate::ifc::recording::MeasuredShape;
use crate::model::carry::plan_scale;
use crate::model::{
    Basis, Centreline, GlobalId, LocatedClass, LocatedElement, MILLIMETRE, Model, Network,
    Transform,
};
use crate::report::Report;
use crate::revise::moved;
use crate::warning::WarningCode;

/// Two plans this near, in metres, are one that has been through a format which approximates it.
const SAME_LINE: f64 = 2.0 * MILLIMETRE;

/// Extents are measured to a centimetre, so a scale that changes them by less changes nothing.
const SAME_REACH: f64 = 10.0 * MILLIMETRE;

/// The alignments of another model, in the coordinates of the one that was measured.
pub(super) struct OtherAlignments {
    model: Model,
    /// The alignments that rows name.
    used: Vec<GlobalId>,
    /// The length here of a metre in the other model's plan.
    scale: f64,
}

impl OtherAlignments {
    /// `None` if `extents` were measured along the file's own alignments, or have no rows.
    pub(super) fn new(along: Option<&Model>, extents: &Extents) -> Result<Option<Self>> {
        let named: FxHashSet<GlobalId> = extents.rows.iter().map(|row| row.alignment).collect();
        let Some(along) = along.filter(|_| !named.is_empty()) else {
            return Ok(None);
        };
        let ids = along.alignments.iter().map(|line| line.global_id);
        let used: Vec<GlobalId> = ids.filter(|id| named.contains(id)).collect();
        let mut model = lines_and_stations(along, &used)?;
        let motion = extents.to_along.inverse();
        if extents.to_along != DAffine3::IDENTITY {
            model = moved(&model.network()?, motion, Transform::default())?;
        }
        // With one conversion for both, adding the alignments moves them no further.
        (model.map_conversion).clone_from(&extents.reading.model.map_conversion);
        let scale = plan_scale(motion);
        Ok(Some(Self { model, used, scale }))
    }

    /// Adds the alignments that `target` lacks. Returns whether there were any.
    pub(super) fn add_to(&self, target: &mut Model, report: &mut Report) -> Result<bool> {
        let twins = self.twins(&target.network()?)?;
        let lacking = self.used.iter().filter(|id| !twins.contains_key(id));
        let lacking: Vec<String> = lacking.map(GlobalId::to_string).collect();
        if lacking.is_empty() {
            return Ok(false);
        }
        let keys: Vec<&str> = lacking.iter().map(String::as_str).collect();
        report.absorb(target.add_alignments(&self.model, &keys)?.report);
        Ok(true)
    }

    /// For each used alignment that `target` has, its id there.
    fn twins(&self, target: &Network<'_>) -> Result<FxHashMap<GlobalId, GlobalId>> {
        let own = self.model.network()?;
        let mut by_length: Vec<_> = target.centrelines().iter().collect();
        by_length.sort_by(|a, b| a.length().total_cmp(&b.length()));
        let lines = self.used.iter().filter_map(|&id| own.centreline_of(id));
        let pairs =
            lines.filter_map(|line| Some((line.alignment.global_id, twin(line, &by_length)?)));
        Ok(pairs.collect())
    }

    fn warn_of_scale(&self, rows: &[Extent], report: &mut Report) {
        let furthest = rows.iter().map(|row| row.to_distance).fold(0.0, f64::max);
        let change = furthest * (self.scale - 1.0).abs();
        if change > SAME_REACH {
            report.warn(WarningCode::ExtentsRescaled, || {
                Error::invalid(format_args!(
                    "a metre of the other file is {:.6} m in this one, so recorded distances \
                     differ from the measured ones by up to {change:.3} m",
                    self.scale
                ))
            });
        }
    }
}

/// The `rows` of an IFC file's products, along the alignments of `model`. That is the file's own,
/// with any `other` alignments added.
pub(super) fn measured_shapes(
    rows: &[Extent],
    other: Option<&OtherAlignments>,
    model: &Model,
    report: &mut Report,
) -> Result<Vec<MeasuredShape>> {
    let mut twins = FxHashMap::default();
    if let Some(other) = other {
        twins = other.twins(&model.network()?)?;
        other.warn_of_scale(rows, report);
    }
    let scale = other.map_or(1.0, |other| other.scale);
    let shapes = rows.iter().filter_map(|row| {
        Some(MeasuredShape {
            product: recordable(row)?,
            along: twins.get(&row.alignment).copied().unwrap_or(row.alignment),
            distances: [row.distance, row.to_distance].map(|length| length * scale),
            offsets_right: [row.min_offset_right, row.max_offset_right].map(|it| it * scale),
            heights: [row.min_z, row.max_z],
        })
    });
    Ok(shapes.collect())
}

/// The alignments `used` of `model` with their referents, but none of its products.
fn lines_and_stations(model: &Model, used: &[GlobalId]) -> Result<Model> {
    let mut part = model.clone();
    let keys: Vec<String> = used.iter().map(GlobalId::to_string).collect();
    part.keep_alignments(&keys.iter().map(String::as_str).collect::<Vec<_>>())?;
    let referents = part
        .located_elements
        .iter()
        .filter(|it| it.class.is_referent());
    let posts: FxHashSet<GlobalId> = referents
        .flat_map(LocatedElement::positions)
        .filter_map(|position| position.referent)
        .collect();
    let products = (part.located_elements.iter())
        .filter(|it| !is_of_the_line(it) && !posts.contains(&it.global_id))
        .map(|it| it.global_id);
    let plain = part.elements.iter().chain(&part.types);
    let unwanted = products.chain(plain.map(|it| it.global_id)).collect();
    part.remove(&unwanted);
    Ok(part)
}

/// Whether an element is a station or a post, and not a product or the position of one.
fn is_of_the_line(element: &LocatedElement) -> bool {
    match element.class {
        LocatedClass::AlignmentStation(_) => true,
        LocatedClass::Referent => element.ifc.predefined_type.as_deref() != Some("POSITION"),
        _ => false,
    }
}

/// The alignment among `by_length` that is `line`. Of several, one with its id or name is
/// preferred.
fn twin(line: &Centreline<'_>, by_length: &[&Centreline<'_>]) -> Option<GlobalId> {
    let first = by_length.partition_point(|it| it.length() < line.length() - SAME_LINE);
    let as_long = by_length[first..].iter();
    let mut as_long: Vec<_> = as_long
        .take_while(|it| it.length() <= line.length() + SAME_LINE)
        .collect();
    let own = line.alignment;
    as_long.sort_by_key(|it| {
        (
            it.alignment.global_id != own.global_id,
            it.alignment.name != own.name,
        )
    });
    let same = as_long
        .into_iter()
        .find(|other| is_same_line(line, other))?;
    Some(same.alignment.global_id)
}

/// Whether two lines have one plan and one count of stations, between any two of their joints and
/// equations.
fn is_same_line(a: &Centreline<'_>, b: &Centreline<'_>) -> bool {
    let point =
        |line: &Centreline<'_>, at| line.curves.frame(at, Basis::Plan).translation.truncate();
    let is_together = |at: f64| point(a, at).distance(point(b, at)) <= SAME_LINE;
    if !is_together(0.0) {
        return false;
    }
    let mut breaks = vec![0.0];
    for line in [a, b] {
        breaks.extend(line.segment_ends());
        breaks.extend(line.stationing.marks().map(|mark| mark.ahead.distance));
    }
    breaks.sort_by(f64::total_cmp);
    let stretches = breaks
        .windows(2)
        .filter(|ends| ends[1] - ends[0] > 2.0 * SAME_LINE);
    let mut middles = stretches.map(|ends| ends[0].midpoint(ends[1]));
    breaks.iter().all(|&at| is_together(at))
        && middles.all(|at| is_together(at) && (a.station(at) - b.station(at)).abs() <= SAME_LINE)
}

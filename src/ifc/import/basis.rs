//! The curves that placements are measured along, and the alignments that they belong to.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::alignments::{BASES, Draft, Drafts, provisional_id};
use super::{Source, curves, legacy};
use crate::error::Result;
use crate::graph::Entity;
use crate::instance_id::InstanceId;
use crate::model::{AlignmentRole, Basis, Curves, GlobalId, check_total_turns, excess_turns};
use crate::report::Report;
use crate::step::Value;
use crate::warning::WarningCode;

/// Offset curves upon one another. Each multiplies the work of finding a frame, and real files have one.
const MAX_OFFSET_DEPTH: usize = 3;

/// A curve and those that it is based on.
pub(super) struct Chain<'g> {
    /// The outermost first.
    pub(super) offsets: Vec<Entity<'g>>,
    pub(super) cant: Option<Entity<'g>>,
    pub(super) profile: Option<Entity<'g>>,
    pub(super) plan: Entity<'g>,
}

/// A curve of an alignment, or one offset from it.
#[derive(Clone)]
pub(super) struct Track {
    pub(super) draft: usize,
    pub(super) basis: Basis,
    /// The innermost first: distances, each with its offsets along, to the left and up.
    pub(super) offsets: Vec<Vec<(f64, DVec3)>>,
    /// Whether the offsets upwards are plumb, as in the editions before RC2.
    pub(super) is_plumb: bool,
    /// The curve in plan.
    pub(super) plan: InstanceId,
}

/// The curves in the Axis and FootPrint shapes of a product.
pub(super) fn chains_of<'g>(product: &Entity<'g>) -> Vec<Result<Chain<'g>>> {
    let chains = |items: Vec<Entity<'g>>| {
        items
            .into_iter()
            .filter(|item| item.is_a("IfcCurve"))
            .map(Chain::from_curve)
            .collect()
    };
    shape_items(product).map_or_else(|error| vec![Err(error)], chains)
}

fn shape_items<'g>(product: &Entity<'g>) -> Result<Vec<Entity<'g>>> {
    let Some(shape) = product.optional_follow("Representation")? else {
        return Ok(Vec::new());
    };
    let mut items = Vec::new();
    for representation in shape.follow_all("Representations")? {
        let identifier = representation
            .text("RepresentationIdentifier")
            .unwrap_or("axis")
            .to_lowercase();
        let kind = representation
            .text("RepresentationType")
            .unwrap_or_default()
            .to_lowercase();
        if matches!(&*identifier, "axis" | "footprint")
            || (kind.starts_with("curve") && identifier != "annotation")
        {
            items.extend(representation.follow_all("Items")?);
        }
    }
    Ok(items)
}

impl<'g> Chain<'g> {
    pub(super) fn from_curve(curve: Entity<'g>) -> Result<Self> {
        let mut chain = Self {
            offsets: Vec::new(),
            cant: None,
            profile: None,
            plan: curve.require("IfcCurve")?,
        };
        let mut met = Vec::new();
        loop {
            let curve = &chain.plan;
            let attribute = match curve.type_name() {
                "IfcOffsetCurveByDistances" => "BasisCurve",
                "IfcSegmentedReferenceCurve" | "IfcGradientCurve" => "BaseCurve",
                _ => return Ok(chain),
            };
            met.push(curve.id());
            let base = curve.follow(attribute)?.require("IfcCurve")?;
            if met.contains(&base.id()) {
                return Err(curve.error(format_args!(
                    "the curve is based on itself, in a cycle through {}",
                    base.id()
                )));
            }
            let curve = std::mem::replace(&mut chain.plan, base);
            let is_outer = chain.cant.is_none() && chain.profile.is_none();
            match curve.type_name() {
                "IfcOffsetCurveByDistances"
                    if is_outer && chain.offsets.len() < MAX_OFFSET_DEPTH =>
                {
                    chain.offsets.push(curve)
                }
                "IfcSegmentedReferenceCurve" if is_outer => chain.cant = Some(curve),
                "IfcGradientCurve" if chain.profile.is_none() => chain.profile = Some(curve),
                name => {
                    return Err(curve.error(format_args!(
                        "an {name} is not read this deep among base curves"
                    )));
                }
            }
        }
    }

    /// The curves below any offsets, each after its index in [`BASES`].
    pub(super) fn levels(&self) -> impl Iterator<Item = (usize, &Entity<'g>)> {
        let plan_level = usize::from(
            self.profile.is_none()
                && (curves::has_heights(&self.plan) || self.plan.is_a("IfcAlignmentCurve")),
        );
        [
            (plan_level, Some(&self.plan)),
            (1, self.profile.as_ref()),
            (2, self.cant.as_ref()),
        ]
        .into_iter()
        .filter_map(|(level, curve)| Some((level, curve?)))
    }

    /// Orders chains by how much they tell.
    pub(super) fn fullness(&self) -> (usize, bool) {
        (
            self.levels().map(|(level, _)| level).max().unwrap_or(0),
            self.plan.is_a("IfcCompositeCurve"),
        )
    }
}

/// The offsets of an `IfcPointByDistanceExpression` in metres: along, to the left and up.
pub(super) fn offsets(source: &Source<'_>, point: &Entity<'_>) -> Result<DVec3> {
    let offset = |attribute| Ok(source.optional_length(point, attribute)?.unwrap_or(0.0));
    Ok(DVec3::new(
        offset("OffsetLongitudinal")?,
        offset("OffsetLateral")?,
        offset("OffsetVertical")?,
    ))
}

/// Whether a curve has segments, and all are of length 0.
pub(super) fn has_no_length(curve: &Entity<'_>) -> bool {
    let is_point = |segment: Entity<'_>| {
        segment
            .real("SegmentLength")
            .is_ok_and(|length| length == 0.0)
    };
    curve.references("Segments").next().is_some()
        && curve
            .follow_each("Segments")
            .all(|segment| segment.is_ok_and(is_point))
}

pub(super) fn is_parameter(value: &Value<'_>) -> bool {
    matches!(value, Value::Typed(name, _) if name == "IFCPARAMETERVALUE")
}

impl Drafts {
    /// Finds the alignment of a curve. A curve that belongs to none becomes an alignment of its own.
    pub(super) fn resolve(
        &mut self,
        source: &Source<'_>,
        curve: InstanceId,
        report: &mut Report,
    ) -> Result<Track> {
        let chain = Chain::from_curve(source.graph.get(curve)?)?;
        let (level, top) = chain.levels().last().unwrap_or((0, &chain.plan));
        let known = self
            .by_curve
            .get(&top.id())
            .copied()
            .or_else(|| self.by_first_segment(source, top));
        let (draft, basis) = match known {
            Some(known) => known,
            None => (self.stand_in(source, top, report)?, BASES[level]),
        };
        let (mut layers, mut is_plumb) = (Vec::new(), false);
        for offset_curve in chain.offsets.iter().rev() {
            let mut values = Vec::new();
            for point in offset_curve.follow_all("OffsetValues")? {
                let distance = match is_parameter(point.value("DistanceAlong")) {
                    true => curves::parameter_scale(source, &chain.plan)?
                        .distance(point.real("DistanceAlong")?, source.units.length),
                    false if point.is_a("IfcDistanceExpression") => {
                        is_plumb = true;
                        legacy::offset_value(source, self, (draft, basis, curve), &point)?
                    }
                    false => source.length(&point, "DistanceAlong")?,
                };
                values.push((distance, offsets(source, &point)?));
            }
            if values.is_empty() {
                return Err(offset_curve.error("the offset curve has no OffsetValues"));
            }
            values.sort_by(|a, b| a.0.total_cmp(&b.0));
            layers.push(values);
        }
        Ok(Track {
            draft,
            basis,
            offsets: layers,
            is_plumb,
            plan: chain.plan.id(),
        })
    }

    /// Whether `placement` is a linear one on an alignment of no length.
    pub(super) fn is_on_empty(&self, source: &Source<'_>, placement: InstanceId) -> bool {
        let point = source
            .graph
            .get(placement)
            .and_then(|own| own.follow("RelativePlacement")?.follow("Location"));
        let owner = point
            .ok()
            .and_then(|point| self.by_curve.get(&point.reference("BasisCurve")?));
        owner.is_some_and(|(draft, _)| self.all[*draft].is_empty)
    }

    /// Some exporters give only the segments a shape, and leave the curve that joins them to stand alone.
    fn by_first_segment(
        &mut self,
        source: &Source<'_>,
        curve: &Entity<'_>,
    ) -> Option<(usize, Basis)> {
        let by_curve_segment = self.by_curve_segment.get_or_insert_with(|| {
            let mut found = FxHashMap::default();
            for (index, draft) in self.all.iter().enumerate() {
                for (layout, basis) in draft.origin.layouts.values().zip(BASES) {
                    let first = layout.as_ref().and_then(|layout| {
                        shape_items(&source.graph.get(*layout.segments.first()?).ok()?).ok()
                    });
                    found.extend(
                        first
                            .into_iter()
                            .flatten()
                            .map(|item| (item.id(), (index, basis))),
                    );
                }
            }
            found
        });
        let (draft, basis) = *by_curve_segment.get(&curve.references("Segments").next()?)?;
        self.all[draft].origin.curves[basis as usize].push(curve.id());
        Some((draft, basis))
    }

    fn stand_in<'g>(
        &mut self,
        source: &Source<'g>,
        curve: &Entity<'g>,
        report: &mut Report,
    ) -> Result<usize> {
        let (chain, index, number) = (
            Chain::from_curve(curve.clone())?,
            self.all.len(),
            curve.id(),
        );
        let mut draft = Draft {
            number,
            file_id: GlobalId::from_name(&format!("curve {}", number.number())),
            ..Draft::default()
        };
        self.check_size(source)?;
        draft.read_missing(source, &chain, false, report)?;
        self.count(&draft.alignment);
        self.later_turns += excess_turns(&draft.alignment);
        check_total_turns(self.later_turns)?;
        (draft.alignment.global_id, draft.alignment.role) =
            (provisional_id(index), AlignmentRole::Linear);
        draft.alignment.name = Some(format!("Curve {number}"));
        let prepared = Curves::prepare_all(std::slice::from_ref(&draft.alignment))
            .pop()
            .unwrap_or(Ok(None));
        draft.curves = prepared.map_err(|error| source.locate(error, number))?;
        // It lies in the coordinates of whichever alignment has its plan.
        draft.placement = self
            .by_curve
            .get(&chain.plan.id())
            .and_then(|(owner, _)| self.all[*owner].placement);
        chain
            .levels()
            .for_each(|(level, curve)| draft.origin.curves[level].push(curve.id()));
        report.warn(WarningCode::CurveWithoutAlignment, || {
            curve
                .error("the curve is measured along but belongs to no alignment, so it becomes one")
        });
        self.all.push(draft);
        self.index_curves(index);
        Ok(index)
    }
}

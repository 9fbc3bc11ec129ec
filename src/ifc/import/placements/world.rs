//! Takes placements to project coordinates, one at a time.

use glam::DAffine3;
use rustc_hash::FxHashMap;

use super::alignment_placements::{PlacedAlignment, PlacementIds};
use super::cache::CachedPoint;
use super::cartesian::CartesianReader;
use super::linear::CurvePlacements;
use super::on_curve::CurvePlacement;
use super::place::{AlignmentPlace, WorldPlacement, coincide};
use crate::error::Result;
use crate::ifc::import::alignments::{Alignments, PerAlignment};
use crate::ifc::import::records::GridIndex;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::warning::WarningCode;

/// How many placements of a cycle an error names.
const NAMED_IN_CYCLE: usize = 4;

/// The placements that have been evaluated so far, on which further ones can stand.
pub(super) struct WorldPlacements<'s> {
    source: &'s SourceFile<'s>,
    linear: &'s CurvePlacements,
    of_alignments: &'s PerAlignment<PlacementIds>,
    cartesian: CartesianReader<'s>,
    evaluated: FxHashMap<InstanceId, Result<WorldPlacement>>,
}

impl<'s> WorldPlacements<'s> {
    pub(super) fn new(
        source: &'s SourceFile<'s>,
        linear: &'s CurvePlacements,
        of_alignments: &'s PerAlignment<PlacementIds>,
        grids: &'s GridIndex,
    ) -> Self {
        Self {
            source,
            linear,
            of_alignments,
            cartesian: CartesianReader::new(source, grids),
            evaluated: FxHashMap::default(),
        }
    }

    /// Makes an error of each placement that is on a cycle.
    pub(super) fn add_cycles(&mut self, cycles: &[Vec<InstanceId>]) {
        for cycle in cycles {
            let named = cycle.iter().take(NAMED_IN_CYCLE);
            let named: Vec<String> = named.map(InstanceId::to_string).collect();
            let named = named.join(", ");
            let error = self.source.error_at(
                cycle[0],
                format_args!("the placement is relative to itself, in a cycle of {named}"),
            );
            for &id in cycle {
                self.evaluated.insert(id, Err(error.clone()));
            }
        }
    }

    /// Evaluates each placement that has not been yet. It must come after those that it depends on.
    pub(super) fn add_in_order(&mut self, ids: &[InstanceId], report: &mut Report) {
        self.evaluated.reserve(ids.len());
        for &id in ids {
            if self.evaluated.contains_key(&id) {
                continue;
            }
            let placement = match self.linear.get(id) {
                Some(Ok(linear)) => self.of_linear(id, linear, report),
                Some(Err(error)) => Err(error.clone()),
                None => self.of_cartesian(id),
            };
            self.evaluated.insert(id, placement);
        }
    }

    /// Where each linear placement with a span ends.
    pub(super) fn span_ends(&self) -> FxHashMap<InstanceId, AlignmentPlace> {
        let ends = self.linear.sound().filter_map(|(id, start)| {
            // The start of the span has had any warning.
            let end = self.of_linear(id, start.end.as_ref()?, &mut Report::without_warnings());
            Some((id, end.ok()?.place?))
        });
        ends.collect()
    }

    /// Takes each alignment to project coordinates. One whose placement is unsound is skipped.
    pub(super) fn place_alignments(
        &self,
        alignments: &Alignments,
        report: &mut Report,
    ) -> PerAlignment<PlacedAlignment> {
        let placed = alignments.drafts.iter().map(|(index, draft)| {
            let id = draft.instance;
            let world = self.of_alignment(id, self.of_alignments[index], report);
            let world = world.map_err(|error| error.context(format_args!("alignment {id}")));
            PlacedAlignment::new(draft, report.or_skip(world))
        });
        placed.collect()
    }

    pub(super) fn into_map(self) -> FxHashMap<InstanceId, Result<WorldPlacement>> {
        self.evaluated
    }

    /// An evaluated placement, or the project's coordinates for none.
    fn get(&self, id: Option<InstanceId>) -> Result<WorldPlacement> {
        let Some(id) = id else {
            return Ok(WorldPlacement::PROJECT);
        };
        match self.evaluated.get(&id) {
            Some(placement) => placement.clone(),
            None => Err(self
                .source
                .error_at(id, "the placement cannot be evaluated")),
        }
    }

    fn of_cartesian(&mut self, id: InstanceId) -> Result<WorldPlacement> {
        let step = self.cartesian.step(id)?;
        Ok(self.get(step.relative_to)?.followed_by(step.transform))
    }

    /// A linear placement should be relative to the placement of its alignment, and is taken to be
    /// if it names none. If it names another, the difference goes into its offsets.
    fn of_linear(
        &self,
        id: InstanceId,
        linear: &CurvePlacement,
        report: &mut Report,
    ) -> Result<WorldPlacement> {
        let of_alignment = self.of_alignments[linear.place.alignment];
        let alignment = self.get(of_alignment.used)?.world;
        let stated = match linear.relative_to {
            Some(other) => Some(self.get(Some(other))?.world),
            None => None,
        };
        let local = linear.frame * linear.place.own;
        let world = stated.unwrap_or(alignment) * local;
        let mut place = linear.place;
        let is_elsewhere = stated.is_some_and(|stated| !coincide(&stated, &alignment));
        let cached = linear.cached.map(|cached| CachedPoint {
            cached: cached.frame.translation,
            local: local.translation,
            to_project: stated.unwrap_or(alignment),
        });
        if let Some(cached) = &cached {
            cached.check(self.source, id, report);
        }
        if is_elsewhere {
            place.own = (alignment * linear.frame).inverse() * world;
            let is_confirmed = cached
                .as_ref()
                .is_some_and(CachedPoint::confirms_in_project);
            let moved = world.translation.distance((alignment * local).translation);
            self.warn_of_other_parent(id, moved, is_confirmed, report);
        }
        Ok(WorldPlacement {
            world,
            place: Some(place),
            is_plain: linear.is_plain && !is_elsewhere,
            cache_miss: cached.map(|cached| match stated {
                Some(_) => cached.miss_in_curve_coordinates(),
                None => cached.miss(),
            }),
        })
    }

    /// `moved` is how far the placement lies from where its alignment's placement would put it.
    fn warn_of_other_parent(
        &self,
        id: InstanceId,
        moved: f64,
        is_confirmed: bool,
        report: &mut Report,
    ) {
        let code = if is_confirmed || moved <= MILLIMETRE {
            WarningCode::ShiftedByRelativeTo
        } else {
            WarningCode::OtherRelativeTo
        };
        report.warn(code, || {
            self.source.error_at(
                id,
                format_args!(
                    "PlacementRelTo is not where the alignment is placed; \
                     the difference of {} becomes part of the offsets",
                    self.source.units.for_model().length.length_text(moved)
                ),
            )
        });
    }

    /// From the coordinates of the alignment `id` to the project's.
    fn of_alignment(
        &self,
        id: InstanceId,
        placement: PlacementIds,
        report: &mut Report,
    ) -> Result<DAffine3> {
        let PlacementIds { stated, used } = placement;
        if let Some(missing) = used.filter(|used| !self.source.exists(*used)) {
            return Err(self.source.error_at(
                id,
                format_args!("its placement {missing} is not in the file"),
            ));
        }
        let world = self.get(used)?.world;
        if stated.is_some()
            && stated != used
            && self
                .get(stated)
                .is_ok_and(|own| !coincide(&own.world, &world))
        {
            report.warn(WarningCode::ChildPlacement, || {
                self.source.error_at(
                    id,
                    "the alignment shares its parent's plan but not its placement; \
                     the parent's is used",
                )
            });
        }
        Ok(world)
    }
}

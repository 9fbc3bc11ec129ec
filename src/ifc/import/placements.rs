//! Chains of local and linear placements, evaluated in the order of their dependence.

use glam::{DAffine3, DVec3, Vec3Swizzles};
use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::alignments::Drafts;
use super::linear::{self, Linear, OnLine};
use super::{Source, axes};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::axes::Axes;
use crate::instance_id::InstanceId;
use crate::model::Transform;
use crate::order::evaluation_order;
use crate::report::Report;
use crate::warning::WarningCode;

/// A cached position further off than this, in plan, is worth a warning. Exporters round, and approximate spirals.
pub(super) const STALE: f64 = 0.01;

#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub(super) world: DAffine3,
    /// Where it is on an alignment, if it is linear or under a linear placement.
    pub(super) on: Option<OnLine>,
    pub(super) is_plain: bool,
    /// From the point of a linear placement to its CartesianPosition.
    pub(super) cache_miss: Option<DVec3>,
}

/// The placements that are linear, lie under a linear one, or place an alignment or a referent.
#[derive(Default)]
pub(super) struct Placements {
    pub(super) all: FxHashMap<InstanceId, Result<Placed>>,
    /// Those that are, or may be, linear or under a linear one.
    pub(super) located: FxHashSet<InstanceId>,
    /// The linear ones, in file order.
    pub(super) linear: Vec<InstanceId>,
    /// Where those with a span end.
    pub(super) ends: FxHashMap<InstanceId, OnLine>,
    pub(super) cartesian_axes: bool,
    /// Whether a missing placement may have been a linear one.
    pub(super) may_be_linear: bool,
}

pub(super) fn relative_to(
    source: &Source<'_>,
    placement: &Entity<'_>,
) -> Result<Option<InstanceId>> {
    match placement.reference("PlacementRelTo") {
        Some(other) if source.is_a(other, "IfcObjectPlacement") => Ok(Some(other)),
        _ => placement
            .optional_follow("PlacementRelTo")?
            .map(|other| Ok(other.require("IfcObjectPlacement")?.id()))
            .transpose(),
    }
}

/// Evaluates the placements, and gives each draft its own.
pub(super) fn evaluate(
    source: &Source<'_>,
    drafts: &mut Drafts,
    axes: Axes,
    report: &mut Report,
) -> Result<Placements> {
    let numbers = source.graph.instances_of("IfcLinearPlacement");
    let (linear, cartesian_axes) = linear::read_all(source, &numbers, drafts, axes, report);
    let linear: FxHashMap<InstanceId, &Result<Linear>> =
        numbers.iter().copied().zip(&linear).collect();
    let may_be_linear = !numbers.is_empty()
        || !source
            .graph
            .instances_of("IfcAxis2PlacementLinear")
            .is_empty();
    let mut placements = Placements {
        located: numbers.iter().copied().collect(),
        cartesian_axes,
        may_be_linear,
        ..Placements::default()
    };
    adopt_placements(drafts, &numbers, &linear);

    let parents = local_parents(source);
    let mut edges: Vec<(InstanceId, InstanceId)> = parents
        .iter()
        .filter_map(|&(number, parent)| Some((number, parent?)))
        .collect();
    let of_linear = linear
        .values()
        .filter_map(|linear| linear.as_ref().ok()?.relative_to);
    let supports: FxHashSet<InstanceId> = edges
        .iter()
        .map(|edge| edge.1)
        .chain(of_linear)
        .chain(drafts.all.iter().filter_map(|draft| draft.placement))
        .collect();
    // Most linear placements carry nothing, so they need no place in the order: they come last.
    let carrying = numbers.iter().filter(|number| supports.contains(number));
    for (&number, linear) in
        carrying.filter_map(|number| Some((number, linear[number].as_ref().ok()?)))
    {
        let mut needs = [linear.relative_to, drafts.placement_of(linear.on.draft)];
        needs[1].take_if(|own| linear.relative_to == Some(*own));
        edges.extend(needs.into_iter().flatten().map(|other| (number, other)));
    }
    let order = evaluation_order(edges.iter().copied());
    for cycle in &order.cycles {
        let others = cycle
            .iter()
            .skip(1)
            .take(3)
            .map(|number| format!(", {number}"))
            .collect::<String>();
        let error = source.error_at(
            cycle[0],
            format_args!(
                "the placement is relative to itself, in a cycle of {}{others}",
                cycle[0]
            ),
        );
        placements
            .all
            .extend(cycle.iter().map(|&number| (number, Err(error.clone()))));
    }
    let parent_of: FxHashMap<InstanceId, InstanceId> = parents
        .iter()
        .filter_map(|&(number, parent)| Some((number, parent?)))
        .collect();
    for &number in &order.sorted {
        let is_lost =
            |parent: &InstanceId| may_be_linear && !source.is_a(*parent, "IfcObjectPlacement");
        if parent_of
            .get(&number)
            .is_some_and(|parent| placements.located.contains(parent) || is_lost(parent))
        {
            placements.located.insert(number);
        }
    }

    let referents = source
        .graph
        .instances_of("IfcReferent")
        .into_iter()
        .filter_map(|n| source.graph.get(n).ok()?.reference("ObjectPlacement"));
    let of_linear = numbers
        .iter()
        .filter_map(|number| linear[number].as_ref().ok()?.relative_to);
    let mut roots: IndexSet<InstanceId, rustc_hash::FxBuildHasher> = drafts
        .all
        .iter()
        .filter_map(|draft| draft.placement)
        .collect();
    roots.extend(of_linear.chain(referents));
    let mut needed: FxHashSet<InstanceId> = roots
        .iter()
        .chain(
            order
                .sorted
                .iter()
                .filter(|number| placements.located.contains(number)),
        )
        .copied()
        .collect();
    for number in order.sorted.iter().rev() {
        if let Some(parent) = parent_of.get(number).filter(|_| needed.contains(number)) {
            needed.insert(*parent);
        }
    }
    placements.all.reserve(needed.len() + numbers.len());
    for &number in order
        .sorted
        .iter()
        .filter(|number| needed.contains(number))
        .chain(&roots)
        .chain(&numbers)
    {
        if !placements.all.contains_key(&number) {
            let placed = match linear.get(&number) {
                Some(Ok(linear)) => placements.place_linear(source, drafts, number, linear, report),
                Some(Err(error)) => Err(error.clone()),
                None => placements.place_local(source, number),
            };
            if let Some(end) = linear
                .get(&number)
                .and_then(|linear| linear.as_ref().ok()?.end.as_ref())
            {
                let end =
                    placements.place_linear(source, drafts, number, end, &mut Report::default());
                placements
                    .ends
                    .extend(end.ok().and_then(|end| Some((number, end.on?))));
            }
            placements.all.insert(number, placed);
        }
    }
    placements.linear = numbers;
    placements.place_alignments(source, drafts, report)?;
    Ok(placements)
}

/// A curve that is no alignment's has no placement, so it takes what the first thing along it is relative to.
fn adopt_placements(
    drafts: &mut Drafts,
    numbers: &[InstanceId],
    linear: &FxHashMap<InstanceId, &Result<Linear>>,
) {
    let mut settled = FxHashSet::default();
    for linear in numbers
        .iter()
        .filter_map(|number| linear[number].as_ref().ok())
    {
        let draft = &mut drafts.all[linear.on.draft];
        if draft.placement.is_none()
            && !drafts.by_number.contains_key(&draft.number)
            && settled.insert(linear.on.draft)
        {
            draft.placement = linear.relative_to;
        }
    }
}

/// What each local placement is relative to. A broken record is searched for it.
fn local_parents(source: &Source<'_>) -> Vec<(InstanceId, Option<InstanceId>)> {
    let parent = |number: InstanceId| match source.graph.get(number) {
        Ok(placement) => placement.reference("PlacementRelTo"),
        Err(_) => {
            let found = std::cell::Cell::new(None);
            source.mentions(number, |other| {
                source.is_a(other, "IfcObjectPlacement") && found.replace(Some(other)).is_none()
            });
            found.get()
        }
    };
    source
        .graph
        .instances_of("IfcLocalPlacement")
        .into_par_iter()
        .with_min_len(512)
        .map(|number| (number, parent(number)))
        .collect()
}

fn coincide(a: &DAffine3, b: &DAffine3) -> bool {
    a.translation.abs_diff_eq(b.translation, 1e-8) && a.matrix3.abs_diff_eq(b.matrix3, 1e-13)
}

impl Drafts {
    /// A child that shares its parent's plan is placed with it.
    fn placement_of(&self, draft: usize) -> Option<InstanceId> {
        let draft = &self.all[draft];
        let parent = draft
            .parent
            .filter(|_| draft.alignment.horizontal.is_none());
        parent.map_or(draft.placement, |parent| self.all[parent].placement)
    }
}

impl Placements {
    fn get(&self, source: &Source<'_>, number: Option<InstanceId>) -> Result<Placed> {
        let Some(number) = number else {
            return Ok(Placed {
                world: DAffine3::IDENTITY,
                on: None,
                is_plain: false,
                cache_miss: None,
            });
        };
        self.all
            .get(&number)
            .cloned()
            .unwrap_or_else(|| Err(source.error_at(number, "the placement cannot be evaluated")))
    }

    fn place_local(&self, source: &Source<'_>, number: InstanceId) -> Result<Placed> {
        let placement = source.graph.get(number)?.require("IfcLocalPlacement")?;
        let parent = self.get(source, relative_to(source, &placement)?)?;
        let local = axes::placement(&placement.follow("RelativePlacement")?, source.units.length)?;
        Ok(Placed {
            world: parent.world * local,
            on: parent.on.map(|on| OnLine {
                own: on.own * local,
                ..on
            }),
            is_plain: false,
            cache_miss: None,
        })
    }

    fn place_linear(
        &self,
        source: &Source<'_>,
        drafts: &Drafts,
        number: InstanceId,
        linear: &Linear,
        report: &mut Report,
    ) -> Result<Placed> {
        let alignment = self
            .get(source, drafts.placement_of(linear.on.draft))?
            .world;
        let stated = linear
            .relative_to
            .map(|other| self.get(source, Some(other)))
            .transpose()?
            .map(|placed| placed.world);
        let (local, mut on, mut is_plain) =
            (linear.frame * linear.on.own, linear.on, linear.is_plain);
        let world = stated.unwrap_or(alignment) * local;
        if stated.is_some_and(|stated| !coincide(&stated, &alignment)) {
            (on.own, is_plain) = ((alignment * linear.frame).inverse() * world, false);
            report.warn(WarningCode::OtherRelativeTo, || {
                source.error_at(
                    number,
                    "PlacementRelTo is not where the alignment is placed; the difference becomes part of the offsets",
                )
            });
        }
        // With no PlacementRelTo, the cache may be in the project's coordinates or the alignment's.
        let cache_miss = linear.cached.map(|cached| {
            let [local, world] = [local, world].map(|own| cached - own.translation);
            match stated {
                Some(stated) => stated.transform_vector3(local),
                None => std::cmp::min_by(local, world, |a, b| a.length().total_cmp(&b.length())),
            }
        });
        if let Some(miss) = cache_miss
            .map(|miss| miss.xy().length())
            .filter(|miss| *miss > STALE)
        {
            report.warn(WarningCode::StalePosition, || {
                source.error_at(
                    number,
                    format_args!("CartesianPosition is {miss:.3} m from the linear location, which is the one used"),
                )
            });
        }
        Ok(Placed {
            world,
            on: Some(on),
            is_plain,
            cache_miss,
        })
    }

    fn place_alignments(
        &self,
        source: &Source<'_>,
        drafts: &mut Drafts,
        report: &mut Report,
    ) -> Result<()> {
        for index in 0..drafts.all.len() {
            let (used, own, number) = (
                drafts.placement_of(index),
                drafts.all[index].placement,
                drafts.all[index].number,
            );
            let placed = match used.filter(|placement| !source.exists(*placement)) {
                Some(missing) => Err(source.error_at(
                    number,
                    format_args!("its placement {missing} is not in the file"),
                )),
                None => self.get(source, used),
            };
            let Some(placed) = report
                .or_skip(placed.map_err(|error| error.context(format_args!("alignment {number}"))))
            else {
                drafts.all[index].is_skipped = true;
                continue;
            };
            if own.is_some()
                && own != used
                && self
                    .get(source, own)
                    .is_ok_and(|own| !coincide(&own.world, &placed.world))
            {
                report.warn(WarningCode::ChildPlacement, || {
                    source.error_at(
                        number,
                        "the alignment shares its parent's plan but not its placement; the parent's is used",
                    )
                });
            }
            let draft = &mut drafts.all[index];
            if draft.alignment.horizontal.is_some() || draft.parent.is_none() {
                draft.alignment.placement = Transform::from_affine(placed.world);
            }
            draft
                .curves
                .iter_mut()
                .for_each(|curves| curves.placement = placed.world);
        }
        Ok(())
    }
}

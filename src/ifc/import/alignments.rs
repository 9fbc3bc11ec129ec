//! The geometry of each `IfcAlignment`: from its layouts, or else from its curves.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::basis::{self, Chain};
use super::origins::GeometryOrigin;
use super::{Source, curves, layouts, legacy};
use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::ifc::extension::Generated;
use crate::instance_id::InstanceId;
use crate::limits::MAX_EXTRA_SEGMENTS;
use crate::model::{Alignment, Basis, CantAlignment, Curves, GlobalId, LayoutKind, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// An alignment whose geometry has been read. Its id is provisional, and its other fields are yet to be filled.
#[derive(Default)]
pub(super) struct Draft {
    /// The `IfcAlignment`, or the curve that stands in for one.
    pub(super) number: InstanceId,
    /// The id that the file gives it.
    pub(super) file_id: GlobalId,
    pub(super) alignment: Alignment,
    pub(super) origin: GeometryOrigin,
    /// The instances of its further profiles.
    pub(super) other_origins: Vec<GeometryOrigin>,
    pub(super) placement: Option<InstanceId>,
    /// The draft that aggregates it.
    pub(super) parent: Option<usize>,
    /// The draft whose profile it is, and which: an export made it, and it is folded back.
    pub(super) variant_of: Option<(usize, usize)>,
    /// Its offset curve, until that has been fitted.
    pub(super) offset_curve: Option<InstanceId>,
    /// In its own coordinates.
    pub(super) curves: Option<Curves>,
    pub(super) slope: legacy::Slope,
    pub(super) is_skipped: bool,
    /// Whether its curve has no length, as when a design has only been started.
    pub(super) is_empty: bool,
}

#[derive(Default)]
pub(super) struct Drafts {
    pub(super) all: Vec<Draft>,
    pub(super) by_number: FxHashMap<InstanceId, usize>,
    /// The draft that each curve belongs to, and which of its curves it is.
    pub(super) by_curve: FxHashMap<InstanceId, (usize, Basis)>,
    /// The same for the curve segments that represent layout segments, once that is needed.
    pub(super) by_curve_segment: Option<FxHashMap<InstanceId, (usize, Basis)>>,
    /// How many segments all drafts have had so far.
    segments: AtomicUsize,
    /// The excess turns of the drafts that were prepared one by one.
    pub(super) later_turns: f64,
}

pub(super) const BASES: [Basis; 3] = [Basis::Plan, Basis::Profile, Basis::Cant];

/// Stands for a draft's id until the real ones are given out.
pub(super) fn provisional_id(index: usize) -> GlobalId {
    GlobalId::from_u128(index as u128 + 1)
}

pub(super) fn read_all(source: &Source<'_>, report: &mut Report) -> Result<Drafts> {
    let has_referents = !source.graph.instances_of("IfcReferent").is_empty();
    for error in source.properties.prepare(has_referents) {
        source.judge_broken(error, report)?;
    }
    let numbers = source.graph.instances_of("IfcAlignment");
    let mut drafts = Drafts {
        by_number: numbers.iter().copied().zip(0..).collect(),
        ..Drafts::default()
    };
    let read_one = |&number: &InstanceId| {
        let mut own = Report::default();
        let draft = drafts
            .check_size(source)
            .and_then(|()| read(source, number, &mut own));
        (draft.inspect(|draft| drafts.count(&draft.alignment)), own)
    };
    let all: Vec<_> = numbers.par_iter().map(read_one).collect();
    drafts.check_size(source)?;
    for (&number, (draft, own)) in numbers.iter().zip(all) {
        report.absorb(own);
        let draft = report
            .or_skip(draft.map_err(|error| error.context(format_args!("alignment {number}"))));
        drafts.all.push(draft.unwrap_or(Draft {
            number,
            is_skipped: true,
            ..Draft::default()
        }));
    }
    for (index, draft) in drafts.all.iter_mut().enumerate() {
        let owners = source
            .aggregates
            .relating(draft.number)
            .chain(source.nests.relating(draft.number));
        draft.parent = owners
            .filter_map(|link| drafts.by_number.get(&link.other).copied())
            .find(|parent| *parent != index);
        (draft.alignment.global_id, draft.alignment.parent) =
            (provisional_id(index), draft.parent.map(provisional_id));
    }
    drafts.share_plans();
    drafts.fold_variants();
    drafts.prepare(source, report)?;
    legacy::settle(source, &mut drafts, report);
    drafts.fit_offset_curves(source, report)?;
    Ok(drafts)
}

fn read(source: &Source<'_>, number: InstanceId, report: &mut Report) -> Result<Draft> {
    let entity = source.graph.get(number)?;
    let file_id = GlobalId::decode_or_derive(entity.text("GlobalId").unwrap_or_default());
    let mut draft = Draft {
        number,
        file_id,
        placement: entity.reference("ObjectPlacement"),
        ..Draft::default()
    };
    let mut shaped = vec![entity.clone()];
    for nested in source.nested(number)? {
        let known = source.graph.type_of(nested).map(|known| known.name());
        if !known.is_none_or(|name| {
            matches!(
                name,
                "IfcAlignmentHorizontal" | "IfcAlignmentVertical" | "IfcAlignmentCant"
            )
        }) {
            continue;
        }
        let layout = source.graph.get(nested)?;
        if known.is_none() && source.nests.related(nested).next().is_some() {
            return Err(layout.error(format_args!(
                "the alignment nests an {}, which is unknown and may be a layout",
                layout.type_name()
            )));
        }
        if draft.add_layout(source, &layout, report)? {
            shaped.push(layout);
        }
    }
    draft.add_curves(source, &shaped, report)?;
    Ok(draft)
}

/// A Viennese bend in a shared plan sways with the cant of the first child that has one.
fn cant_of_child(source: &Source<'_>, parent: InstanceId) -> Option<CantAlignment> {
    let children = source
        .aggregates
        .related(parent)
        .filter_map(|link| source.graph.get(link.other).ok());
    let curve = children
        .flat_map(|child| basis::chains_of(&child))
        .find_map(|chain| chain.ok()?.cant)?;
    curves::cant(source, &curve, &mut Report::default()).ok()?
}

impl Draft {
    /// Returns whether the layout's curve is the alignment's.
    pub(super) fn add_layout<'g>(
        &mut self,
        source: &Source<'g>,
        layout: &Entity<'g>,
        report: &mut Report,
    ) -> Result<bool> {
        let alignment = &mut self.alignment;
        match layout.type_name() {
            "IfcAlignmentHorizontal" => {
                let (horizontal, origin) = layouts::horizontal(source, layout, report)?;
                if alignment.horizontal.is_some() {
                    let second = || layout.error("the alignment has a second horizontal layout");
                    return horizontal.map_or(Ok(false), |_| Err(second()));
                }
                alignment.start_station = source.optional_length(layout, "StartDistAlong")?;
                (alignment.horizontal, self.origin.layouts[0]) = (horizontal, Some(origin));
            }
            "IfcAlignmentVertical" => {
                let (vertical, origin) = layouts::vertical(source, layout, report)?;
                if alignment.main_vertical.is_some() {
                    let origin = GeometryOrigin {
                        layouts: crate::model::PerLayout {
                            vertical: Some(origin),
                            ..Default::default()
                        },
                        ..GeometryOrigin::default()
                    };
                    self.other_origins
                        .extend(vertical.is_some().then_some(origin));
                    alignment.other_verticals.extend(vertical);
                    return Ok(false);
                }
                (alignment.main_vertical, self.origin.layouts[1]) = (vertical, Some(origin));
            }
            "IfcAlignmentCant" if alignment.cant.is_some() => {
                report.warn(WarningCode::SecondCant, || {
                    layout.error("the alignment has a second cant layout; the first is used")
                });
                return Ok(false);
            }
            "IfcAlignmentCant" => {
                let (cant, origin) = layouts::cant(source, layout, report)?;
                (alignment.cant, self.origin.layouts[2]) = (cant, Some(origin));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Notes the curves of the alignment and its layouts, and reads those that no layout stands for.
    fn add_curves<'g>(
        &mut self,
        source: &Source<'g>,
        shaped: &[Entity<'g>],
        report: &mut Report,
    ) -> Result<()> {
        let mut chains = Vec::new();
        for chain in shaped.iter().flat_map(|product| {
            basis::chains_of(product)
                .into_iter()
                .chain(legacy::axis_chain(product))
        }) {
            match chain {
                Ok(chain) => chains.push(chain),
                Err(error) if self.origin.layouts.values().all(Option::is_none) => {
                    return Err(error);
                }
                Err(error) => report.warn(WarningCode::BrokenCurve, || {
                    error.advise("the layouts are used instead")
                }),
            }
        }
        // The fullest curve is the one to read.
        chains.sort_by_key(|chain| std::cmp::Reverse(chain.fullness()));
        let is_child = source
            .aggregates
            .relating(self.number)
            .any(|link| source.is_a(link.other, "IfcAlignment"));
        let shares_plan = is_child
            && self.alignment.horizontal.is_none()
            && self.alignment.main_vertical.is_some();
        if let Some(chain) = chains.first() {
            self.read_missing(source, chain, shares_plan, report)?;
        }
        self.forget_other_profiles(source, &mut chains);
        let Alignment {
            main_vertical,
            cant,
            ..
        } = &self.alignment;
        let has = [true, main_vertical.is_some(), cant.is_some()];
        for (level, curve) in chains
            .iter()
            .filter(|chain| chain.offsets.is_empty())
            .flat_map(Chain::levels)
        {
            // A profile or cant curve with no segments of its own adds nothing to its base.
            if has[level]
                || curve.references("Segments").next().is_none()
                || basis::has_no_length(curve)
            {
                self.origin.curves[level].push(curve.id());
            }
        }
        for kind in LayoutKind::ALL {
            let curves = &mut self.origin.curves[kind];
            curves.sort_unstable();
            curves.dedup();
        }
        Ok(())
    }

    /// Of several gradient curves, only those with the main profile's heights stand for it.
    fn forget_other_profiles(&self, source: &Source<'_>, chains: &mut Vec<Chain<'_>>) {
        let curves: FxHashMap<InstanceId, &Entity<'_>> = chains
            .iter()
            .filter_map(|chain| chain.profile.as_ref())
            .map(|curve| (curve.id(), curve))
            .collect();
        let main = self
            .alignment
            .main_vertical
            .as_ref()
            .filter(|_| curves.len() > 1);
        let Some(main) = main.and_then(|main| main.prepare().ok()) else {
            return;
        };
        let miss = |curve: &Entity<'_>| {
            let own = curves::profile(source, curve, &mut Report::default())
                .ok()??
                .prepare()
                .ok()?;
            let places = own
                .segments()
                .iter()
                .flat_map(|s| [0.25, 0.75].map(|share| s.start + share * s.length));
            Some(
                places
                    .map(|distance| (own.at(distance).height - main.at(distance).height).abs())
                    .fold(0.0, f64::max),
            )
        };
        let misses: FxHashMap<InstanceId, f64> = curves
            .into_iter()
            .filter_map(|(number, curve)| Some((number, miss(curve)?)))
            .collect();
        let least = misses.values().copied().fold(f64::INFINITY, f64::min);
        let is_other = |curve: &Entity<'_>| {
            misses
                .get(&curve.id())
                .is_some_and(|miss| *miss > least + MILLIMETRE)
        };
        chains.retain(|chain| !chain.profile.as_ref().is_some_and(is_other));
    }

    pub(super) fn read_missing<'g>(
        &mut self,
        source: &Source<'g>,
        chain: &Chain<'g>,
        shares_plan: bool,
        report: &mut Report,
    ) -> Result<()> {
        let alignment = &mut self.alignment;
        let needs_plan = alignment.horizontal.is_none() && !shares_plan;
        if let Some(outermost) = chain.offsets.first() {
            self.offset_curve = needs_plan.then(|| outermost.id());
            return Ok(());
        }
        // Beside sound layouts, a curve that cannot be read costs only what is placed on it.
        let lenient = |result: Result<()>, report: &mut Report| match result {
            Err(error) if !needs_plan => {
                report.warn(WarningCode::BrokenCurve, || error);
                Ok(())
            }
            other => other,
        };
        if let (None, Some(curve)) = (&alignment.cant, &chain.cant) {
            lenient(
                curves::cant(source, curve, report).map(|cant| alignment.cant = cant),
                report,
            )?;
        }
        if let (None, Some(curve)) = (&alignment.main_vertical, &chain.profile) {
            lenient(
                curves::profile(source, curve, report)
                    .map(|vertical| alignment.main_vertical = vertical),
                report,
            )?;
        }
        if !shares_plan && chain.plan.is_a("IfcAlignmentCurve") {
            legacy::read_curve(self, source, &chain.plan, report)?;
        } else if needs_plan && basis::has_no_length(&chain.plan) {
            self.is_empty = true;
            report.warn(WarningCode::EmptyAlignment, || {
                source.error_at(
                    self.number,
                    "the alignment has no length in plan, so it is kept without geometry",
                )
            });
        } else if needs_plan {
            let of_child = alignment
                .cant
                .is_none()
                .then(|| cant_of_child(source, self.number))
                .flatten();
            let path = curves::plan(
                source,
                &chain.plan,
                alignment.cant.as_ref().or(of_child.as_ref()),
                report,
            )?;
            alignment.main_vertical = alignment.main_vertical.take().or(path.vertical);
            alignment.horizontal = Some(path.horizontal);
        }
        Ok(())
    }

    fn is_generated_level(&self, owner: GlobalId) -> bool {
        self.alignment
            .main_vertical
            .as_ref()
            .is_some_and(|vertical| vertical.global_id == Generated::Level.of(owner))
    }
}

impl Drafts {
    pub(super) fn count(&self, alignment: &Alignment) {
        let in_plan = alignment
            .horizontal
            .iter()
            .map(|layout| layout.segments.len());
        let in_cant = alignment.cant.iter().map(|layout| layout.segments.len());
        let all = in_plan
            .chain(alignment.verticals().map(|layout| layout.segments.len()))
            .chain(in_cant);
        self.segments.fetch_add(all.sum(), Ordering::Relaxed);
    }

    pub(super) fn check_size(&self, source: &Source<'_>) -> Result<()> {
        let most = MAX_EXTRA_SEGMENTS + source.graph.document().bytes().len() / 8;
        if self.segments.load(Ordering::Relaxed) <= most {
            return Ok(());
        }
        Err(Error::limit(format_args!(
            "the alignments have over {most} segments, the limit for a file of this size"
        )))
    }

    /// A child that was read from a curve on its parent's plan shares that plan.
    fn share_plans(&mut self) {
        for index in 0..self.all.len() {
            let Some(parent) = self.all[index].parent.map(|parent| &self.all[parent]) else {
                continue;
            };
            let own = &self.all[index].origin;
            let is_parents =
                |curve| parent.origin.curves[0].contains(curve) && parent.parent.is_none();
            if own.layouts[0].is_none()
                && parent.alignment.horizontal.is_some()
                && own.curves[0].iter().any(is_parents)
            {
                self.all[index].alignment.horizontal = None;
            }
        }
    }

    /// Undoes what an export does to an alignment with several profiles, or with cant and no profile.
    fn fold_variants(&mut self) {
        let children: FxHashMap<GlobalId, usize> = self
            .all
            .iter()
            .enumerate()
            .filter(|(_, draft)| draft.parent.is_some())
            .map(|(index, draft)| (draft.file_id, index))
            .collect();
        for owner in 0..self.all.len() {
            for variant in 0.. {
                let child = children
                    .get(&Generated::Variant(variant).of(self.all[owner].file_id))
                    .copied();
                let Some([owner_draft, child_draft]) =
                    child.and_then(|child| self.all.get_disjoint_mut([owner, child]).ok())
                else {
                    if variant == 0 { continue } else { break }
                };
                let (vertical, cant) = (
                    child_draft.alignment.main_vertical.take(),
                    child_draft.alignment.cant.take(),
                );
                child_draft.variant_of = Some((owner, variant));
                match variant {
                    0 => {
                        (
                            owner_draft.alignment.main_vertical,
                            owner_draft.alignment.cant,
                        ) = (vertical, cant)
                    }
                    _ => owner_draft.alignment.other_verticals.extend(vertical),
                }
            }
            let draft = &mut self.all[owner];
            if draft.is_generated_level(draft.file_id) {
                draft.alignment.main_vertical = None;
            }
        }
    }

    fn prepare(&mut self, source: &Source<'_>, report: &mut Report) -> Result<()> {
        let alignments: Vec<Alignment> = self
            .all
            .iter_mut()
            .map(|draft| std::mem::take(&mut draft.alignment))
            .collect();
        let prepared = Curves::prepare_all(&alignments);
        for ((draft, alignment), curves) in self.all.iter_mut().zip(alignments).zip(prepared) {
            let located = |error: Error| {
                source.locate(
                    error.context("the alignment cannot be evaluated"),
                    draft.number,
                )
            };
            let curves = report.or_skip(curves.map_err(located));
            draft.is_skipped |= curves.is_none();
            (draft.alignment, draft.curves) = (alignment, curves.flatten());
        }
        // A plan belongs to the alignment that has its layout, whichever others show it too.
        let (owners, sharers): (Vec<usize>, Vec<usize>) =
            (0..self.all.len()).partition(|&index| self.all[index].alignment.horizontal.is_some());
        owners
            .into_iter()
            .chain(sharers)
            .for_each(|index| self.index_curves(index));
        Ok(())
    }

    pub(super) fn index_curves(&mut self, index: usize) {
        let draft = &self.all[index];
        let (owner, levels) = match draft.variant_of {
            None => (index, 0..3),
            Some((owner, 0)) => (owner, 1..3),
            Some(_) => return,
        };
        for level in levels {
            for &curve in &draft.origin.curves[level] {
                self.by_curve.entry(curve).or_insert((owner, BASES[level]));
            }
        }
    }

    fn fit_offset_curves(&mut self, source: &Source<'_>, report: &mut Report) -> Result<()> {
        for index in 0..self.all.len() {
            let Some(curve) = self.all[index].offset_curve else {
                continue;
            };
            self.check_size(source)?;
            let fitted = self.resolve(source, curve, report).and_then(|track| {
                let base = self.curves_of(source, track.draft, curve)?;
                let path = curves::along_offsets(base, &track)
                    .map_err(|error| source.locate(error, curve))?;
                let alignment = &mut self.all[index].alignment;
                (alignment.horizontal, alignment.main_vertical) =
                    (Some(path.horizontal), path.vertical);
                Curves::prepare_all(std::slice::from_ref(alignment))
                    .pop()
                    .unwrap_or(Ok(None))
            });
            self.count(&self.all[index].alignment);
            let curves = report.or_skip(fitted);
            curves::warn_of_fit(source, curve, report);
            (self.all[index].is_skipped, self.all[index].curves) =
                (curves.is_none(), curves.flatten());
        }
        Ok(())
    }

    /// `curve` is where an error is shown.
    pub(super) fn curves_of(
        &self,
        source: &Source<'_>,
        draft: usize,
        curve: InstanceId,
    ) -> Result<&Curves> {
        let draft = &self.all[draft];
        let unsound = || {
            source.error_at(
                curve,
                format_args!(
                    "the curve belongs to the alignment {}, which has no sound plan",
                    draft.number
                ),
            )
        };
        draft.curves.as_ref().ok_or_else(unsound)
    }
}

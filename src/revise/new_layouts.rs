//! Gives a family the layouts of new geometry.
//!
//! A layout that the source lacks stays. So does one that the source only repeats, since a trip
//! through another format rounds it. A layout that is new takes over the ids and names of the old.

use rustc_hash::FxHashMap;

use super::family::Family;
use crate::error::Error;
use crate::model::baseline::SourceKind;
use crate::model::carry::{
    APPROXIMATED, LabelledLayout, RESTATED, cant_gap, inherit_gravity_heights, plan_gap,
    profile_gap, profiles_mut, shift_cant, shift_profile,
};
use crate::model::{Alignment, Centreline, GlobalId, Model, Transform, VerticalAlignment};
use crate::report::Report;
use crate::warning::WarningCode;

/// The layouts that one family takes from another.
pub(super) struct NewLayouts<'a, 'n, 'm> {
    old: &'a Family<'n, 'm>,
    /// In the coordinates of `old`.
    new: &'a Family<'n, 'm>,
    source: SourceKind,
    /// How far on the layouts that stay have to go, as the plan has a new start.
    shift: f64,
}

impl<'a, 'n, 'm> NewLayouts<'a, 'n, 'm> {
    pub(super) fn new(old: &'a Family<'n, 'm>, new: &'a Family<'n, 'm>, shift: f64) -> Self {
        let source = new.network.model.baseline.source;
        Self {
            old,
            new,
            source: source.unwrap_or(SourceKind::Ifc),
            shift,
        }
    }

    /// A copy of the old model with the new layouts.
    pub(super) fn model(&self, report: &mut Report) -> Model {
        let donors = self.donors();
        let gap = plan_gap(&self.old.owner.curves, &self.new.owner.curves);
        let mut model = self.old.network.model.clone();
        for alignment in &mut model.alignments {
            let line = self.old.network.centreline_of(alignment.global_id);
            let Some(line) = line.filter(|_| self.old.has(alignment.global_id)) else {
                continue;
            };
            let donor = donors.get(&alignment.global_id).copied();
            if gap > self.tolerance() {
                self.replace_plan(alignment);
                warn_of_kept_layouts(line, donor, self.growth(), report);
            }
            profiles_mut(alignment).for_each(|profile| shift_profile(profile, self.shift));
            if let Some(cant) = &mut alignment.cant {
                shift_cant(cant, self.shift);
            }
            if let Some(donor) = donor {
                self.replace_profiles(alignment, donor.alignment);
                self.replace_cant(alignment, donor);
            }
        }
        model
    }

    /// How much further the new plan goes on than the layouts that stay, in metres.
    fn growth(&self) -> f64 {
        self.new.owner.length() - self.shift - self.old.owner.length()
    }

    /// How far off a layout may be, in metres, and still be the old one.
    fn tolerance(&self) -> f64 {
        match self.source {
            SourceKind::LandXml => APPROXIMATED,
            _ => RESTATED,
        }
    }

    /// For each old line, the new one that has its profiles and cant. Relatives are paired by id or
    /// name. Files differ in whether the owner of a plan or its child has the profile, so a lone
    /// profile goes to the lone line that had one.
    fn donors(&self) -> FxHashMap<GlobalId, &'n Centreline<'m>> {
        let chosen = [self.old, self.new].map(with_heights);
        let others = self.new.network.centrelines().iter().filter(|line| {
            line.alignment.global_id != chosen[1].alignment.global_id
                && (self.new.has(line.alignment.global_id) || self.is_copy_of_plan(line))
        });
        let mut by_key = FxHashMap::default();
        for line in others {
            by_key.insert(line.alignment.object().label(), line);
            by_key.insert(line.alignment.global_id.to_string(), line);
        }
        let mut donors = FxHashMap::default();
        for old in self.old.lines().map(|line| line.alignment.object()) {
            let keys = [old.global_id.to_string(), old.label()];
            let donor = keys.iter().find_map(|key| by_key.get(key));
            donors.extend(donor.map(|&donor| (old.global_id, donor)));
        }
        let entry = donors.entry(chosen[0].alignment.global_id);
        let donor = entry.or_insert(chosen[1]);
        if has_heights(chosen[1]) {
            *donor = chosen[1];
        }
        donors
    }

    /// LandXML gives each alignment that shares a plan a copy of it.
    fn is_copy_of_plan(&self, line: &Centreline<'_>) -> bool {
        let plan = self.new.owner;
        (line.length() - plan.length()).abs() <= APPROXIMATED
            && plan_gap(&line.curves, &plan.curves) <= APPROXIMATED
    }

    fn replace_plan(&self, alignment: &mut Alignment) {
        let owner = self.new.owner;
        if let (Some(old), Some(new)) = (&mut alignment.horizontal, &owner.alignment.horizontal) {
            let mut plan = succeeding(new, old);
            if self.source == SourceKind::LandXml {
                inherit_gravity_heights(&mut plan, old);
            }
            *old = plan;
            if alignment.placement.affine() != owner.curves.placement {
                alignment.placement = Transform::from_affine(owner.curves.placement);
            }
        }
    }

    fn replace_profiles(&self, alignment: &mut Alignment, donor: &Alignment) {
        if let Some(new) = &donor.main_vertical {
            let old = alignment.main_vertical.as_ref();
            alignment.main_vertical = Some(self.profile(new, old));
        }
        let further = &mut alignment.other_verticals;
        let places = further.iter().map(|it| it.name.clone()).zip(0..);
        let mut places: FxHashMap<Option<String>, usize> = places.collect();
        for new in &donor.other_verticals {
            match places.remove(&new.name) {
                Some(place) => further[place] = self.profile(new, Some(&further[place])),
                None => further.push(self.profile(new, None)),
            }
        }
    }

    fn profile(
        &self,
        new: &VerticalAlignment,
        old: Option<&VerticalAlignment>,
    ) -> VerticalAlignment {
        match old {
            Some(old) if profile_gap(new, old) <= self.tolerance() => old.clone(),
            Some(old) => succeeding(new, old),
            None => without_ids(new),
        }
    }

    fn replace_cant(&self, alignment: &mut Alignment, donor: &Centreline<'_>) {
        let (Some(new), Some(prepared)) = (&donor.alignment.cant, &donor.curves.cant) else {
            return;
        };
        let Some(old) = &mut alignment.cant else {
            alignment.cant = Some(without_ids(new));
            return;
        };
        let is_same_gauge = self.source == SourceKind::LandXml
            || (old.rail_head_distance - new.rail_head_distance).abs() <= RESTATED;
        let gap = old.prepare().map(|it| cant_gap(prepared, &it, self.source));
        if !(is_same_gauge && gap.is_ok_and(|gap| gap <= self.tolerance())) {
            *old = succeeding(new, old);
        }
    }
}

fn has_heights(line: &Centreline<'_>) -> bool {
    line.alignment.main_vertical.is_some()
}

/// The chosen line of `family`, or else its only line with a profile.
fn with_heights<'n, 'm>(family: &Family<'n, 'm>) -> &'n Centreline<'m> {
    let mut lines = family.lines().filter(|line| has_heights(line));
    let only = lines.next().filter(|_| lines.next().is_none());
    let is_open = family.chosen.alignment.horizontal.is_some() && !has_heights(family.chosen);
    only.filter(|_| is_open).unwrap_or(family.chosen)
}

/// The ids of another file may be in use in this one.
fn without_ids<L: LabelledLayout>(layout: &L) -> L {
    let mut layout = layout.clone();
    layout.clear_ids(|_| true);
    layout
}

/// `new` with the ids of `old`. An edited copy of `old` has the right ones already.
fn succeeding<L: LabelledLayout>(new: &L, old: &L) -> L {
    if new.id() == old.id() && !old.id().is_nil() {
        return new.clone();
    }
    let mut layout = without_ids(new);
    layout.inherit(old);
    layout
}

fn warn_of_kept_layouts(
    line: &Centreline<'_>,
    donor: Option<&Centreline<'_>>,
    growth: f64,
    report: &mut Report,
) {
    let keeps_profile = has_heights(line) && !donor.is_some_and(has_heights);
    let keeps_cant = line.curves.cant.is_some() && donor.is_none_or(|it| it.curves.cant.is_none());
    let kept = match (keeps_profile, keeps_cant) {
        (true, true) => "profile and cant",
        (true, false) => "profile",
        (false, true) => "cant",
        (false, false) => return,
    };
    report.warn(WarningCode::LayoutKept, || {
        let end = if growth.abs() > APPROXIMATED {
            let way = if growth > 0.0 { "later" } else { "sooner" };
            format!(", which ends {} {way}", line.length_text(growth.abs()))
        } else {
            String::new()
        };
        line.about(Error::invalid(format_args!(
            "the new geometry lacks its {kept}, so the old stays, along the new plan{end}"
        )))
    });
}

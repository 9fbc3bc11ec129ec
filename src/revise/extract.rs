//! Only some alignments of a model, with what lies along them and what they need.

use rustc_hash::{FxHashMap, FxHashSet};

use super::family::plan_owner;
use crate::error::{Error, Result};
use crate::model::{GlobalId, Model, Network};
use crate::report::Report;

/// The alignments that an extract has.
pub(super) struct KeptLines {
    /// Those that were asked for and their children, which keep all that lies along them.
    pub(super) whole: FxHashSet<GlobalId>,
    /// The parents of those.
    pub(super) parents: FxHashSet<GlobalId>,
    /// The alignments whose plans the whole ones use, and whose referents give their stations.
    plans: FxHashSet<GlobalId>,
}

impl Model {
    /// Keeps only these alignments, each given by its name or GlobalId, with their children and
    /// what lies along them. What they need stays too: their parents, a shared plan with its
    /// referents, their types and the elements that hold them. The report counts what is left out.
    ///
    /// The model remembers what it has left out. Writing it onto a base removes none of that.
    ///
    /// ```
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let report = model.keep_alignments(&["Main line"])?;
    /// assert_eq!((model.alignments.len(), report.left_out().count()), (1, 0));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the model is unsound, no alignment is given, or one is not found. The model is then as it
    /// was.
    pub fn keep_alignments(&mut self, alignments: &[&str]) -> Result<Report> {
        let lines = KeptLines::new(&self.network()?, alignments)?;
        Ok(self.keep_lines(&lines))
    }

    pub(super) fn keep_lines(&mut self, lines: &KeptLines) -> Report {
        let kept = lines.with_all_they_need(self);
        let ids = self.objects().map(|object| object.global_id);
        let left: Vec<GlobalId> = ids.filter(|id| !kept.contains(id)).collect();
        let before = self.list_lengths();
        self.remove(&left.iter().copied().collect());
        self.baseline.skipped.extend(left);
        let mut report = Report::default();
        for ((noun, before), (_, after)) in before.into_iter().zip(self.list_lengths()) {
            report.leave_out(noun, before - after);
        }
        report
    }

    fn list_lengths(&self) -> [(&'static str, usize); 3] {
        let plain = self.elements.len() + self.types.len() + self.design_alignments.len();
        [
            ("other alignments", self.alignments.len()),
            (
                "elements along other alignments",
                self.located_elements.len(),
            ),
            ("types and elements that only those need", plain),
        ]
    }
}

/// The id of the alignment with this name or GlobalId. It may be one that only groups others.
fn find_alignment(network: &Network<'_>, key: &str) -> Result<GlobalId> {
    let error = match network.centreline(key) {
        Ok(line) => return Ok(line.alignment.global_id),
        Err(error) => error,
    };
    let mut found = network.model.alignments.iter().filter(|alignment| {
        alignment.name.as_deref() == Some(key) || GlobalId::decode(key) == Some(alignment.global_id)
    });
    let only = found.next().filter(|_| found.next().is_none());
    only.map(|alignment| alignment.global_id).ok_or(error)
}

/// `seeds`, and all that `links` lead to from them.
fn reached(
    seeds: impl IntoIterator<Item = GlobalId>,
    links: impl IntoIterator<Item = (GlobalId, GlobalId)>,
) -> FxHashSet<GlobalId> {
    let mut targets: FxHashMap<GlobalId, Vec<GlobalId>> = FxHashMap::default();
    for (source, target) in links {
        targets.entry(source).or_default().push(target);
    }
    let mut pending: Vec<GlobalId> = seeds.into_iter().collect();
    let mut all = FxHashSet::default();
    while let Some(id) = pending.pop() {
        all.insert(id);
        pending.extend(targets.remove(&id).unwrap_or_default());
    }
    all
}

impl KeptLines {
    pub(super) fn new(network: &Network<'_>, keys: &[&str]) -> Result<Self> {
        if keys.is_empty() {
            return Err(Error::query("no alignment is named"));
        }
        let chosen = keys.iter().map(|key| find_alignment(network, key));
        let chosen: Vec<_> = chosen.collect::<Result<_>>()?;
        Ok(Self::around(network.model, chosen))
    }

    /// The `chosen` alignments of `model`, which need not be sound.
    pub(super) fn around(model: &Model, chosen: impl IntoIterator<Item = GlobalId>) -> Self {
        let children = model.alignments.iter();
        let upwards = children.filter_map(|child| Some((child.global_id, child.parent?)));
        let whole = reached(
            chosen,
            upwards.clone().map(|(child, parent)| (parent, child)),
        );
        let all = reached(whole.iter().copied(), upwards);
        let alignments = model.alignments.iter();
        let whole_ones = alignments.filter(|alignment| whole.contains(&alignment.global_id));
        Self {
            parents: all.difference(&whole).copied().collect(),
            plans: whole_ones.map(plan_owner).collect(),
            whole,
        }
    }

    /// The ids of these alignments, of what lies along them, and of the plain elements that any of
    /// those refers to or has as parts.
    pub(super) fn with_all_they_need(&self, model: &Model) -> FxHashSet<GlobalId> {
        let located = model.located_elements.iter().filter(|element| {
            self.whole.contains(&element.along)
                || (element.class.is_referent() && self.plans.contains(&element.along))
        });
        let lines = self.whole.iter().chain(&self.parents).copied();
        let linear = lines.chain(located.map(|element| element.global_id));
        let parts = model.elements.iter();
        let parts = parts.filter_map(|part| Some((part.parent?, part.global_id)));
        let plain = [&model.types, &model.design_alignments, &model.elements];
        let plain: FxHashSet<_> = plain.into_iter().flatten().map(|it| it.global_id).collect();
        let needs = references(model).filter(|(_, target)| plain.contains(target));
        reached(reached(linear, parts), needs)
    }
}

/// The source and the target of each reference that may lead to a plain element.
fn references(model: &Model) -> impl Iterator<Item = (GlobalId, GlobalId)> {
    let objects = model.objects();
    let common = objects.map(|it| (it.global_id, [it.parent, it.type_definition]));
    let lines = model.alignments.iter();
    let of_lines = lines.map(|it| {
        (
            it.global_id,
            [it.design_alignments, it.linear_element_source],
        )
    });
    let located = model.located_elements.iter();
    let subjects = located.map(|it| (it.global_id, [it.subject, None]));
    let all = common.chain(of_lines).chain(subjects);
    all.flat_map(|(source, targets)| targets.into_iter().flatten().map(move |it| (source, it)))
}

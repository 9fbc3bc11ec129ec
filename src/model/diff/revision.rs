//! The comparison of a model with a revision of it, step by step.

use super::compare::ModelComparison;
use super::coordinates::CommonCoordinates;
use super::counterparts::{AlignmentMatching, ModelPair};
use super::deviation::deviation;
use super::findings::{AlignmentPair, PairedBy, RevisionDiff};
use super::line_changes::{LineChanges, LineComparison};
use super::outcome::Change;
use super::products::ProductComparison;
use super::words::title;
use crate::error::{Error, Hint, Result};
use crate::model::data::{Alignment, Unit};
use crate::model::network::Network;
use crate::model::tolerance::MILLIMETRE;
use crate::report::Report;
use crate::warning::WarningCode;

/// A difference in metres that is far above rounding, and far below anything that is built.
const NEGLIGIBLE: f64 = 1e-6;

/// The foot of a point with map coordinates is only known to this, whatever the tolerance.
const ROUNDING: f64 = 2e-8;

/// How to compare a model with a revision of it.
///
/// Beyond what [`Network::diff`] finds, this pairs alignments that were renamed, says between which
/// stations each line differs and by how much, and names the products that moved with their line.
///
/// ```
/// use chainage::{DiffOptions, LineAspect};
///
/// let earlier = chainage::read("samples/railway.ifc")?.model;
/// let mut later = earlier.clone();
/// later.alignments[0].placement.origin[2] += 0.25;
///
/// let options = DiffOptions::default().with_geometry(true);
/// let found = options.compare(&earlier.network()?, &later.network()?)?;
/// let stretch = &found.alignments[0].stretches[0];
/// assert_eq!(stretch.aspect, LineAspect::Height);
/// assert!((stretch.largest - 0.25).abs() < 1e-9);
/// assert!(found.moves.iter().all(|product| product.with_alignment));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Smaller differences do not count, in metres. The default is a micrometre, and with
    /// `geometry` a millimetre, to which two programs agree on one line.
    pub tolerance: Option<f64>,
    /// Whether to compare only where lines and products lie, and the stations. Ids, names,
    /// properties and the cut into segments are then left out.
    pub geometry: bool,
    /// Alignments to take for one: a name or a GlobalId in the earlier model, and one in the later.
    pub pairs: Vec<(String, String)>,
    /// The unit of the sentences, instead of the earlier model's.
    pub unit: Option<Unit>,
}

/// Two models, and what they are compared under.
struct RevisionComparison<'a> {
    models: ModelPair<'a>,
    tolerance: f64,
    unit: &'a Unit,
}

impl DiffOptions {
    /// Sets [`Self::tolerance`].
    #[must_use]
    pub fn with_tolerance(mut self, metres: f64) -> Self {
        self.tolerance = Some(metres);
        self
    }

    /// Sets [`Self::geometry`].
    #[must_use]
    pub fn with_geometry(mut self, geometry: bool) -> Self {
        self.geometry = geometry;
        self
    }

    /// Sets [`Self::pairs`].
    #[must_use]
    pub fn with_pairs<Key: Into<String>>(
        mut self,
        pairs: impl IntoIterator<Item = (Key, Key)>,
    ) -> Self {
        let pairs = pairs.into_iter();
        self.pairs = pairs
            .map(|(earlier, later)| (earlier.into(), later.into()))
            .collect();
        self
    }

    /// Sets [`Self::unit`].
    #[must_use]
    pub fn with_unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// What has changed from `earlier` to `later`.
    ///
    /// # Errors
    /// If the tolerance is negative or not finite, the unit is no length, or a pair names an
    /// alignment that is not there or is in another pair.
    pub fn compare(&self, earlier: &Network<'_>, later: &Network<'_>) -> Result<RevisionDiff> {
        let tolerance = self.checked_tolerance()?;
        let unit = self.unit.as_ref().unwrap_or(&earlier.model.units.length);
        unit.check_length()?;
        let coordinates = CommonCoordinates::choose(earlier, later);
        let models = ModelPair {
            old: earlier,
            new: later,
            new_to_old: coordinates.new_to_old,
        };
        let matching = models.pair_alignments(&self.pairs)?;
        let comparison = RevisionComparison {
            models,
            tolerance,
            unit,
        };
        let mut found = RevisionDiff {
            compared_in: coordinates.compared_in,
            ..RevisionDiff::default()
        };
        if let Some(detail) = coordinates.map_change([earlier, later], tolerance, unit) {
            let project = earlier.model.project.global_id;
            found
                .diff
                .report(Change::Changed, project, "the model".into(), detail);
        }
        for (old, new, paired_by) in matching.pairs() {
            comparison.compare_lines(old, new, paired_by, &mut found);
        }
        match self.geometry {
            true => comparison.add_geometry(&matching, &mut found),
            false => comparison.add_fields(&matching, &mut found),
        }
        Ok(found)
    }

    fn checked_tolerance(&self) -> Result<f64> {
        match self.tolerance {
            None if self.geometry => Ok(MILLIMETRE),
            None => Ok(NEGLIGIBLE),
            Some(metres) if metres.is_finite() && metres >= 0.0 => Ok(metres),
            Some(metres) => Err(Error::query(format_args!(
                "the tolerance is {metres}, but has to be a length of 0 or more"
            ))),
        }
    }
}

impl<'a> RevisionComparison<'a> {
    fn compare_lines(
        &self,
        old: &Alignment,
        new: &Alignment,
        paired_by: PairedBy,
        found: &mut RevisionDiff,
    ) {
        let before = self.models.old.centreline_of(old.global_id);
        let after = self.models.new.centreline_of(new.global_id);
        let mut changes = LineChanges::default();
        match (before, after) {
            (Some(before), Some(after)) => {
                let comparison = LineComparison {
                    old: before,
                    new: after,
                    new_to_old: self.models.new_to_old,
                    tolerance: self.tolerance.max(ROUNDING),
                    unit: self.unit,
                };
                changes = comparison.changes();
                let is_guess = matches!(paired_by, PairedBy::Name | PairedBy::Only);
                if is_guess && !self.models.are_alike(before, after) {
                    warn_of_unrelated(old, new, paired_by, &mut found.report);
                }
            }
            (Some(_), None) => changes.sentences.push("has lost its plan".into()),
            (None, Some(_)) => changes.sentences.push("has gained a plan".into()),
            (None, None) => {}
        }
        for detail in changes.sentences {
            found
                .diff
                .report(Change::Changed, old.global_id, subject(old), detail);
        }
        found.alignments.push(AlignmentPair {
            global_id: old.global_id,
            alignment: old.object().label(),
            later_global_id: new.global_id,
            later_alignment: new.object().label(),
            paired_by,
            reversed: changes.is_reversed,
            stretches: changes.stretches,
        });
    }

    /// Adds all that the exact comparison finds. That decides whether the models differ at all.
    fn add_fields(&self, matching: &AlignmentMatching<'a>, found: &mut RevisionDiff) {
        let mut exact = ModelComparison::new(self.models.old, self.models.new, self.tolerance);
        exact.unit = self.unit;
        exact.new_to_old = Some(self.models.new_to_old);
        exact.compare_models(matching.pairing());
        if exact.diff.is_empty() {
            found
                .alignments
                .iter_mut()
                .for_each(|pair| pair.stretches.clear());
        } else {
            exact
                .diff
                .differences
                .splice(..0, found.diff.differences.drain(..));
        }
        found.diff = exact.diff;
        found.moves = exact.moves;
    }

    /// Adds the lines that only one model has, and what has become of the products.
    fn add_geometry(&self, matching: &AlignmentMatching<'a>, found: &mut RevisionDiff) {
        let Self {
            models,
            tolerance,
            unit,
        } = *self;
        let ModelPair { old, new, .. } = models;
        let mut pairing = matching.pairing();
        pairing
            .removed
            .retain(|lost| old.centreline_of(lost.global_id).is_some());
        pairing
            .added
            .retain(|gained| new.centreline_of(gained.global_id).is_some());
        for (before, after) in found
            .diff
            .report_unpaired(pairing, Alignment::object, subject)
        {
            let lines = old
                .centreline_of(before.global_id)
                .zip(new.centreline_of(after.global_id));
            found
                .diff
                .deviations
                .extend(lines.map(|(old, new)| deviation(old, new)));
        }
        let tolerance = tolerance.max(ROUNDING);
        ProductComparison {
            models,
            tolerance,
            unit,
        }
        .compare(found);
    }
}

fn subject(alignment: &Alignment) -> String {
    title("alignment", alignment.object())
}

fn warn_of_unrelated(old: &Alignment, new: &Alignment, paired_by: PairedBy, report: &mut Report) {
    report.warn(WarningCode::UnrelatedAlignments, || {
        let reason = match paired_by {
            PairedBy::Name => "have one name",
            _ => "are the only ones",
        };
        let error = Error::query(format_args!(
            "the alignments {} and {} are compared because they {reason}, but they do not run \
             along each other",
            old.object(),
            new.object()
        ));
        error.hint(Hint::PairByHand)
    });
}

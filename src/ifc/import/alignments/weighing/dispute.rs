//! A layout that disagrees with its curve, and what the user is told of it.

use super::overrule::{DrawnSegments, overrule};
use super::rivals::{Account, Disagreement, Rivals};
use super::verdict::{Ground, Verdict, Witness};
use crate::ifc::import::alignments::draft::AlignmentDraft;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::model::LayoutKind;
use crate::report::Report;
use crate::warning::WarningCode;

/// How a layout and its curve differ, and which is taken.
pub(super) struct Dispute {
    curve: InstanceId,
    drawn: DrawnSegments,
    disagreement: Disagreement,
    verdict: Verdict,
    /// Whether the curve alone is at fault, in a way that leaves the result sure.
    is_harmless: bool,
}

impl Dispute {
    /// `None` where the two agree. `witnesses` gives the placements that depend on the choice.
    pub(super) fn weigh(
        rivals: &Rivals,
        curve: InstanceId,
        drawn: DrawnSegments,
        witnesses: impl FnOnce() -> Vec<Witness>,
    ) -> Option<Self> {
        let disagreement = rivals.disagreement()?;
        let verdict = Verdict::reach(rivals, disagreement, &witnesses());
        let is_sure = verdict.taken == Account::Layout
            && matches!(
                verdict.ground,
                Ground::CachedPositions | Ground::DraftCurves | Ground::Continuity
            )
            && !verdict.moves_products;
        Some(Self {
            curve,
            drawn,
            disagreement,
            verdict,
            is_harmless: is_sure && rivals.differ_only_in_terms(),
        })
    }

    /// Gives the draft the account that is taken, and says so.
    pub(super) fn settle(
        self,
        draft: &mut AlignmentDraft,
        source: &SourceFile<'_>,
        kind: LayoutKind,
        report: &mut Report,
    ) {
        self.warn(draft, source, kind, report);
        draft.origin.is_restated[kind] = true;
        if self.verdict.taken == Account::Curve {
            overrule(draft, self.drawn);
        }
    }

    fn warn(
        &self,
        draft: &AlignmentDraft,
        source: &SourceFile<'_>,
        kind: LayoutKind,
        report: &mut Report,
    ) {
        let code = if self.is_harmless {
            WarningCode::CurveTerms
        } else {
            WarningCode::CurveMismatch
        };
        let layout = draft.origin.layouts[kind]
            .as_ref()
            .map_or(draft.instance, |it| it.layout);
        let (name, measured) = match kind {
            LayoutKind::Horizontal => ("horizontal", "in plan"),
            LayoutKind::Vertical => ("vertical", "in height"),
            LayoutKind::Cant => ("cant", "at a rail"),
        };
        report.warn(code, || {
            let size = source.length_text(self.disagreement.size());
            let difference = match self.disagreement {
                Disagreement::Apart { distance, .. } => {
                    format!(
                        "are {size} apart {measured} at {}",
                        source.length_text(distance)
                    )
                }
                Disagreement::Reach(_) => format!("have ends that are {size} apart"),
            };
            let (curve, verdict) = (self.curve, self.verdict.text());
            let message =
                format_args!("the {name} layout and its curve {curve} {difference}; {verdict}");
            source.error_at(layout, message)
        });
    }
}

//! Chooses how a model meets its base, by what the model was read from.

use std::borrow::Cow;

use super::conflict::{merge_with_true_conflicts, settle};
use super::matching::{check_belonging, in_terms_of_base};
use super::outcome::MergeSide;
use super::partial::complete;
use super::references::{as_conflicts, let_go_of, missing_objects};
use super::skipped::with_skipped;
use super::three_way::ThreeWay;
use super::version_1::{as_in_version_1, take_current_ids};
use crate::error::{Error, Result};
use crate::ifc::axes::Axes;
use crate::ifc::merge::base::BaseFile;
use crate::model::baseline::{Baseline, SourceKind};
use crate::model::{Model, Network};
use crate::report::{NAMED_IN_WARNING, Report, first_few};
use crate::text::counted;
use crate::warning::WarningCode;

/// The base, as a model and as a file.
pub(crate) struct Counterpart<'a> {
    pub(crate) network: &'a Network<'a>,
    pub(crate) file: &'a BaseFile<'a>,
    /// How the axes of its linear placements are meant.
    pub(crate) axes: Axes,
}

/// The base's model with the edits of `edited`. With `force`, the model wins every conflict.
pub(crate) fn target_model<'m>(
    edited: &'m Model,
    base: &Counterpart<'_>,
    force: bool,
    report: &mut Report,
) -> Result<Cow<'m, Model>> {
    let mut model = Cow::Borrowed(edited);
    let source = edited.baseline.source;
    if matches!(source, Some(SourceKind::LandXml | SourceKind::Tables)) {
        model = Cow::Owned(in_terms_of_base(&edited.network()?, base.network, report)?);
    }
    let mut unedited = None;
    if source == Some(SourceKind::Version1) {
        let mut older = as_in_version_1(edited, base.file, base.axes)?;
        take_current_ids(&mut older, &mut model, base.network);
        unedited = Some(older).filter(|older| older != base.network.model);
    }
    check_belonging(base.network.model, &model)?;
    if !edited.baseline.skipped.is_empty() {
        model = Cow::Owned(with_skipped(&model, base.network.model)?);
    }
    match source {
        None | Some(SourceKind::Version1) => match unedited {
            Some(unedited) => merge_version_1(&model, &unedited, base).map(Cow::Owned),
            None => Ok(model),
        },
        Some(kind @ (SourceKind::Ifc | SourceKind::IfcWithoutProperties)) => {
            merge_three_ways(model, kind, base, force, report)
        }
        Some(kind) => merge_partial(&model, kind, base.network, force, report).map(Cow::Owned),
    }
}

fn merge_three_ways<'m>(
    model: Cow<'m, Model>,
    kind: SourceKind,
    base: &Counterpart<'_>,
    force: bool,
    report: &mut Report,
) -> Result<Cow<'m, Model>> {
    let is_as_read = |other: &Model| model.baseline.has_same_facts(&other.as_baseline(kind));
    if is_as_read(base.network.model) {
        return Ok(model);
    }
    let merged = merge_with_true_conflicts(&three_way(&model.baseline, &model, base))?;
    settle(&merged.conflicts, force, report)?;
    if !merged.later_work.is_empty() {
        let (code, outcome) = if is_as_read(&model) {
            (
                WarningCode::NoEdits,
                "the model has no edits, so the base stays as it is",
            )
        } else {
            (WarningCode::BaseChanged, "the base keeps its own changes")
        };
        report.warn(code, || later_work_in_words(outcome, &merged.later_work));
    }
    Ok(Cow::Owned(merged.model))
}

fn later_work_in_words(outcome: &str, later_work: &[String]) -> Error {
    let error = Error::invalid(format_args!(
        "{outcome}, with {} unlike in the file that the model was made from: {}",
        counted(later_work.len(), "object"),
        first_few(later_work, NAMED_IN_WARNING)
    ));
    error.advise("to make the base like the model, delete `baseline` from the model file")
}

/// A file of version 1 is taken to be of the base as it is now, but lacks what was not read then.
fn merge_version_1(model: &Model, unedited: &Model, base: &Counterpart<'_>) -> Result<Model> {
    let baseline = unedited.as_baseline(SourceKind::Ifc);
    let merged = three_way(&baseline, model, base).merge(MergeSide::Model)?;
    Ok(merged.model)
}

fn merge_partial(
    model: &Model,
    kind: SourceKind,
    base: &Network<'_>,
    force: bool,
    report: &mut Report,
) -> Result<Model> {
    let mut whole = complete(&model.network()?, kind, base, report);
    let missing = missing_objects(&whole);
    let conflicts = as_conflicts(&missing, MergeSide::Model, base.model);
    settle(&conflicts, force, report)?;
    let_go_of(&missing, &mut whole)?;
    Ok(whole)
}

fn three_way<'a>(baseline: &'a Baseline, model: &'a Model, base: &Counterpart<'a>) -> ThreeWay<'a> {
    ThreeWay {
        baseline,
        model,
        base: base.network.model,
        file: base.file,
    }
}

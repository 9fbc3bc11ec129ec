//! The project, which is a subject of the iModel.

use super::dump::Dump;
use super::instance::{self, EcInstance};
use crate::error::Result;
use crate::itwin::classes;
use crate::itwin::extension::{Extension, Role, current_text};
use crate::itwin::file::ROOT;
use crate::model::{GlobalId, Model};
use crate::report::Report;
use crate::warning::WarningCode;

/// A model with the dump's project, units and map conversion, and no objects yet.
pub(super) fn empty_model(dump: &Dump<'_>, report: &mut Report) -> Result<Model> {
    let subject = project_subject(dump, report);
    let own_id = subject.and_then(EcInstance::federation_guid);
    let mut model = Model::default();
    model.project.global_id = own_id.unwrap_or_else(|| derived_id(dump));
    let Some(subject) = subject else {
        return Ok(model);
    };
    let extension = subject.extension().map_err(|error| subject.about(error))?;
    let extension: Extension = extension.unwrap_or_default();
    model.project.name = current_text(subject.name(), extension.name);
    model.project.description = current_text(subject.text("description"), extension.description);
    model.units = extension.units.unwrap_or_default();
    model.map_conversion = extension.map_conversion;
    Ok(model)
}

/// The subject that we wrote, or else the only one under the root, or else the root.
fn project_subject<'a>(dump: &'a Dump<'a>, report: &mut Report) -> Option<EcInstance<'a>> {
    let (ours, others): (Vec<_>, Vec<_>) = instance::elements(dump)
        .filter(|element| element.is(classes::SUBJECT) && element.id() != ROOT)
        .partition(|subject| subject.role() == Role::Project);
    if let Some(second) = ours.get(1) {
        second.warn(report, WarningCode::SeveralProjects, || {
            "only the first project's units and map conversion are read".into()
        });
    }
    match (&ours[..], &others[..]) {
        ([subject, ..], _) | ([], [subject]) => Some(*subject),
        _ => instance::element(dump, ROOT),
    }
}

/// An id for a project that has none. Other ids are derived from the project's, so two iModels must
/// not get the same one.
fn derived_id(dump: &Dump<'_>) -> GlobalId {
    match instance::elements(dump).find_map(EcInstance::federation_guid) {
        Some(any) => any.derive("project"),
        None => GlobalId::from_name(dump.text),
    }
}

//! Props to the model, whoever wrote them.

mod alignments;
mod curves;
mod dump;
mod elements;
mod layouts;
mod located;
mod paths;
mod review;
mod spiral;
mod spline;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use uuid::Uuid;

use self::dump::{Dump, Item};
use self::elements::List;
use super::extension::{Extension, Role};
use super::{ROOT, classes};
use crate::error::{Error, Result};
use crate::model::{Fault, GlobalId, Model};
use crate::report::Report;
use crate::warning::WarningCode;

struct Reader<'a> {
    dump: &'a Dump<'a>,
    report: &'a mut Report,
    model: Model,
    /// For each `LinearLocation` that is one with the element that it locates, that element.
    hosts: FxHashMap<&'a str, &'a Item>,
    /// The ids of the elements that are, or are part of, an alignment or a located element.
    used: FxHashSet<&'a str>,
    /// The elements with no location that the model needs, in the order found.
    wanted: IndexMap<&'a str, (&'a Item, List)>,
    /// What each object of the model was read from.
    sources: FxHashMap<GlobalId, &'a Item>,
}

/// Reads a file, and has `make_sound` validate the model with a function that gives a fault its line.
pub(crate) fn read(
    text: &str,
    report: &mut Report,
    make_sound: impl FnOnce(&mut Model, &mut Report, &dyn Fn(Fault) -> Error) -> Result<()>,
) -> Result<Model> {
    let dump = Dump::parse(text, report)?;
    let (model, hosts, used, wanted, sources) = Default::default();
    let mut reader = Reader {
        dump: &dump,
        report,
        model,
        hosts,
        used,
        wanted,
        sources,
    };
    reader.read_project(text)?;
    let located = reader.find_located();
    reader.read_alignments();
    reader.read_located(located);
    reader.read_elements();
    reader.review();
    let Reader {
        mut model,
        sources,
        report,
        ..
    } = reader;
    make_sound(&mut model, report, &|fault| match sources.get(&fault.id) {
        Some(item) => dump.point_at(item, fault.error),
        None => fault.error,
    })?;
    Ok(model)
}

fn federation_guid(item: &Item) -> Option<GlobalId> {
    let uuid = Uuid::try_parse(item.props["federationGuid"].as_str()?).ok()?;
    Some(GlobalId::from_u128(uuid.as_u128())).filter(|guid| !guid.is_nil())
}

fn role(item: &Item) -> Role {
    item.ours()
        .and_then(|ours| serde::Deserialize::deserialize(&ours["role"]).ok())
        .unwrap_or_default()
}

/// The text that BIS has, with the blanks that it was `written` with unless it has changed since.
fn current_text(in_bis: Option<&str>, written: Option<String>) -> Option<String> {
    written
        .filter(|text| text.trim() == in_bis.unwrap_or_default().trim())
        .or(in_bis.map(str::to_owned))
}

impl<'a> Reader<'a> {
    /// The project is our subject, or else the only one under the root, or else the root.
    fn read_project(&mut self, text: &str) -> Result<()> {
        let dump = self.dump;
        let subjects = dump
            .elements
            .iter()
            .filter(|item| dump.is(item, classes::SUBJECT) && item.id() != ROOT);
        let (ours, others): (Vec<_>, Vec<_>) =
            subjects.partition(|item| role(item) == Role::Project);
        if let [_, second, ..] = ours[..] {
            self.warn(WarningCode::SeveralProjects, second, || {
                "only the first project's units and map conversion are read".into()
            });
        }
        let only = if let [only] = others[..] {
            Some(only)
        } else {
            None
        };
        let subject = ours.first().copied().or(only).or_else(|| dump.get(ROOT));
        // Ids are derived from the project's, so two iModels must not get the same one.
        self.model.project.global_id = subject.and_then(federation_guid).unwrap_or_else(|| {
            dump.elements
                .iter()
                .find_map(federation_guid)
                .map_or_else(|| GlobalId::from_name(text), |any| any.derive("project"))
        });
        let Some(subject) = subject else {
            return Ok(());
        };
        let extension: Extension = subject
            .extension()
            .map_err(|error| dump.about(subject, error))?
            .unwrap_or_default();
        let description = subject.props["description"]
            .as_str()
            .filter(|text| !text.is_empty());
        self.model.project.name = current_text(subject.name(), extension.name);
        self.model.project.description = current_text(description, extension.description);
        (self.model.units, self.model.map_conversion) = (
            extension.units.unwrap_or_default(),
            extension.map_conversion,
        );
        Ok(())
    }

    /// The element's federation GUID, or else one derived from its id.
    fn guid(&self, item: &Item) -> GlobalId {
        federation_guid(item).unwrap_or_else(|| {
            self.model
                .project
                .global_id
                .derive(format_args!("element {}", item.id()))
        })
    }

    fn warn(&mut self, code: WarningCode, item: &Item, message: impl FnOnce() -> String) {
        self.report
            .warn(code, || self.dump.about(item, Error::invalid(message())));
    }

    fn or_skip<T>(&mut self, item: &Item, result: Result<T>) -> Option<T> {
        self.report
            .or_skip(result.map_err(|error| self.dump.about(item, error)))
    }
}

/// Where the item stood in the model that it was written from. What was added since comes last.
fn order(item: &Item) -> u64 {
    item.ours()
        .and_then(|ours| ours["order"].as_u64())
        .unwrap_or(u64::MAX)
}

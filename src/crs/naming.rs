//! Finding the projected system that a file or a user means.

use super::comparison::{are_alike, identified};
use super::epsg::code_called;
use super::japan::japanese_zone_code;
use super::misplaced_code::misplaced_codes;
use super::system::{ProjectedSystem, unusable};
use super::wkt::DefinedSystem;
use crate::error::{Error, Hint, Result};
use crate::model::{Crs, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// The system that the user names: a code, well-known text or a proj string.
pub(super) fn given_system(text: &str, report: &mut Report) -> Result<ProjectedSystem> {
    system_of_text(text, report).unwrap_or_else(|| {
        Err(unusable(format_args!(
            "'{text:.80}' is no EPSG code, well-known text or proj string"
        )))
    })
}

/// The system that a file names. The first that can be used is taken from its name, its well-known
/// text, and any other attribute.
pub(super) fn stated_system(crs: &Crs, report: &mut Report) -> Result<ProjectedSystem> {
    let [named, defined] =
        [&crs.name, &crs.well_known_text].map(|text| system_of_text(text.as_deref()?, report));
    let failure = match (named, defined) {
        (Some(Ok(named)), Some(Ok(defined))) => {
            warn_unless_alike(&named, &defined, report);
            return Ok(named);
        }
        (Some(Ok(system)), _) | (_, Some(Ok(system))) => return Ok(system),
        (Some(Err(error)), _) | (None, Some(Err(error))) => error,
        (None, None) => no_code(crs),
    };
    japanese_zone(crs)
        .or_else(|| hidden_system(crs, report))
        .ok_or(failure)
}

/// The system that a file names, for a job that can do without one.
pub(super) fn known_system(crs: &Crs) -> Option<ProjectedSystem> {
    stated_system(crs, &mut Report::without_warnings()).ok()
}

/// The unit of the grid that `crs` names or defines.
pub(crate) fn system_unit(crs: &Crs) -> Option<Unit> {
    known_system(crs).map(|system| Unit::length(system.unit))
}

/// EPSG's name for the grid that `crs` names or defines, with its code and its unit.
#[cfg(feature = "cli")]
pub(crate) fn system_in_words(crs: &Crs) -> Option<String> {
    let system = known_system(crs)?;
    let entry = system.compound.or(system.listed.map(|grid| grid.entry))?;
    let (name, code, unit) = (entry.name, entry.code, Unit::length(system.unit));
    let status = if entry.is_deprecated {
        ", deprecated"
    } else {
        ""
    };
    Some(format!(
        "{name} (EPSG:{code}{status}), in {}",
        unit.symbol()
    ))
}

/// Whether a place has the same easting and northing in both systems, once those are in metres.
/// `None` if that cannot be told.
pub(crate) fn same_system(a: &Crs, b: &Crs) -> Option<bool> {
    if let (Some(a), Some(b)) = (known_system(a), known_system(b)) {
        return are_alike(&a, &b).or(Some(a.code()? == b.code()?));
    }
    let (a, b) = (a.name.as_deref()?.trim(), b.name.as_deref()?.trim());
    match (Crs::code_named(a), Crs::code_named(b)) {
        (Some(a), Some(b)) => Some(a == b),
        _ => (!a.is_empty() && a.eq_ignore_ascii_case(b)).then_some(true),
    }
}

/// `None` if the text is no code, well-known text or proj string. The code of well-known text goes
/// before its definition, as programs rename parameters more often than they edit them.
pub(super) fn system_of_text(text: &str, report: &mut Report) -> Option<Result<ProjectedSystem>> {
    if let Some(system) = ProjectedSystem::of_proj_string(text) {
        return Some(Ok(system));
    }
    let coded = Crs::code_named(text).map(ProjectedSystem::of_code);
    match (coded, DefinedSystem::of(text)) {
        (Some(Ok(coded)), Some(Ok(defined))) => {
            warn_unless_alike(&coded, &defined.system, report);
            Some(Ok(coded))
        }
        (_, Some(Ok(defined))) => Some(Ok(identified(defined.system, &defined.title))),
        (None, Some(Err(error))) => Some(Err(error)),
        (coded, _) => coded,
    }
}

fn japanese_zone(crs: &Crs) -> Option<ProjectedSystem> {
    let zone = crs.map_zone.as_deref()?;
    let code = japanese_zone_code(crs.geodetic_datum.as_deref()?, zone)?;
    ProjectedSystem::of_code(code).ok()
}

/// The system of a code in an attribute that is not meant for one, or else of EPSG's own name.
fn hidden_system(crs: &Crs, report: &mut Report) -> Option<ProjectedSystem> {
    let titles = [("name", &crs.name), ("description", &crs.description)].into_iter();
    let titled = titles.filter_map(|(field, text)| Some((field, code_called(text.as_ref()?)?)));
    let (attribute, system) = misplaced_codes(crs)
        .chain(titled)
        .find_map(|(attribute, code)| Some((attribute, ProjectedSystem::of_code(code).ok()?)))?;
    report.warn(WarningCode::HiddenCode, || {
        let name = &system.name;
        Error::invalid(format_args!(
            "the reference system is taken as {name}, from its {attribute}"
        ))
    });
    Some(system)
}

fn warn_unless_alike(named: &ProjectedSystem, defined: &ProjectedSystem, report: &mut Report) {
    if are_alike(named, defined) != Some(false) {
        return;
    }
    report.warn(WarningCode::TwoSystems, || {
        let (name, other) = (&named.name, &defined.name);
        let message = format!("the file names {name} but defines {other}; {name} is taken");
        Error::invalid(message).hint(Hint::NameCrs)
    });
}

fn no_code(crs: &Crs) -> Error {
    let name = crs.name.as_deref().or(crs.description.as_deref());
    let name = name.unwrap_or_default();
    unusable(format_args!(
        "the reference system '{name:.80}' has no EPSG code, so longitudes are not known"
    ))
}

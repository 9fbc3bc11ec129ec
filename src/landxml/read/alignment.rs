//! One `Alignment`, from its LandXML alone.

use std::mem;

use super::axis::StationAxis;
use super::source::XmlAlignment;
use super::{cant, plan, profile, stations};
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::landxml::record::AlignmentRecord;
use crate::landxml::state::State;
use crate::model::{Alignment, CantAlignment, GlobalId};
use crate::report::Report;
use crate::warning::WarningCode;

/// The alignment, or `None` if it has no geometry. `identify` makes its id unique in the file.
pub(super) fn read(
    source: &XmlAlignment<'_>,
    identify: impl FnOnce(GlobalId) -> GlobalId,
    report: &mut Report,
) -> Result<Option<AlignmentRecord>> {
    let mut plan = plan::read(source, report)?;
    if plan.layout.segments.is_empty() {
        source.warn(report, WarningCode::EmptyAlignment, || {
            let message = "it has no geometry in plan, and is left out";
            source.xml.error(message)
        });
        return Ok(None);
    }
    let name = source.xml.attribute("name").unwrap_or_default();
    let mut alignment = Alignment::new(name, mem::take(&mut plan.layout));
    alignment.global_id = identify(stated_id(source.xml).unwrap_or(alignment.global_id));
    let stations = stations::read(source, &plan, alignment.global_id, report)?;
    let joints = plan.joints();
    let mut axis = StationAxis::new(source, &joints, &stations.runs, &plan.measure);
    alignment.start_station = Some(axis.start_station);
    let profiles = profile::read(source, &mut axis, &plan.heights, report);
    alignment.main_vertical = profiles.main;
    alignment.other_verticals = profiles.others;
    alignment.cant = foremost_cant(source, &alignment, &mut axis, report);
    let misplaced = source.xml.children.iter().map(count_equations_and_cants);
    report.leave_out("misplaced equations and cants", misplaced.sum());
    Ok(Some(AlignmentRecord {
        alignment,
        stations: stations.referents,
    }))
}

/// How many `StaEquation`s and `Cant`s there are within `element`. They count only directly in an
/// `Alignment`.
fn count_equations_and_cants(element: &XmlElement<'_>) -> usize {
    let own = element.all("StaEquation").count() + element.all("Cant").count();
    let deeper = element.children.iter().map(count_equations_and_cants);
    own + deeper.sum::<usize>()
}

/// The `oID` of an `Alignment`, if it is a GlobalId.
pub(super) fn stated_id(alignment: &XmlElement<'_>) -> Option<GlobalId> {
    GlobalId::decode(alignment.attribute("oID")?).filter(|id| !id.is_nil())
}

/// The first `Cant` that has stations, with proposed ones ahead of existing ones. The model holds
/// one, so the others are left out.
fn foremost_cant(
    source: &XmlAlignment<'_>,
    alignment: &Alignment,
    axis: &mut StationAxis<'_>,
    report: &mut Report,
) -> Option<CantAlignment> {
    let has_stations = |cant: &&XmlElement<'_>| cant.child("CantStation").is_some();
    let cants: Vec<_> = source.xml.all("Cant").filter(has_stations).collect();
    let state = State::of(source.xml);
    let foremost = cants.iter().min_by_key(|cant| state.of_child(cant))?;
    let result = cant::read(foremost, alignment, source, axis, report);
    let layout = report.or_skip(result.map_err(|error| source.about(error)));
    report.leave_out("further cant layouts", cants.len() - 1);
    layout.flatten()
}

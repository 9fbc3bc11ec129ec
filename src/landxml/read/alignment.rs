//! One `Alignment`, from its LandXML alone.

use super::source::XmlAlignment;
use super::{cant, plan, profile, stations};
use crate::error::Result;
use crate::landxml::record::AlignmentRecord;
use crate::model::{Alignment, CantAlignment, GlobalId, LocatedElement};
use crate::report::Report;
use crate::warning::WarningCode;

/// The alignment, or `None` if it has no geometry. `identify` makes its id unique in the file.
pub(super) fn read(
    source: &XmlAlignment<'_>,
    identify: impl FnOnce(GlobalId) -> GlobalId,
    report: &mut Report,
) -> Result<Option<AlignmentRecord>> {
    let plan = plan::read(source, report)?;
    if plan.layout.segments.is_empty() {
        report_no_plan(source, report)?;
        return Ok(None);
    }
    let start = start_station(source)?;
    let length = plan.layout.length();
    let name = source.xml.attribute("name").unwrap_or_default();
    let mut alignment = Alignment::new(name, plan.layout);
    alignment.global_id = identify(stated_id(source).unwrap_or(alignment.global_id));
    alignment.start_station = Some(start);
    let stations = stations::read(source, alignment.global_id, start, report)?;
    let profiles = profile::read(source, start, length, &plan.heights, report);
    alignment.main_vertical = profiles.main;
    alignment.other_verticals = profiles.others;
    alignment.cant = first_cant(source, &alignment, &stations, report);
    Ok(Some(AlignmentRecord {
        alignment,
        stations,
    }))
}

/// An alignment with no geometry is a warning. One whose geometry cannot be read is an error.
fn report_no_plan(source: &XmlAlignment<'_>, report: &mut Report) -> Result<()> {
    let xml = source.xml;
    if let Some(intersections) = xml.child("AlignPIs")
        && !intersections.children.is_empty()
    {
        return Err(xml
            .error("it is given by AlignPIs alone, which are not read")
            .advise("export its CoordGeom"));
    }
    source.warn(report, WarningCode::EmptyAlignment, || {
        xml.error("it has no geometry in plan, and is left out")
    });
    Ok(())
}

/// The `staStart` of the alignment, or else that of its first element, or else 0.
fn start_station(source: &XmlAlignment<'_>) -> Result<f64> {
    if let Some(start) = source.units.length_of(source.xml, "staStart")? {
        return Ok(start);
    }
    let geometry = source.xml.child("CoordGeom");
    let Some(first) = geometry.and_then(|geometry| geometry.children.first()) else {
        return Ok(0.0);
    };
    Ok(source.units.length_of(first, "staStart")?.unwrap_or(0.0))
}

/// The `oID`, if it is a GlobalId.
fn stated_id(source: &XmlAlignment<'_>) -> Option<GlobalId> {
    GlobalId::decode(source.xml.attribute("oID")?).filter(|id| !id.is_nil())
}

/// The first `Cant` that has stations. The model holds one, so the others are left out.
fn first_cant(
    source: &XmlAlignment<'_>,
    alignment: &Alignment,
    equations: &[LocatedElement],
    report: &mut Report,
) -> Option<CantAlignment> {
    let cants = source.xml.all("Cant");
    let mut cants = cants.filter(|cant| cant.child("CantStation").is_some());
    let first = cants.next()?;
    let first_equation = equations
        .first()
        .and_then(|equation| equation.positions().next()?.distance_along_from_start);
    let result = cant::read(first, alignment, first_equation, source.units, report);
    let layout = report.or_skip(result.map_err(|error| source.about(error)));
    report.leave_out("further cant layouts", cants.count());
    layout.flatten()
}

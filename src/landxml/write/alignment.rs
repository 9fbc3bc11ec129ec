//! One `Alignment`, as other programs are to see it.

use glam::DAffine3;

use super::context::AlignmentOutput;
use super::tilted::StrokedAlignment;
use super::{cant, plan, profile, stations};
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::model::Curves;
use crate::report::Report;

/// The `Alignment`, without its record. `to_file` leads from project coordinates to the file's.
pub(super) fn write(
    output: &AlignmentOutput<'_>,
    to_file: DAffine3,
    report: &mut Report,
) -> Result<XmlElement<'static>> {
    let line = output.line;
    let curves = Curves {
        placement: to_file * line.curves.placement,
        ..line.curves.clone()
    };
    let Some(placement) = curves.placement_in_plan() else {
        let stroked = StrokedAlignment::new(line, output.tolerance, &curves)?;
        stroked.warn("its placement tilts it", output.tolerance, report);
        let children = stroked.write(output);
        return Ok(start_tag(output, stroked.length()).with_children(children));
    };
    let lift = curves.placement.translation.z;
    Ok(start_tag(output, line.length())
        .with_children([plan::write(output, placement, report)?])
        .with_children(stations::write(output, |distance| distance))
        .with_children(profile::write(output, lift, report)?)
        .with_children(cant::write(output, report)))
}

/// The `Alignment` with its attributes only.
fn start_tag(output: &AlignmentOutput<'_>, length: f64) -> XmlElement<'static> {
    let alignment = output.line.alignment;
    XmlElement::new("Alignment")
        .with("name", &output.name)
        .with("length", output.length(length))
        .with("staStart", output.station(0.0))
        .with_optional("desc", alignment.description.as_ref())
        .with("oID", alignment.global_id)
}

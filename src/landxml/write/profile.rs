//! `Profile`, with a `ProfAlign` or a `ProfSurf` for each vertical layout.

use super::context::AlignmentOutput;
use super::pvi::{self, Pvi, PviCurve};
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::report::Report;

/// `None` for an alignment with no profile. The main profile comes first, and `lift` is added to
/// every height.
pub(super) fn write(
    output: &AlignmentOutput<'_>,
    lift: f64,
    report: &mut Report,
) -> Result<Option<XmlElement<'static>>> {
    let alignment = output.line.alignment;
    let label = output.label();
    let mut profiles = Vec::new();
    for (number, vertical) in (1..).zip(alignment.verticals()) {
        let mut pvis = pvi::chain(&vertical.prepare()?, output, report)?;
        for pvi in &mut pvis {
            pvi.height += lift;
        }
        // With no main profile, a line of corners is the ground. As a `ProfAlign` it would be taken
        // for the design.
        let has_curves = pvis.iter().any(|pvi| pvi.curve.is_some());
        let profile = if alignment.main_vertical.is_none() && !has_curves {
            ground(output, &pvis)
        } else {
            design(output, &pvis)
        };
        profiles.push(match (&vertical.name, number) {
            (Some(name), _) => profile.with("name", name),
            (None, 1) => profile.with("name", &label),
            (None, _) => profile.with("name", format_args!("{label} {number}")),
        });
    }
    if profiles.is_empty() {
        return Ok(None);
    }
    let group = XmlElement::new("Profile").with("name", label);
    Ok(Some(group.with_children(profiles)))
}

fn ground(output: &AlignmentOutput<'_>, corners: &[Pvi]) -> XmlElement<'static> {
    let numbers = corners.iter().flat_map(|pvi| numbers(output, pvi));
    let words: Vec<_> = numbers.map(|number| number.to_string()).collect();
    let list = XmlElement {
        text: words.join(" "),
        ..XmlElement::new("PntList2D")
    };
    XmlElement::new("ProfSurf").with_children([list])
}

fn design(output: &AlignmentOutput<'_>, pvis: &[Pvi]) -> XmlElement<'static> {
    XmlElement::new("ProfAlign").with_children(pvis.iter().map(|pvi| element(output, pvi)))
}

fn element(output: &AlignmentOutput<'_>, pvi: &Pvi) -> XmlElement<'static> {
    let element = match pvi.curve {
        None => XmlElement::new("PVI"),
        Some(PviCurve::Parabola { length }) => {
            XmlElement::new("ParaCurve").with("length", output.length(length))
        }
        Some(PviCurve::Circle { arc_length, radius }) => XmlElement::new("CircCurve")
            .with("length", output.length(arc_length))
            .with("radius", output.length(radius)),
    };
    element.with_numbers(numbers(output, pvi))
}

/// The station and the height, in the file's unit.
fn numbers(output: &AlignmentOutput<'_>, pvi: &Pvi) -> [f64; 2] {
    [output.station(pvi.distance), output.length(pvi.height)]
}

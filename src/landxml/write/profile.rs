//! `Profile`, with a `ProfAlign` or a `ProfSurf` for each vertical layout.

use std::ptr;

use super::context::AlignmentOutput;
use super::pvi::{self, Pvi, PviCurve};
use crate::error::Result;
use crate::geometry::Profile;
use crate::landxml::element::XmlElement;
use crate::landxml::state::state_of_role;
use crate::model::{Alignment, ProfileRole, VerticalAlignment, VerticalKind};
use crate::report::Report;

/// `None` for an alignment with no profile. The main profile comes first, and `lift` is added to
/// every height.
pub(super) fn write(
    output: &AlignmentOutput<'_>,
    lift: f64,
    report: &mut Report,
) -> Result<Option<XmlElement<'static>>> {
    let alignment = output.line.alignment;
    let label = &output.name;
    let mut profiles = Vec::new();
    for (number, vertical) in (1..).zip(alignment.verticals()) {
        let prepared = vertical.prepare()?;
        let profile = if is_ground(vertical, alignment) {
            ground(output, &prepared, lift)
        } else {
            let mut pvis = pvi::chain(&prepared, output, report)?;
            for pvi in &mut pvis {
                pvi.height += lift;
            }
            design(output, &pvis).with_optional("state", state_of_role(vertical.role))
        };
        profiles.push(match (&vertical.name, number) {
            (Some(name), _) => profile.with("name", name),
            (None, 1) => profile.with("name", label),
            (None, _) => profile.with("name", format_args!("{label} {number}")),
        });
    }
    if profiles.is_empty() {
        return Ok(None);
    }
    let group = XmlElement::new("Profile").with("name", label);
    Ok(Some(group.with_children(profiles)))
}

/// Whether a profile is written as a `ProfSurf`, which has only corners and is never the main one.
/// With no main profile, a line of corners is the ground: as a `ProfAlign` it would be the design.
fn is_ground(vertical: &VerticalAlignment, alignment: &Alignment) -> bool {
    let main = alignment.main_vertical.as_ref();
    let is_further = main.is_none_or(|main| !ptr::eq(main, vertical));
    let is_unmarked_ground = main.is_none() && vertical.role == ProfileRole::Design;
    let mut kinds = vertical.segments.iter().map(|segment| segment.kind);
    is_further
        && (vertical.role == ProfileRole::Ground || is_unmarked_ground)
        && kinds.all(|kind| kind == VerticalKind::ConstantGradient)
}

/// A `ProfSurf`, with a list for each stretch between gaps.
fn ground(output: &AlignmentOutput<'_>, profile: &Profile, lift: f64) -> XmlElement<'static> {
    let list = |corners: Vec<Pvi>| {
        let lifted = corners.into_iter().map(|pvi| Pvi {
            height: pvi.height + lift,
            ..pvi
        });
        let numbers = lifted.flat_map(|pvi| numbers(output, &pvi));
        let words: Vec<_> = numbers.map(|number| number.to_string()).collect();
        XmlElement {
            text: words.join(" "),
            ..XmlElement::new("PntList2D")
        }
    };
    let mut stretches = pvi::stretches(profile);
    if let ([], [first, ..]) = (&stretches[..], profile.segments()) {
        // The schema wants a list of points even of a profile that has next to no length.
        let corner = Pvi {
            distance: first.start,
            height: first.height,
            curve: None,
        };
        stretches.push(vec![corner; 2]);
    }
    XmlElement::new("ProfSurf").with_children(stretches.into_iter().map(list))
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

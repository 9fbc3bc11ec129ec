//! Which elements of the `CoordGeom`s make up the plan, where their states differ.
//!
//! A realignment may join existing straights with a proposed curve, and then all are one line. It
//! may also keep the old curve, or the whole old line, beside the new. So an element that is not of
//! the foremost state counts only where it joins up with those that are.

use glam::DVec2;

use crate::landxml::element::XmlElement;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::ROUNDING;
use crate::landxml::state::State;
use crate::report::Report;
use crate::warning::WarningCode;

/// A child of a `CoordGeom`.
struct StatedPart<'a> {
    xml: &'a XmlElement<'a>,
    state: State,
}

/// The elements of the plan, in order of travel.
pub(super) fn elements<'a>(
    source: &XmlAlignment<'a>,
    report: &mut Report,
) -> Vec<&'a XmlElement<'a>> {
    let parts = parts(source.xml);
    let Some(foremost) = parts.iter().map(|part| part.state).min() else {
        return Vec::new();
    };
    let groups = parts.chunk_by(|a, b| (a.state == foremost) == (b.state == foremost));
    let groups: Vec<_> = groups.collect();
    let mut taken = Vec::new();
    for (index, group) in groups.iter().enumerate() {
        let mut group = *group;
        if group[0].state != foremost {
            let before = groups[..index].last().and_then(|group| group.last());
            let after = groups.get(index + 1).and_then(|group| group.first());
            group = joining(source, group, before, after);
        }
        taken.extend(group.iter().map(|part| part.xml));
    }
    let superseded = parts.len() - taken.len();
    if superseded > 0 {
        report.leave_out("superseded plan elements", superseded);
        source.warn(report, WarningCode::Superseded, || {
            source.xml.error(format_args!(
                "{superseded} of its {} plan elements do not join the {} ones, and are left out",
                parts.len(),
                format!("{foremost:?}").to_lowercase(),
            ))
        });
    }
    taken
}

fn parts<'a>(alignment: &'a XmlElement<'a>) -> Vec<StatedPart<'a>> {
    let mut parts = Vec::new();
    for geometry in alignment.all("CoordGeom") {
        let state = State::of(alignment).of_child(geometry);
        for xml in geometry.children.iter().filter(|xml| is_geometry(xml)) {
            let state = state.of_child(xml);
            parts.push(StatedPart { xml, state });
        }
    }
    parts
}

/// Features and the like can be passed over, but not geometry of a kind that is not known.
fn is_geometry(xml: &XmlElement<'_>) -> bool {
    const KNOWN: [&str; 5] = ["Line", "IrregularLine", "Chain", "Curve", "Spiral"];
    KNOWN.contains(&xml.name.as_ref()) || xml.child("Start").is_some()
}

/// The stretch of `group` that leads from the element `before` to the element `after`.
fn joining<'g, 'a>(
    source: &XmlAlignment<'_>,
    group: &'g [StatedPart<'a>],
    before: Option<&StatedPart<'_>>,
    after: Option<&StatedPart<'_>>,
) -> &'g [StatedPart<'a>] {
    let from = before.and_then(|part| part.ends(source)[1]);
    let to = after.and_then(|part| part.ends(source)[0]);
    let first = group.iter().position(|it| meet(from, it.ends(source)[0]));
    let last = group.iter().rposition(|it| meet(it.ends(source)[1], to));
    match (first, last) {
        (Some(first), Some(last)) if first <= last => &group[first..=last],
        _ => &[],
    }
}

/// A point that is not given is wherever its neighbour is.
fn meet(a: Option<DVec2>, b: Option<DVec2>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a.distance(b) <= ROUNDING)
}

impl StatedPart<'_> {
    /// The first and the last point, where they can be read.
    fn ends(&self, source: &XmlAlignment<'_>) -> [Option<DVec2>; 2] {
        if self.xml.name == "Chain" {
            let points = source.points.chain(self.xml).unwrap_or_default();
            return [points.first(), points.last()].map(|point| Some(point?.position));
        }
        ["Start", "End"].map(|name| {
            let point = source.points.resolve(self.xml.child(name)?).ok()??;
            Some(point.position)
        })
    }
}

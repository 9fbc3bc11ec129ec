//! Which of an alignment's profiles is the main one.
//!
//! It is the first design that is not empty, with proposed designs ahead of existing ones. With no
//! design, the heights of the plan's own points serve. A ground line is never the main profile.

use super::{elements, points};
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::landxml::read::axis::StationAxis;
use crate::landxml::read::plan::PointHeights;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::state::State;
use crate::model::{ProfileRole, VerticalAlignment};
use crate::report::Report;
use crate::warning::WarningCode;

/// The profiles of one alignment.
#[derive(Default)]
pub(crate) struct ChosenProfiles {
    pub(crate) main: Option<VerticalAlignment>,
    pub(crate) others: Vec<VerticalAlignment>,
}

/// A `ProfAlign` or a `ProfSurf`.
struct ProfileElement<'a> {
    xml: &'a XmlElement<'a>,
    state: State,
}

/// The profiles of an alignment whose plan has the `heights`.
pub(in crate::landxml::read) fn read(
    source: &XmlAlignment<'_>,
    axis: &mut StationAxis<'_>,
    heights: &PointHeights,
    report: &mut Report,
) -> ChosenProfiles {
    let mut profiles = ChosenProfiles::default();
    let mut elements = proposed_first(source.xml);
    let has_elements = !elements.is_empty();
    let main = elements.iter().position(ProfileElement::may_be_main);
    if let Some(main) = main.map(|index| elements.remove(index)) {
        // If this design is unsound, no other takes its place.
        let result = main.read(source, axis, report);
        profiles.main = report.or_skip(result).flatten();
    }
    for element in elements {
        let read = |report: &mut Report| element.read(source, axis, report);
        let other = report.or_warn(WarningCode::FurtherProfile, read);
        profiles.others.extend(other.flatten());
    }
    match &profiles.main {
        Some(design) => points::compare(source, heights, design, report),
        None if main.is_none() => profiles.main = points::profile(source, heights, report),
        None => {}
    }
    if has_elements && main.is_none() && profiles.main.is_none() {
        source.warn(report, WarningCode::NoDesignProfile, || {
            let message = "it has no ProfAlign with a length, and so no heights of its own";
            source.xml.error(message)
        });
    }
    profiles
}

/// The designs and ground lines. Some exporters leave out the `Profile` around them, or put it in
/// the `CoordGeom`, as the schema's own comment suggests.
fn proposed_first<'a>(alignment: &'a XmlElement<'a>) -> Vec<ProfileElement<'a>> {
    let mut profiles = Vec::new();
    collect(alignment, State::of(alignment), &mut profiles);
    profiles.sort_by_key(|profile| profile.state);
    profiles
}

fn collect<'a>(parent: &'a XmlElement<'a>, state: State, found: &mut Vec<ProfileElement<'a>>) {
    for xml in &parent.children {
        let state = state.of_child(xml);
        match xml.name.as_ref() {
            "ProfAlign" | "ProfSurf" => found.push(ProfileElement { xml, state }),
            "Profile" | "CoordGeom" => collect(xml, state, found),
            _ => {}
        }
    }
}

impl ProfileElement<'_> {
    fn is_design(&self) -> bool {
        self.xml.name == "ProfAlign"
    }

    fn may_be_main(&self) -> bool {
        self.is_design() && !elements::spans_nothing(self.xml)
    }

    /// The layout, or `None` if it spans no length.
    fn read(
        &self,
        source: &XmlAlignment<'_>,
        axis: &mut StationAxis<'_>,
        report: &mut Report,
    ) -> Result<Option<VerticalAlignment>> {
        let (role, segments) = if self.is_design() {
            let segments = elements::design(self.xml, source, axis, report);
            (self.state.role(), segments)
        } else {
            let segments = elements::ground(self.xml, source, axis, report);
            (ProfileRole::Ground, segments)
        };
        let segments = segments.map_err(|error| source.about(error))?;
        if segments.is_empty() {
            report.leave_out("empty profiles", 1);
            return Ok(None);
        }
        Ok(Some(VerticalAlignment {
            name: self.xml.string("name"),
            role,
            ..VerticalAlignment::new(segments)
        }))
    }
}

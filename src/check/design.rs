//! The model that was read, and where in the file each part of it stands.

use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::outline::{Outline, View};
use crate::error::{Error, line_ends};
use crate::files::Format;
use crate::ifc::Origins;
use crate::instance_id::InstanceId;
use crate::model::{Centreline, GlobalId, Network, Unit};
use crate::text;

/// What the geometric rules look at.
pub(super) struct Design<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) places: &'a Places<'a>,
    pub(super) format: Format,
}

pub(super) enum Places<'a> {
    Ifc(&'a Outline<'a>, &'a Origins),
    Text(TextPlaces),
}

/// Where a text declares each GlobalId.
pub(super) struct TextPlaces {
    text: String,
    /// The offset and the line.
    ids: FxHashMap<GlobalId, (usize, usize)>,
}

/// One segment of a layout.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) line: &'a Centreline<'a>,
    pub(super) view: View,
    /// Which profile: 0 is the main one.
    pub(super) variant: usize,
    pub(super) index: usize,
}

const ID_CHARACTERS: usize = 22;

impl TextPlaces {
    pub(super) fn new(bytes: &[u8]) -> Self {
        const KEY: &str = "\"globalId\"";
        let text = text::decode(bytes).0.into_owned();
        let (mut ids, mut reached) = (FxHashMap::default(), (0, 1));
        for (at, _) in text.match_indices(KEY) {
            let value = text[at + KEY.len()..].trim_start_matches([':', ' ', '\t', '\r', '\n']);
            if let Some(id) = value.get(1..=ID_CHARACTERS).and_then(GlobalId::decode) {
                let start = text.len() - value.len() + 1;
                reached = (
                    start,
                    reached.1 + line_ends(text.as_bytes(), reached.0..start),
                );
                ids.insert(id, reached);
            }
        }
        Self { text, ids }
    }
}

impl Places<'_> {
    /// Points at the object with this id, if the file has it.
    pub(super) fn locate(&self, error: Error, id: GlobalId) -> Error {
        match self {
            Self::Ifc(file, origins) => match origins.objects.get(&id) {
                Some(&number) => file.locate(error, number),
                None => error,
            },
            Self::Text(TextPlaces { text, ids }) => match ids.get(&id) {
                Some(&(at, line)) => error.at_line(text.as_bytes(), at..at + ID_CHARACTERS, line),
                None => error,
            },
        }
    }
}

impl<'a> Part<'a> {
    pub(super) fn new(line: &'a Centreline<'a>, view: View, index: usize) -> Self {
        Self {
            line,
            view,
            variant: 0,
            index,
        }
    }
}

impl<'a> Design<'a> {
    pub(super) fn ifc(&self) -> Option<(&'a Outline<'a>, &'a Origins)> {
        if let Places::Ifc(file, origins) = self.places {
            Some((file, origins))
        } else {
            None
        }
    }

    /// The alignments that have a plan of their own, and do not share a parent's.
    pub(super) fn plan_owners(&self) -> impl Iterator<Item = &'a Centreline<'a>> + use<'a> {
        self.network
            .centrelines()
            .iter()
            .filter(|line| line.alignment.horizontal.is_some())
    }

    /// The `IfcAlignmentSegment` of a part. One that was read from a curve has none.
    pub(super) fn instance(&self, part: Part<'_>) -> Option<InstanceId> {
        let (layout, _) = self.ifc()?.1.layout(
            part.line.alignment.global_id,
            crate::model::LayoutKind::ALL[part.view as usize],
            part.variant,
        )?;
        layout.segments.get(part.index).copied()
    }

    /// Whether the file states the segment, and it was not fitted to a polyline or an offset curve.
    pub(super) fn is_stated(&self, part: Part<'_>) -> bool {
        let Some((file, origins)) = self.ifc().filter(|_| self.instance(part).is_none()) else {
            return true;
        };
        let origin = origins.geometry.get(&part.line.alignment.global_id);
        let curves = origin
            .into_iter()
            .flat_map(|origin| &origin.curves[part.view as usize]);
        curves
            .filter_map(|curve| file.curves.get(curve)?.segments.first())
            .any(|first| first.is_a("IfcCurveSegment"))
    }

    /// An error at a segment's design parameters, or else at its alignment. `fault` completes "segment 3 …".
    pub(super) fn at(&self, part: Part<'_>, fault: impl Display) -> Error {
        let Part {
            line,
            view,
            variant,
            index,
        } = part;
        let profile = if variant > 0 {
            format!(" of profile {}", variant + 1)
        } else {
            String::new()
        };
        let label = line.alignment.object().label();
        let error = Error::invalid(format_args!(
            "{view} segment {}{profile} of '{label:.80}' {fault}",
            index + 1
        ));
        match self.ifc().zip(self.instance(part)) {
            Some(((file, _), segment)) => file.locate(
                error,
                file.parameters(segment)
                    .map_or(segment, |parameters| parameters.id()),
            ),
            None => self.places.locate(error, line.alignment.global_id),
        }
    }

    pub(super) fn length(&self, metres: f64) -> String {
        length_text(metres, &self.network.model.units.length)
    }
}

pub(super) fn length_text(metres: f64, unit: &Unit) -> String {
    format!("{} {}", significant(metres / unit.factor), unit.symbol())
}

/// With three decimals, or more if that would hide a small fault.
pub(super) fn significant(value: f64) -> String {
    match value.abs() {
        ..1e-9 => "0.000".into(),
        ..1e-4 | 1e12.. => format!("{value:.2e}"),
        ..1e-2 => format!("{value:.5}"),
        _ => format!("{value:.3}"),
    }
}

//! The model that was read from a file of any format, and where in the file each part of it stands.

use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::numbers::length_text;
use super::stated::StatedFile;
use crate::error::{Error, line_ends};
use crate::files::Format;
use crate::ifc::Origins;
use crate::instance_id::InstanceId;
use crate::model::{Centreline, GlobalId, LayoutKind, Network, Unit};
use crate::text;

/// The length of a GlobalId as text.
const ID_CHARACTERS: usize = 22;

/// The variant that is an alignment's main profile. Its plan and its cant have no other.
pub(super) const MAIN_VARIANT: usize = 0;

/// What the geometric rules look at: the sound part of a model.
pub(super) struct EvaluatedModel<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) places: &'a ObjectPlaces<'a>,
    pub(super) format: Format,
}

/// Where the objects of a model stand in its file.
pub(super) enum ObjectPlaces<'a> {
    Ifc(IfcEvidence<'a>),
    Text(TextPlaces),
}

/// The instances behind a model that was imported from IFC.
#[derive(Clone, Copy)]
pub(super) struct IfcEvidence<'a> {
    pub(super) file: &'a StatedFile<'a>,
    pub(super) origins: &'a Origins,
}

/// Where a text declares each GlobalId, as the model file does with `"globalId": "…"`.
pub(super) struct TextPlaces {
    text: String,
    ids: FxHashMap<GlobalId, TextPosition>,
}

#[derive(Clone, Copy)]
struct TextPosition {
    offset: usize,
    line: usize,
}

/// One segment of one layout of the model.
#[derive(Clone, Copy)]
pub(super) struct SegmentRef<'a> {
    pub(super) line: &'a Centreline<'a>,
    pub(super) kind: LayoutKind,
    /// Which of the alignment's profiles has the segment.
    pub(super) variant: usize,
    pub(super) index: usize,
}

impl<'a> EvaluatedModel<'a> {
    /// `None` if the model was read from another format.
    pub(super) fn ifc(&self) -> Option<IfcEvidence<'a>> {
        match self.places {
            ObjectPlaces::Ifc(ifc) => Some(*ifc),
            ObjectPlaces::Text(_) => None,
        }
    }

    pub(super) fn centrelines(&self) -> &'a [Centreline<'a>] {
        self.network.centrelines()
    }

    /// The file's unit of length.
    pub(super) fn unit(&self) -> &'a Unit {
        &self.network.model.units.length
    }

    /// A length for a message, in the file's unit.
    pub(super) fn length(&self, metres: f64) -> String {
        length_text(metres, self.unit())
    }

    /// Whether the file states the segment, which it does not if the importer fitted the segment
    /// to a polyline or an offset curve.
    pub(super) fn is_stated(&self, segment: SegmentRef<'_>) -> bool {
        self.ifc()
            .is_none_or(|ifc| ifc.instance(segment).is_some() || ifc.has_curve_segments(segment))
    }

    /// An error that points at the segment's design parameters, or else at its alignment. `fault`
    /// completes "horizontal segment 3 of 'Main line' …".
    pub(super) fn error_at(&self, segment: SegmentRef<'_>, fault: impl Display) -> Error {
        let error = Error::invalid(format_args!("{segment} {fault}"));
        if let Some(ifc) = self.ifc()
            && let Some(instance) = ifc.instance(segment)
        {
            let parameters = ifc.file.parameters(instance);
            return ifc
                .file
                .locate(error, parameters.map_or(instance, |own| own.id()));
        }
        self.places.locate(error, segment.line.alignment.global_id)
    }
}

impl ObjectPlaces<'_> {
    /// Points `error` at the object with this id, if the file has it.
    pub(super) fn locate(&self, error: Error, id: GlobalId) -> Error {
        match self {
            Self::Ifc(ifc) => match ifc.origins.objects.get(&id) {
                Some(&instance) => ifc.file.locate(error, instance),
                None => error,
            },
            Self::Text(places) => places.locate(error, id),
        }
    }
}

impl IfcEvidence<'_> {
    /// The `IfcAlignmentSegment` of a segment. One that was read from a curve has none.
    pub(super) fn instance(&self, segment: SegmentRef<'_>) -> Option<InstanceId> {
        let alignment = segment.line.alignment.global_id;
        let (layout, _) = self
            .origins
            .layout(alignment, segment.kind, segment.variant)?;
        layout.segments.get(segment.index).copied()
    }

    /// Whether a curve that stands for the segment's layout is made of `IfcCurveSegment`s.
    fn has_curve_segments(&self, segment: SegmentRef<'_>) -> bool {
        let Some(origin) = self.origins.geometry.get(&segment.line.alignment.global_id) else {
            return false;
        };
        origin.curves[segment.kind]
            .iter()
            .filter_map(|curve| self.file.curves.get(curve)?.segments.first())
            .any(|first| first.is_a("IfcCurveSegment"))
    }
}

impl TextPlaces {
    pub(super) fn new(bytes: &[u8]) -> Self {
        const KEY: &str = "\"globalId\"";
        let text = text::decode(bytes).0.into_owned();
        let mut ids = FxHashMap::default();
        // Lines are counted from one id to the next, so that the text is passed once.
        let mut last = TextPosition { offset: 0, line: 1 };
        for (at, _) in text.match_indices(KEY) {
            let quoted = text[at + KEY.len()..].trim_start_matches([':', ' ', '\t', '\r', '\n']);
            if let Some(id) = quoted.get(1..=ID_CHARACTERS).and_then(GlobalId::decode) {
                let offset = text.len() - quoted.len() + 1;
                let line = last.line + line_ends(text.as_bytes(), last.offset..offset);
                last = TextPosition { offset, line };
                ids.insert(id, last);
            }
        }
        Self { text, ids }
    }

    fn locate(&self, error: Error, id: GlobalId) -> Error {
        let Some(&TextPosition { offset, line }) = self.ids.get(&id) else {
            return error;
        };
        error.at_line(self.text.as_bytes(), offset..offset + ID_CHARACTERS, line)
    }
}

impl<'a> SegmentRef<'a> {
    /// A segment of the plan, the main profile or the cant.
    pub(super) fn new(line: &'a Centreline<'a>, kind: LayoutKind, index: usize) -> Self {
        Self {
            line,
            kind,
            variant: MAIN_VARIANT,
            index,
        }
    }

    /// Another segment of the same layout.
    pub(super) fn with_index(self, index: usize) -> Self {
        Self { index, ..self }
    }

    /// The segment with the same index in another profile.
    pub(super) fn with_variant(self, variant: usize) -> Self {
        Self { variant, ..self }
    }
}

/// Prints as "vertical segment 3 of profile 2 of 'Main line'", counting from 1.
impl Display for SegmentRef<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} segment {}", self.kind.name(), self.index + 1)?;
        if self.variant != MAIN_VARIANT {
            write!(f, " of profile {}", self.variant + 1)?;
        }
        write!(f, " of '{:.80}'", self.line.alignment.object().label())
    }
}

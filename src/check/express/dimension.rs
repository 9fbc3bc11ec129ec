//! Whether a point, a direction, a placement or a shape is 2D or 3D.
//!
//! Most entities take their dimension from one of their parts. The chain is followed in a loop, and
//! its result is kept for every instance on it.

use std::sync::atomic::{AtomicU8, Ordering};

use smallvec::SmallVec;

use self::DimensionSource::{Fixed, Length, Part, Polynomial};
use super::peer::Peer;
use crate::schema::Edition::{self, Add2, Ifc4, Ifc4x3};
use crate::step::Slot;

#[derive(Clone, Copy)]
enum DimensionSource {
    Fixed(u8),
    /// The length of this list.
    Length(&'static str),
    /// The instance in this attribute, or the first in its list.
    Part(&'static str),
    /// The position, or 3 if there is none or if there are coefficients for z.
    Polynomial,
}

/// What a cell holds before its instance is asked about.
const NOT_ASKED: u8 = 0;

/// The file does not tell: a record is missing or broken, or the chain runs in a circle.
const UNKNOWN: u8 = u8::MAX;

/// The schema defines no dimension: not for this entity, or not without a part that is unset.
const UNDEFINED: u8 = u8::MAX - 1;

/// An entity, the edition from which the schema defines its dimension so, and the definition. The
/// first row that fits counts.
const SOURCES: &[(&str, Edition, DimensionSource)] = &[
    ("IfcDirection", Ifc4, Length("DirectionRatios")),
    ("IfcCartesianPoint", Ifc4, Length("Coordinates")),
    ("IfcPlacement", Ifc4, Part("Location")),
    ("IfcVector", Ifc4, Part("Orientation")),
    ("IfcPointByDistanceExpression", Ifc4x3, Part("BasisCurve")),
    ("IfcPointOnCurve", Ifc4, Part("BasisCurve")),
    ("IfcPointOnSurface", Ifc4, Part("BasisSurface")),
    ("IfcCartesianPointList2D", Ifc4, Fixed(2)),
    ("IfcCartesianPointList3D", Ifc4, Fixed(3)),
    ("IfcCurveSegment", Ifc4x3, Part("ParentCurve")),
    ("IfcCompositeCurveSegment", Ifc4, Part("ParentCurve")),
    ("IfcLine", Ifc4, Part("Pnt")),
    ("IfcConic", Ifc4, Part("Position")),
    ("IfcSpiral", Add2, Part("Position")),
    ("IfcPolyline", Ifc4, Part("Points")),
    ("IfcIndexedPolyCurve", Ifc4, Part("Points")),
    ("IfcTrimmedCurve", Ifc4, Part("BasisCurve")),
    ("IfcGradientCurve", Ifc4x3, Fixed(3)),
    ("IfcSegmentedReferenceCurve", Ifc4x3, Fixed(3)),
    ("IfcCompositeCurve", Ifc4, Part("Segments")),
    ("IfcBSplineCurve", Ifc4, Part("ControlPointsList")),
    ("IfcOffsetCurve2D", Ifc4, Fixed(2)),
    ("IfcOffsetCurve3D", Ifc4, Fixed(3)),
    ("IfcOffsetCurveByDistances", Ifc4, Fixed(3)),
    ("IfcPolynomialCurve", Ifc4x3, Polynomial),
    ("IfcPcurve", Ifc4, Fixed(3)),
    ("IfcSurfaceCurve", Ifc4, Fixed(UNDEFINED)),
    ("IfcSurface", Ifc4, Fixed(3)),
    ("IfcBooleanResult", Ifc4, Part("FirstOperand")),
    ("IfcSolidModel", Ifc4, Fixed(3)),
    ("IfcHalfSpaceSolid", Ifc4, Fixed(3)),
    ("IfcCsgPrimitive3D", Ifc4, Fixed(3)),
    ("IfcTessellatedFaceSet", Ifc4, Fixed(3)),
];

/// The dimension of `item`, if it has one and the file tells.
pub(super) fn dimension(item: Peer<'_>) -> Option<u8> {
    Some(encoded_dimension(item)).filter(|&found| found < UNDEFINED)
}

/// Whether the schema gives `item` no dimension at all, as opposed to the file not telling.
pub(super) fn has_no_dimension(item: Peer<'_>) -> bool {
    encoded_dimension(item) == UNDEFINED
}

fn encoded_dimension(start: Peer<'_>) -> u8 {
    let cells = start.file.known.dimensions.get_or_init(|| {
        let slots = start.file.document.slots();
        slots.map(|_| AtomicU8::new(NOT_ASKED)).collect()
    });
    let mut chain = SmallVec::<[Slot; 8]>::new();
    let mut item = start;
    let found = loop {
        let known = cells[item.slot.index()].load(Ordering::Relaxed);
        if known != NOT_ASKED {
            break known;
        }
        // Floyd's test: a chain that runs in a circle comes to the instance that is halfway along.
        if chain.get(chain.len() / 2) == Some(&item.slot) {
            break UNKNOWN;
        }
        chain.push(item.slot);
        match step(item) {
            Some(DimensionStep::Next(part)) => item = part,
            Some(DimensionStep::Found(found)) => break found,
            None => break UNKNOWN,
        }
    };
    for slot in chain {
        cells[slot.index()].store(found, Ordering::Relaxed);
    }
    found
}

enum DimensionStep<'a> {
    Found(u8),
    Next(Peer<'a>),
}

fn step(item: Peer<'_>) -> Option<DimensionStep<'_>> {
    let &(_, since, source) = SOURCES.iter().find(|(entity, ..)| item.is_a(entity))?;
    if item.file.edition < since {
        return None;
    }
    Some(match source {
        Fixed(found) => DimensionStep::Found(found),
        Length(list) => {
            let Some(numbers) = item.items(list) else {
                return lacking(item, list);
            };
            let length = u8::try_from(numbers.len()).ok();
            DimensionStep::Found(length.filter(|length| (1..UNDEFINED).contains(length))?)
        }
        Part(attribute) => match item.items(attribute) {
            Some(parts) if parts.is_empty() => DimensionStep::Found(UNDEFINED),
            Some(parts) => DimensionStep::Next(item.resolve(&parts[0])?),
            None => return lacking(item, attribute),
        },
        Polynomial if item.items("CoefficientsZ").is_some() => DimensionStep::Found(3),
        Polynomial if item.value("Position")?.is_unset() => DimensionStep::Found(3),
        Polynomial => DimensionStep::Next(item.follow("Position")?),
    })
}

/// The step from an instance whose `attribute` gives nothing, being unset or unreadable.
fn lacking<'a>(item: Peer<'a>, attribute: &str) -> Option<DimensionStep<'a>> {
    (item.value(attribute)?.is_unset()).then_some(DimensionStep::Found(UNDEFINED))
}

//! Curves and their segments.

use crate::check::express::demand::RecordDemand::{
    Dimension, Excludes, Is, Other, SameDimension, Within,
};
use crate::check::express::demand::RecordRow;
use crate::check::express::dimension::dimension;
use crate::check::express::patterns::type_of;
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::Positive;

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcBoundaryCurve.IsClosed",
        Other(
            is_closed,
            "A boundary is closed.",
            "close it, and give its last segment a continuous Transition",
        ),
    ),
    (
        "IfcCompositeCurve.CurveContinuous",
        Other(
            breaks_only_at_its_end,
            "No segment but the last has the Transition DISCONTINUOUS.",
            "join the segments and correct the Transition, or split the curve there",
        ),
    ),
    ("IfcCompositeCurve.SameDim", SameDimension(&["Segments"])),
    (
        "IfcCompositeCurveSegment.ParentIsBoundedCurve",
        Is("ParentCurve", &["IfcBoundedCurve"]),
    ),
    (
        "IfcIndexedPolyCurve.Consecutive",
        Other(
            segments_join,
            "Each segment starts at the point where the one before it ends.",
            "repeat the last index of a segment as the first of the next",
        ),
    ),
    ("IfcLine.SameDim", SameDimension(&["Pnt", "Dir"])),
    ("IfcOffsetCurve2D.DimIs2D", Dimension("BasisCurve", 2)),
    ("IfcOffsetCurve3D.DimIs2D", Dimension("BasisCurve", 3)),
    ("IfcPolyline.SameDim", SameDimension(&["Points"])),
    (
        "IfcPolynomialCurve.CorrectPositionDim",
        Other(
            position_suits_coefficients,
            "Position is 3D, or is 2D and there are no CoefficientsZ.",
            "give the curve a 3D position",
        ),
    ),
    (
        "IfcPolynomialCurve.ValidCoefficients",
        Other(
            has_two_polynomials,
            "At least two of the three axes have coefficients.",
            "write (0.,1.) for an axis that simply follows the parameter",
        ),
    ),
    (
        "IfcReparametrisedCompositeCurveSegment.PositiveLengthParameter",
        Within("ParamLength", Positive),
    ),
    (
        "IfcTrimmedCurve.NoTrimOfBoundedCurves",
        Excludes("BasisCurve", &["IfcBoundedCurve"]),
    ),
    (
        "IfcTrimmedCurve.Trim1ValuesConsistent",
        Other(
            |curve| trims_differ(curve, "Trim1"),
            "Two values in Trim1 are a point and a parameter.",
            "remove one of the two",
        ),
    ),
    (
        "IfcTrimmedCurve.Trim2ValuesConsistent",
        Other(
            |curve| trims_differ(curve, "Trim2"),
            "Two values in Trim2 are a point and a parameter.",
            "remove one of the two",
        ),
    ),
];

fn is_discontinuous(segment: Peer<'_>) -> bool {
    (segment.word("Transition")).is_some_and(|code| code == "DISCONTINUOUS")
}

fn last_segment(curve: JudgedRecord<'_>) -> Option<Peer<'_>> {
    curve.own.resolve(curve.items("Segments").last()?)
}

fn is_closed(curve: JudgedRecord<'_>) -> Option<String> {
    let last = last_segment(curve).filter(|&last| is_discontinuous(last))?;
    Some(format!(
        "is open: its last segment {} is DISCONTINUOUS",
        last.id()
    ))
}

/// The last Transition tells an open curve from a closed one, so without it nothing is decided.
fn breaks_only_at_its_end(curve: JudgedRecord<'_>) -> Option<String> {
    last_segment(curve)?.word("Transition")?;
    let count = curve.count("Segments")?;
    let mut inner = curve.items("Segments").zip(1..count);
    inner.find_map(|(item, number)| {
        let segment = curve
            .own
            .resolve(item)
            .filter(|&own| is_discontinuous(own))?;
        Some(format!(
            "is DISCONTINUOUS after {}, segment {number} of {count}",
            segment.id()
        ))
    })
}

fn segments_join(curve: JudgedRecord<'_>) -> Option<String> {
    let segments = curve.value("Segments").as_list()?;
    segments.windows(2).zip(2..).find_map(|(pair, number)| {
        let end = pair[0].as_list()?.last()?.as_integer()?;
        let start = pair[1].as_list()?.first()?.as_integer()?;
        (start != end).then(|| {
            format!("starts segment {number} at point {start}, but the one before ends at {end}")
        })
    })
}

fn position_suits_coefficients(curve: JudgedRecord<'_>) -> Option<String> {
    let position = curve.follow("Position")?;
    match dimension(position)? {
        3 => None,
        2 => (curve.has("CoefficientsZ"))
            .then(|| format!("has CoefficientsZ, but the 2D Position {position}")),
        found => Some(format!("has the {found}D Position {position}")),
    }
}

fn has_two_polynomials(curve: JudgedRecord<'_>) -> Option<String> {
    let axes = ["CoefficientsX", "CoefficientsY", "CoefficientsZ"];
    let count = axes.iter().filter(|axis| curve.has(axis)).count();
    (count < 2).then(|| format!("has coefficients for {count} of its axes, but needs them for 2"))
}

fn trims_differ(curve: JudgedRecord<'_>, trim: &str) -> Option<String> {
    let mut values = curve.items(trim);
    let (first, second) = (values.next()?, values.next()?);
    let kind = type_of(curve, first)?;
    (type_of(curve, second)? == kind)
        .then(|| format!("has an {kind} twice in {trim}, not a point and a parameter"))
}

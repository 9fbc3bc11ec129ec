//! Surfaces, and the curves that lie on them.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::check::express::demand::RecordDemand::{
    Apart, Below, Count, Dimension, Excludes, Other, PeerHas, Within,
};
use crate::check::express::demand::RecordRow;
use crate::check::express::file::SurfaceSet;
use crate::check::express::fold::fold_parts;
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::Positive;
use crate::check::express::sizes::PartSize::Of;
use crate::check::express::words::exact;
use crate::step::Value;

const SENSE_ADVICE: &str = "swap the two parameters, or change the sense";

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcCompositeCurveOnSurface.SameSurface",
        Other(
            lies_on_one_surface,
            "All segments lie on one surface.",
            "make each segment's parent an IfcPcurve on that surface",
        ),
    ),
    (
        "IfcIntersectionCurve.DistinctSurfaces",
        Other(
            joins_two_surfaces,
            "The two curves lie on different surfaces.",
            "use an IfcSeamCurve where a surface meets itself",
        ),
    ),
    (
        "IfcIntersectionCurve.TwoPCurves",
        Count("AssociatedGeometry", 2),
    ),
    ("IfcPcurve.DimIs2D", Dimension("ReferenceCurve", 2)),
    (
        "IfcRectangularTrimmedSurface.U1AndU2Different",
        Apart("U1", "U2"),
    ),
    (
        "IfcRectangularTrimmedSurface.UsenseCompatible",
        Other(
            u_sense_agrees,
            "Usense tells whether U2 is greater than U1, unless u goes round.",
            SENSE_ADVICE,
        ),
    ),
    (
        "IfcRectangularTrimmedSurface.V1AndV2Different",
        Apart("V1", "V2"),
    ),
    (
        "IfcRectangularTrimmedSurface.VsenseCompatible",
        Other(
            |surface| sense_agrees(surface, ["Vsense", "V1", "V2"]),
            "Vsense tells whether V2 is greater than V1.",
            SENSE_ADVICE,
        ),
    ),
    (
        "IfcSeamCurve.SameSurface",
        Other(
            joins_one_surface,
            "The two curves lie on the same surface.",
            "use an IfcIntersectionCurve where two surfaces meet",
        ),
    ),
    ("IfcSeamCurve.TwoPCurves", Count("AssociatedGeometry", 2)),
    ("IfcSurfaceCurve.CurveIs3D", Dimension("Curve3D", 3)),
    (
        "IfcSurfaceCurve.CurveIsNotPcurve",
        Excludes("Curve3D", &["IfcPcurve"]),
    ),
    (
        "IfcSurfaceOfLinearExtrusion.DepthGreaterZero",
        Within("Depth", Positive),
    ),
    (
        "IfcSweptSurface.SweptCurveType",
        PeerHas("SweptCurve", "ProfileType", "CURVE"),
    ),
    (
        "IfcToroidalSurface.MajorLargerMinor",
        Below(Of("MinorRadius"), &[Of("MajorRadius")]),
    ),
];

fn u_sense_agrees(surface: JudgedRecord<'_>) -> Option<String> {
    let basis = surface.follow("BasisSurface")?;
    let goes_round = basis.is_any(&["IfcElementarySurface", "IfcSurfaceOfRevolution"])
        && !basis.is_a("IfcPlane");
    (!goes_round).then(|| sense_agrees(surface, ["Usense", "U1", "U2"]))?
}

fn sense_agrees(surface: JudgedRecord<'_>, [sense, from, to]: [&str; 3]) -> Option<String> {
    let (start, end) = (surface.number(from)?, surface.number(to)?);
    let rises = surface.value(sense).as_bool()?;
    (rises != (end > start)).then(|| {
        let (start, end) = (exact(start), exact(end));
        format!("runs from {from} = {start} to {to} = {end}, but {sense} is {rises}")
    })
}

fn lies_on_one_surface(curve: JudgedRecord<'_>) -> Option<String> {
    let known = &curve.own.file.known.surfaces;
    let surfaces = fold_parts(curve.own, known, curves_within, surfaces_under)?;
    (surfaces.is_empty()).then(|| "has no surface that all of its segments lie on".into())
}

/// The curves whose surfaces decide those of `curve`.
fn curves_within(curve: Peer<'_>) -> Option<Vec<Peer<'_>>> {
    if curve.is_a("IfcCompositeCurveOnSurface") {
        let segments = curve.items("Segments")?;
        let parent_of = |segment| curve.resolve(segment)?.follow("ParentCurve");
        segments.iter().map(parent_of).collect()
    } else if curve.is_a("IfcSurfaceCurve") {
        // The schema allows two, and more are reported as such.
        Some(curve.peers("AssociatedGeometry").take(2).collect())
    } else {
        Some(Vec::new())
    }
}

/// The surfaces that `curve` lies on, from those of the curves within it.
fn surfaces_under(curve: Peer<'_>, within: Vec<SurfaceSet>) -> Option<SurfaceSet> {
    if curve.is_a("IfcPcurve") {
        return Some([curve.follow("BasisSurface")?.slot].into_iter().collect());
    }
    if curve.is_a("IfcSurfaceCurve") {
        return Some(
            within
                .iter()
                .filter_map(|own| own.first().copied())
                .collect(),
        );
    }
    let mut shared = within.first().cloned().unwrap_or_default();
    shared.retain(|surface| within.iter().all(|own| own.contains(surface)));
    Some(shared)
}

fn joins_two_surfaces(curve: JudgedRecord<'_>) -> Option<String> {
    let [one, other] = surfaces_of(curve)?;
    are_equal(one, other)?.then(|| format!("lies on {one} and {other}, which are the same surface"))
}

fn joins_one_surface(curve: JudgedRecord<'_>) -> Option<String> {
    let [one, other] = surfaces_of(curve)?;
    (!are_equal(one, other)?).then(|| format!("lies on {one} and {other}, which differ"))
}

fn surfaces_of(curve: JudgedRecord<'_>) -> Option<[Peer<'_>; 2]> {
    let mut on_surfaces = curve.peers("AssociatedGeometry");
    let one = on_surfaces.next()?.follow("BasisSurface")?;
    Some([one, on_surfaces.next()?.follow("BasisSurface")?])
}

/// Whether two instances have the same values, as have those that they refer to.
fn are_equal(one: Peer<'_>, other: Peer<'_>) -> Option<bool> {
    let digest_of = |whole: Peer<'_>| fold_parts(whole, &one.file.known.digests, referred, digest);
    Some(one.slot == other.slot || digest_of(one)? == digest_of(other)?)
}

fn referred(whole: Peer<'_>) -> Option<Vec<Peer<'_>>> {
    let values = Value::List(whole.file.document.values(whole.slot).ok()?);
    let ids = values.references().into_iter();
    ids.map(|id| whole.resolve(&id.into())).collect()
}

/// `parts` are the digests of the instances that `whole` refers to, in order.
fn digest(whole: Peer<'_>, parts: Vec<u64>) -> Option<u64> {
    let mut hasher = DefaultHasher::new();
    (whole.entity.name(), parts).hash(&mut hasher);
    for value in whole.file.document.values(whole.slot).ok()? {
        value.as_list().map(<[_]>::len).hash(&mut hasher);
        value.for_each_simple(&mut |simple| match simple {
            Value::Reference(_) => '#'.hash(&mut hasher),
            // Adding 0 makes -0 into 0.
            Value::Real(real) => (real + 0.0).to_bits().hash(&mut hasher),
            other => other.to_string().hash(&mut hasher),
        });
    }
    Some(hasher.finish())
}

//! Upgrading.

use crate::warning::code::warnings;

warnings! {
    "Upgrading";
    AlignmentMoved = Warning "alignment-moved",
        "Points of an alignment move by over 0.1 mm in the upgrade, as on an offset curve \
         with plumb offsets over a change of gradient.",
        "If the distance in the message matters, use `chainage convert`, which keeps the \
         points.";
    EmptySegment = Note "empty-segment",
        "A segment of no length is not the last of its layout. It stays in the file, but the \
         layout no longer nests it.",
        "Nothing moves. Remove the segment if nothing else needs it.";
    CurveNotMeasured = Warning "curve-not-measured",
        "A distance is measured along a curve that cannot be evaluated. It is copied with its \
         offsets, though the editions measure them differently.",
        "If the curve slopes, check the sweeps and offset curves on it.";
    SectionMoved = Warning "section-moved",
        "A cross section lies past the end of its curve, and moves to that end.",
        "Check the end of the solid, or lengthen the curve.";
    PlacementLost = Warning "placement-lost",
        "A product's placement is missing, or needs something that IFC4X3_ADD2 does not have. \
         The product is kept with no place and no shape.",
        "Give it a local placement in the old file.";
    StillInvalid = Warning "still-invalid",
        "The upgraded file lacks a required value, refers to an instance of the wrong entity or \
         repeats a GlobalId, as the old file did. Strict programs refuse it.",
        "Correct the old file. `chainage check` lists every flaw.";
    PrecisionRefined = Note "precision-refined",
        "A context's Precision is over half a millimetre, at which programs drop points of \
         curves. It becomes the one that an export would have.",
        "None is needed.";
    ClassSucceeded = Note "class-succeeded",
        "IFC 4.3 has deprecated a class in favour of one that says the same, such as `IfcWall` \
         for `IfcWallStandardCase`. The instance gets that class.",
        "None is needed.";
}

//! Cross-sections.

use crate::check::express::demand::RecordDemand::{
    Among, AtMost, Below, Dimension, Excludes, Other, SameCount, SameProfileType,
};
use crate::check::express::demand::RecordRow;
use crate::check::express::patterns::is_among;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::PartSize::{Clear, Half, Of, Outstand, Sum};
use crate::text::counted;

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcArbitraryClosedProfileDef.WR1",
        Dimension("OuterCurve", 2),
    ),
    (
        "IfcArbitraryClosedProfileDef.WR2",
        Excludes("OuterCurve", &["IfcLine"]),
    ),
    (
        "IfcArbitraryClosedProfileDef.WR3",
        Excludes("OuterCurve", &["IfcOffsetCurve2D"]),
    ),
    (
        "IfcArbitraryOpenProfileDef.WR11",
        Other(
            open_profile_is_a_curve,
            "An open profile with no thickness has the ProfileType CURVE.",
            "write .CURVE., or close the profile",
        ),
    ),
    ("IfcArbitraryOpenProfileDef.WR12", Dimension("Curve", 2)),
    (
        "IfcArbitraryProfileDefWithVoids.WR1",
        Among("ProfileType", &["AREA"]),
    ),
    (
        "IfcArbitraryProfileDefWithVoids.WR2",
        Dimension("InnerCurves", 2),
    ),
    (
        "IfcArbitraryProfileDefWithVoids.WR3",
        Excludes("InnerCurves", &["IfcLine"]),
    ),
    (
        "IfcAsymmetricIShapeProfileDef.ValidBottomFilletRadius",
        AtMost(
            Of("BottomFlangeFilletRadius"),
            &[Outstand("BottomFlangeWidth", "WebThickness")],
        ),
    ),
    (
        "IfcAsymmetricIShapeProfileDef.ValidFlangeThickness",
        Below(
            Sum("BottomFlangeThickness", "TopFlangeThickness"),
            &[Of("OverallDepth")],
        ),
    ),
    (
        "IfcAsymmetricIShapeProfileDef.ValidTopFilletRadius",
        AtMost(
            Of("TopFlangeFilletRadius"),
            &[Outstand("TopFlangeWidth", "WebThickness")],
        ),
    ),
    (
        "IfcAsymmetricIShapeProfileDef.ValidWebThickness",
        Below(
            Of("WebThickness"),
            &[Of("BottomFlangeWidth"), Of("TopFlangeWidth")],
        ),
    ),
    (
        "IfcCShapeProfileDef.ValidGirth",
        Below(Of("Girth"), &[Half("Depth")]),
    ),
    (
        "IfcCShapeProfileDef.ValidInternalFilletRadius",
        AtMost(
            Of("InternalFilletRadius"),
            &[
                Clear("Width", "WallThickness"),
                Clear("Depth", "WallThickness"),
            ],
        ),
    ),
    (
        "IfcCShapeProfileDef.ValidWallThickness",
        Below(Of("WallThickness"), &[Half("Width"), Half("Depth")]),
    ),
    (
        "IfcCircleHollowProfileDef.WR1",
        Below(Of("WallThickness"), &[Of("Radius")]),
    ),
    (
        "IfcCompositeProfileDef.InvariantProfileType",
        SameProfileType("Profiles"),
    ),
    (
        "IfcCompositeProfileDef.NoRecursion",
        Excludes("Profiles", &["IfcCompositeProfileDef"]),
    ),
    (
        "IfcDerivedProfileDef.InvariantProfileType",
        Other(
            keeps_parents_type,
            "A derived profile has the ProfileType of its parent.",
            "give both the same ProfileType",
        ),
    ),
    (
        "IfcIShapeProfileDef.ValidFilletRadius",
        AtMost(
            Of("FilletRadius"),
            &[
                Outstand("OverallWidth", "WebThickness"),
                Clear("OverallDepth", "FlangeThickness"),
            ],
        ),
    ),
    (
        "IfcIShapeProfileDef.ValidFlangeThickness",
        Below(Of("FlangeThickness"), &[Half("OverallDepth")]),
    ),
    (
        "IfcIShapeProfileDef.ValidWebThickness",
        Below(Of("WebThickness"), &[Of("OverallWidth")]),
    ),
    (
        "IfcLShapeProfileDef.ValidThickness",
        Below(Of("Thickness"), &[Of("Depth"), Of("Width")]),
    ),
    (
        "IfcOpenCrossProfileDef.CorrectProfileType",
        Among("ProfileType", &["CURVE"]),
    ),
    (
        "IfcOpenCrossProfileDef.CorrespondingSlopeWidths",
        SameCount("Slopes", "Widths"),
    ),
    (
        "IfcOpenCrossProfileDef.CorrespondingTags",
        Other(
            has_a_tag_for_each_point,
            "Tags has one item more than Slopes.",
            "give a tag to each point, both ends included",
        ),
    ),
    (
        "IfcRectangleHollowProfileDef.ValidInnerRadius",
        AtMost(
            Of("InnerFilletRadius"),
            &[
                Clear("XDim", "WallThickness"),
                Clear("YDim", "WallThickness"),
            ],
        ),
    ),
    (
        "IfcRectangleHollowProfileDef.ValidOuterRadius",
        AtMost(Of("OuterFilletRadius"), &[Half("XDim"), Half("YDim")]),
    ),
    (
        "IfcRectangleHollowProfileDef.ValidWallThickness",
        Below(Of("WallThickness"), &[Half("XDim"), Half("YDim")]),
    ),
    (
        "IfcRoundedRectangleProfileDef.ValidRadius",
        AtMost(Of("RoundingRadius"), &[Half("XDim"), Half("YDim")]),
    ),
    (
        "IfcTShapeProfileDef.ValidFlangeThickness",
        Below(Of("FlangeThickness"), &[Of("Depth")]),
    ),
    (
        "IfcTShapeProfileDef.ValidWebThickness",
        Below(Of("WebThickness"), &[Of("FlangeWidth")]),
    ),
    (
        "IfcUShapeProfileDef.ValidFlangeThickness",
        Below(Of("FlangeThickness"), &[Half("Depth")]),
    ),
    (
        "IfcUShapeProfileDef.ValidWebThickness",
        Below(Of("WebThickness"), &[Of("FlangeWidth")]),
    ),
    (
        "IfcZShapeProfileDef.ValidFlangeThickness",
        Below(Of("FlangeThickness"), &[Half("Depth")]),
    ),
];

fn open_profile_is_a_curve(profile: JudgedRecord<'_>) -> Option<String> {
    let has_thickness = profile.own.is_a("IfcCenterLineProfileDef");
    (!has_thickness).then(|| is_among(profile, "ProfileType", &["CURVE"]))?
}

fn keeps_parents_type(profile: JudgedRecord<'_>) -> Option<String> {
    let (own, parent) = (
        profile.word("ProfileType")?,
        profile.follow("ParentProfile")?,
    );
    let wanted = parent.word("ProfileType").filter(|wanted| wanted != own)?;
    Some(format!(
        "has the ProfileType {own:.60}, but its parent {parent} has {wanted:.60}"
    ))
}

fn has_a_tag_for_each_point(profile: JudgedRecord<'_>) -> Option<String> {
    let (tags, points) = (profile.count("Tags")?, profile.count("Slopes")? + 1);
    (tags != points).then(|| format!("has {} for {points} points", counted(tags, "tag")))
}

//! Which of a product's representations show where it is.

use crate::graph::Entity;

/// How well a representation shows the product itself, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ShapeRank {
    Body,
    /// What stands in for a body, and what has no identifier or one that the standard lacks.
    OtherBody,
    Surface,
    Axis,
    FootPrint,
    BoundingBox,
    /// Points and drawings, which are all that an annotation has.
    Mark,
}

/// The identifiers in lower case. The room that a product needs, or lights, is not where it is.
const RANKS: [(&str, Option<ShapeRank>); 13] = [
    ("body", Some(ShapeRank::Body)),
    ("reference", Some(ShapeRank::Surface)),
    ("surface", Some(ShapeRank::Surface)),
    ("axis", Some(ShapeRank::Axis)),
    ("footprint", Some(ShapeRank::FootPrint)),
    ("plan", Some(ShapeRank::FootPrint)),
    ("profile", Some(ShapeRank::FootPrint)),
    ("box", Some(ShapeRank::BoundingBox)),
    ("annotation", Some(ShapeRank::Mark)),
    ("cog", Some(ShapeRank::Mark)),
    ("surveypoints", Some(ShapeRank::Mark)),
    ("clearance", None),
    ("lighting", None),
];

impl ShapeRank {
    /// `None` for a representation that does not show the product.
    pub(super) fn of(representation: &Entity<'_>) -> Option<Self> {
        if representation.is_a("IfcStyledRepresentation") {
            return None;
        }
        let text = |attribute| {
            let text = representation.text(attribute).unwrap_or_default();
            text.trim().to_ascii_lowercase()
        };
        let (identifier, kind) = (text("RepresentationIdentifier"), text("RepresentationType"));
        let listed = RANKS.iter().find(|(name, _)| *name == identifier);
        let rank = listed.map_or(Some(Self::OtherBody), |(_, rank)| *rank)?;
        // A plan view has a flat symbol that is called Body too.
        let best = match kind.as_str() {
            "boundingbox" => Self::BoundingBox,
            "annotation2d" => Self::Mark,
            "curve2d" => Self::Axis,
            "curve" | "curve3d" | "geometriccurveset" | "point" => Self::Surface,
            _ => Self::Body,
        };
        Some(rank.max(best))
    }
}

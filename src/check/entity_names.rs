//! The IFC entities that belong to each kind of layout.

use crate::model::LayoutKind;

/// The entity of the layout itself.
pub(super) fn layout_entity(kind: LayoutKind) -> &'static str {
    match kind {
        LayoutKind::Horizontal => "IfcAlignmentHorizontal",
        LayoutKind::Vertical => "IfcAlignmentVertical",
        LayoutKind::Cant => "IfcAlignmentCant",
    }
}

/// The entity of the DesignParameters of the layout's segments.
pub(super) fn parameters_entity(kind: LayoutKind) -> &'static str {
    match kind {
        LayoutKind::Horizontal => "IfcAlignmentHorizontalSegment",
        LayoutKind::Vertical => "IfcAlignmentVerticalSegment",
        LayoutKind::Cant => "IfcAlignmentCantSegment",
    }
}

/// The entity of the curve that stands for the layout.
pub(super) fn curve_entity(kind: LayoutKind) -> &'static str {
    match kind {
        LayoutKind::Horizontal => "IfcCompositeCurve",
        LayoutKind::Vertical => "IfcGradientCurve",
        LayoutKind::Cant => "IfcSegmentedReferenceCurve",
    }
}

//! The BIS names that both directions use.

pub(super) const SUBJECT: &str = "BisCore:Subject";
pub(super) const PHYSICAL_OBJECT: &str = "Generic:PhysicalObject";
pub(super) const SPATIAL_LOCATION: &str = "Generic:SpatialLocation";

pub(super) const ALIGNMENT: &str = "RoadRailAlignment:Alignment";
pub(super) const ALIGNMENT_STATION: &str = "RoadRailAlignment:AlignmentStation";
pub(super) const ALIGNMENT_TYPE: &str = "RoadRailAlignment:AlignmentType";
pub(super) const DESIGN_ALIGNMENTS: &str = "RoadRailAlignment:DesignAlignments";
pub(super) const HORIZONTAL: &str = "RoadRailAlignment:HorizontalAlignment";
pub(super) const HORIZONTALS: &str = "RoadRailAlignment:HorizontalAlignments";
pub(super) const VERTICAL: &str = "RoadRailAlignment:VerticalAlignment";

pub(super) const LINEAR_LOCATION: &str = "LinearReferencing:LinearLocation";
pub(super) const LINEAR_LOCATION_RECORD: &str = "LinearReferencing:LinearLocationRecord";
pub(super) const REFERENT: &str = "LinearReferencing:Referent";
pub(super) const AT: &str = "LinearReferencing:LinearlyReferencedAtLocation";
pub(super) const FROM_TO: &str = "LinearReferencing:LinearlyReferencedFromToLocation";
pub(super) const ALONG: &str = "LinearReferencing:ILinearlyLocatedAlongILinearElement";
pub(super) const LOCATES: &str = "LinearReferencing:ILinearLocationLocatesElement";

/// The classes of our own schema.
pub(super) const LOCATED_ELEMENT: &str = "Chainage:LocatedElement";
pub(super) const LOCATED_SOURCE: &str = "Chainage:LocatedSource";
pub(super) const ATTRIBUTION: &str = "Chainage:Attribution";
pub(super) const PHYSICAL_SOURCE: &str = "Chainage:PhysicalSource";
pub(super) const SPATIAL_SOURCE: &str = "Chainage:SpatialSource";
pub(super) const CLASSIFICATION: &str = "Chainage:Classification";
pub(super) const PROPERTY: &str = "Chainage:Property";

/// The classes of things, and of places, that we write other than those of LinearReferencing.
pub(super) const THINGS: [&str; 4] = [
    PHYSICAL_OBJECT,
    PHYSICAL_SOURCE,
    LOCATED_ELEMENT,
    LOCATED_SOURCE,
];
pub(super) const PLACES: [&str; 3] = [SPATIAL_LOCATION, SPATIAL_SOURCE, ATTRIBUTION];

/// The category of an alignment that does not drive the design.
pub(super) const LINEAR_CATEGORY: &str = "Linear";

/// The properties that hold the path of a horizontal and of a vertical alignment.
pub(super) const HORIZONTAL_GEOMETRY: &str = "horizontalGeometry";
pub(super) const VERTICAL_GEOMETRY: &str = "verticalGeometry";

/// The properties of an aspect that hold one position.
pub(super) struct PositionNames {
    /// The `DistanceExpression`.
    pub(super) position: &'static str,
    /// The navigation property to the referent that the position is measured from.
    pub(super) referent: &'static str,
    /// The relationship class behind that navigation property.
    pub(super) relationship: &'static str,
}

pub(super) const AT_POSITION: PositionNames = PositionNames {
    position: "atPosition",
    referent: "fromReferent",
    relationship: "LinearReferencing:LinearlyReferencedAtPositionRefersToReferent",
};
pub(super) const FROM_POSITION: PositionNames = PositionNames {
    position: "fromPosition",
    referent: "fromPositionFromReferent",
    relationship: "LinearReferencing:LinearlyReferencedFromPositionRefersToReferent",
};
pub(super) const TO_POSITION: PositionNames = PositionNames {
    position: "toPosition",
    referent: "toPositionFromReferent",
    relationship: "LinearReferencing:LinearlyReferencedToPositionRefersToReferent",
};

//! The relationships between objects that the model carries.

use std::fmt::{self, Display};

use crate::graph::{Graph, Relation};

/// One entity of relationship. [`Self::declaration`] names each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LinkKind {
    Aggregates,
    Nests,
    Contains,
    References,
    Positions,
    Assigns,
    Groups,
    Types,
    Voids,
    Projects,
    Adheres,
}

/// How IFC names a relationship and its two sides.
pub(crate) struct LinkDeclaration {
    pub entity: &'static str,
    /// The attribute with the one object that the others are tied to.
    pub relating: &'static str,
    /// The attribute with those others.
    pub related: &'static str,
}

impl LinkKind {
    /// How many kinds there are, for a list that is indexed by kind.
    pub(crate) const COUNT: usize = Self::Adheres as usize + 1;

    pub(crate) const ALL: [Self; Self::COUNT] = [
        Self::Aggregates,
        Self::Nests,
        Self::Contains,
        Self::References,
        Self::Positions,
        Self::Assigns,
        Self::Groups,
        Self::Types,
        Self::Voids,
        Self::Projects,
        Self::Adheres,
    ];

    /// The kinds that tie a feature, such as an opening, to its element. Each comes with the
    /// feature's entity.
    pub(crate) const FEATURES: [(Self, &str); 3] = [
        (Self::Voids, "IfcFeatureElementSubtraction"),
        (Self::Projects, "IfcFeatureElementAddition"),
        (Self::Adheres, "IfcSurfaceFeature"),
    ];

    pub(crate) fn declaration(self) -> LinkDeclaration {
        let [entity, relating, related] = match self {
            Self::Aggregates => ["IfcRelAggregates", "RelatingObject", "RelatedObjects"],
            Self::Nests => ["IfcRelNests", "RelatingObject", "RelatedObjects"],
            Self::Contains => [
                "IfcRelContainedInSpatialStructure",
                "RelatingStructure",
                "RelatedElements",
            ],
            Self::References => [
                "IfcRelReferencedInSpatialStructure",
                "RelatingStructure",
                "RelatedElements",
            ],
            Self::Positions => [
                "IfcRelPositions",
                "RelatingPositioningElement",
                "RelatedProducts",
            ],
            Self::Assigns => [
                "IfcRelAssignsToProduct",
                "RelatingProduct",
                "RelatedObjects",
            ],
            Self::Groups => ["IfcRelAssignsToGroup", "RelatingGroup", "RelatedObjects"],
            Self::Types => ["IfcRelDefinesByType", "RelatingType", "RelatedObjects"],
            Self::Voids => [
                "IfcRelVoidsElement",
                "RelatingBuildingElement",
                "RelatedOpeningElement",
            ],
            Self::Projects => [
                "IfcRelProjectsElement",
                "RelatingElement",
                "RelatedFeatureElement",
            ],
            Self::Adheres => [
                "IfcRelAdheresToElement",
                "RelatingElement",
                "RelatedSurfaceFeatures",
            ],
        };
        LinkDeclaration {
            entity,
            relating,
            related,
        }
    }

    /// Whether a relationship has room for one related object only.
    pub(crate) fn is_single(self) -> bool {
        matches!(self, Self::Voids | Self::Projects)
    }

    /// Reads every relationship of this kind.
    pub(crate) fn relation(self, graph: &Graph<'_>) -> Relation {
        let names = self.declaration();
        Relation::read(graph, names.entity, names.relating, names.related)
    }
}

/// Reads every relationship from a property set to the objects that have it.
pub(crate) fn property_definitions(graph: &Graph<'_>) -> Relation {
    Relation::read(
        graph,
        "IfcRelDefinesByProperties",
        "RelatingPropertyDefinition",
        "RelatedObjects",
    )
}

/// Which of an object's relationships of one kind a pair belongs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LinkRole {
    /// The relationship with no name. Of an alignment's nests of referents, this is a later one.
    Plain,
    /// An alignment's first nest of referents, the only one that other programs take stations from.
    Stationing,
    /// An `IfcRelPositions` whose name says which position of its products the referent marks.
    Position(PositionName),
}

impl LinkRole {
    /// The Name of the relationship.
    pub(crate) fn name(self) -> Option<String> {
        match self {
            Self::Plain | Self::Stationing => None,
            Self::Position(name) => Some(name.to_string()),
        }
    }
}

/// What a position is to its location.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum PositionRole {
    At,
    Start,
    End,
}

/// The Name of an `IfcRelPositions`: `Start` and `End` for a span, and such as `Start 1`, `End 1`
/// and `At 2` for a product with several locations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PositionName {
    pub role: PositionRole,
    /// The location's number, from 1.
    pub location: Option<u32>,
}

impl Display for PositionName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.role {
            PositionRole::At => "At",
            PositionRole::Start => "Start",
            PositionRole::End => "End",
        })?;
        self.location
            .map_or(Ok(()), |number| write!(f, " {number}"))
    }
}

//! The table of every warning.

macro_rules! warnings {
    ($($name:ident = $code:literal;)*) => {
        /// One kind of flaw.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum WarningCode {
            $($name,)*
        }

        impl WarningCode {
            /// The code as users and programs see it.
            pub(crate) fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $code,)*
                }
            }
        }
    };
}

warnings! {
    AlignmentMoved = "alignment-moved";
    AngleUnit = "angle-unit";
    Approximated = "approximated";
    ArcRadii = "arc-radii";
    Axes = "axes";
    BadEscape = "bad-escape";
    BareBackslash = "bare-backslash";
    BeyondEnd = "beyond-end";
    BridgedProfile = "bridged-profile";
    BrokenCurve = "broken-curve";
    BrokenMap = "broken-map";
    BrokenProperty = "broken-property";
    BrokenRecord = "broken-record";
    BrokenUnit = "broken-unit";
    CantGap = "cant-gap";
    CantPivot = "cant-pivot";
    CantReach = "cant-reach";
    CantStations = "cant-stations";
    CantType = "cant-type";
    CantUnit = "cant-unit";
    CartesianAxes = "cartesian-axes";
    ChildPlacement = "child-placement";
    ClassKept = "class-kept";
    CodePage = "code-page";
    ConstantCant = "constant-cant";
    CoordinatesEdited = "coordinates-edited";
    CurveAtEnd = "curve-at-end";
    CurveNotMeasured = "curve-not-measured";
    CurvePoints = "curve-points";
    CurveWithoutAlignment = "curve-without-alignment";
    Dangling = "dangling";
    DatumAccuracy = "datum-accuracy";
    DecreasingStations = "decreasing-stations";
    DistancesFromZero = "distances-from-zero";
    DoubtfulAxes = "doubtful-axes";
    DoubtfulPosition = "doubtful-position";
    DuplicateNumber = "duplicate-number";
    Edited = "edited";
    ElementKept = "element-kept";
    EmptyAlignment = "empty-alignment";
    EmptySegment = "empty-segment";
    Encoding = "encoding";
    Entity = "entity";
    EntityReplaced = "entity-replaced";
    FirstDistance = "first-distance";
    FittedCurve = "fitted-curve";
    FittedPlan = "fitted-plan";
    FittedProfile = "fitted-profile";
    FurtherProfile = "further-profile";
    Gauge = "gauge";
    HeightUnit = "height-unit";
    HiddenCode = "hidden-code";
    HugeInteger = "huge-integer";
    ImpossibleCant = "impossible-cant";
    IncomingStation = "incoming-station";
    InvalidInIfc = "invalid-in-ifc";
    LateralIsX = "lateral-is-x";
    LengthDisagrees = "length-disagrees";
    LineLength = "line-length";
    MalformedGuid = "malformed-guid";
    MalformedId = "malformed-id";
    MapScale = "map-scale";
    MissingAttributes = "missing-attributes";
    MovedContext = "moved-context";
    NoAlignments = "no-alignments";
    NoClosingSegment = "no-closing-segment";
    NoHeader = "no-header";
    NoMapConversion = "no-map-conversion";
    NoUnits = "no-units";
    NotLocated = "not-located";
    NotMerged = "not-merged";
    OffsetFollows = "offset-follows";
    OtherEdition = "other-edition";
    OtherRelativeTo = "other-relative-to";
    PartNotMoved = "part-not-moved";
    PlacedTwice = "placed-twice";
    PlacementAssumed = "placement-assumed";
    PlacementDisagrees = "placement-disagrees";
    PlacementLost = "placement-lost";
    PlanGap = "plan-gap";
    PlanKink = "plan-kink";
    PointBeyondEnd = "point-beyond-end";
    PointFarFromProfile = "point-far-from-profile";
    PointWithoutProfile = "point-without-profile";
    PositionApproximated = "position-approximated";
    ProfileGap = "profile-gap";
    ProfileInStations = "profile-in-stations";
    ProfileOutside = "profile-outside";
    ProfileReach = "profile-reach";
    RadiusSign = "radius-sign";
    RailHeadDistance = "rail-head-distance";
    ReferentLeftOut = "referent-left-out";
    ReferentNotLinear = "referent-not-linear";
    ReferentOnOtherCurve = "referent-on-other-curve";
    RepeatedId = "repeated-id";
    RepeatedStation = "repeated-station";
    RivalColumns = "rival-columns";
    RotationAngle = "rotation-angle";
    RotationUnit = "rotation-unit";
    Rounded = "rounded";
    SchemaLabel = "schema-label";
    SecondCant = "second-cant";
    SectionMoved = "section-moved";
    Sections = "sections";
    SegmentReading = "segment-reading";
    SeveralProjects = "several-projects";
    ShapeNotMoved = "shape-not-moved";
    SpiralEnd = "spiral-end";
    SpiralPoints = "spiral-points";
    SpiralType = "spiral-type";
    StalePosition = "stale-position";
    StationIncrement = "station-increment";
    StationsMoved = "stations-moved";
    SteepGradient = "steep-gradient";
    StrayApostrophe = "stray-apostrophe";
    StrayNested = "stray-nested";
    StrayText = "stray-text";
    StrokeDisagrees = "stroke-disagrees";
    StrokeOnly = "stroke-only";
    SurplusAttributes = "surplus-attributes";
    SystemUnit = "system-unit";
    Tilted = "tilted";
    TrailingText = "trailing-text";
    Truncated = "truncated";
    TwoSystems = "two-systems";
    TwoUnits = "two-units";
    Unclosed = "unclosed";
    Unit = "unit";
    UnknownClass = "unknown-class";
    UnknownColumns = "unknown-columns";
    UnknownEntity = "unknown-entity";
    UnknownId = "unknown-id";
    VerticalRadius = "vertical-radius";
    Vienna = "vienna";
    Windows1252 = "windows-1252";
}

//! Reading IFC: placements and referents.

use crate::warning::code::warnings;

warnings! {
    "Reading IFC: placements and referents";
    FirstDistance = Warning "first-distance",
        "In an older edition, the distances of placements may or may not include \
         `StartDistAlong`. The message says which reading is taken, and why.",
        "Check the station of a known product.";
    StalePosition = Warning "stale-position",
        "A placement's cached `CartesianPosition` is over 10 mm from its linear location, in \
         plan or in height. The linear location is used.",
        "Find out which is right, as other programs may show the cached one.";
    BlankPosition = Note "blank-position",
        "A placement's cached `CartesianPosition` is the origin, or agrees in plan and has no \
         height. The linear location is used.",
        "Have the exporter work it out, as other programs may show the cached one.";
    PlacementReading = Warning "placement-reading",
        "Cached positions show that the exporter means distances or offsets otherwise than the \
         standard does. They are read as it means them.",
        "Check a known product. Programs that ignore the cache put it elsewhere.";
    ParameterAsLength = Warning "parameter-as-length",
        "A `DistanceAlong` that is typed as a parameter is beyond its curve's last one. All \
         parameters on that curve are read as lengths.",
        "Check a known product, and have the exporter write an `IfcLengthMeasure`.";
    OtherRelativeTo = Warning "other-relative-to",
        "A linear placement's `PlacementRelTo` is not where its alignment is placed. The \
         difference becomes part of the offsets.",
        "Make `PlacementRelTo` the alignment's placement.";
    ShiftedByRelativeTo = Note "shifted-by-relative-to",
        "A linear placement's `PlacementRelTo` is not where its alignment is placed, but its \
         cached position confirms the result or its point stays. The difference becomes part of \
         the offsets.",
        "Use offsets, and make `PlacementRelTo` the alignment's placement.";
    CartesianAxes = Note "cartesian-axes",
        "A placement's cached position shows that `Axis` and `RefDirection` are cartesian, not \
         relative to the curve. They are read so.",
        "If products face the wrong way, pass `--axes curve`.";
    DoubtfulAxes = Warning "doubtful-axes",
        "No cached position of a placement shows whether its axes are cartesian or relative to \
         the curve. They are read like most in the file, or else as the edition has them though \
         the product would line up with the curve the other way.",
        "Check which way it faces, and pass `--axes cartesian` or `--axes curve`.";
    LateralIsX = Note "lateral-is-x",
        "In an older edition, cached positions show that `LateralAxisDirection` is the x \
         axis, not the y axis. It is read so.",
        "If products are a quarter turn out, pass `--axes cartesian`.";
    ReferentNotLinear = Note "referent-not-linear",
        "A referent has no linear placement. It is put at the nearest point of its alignment, \
         or else by its station.",
        "Check the stations, and give it an `IfcLinearPlacement`.";
    ReferentAtStart = Warning "referent-at-start",
        "A referent has no placement, and its alignment no station to count from. It is put at the \
         start, though it is not nested as the starting station.",
        "Give it an `IfcLinearPlacement`, or give the alignment a start station.";
    ReferentOnOtherCurve = Note "referent-on-other-curve",
        "A referent with a station is placed on the curve of one alignment and nested in \
         another. It keeps its point, and stations the one that nests it.",
        "Place it on the curve of the alignment that it stations.";
    ReferentLeftOut = Warning "referent-left-out",
        "A referent is left out, as its alignment has no plan, or as it has a station but \
         neither an alignment nor a linear placement.",
        "Place it on an alignment, or remove it.";
    UnmarkedEquation = Note "unmarked-equation",
        "A referent breaks the stations without an `IncomingStation`. It is a post, or the next \
         referent counts on from it, so it is read as an equation.",
        "Give it an `IncomingStation`.";
    DoubtfulEquation = Warning "doubtful-equation",
        "A nested referent has another station than the one reached, no `IncomingStation`, and no \
         later referent that bears it out. It is read as an equation.",
        "Give it an `IncomingStation` if it is one, and correct its station or its place if not.";
    NoStartStation = Warning "no-start-station",
        "No referent of an alignment has a `Station`, though a referent's name or a property of \
         the alignment itself suggests a start station. Stations count from 0.",
        "Nest a referent with `Pset_Stationing` in the alignment, or set `startStation`.";
    TwoStartStations = Warning "two-start-stations",
        "In an older edition, the layout's `StartDistAlong` and the referent at the start give \
         different stations. The referent's is used.",
        "Check the station of a known product.";
    RelativeMeasure = Warning "relative-measure",
        "Under `LRM_RELATIVE`, a referent's `Station` is not its distance from any post. Its \
         placement is used.",
        "Correct the measure, or position the referent by its post with `IfcRelPositions`.";
    StationLabel = Warning "station-label",
        "A referent that only labels a point has a `Station` over 1 m from the station of its \
         place. The label is kept, and sets no stations.",
        "Correct the label or its place. If it is an equation, give it an `IncomingStation`.";
    OldStations = Warning "old-stations",
        "A marker has a station of its own that the start station does not lead to, as after an \
         edit of `startStation` in a version 1 model file. It makes an equation.",
        "Remove `station` from each marker, or give an equation its `incomingStation`.";
}

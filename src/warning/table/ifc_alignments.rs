//! Reading IFC: alignments.

use crate::warning::code::warnings;

warnings! {
    "Reading IFC: alignments";
    NoClosingSegment = Note "no-closing-segment",
        "A layout does not end with the segment of length 0 that IFC asks for. It ends where \
         its last segment does.",
        "Nothing is lost. `chainage convert` writes the closing segments.";
    AggregatedLayout = Note "aggregated-layout",
        "An alignment aggregates its layouts, or a layout its segments, where IFC has them nested. \
         They are read all the same, with the segments in the order of travel.",
        "Nothing is lost. `chainage convert` nests them.";
    NegativeLength = Note "negative-length",
        "A segment has a negative length of up to 0.1 m, as where two curves overlap. In plan the \
         segment before it is cut back, and in profile and cant the later one counts.",
        "Nothing is lost. `chainage convert` leaves the sliver out.";
    CurveMismatch = Warning "curve-mismatch",
        "A layout and the curve that stands for it are over 5 mm apart. The message says which is \
         used, and what in the file bears it out.",
        "Check a known point, and export the file again; `chainage check` says where they part.";
    CurveTerms = Note "curve-terms",
        "A curve has the joints of its layout, but its transitions have wrong terms and miss them. \
         The layout is used, and no product is in doubt.",
        "Nothing is lost. `chainage convert` generates curves from the layouts.";
    PlacementsInStations = Warning "placements-in-stations",
        "The placements along an alignment count in stations, as its profile does. The station at \
         the start is taken off their distances.",
        "Check a known product.";
    NoHeights = Warning "no-heights",
        "An alignment has a vertical layout or a curve in 3D, but neither gives a height along its \
         plan. It is kept without a profile.",
        "Export it again with its vertical layout.";
    LooseLayout = Warning "loose-layout",
        "A layout belongs to no alignment, and is not read.",
        "Nest the layout in its alignment.";
    StrayNested = Note "stray-nested",
        "A layout nests something that is no segment. The layout is read without it.",
        "Nest referents in the alignment, and only segments in a layout.";
    DirectionUnit = Note "direction-unit",
        "Horizontal segments meet only if their directions are in another unit than the file's \
         own, and are read in that unit.",
        "Nothing is lost. `chainage convert` writes the directions in the file's unit.";
    ArcRadii = Warning "arc-radii",
        "A circular arc has two different radii. The first is used.",
        "Make them equal, or make the segment a transition.";
    ArcOneRadius = Note "arc-one-radius",
        "A circular arc gives its radius at one end, and 0 at the other. It has that radius \
         throughout.",
        "Nothing is lost. `chainage convert` writes both.";
    ConstantCant = Warning "constant-cant",
        "A segment of constant cant ends at other heights than it starts. The start is used \
         throughout.",
        "Make them equal, or make the segment a ramp.";
    RailHeadDistance = Warning "rail-head-distance",
        "An IFC file or a table gives cant, but not the distance between the centres of the \
         rail heads. It is taken as 1.5 m.",
        "Unless the track is of standard gauge, state `RailHeadDistance` or \
         `--rail-head-distance`.";
    SecondCant = Warning "second-cant",
        "An alignment has more than one cant layout. The first is used.",
        "Remove the others, or give each an alignment of its own.";
    EmptyAlignment = Warning "empty-alignment",
        "An alignment has no length in plan. From IFC it is kept without geometry, and from \
         LandXML it is left out.",
        "Export it again with its geometry, or remove it.";
    BrokenCurve = Warning "broken-curve",
        "An alignment's curve cannot be read, and is passed over. Any layouts are used, and \
         whatever only that curve gives is missing.",
        "Correct the curve; `chainage convert` generates curves from the layouts.";
    FittedCurve = Note "fitted-curve",
        "A curve has a shape that no kind of segment has, as an offset curve does. Segments \
         are fitted to it within 0.0001 mm.",
        "The points are right, but the segments are not the designer's. For those, export the \
         layouts.";
    SegmentReading = Note "segment-reading",
        "The length or the sense of an `IfcCurveSegment` is not as the standard has it. It is \
         read so that it meets the next segment.",
        "Nothing is lost. `chainage convert` writes the segments as the standard has them.";
    CurveWithoutAlignment = Note "curve-without-alignment",
        "Distances are measured along a curve that belongs to no alignment, or is a further \
         profile's. The curve becomes an alignment, named after its instance.",
        "Make the curve the shape of an `IfcAlignment`.";
    ChildPlacement = Warning "child-placement",
        "A child alignment shares its parent's plan, but has another placement. The parent's \
         is used.",
        "Give both the same placement.";
    DistancesFromZero = Warning "distances-from-zero",
        "In an older edition, the profile fits the plan only if its distances leave out \
         `StartDistAlong`. It is read so.",
        "Check a known height.";
}

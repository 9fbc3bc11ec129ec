//! Stakes and curve tables.

use crate::warning::code::warnings;

warnings! {
    "Stakes and curve tables";
    StakePastCentre = Warning "stake-past-centre",
        "An offset to the inside of a curve is larger than its radius, so the stakes there run \
         backwards. They are listed all the same.",
        "Stake that stretch with a smaller offset.";
    PointsApproximate = Warning "points-approximate",
        "The segments have small gaps or kinks, so the line that their intersection points give is \
         over 1 mm from them. The message says how far.",
        "For the exact line, take the table of segments.";
    MapScaled = Warning "map-scaled",
        "A table or LandXML in map coordinates has its lengths, radii and stations measured on the \
         map, whose scale is not 1. Stations are the design's at the start and after each equation.",
        "For the design's own figures, leave `--map` out.";
    RowsFollow = Warning "rows-follow",
        "A segment of a printed table has been edited, and ends elsewhere. The segments after it \
         move along as one piece. The message says how far.",
        "To change a curve between straights that stay, edit the table of intersection points.";
    DerivedCell = Warning "derived-cell",
        "A cell that only reports what follows from others, such as a tangent length, does not \
         agree with them. It is not used.",
        "Edit the cells that it follows from, or empty it.";
    StaleCells = Note "stale-cells",
        "An edit of a printed table has left the cells that follow from it out of date. They are \
         not used.",
        "Print the table again from the new file.";
    OtherStations = Warning "other-stations",
        "The stations in a table of profile or cant are not those of the plan. A printed table's \
         distances are used. In another, stations that count from 0 are taken for distances.",
        "For the stations to count, remove the column of distances, or state the start station.";
    SwayWithoutCant = Warning "sway-without-cant",
        "A Viennese bend sways with the cant, but its plan is built with no cant. Clothoids take \
         its place, within 0.01 mm.",
        "To keep the bend, build the plan together with its table of cant.";
}

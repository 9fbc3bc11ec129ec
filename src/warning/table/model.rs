//! The model, from any format.

use crate::warning::code::warnings;

warnings! {
    "The model, from any format";
    NoAlignments = Warning "no-alignments",
        "The file has no alignments. IFC2X3 and IFC4 cannot have any.",
        "Export the alignments too, as IFC 4.3 or LandXML.";
    PlanGap = Warning "plan-gap",
        "A horizontal segment starts over 1 mm from the end of the one before, or in a table \
         in another direction. Each is taken from its own start.",
        "Correct the start, length or radius; `chainage check` lists every joint.";
    PlanKink = Warning "plan-kink",
        "The direction in plan jumps by over 0.001 rad (0.057°) at a joint, or at an \
         intersection point with no radius. The kink is kept.",
        "Unless it is meant, correct the direction or add a curve.";
    ProfileGap = Warning "profile-gap",
        "A vertical segment starts over 1 mm from the end of the one before. Each is taken \
         from its own start.",
        "Correct the distance, height or gradient; `chainage check` lists every joint.";
    ProfileInStations = Warning "profile-in-stations",
        "The profile is as long as the plan but starts at the start station, so its distances \
         may be stations. They are still taken as distances.",
        "Check a known height. If it is wrong, count the profile from 0.";
    ImpossibleCant = Warning "impossible-cant",
        "The cant is greater than the distance between the rails. The values are kept, but \
         nothing can be placed on them.",
        "Check their unit: they may be millimetres.";
    IncomingStation = Warning "incoming-station",
        "The station back at an equation is over 10 mm from the station that is reached \
         there. Stations do not depend on it.",
        "Check the equation's place, and that stations are in the file's unit of length.";
    BeyondEnd = Warning "beyond-end",
        "An element lies beyond an end of the plan or of the profile. Its coordinates \
         continue the end tangent.",
        "Check its distance, or lengthen the layout.";
}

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
    PlanCorner = Note "plan-corner",
        "Two straights meet at an angle, as in a polyline, and the rest of the plan bears the \
         angle out.",
        "Nothing, unless there should be a curve.";
    ProfileGap = Warning "profile-gap",
        "A vertical segment starts over 1 mm from the end of the one before. Each is taken \
         from its own start.",
        "Correct the distance, height or gradient; `chainage check` lists every joint.";
    ProfileInStations = Warning "profile-in-stations",
        "A profile counts in stations where its format asks for distances, or the other way \
         round. Where the plan bears that out, the profile is moved by the amount in the \
         message. Where it would fit either way, it is kept.",
        "Check a known height.";
    ProfileOutside = Warning "profile-outside",
        "A profile lies off the plan: wholly, for the most part, or past one end and short of the \
         other. No other way of counting is borne out, so it is kept where it is.",
        "Check a known height, and what the profile's stations or distances count from.";
    CantStations = Warning "cant-stations",
        "A cant fits the plan only if it counts in stations where its format asks for \
         distances, or the other way round. It is moved by the amount in the message.",
        "Check the cant in a curve.";
    CantOutside = Warning "cant-outside",
        "A cant lies off the plan: wholly, for the most part, or past one end and short of the \
         other. No other way of counting is borne out, so it is kept where it is.",
        "Check the cant in a curve, and what its stations or distances count from.";
    Overhang = Note "overhang",
        "A profile or cant runs a little past one end of the plan, and stops short of the other.",
        "Nothing, unless it should reach both ends.";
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

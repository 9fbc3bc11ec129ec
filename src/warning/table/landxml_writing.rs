//! Writing LandXML.

use crate::warning::code::warnings;

warnings! {
    "Writing LandXML";
    Unit = Note "unit",
        "LandXML or DXF does not have the unit of length, so metres are written.",
        "Choose another with `--units`, if metres do not suit.";
    FittedPlan = Warning "fitted-plan",
        "LandXML cannot hold a horizontal segment, such as a Viennese bend. Clothoids follow \
         it within the tolerance.",
        "For a closer fit, lower `--tolerance`.";
    FittedProfile = Warning "fitted-profile",
        "LandXML has no vertical clothoid. Parabolas follow it within the tolerance.",
        "For a closer fit, lower `--tolerance`.";
    BridgedProfile = Warning "bridged-profile",
        "The profile has a gap or a step, which LandXML cannot hold. A straight bridges it.",
        "Close the gap in the source.";
    CantPivot = Warning "cant-pivot",
        "The cant turns about no one point, as LandXML needs. The cant is kept, but both \
         rails are too high or low by up to the amount in the message.",
        "Where the heights of the rails matter, use IFC.";
    Tilted = Warning "tilted",
        "An alignment's placement tilts it, or its map has one scale in x and another in y. \
         LandXML gets straights within the tolerance, with no cant or further profiles. iTwin \
         gets the layouts in their own coordinates.",
        "Level the placement. In an iModel, apply the `HorizontalAlignment`'s placement to \
         its points.";
}

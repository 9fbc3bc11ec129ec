//! DXF.

use crate::warning::code::warnings;

warnings! {
    "DXF";
    DrawnFlat = Note "drawn-flat",
        "An alignment, or a part of it, has no profile. That is drawn at height 0, on the layer \
         `No profile`.",
        "Stake out no heights from that layer.";
    DistortedPlan = Note "distorted-plan",
        "An alignment's placement tilts it, or the map has one scale in x and another in y. Its \
         arcs are no arcs in the drawing, so chords follow them within the tolerance.",
        "For a closer fit, lower `--tolerance`.";
}

//! Writing onto a base.

use crate::warning::code::warnings;

warnings! {
    "Writing onto a base";
    NotMerged = Warning "not-merged",
        "An edit that moves nothing, such as a change of unit, could not be made in the base. \
         The output differs from the model as the message says.",
        "Write without `--base`, or make that edit in the program that made the base.";
    PartNotMoved = Warning "part-not-moved",
        "A part of a moved element, or a sweep along a moved alignment, stays where it was. It \
         is placed on a grid, or its shape is not in that alignment's coordinates alone.",
        "Move it in the program that made it.";
    GeometryRestated = Note "geometry-restated",
        "An edit needed a layout that the base states in its own way, such as in the wrong \
         angle unit or by a polyline. The layout and its curve are written whole, as read.",
        "None needed.";
    ShapeNotMoved = Warning "shape-not-moved",
        "A product that only referents locate has a new location, but its shape stays where \
         it was.",
        "Move the shape in the program that made it.";
    ElementKept = Warning "element-kept",
        "An element that the model no longer has stays in the file, as things outside the \
         model belong to it.",
        "Remove it, with what it holds, in the program that made the base.";
    OffsetFollows = Warning "offset-follows",
        "An alignment that is an offset curve has moved with the alignment that it is offset \
         from, though the model leaves it in place.",
        "Check its new place. To keep the old one, write without `--base`.";
}

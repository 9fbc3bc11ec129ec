//! Writing onto a base.

use crate::warning::code::warnings;

warnings! {
    "Writing onto a base";
    NotMerged = Warning "not-merged",
        "An edit that moves nothing, such as a change of unit, could not be made in the base. \
         The output differs from the model as the message says.",
        "Write without `--base`, or make that edit in the program that made the base.";
    PartNotMoved = Warning "part-not-moved",
        "An assembly has moved, but a part of it has not, since each part has its own \
         location.",
        "Move the parts too, or use `chainage place`, which takes them along.";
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

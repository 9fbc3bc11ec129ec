//! Extents as linear locations.

use crate::warning::code::warnings;

warnings! {
    "Extents as linear locations";
    ExtentAlongAnother = Warning "extent-along-another",
        "A product is located along one alignment, and was measured along another. It keeps its \
         location and gets no second one, as an element lies along one alignment only.",
        "Measure along its own with `--alignment`. A property set records the extent all the same.";
    ExtentsAsProperties = Warning "extents-as-properties",
        "The edition cannot position a product between two referents, so extents are recorded as \
         property sets alone. The products have no linear location.",
        "Run `chainage upgrade` first, or use `chainage convert --extents`.";
    ExtentsRescaled = Warning "extents-rescaled",
        "The other file's lengths have another scale, and the alignment is brought in at this \
         file's. The recorded distances and stations differ from those of the table.",
        "Check the scales of both map conversions. A property set has the table's values.";
}

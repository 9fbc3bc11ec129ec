//! Reading what an export wrote.

use crate::warning::code::warnings;

warnings! {
    "Reading what an export wrote";
    PositionLeftOut = Warning "position-left-out",
        "A referent marks the start or the end of a product, but lies along another alignment than \
         the product. A location has one alignment, so the product is read without that end.",
        "Place the referent on the product's alignment, or split the product where the alignments \
         meet.";
}

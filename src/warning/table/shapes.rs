//! Shapes of products.

use crate::warning::code::warnings;

warnings! {
    "Shapes of products";
    BrokenShape = Warning "broken-shape",
        "An item of a product's shape is unsound, and is left out of its extent. A shape that \
         passes a limit is left out whole.",
        "Repair the instance that the message names, or export the product again.";
    UnreadShape = Warning "unread-shape",
        "A product's shape has a kind of item, curve, profile or surface that is not read, so \
         its extent lacks that item.",
        "Export the product as a tessellation or a B-rep.";
    DoubtfulShape = Warning "doubtful-shape",
        "A shape departs from the standard, or has a face that may bulge past its edges. The \
         message says how it is read.",
        "Check the product's extent in a viewer, or export it as a tessellation.";
}

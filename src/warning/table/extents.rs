//! Extents.

use crate::warning::code::warnings;

warnings! {
    "Extents";
    ProductFarOff = Warning "product-far-off",
        "A product lies over 1 km from every alignment that it may be measured along. It is \
         measured as it stands.",
        "Check the units and the map conversions of both files, and the product's placement.";
    UnplacedProduct = Warning "unplaced-product",
        "A product's record or placement is unsound, so nothing says where its shape is. It has \
         no extent, and is missing from that of its assembly.",
        "Mend the instance that the message names.";
    UnsoundAssembly = Warning "unsound-assembly",
        "An assembly is a part of itself, and is taken as the sum of all that it leads to. Or \
         assemblies are nested past the limit, and one of them has no extent.",
        "Mend the `IfcRelAggregates` of the product that the message names.";
}

//! Markers, properties and elevations of placed products.

use crate::warning::code::warnings;

warnings! {
    "Markers, properties and elevations of placed products";
    ElevationFarFromProfile = Warning "elevation-far-from-profile",
        "An elevation is over 50 m above or below the profile. The product is put there.",
        "Check the unit. If elevations are heights on the map, pass `--map`; if they are heights \
         above the profile, name the column `offset_up`.";
    NoProperties = Warning "no-properties",
        "A property set is asked for, but every column that has a value is one that `place` knows, \
         so no product gets the set.",
        "Rename a column that is meant as a property, such as `type` to `sign type`.";
}

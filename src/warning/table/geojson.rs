//! GeoJSON.

use crate::warning::code::warnings;

warnings! {
    "GeoJSON";
    UnnamedGrid = Warning "unnamed-grid",
        "GeoJSON in the project's grid cannot name that grid, as it has no EPSG code. A GIS \
         takes the numbers for degrees.",
        "Pass `--crs`, or set the system in the GIS.";
    HeightsBeyondProfile = Warning "heights-beyond-profile",
        "A line of GeoJSON reaches past an end of its profile. Every position needs a height, \
         so those there continue the gradient at that end.",
        "Do not rely on those heights, or lengthen the profile.";
}

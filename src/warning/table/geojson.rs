//! GeoJSON.

use crate::warning::code::warnings;

warnings! {
    "GeoJSON";
    TwoSystems = Warning "two-systems",
        "The name and the well-known text of the file's reference system are of different \
         systems. The name is used.",
        "If the other is right, pass it as `--crs`.";
    HiddenCode = Warning "hidden-code",
        "The reference system's name gives no usable code, so one is taken from another \
         field, such as its description.",
        "If the system in the message is wrong, pass `--crs`.";
    DatumAccuracy = Warning "datum-accuracy",
        "The system's datum is taken to WGS 84 without a grid, or with no shift at all. \
         Positions may be off by metres or more, as the message says.",
        "For survey accuracy, transform the map coordinates with the official grid.";
    Axes = Warning "axes",
        "The system's axes do not point east and north. The file's x and y are taken as those \
         axes.",
        "Check the result on a map.";
    SystemUnit = Warning "system-unit",
        "The file's unit is not that of the reference system. Coordinates are converted, \
         except that one kind of foot is taken for the other.",
        "Check that the system is the right one, as many exist in both metres and feet.";
    DoubtfulPosition = Warning "doubtful-position",
        "A point lies far from the system's area, or so near its origin that it looks like a \
         site coordinate. It is converted all the same.",
        "Check the system, the map conversion and the order of x and y.";
}

//! Reference systems.

use crate::warning::code::warnings;

warnings! {
    "Reference systems";
    TwoSystems = Warning "two-systems",
        "The code and the well-known text of the file's reference system are of different \
         systems. The code is used.",
        "If the other is right, pass it as `--crs`.";
    HiddenCode = Warning "hidden-code",
        "The reference system's name gives no usable code, so one is taken from another \
         field, such as its description, or from EPSG's name for the system.",
        "If the system in the message is wrong, pass `--crs`.";
    UnknownSystem = Warning "unknown-system",
        "The reference system of a new design is not projected, or its code is not known. It \
         is written all the same, and no program can put the line on a map by it.",
        "Give `--crs` the code of the grid that the coordinates are in.";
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
        "A point lies far from the system's area, looks like a site coordinate, or seems to \
         be shifted twice. It is converted all the same. The message names the likely cause.",
        "Check the system, the unit, the map conversion and the order of x and y.";
    BesideZone = Note "beside-zone",
        "A point lies east or west of the system's zone, but no further than countries widen \
         a zone to cover their land.",
        "None, if the project uses that zone.";
    TwoConversions = Warning "two-conversions",
        "Two contexts of an IFC file have map conversions that put the project in different \
         places. That of the model's context is used.",
        "Check a known point, and make the conversions alike.";
    MisnamedUnit = Warning "misnamed-unit",
        "The unit of a map or of its project has the name of one unit and the factor of \
         another. The factor is used.",
        "Correct the `IfcConversionBasedUnit`.";
    UnstatedMapUnit = Warning "unstated-map-unit",
        "The reference system has no `MapUnit`, and the map conversion lies in its area only \
         in the system's own unit, not in the project's. The system's unit is used.",
        "Check a known point, and state `MapUnit` and `Scale`.";
}

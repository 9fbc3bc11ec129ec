//! Tables.

use crate::warning::code::warnings;

warnings! {
    "Tables";
    AngleUnit = Warning "angle-unit",
        "A table states no unit for its directions. They are read in the unit that makes the \
         segments meet.",
        "State the unit in the table's header or with `--angles`.";
    CodePage = Warning "code-page",
        "The table is not Unicode, and is read as Windows-1252.",
        "If letters come out wrong, name its code page with `--encoding`, or save it in UTF-8.";
    RivalColumns = Warning "rival-columns",
        "Two columns give the same thing. The one that the message names first is used.",
        "Rename or remove the other.";
    UnknownColumns = Warning "unknown-columns",
        "Some columns are not known, and are not used.",
        "If one should count, correct its heading.";
    RadiusSign = Warning "radius-sign",
        "Horizontal segments do not meet, but would with the opposite sign of radius. The \
         signs are kept.",
        "Make a radius positive to the left and negative to the right.";
    SteepGradient = Warning "steep-gradient",
        "A gradient with no unit is rise over run, and this one is over 20 %. It is taken as \
         it stands.",
        "For percent or per mille, write % or ‰ in the header or the cell.";
    ProfileReach = Warning "profile-reach",
        "The profile starts or ends over 10 mm from where the plan does. It is kept as it is.",
        "Check `--start-station`, and whether the table has stations or distances.";
    CantGap = Warning "cant-gap",
        "A cant segment starts over 1 mm, along or in height, from the end of the one before. \
         Each is taken from its own start.",
        "Correct the rows that the message lists.";
    CantReach = Warning "cant-reach",
        "The cant starts or ends over 10 mm from where the plan does. It is kept as it is.",
        "Check `--start-station`, and whether the table has stations or distances.";
    UnknownClass = Warning "unknown-class",
        "A new product's class is no product of IFC. The word is kept as its object type.",
        "Write an entity such as `IfcSignal`, `IfcSign` or `IfcReferent`.";
    RotationUnit = Warning "rotation-unit",
        "A rotation with no unit looks like radians, but is read as degrees.",
        "State the unit in the header or with `--angles`.";
    UnknownId = Warning "unknown-id",
        "No product has a row's GlobalId, so a product is added with it.",
        "If the row was to move a product, correct the GlobalId.";
    PlacedTwice = Warning "placed-twice",
        "A row adds a product with the name, class and place of an earlier one. Both are \
         kept.",
        "Remove the row. To move a product, give its `global_id`.";
    Rounded = Warning "rounded",
        "A cell is over 1 mm from the present value, but looks like that value rounded. It is \
         taken as no change.",
        "To set exactly this value, write it with more decimals.";
    CoordinatesEdited = Warning "coordinates-edited",
        "A row's `x`, `y` or `z` is neither where its product now is nor where it was. \
         Coordinates do not move a product.",
        "Edit its distance and offsets, which `chainage locate` finds for a point, or empty \
         the coordinates.";
    PostIgnored = Warning "post-ignored",
        "A row's post and the way past it do not give the place that its distance or station \
         does. The distance or station is taken.",
        "Empty the cells that should not count.";
    EmptyOffset = Warning "empty-offset",
        "The table has a column of lateral offsets, but the cell of a new element is empty. \
         The element is put on the centre line.",
        "Write the offset, or 0.";
    FacingLost = Warning "facing-lost",
        "A row with no rotation locates a product whose present placement cannot be worked \
         out. The product is turned to face along the alignment.",
        "Give the row a rotation.";
    ClassKept = Warning "class-kept",
        "A row gives an existing product another class or predefined type. The product keeps \
         its own.",
        "Change the class in the model file, and write that with `--base`.";
    StationsMoved = Warning "stations-moved",
        "A row moves a referent that stations count from, so the stations after it change. \
         The table's stations are taken as those before the move.",
        "Print the table again before further edits.";
}

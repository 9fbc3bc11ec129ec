//! Reading IFC: records, units and the map.

use crate::warning::code::warnings;

warnings! {
    "Reading IFC: records, units and the map";
    SchemaLabel = Note "schema-label",
        "`FILE_SCHEMA` names an edition that is unknown or does not fit the content. The file \
         is read as the edition that the message names.",
        "Name the file's true edition in `FILE_SCHEMA`.";
    OtherEdition = Note "other-edition",
        "An instance has the attributes of another edition than the header names, and is read \
         as that edition defines it.",
        "Export the file again, in one edition.";
    SurplusAttributes = Note "surplus-attributes",
        "An instance has more values than its entity has attributes. The last ones are \
         ignored.",
        "Remove them, or export the file again.";
    MissingAttributes = Note "missing-attributes",
        "An instance has fewer values than its entity has attributes. The last attributes are \
         taken as unset.",
        "Write `$` for each, or export the file again.";
    UnknownEntity = Warning "unknown-entity",
        "An object is of an entity that IFC4X3_ADD2 does not have. It is kept as a proxy.",
        "Give it an entity of the standard.";
    MalformedId = Warning "malformed-id",
        "A GlobalId is not 22 digits of IFC's base 64. A derived one stands for it.",
        "Give the object a valid GlobalId, if other systems know it by that.";
    RepeatedId = Warning "repeated-id",
        "Two objects in a file, or two layouts or segments in a model that is written, have \
         the same GlobalId. One keeps it, and the other gets a derived one.",
        "Give each a GlobalId of its own.";
    BrokenProperty = Warning "broken-property",
        "A property or a property set cannot be read, and is left out.",
        "Correct the record; `chainage check` marks the fault.";
    SeveralProjects = Warning "several-projects",
        "An IFC or iTwin file has more than one project. The first gives the units, and in \
         iTwin the map conversion.",
        "Check that all have the same units, or keep one project to a file.";
    NoUnits = Warning "no-units",
        "An IFC or LandXML file states no unit of length. Metres are assumed.",
        "Check a known length, and state the unit in the file.";
    TwoUnits = Warning "two-units",
        "The project has two different units for one quantity. The first is used.",
        "Remove the wrong one.";
    BrokenUnit = Warning "broken-unit",
        "A unit other than those of length and angle cannot be read, and is passed over.",
        "Correct the unit, and check the properties that are measured in it.";
    BrokenMap = Warning "broken-map",
        "The map conversion cannot be read, or leads to no projected system. It is left out, \
         so there are no map coordinates.",
        "Correct the conversion and its `IfcProjectedCRS`.";
    NoMapConversion = Warning "no-map-conversion",
        "The file names a projected system, but has no map conversion to it. Project \
         coordinates are taken as map coordinates.",
        "Check a known point, and add an `IfcMapConversion`.";
    MapScale = Warning "map-scale",
        "In IFC, the map conversion's `Scale` does not fit the units: one near 1 is applied \
         on top of the change of unit, and any other as it stands. LandXML cannot hold a \
         scale, so it is written in project coordinates, with no reference system.",
        "In IFC, check `Scale` and `MapUnit`. For LandXML on the map's grid, give `--map`.";
    MovedContext = Warning "moved-context",
        "The `WorldCoordinateSystem` of a context is moved or turned. Programs disagree on \
         what that means, and coordinates are given without it. `extents --along` applies it \
         if that brings the products to the line.",
        "Check a known point, and put the shift in the map conversion.";
}

//! Reading LandXML.

use crate::warning::code::warnings;

warnings! {
    "Reading LandXML";
    Encoding = Warning "encoding",
        "The file is not in the encoding that it declares. It is read as UTF-8 or \
         Windows-1252.",
        "Check the accented letters in names.";
    Entity = Note "entity",
        "An `&` in an attribute starts none of XML's own entities. The attribute is kept as \
         it is written.",
        "Write `&amp;`.";
    HeightUnit = Warning "height-unit",
        "`elevationUnit` is not the unit of length, and heights are read in it.",
        "Check a known height.";
    RotationAngle = Warning "rotation-angle",
        "The `CoordinateSystem` has a `rotationAngle`. It is not applied, as LandXML gives it \
         no centre.",
        "Check a known point, and export in the map's own coordinates.";
    Edited = Warning "edited",
        "A LandXML or iTwin file was edited after chainage wrote it. The edited data is read, \
         and the exact definition that chainage stored beside it is dropped.",
        "If the edit was meant, nothing. Segment names and exact curves may be lost.";
    LineLength = Warning "line-length",
        "A `Line`'s length is over 10 mm from the distance between its points. The points are \
         used.",
        "Check the stations after it.";
    CurvePoints = Warning "curve-points",
        "A `Curve`'s radius, length or `rot` contradicts its points. It is read to fit the \
         points, with the radius and length in the message.",
        "Compare those with the design.";
    ChordStations = Warning "chord-stations",
        "A `Curve` is measured by chords, so it is shorter in stations than along its arc. An \
         equation at its end keeps the file's later stations. Within the curve, stations are \
         ahead of the file's by up to the amount in the message.",
        "Within the curve, go by distances.";
    Superseded = Warning "superseded",
        "A plan has elements of several `state`s. Those that are not proposed and do not join \
         the proposed ones are left out.",
        "If both lines are needed, export each as an alignment.";
    HalfSine = Note "half-sine",
        "The model has no `sineHalfWave`, so clothoids follow it within 0.01 mm.",
        "Nothing.";
    SpiralType = Warning "spiral-type",
        "A `Spiral`'s `spiType` is not known. It is read as the kind of transition that ends \
         nearest its `End`, or with no `End` as a clothoid.",
        "Compare the kind in the message with the design.";
    SpiralPoints = Warning "spiral-points",
        "A `Spiral`'s `PI` or `rot` contradicts its ends and the element before it, which are \
         used instead.",
        "Correct the `PI` or `rot`.";
    SpiralEnd = Warning "spiral-end",
        "A `Spiral` ends over 2 mm from its stated `End`. Its length and radii are used.",
        "Check its `spiType`, length and radii.";
    CornerCurve = Warning "corner-curve",
        "The curve of an `AlignPI` does not fit between its straights: its points lie beside them, \
         or its length or `rot` gives another turn. The intersection points and the radii are used.",
        "Compare the curve with the design, or export the `CoordGeom`.";
    NoStaStart = Warning "no-sta-start",
        "Neither an alignment nor its first element has a `staStart`. Its stations count from 0.",
        "State the `staStart`.";
    ElementStation = Warning "element-station",
        "An element's `staStart` is not the station that the lengths and equations before it \
         reach. They are used.",
        "If the stations jump there, add a `StaEquation`.";
    AlignmentLength = Note "alignment-length",
        "An alignment's `length` is not the sum of its elements' lengths, which is used.",
        "Check that the plan was exported whole.";
    StationIncrement = Warning "station-increment",
        "An equation's `staIncrement` is neither `increasing` nor `decreasing`. It is read as \
         increasing.",
        "Correct the word if the stations fall.";
    CurveAtEnd = Warning "curve-at-end",
        "A vertical curve has a gradient on one side only, as at an end of the profile. It is \
         read as a plain `PVI`.",
        "Add a `PVI` beyond it.";
    VerticalRadius = Warning "vertical-radius",
        "A vertical curve's radius does not fit its length and gradients. From LandXML it is \
         read with the radius in the message, and from a table by its length and gradients.",
        "Correct the radius or the length.";
    FurtherProfile = Warning "further-profile",
        "A profile other than the main one cannot be read, and is left out.",
        "If it is needed, correct it where the message says.";
    NoDesignProfile = Note "no-design-profile",
        "An alignment has only ground lines or empty designs, and so no heights of its own.",
        "Export the design profile too, or ask for a further profile by name.";
    PointHeights = Warning "point-heights",
        "Only some points of a plan have heights, and the profile runs straight between them. \
         Or their heights are over 10 mm from the `ProfAlign`, which is used.",
        "Check a known height.";
    RotationPoint = Warning "rotation-point",
        "A `Cant`'s `rotationPoint` is not known. The inside rail is taken. The cant is right, \
         but both rails may be too high.",
        "Correct the word.";
    Gauge = Warning "gauge",
        "A `Cant` has no usable `gauge`. Standard gauge is taken.",
        "State the gauge.";
    CantUnit = Note "cant-unit",
        "In a metric file every `appliedCant` is below 0.5, so they are read as metres, not \
         millimetres.",
        "Check a known cant.";
    CantType = Warning "cant-type",
        "A `CantStation`'s `transitionType` is not known. The ramp is read as linear.",
        "Check the cant within the ramp.";
}

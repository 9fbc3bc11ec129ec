//! iTwin.

use crate::warning::code::warnings;

warnings! {
    "iTwin";
    MalformedGuid = Warning "malformed-guid",
        "An element's `federationGuid` is no GUID. Its GlobalId is derived from its id.",
        "Give it a valid GUID, if other systems know it by that.";
    Dangling = Warning "dangling",
        "An element refers to one that is not in the file. The reference is dropped.",
        "If the other element was not deleted on purpose, dump the iModel again.";
    PlacementAssumed = Warning "placement-assumed",
        "Nothing shows whether a plan or a profile moves with its element's placement. It is \
         taken to do so.",
        "Check a known point.";
    MalformedPlacement = Warning "malformed-placement",
        "The `placement` of an alignment or a located element cannot be read. It is ignored, \
         and with it any facing that only the placement gives.",
        "Correct it where the message says.";
    PlacementDisagrees = Warning "placement-disagrees",
        "An element's placement is over 1 mm from its linear location. The linear location is \
         used.",
        "If the element was moved on purpose, change its linear location too.";
    LengthDisagrees = Warning "length-disagrees",
        "An alignment's `lengthValue` is over 1 mm from the length of its horizontal. The \
         horizontal is used.",
        "Bring `lengthValue` up to date.";
    StrokeDisagrees = Warning "stroke-disagrees",
        "The path that an alignment shows starts or ends over 10 mm from its horizontal. The \
         horizontal is used.",
        "Find out which is up to date.";
    StrokeOnly = Warning "stroke-only",
        "An alignment has no horizontal, so it is read from the path that it shows, which may \
         be only chords.",
        "For the designed curves, give it a `HorizontalAlignment`.";
    Vienna = Warning "vienna",
        "A `vienna` spiral is read as a Viennese bend with no sway, since BIS has no cant.",
        "Check points within the bend, or take it from IFC.";
    Followed = Note "followed",
        "The model has no counterpart of a curve that is read, so others follow it within \
         0.001 mm.",
        "Nothing.";
    Approximated = Warning "approximated",
        "iTwin has no counterpart of a curve that is written, so others follow it within the \
         tolerance.",
        "For a closer fit, lower `--tolerance`.";
    DecreasingStations = Warning "decreasing-stations",
        "Stations fall from a referent on, but in BIS they always rise. That they fall is \
         written only to `jsonProperties`.",
        "In other programs, go by distances after that referent.";
    PositionApproximated = Warning "position-approximated",
        "BIS's distance and two offsets miss an element's point by more than the tolerance. \
         Its placement and its `jsonProperties` are exact.",
        "In other programs, go by the element's placement.";
    DistancesDisagree = Warning "distances-disagree",
        "A position's distance from the start is over 1 mm from where its referent puts it. The \
         one that was edited counts, or else the one that the element's placement bears out.",
        "Check where the element lies, and bring the other distance up to date.";
    NoGeolocation = Note "no-geolocation",
        "The model has no map conversion, so its iModel will not be geolocated.",
        "For a background map, give the model a reference system.";
    NotGeolocated = Warning "not-geolocated",
        "The map conversion does not lead to a place on Earth, so the iModel will not be \
         geolocated. The conversion is written only to `jsonProperties`.",
        "Name the reference system by its EPSG code, and check the map conversion.";
    FlatGeolocation = Warning "flat-geolocation",
        "The project is so large that the plane of an ECEF location puts its ends over 1 m from \
         their place on the map.",
        "Set the file's `geographicCoordinateSystem` too, with a program that can resolve it.";
    UnreadGeolocation = Warning "unread-geolocation",
        "An iModel's ECEF location or coordinate system cannot be made a map conversion. It is \
         ignored.",
        "Check the map conversion of the result, if it has one.";
    GeolocationDisagrees = Warning "geolocation-disagrees",
        "An iModel's coordinate system, its ECEF location and the map conversion in its \
         `jsonProperties` do not all agree. They count in that order.",
        "If the iModel was moved on purpose, nothing.";
    FittedMapConversion = Warning "fitted-map-conversion",
        "Only an ECEF location says where an iModel is. The map conversion is fitted to it, in \
         the system that the file names or else in UTM. Its heights are above the ellipsoid.",
        "Check a known point, and its height.";
}

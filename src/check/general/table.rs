//! The rows of the general rules.

use crate::check::rule::RuleTest::General;
use crate::check::rule::Severity::{Error, Warning};
use crate::check::rule::{Rule, group};

pub(in crate::check) fn rules() -> impl Iterator<Item = &'static Rule> {
    GENERAL.iter()
}

const GENERAL: &[Rule] = group! { "buildingSMART":
    "IFC101", Error, General,
        "The schema is IFC2X3, IFC4 or IFC4X3_ADD2. The service goes no further with any other.",
        "export the file as IFC4X3_ADD2";
    "IFC102", Error, General,
        "No entity, attribute, value or property set is one that the edition has deprecated.",
        "use what the standard has in its place, or leave it out";
    "IFC106", Warning, General,
        "Every point, property and other resource is used by something that has a GlobalId.",
        "remove the instance, or refer to it where it belongs";
    "BBX001", Error, General,
        "A shape has the identifier 'Box' exactly if it has the type 'BoundingBox'.",
        "label a bounding box with both words, and any other shape with neither";
    "BLT001", Error, General,
        "A door leaves its OperationType to its type, and has a word of the user's for it only if \
         it is USERDEFINED.",
        "unset OperationType on a typed door; with a UserDefinedOperationType, make it USERDEFINED";
    "BLT002", Error, General,
        "A window leaves its PartitioningType to its type, and has a word of the user's for it \
         only if it is USERDEFINED.",
        "unset PartitioningType on a typed window; with a UserDefinedPartitioningType, make it \
         USERDEFINED";
    "BLT003", Warning, General,
        "The parts of a stair are flights, slabs and railings.",
        "contain other elements in the spatial structure, or gather them in an IfcElementAssembly";
    "BRP002", Error, General,
        "The faces of a shell hang together.",
        "give each separate piece a shell of its own";
    "BRP003", Error, General,
        "A face with no surface of its own is flat, within the context's precision.",
        "split the face into triangles, or write its points with more digits";
    "GEM001", Error, General,
        "In a faceted Brep or a closed face set, two faces meet at each edge and run along it in \
         opposite directions.",
        "close the gaps and turn all faces outwards, or export the shape as an open surface";
    "GEM002", Error, General,
        "A space has a body that is swept, clipped, a Brep or a tessellation, and a footprint \
         beside a Brep.",
        "export the space with such a 'Body' shape, and add a 'FootPrint' shape to a Brep";
    "GEM003", Error, General,
        "No two shapes of a product have the same identifier.",
        "put the items into one shape, or give each shape an identifier of its own";
    "GEM004", Error, General,
        "The identifier and the type of a product's shape are among the standard's.",
        "use the standard's words, such as 'Body' with 'SweptSolid' or 'Axis' with 'Curve3D'";
    "GEM011", Error, General,
        "The segments of a product's curve are of one entity, which is IfcCurveSegment on a \
         gradient or reference curve.",
        "write every segment as an IfcCurveSegment";
    "GEM051", Warning, General,
        "The project has contexts, and each is a geometric one of the type 'Model', 'Plan' or \
         'NotDefined'.",
        "give the project an IfcGeometricRepresentationContext of the type 'Model'";
    "GEM052", Warning, General,
        "Each geometric context has a subcontext, and each subcontext a standard identifier.",
        "put shapes in subcontexts such as 'Body' and 'Axis'";
    "GEM111", Error, General,
        "No two points of a polyline or a polygon coincide, but a closed polyline ends with the \
         very instance that it starts with.",
        "remove the repeated point, and close a polyline by naming its first point again";
    "GEM112", Error, General,
        "No two points in a row of an indexed curve coincide.",
        "remove the repeated point";
    "GEM113", Error, General,
        "The three points of an arc in an indexed curve are not in a line.",
        "write the segment as an IfcLineIndex";
    "GRF001", Error, General,
        "All geometric contexts have the same coordinate operation, or none has any.",
        "give each context an operation with the same values and the same target";
    "GRF003", Warning, General,
        "A file with a building or another facility has a coordinate reference system.",
        "add an IfcProjectedCRS and an IfcMapConversion";
    "GRF004", Error, General,
        "A system or a datum that starts with `EPSG:` has the code of a current reference system.",
        "look the system up at epsg.org, and write its code like EPSG:25832";
    "GRF005", Warning, General,
        "A map conversion's scale is the project's unit of length divided by the map's.",
        "set Scale to that quotient, and put a grid's scale factor into an IfcMapConversionScaled";
    "GRF006", Error, General,
        "A reference system is named by an EPSG code, or is named 'WKT' and has well-known text.",
        "name it like EPSG:25832, or name it 'WKT' and define it by an IfcWellKnownText";
    "GRF007", Error, General,
        "An EPSG system that is given as the vertical datum is a vertical or a compound one.",
        "give the code of the system of heights, such as EPSG:5703 for NAVD88";
    "GRF008", Error, General,
        "A rigid operation shifts by lengths or by angles.",
        "write both coordinates as IfcLengthMeasure, or both as IfcPlaneAngleMeasure";
    "GRP001", Error, General,
        "No group is a member of itself, directly or through other groups.",
        "take one of the groups out of its IfcRelAssignsToGroup";
    "MPD001", Error, General,
        "The shapes that a shape maps have its identifier, and are all of one type.",
        "give the mapped shapes the same identifier, and map shapes of one type only";
    "OJT001", Error, General,
        "What is USERDEFINED says as what, and an object leaves its predefined type to a type \
         that has one.",
        "state the predefined type once: on the type, or on an object whose type has none";
    "PJS001", Error, General,
        "The project's converted units have the standard's names and factors, over SI units.",
        "define the unit as the standard does, such as 'foot' as 0.3048 of the METRE";
    "PJS002", Error, General,
        "A project declares only types, libraries, templates, groups, actors, controls, processes \
         and resources.",
        "take a product out of the IfcRelDeclares, and put it in the spatial structure";
    "PJS003", Error, General,
        "Each GlobalId has the length, the characters and the first digit of a compressed UUID.",
        "give the instance a new GlobalId";
    "PJS101", Warning, General,
        "The file has exactly one project.",
        "deliver each project in a file of its own, with one IfcProject";
    "PSE001", Error, General,
        "A set whose name starts with `Pset_` is one of the standard's, with its properties, types \
         and values, on an object that it is for.",
        "follow the standard's set, and put your own properties in a set with another prefix";
    "PSE002", Warning, General,
        "No other set's name starts with `pset`, in any letter case.",
        "start the name with a prefix of your own, such as the project's";
    "QTY001", Error, General,
        "A set whose name starts with `Qto_` is one of the standard's, with its quantities and its \
         method, on an object that it is for.",
        "follow the standard's set, and put your own quantities in a set with another prefix";
    "SPS002", Error, General,
        "The project, sites, facilities, their parts and spaces aggregate each other in that \
         order, and the project alone aggregates alignments.",
        "aggregate places from the project down, and contain elements in them";
    "SPS003", Error, General,
        "An element that is part of something is not contained in a place too.",
        "contain only the whole";
    "SPS005", Error, General,
        "An element is contained, aggregated, nested, cut out of or stuck to something, in exactly \
         one of these ways.",
        "give the element one such relationship, and remove any others";
    "SPS007", Error, General,
        "Elements, annotations and grids are contained in the spatial structure, unless they are \
         parts or features. Alignments and referents are not.",
        "contain each element in one place, and only reference an alignment from it";
    "SPS008", Warning, General,
        "A storey, a site, a bridge, a marine facility, a railway or a road has no shape of its \
         own.",
        "give the shape to an element in it, such as an IfcGeographicElement for terrain";
    "SWE001", Error, General,
        "No boundary of a profile crosses or touches itself.",
        "redraw the boundary, or split the profile in two";
    "SWE002", Error, General,
        "A derived profile is not mirrored by its operator, and a tapered solid has no mirrored \
         profile.",
        "mirror by an IfcMirroredProfileDef, and draw a tapered solid's profiles as they are";
};

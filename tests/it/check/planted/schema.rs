//! Faults against an edition's declarations.

use super::case::{Case, case};
use crate::check::support::{ALIGNMENT, CANT, IfcText, SIGNAL};

const POINT: &str = "IFCCARTESIANPOINT";

pub fn entities() -> Vec<Case> {
    let file = IfcText::railway();
    vec![
        case(
            "schema-label",
            file.swap("IFC4X3_ADD2", "IFC4"),
            "does not fit",
        ),
        case(
            "unchecked-edition",
            IfcText(file.swap("IFC4X3_ADD2", "IFC2X2").0.replace("=IFC", "=OLD")),
            "IFC2X2",
        ),
        case(
            "unknown-entity",
            file.swap("IFCSIGNAL", "IFCSEMAPHORE"),
            "IFCSEMAPHORE",
        ),
        case(
            "unknown-entity",
            file.add("#9000=IFCALIGNMENTCURVE($,$,$);"),
            "IFC4X3_RC2 has",
        ),
        case(
            "unknown-entity",
            file.add("#9000=(IFCPOINT()IFCREPRESENTATIONITEM());"),
            "complex",
        ),
        case(
            "abstract-entity",
            file.add("#9000=IFCCURVE();"),
            "IfcCurve is abstract",
        ),
        case(
            "attribute-count",
            file.set(SIGNAL, 8, "$,$"),
            "is 9 in IFC4X3_ADD2, not 10",
        ),
        case(
            "required-attribute",
            file.set(CANT, 7, "$"),
            "RailHeadDistance",
        ),
    ]
}

pub fn values() -> Vec<Case> {
    let file = IfcText::railway();
    vec![
        case(
            "value-type",
            file.set(SIGNAL, 2, "7"),
            "must be a string, but is the integer 7",
        ),
        case(
            "value-type",
            file.set(POINT, 0, "(0,0.,0.)"),
            "must be a real",
        ),
        case(
            "value-type",
            file.set(CANT, 7, "IFCPOSITIVELENGTHMEASURE(1.5)"),
            "only a select",
        ),
        case("value-type", file.set("IFCSIUNIT", 0, "$"), "derived"),
        case(
            "value-type",
            file.set("IFCCOMPOSITECURVE", 1, ".MAYBE."),
            ".T., .F. or .U.",
        ),
        case(
            "value-type",
            file.set("'Function'", 2, "IFCLABEL(3.)"),
            "must be a string",
        ),
        case(
            "select",
            file.set("IFCCURVESEGMENT", 2, "0."),
            "must name one of the types",
        ),
        case(
            "select",
            file.set("IFCCURVESEGMENT", 2, "IFCLABEL('')"),
            "does not offer",
        ),
        case("enumeration", file.set(SIGNAL, 8, ".LOUD."), ".LOUD."),
    ]
}

pub fn lists_and_references() -> Vec<Case> {
    let file = IfcText::railway();
    let project = file.name("IFCPROJECT(");
    vec![
        case(
            "aggregate-bounds",
            file.set(POINT, 0, "(0.,0.,0.,0.)"),
            "4 items, but takes at most 3",
        ),
        case(
            "aggregate-bounds",
            file.set("IFCRELPOSITIONS", 5, "()"),
            "needs at least 1",
        ),
        case(
            "repeated-item",
            file.set("IFCRELAGGREGATES", 5, "(#1,#2,#1)"),
            "#1 twice",
        ),
        case(
            "string-length",
            file.set(SIGNAL, 2, &format!("'{}'", "x".repeat(256))),
            "256 characters",
        ),
        case(
            "reference-type",
            file.set(SIGNAL, 5, &project),
            "must be an IfcObjectPlacement",
        ),
        case(
            "reference-type",
            file.set("IFCUNITASSIGNMENT", 0, "(#1)"),
            "must be an IfcUnit",
        ),
        case("dangling-reference", file.set(SIGNAL, 6, "#9999"), "#9999"),
        case(
            "dangling-reference",
            file.add("#9000=IFCUNHEARDOF(#9999);"),
            "#9999",
        ),
        case(
            "malformed-global-id",
            file.set(SIGNAL, 0, "'short'"),
            "5 characters",
        ),
        case(
            "malformed-global-id",
            file.set(SIGNAL, 0, "'4000000000000000000000'"),
            "does not start",
        ),
        case(
            "duplicate-global-id",
            file.set(SIGNAL, 0, &file.get(ALIGNMENT, 0)),
            "too",
        ),
    ]
}

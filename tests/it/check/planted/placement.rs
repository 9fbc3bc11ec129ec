//! Faults against the Product Linear Placement template.

use super::case::{Case, case};
use crate::check::support::{ALIGNMENT, IfcText, SIGNAL};

pub fn links() -> Vec<Case> {
    let file = IfcText::railway();
    let [linear, axes, point] =
        [&[5][..], &[5, 1], &[5, 1, 0]].map(|path| file.follow(SIGNAL, path));
    let moved = file.set(&file.follow(ALIGNMENT, &[5, 1, 0]), 0, "(10.,0.,0.)");
    let stray = file.add("#9000=IFCPOLYLINE((#1,#9001));\n#9001=IFCCARTESIANPOINT((500.,0.,0.));");
    vec![
        case(
            "placement-not-linear",
            file.set(SIGNAL, 5, &file.get(ALIGNMENT, 5)),
            "IfcSignal",
        ),
        case(
            "placement-relative-to",
            file.set(&linear, 0, "#1"),
            "must be an IfcObjectPlacement",
        ),
        case(
            "placement-origin",
            moved.set(&linear, 0, "$"),
            "no PlacementRelTo",
        ),
        case(
            "placement-distance",
            file.set(&linear, 1, "$"),
            "IfcAxis2PlacementLinear",
        ),
        case(
            "placement-distance",
            file.set(&axes, 0, "#1"),
            "#1 is an IfcCartesianPoint",
        ),
        case(
            "placement-orientation",
            file.set(&axes, 2, "#1"),
            "RefDirection",
        ),
        case(
            "placement-curve",
            file.set(&point, 4, &file.name(ALIGNMENT)),
            "is an IfcAlignment",
        ),
        case(
            "placement-alignment",
            stray.set(&point, 4, "#9000"),
            "IfcPolyline #9000",
        ),
    ]
}

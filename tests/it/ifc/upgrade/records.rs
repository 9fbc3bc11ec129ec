//! Single records under their current names, with their attributes in their current places.

use super::outcome::{left_out, record};
use super::whole_files::assert_valid_but_for;
use crate::ifc::import::legacy::{tramway, upgraded};

/// What `@` stands for in a record.
const ROOT: &str = "'0000000000000000000001',$,$,$";

/// The instances that the records refer to.
const RESOURCES: &str = "#101=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)),$);\n\
                         #102=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);";

const MESH: &str = "IFCTRIANGULATEDFACESET(#101,$,.T.,((1,2,3)),$)";

/// An edition, a record of it, and the same record after the upgrade.
const RECORDS: &[(&str, &str, &str)] = &[
    (
        "IFC4X2",
        "IFCBEAMSTANDARDCASE(@,$,$,$,$,.JOIST.)",
        "IFCBEAM(@,$,$,$,$,.JOIST.)",
    ),
    (
        "IFC4X2",
        "IFCBRIDGEPART(@,$,$,$,$,$,.PIER.)",
        "IFCBRIDGEPART(@,$,$,$,$,$,.NOTDEFINED.,.PIER.)",
    ),
    (
        "IFC4X2",
        "IFCQUANTITYCOUNT('n',$,$,2.5,$)",
        "IFCQUANTITYNUMBER('n',$,$,2.5,$)",
    ),
    (
        "IFC4X2",
        "IFCQUANTITYCOUNT('n',$,$,2.,$)",
        "IFCQUANTITYCOUNT('n',$,$,2,$)",
    ),
    (
        "IFC4X3_RC1",
        "IFCPLANT(@,$,$,$,$,$)",
        "IFCGEOGRAPHICELEMENT(@,$,$,$,$,.VEGETATION.)",
    ),
    (
        "IFC4X3_RC1",
        "IFCPAVEMENT(@,$,$,$,$,.F.)",
        "IFCPAVEMENT(@,$,$,$,$,.RIGID.)",
    ),
    (
        "IFC4X3_RC1",
        "IFCANNOTATION(@,$,$,$,.WIDTHEVENT.)",
        "IFCANNOTATION(@,'WIDTHEVENT',$,$,.USERDEFINED.)",
    ),
    (
        "IFC4X3_RC1",
        "IFCTRANSPORTELEMENT(@,$,$,$,$,IFCTRANSPORTELEMENTNONFIXEDTYPEENUM(.CARGO.))",
        "IFCVEHICLE(@,$,$,$,$,.CARGO.)",
    ),
    (
        "IFC4X3_RC1",
        "IFCFACILITYPART(@,$,$,$,$,$,IFCRAILWAYPARTTYPEENUM(.TRACKSTRUCTURE.),.REGION.)",
        "IFCRAILWAYPART(@,$,$,$,$,$,.REGION.,.TRACK.)",
    ),
    (
        "IFC4X3",
        "IFCTRIANGULATEDFACESET(#101,.T.,$,((1,2,3)),$)",
        MESH,
    ),
    ("IFC4X3", MESH, MESH),
    (
        "IFC4X3",
        "IFCMAPCONVERSION(#2,#102,1.,2.,3.,$,$,2.,3.,$)",
        "IFCMAPCONVERSIONSCALED(#2,#102,1.,2.,3.,$,$,2.,1.,1.5,1.)",
    ),
];

#[test]
fn entities_attributes_and_values_get_their_current_names_and_places() {
    for (label, old, new) in RECORDS {
        let records = format!("{RESOURCES}\n#100={};", old.replace('@', ROOT));
        let (text, report) = upgraded(&tramway(label, &records));
        assert_eq!(record(&text, 100), new.replace('@', ROOT) + ";");
        assert_eq!(left_out(&report), [""; 0], "{old}");
        // Each record stands alone, so a part of a facility has no whole.
        assert_valid_but_for("IfcSpatialStructureElement.WR41", &text);
    }
}

//! Reference systems and coordinate operations.

use super::scenario::{IFC2X3, IFC4, rule};

/// The system #10, with its name and its two datums.
fn system(name: &str, geodetic: &str, vertical: &str) -> String {
    format!("#10=IFCPROJECTEDCRS('{name}',$,'{geodetic}','{vertical}',$,$,$);")
}

#[test]
fn all_contexts_have_the_same_operation_or_none() {
    let two =
        system("EPSG:25832", "", "") + "#11=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,$,#4,$);";
    let one_placed = format!("{two}#12=IFCMAPCONVERSION(#2,#10,5.,6.,0.,$,$,$);");
    let second = |operation: &str| format!("{one_placed}#13={operation};");
    let onto = |name| {
        second("IFCMAPCONVERSION(#11,#14,5.,6.,0.,$,$,$)")
            + &system(name, "", "").replace("#10", "#14")
    };
    let rigid = "IFCRIGIDOPERATION(#11,#10,IFCLENGTHMEASURE(5.),IFCLENGTHMEASURE(6.),$)";
    rule("GRF001")
        .passes(&two)
        .passes(&second("IFCMAPCONVERSION(#11,#10,5.,6.,0.,$,$,$)"))
        .passes(&onto("EPSG:25832"))
        .fails(&one_placed, "#11 has no coordinate operation")
        .fails(
            &second("IFCMAPCONVERSION(#11,#10,5.,7.,0.,$,$,$)"),
            "in its Northings",
        )
        .fails(&onto("EPSG:25833"), "in its TargetCRS")
        .fails(&second(rigid), "in its entity")
        .under(IFC4)
        .passes(&one_placed);
}

#[test]
fn a_facility_needs_a_system() {
    let road = "#11=IFCROAD(@,$,'B1',$,$,$,$,$,$,$);";
    let building = "#11=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,$,$);";
    rule("GRF003")
        .fails(road, "IfcRoad 'B1' is in a file that has no")
        .passes(&format!(
            "{road}#10=IFCGEOGRAPHICCRS('EPSG:4326',$,$,$,$,$);"
        ))
        .under(IFC4)
        .fails(building, "IfcBuilding")
        .passes(&(system("EPSG:25832", "", "") + building))
        .under(IFC2X3)
        .passes(building);
}

#[test]
fn epsg_codes_are_those_of_current_systems() {
    rule("GRF004")
        .passes(&system("EPSG:25832", "EPSG:4258", "EPSG:5783"))
        .passes(&system("Site grid", "ETRS89", "DHHN92"))
        .fails(&system("EPSG:99999", "", ""), "the Name 'EPSG:99999'")
        .fails(&system("EPSG: 25832", "", ""), "not the code")
        .fails(&system("EPSG:025832", "", ""), "not the code")
        .fails(&system("EPSG:31463", "", ""), "withdrawn")
        .fails(&system("", "EPSG:12", ""), "the GeodeticDatum")
        .under(IFC4)
        .fails(&system("", "", "EPSG:12"), "the VerticalDatum");
}

#[test]
fn a_scale_turns_the_projects_unit_into_the_maps() {
    let scaled = |name, scale| {
        system(name, "", "") + &format!("#11=IFCMAPCONVERSION(#2,#10,0.,0.,0.,$,$,{scale});")
    };
    let in_millimetres =
        |records: String| records + "#5=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);";
    let own_unit = |scale| scaled("WKT", scale).replace("$,$,$);#11", "$,$,#5);#11");
    rule("GRF005")
        .passes(&scaled("EPSG:25832", "$"))
        .passes(&scaled("EPSG:5555", "1."))
        .passes(&in_millimetres(scaled("EPSG:25832", "0.001")))
        .fails(&in_millimetres(scaled("EPSG:25832", "$")), "has no Scale")
        .fails(
            &in_millimetres(scaled("EPSG:25832", "1000.")),
            "it is 0.001",
        )
        // Long Island's grid is in US survey feet, of which a metre has 3937 / 1200.
        .passes(&scaled("EPSG:2263", "3.28083333333"))
        .fails(&scaled("EPSG:2263", "3.28083989501"), "it is 3.280833")
        .fails(&scaled("EPSG:4326", "$"), "no grid")
        .passes(&scaled("WKT", "2."))
        .passes(&own_unit("1."))
        .under(IFC4)
        .fails(&own_unit("2."), "the Scale 2.0");
}

#[test]
fn a_system_has_a_code_or_a_text() {
    let defined = |name| system(name, "", "") + "#11=IFCWELLKNOWNTEXT('PROJCRS[]',#10);";
    rule("GRF006")
        .passes(&system("EPSG:25832", "", ""))
        .passes(&defined("WKT"))
        .fails(&system("Site grid", "", ""), "neither an EPSG code")
        .fails(
            "#10=IFCPROJECTEDCRS($,$,$,$,$,$,$);",
            "neither an EPSG code",
        )
        .fails(&system("WKT", "", ""), "has no IfcWellKnownText")
        .fails(&defined("EPSG:25832"), "has to be 'WKT'")
        .under(IFC4)
        .passes(&system("Site grid", "", ""));
}

#[test]
fn a_vertical_datum_has_heights() {
    rule("GRF007")
        .passes(&system("", "", "EPSG:5703"))
        .passes(&system("", "", "EPSG:5555"))
        .passes(&system("", "", "NAVD88"))
        .fails(&system("", "", "EPSG:25832"), "ETRS89 / UTM zone 32N");
}

#[test]
fn a_rigid_operation_shifts_by_lengths_or_angles() {
    let shift = |first, second| {
        system("EPSG:25832", "", "")
            + &format!(
                "#11=IFCRIGIDOPERATION(#2,#10,IFC{first}MEASURE(1.),IFC{second}MEASURE(2.),$);"
            )
    };
    rule("GRF008")
        .passes(&shift("LENGTH", "LENGTH"))
        .passes(&shift("PLANEANGLE", "PLANEANGLE"))
        .fails(
            &shift("AREA", "LENGTH"),
            "FirstCoordinate as an IfcAreaMeasure",
        )
        .fails(&shift("LENGTH", "POSITIVELENGTH"), "SecondCoordinate");
}

//! `upgrade`. The places of alignments and products after it are held in `legacy`.

use crate::ifc::import::legacy::{CANT, tramway, upgraded};
use crate::support::common::{Desk, assert_near, edited, read, sample};

#[track_caller]
pub fn assert_valid(text: &str) {
    assert!(text.contains("FILE_SCHEMA(('IFC4X3_ADD2'))"));
    Desk::new()
        .write("new.ifc", text)
        .ok("check new.ifc --level schema");
}

/// What follows `#number=`.
#[track_caller]
fn record(text: &str, number: impl std::fmt::Display) -> &str {
    let head = format!("#{number}=");
    text.lines()
        .find_map(|line| line.strip_prefix(&head))
        .unwrap()
}

fn references(record: &str) -> Vec<&str> {
    record
        .split('#')
        .skip(1)
        .map(|rest| rest.split([',', ')']).next().unwrap())
        .collect()
}

/// The distance and the offsets to the left, up and along of an `IfcPointByDistanceExpression`.
fn measures(point: &str) -> [f64; 4] {
    let numbers = point
        .strip_prefix("IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(")
        .unwrap()
        .replacen(')', "", 1);
    let mut numbers = numbers.split(',').map(|number| {
        if number == "$" {
            0.0
        } else {
            number.parse().unwrap()
        }
    });
    [(); 4].map(|()| numbers.next().unwrap())
}

/// The points of a sectioned solid whose profiles are listed twice.
fn sections(text: &str, solid: u64) -> Vec<&str> {
    let positions = references(record(text, solid)).split_off(3);
    positions
        .into_iter()
        .map(|position| record(text, references(record(text, position))[0]))
        .collect()
}

fn left_out(report: &chainage::Report) -> Vec<String> {
    report
        .left_out()
        .map(|(what, count)| format!("{what} ({count})"))
        .collect()
}

#[test]
fn a_current_file_is_copied_byte_for_byte() {
    let (desk, text) = (
        Desk::new(),
        edited(
            &sample("railway.ifc"),
            "DATA;",
            "DATA; /* kept */\r\n#9999=IFCODD(#8888);",
        ),
    );
    desk.write("old.ifc", &text).ok("upgrade old.ifc new.ifc");
    assert_eq!(desk.read("new.ifc"), text);
}

#[test]
fn the_sample_keeps_its_ids_records_and_relationships() {
    let old = sample("tramway-4x2.ifc");
    let (new, report) = upgraded(&old);
    assert_valid(&new);
    assert_eq!(left_out(&report), [""; 0]);
    for rooted in old
        .lines()
        .filter_map(|line| line.get(..line.find("('")? + 24))
        .filter(|head| head.starts_with('#'))
    {
        assert!(new.contains(rooted), "{rooted}");
    }
    for number in [58, 73, 80, 84, 89, 92, 93] {
        assert_eq!(record(&new, number), record(&old, number));
    }
    assert_eq!(record(&new, 87), "IFCSTYLEDITEM(#83,(#89),$);");
    assert_eq!(
        record(&new, 57),
        "IFCPROPERTYSINGLEVALUE('Lamps','Lamps on the mast',IFCCOUNTMEASURE(2),$);"
    );
    assert!(
        record(&new, 21).starts_with("IFCGRADIENTCURVE")
            && record(&new, 11).ends_with("(#50,#60,#80),#9);")
    );
    assert!(
        new.contains("(#20),#9);") && new.contains("#1,(#20));"),
        "the site references it, the project has it"
    );
    assert!(
        !new.contains("\n#25="),
        "what only the old curve used is gone"
    );
    assert_eq!(upgraded(&old).0, new);
    Desk::new().write("new.ifc", &new).ok("check new.ifc");
}

#[test]
fn sections_and_offset_curves_keep_their_places() {
    let (sine, cosine) = 0.04f64.atan().sin_cos();
    let (new, report) = upgraded(&tramway(
        "IFC4X2",
        "#83=IFCSECTIONEDSOLIDHORIZONTAL(#21,(#84,#84),(#85,#86),.T.);\n#86=IFCDISTANCEEXPRESSION(80.,4.,$,$,.F.);
        #100=IFCOFFSETCURVEBYDISTANCES(#21,(#85,#86),'edge');",
    ));
    assert_valid(&new);
    assert_near(
        measures(sections(&new, 83)[0]),
        [20.0 + sine * cosine, 4.0, cosine, 0.0],
        1e-9,
    );
    assert_near(
        measures(sections(&new, 83)[1]),
        [80.0 * cosine, 4.0, 0.0, 0.0],
        1e-9,
    );
    assert_near(
        measures(record(&new, references(record(&new, 100))[1])),
        [20.0, 4.0, cosine, sine],
        1e-9,
    );
    assert!(left_out(&report)[0].contains("FixedAxisVertical"));
}

#[test]
fn an_inclined_sweep_follows_the_curve_with_the_cant() {
    let sweep = "#83=IFCINCLINEDREFERENCESWEPTAREASOLID(#84,$,#21,#85,$,.F.,#100);";
    let (new, _) = upgraded(&tramway("IFC4X3_RC1", &format!("{CANT}\n{sweep}")));
    assert_valid(&new);
    assert!(
        record(&new, references(record(&new, 83))[0]).starts_with("IFCSEGMENTEDREFERENCECURVE")
    );
    assert_near(measures(sections(&new, 83)[0]), [20.0, 4.0, 1.0, 0.0], 1e-9);
    assert_near(
        measures(sections(&new, 83)[1]),
        [260.0, 0.0, 0.0, 0.0],
        1e-9,
    );
}

#[test]
fn parameters_on_a_rebuilt_curve_become_lengths() {
    let (new, _) = upgraded(&tramway(
        "IFC4X3_RC3",
        "#21=IFCCOMPOSITECURVE((#100),.F.);\n#101=IFCCIRCLE(#102,500.);\n#102=IFCAXIS2PLACEMENT2D(#25,$);
        #100=IFCCURVESEGMENT(.DISCONTINUOUS.,#102,IFCPARAMETERVALUE(0.),IFCPARAMETERVALUE(0.5),#101);
        #83=IFCSECTIONEDSOLIDHORIZONTAL(#21,(#84,#84),(IFCPARAMETERVALUE(0.1),IFCNONNEGATIVELENGTHMEASURE(90.)),.F.);
        #103=IFCFIXEDREFERENCESWEPTAREASOLID(#84,$,#21,IFCPARAMETERVALUE(0.25),IFCNONNEGATIVELENGTHMEASURE(200.),#55);",
    ));
    assert_valid(&new);
    assert_near(
        [0, 1].map(|index| measures(sections(&new, 83)[index])[0]),
        [50.0, 90.0],
        1e-9,
    );
    assert!(record(&new, 103).contains("#21,IFCLENGTHMEASURE(125.),IFCLENGTHMEASURE(200.),"));
}

#[test]
fn layouts_and_segments_are_changed_in_place() {
    let current = sample("railway.ifc");
    let old = edited(&current, "IFC4X3_ADD2", "IFC4X3_ADD1")
        .replace("ION(IFCLENGTHM", "ION(IFCNONNEGATIVELENGTHM");
    let (new, report) = upgraded(&old);
    assert_valid(&new);
    assert_eq!(left_out(&report), [""; 0]);
    let heads = |text: &str| -> Vec<String> {
        text.lines()
            .filter(|line| line.starts_with('#'))
            .filter_map(|line| Some(line.split_once("',")?.0.into()))
            .collect()
    };
    assert_eq!(heads(&new), heads(&current));
    let curve_segments = |text: &str| -> Vec<String> {
        text.lines()
            .filter_map(|line| Some(line.split_once("=IFCCURVESEGMENT")?.0.into()))
            .collect()
    };
    assert_eq!(curve_segments(&new), curve_segments(&current));
    assert_eq!(new.lines().count(), current.lines().count());
    crate::support::common::assert_same(&read(new).model, &read(current).model, 1e-9);
}

#[test]
fn entities_attributes_and_values_get_their_current_names_and_places() {
    const ROOT: &str = "'0000000000000000000001',$,$,$";
    let points = "#101=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.)),$);\n\
     #102=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);";
    let mesh = "IFCTRIANGULATEDFACESET(#101,$,.T.,((1,2,3)),$)";
    for (label, old, new) in [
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
            mesh,
        ),
        ("IFC4X3", mesh, mesh),
        (
            "IFC4X3",
            "IFCMAPCONVERSION(#2,#102,1.,2.,3.,$,$,2.,3.,$)",
            "IFCMAPCONVERSIONSCALED(#2,#102,1.,2.,3.,$,$,2.,1.,1.5,1.)",
        ),
    ] {
        let (text, report) = upgraded(&tramway(
            label,
            &format!("{points}\n#100={};", old.replace('@', ROOT)),
        ));
        assert_eq!(record(&text, 100), new.replace('@', ROOT) + ";");
        assert_eq!(left_out(&report), [""; 0], "{old}");
        assert_valid(&text);
    }
}

#[test]
fn what_has_no_counterpart_is_listed_and_nothing_dangles() {
    let old = tramway(
        "IFC4X3_RC2",
        "#100=IFCKERB('0000000000000000000001',$,$,$,$,#8,#101,$,.T.);\n#101=IFCPRODUCTDEFINITIONSHAPE($,$,(#102));
        #102=IFCSHAPEREPRESENTATION(#2,'Body','AdvancedSweptSolid',(#103));\n#103=IFCSWEPTDISKSOLID(#104,0.1,$,$,$);
        #104=IFCSERIESPARAMETERCURVE(#6,(0.,1.),(0.,1.));\n#105=IFCGADGET('0000000000000000000002',$,'G',$,$,#8,$,7);
        #106=IFCMATERIALLIST((#92,#999));",
    );
    let desk = Desk::new();
    let said = desk.write("old.ifc", old).ok("upgrade old.ifc new.ifc").err;
    for loss in [
        "IfcKerb.Mountable (1)",
        "IfcSeriesParameterCurve (1)",
        "IfcSweptDiskSolid (1)",
        "IFCGADGET",
        "does not have (1)",
    ] {
        assert!(said.contains(loss), "{said}");
    }
    let new = desk.read("new.ifc");
    assert_valid(&new);
    assert!(
        record(&new, 100).ends_with("#8,$,$,$);")
            && record(&new, 105).contains("'G',$,'IFCGADGET',#8")
    );
}

#[test]
fn a_refusal_leaves_the_target_alone() {
    let desk = Desk::new();
    desk.write("new.ifc", "before").write(
        "old.ifc",
        tramway("IFC4X2", "#21=IFCALIGNMENTCURVE(#999,$,$);"),
    );
    assert!(desk.refusal("upgrade old.ifc new.ifc").contains("#999"));
    desk.write("old.ifc", "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC2X3'));ENDSEC;DATA;#1=IFCX();ENDSEC;END-ISO-10303-21;");
    assert!(desk.refusal("upgrade old.ifc new.ifc").contains("IFC2X3"));
    assert!(
        desk.refusal("upgrade tramway-4x2.ifc new.json")
            .contains("convert")
    );
    assert_eq!(desk.read("new.ifc"), "before");
    desk.ok("upgrade tramway-4x2.ifc new.ifczip");
    assert_eq!(desk.table("placements new.ifczip").len(), 3);
}

//! `upgrade`. The places of alignments and products after it are held in `legacy`.

use super::outcome::{left_out, record};
use crate::ifc::import::legacy::{tramway, upgraded};
use crate::support::common::{Desk, assert_same, edited, read, sample};

#[track_caller]
pub fn assert_valid(text: &str) {
    assert!(text.contains("FILE_SCHEMA(('IFC4X3_ADD2'))"));
    Desk::new()
        .write("new.ifc", text)
        .ok("check new.ifc --level schema");
}

/// For an old file that breaks one `rule` itself, which no upgrade can mend.
#[track_caller]
pub fn assert_valid_but_for(rule: &str, text: &str) {
    Desk::new()
        .write("new.ifc", text)
        .ok(&format!("check new.ifc --level schema --ignore {rule}"));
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
    assert_same(&read(new).model, &read(current).model, 1e-9);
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

//! `chainage show`.

use serde_json::{Value, json};

use super::ifc2x3::WALL;
use crate::support::common::*;

/// A desk with `wall.ifc`, and `a.ifc`, which has `records` from its second line on.
fn desk_with(schema: &str, records: &str) -> Desk {
    let desk = Desk::new();
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    );
    desk.write("wall.ifc", WALL).write("a.ifc", text);
    desk
}

fn shown(desk: &Desk, arguments: &str) -> Value {
    serde_json::from_str(&desk.ok(&format!("show {arguments} --format json")).out).unwrap()
}

fn ids(desk: &Desk, arguments: &str) -> Vec<u64> {
    let shown = shown(desk, arguments);
    let instances = shown.as_array().unwrap().iter();
    instances
        .map(|found| found["id"].as_u64().unwrap())
        .collect()
}

#[test]
fn text_names_the_attributes_and_what_they_refer_to() {
    let expected = r#"#19 IfcRelDefinesByProperties, line 26
  GlobalId                    "0Rel100000000000000000"
  OwnerHistory                #5 IfcOwnerHistory
  Name                        -
  Description                 -
  RelatedObjects              #14 IfcWall "North wall"
  RelatingPropertyDefinition  #18 IfcPropertySet "Build"

#8 IfcUnitAssignment, line 15
  Units  #6 IfcSIUnit MILLIMETRE
         #7 IfcMonetaryUnit

#16 IfcPropertySingleValue, line 23
  Name          "IsExternal"
  Description   -
  NominalValue  true as IfcBoolean
  Unit          -
"#;
    assert_eq!(
        desk_with("IFC4", "").ok("show wall.ifc 19 #8 16").out,
        expected
    );
}

#[test]
fn an_instance_is_named_in_several_ways_and_shown_once() {
    let desk = desk_with("IFC4", "");
    assert_eq!(ids(&desk, "wall.ifc 0Wall00000000000000000"), [14]);
    assert_eq!(ids(&desk, "wall.ifc ifcelement"), [14, 15]);
    assert_eq!(ids(&desk, "wall.ifc #15,3 IfcElement 15"), [15, 3, 14]);
    assert_eq!(shown(&desk, "wall.ifc IfcDoor"), json!([]));
    assert!(
        desk.ok("show wall.ifc IfcDoor")
            .err
            .contains("has no IfcDoor")
    );
}

#[test]
fn a_global_id_may_be_repeated_malformed_or_all_digits() {
    let desk = desk_with(
        "IFC4",
        "#1=IFCGROUP('0000000000000000000002',$,$,$,$);#2=IFCGROUP('a-b-c',$,$,$,$);\
         #3=IFCGROUP('0000000000000000000002',$,$,$,$);",
    );
    assert_eq!(ids(&desk, "a.ifc 0000000000000000000002"), [1, 3]);
    assert_eq!(ids(&desk, "a.ifc a-b-c"), [2]);
}

#[test]
fn what_is_not_there_is_refused_before_anything_is_printed() {
    let desk = desk_with("IFC4", "");
    for (what, cause) in [
        ("14 99", "#99"),
        ("#x", "not the number"),
        ("#99999999999999999999999", "not the number"),
        ("IfcWal", "did you mean IfcWall?"),
        ("0Wall00000000000000001", "GlobalId"),
        (",", "nothing to show"),
        ("", "a shell takes # for a comment"),
    ] {
        let run = desk.run(&format!("show wall.ifc {what}"));
        assert_eq!((run.status, run.out.as_str()), (2, ""));
        assert!(run.err.contains(cause), "{}", run.err);
    }
}

#[test]
fn references_are_followed_either_way_the_nearest_first() {
    let desk = desk_with("IFC4", "");
    // Both products on one placement, which then has two referrers.
    let shared = edited(WALL, "$,$,#24", "$,$,#13");
    desk.write(
        "wall.ifc",
        edited(&shared, "#24=IFCLOCALPLACEMENT($,#10);", ""),
    );
    assert_eq!(ids(&desk, "wall.ifc 13 --depth 0"), [13]);
    assert_eq!(ids(&desk, "wall.ifc 14 --depth 1"), [14, 5, 13]);
    assert_eq!(ids(&desk, "wall.ifc 14 --depth 2"), [14, 5, 13, 3, 4, 10]);
    assert_eq!(ids(&desk, "wall.ifc 13 --referrers"), [14, 15]);
    assert_eq!(ids(&desk, "wall.ifc 9 10 --referrers"), [10, 11, 13]);
    assert_eq!(ids(&desk, "wall.ifc 16 --referrers --depth 2"), [18, 19]);
    assert!(
        desk.ok("show wall.ifc 19 --referrers")
            .err
            .contains("nothing refers to 19")
    );
}

#[test]
fn a_circle_ends_and_a_dangling_reference_is_marked() {
    let desk = desk_with(
        "IFC4",
        "#1=IFCLOCALPLACEMENT(#2,#7);#2=IFCLOCALPLACEMENT(#1,#2);",
    );
    let endless = usize::MAX;
    assert_eq!(ids(&desk, &format!("a.ifc 1 --depth {endless}")), [1, 2]);
    assert_eq!(
        ids(&desk, &format!("a.ifc 1 --referrers --depth {endless}")),
        [2, 1]
    );
    assert!(desk.ok("show a.ifc 1").out.contains("#7 (not in the file)"));
}

#[test]
fn json_has_every_kind_of_value_and_another_schema_goes_by_position() {
    let desk = desk_with(
        "AUTOMOTIVE_DESIGN",
        "#1=THING($,*,-3,0.1,'\\X2\\00E4\\X0\\''',.RED.,.T.,.F.,.U.,\"0FF\",#2,((1),()),SIZE(2.));\
         #2=(NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));",
    );
    let thing = json!({
        "0": null, "1": {"derived": true}, "2": -3, "3": 0.1, "4": "ä'", "5": "RED", "6": true,
        "7": false, "8": "UNKNOWN", "9": {"binary": "0FF"}, "10": {"ref": 2}, "11": [[1], []],
        "12": {"type": "SIZE", "value": 2.0},
    });
    let unit = json!({"NAMED_UNIT": [{"derived": true}], "SI_UNIT": ["MILLI", "METRE"]});
    assert_eq!(
        shown(&desk, "a.ifc thing si_unit"),
        json!([
            {"id": 1, "entity": "THING", "attributes": thing},
            {"id": 2, "entity": "(COMPLEX)", "attributes": unit},
        ])
    );
    assert!(
        desk.ok("show a.ifc 2")
            .out
            .contains("SI_UNIT     (MILLI, METRE)\n")
    );
}

#[test]
fn a_surplus_value_is_shown_too() {
    let desk = desk_with("IFC4", "#1=IFCDIRECTION((1.,0.),'more');");
    assert_eq!(
        shown(&desk, "a.ifc 1")[0]["attributes"],
        json!({"DirectionRatios": [1.0, 0.0], "1": "more"})
    );
}

#[test]
fn a_long_list_is_cut_short_only_in_text() {
    let points: Vec<_> = (0..500).map(|x| format!("({x}.,0.,0.)")).collect();
    let record = format!("#1=IFCCARTESIANPOINTLIST3D(({}));", points.join(","));
    let desk = desk_with("IFC4", &record);
    let text = desk.ok("show a.ifc 1").out;
    assert!(
        text.ends_with("(19.0, 0.0, 0.0)\n             ... 480 more, 500 in all\n"),
        "{text}"
    );
    assert_eq!(desk.ok("show a.ifc 1 --full").out.lines().count(), 501);
    let json = shown(&desk, "a.ifc 1");
    assert_eq!(
        json[0]["attributes"]["CoordList"][499],
        json!([499.0, 0.0, 0.0])
    );
    assert!(desk.table("show a.ifc 1")[0]["value"].ends_with("(499.,0.,0.))"));
}

#[test]
fn no_text_of_the_file_steers_a_terminal_or_a_spreadsheet() {
    let desk = desk_with(
        "IFC4",
        "#1=IFCMATERIAL('=a\\X2\\001B009B202E000A\\X0\\b',$,$);#2=IFCMATERIALLIST((#1));",
    );
    for format in ["text", "json"] {
        let out = desk.ok(&format!("show a.ifc 1 2 --format {format}")).out;
        assert!(
            out.chars().all(|c| c == '\n' || (' '..='~').contains(&c)),
            "{out}"
        );
    }
    let name = &shown(&desk, "a.ifc 1")[0]["attributes"]["Name"];
    assert_eq!(name, "=a\u{1b}\u{9b}\u{202e}\nb");
    assert!(desk.table("show a.ifc 1")[0]["value"].starts_with("'=a"));
}

#[test]
fn csv_has_a_row_for_each_attribute() {
    let expected = "\
id,entity,attribute,value,type
16,IfcPropertySingleValue,Name,IsExternal,
16,IfcPropertySingleValue,Description,,
16,IfcPropertySingleValue,NominalValue,true,IfcBoolean
16,IfcPropertySingleValue,Unit,,
8,IfcUnitAssignment,Units,\"(#6,#7)\",
";
    assert_eq!(
        desk_with("IFC4", "")
            .ok("show wall.ifc 16 8 --format csv")
            .out,
        expected
    );
}

#[test]
fn a_broken_record_matters_only_if_it_is_shown() {
    let desk = desk_with("IFC4", "#1=IFCMATERIAL('a',,);\n#2=IFCMATERIALLIST((#1));");
    assert!(desk.ok("show a.ifc 2").out.contains("#1 IfcMaterial\n"));
    assert!(desk.refusal("show a.ifc 1").contains("a.ifc, line 2, #1"));
    assert_eq!(ids(&desk, "a.ifc 2 --depth 1 --keep-going"), [2]);
    assert_eq!(
        desk.run("show a.ifc 1 --keep-going --deny-warnings").status,
        1
    );
}

#[test]
fn any_format_is_taken_zipped_or_from_standard_input() {
    let desk = desk_with("IFC4", "");
    desk.ok("fmt wall.ifc wall.ifczip");
    assert_eq!(
        shown(&desk, "wall.ifczip IfcRoot"),
        shown(&desk, "wall.ifc IfcRoot")
    );
    let mut piped = desk.command(&["show", "-", "14"]);
    piped
        .write_stdin(WALL)
        .assert()
        .stdout(desk.ok("show wall.ifc 14").out);

    desk.ok("convert railway.ifc railway.json");
    desk.ok("convert railway.json again.ifc");
    let of_model = desk.ok("show railway.json IfcSignal");
    assert_eq!(of_model.out, desk.ok("show again.ifc IfcSignal").out);
    assert!(of_model.err.contains("chainage convert"));
}

//! Notes and warnings, and the flags that say how much is printed.

use crate::support::common::*;
use crate::support::step_text::Ifc;

/// `noted.ifc` lacks closing segments, and `warned.ifc` also has a sign beyond its end.
fn desk() -> Desk {
    let mut ifc = Ifc::straight();
    let desk = Desk::new();
    desk.write("noted.ifc", ifc.text());
    let placement = ifc.linear(450.0, "$,$,$", "#31");
    ifc.product("IFCSIGN", "Far", &placement);
    desk.write("warned.ifc", ifc.text());
    desk
}

#[test]
fn notes_are_one_line_unless_they_are_asked_for() {
    let desk = desk();
    let said = desk.ok("points noted.ifc --at=0").err;
    assert_eq!(
        said,
        "1 note, harmless to the result, which --verbose lists\n"
    );
    let listed = desk.ok("points noted.ifc --at=0 --verbose").err;
    assert!(
        listed.starts_with("note:") && listed.contains("closing"),
        "{listed}"
    );
    assert!(!listed.contains("--verbose"));
}

#[test]
fn quiet_drops_summaries_first_and_warnings_second() {
    let desk = desk();
    assert_eq!(desk.ok("convert noted.ifc a.json --quiet").err, "");
    let said = desk.ok("convert warned.ifc a.json --quiet").err;
    assert!(
        said.starts_with("warning:") && !said.contains("a.json"),
        "{said}"
    );
    assert_eq!(desk.ok("convert warned.ifc a.json -qq").err, "");
    assert!(
        desk.refusal("convert missing.ifc a.json -qq")
            .contains("missing.ifc")
    );
}

#[test]
fn denied_warnings_fail_every_command_and_notes_none() {
    let desk = desk();
    desk.write("t.csv", "name,distance,x,y\nA,10,100,210\n");
    for command in [
        "convert FILE out.json",
        "info FILE",
        "points FILE --at=0",
        "placements FILE",
        "locate FILE t.csv",
        "place FILE t.csv out.ifc",
        "diff FILE FILE",
        "roundtrip FILE",
        "view FILE out.html",
    ] {
        let run = |file| {
            desk.run(&format!(
                "{} --deny-warnings",
                command.replace("FILE", file)
            ))
        };
        let denied = run("warned.ifc");
        assert_eq!(denied.status, 1, "{command}: {}", denied.err);
        let outputs = ["out.json", "out.ifc", "out.html"].map(|name| desk.path(name));
        assert!(outputs.iter().all(|path| !path.exists()), "{command}");
        let noted = run("noted.ifc");
        assert_eq!(noted.status, 0, "{command}: {}", noted.err);
        for path in outputs {
            std::fs::remove_file(path).ok();
        }
    }
}

#[test]
fn a_denied_warning_of_the_writer_leaves_the_old_file() {
    let desk = desk();
    desk.ok("convert noted.ifc a.json");
    let model = edited(
        &desk.read("a.json"),
        "\"locatedElements\": []",
        HOSTLESS_OPENING,
    );
    desk.write("a.json", model).write("out.ifc", "old");
    desk.ok("info a.json --deny-warnings");
    assert_eq!(desk.run("convert a.json out.ifc --deny-warnings").status, 1);
    assert_eq!(desk.read("out.ifc"), "old");
}

const HOSTLESS_OPENING: &str = r#""locatedElements": [{"ifc": {"class": "IfcOpeningElement"},
    "along": "000000000000000000000Y", "locations": [{"atPosition": {"distanceAlongFromStart": 1}}]}]"#;

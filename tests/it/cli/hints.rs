//! Advice that names an option: the command line names its flag wherever it shows the advice, and
//! the library never does.

use chainage::{CheckOptions, Page};

use crate::support::common::{Desk, edited, read, sample, try_read};
use crate::support::step_text::Ifc;

/// A signal whose RefDirection looks cartesian, which raises a warning with a hint.
fn doubtful_axes() -> String {
    let mut ifc = Ifc::straight();
    let point = ifc.point_along(100.0, "$,$,$", "#25");
    let north = ifc.direction("0.,1.,0.");
    let placement = ifc.linear_at(&point, &format!("$,{north}"), "$");
    ifc.product("IFCSIGNAL", "S", &placement);
    ifc.text()
}

/// A railway with a segment of no known type, which is refused with a hint.
fn unsound() -> String {
    edited(&sample("railway.ifc"), ".CLOTHOID.", ".SPIRAL.")
}

fn desk() -> Desk {
    let mut two_lines = Ifc::straight();
    two_lines.alignment("Other", "#25");
    let desk = Desk::new();
    desk.write("doubtful.ifc", doubtful_axes())
        .write("unsound.ifc", unsound())
        .write("two.ifc", two_lines.text())
        .write("points.csv", "x,y\n100,250\n")
        .write("left.csv", "name,distance,offset_left\nA,10,2\n");
    desk
}

/// The library's words name an item of its API, such as `Axes::Cartesian`.
#[track_caller]
fn assert_names_flag(text: &str, flag: &str) {
    assert!(
        text.contains(flag) && !text.contains("::"),
        "{flag} in {text}"
    );
}

/// The JSON that a page's script reads. Its styles have both `--` and `::`.
fn page_data(html: &str) -> &str {
    let (_, rest) = html.split_once(r#"id="data">"#).unwrap();
    rest.split_once("</script>").unwrap().0
}

#[test]
fn an_error_names_the_flag_in_its_message_and_its_advice() {
    let desk = desk();
    for (command, flag) in [
        ("convert road.ifc out.dwg", "--to"),
        ("convert unsound.ifc out.json", "--keep-going"),
        ("roundtrip unsound.ifc", "--keep-going"),
        ("points two.ifc --at 5", "--alignment"),
        ("check road.ifc --ignore ALB999", "--list"),
        (
            "place road.ifc left.csv out.ifc --offsets right",
            "--offsets",
        ),
    ] {
        assert_names_flag(&desk.refusal(command), flag);
    }
}

#[test]
fn a_warning_of_reading_names_the_flag_in_every_command() {
    let desk = desk();
    for command in [
        "convert doubtful.ifc out.json",
        "info doubtful.ifc",
        "points doubtful.ifc",
        "placements doubtful.ifc",
        "locate doubtful.ifc points.csv",
        "place doubtful.ifc left.csv out.ifc",
        "diff doubtful.ifc doubtful.ifc",
        "roundtrip doubtful.ifc",
        "view doubtful.ifc out.html",
    ] {
        assert_names_flag(&desk.run(command).err, "--axes cartesian");
    }
}

#[test]
fn a_warning_of_building_or_writing_names_the_flag() {
    let desk = desk();
    let built = desk.ok("new out.ifc --horizontal siding-plan.csv --cant siding-cant.csv");
    assert_names_flag(&built.err, "--rail-head-distance");
    let model = desk.ok("convert road.ifc - --to json").out;
    desk.write("viennese.json", edited(&model, "clothoid", "vienneseBend"));
    let written = desk.ok("convert viennese.json out.itwin.json");
    assert_names_flag(&written.err, "--tolerance");
}

#[test]
fn a_finding_names_the_flag_in_text_and_in_json() {
    let desk = desk();
    for format in ["text", "json"] {
        let run = desk.run(&format!("check doubtful.ifc --format {format}"));
        assert_names_flag(&run.out, "--axes cartesian");
    }
}

#[test]
fn a_page_names_the_flag_in_its_warnings_and_its_findings() {
    let html = desk().ok("view doubtful.ifc -").out;
    let data: serde_json::Value = serde_json::from_str(page_data(&html)).unwrap();
    for part in ["warnings", "findings"] {
        assert_names_flag(&data[part].to_string(), "--axes cartesian");
    }
}

#[test]
fn the_library_names_its_own_options_instead() {
    let file = doubtful_axes();
    let reading = read(&file);
    let findings = CheckOptions::default()
        .check_from(file.as_bytes(), "test")
        .unwrap();
    let page = Page::new(&reading.model)
        .report(&reading.report)
        .findings(&findings);
    let warnings = reading.report.warnings().iter();
    for text in [
        try_read(unsound())
            .unwrap_err()
            .advice()
            .unwrap()
            .to_owned(),
        warnings
            .filter_map(|warning| warning.first().advice())
            .collect(),
        serde_json::to_string(&findings).unwrap(),
        page_data(&page.to_html().unwrap()).to_owned(),
    ] {
        assert!(text.contains("::") && !text.contains("--"), "{text}");
    }
}

#[test]
fn no_rule_names_a_flag() {
    let with_flag: Vec<_> = chainage::rules()
        .filter(|rule| rule.demand().contains("--") || rule.advice().contains("--"))
        .map(|rule| rule.code())
        .collect();
    assert_eq!(with_flag, [""; 0]);
}

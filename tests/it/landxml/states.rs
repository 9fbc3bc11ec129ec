//! Proposed against existing, and ground lines.

use chainage::{Format, Model};

use super::helpers::{STRAIGHT, along_straight, at, document, heights, without_records, xy};
use crate::support::common::{assert_near, assert_same, read, written};

fn level(state: &str, height: u32) -> String {
    format!("<ProfAlign {state}><PVI>100 {height}</PVI><PVI>1100 {height}</PVI></ProfAlign>")
}

#[test]
fn a_proposed_profile_wins_wherever_the_state_stands() {
    let existing = "state='existing'";
    let [old, new] = [level("", 1), level("", 2)];
    let proposed = level("state='proposed'", 2);
    for profiles in [
        format!("<Profile {existing}>{old}</Profile><Profile>{new}</Profile>"),
        format!("<Profile>{}{new}</Profile>", level(existing, 1)),
        format!("<Profile {existing}>{old}{proposed}</Profile>"),
        format!(
            "<Profile state='destroyed'>{old}{}</Profile>",
            level(existing, 2)
        ),
    ] {
        assert_eq!(heights(&along_straight(&profiles), [5.0]), [2.0]);
    }
    let text = document("", &format!("{STRAIGHT}<Profile>{old}{proposed}</Profile>"));
    for element in ["<Alignments", "<Alignment "] {
        let text = text.replacen(element, &format!("{element} {existing} "), 1);
        assert_eq!(heights(&read(text), [5.0]), [2.0]);
    }
}

#[test]
fn a_proposed_cant_plan_or_point_wins() {
    let cant = |state, applied| {
        let station = |at| format!("<CantStation station='{at}' appliedCant='{applied}'/>");
        format!(
            "<Cant gauge='1' state='{state}'>{}{}</Cant>",
            station(100),
            station(900)
        )
    };
    let reading = along_straight(&(cant("existing", 40) + &cant("proposed", 90)));
    assert_near(at(&reading, 5.0).cant.unwrap(), [0.0, 0.09], 1e-12);

    let old = STRAIGHT
        .replace("Geom><", "Geom state='existing'><")
        .replace("0 1000", "1000 0");
    for plans in [format!("{old}{STRAIGHT}"), format!("{STRAIGHT}{old}")] {
        let reading = read(document("", &plans));
        assert_eq!(xy(&reading, 1000.0), [1000.0, 0.0]);
        assert_eq!(
            reading.model.network().unwrap().centrelines()[0].length(),
            1000.0
        );
    }

    let points = "<CgPoints state='existing'><CgPoint name='E'>9 0</CgPoint></CgPoints>\
                  <CgPoints><CgPoint name='E'>0 9</CgPoint></CgPoints>";
    let plan = STRAIGHT.replace("<End>0 1000</End>", "<End pntRef='E'/>");
    assert_eq!(xy(&read(document(points, &plan)), 9.0), [9.0, 0.0]);
}

#[test]
fn existing_elements_stay_where_they_join_the_proposed_ones() {
    let line = |state, from, to| {
        format!("<Line state='{state}'><Start>{from}</Start><End>{to}</End></Line>")
    };
    let plan = [
        line("existing", "0 0", "0 10"),
        line("existing", "0 10", "5 15"),
        line("existing", "5 15", "0 20"),
        line("proposed", "0 10", "0 20"),
        line("existing", "0 20", "0 30"),
    ];
    let reading = read(document(
        "",
        &format!("<CoordGeom>{}</CoordGeom>", plan.concat()),
    ));
    assert_eq!(
        [xy(&reading, 15.0), xy(&reading, 30.0)],
        [[15.0, 0.0], [30.0, 0.0]]
    );
}

/// A design, the road as it stands, and ground with a gap.
fn three_profiles() -> Model {
    let ground = "<ProfSurf name='Ground'><PntList2D>100 1 300 2 400 1</PntList2D>\
                  <PntList2D>600 3 1100 4</PntList2D></ProfSurf>";
    let designs = level("name='New'", 2) + &level("name='Old' state='existing'", 1);
    along_straight(&format!("<Profile>{ground}{designs}</Profile>")).model
}

#[test]
fn ground_stays_ground_through_every_format() {
    let model = three_profiles();
    for format in [Format::Json, Format::LandXml, Format::Itwin, Format::Ifc] {
        let passed = read(written(&model, format)).model;
        assert_same(&passed, &model, 1e-9);
        let text = without_records(&passed);
        assert!(text.contains("<ProfSurf name=\"Ground\">"), "{format:?}");
        assert!(text.contains("<PntList2D>600 3 1100 4<"));
        assert!(text.contains("<ProfAlign state=\"existing\" name=\"Old\">"));
        assert_eq!(heights(&read(text), [5.0]), [2.0]);
    }
}

//! Writing over the file that a model came from.

use chainage::WriteOptions;

use crate::support::common::*;

/// The sample road with `more` at the end of its data.
fn road_with(more: &str) -> String {
    edited(
        &sample("road.ifc"),
        "ENDSEC;\nEND",
        &format!("{more}\nENDSEC;\nEND"),
    )
}

const TASK: &str = "#9000=IFCTASK('1Task00000000000000001',$,'Erect',$,$,$,$,$,$,.F.,$,$,$);";

#[test]
fn whatever_the_model_does_not_account_for_stays() {
    let long_name = edited(
        &sample("road.ifc"),
        "'County road 7',$,$,$,$,$,$,$)",
        "'County road 7',$,$,$,$,'To the coast',$,$)",
    );
    for (original, kept) in [
        (road_with(TASK), "IFCTASK"),
        (
            road_with("#9000=IFCACTORROLE(.OWNER.,$,$);"),
            "IFCACTORROLE",
        ),
        (road_with("#9000=VENDORTHING(1);"), "VENDORTHING"),
        (road_with("/* checked in May */"), "checked in May"),
        (long_name, "To the coast"),
    ] {
        let desk = Desk::new();
        desk.write("a.ifc", &original);
        desk.ok("convert a.ifc a.ifc");
        assert_eq!(desk.read("a.ifc"), original);

        desk.ok("convert a.ifc a.json");
        desk.write(
            "a.json",
            edited(&desk.read("a.json"), "Curve ahead", "Bend"),
        );
        assert!(desk.ok("convert a.json a.ifc").err.contains("its own base"));
        let merged = desk.read("a.ifc");
        assert!(merged.contains(kept) && merged.contains("'Bend'"), "{kept}");

        desk.ok("convert a.json a.ifc --force");
        assert!(!desk.read("a.ifc").contains(kept));
    }
}

#[test]
fn what_cannot_be_kept_is_refused_with_the_way_on() {
    let desk = Desk::new();
    desk.write("a.ifc", road_with(TASK));
    desk.ok("convert a.ifc a.json");
    for command in [
        "convert a.json a.ifc --units m",
        "convert a.ifc a.ifc --to json",
        "convert a.ifc a.ifc --base road.ifc",
    ] {
        let refusal = desk.refusal(command);
        for word in ["IfcTask", "--base", "--force"] {
            assert!(refusal.contains(word), "{refusal}");
        }
        assert_eq!(desk.read("a.ifc"), road_with(TASK));
    }
}

#[test]
fn the_library_spares_an_original_too() {
    let desk = Desk::new();
    let path = desk.write("a.ifc", road_with(TASK)).path("a.ifc");
    let model = chainage::read(&path).unwrap().model;
    chainage::write(&model, &path).unwrap();
    assert!(desk.read("a.ifc").contains("IFCTASK"));
    let mut options = WriteOptions::default();
    options.force = true;
    options.write(&model, &path).unwrap();
    assert!(!desk.read("a.ifc").contains("IFCTASK"));
}

#[test]
fn an_earlier_output_or_a_stranger_is_simply_replaced() {
    for output in [
        "out.ifc",
        "out.ifczip",
        "out.xml",
        "out.json",
        "out.itwin.json",
    ] {
        let desk = Desk::new();
        desk.ok("place railway.ifc signs.csv signed.json");
        desk.ok("convert railway.ifc plain.json");
        desk.ok(&format!("convert signed.json {output}"));
        desk.ok(&format!("convert plain.json {output}"));
        desk.ok(&format!("convert plain.json fresh-{output}"));
        desk.ok(&format!("diff {output} fresh-{output}"));
    }
    let desk = Desk::new();
    desk.write("a.ifc", road_with(TASK));
    desk.ok("convert railway.ifc a.ifc");
    assert!(!desk.read("a.ifc").contains("IFCTASK"));
}

#[test]
fn an_earlier_output_is_replaced_whatever_options_it_had() {
    let desk = Desk::new();
    desk.ok("place railway.ifc signs.csv signed.ifc");
    desk.ok("convert railway.ifc fresh.ifc");
    for options in ["--write-axes cartesian", "--units ft"] {
        desk.ok(&format!("convert signed.ifc out.ifc {options}"));
        desk.ok("convert railway.ifc out.ifc");
        assert_eq!(data_of(&desk, "out.ifc"), data_of(&desk, "fresh.ifc"));
    }
}

#[test]
fn an_earlier_output_may_have_an_alignments_type_as_an_object() {
    let desk = Desk::new();
    desk.ok("convert railway.ifc out.ifc");
    let fresh = desk.read("out.ifc");
    let number = |line: &str| line.split('=').next().unwrap().to_owned();
    let alignment = fresh.lines().find(|line| line.contains("=IFCALIGNMENT("));
    let typing = format!(
        "#9000=IFCTYPEPRODUCT('1Type00000000000000001',$,'Track',$,$,$,$,$);\n\
         #9001=IFCRELDEFINESBYTYPE('1Type00000000000000002',$,$,$,({}),#9000);\nENDSEC;\nEND",
        number(alignment.unwrap())
    );
    desk.write("out.ifc", edited(&fresh, "ENDSEC;\nEND", &typing));
    desk.ok("convert out.ifc typed.json");
    desk.ok("convert typed.json out.ifc --units mm");
    assert!(desk.read("out.ifc").contains("'Track'"));
}

#[test]
fn products_that_a_job_adds_to_a_design_go_when_it_is_run_again() {
    let desk = Desk::new();
    desk.write("first.csv", "name,distance\nMisspelt,10\n");
    desk.write("second.csv", "name,distance\nMended,10\n");
    desk.ok("new bypass.json --pi bypass-pi.csv");
    desk.ok("convert branch-line.xml branch.json");
    for design in ["branch-line.xml", "branch.json", "bypass.json"] {
        for output in ["out.ifc", "out.json"] {
            desk.ok(&format!("place {design} first.csv {output}"));
            desk.ok(&format!("place {design} second.csv {output}"));
            assert!(!desk.read(output).contains("Misspelt"), "{design} {output}");
        }
    }
    // This LandXML was written from the file, whose signals it could not hold.
    desk.ok("convert railway.ifc railway.xml");
    desk.ok("place railway.xml first.csv railway.ifc");
    assert_eq!(desk.read("railway.ifc").matches("=IFCSIGNAL(").count(), 4);
}

#[test]
fn a_merge_into_a_lesser_base_spares_the_original() {
    let desk = Desk::new();
    desk.write("a.ifc", road_with(TASK));
    desk.ok("convert a.ifc a.json");
    let refusal = desk.refusal("convert a.json a.ifc --base road.ifc");
    assert!(refusal.contains("IfcTask"), "{refusal}");
    desk.ok("convert a.json a.ifc --base road.ifc --force");
}

/// An IFC file without its header, which has a time stamp.
fn data_of(desk: &Desk, name: &str) -> String {
    desk.read(name).split_once("DATA;").unwrap().1.into()
}

#[test]
fn later_work_in_the_original_is_not_undone() {
    let desk = Desk::new();
    desk.ok("convert railway.ifc railway.json");
    desk.ok("place railway.ifc signs.csv railway.ifc");
    desk.ok("convert railway.json railway.ifc");
    assert!(desk.read("railway.ifc").contains("'Whistle'"));
}

#[test]
fn landxml_over_its_original_takes_no_signal_away() {
    let desk = Desk::new();
    desk.ok("convert railway.ifc railway.json");
    desk.ok("convert railway.ifc railway.xml");
    desk.ok("convert railway.xml railway.ifc");
    assert_eq!(desk.read("railway.ifc").matches("=IFCSIGNAL(").count(), 4);
    let refusal = desk.refusal("convert railway.xml railway.json");
    assert!(refusal.contains("located elements"), "{refusal}");
}

#[test]
fn terrain_in_landxml_is_not_written_over() {
    let desk = Desk::new();
    let surface = "<Surfaces><Surface name=\"Ground\"/></Surfaces></LandXML>";
    let original = edited(&sample("branch-line.xml"), "</LandXML>", surface);
    desk.write("a.xml", &original);
    desk.ok("convert a.xml a.json");
    for command in ["convert a.xml a.xml", "convert a.json a.xml"] {
        assert!(desk.refusal(command).contains("--force"));
        assert_eq!(desk.read("a.xml"), original);
    }
    desk.ok("convert a.json a.xml --force");
    desk.ok("convert a.json a.xml --units ft");
}

#[test]
fn a_table_or_a_viewed_file_is_not_its_own_output() {
    let desk = Desk::new();
    desk.write("road", sample("road.ifc"));
    for command in [
        "place railway.ifc signs.csv signs.csv --to ifc",
        "new bypass-pi.csv --pi bypass-pi.csv --to ifc",
        "view road road",
    ] {
        assert!(desk.refusal(command).contains("is an input"));
    }
}

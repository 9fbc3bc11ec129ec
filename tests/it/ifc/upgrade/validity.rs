//! An upgraded file meets the current edition's rules, or the user is told.

use chainage::{Format, VerticalAlignment, VerticalKind, VerticalSegment};

use super::outcome::record;
use super::whole_files::assert_valid;
use crate::ifc::export::support::straight;
use crate::ifc::import::legacy::upgraded;
use crate::support::common::{assert_near, assert_same, edited, read, written};
use crate::support::step_text::Ifc;

/// The description and the name in the header, after an upgrade of a file with these.
fn header(description: &str, time: &str, system: &str) -> [String; 2] {
    let old = Ifc::older_straight().text();
    let old = edited(&old, "((''),'2;1')", &format!("(({description}),'2;1')"));
    let name = format!("('a.ifc','{time}',('Ann'),$,'Kit 2','{system}','Bob')");
    let (new, _) = upgraded(&edited(&old, "('','',(''),(''),'','','')", &name));
    [2, 3].map(|line| new.lines().nth(line).unwrap().to_owned())
}

fn warnings(ifc: &Ifc) -> (String, Vec<&'static str>) {
    let (new, report) = upgraded(&ifc.text());
    let warnings = report
        .warnings()
        .iter()
        .filter(|warning| !warning.is_note());
    (new, warnings.map(|warning| warning.code()).collect())
}

#[test]
fn the_header_keeps_what_the_policy_allows() {
    let stated = "'ViewDefinition [notYetAssigned], Option [Meshes: on]','Phase 2','Süd [draft'";
    let [description, name] = header(stated, "2020-05-09T14:38:30+02:00", "Acme - Rail - 3.1");
    assert_eq!(
        description,
        "FILE_DESCRIPTION(('ViewDefinition [Alignment-basedView]','Option [Meshes: on]',\
         'Comment [Phase 2]','Remark [S\\X2\\00FC\\X0\\d (draft]',\
         'Remark [Upgraded from IFC4X2, as written by Acme - Rail - 3.1; Kit 2]'),'2;1');"
    );
    let start = "FILE_NAME('a.ifc','2020-05-09T14:38:30+02:00',('Ann'),(''),'chainage ";
    assert!(name.starts_with(start), "{name}");
    assert!(name.ends_with("'Acme - Rail - 3.1','Bob');"), "{name}");
}

#[test]
fn the_header_mends_what_the_policy_does_not_allow() {
    for (time, mended) in [
        ("2020-05-09 14:38", "'2020-05-09T14:38:00'"),
        ("2020-05-09", "'2020-05-09T00:00:00'"),
        ("2020-05-09T14:38:30Z", "'2020-05-09T14:38:30Z'"),
    ] {
        assert!(header("''", time, "")[1].contains(mended), "{time}");
    }
    for system in ["", "Rail 3.1", "Acme - Rail-Kit - 3.1", "Acme - Rail - new"] {
        let [_, name] = header("''", "last Tuesday", system);
        assert!(
            name.contains("'chainage - chainage - ") && !name.contains("Tuesday"),
            "{name}"
        );
    }
}

#[test]
fn a_reference_system_gets_its_standard_name() {
    let mut ifc = Ifc::older_straight();
    let crs = ifc.add("IFCPROJECTEDCRS('epsg:25832+5783',$,$,$,$,$,#6)");
    ifc.add(&format!("IFCMAPCONVERSION(#5,{crs},0.,0.,0.,$,$,$)"));
    let (new, raised) = warnings(&ifc);
    assert_eq!(
        record(&new, 100),
        "IFCPROJECTEDCRS('EPSG:25832',$,$,'EPSG:5783',$,$,#6);"
    );
    assert_eq!(raised, [""; 0]);
    ifc.edit("epsg:25832+5783", "Site grid");
    assert_eq!(warnings(&ifc).1, ["invalid-crs"]);
}

#[test]
fn a_predefined_type_is_left_to_the_type() {
    let mut ifc = Ifc::older_straight();
    let beam = ifc.rooted("IFCBEAM", "'B',$,$,#10,$,$,.JOIST.");
    let definition = ifc.rooted("IFCBEAMTYPE", "'T',$,$,$,$,$,$,.JOIST.");
    ifc.rooted("IFCRELDEFINESBYTYPE", &format!("$,$,({beam}),{definition}"));
    let (new, raised) = warnings(&ifc);
    assert!(record(&new, 100).ends_with("$,$,$);") && raised.is_empty());
    ifc.edit(".JOIST.", ".LINTEL.");
    assert_eq!(warnings(&ifc).1, ["type-contradicted"]);
}

#[test]
fn a_profile_that_a_polyline_shows_is_warned_of() {
    let mut model = straight(0.0);
    let level = VerticalSegment::new(VerticalKind::ConstantGradient, 0.0, 400.0, 0.0, [0.0; 2]);
    model.alignments[0].main_vertical = Some(VerticalAlignment::new(vec![level]));
    let old = edited(&written(&model, Format::Ifc), "IFC4X3_ADD2", "IFC4X3_ADD1");
    let is_invalid = |old: &str| {
        let (_, report) = upgraded(old);
        let mut warnings = report.warnings().iter();
        warnings.any(|warning| warning.code() == "still-invalid")
    };
    assert!(!is_invalid(&old));

    let mut lines = old.lines();
    let layout = lines.find(|line| line.contains("=IFCALIGNMENTVERTICAL("));
    let layout = layout.unwrap();
    let shown = format!(
        "{},#9005);
#9001=IFCCARTESIANPOINT((0.,0.,0.));
#9002=IFCCARTESIANPOINT((400.,0.,0.));
#9003=IFCPOLYLINE((#9001,#9002));
#9004=IFCSHAPEREPRESENTATION({},'Axis','Curve3D',(#9003));
#9005=IFCPRODUCTDEFINITIONSHAPE($,$,(#9004));",
        layout.rsplit_once(',').unwrap().0,
        old.split("=IFCGEOMETRICREPRESENTATIONSUBCONTEXT(")
            .next()
            .and_then(|before| before.lines().last())
            .unwrap()
    );
    assert!(is_invalid(&edited(&old, layout, &shown)));
}

#[test]
fn what_cannot_be_mended_is_warned_of() {
    for (entity, rest, code) in [
        ("IFCCIVILELEMENT", "'E',$,$,#10,$,$", "deprecated-in-ifc"),
        ("IFCWALL", "'E',$,$,#10,$,$,.STANDARD.", "deprecated-in-ifc"),
        (
            "IFCBUILDINGSTOREY",
            "'E',$,$,#10,$,$,$,3.",
            "deprecated-in-ifc",
        ),
        ("IFCSURFACEFEATURE", "'E',$,$,#10,$,$,$", "invalid-in-ifc"),
        (
            "IFCRELCONTAINEDINSPATIALSTRUCTURE",
            "$,$,(#9),#9",
            "still-invalid",
        ),
    ] {
        let mut ifc = Ifc::older_straight();
        ifc.rooted(entity, rest);
        assert_eq!(warnings(&ifc).1, [code], "{entity}");
    }
}

#[test]
fn layouts_that_were_aggregated_are_nested() {
    let mut ifc = Ifc::straight().labelled("IFC4X3_ADD1");
    for _ in 0..3 {
        ifc.edit("IFCRELNESTS", "IFCRELAGGREGATES");
    }
    let (new, report) = upgraded(&ifc.text());
    assert_valid(&new);
    assert_eq!(new.matches("IFCRELAGGREGATES").count(), 1);
    assert_eq!(report.left_out().count(), 0);
    assert_same(&read(ifc.text()).model, &read(new).model, 1e-9);
}

#[test]
fn a_distance_on_a_sloping_polyline_keeps_its_point() {
    let mut ifc = Ifc::empty().labelled("IFC4X2");
    let curve = ifc.polyline(&["0.,0.,0.", "400.,0.,300."]);
    ifc.rooted("IFCALIGNMENT", &format!("'Line',$,$,#10,$,{curve},$"));
    let distance = ifc.add("IFCDISTANCEEXPRESSION(100.,$,$,$,.T.)");
    let placement = ifc.add(&format!("IFCLINEARPLACEMENT(#10,{curve},{distance},$,$)"));
    ifc.product("IFCCOLUMN", "Mast", &placement);
    let (new, _) = upgraded(&ifc.text());
    assert!(new.contains("IFCLENGTHMEASURE(125"), "{new}");
    let model = read(new).model;
    let placements = model.network().unwrap().placements();
    assert_near(placements[0].at.frame.origin, [100.0, 0.0, 75.0], 1e-9);
}

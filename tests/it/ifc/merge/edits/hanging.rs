//! What hangs on a moved element or alignment goes with it.

use chainage::*;

use super::helpers::{Records, at, named, origin_of, plan};
use crate::ifc::merge::checked::try_merge;
use crate::support::common::{assert_near, edited, read, sample};
use crate::support::step_text::Ifc;

/// The base after `edit`, which has to raise no warning.
#[track_caller]
fn moved(ifc: &Ifc, edit: impl FnOnce(&mut Model)) -> String {
    let mut model = read(ifc.text()).model;
    edit(&mut model);
    let (out, report) = try_merge(&ifc.text(), &model).unwrap();
    let warnings: Vec<_> = report.warnings().iter().map(|w| w.code()).collect();
    assert_eq!(warnings, [""; 0]);
    out
}

/// A level line that runs 100 m east from the origin and then 100 m north, with a gantry at 50 m.
struct Corner {
    ifc: Ifc,
    curve: String,
    gantry: String,
    placement: String,
}

impl Corner {
    fn new() -> Self {
        let mut ifc = Ifc::empty();
        let curve = ifc.polyline(&["0.,0.", "100.,0.", "100.,100."]);
        ifc.alignment("Line", &curve);
        let placement = ifc.linear(50.0, "$,$,$", &curve);
        let gantry = ifc.product("IFCBUILDINGELEMENTPROXY", "Gantry", &placement);
        Self {
            ifc,
            curve,
            gantry,
            placement,
        }
    }

    fn add_part(&mut self, link: &str, name: &str, placement: &str) -> String {
        let part = self.ifc.product("IFCLAMP", name, placement);
        self.ifc
            .rooted(link, &format!("$,$,{},({part})", self.gantry));
        part
    }
}

/// Takes the gantry round the corner, so that what was ahead of it is north, and left is west.
fn round_the_corner(model: &mut Model) {
    named(model, "Gantry").locations = at(150.0, 0.0);
}

#[test]
fn what_is_placed_relative_to_a_product_stays_so_when_the_product_moves() {
    let mut file = Corner::new();
    let lamp = file.ifc.local(&file.placement, "2.,3.,4.", "1.,0.,0.");
    file.ifc.product("IFCLAMP", "Lamp", &lamp);
    let port = file.ifc.local(&lamp, "1.,0.,0.", "0.,1.,0.");
    file.ifc.product("IFCLAMP", "Plug", &port);

    let out = moved(&file.ifc, round_the_corner);
    let records = Records::of(&out);
    assert_near(records.origin("Lamp"), [97.0, 52.0, 4.0], 1e-9);
    assert_near(records.origin("Plug"), [97.0, 53.0, 4.0], 1e-9);
    assert_eq!(out.matches("IFCLINEARPLACEMENT").count(), 1);
}

#[test]
fn parts_and_ports_with_locations_of_their_own_are_carried_rigidly() {
    let mut file = Corner::new();
    for (link, name) in [("IFCRELAGGREGATES", "Part"), ("IFCRELNESTS", "Port")] {
        let placement = file.ifc.linear(52.0, "3.,4.,$", &file.curve);
        file.add_part(link, name, &placement);
    }
    let out = moved(&file.ifc, round_the_corner);
    for name in ["Part", "Port"] {
        assert_near(origin_of(&out, name), [97.0, 52.0, 4.0], 1e-9);
    }
}

#[test]
fn a_part_that_is_edited_too_keeps_the_edit_and_takes_its_own_parts_there() {
    let mut file = Corner::new();
    let lamp = file.ifc.local(&file.placement, "0.,3.,0.", "1.,0.,0.");
    file.add_part("IFCRELAGGREGATES", "Lamp", &lamp);
    let plug = file.ifc.local(&lamp, "0.,0.,1.", "1.,0.,0.");
    file.ifc.product("IFCLAMP", "Plug", &plug);

    let out = moved(&file.ifc, |model| {
        round_the_corner(model);
        named(model, "Lamp").locations = at(20.0, 5.0);
    });
    let records = Records::of(&out);
    assert_near(records.origin("Lamp"), [20.0, -5.0, 0.0], 1e-9);
    assert_near(records.origin("Plug"), [20.0, -5.0, 1.0], 1e-9);
}

#[test]
fn a_part_that_the_model_lacks_is_carried_and_a_stranger_on_its_placement_is_not() {
    let mut file = Corner::new();
    let site = file.ifc.local("$", "10.,0.,0.", "0.,1.,0.");
    let shared = file.ifc.local(&site, "3.,-42.,4.", "1.,0.,0.");
    let lamp = file.add_part("IFCRELAGGREGATES", "Lamp", &shared);
    file.ifc.product("IFCWALL", "Wall", &shared);
    let own = file.ifc.local("$", "53.,3.,4.", "1.,0.,0.");
    let plug = file.ifc.product("IFCLAMP", "Plug", &own);
    file.ifc.nest(&lamp, &plug);

    let out = moved(&file.ifc, round_the_corner);
    let records = Records::of(&out);
    assert_near(records.origin("Lamp"), [97.0, 52.0, 4.0], 1e-9);
    assert_near(records.origin("Plug"), [97.0, 53.0, 4.0], 1e-9);
    assert_near(records.origin("Wall"), [52.0, 3.0, 4.0], 1e-9);
}

#[test]
fn a_part_that_shares_its_owners_placement_goes_on_sharing_it() {
    let mut file = Corner::new();
    file.add_part("IFCRELAGGREGATES", "Lamp", &file.placement.clone());
    let out = moved(&file.ifc, round_the_corner);
    let records = Records::of(&out);
    assert_eq!(records.placement("Lamp"), records.placement("Gantry"));
    assert_near(records.origin("Lamp"), [100.0, 50.0, 0.0], 1e-9);
}

#[test]
fn a_part_that_the_model_lacks_follows_its_owner_when_the_line_under_that_is_edited() {
    let mut file = Corner::new();
    let own = file.ifc.local("$", "52.,3.,4.", "1.,0.,0.");
    file.add_part("IFCRELAGGREGATES", "Lamp", &own);
    let mut model = read(file.ifc.text()).model;
    for segment in &mut plan(&mut model).segments {
        segment.start_point[1] += 7.0;
    }
    let (out, _) = try_merge(&file.ifc.text(), &model).unwrap();
    assert_near(Records::of(&out).origin("Lamp"), [52.0, 10.0, 4.0], 1e-9);
}

/// Adds a pipe that is swept along the gradient curve of [`Ifc::straight`].
fn add_sweep(ifc: &mut Ifc, name: &str, placement: &str) -> String {
    let solid = ifc.add("IFCSWEPTDISKSOLID(#31,0.1,$,$,$)");
    let body = ifc.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Body','AdvancedSweptSolid',({solid}))"
    ));
    let shape = ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
    ifc.rooted(
        "IFCPIPESEGMENT",
        &format!("'{name}',$,$,{placement},{shape},$,$"),
    )
}

/// Turns the first alignment a right angle to the left about the origin, and moves it 1 km east.
fn turn_the_line(model: &mut Model) {
    let placement = &mut model.alignments[0].placement;
    placement.origin = [1000.0, 0.0, 0.0];
    placement.orientation = Orientation::turned(std::f64::consts::FRAC_PI_2);
}

#[test]
fn a_moved_alignment_takes_its_sweeps_and_what_is_placed_relative_to_it() {
    let mut ifc = Ifc::straight();
    let apart = ifc.local("$", "0.,0.,-2.", "1.,0.,0.");
    add_sweep(&mut ifc, "Drain", &apart);
    add_sweep(&mut ifc, "Cable", "#10");
    let beside = ifc.local("#10", "5.,0.,0.", "1.,0.,0.");
    ifc.product("IFCWALL", "Hut", &beside);

    let out = moved(&ifc, turn_the_line);
    let records = Records::of(&out);
    assert_near(records.origin("Drain"), [1000.0, 0.0, -2.0], 1e-9);
    assert_near(records.origin("Cable"), [1000.0, 0.0, 0.0], 1e-9);
    assert_near(records.origin("Hut"), [1000.0, 5.0, 0.0], 1e-9);
}

#[test]
fn an_alignment_that_shares_its_placement_with_the_site_takes_only_its_sweeps() {
    let mut ifc = Ifc::straight();
    ifc.rooted("IFCSITE", "'Site',$,$,#10,$,$,$,$,$,$,$,$");
    add_sweep(&mut ifc, "Cable", "#10");
    let under = ifc.local("#10", "0.,0.,-2.", "1.,0.,0.");
    add_sweep(&mut ifc, "Drain", &under);
    let beside = ifc.local("#10", "5.,0.,0.", "1.,0.,0.");
    ifc.product("IFCWALL", "Hut", &beside);

    let out = moved(&ifc, turn_the_line);
    let records = Records::of(&out);
    assert_near(records.origin("Cable"), [1000.0, 0.0, 0.0], 1e-9);
    assert_near(records.origin("Drain"), [1000.0, 0.0, -2.0], 1e-9);
    assert_near(records.origin("Site"), [0.0; 3], 0.0);
    assert_near(records.origin("Hut"), [5.0, 0.0, 0.0], 0.0);
}

#[test]
fn a_product_that_a_layout_nests_keeps_its_place_beside_a_moved_alignment() {
    let mut ifc = Ifc::straight();
    let own = ifc.local("$", "5.,0.,0.", "1.,0.,0.");
    let hut = ifc.product("IFCWALL", "Hut", &own);
    ifc.nest("#17", &hut);
    let out = moved(&ifc, turn_the_line);
    assert_near(Records::of(&out).origin("Hut"), [1000.0, 5.0, 0.0], 1e-9);
}

/// The start of the alignment with this name, in plan.
fn start_of(text: &str, name: &str) -> [f64; 2] {
    let model = read(text).model;
    let network = model.network().unwrap();
    let frame = network.centreline(name).unwrap().frame(0.0, Basis::Plan);
    let [x, y, _] = frame.unwrap().origin;
    [x, y]
}

#[test]
fn a_moved_alignment_takes_its_offset_curves_and_the_alignments_placed_along_it() {
    let mut ifc = Ifc::straight();
    let offset = ifc.point_along(0.0, "3.,$,$", "#25");
    let kerb = ifc.add(&format!("IFCOFFSETCURVEBYDISTANCES(#25,({offset}),$)"));
    ifc.alignment("Kerb", &kerb);
    let curve = ifc.polyline(&["0.,0.", "0.,50."]);
    ifc.alignment("Siding", &curve);
    let junction = ifc.linear(30.0, "$,$,$", "#25");
    ifc.edit("'Siding',$,$,#10,", &format!("'Siding',$,$,{junction},"));

    let out = moved(&ifc, turn_the_line);
    assert_near(start_of(&out, "Kerb"), [800.0, 97.0], 1e-6);
    assert_near(start_of(&out, "Siding"), [770.0, 100.0], 1e-9);
}

/// [`Ifc::straight`] with a hut that the alignment positions, 2 m left of it at 100 m.
fn with_positioned_hut() -> Ifc {
    let mut ifc = Ifc::straight();
    let own = ifc.local("$", "98.,300.,85.", "1.,0.,0.");
    let hut = ifc.product("IFCWALL", "Hut", &own);
    ifc.rooted("IFCRELPOSITIONS", &format!("$,$,#34,({hut})"));
    let door = ifc.local(&own, "1.,0.,0.", "1.,0.,0.");
    ifc.product("IFCWALL", "Door", &door);
    ifc
}

#[test]
fn a_locally_placed_product_that_an_alignment_positions_can_be_moved_along_it() {
    let out = moved(&with_positioned_hut(), |model| {
        named(model, "Hut").locations = at(200.0, -2.0)
    });
    assert_near(Records::of(&out).origin("Door"), [99.0, 400.0, 160.0], 1e-9);
}

#[test]
fn a_locally_placed_product_goes_with_the_alignment_that_positions_it_and_stays_local() {
    let out = moved(&with_positioned_hut(), turn_the_line);
    assert_near(Records::of(&out).origin("Door"), [700.0, 99.0, 85.0], 1e-9);
    assert!(!out.contains("IFCLINEARPLACEMENT"));
}

#[test]
fn a_sweep_at_a_referent_goes_with_its_alignment_but_cannot_leave_the_referent() {
    let mut ifc = Ifc::straight();
    let origin = ifc.local("$", "0.,0.,0.", "1.,0.,0.");
    let drain = add_sweep(&mut ifc, "Drain", &origin);
    let placement = ifc.linear(100.0, "$,$,$", "#31");
    let inlet = ifc.product("IFCREFERENT", "Inlet", &placement);
    ifc.rooted("IFCRELPOSITIONS", &format!("$,$,{inlet},({drain})"));
    let out = moved(&ifc, turn_the_line);
    assert_near(Records::of(&out).origin("Drain"), [1000.0, 0.0, 0.0], 1e-9);

    let mut model = read(ifc.text()).model;
    named(&mut model, "Drain").locations = at(150.0, 0.0);
    let error = try_merge(&ifc.text(), &model).unwrap_err();
    assert!(
        error.message().contains("cannot leave its referent"),
        "{error}"
    );
}

#[test]
fn a_product_between_referents_takes_the_new_offset_of_one() {
    let mut ifc = Ifc::straight();
    let pipe = ifc.product("IFCPIPESEGMENT", "Pipe", "#10");
    for (name, distance) in [("From", 100.0), ("To", 150.0)] {
        let placement = ifc.linear(distance, "$,$,$", "#31");
        let referent = ifc.product("IFCREFERENT", name, &placement);
        ifc.rooted("IFCRELPOSITIONS", &format!("$,$,{referent},({pipe})"));
    }
    let base = ifc.text();
    let mut model = read(&base).model;
    named(&mut model, "To").locations = at(150.0, 2.0);
    let mut back = read(try_merge(&base, &model).unwrap().0).model;
    let pipe = named(&mut back, "Pipe").global_id;
    let span = back.network().unwrap().placements_of(pipe).next().unwrap();
    // The line runs north along x = 100.
    let ends = [span.at, span.to.unwrap()].map(|end| end.frame.origin[0]);
    assert_near(ends, [100.0, 102.0], 1e-9);
}

#[test]
fn a_copy_that_shares_the_added_referents_of_a_span_can_be_removed() {
    let road = sample("road.ifc");
    let record = |name: &str| road.lines().find(|line| line.contains(name)).unwrap();
    let number = |name: &str| record(name).split('=').next().unwrap();
    let (rail, start) = (number("'Guard rail 1',"), number("'Guard rail 1 from'"));
    let copy = "#9000=IFCRAILING('1Copy00000000000000001',$,'Copy',$,$,$,$,$,$);";
    let base = edited(
        &road,
        &format!("{start},({rail})"),
        &format!("{start},({rail},#9000)"),
    );
    let base = edited(&base, "ENDSEC;\nEND", &format!("{copy}\nENDSEC;\nEND"));
    let mut model = read(&base).model;
    let copy = named(&mut model, "Copy").global_id;
    model.located_elements.retain(|one| one.global_id != copy);
    let merged = try_merge(&base, &model).unwrap().0;
    assert!(!merged.contains("'Copy'") && merged.contains("'Guard rail 1 from'"));
}

#[test]
fn a_curve_that_loses_its_only_witness_is_written_as_the_layout() {
    let mut ifc = Ifc::straight();
    ifc.edit("0.,400.,10.,0.75", "0.,400.,210.,0.75");
    let point = ifc.point_along(100.0, "$,$,$", "#31");
    let cached = ifc.axes_3d("100.,300.,85.", "0.,1.,0.");
    let placement = ifc.linear_at(&point, "$,$", &cached);
    ifc.product("IFCSIGN", "Sign", &placement);
    let mut model = read(ifc.text()).model;
    model.located_elements.clear();
    let back = read(try_merge(&ifc.text(), &model).unwrap().0).model;
    let profile = back.alignments[0].main_vertical.as_ref().unwrap();
    assert_near([profile.segments[0].start_height], [10.0], 1e-9);
}

//! Writing a model's edits onto a base.

use chainage::{DistanceExpression, Location, Model, WriteOptions};

use super::inputs::{EXACT, Written, assert_in_plan, at, frame_of, ifc_with_kerb, point_on};
use super::twins::{Twins, cases};
use crate::support::common::{Desk, assert_near, read};
use crate::support::step_text::Ifc;

cases! { not_merged, part_not_moved, geometry_restated, shape_not_moved, element_kept, offset_follows }

/// Writes onto `base` what `edit` makes of its model.
fn merge(base: &str, edit: impl FnOnce(&mut Model)) -> Written {
    let mut model = read(base).model;
    edit(&mut model);
    let desk = Desk::new();
    let mut options = WriteOptions::default();
    options.base = Some(desk.write("base.ifc", base).path("base.ifc"));
    Written::by(|out| options.write_to(&model, out))
}

/// An edit that any base can take.
fn rename(model: &mut Model) {
    model.alignments[0].name = Some("Renamed".into());
}

fn relocate(model: &mut Model, name: &str, location: Location) {
    let mut elements = model.located_elements.iter_mut();
    let named = elements.find(|element| element.name.as_deref() == Some(name));
    named.unwrap().locations = vec![location];
}

fn not_merged() -> Twins<Written> {
    let base = Ifc::straight().text();
    let in_feet = merge(&base, |model| model.units.length = "ft".parse().unwrap());
    assert_eq!(in_feet.text, base);
    Twins::new(merge(&base, rename), in_feet)
}

fn part_not_moved() -> Twins<Written> {
    let mut ifc = Ifc::straight();
    let placement = ifc.linear(100.0, "$,$,$", "#31");
    let gantry = ifc.product("IFCBUILDINGELEMENTPROXY", "Gantry", &placement);
    let local = ifc.local("$", "100.,300.,85.", "1.,0.,0.");
    let broken = ifc.add("IFCLOCALPLACEMENT($,$)");
    Twins::new(local, broken).map(|placement| {
        let mut ifc = ifc.clone();
        let lamp = ifc.product("IFCLAMP", "Lamp", &placement);
        ifc.rooted("IFCRELAGGREGATES", &format!("$,$,{gantry},({lamp})"));
        let moved = merge(&ifc.text(), |model| relocate(model, "Gantry", at(200.0)));
        let origin = frame_of(&moved.model(), "Gantry").origin;
        assert_near(origin, [100.0, 400.0, 160.0], EXACT);
        moved
    })
}

fn geometry_restated() -> Twins<Written> {
    let mut ifc = Ifc::empty();
    let polyline = ifc.polyline(&["0.,0.", "400.,0."]);
    ifc.alignment("Line", &polyline);
    let lengthen = |model: &mut Model| {
        model.alignments[0].horizontal.as_mut().unwrap().segments[0].length = 410.0;
    };
    let twins = Twins::new(Ifc::straight(), ifc).map(|ifc| merge(&ifc.text(), lengthen));
    assert_in_plan(point_on(&twins.flawed.model(), "Line", 410.0), [410.0, 0.0]);
    twins
}

fn shape_not_moved() -> Twins<Written> {
    let mut ifc = Ifc::straight();
    let placement = ifc.local("$", "0.,0.,0.", "1.,0.,0.");
    let pipe = ifc.product("IFCPIPESEGMENT", "Pipe", &placement);
    for (name, distance) in [("Inlet", 100.0), ("Outlet", 200.0)] {
        let placement = ifc.linear(distance, "$,$,$", "#31");
        let referent = ifc.product("IFCREFERENT", name, &placement);
        ifc.rooted("IFCRELPOSITIONS", &format!("$,$,{referent},({pipe})"));
    }
    let base = ifc.text();

    let [from, to] = [120.0, 220.0].map(DistanceExpression::absolute);
    let moved = merge(&base, |model| {
        relocate(model, "Pipe", Location::FromTo(from, to))
    });
    assert_near(
        frame_of(&moved.model(), "Pipe").origin,
        [100.0, 320.0, 100.0],
        EXACT,
    );
    assert!(moved.text.contains(&format!("'Pipe',$,$,{placement},")));
    assert!(
        moved
            .text
            .contains(&format!("{placement}=IFCLOCALPLACEMENT"))
    );
    Twins::new(merge(&base, rename), moved)
}

fn element_kept() -> Twins<Written> {
    // The wall lies along no alignment, so the model does not have it.
    let mut ifc = Ifc::straight();
    let site = ifc.rooted("IFCSITE", "'Yard',$,$,$,$,$,$,$,$,$,$,$");
    let placement = ifc.linear(100.0, "$,$,$", "#31");
    let signal = ifc.product("IFCSIGNAL", "S1", &placement);
    let wall = ifc.product("IFCWALL", "Wall", "$");
    let twins = Twins::new(signal.clone(), format!("{signal},{wall}")).map(|contents| {
        let mut ifc = ifc.clone();
        ifc.rooted(
            "IFCRELCONTAINEDINSPATIALSTRUCTURE",
            &format!("$,$,({contents}),{site}"),
        );
        merge(&ifc.text(), |model| {
            model.elements.clear();
            model.located_elements.clear();
        })
    });
    assert!(!twins.sound.text.contains("'Yard'"));
    assert!(twins.flawed.text.contains("'Yard'") && !twins.flawed.text.contains("'S1'"));
    twins
}

fn offset_follows() -> Twins<Written> {
    let base = ifc_with_kerb().text();
    let moved = merge(&base, |model| {
        let plan = model.alignments[0].horizontal.as_mut().unwrap();
        plan.segments[0].start_point = [110.0, 200.0];
    });
    assert_in_plan(point_on(&moved.model(), "Kerb", 100.0), [107.0, 300.0]);
    Twins::new(merge(&base, rename), moved)
}

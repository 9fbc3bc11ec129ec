//! Which products have rows, and what stands for one that has no shape.

use chainage::{
    DistanceExpression, ExtentsOptions, Format, LocatedClass, LocatedElement, Location,
};

use super::scene::{
    NEAR, aggregate, assembly, assert_reach, codes, eastward, line, measured, measured_with,
    model_of, names, placed, product, row, slab,
};
use crate::support::common::{assert_near, written};
use crate::support::step_text::Ifc;

fn unnarrowed(ifc: &Ifc) -> chainage::Extents {
    measured_with(ifc, &ExtentsOptions::default())
}

#[test]
fn shapes_stand_on_local_and_linear_placements() {
    // The line runs north from (100, 200), and rises by 3 in 4 from height 10.
    let mut ifc = Ifc::straight();
    let item = slab(&mut ifc, [0.0, 0.0], [5.0, 2.0], 0.0);
    let outer = ifc.local("$", "100.,200.,1.", "0.,1.,0.");
    let inner = ifc.local(&outer, "30.,-6.,2.", "1.,0.,0.");
    placed(&mut ifc, "IFCSLAB", "Local", &inner, &item);
    let linear = ifc.linear(40.0, "3.,$,$", "#31");
    placed(&mut ifc, "IFCSLAB", "Linear", &linear, &item);
    ifc.product("IFCSIGNAL", "Point", &inner);
    ifc.product("IFCSIGNAL", "Nowhere", "$");

    let extents = unnarrowed(&ifc);
    assert_eq!(names(&extents), ["Local", "Linear", "Point"]);
    assert_eq!(extents.unmeasured, 1);
    assert_reach(row(&extents, "Local"), [30.0, 35.0, 4.0, 6.0]);
    assert_reach(row(&extents, "Point"), [30.0, 30.0, 6.0, 6.0]);
    let linear = row(&extents, "Linear");
    assert_reach(linear, [40.0, 44.0, -5.0, -3.0]);
    assert_near([linear.min_z, linear.max_z], [40.0, 43.0], NEAR);
}

#[test]
fn an_alignment_may_have_a_placement_of_its_own() {
    let mut ifc = Ifc::straight();
    let turned = ifc.local("$", "1000.,0.,0.", "0.,1.,0.");
    ifc.edit("'Line',$,$,#10", &format!("'Line',$,$,{turned}"));
    // The line now runs west from (800, 100).
    let item = slab(&mut ifc, [700.0, 102.0], [750.0, 105.0], 0.0);
    product(&mut ifc, "Slab", &item);
    assert_reach(&unnarrowed(&ifc).rows[0], [50.0, 100.0, 2.0, 5.0]);
}

#[test]
fn older_editions_in_millimetres_are_measured() {
    let editions = [
        ("IFC2X3", "IFCWALLSTANDARDCASE", "$"),
        ("IFC4", "IFCWALLSTANDARDCASE", "$,$"),
    ];
    for (edition, entity, rest) in editions {
        let mut ifc = Ifc::empty().labelled(edition);
        ifc.edit(".LENGTHUNIT.,$,", ".LENGTHUNIT.,.MILLI.,");
        let path = ifc.polyline(&["0.,0.,0.", "4000.,1000.,2500."]);
        let axis = ifc.add(&format!(
            "IFCSHAPEREPRESENTATION(#5,'Axis','Curve3D',({path}))"
        ));
        let shape = ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({axis}))"));
        let place = ifc.local("$", "20000.,-3000.,500.", "1.,0.,0.");
        ifc.rooted(entity, &format!("'Wall',$,$,{place},{shape},{rest}"));
        let options = ExtentsOptions::default().with_along(model_of([eastward()]));
        let extents = measured_with(&ifc, &options.with_classes(["ifcwall"]));
        assert_eq!(codes(&extents), [""; 0], "{edition}");
        let wall = &extents.rows[0];
        assert_eq!(wall.class, "IfcWallStandardCase");
        assert_reach(wall, [20.0, 24.0, 2.0, 3.0]);
        assert_near([wall.min_z, wall.max_z], [0.5, 3.0], NEAR);
    }
}

#[test]
fn markers_and_containers_have_rows_only_if_they_are_asked_for() {
    let mut ifc = Ifc::straight();
    ifc.station("Post", 50.0, &[]);
    let item = slab(&mut ifc, [101.0, 220.0], [103.0, 260.0], 0.0);
    let wall = product(&mut ifc, "Wall", &item);
    let bridge = ifc.rooted("IFCBRIDGE", "'Bridge',$,$,#10,$,$,$,$");
    let part = ifc.rooted("IFCBRIDGEPART", "'Span',$,$,#10,$,$,$,.LONGITUDINAL.,$");
    aggregate(&mut ifc, &bridge, &[&part]);
    ifc.rooted(
        "IFCRELCONTAINEDINSPATIALSTRUCTURE",
        &format!("$,$,({wall}),{part}"),
    );
    assert_eq!(names(&unnarrowed(&ifc)), ["Wall"]);

    let options = ExtentsOptions::default().with_classes(["IfcReferent", "IfcBridge"]);
    let asked = measured_with(&ifc, &options);
    assert_eq!(names(&asked), ["Post", "Bridge"]);
    assert_reach(row(&asked, "Post"), [50.0, 50.0, 0.0, 0.0]);
    assert_reach(row(&asked, "Bridge"), [20.0, 60.0, 1.0, 3.0]);
}

#[test]
fn an_assembly_is_its_parts_and_its_own_shape_but_not_its_origin() {
    let mut ifc = Ifc::empty();
    let item = slab(&mut ifc, [50.0, 1.0], [60.0, 2.0], 4.0);
    let wall = product(&mut ifc, "Wall", &item);
    let place = ifc.local("$", "70.,-3.,1.", "1.,0.,0.");
    let signal = ifc.product("IFCSIGNAL", "Signal", &place);
    let inner = assembly(&mut ifc, "Inner", &[&wall, &signal]);
    let item = slab(&mut ifc, [40.0, 0.0], [41.0, 1.0], 9.0);
    let outer = product(&mut ifc, "Outer", &item);
    aggregate(&mut ifc, &outer, &[&inner]);

    let extents = measured(&ifc, model_of([eastward()]));
    assert_reach(row(&extents, "Inner"), [50.0, 70.0, -2.0, 3.0]);
    let outer = row(&extents, "Outer");
    assert_reach(outer, [40.0, 70.0, -2.0, 3.0]);
    assert_eq!([outer.min_z, outer.max_z], [1.0, 9.0]);

    let options = ExtentsOptions::default().with_along(model_of([eastward()]));
    let narrowed = measured_with(&ifc, &options.with_classes(["IfcElementAssembly"]));
    assert_eq!(narrowed.rows, [row(&extents, "Inner").clone()]);
}

#[test]
fn an_assembly_with_an_unplaced_part_is_incomplete() {
    let mut ifc = Ifc::empty();
    let item = slab(&mut ifc, [50.0, 1.0], [60.0, 2.0], 4.0);
    let sound = product(&mut ifc, "Sound", &item);
    let lost = placed(&mut ifc, "IFCWALL", "Lost", "#99", &item);
    let far = ifc.local("$", "1.E200,0.,0.", "1.,0.,0.");
    placed(&mut ifc, "IFCWALL", "Vast", &far, &item);
    assembly(&mut ifc, "Sum", &[&sound, &lost]);
    let extents = measured(&ifc, model_of([eastward()]));
    assert_eq!(names(&extents), ["Sound", "Sum"]);
    let complete = extents.rows.iter().map(|row| row.is_complete);
    assert_eq!(Vec::from_iter(complete), [true, false]);
    assert_eq!(
        (extents.unmeasured, codes(&extents)),
        (2, vec!["unplaced-product"])
    );
}

#[test]
fn a_deep_chain_of_assemblies_meets_the_limit_only_if_it_is_split() {
    let chain = |other_y: f64| {
        let mut ifc = Ifc::empty();
        let parts = [1.0, other_y].map(|y| {
            let item = slab(&mut ifc, [50.0, y], [60.0, y + 1.0], 0.0);
            product(&mut ifc, "Part", &item)
        });
        let mut whole = assembly(&mut ifc, "Level", &[&parts[0], &parts[1]]);
        for _ in 0..500 {
            whole = assembly(&mut ifc, "Level", &[&whole]);
        }
        let other = line("Other", [0.0, 50.0], 0.0, &[(100.0, 0.0)]);
        measured(&ifc, model_of([eastward(), other]))
    };
    let joined = chain(3.0);
    assert_eq!((joined.rows.len(), codes(&joined)), (503, vec![]));
    assert_reach(&joined.rows[502], [50.0, 60.0, -4.0, -1.0]);
    assert_eq!(codes(&chain(48.0)), ["unsound-assembly"]);
}

#[test]
fn the_located_elements_of_a_model_are_points_and_spans() {
    let curve = line("Curve", [0.0, 0.0], 0.0, &[(50.0, 0.0), (300.0, -120.0)]);
    let at = |distance, right, up| DistanceExpression::absolute(distance).offset(right, up);
    let locations = [
        ("Sign", Location::At(at(70.0, 4.0, 2.0))),
        (
            "Kerb",
            Location::FromTo(at(320.0, -3.0, 0.0), at(20.0, -5.0, 1.0)),
        ),
    ];
    let mut model = model_of([curve.clone()]);
    for (name, location) in locations {
        let class = LocatedClass::LinearPhysicalElement;
        let element = LocatedElement::new(name, class, curve.global_id, location);
        model.located_elements.push(element);
    }
    let text = written(&model, Format::Json);
    let extents = ExtentsOptions::default().measure_from(text.as_bytes(), "model.json");
    let extents = extents.unwrap();
    assert_reach(row(&extents, "Sign"), [70.0, 70.0, 4.0, 4.0]);
    let kerb = row(&extents, "Kerb");
    assert_reach(kerb, [20.0, 320.0, -5.0, -3.0]);
    assert_eq!((kerb.min_z, kerb.max_z, kerb.instance), (0.0, 1.0, None));
    assert!(
        kerb.touches(400.0, 319.0) && !kerb.touches(0.0, 19.0) && !kerb.touches(f64::NAN, 50.0)
    );
}

#[test]
fn a_shape_stands_on_a_grid_in_any_edition() {
    for (edition, parent) in [("IFC2X3", ""), ("IFC4", ""), ("IFC4X3_ADD2", "$,")] {
        let mut ifc = Ifc::empty().labelled(edition);
        let [u, v] = [["0.,3.", "9.,3."], ["7.,0.", "7.,9."]].map(|ends| {
            let curve = ifc.polyline(&ends);
            ifc.add(&format!("IFCGRIDAXIS($,{curve},.T.)"))
        });
        let place = ifc.local("$", "100.,0.,2.", "1.,0.,0.");
        let last = if edition == "IFC2X3" { "" } else { ",$" };
        ifc.rooted(
            "IFCGRID",
            &format!("'Grid',$,$,{place},$,({u}),({v}),${last}"),
        );
        let crossing = ifc.add(&format!("IFCVIRTUALGRIDINTERSECTION(({u},{v}),(0.,0.))"));
        let on_grid = ifc.add(&format!("IFCGRIDPLACEMENT({parent}{crossing},$)"));
        let path = ifc.polyline(&["0.,0.,0.", "0.,0.,4."]);
        let axis = format!("IFCSHAPEREPRESENTATION(#5,'Axis','Curve3D',({path}))");
        let axis = ifc.add(&axis);
        let shape = ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({axis}))"));
        ifc.rooted(
            "IFCCOLUMN",
            &format!("'Column',$,$,{on_grid},{shape},${last}"),
        );

        let extents = measured(&ifc, model_of([eastward()]));
        assert_eq!(names(&extents), ["Column"], "{edition}");
        let column = &extents.rows[0];
        assert_reach(column, [107.0, 107.0, -3.0, -3.0]);
        assert_eq!([column.min_z, column.max_z], [2.0, 6.0]);
    }
}

//! Alignments from another file, through both map conversions.

use std::f64::consts::FRAC_PI_2;

use chainage::{Extents, ExtentsOptions, MapConversion, Model};

use super::scene::{assert_reach, codes, eastward, line, measured, model_of, names, product, slab};
use crate::support::step_text::Ifc;

/// A slab from (10, 2) to (30, 5) at height 7.
fn products() -> Ifc {
    let mut ifc = Ifc::empty();
    let item = slab(&mut ifc, [10.0, 2.0], [30.0, 5.0], 7.0);
    product(&mut ifc, "Slab", &item);
    ifc
}

/// [`products`], with its x axis running north from (500,000, 5,400,000) of `system`.
fn on_map(system: &str) -> Ifc {
    let mut ifc = products();
    let crs = ifc.add(&format!("IFCPROJECTEDCRS('{system}',$,$,$,$,$,#6)"));
    ifc.add(&format!(
        "IFCMAPCONVERSION(#5,{crs},500000.,5400000.,300.,0.,1.,$)"
    ));
    ifc
}

/// A line that runs north, and passes that origin after 100 m.
fn northward(origin: [f64; 2]) -> Model {
    let start = [500_000.0 - origin[0], 5_399_900.0 - origin[1]];
    model_of([line("North", start, FRAC_PI_2, &[(400.0, 0.0)])])
}

fn converted(mut model: Model, origin: [f64; 2], scale: f64) -> Model {
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.scale) = ([origin[0], origin[1], 50.0], [scale; 3]);
    model.map_conversion = Some(map);
    model
}

#[track_caller]
fn assert_slab(extents: &Extents, warnings: &[&str]) {
    assert_reach(&extents.rows[0], [110.0, 130.0, -5.0, -2.0]);
    assert_eq!(
        (extents.rows[0].min_z, &codes(extents)[..]),
        (7.0, warnings)
    );
}

#[test]
fn both_conversions_are_applied() {
    for origin in [[0.0, 0.0], [499_000.0, 5_398_000.0]] {
        let along = converted(northward(origin), origin, 1.0);
        assert_slab(&measured(&on_map("EPSG:25832"), along), &[]);
    }
}

#[test]
fn distances_are_in_the_metres_of_the_alignment() {
    let north = model_of([line("North", [0.0, 0.0], FRAC_PI_2, &[(9000.0, 0.0)])]);
    let along = converted(north, [500_000.0, 5_392_000.0], 0.9996);
    let expected = [8010.0, 8030.0, -5.0, -2.0].map(|on_grid| on_grid / 0.9996);
    assert_reach(&measured(&on_map("EPSG:25832"), along).rows[0], expected);
}

#[test]
fn a_file_with_no_conversion_has_the_coordinates_that_fit() {
    assert_slab(&measured(&on_map("EPSG:25832"), northward([0.0; 2])), &[]);
    let local = model_of([line("East", [-100.0, 0.0], 0.0, &[(400.0, 0.0)])]);
    assert_slab(
        &measured(&on_map("EPSG:25832"), local),
        &["coordinates-assumed"],
    );
}

#[test]
fn systems_that_differ_are_warned_of() {
    let along = || converted(northward([0.0; 2]), [0.0; 2], 1.0);
    assert_slab(
        &measured(&on_map("EPSG:25833"), along()),
        &["systems-differ"],
    );
}

#[test]
fn the_frame_of_a_context_counts_if_it_brings_the_products_to_the_line() {
    let mut ifc = products();
    let frame = ifc.axes_3d("500000.,5400000.,0.", "0.,1.,0.");
    ifc.edit("1.E-5,#4,", &format!("1.E-5,{frame},"));
    assert_slab(&measured(&ifc, northward([0.0; 2])), &["moved-context"]);
    let local = model_of([line("East", [-100.0, 0.0], 0.0, &[(400.0, 0.0)])]);
    assert_slab(&measured(&ifc, local), &["moved-context"]);
}

#[test]
fn an_unsound_alignment_of_the_products_file_costs_only_what_stands_on_it() {
    let mut ifc = Ifc::straight();
    ifc.edit("'Line',$,$,#10", "'Line',$,$,#99");
    let item = slab(&mut ifc, [10.0, 2.0], [30.0, 5.0], 7.0);
    product(&mut ifc, "Slab", &item);
    let linear = ifc.linear(40.0, "3.,$,$", "#31");
    ifc.product("IFCSIGNAL", "Lost", &linear);
    let extents = measured(&ifc, model_of([eastward()]));
    assert_eq!(names(&extents), ["Slab"]);
    assert!(codes(&extents).contains(&"unplaced-product"));
    let own = ExtentsOptions::default().measure_from(ifc.text().as_bytes(), "a.ifc");
    assert!(own.is_err());
}

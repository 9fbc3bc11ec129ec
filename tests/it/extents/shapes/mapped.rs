//! Mapped items, and the choice among a product's representations.

use super::notation::{
    BLOCK, BLOCK_BOUNDS, add, along_x, assert_bounds, assert_bounds_in, assert_bounds_of, bounds,
    map_of, moved,
};
use crate::extents::scene::{product, row};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

fn mapped(items: &str, operator: &str) -> String {
    format!(
        "<IFCMAPPEDITEM({},<IFCCARTESIANTRANSFORMATIONOPERATOR{operator}>)>",
        map_of(items)
    )
}

#[test]
fn an_operator_turns_mirrors_and_scales() {
    let cases = [
        ("3D($,$,<P 1,1,1>,2,$)", [1.0, 3.0, 1.0, 5.0, 1.0, 7.0]),
        (
            "3D(<D 0,1,0>,<D -1,0,0>,#1,$,$)",
            [-2.0, 0.0, 0.0, 1.0, 0.0, 3.0],
        ),
        ("3D(<D 0,1,0>,$,#1,$,$)", [-2.0, 0.0, 0.0, 1.0, 0.0, 3.0]),
        ("3D(<D -1,0,0>,$,#1,$,$)", [-1.0, 0.0, 0.0, 2.0, 0.0, 3.0]),
        ("3D($,<D 0,-1,0>,#1,$,$)", [0.0, 1.0, -2.0, 0.0, 0.0, 3.0]),
        ("3D($,$,#1,$,<D 0,0,-1>)", [0.0, 1.0, 0.0, 2.0, -3.0, 0.0]),
        (
            "3DNONUNIFORM($,$,#1,2,$,$,4)",
            [0.0, 2.0, 0.0, 4.0, 0.0, 12.0],
        ),
        ("2D(<D -1,0>,$,<P 5,0>,2)", [3.0, 5.0, -4.0, 0.0, 0.0, 3.0]),
        ("2D($,<D -1,0>,#2,$)", [-2.0, 0.0, 0.0, 1.0, 0.0, 3.0]),
        ("2DNONUNIFORM($,$,#2,2,3)", [0.0, 2.0, 0.0, 6.0, 0.0, 3.0]),
    ];
    for (operator, expected) in cases {
        assert_bounds(&mapped(BLOCK, operator), expected);
    }
}

#[test]
fn the_origin_of_a_map_applies_before_the_target_and_maps_nest() {
    let inner = mapped(BLOCK, "3D($,$,#1,2,$)").replace("MAP(#4", "MAP(<AT 10,0,0>");
    assert_bounds(&inner, [20.0, 22.0, 0.0, 4.0, 0.0, 6.0]);
    let outer = mapped(&inner, "3D(<D 0,1,0>,<D -1,0,0>,<P 9,0,0>,$,$)");
    assert_bounds(&outer, [5.0, 9.0, 20.0, 22.0, 0.0, 6.0]);
}

#[test]
fn a_shape_is_drawn_as_finely_as_each_of_its_scales_needs() {
    let mut ifc = Ifc::empty();
    let turned = "<IFCAXIS2PLACEMENT3D(#1,$,<D 7,3,0>)>";
    let map = add(
        &mut ifc,
        &map_of(&format!("<IFCRIGHTCIRCULARCYLINDER({turned},1,0.01)>")),
    );
    for scale in [1, 1000] {
        let operator =
            format!("<IFCCARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM($,$,#1,1,$,{scale},1)>");
        let item = add(&mut ifc, &format!("<IFCMAPPEDITEM({map},{operator})>"));
        product(&mut ifc, &scale.to_string(), &item);
    }
    let extents = along_x(&ifc);
    let larger = row(&extents, "1000");
    assert_near(bounds(larger), [-0.01, 0.01, -10.0, 10.0, 0.0, 1.0], 0.001);
}

#[test]
fn one_map_may_be_shown_many_times() {
    let mut ifc = Ifc::empty();
    let map = add(&mut ifc, &map_of(BLOCK));
    let items = Vec::from_iter((0..50).map(|index| moved(&map, &format!("{index},0,0"))));
    assert_bounds_in(ifc, &items.join(","), [0.0, 50.0, 0.0, 2.0, 0.0, 3.0]);
}

/// A product with these labels on a far point, and `best` on the block.
fn with_shapes(best: &str, others: &[&str]) -> Ifc {
    let mut ifc = Ifc::empty();
    let shapes = others
        .iter()
        .map(|labels| (*labels, "<P 50,50,50>"))
        .chain([(best, BLOCK)]);
    let shapes =
        shapes.map(|(labels, item)| format!("<IFCSHAPEREPRESENTATION(#5,{labels},({item}))>"));
    let shapes = Vec::from_iter(shapes).join(",");
    let shape = add(
        &mut ifc,
        &format!("<IFCPRODUCTDEFINITIONSHAPE($,$,({shapes}))>"),
    );
    ifc.rooted("IFCWALL", &format!("'It',$,$,#10,{shape},$,$"));
    ifc
}

#[test]
fn the_representation_that_shows_most_of_a_product_is_taken() {
    let best_first = [
        "'body','CSG'",
        "$,'Brep'",
        "'Surface','Surface3D'",
        "'Axis','Curve3D'",
        "'FootPrint','Curve2D'",
        "'Box','BoundingBox'",
        "'Annotation','Annotation2D'",
        "'Clearance','Brep'",
    ];
    for best in 0..best_first.len() - 1 {
        assert_bounds_of(
            &with_shapes(best_first[best], &best_first[best + 1..]),
            BLOCK_BOUNDS,
        );
    }
    assert_bounds_of(
        &with_shapes("'Body','CSG'", &["'Body','Curve2D'"]),
        BLOCK_BOUNDS,
    );
    let two_bodies = with_shapes("'Body','CSG'", &["'Body','Brep'"]);
    assert_bounds_of(&two_bodies, [0.0, 50.0, 0.0, 50.0, 0.0, 50.0]);
}

//! New geometry.

use std::f64::consts::PI;

use chainage::{
    Alignment, Format, GlobalId, HorizontalKind, MapConversion, Model, Orientation, ProductMode,
    Property, ReplaceOptions,
};

use super::reverse::with_cable;
use super::support::*;
use crate::support::common::{assert_near, read, sample, written};
use crate::support::generate::Generator;

/// 400 m east from the origin and from 1+000, rising by 1 %, with a signal and a marker at 1+100.
fn old_line() -> (Model, [GlobalId; 2]) {
    let mut model = straight([0.0, 0.0], 400.0);
    model.alignments[0].start_station = Some(1000.0);
    model.alignments[0].main_vertical = Some(slope(0.0, 400.0, 10.0, 0.01));
    let signal = product(&mut model, "Signal", [100.0, 3.0, 0.0]);
    let marker = marker(&mut model, "1+100", 100.0, None);
    (model, [signal, marker])
}

fn origin(model: &Model, id: GlobalId) -> [f64; 3] {
    position(model, id).frame.origin
}

#[test]
fn products_follow_and_what_the_source_lacks_stays() {
    let (mut model, [signal, _]) = old_line();
    model.alignments[0]
        .property_sets
        .insert("Set", "Name", Property::label("Value"));
    let before = model.alignments[0].clone();
    let mut design = straight([3.0, 4.0], 400.0);
    design.alignments[0].name = Some("Other".into());
    let revised = model
        .replace_geometry(None, &design, &with(ProductMode::Follow))
        .unwrap();
    assert_near(origin(&model, signal), [103.0, 1.0, 11.0], EXACT);
    assert_eq!(
        (revised.moves.len(), revised.moves[0].global_id),
        (1, signal)
    );
    assert_near([revised.moves[0].in_space], [5.0], EXACT);
    assert_eq!(codes(&revised.report), ["layout-kept"]);
    model.alignments[0]
        .horizontal
        .clone_from(&before.horizontal);
    assert_eq!(model.alignments[0], before);
}

#[test]
fn products_stay_while_markers_go_with_the_line() {
    let (before, [signal, marker]) = old_line();
    let mut model = before.clone();
    let design = straight([3.0, 4.0], 400.0);
    let revised = model
        .replace_geometry(None, &design, &with(ProductMode::Stay))
        .unwrap();
    assert_in_place(&before, &model, |it| !it.class.is_referent());
    assert_near([position(&model, signal).offset_right], [7.0], EXACT);
    assert_near(
        [revised.moves[0].offset_right, revised.moves[0].station],
        [4.0, -3.0],
        1e-3,
    );
    assert_near(origin(&model, marker), [103.0, 4.0, 11.0], EXACT);
}

#[test]
fn the_choice_is_needed_only_with_products() {
    let (mut model, _) = old_line();
    let (design, options) = (straight([3.0, 4.0], 400.0), ReplaceOptions::default());
    let error = model.replace_geometry(None, &design, &options).unwrap_err();
    assert!(error.message().contains("1 product"), "{error}");
    model.located_elements.remove(0);
    model.replace_geometry(None, &design, &options).unwrap();
}

#[test]
fn a_longer_line_keeps_stations_and_a_renumbered_one_distances() {
    for (start, station, expected) in [(-50.0, 950.0, 1100.0), (0.0, 5000.0, 5100.0)] {
        let (mut model, [signal, marker]) = old_line();
        let mut design = straight([start, 1.0], 400.0 - start);
        design.alignments[0].start_station = Some(station);
        model
            .replace_geometry(None, &design, &with(ProductMode::Follow))
            .unwrap();
        assert_near(origin(&model, signal), [100.0, -2.0, 11.0], EXACT);
        assert_near([position(&model, signal).station], [expected], EXACT);
        assert_eq!(
            name_of(&model, marker),
            format!("{}+100", expected as u32 / 1000)
        );
    }
}

#[test]
fn beyond_a_diversion_with_an_equation_nothing_moves() {
    let (mut model, _) = old_line();
    model.alignments[0].main_vertical = None;
    let far = product(&mut model, "Far", [300.0, 3.0, 0.0]);
    // Three arcs of radius 20 leave the line at 20 m and are back on it at 100 m.
    let mut design = straight([0.0, 0.0], 20.0);
    let plan = design.alignments[0].horizontal.as_mut().unwrap();
    for (length, radius) in [(10.0 * PI, 20.0), (20.0 * PI, -20.0), (10.0 * PI, 20.0)] {
        plan.append(HorizontalKind::CircularArc, length, radius)
            .unwrap();
    }
    plan.append(HorizontalKind::Line, 300.0, 0.0).unwrap();
    design.alignments[0].start_station = Some(1000.0);
    marker(&mut design, "Equation", 20.0 + 40.0 * PI, Some(1100.0));
    let revised = model
        .replace_geometry(None, &design, &with(ProductMode::Follow))
        .unwrap();
    assert_near(origin(&model, far), [300.0, -3.0, 0.0], EXACT);
    assert_near([position(&model, far).station], [1300.0], EXACT);
    assert_eq!(revised.moves, []);
}

#[test]
fn an_equation_that_the_source_lacks_stays() {
    let (mut model, _) = old_line();
    marker(&mut model, "Equation", 200.0, Some(2000.0));
    let design = read(written(&straight([0.0, 1.0], 400.0), Format::LandXml)).model;
    let mut ignoring = model.clone();
    model
        .replace_geometry(None, &design, &with(ProductMode::Stay))
        .unwrap();
    assert_eq!(stations(&model, [0.0, 300.0])[1], 2100.0);
    let options = with(ProductMode::Stay).with_keep_stations(true);
    ignoring.replace_geometry(None, &design, &options).unwrap();
    assert_eq!(stations(&ignoring, [0.0, 300.0]), [1000.0, 2100.0]);
}

/// East for 200 m from (0, `y`), round a hairpin of radius 10, and back.
fn hairpin(y: f64) -> Model {
    let mut model = straight([0.0, y], 200.0);
    let plan = model.alignments[0].horizontal.as_mut().unwrap();
    plan.append(HorizontalKind::CircularArc, 10.0 * PI, 10.0)
        .unwrap();
    plan.append(HorizontalKind::Line, 200.0, 0.0).unwrap();
    model
}

#[test]
fn a_product_stays_with_its_own_arm_of_a_loop() {
    let mut before = hairpin(0.0);
    let between = product(&mut before, "Between", [50.0, -9.0, 0.0]);
    let outside = product(&mut before, "Outside", [210.0, 25.0, 0.0]);
    let mut model = before.clone();
    model
        .replace_geometry(None, &hairpin(-12.0), &with(ProductMode::Stay))
        .unwrap();
    assert_in_place(&before, &model, |_| true);
    let found = position(&model, between);
    assert_near([found.distance, found.offset_right], [50.0, -21.0], EXACT);
    assert_eq!(position(&model, outside).offset_along, 0.0);
}

#[test]
fn a_product_beyond_the_new_end_stays_with_a_warning() {
    let (before, [signal, _]) = old_line();
    let mut model = before.clone();
    let design = straight([150.0, 0.0], 250.0);
    let revised = model
        .replace_geometry(None, &design, &with(ProductMode::Stay))
        .unwrap();
    assert!(codes(&revised.report).contains(&"beyond-end"));
    assert!(position(&model, signal).distance < -49.0);
    let result = read(written(&model, Format::Ifc)).model;
    assert_in_place(&before, &result, |it| !it.class.is_referent());
}

#[test]
fn in_any_file_products_stay_or_follow() {
    for seed in 0..30 {
        let base = written(&Generator::new(seed).model(), Format::Ifc);
        let before = read(&base).model;
        let id = before.alignments[0].global_id.to_string();
        let mut design = before.clone();
        let origin = &mut design.alignments[0].placement.origin;
        *origin = [origin[0] + 1.5, origin[1] - 2.0, origin[2]];
        let [mut staying, mut following] = [before.clone(), before.clone()];
        staying
            .replace_geometry(Some(&id), &design, &with(ProductMode::Stay))
            .unwrap();
        assert_in_place(&before, &through_base(&staying, &base), |it| {
            !it.class.is_referent()
        });
        following
            .replace_geometry(Some(&id), &design, &with(ProductMode::Follow))
            .unwrap();
        assert_in_place(&design, &through_base(&following, &base), |it| {
            !it.class.is_referent()
        });
    }
}

#[test]
fn a_part_that_stays_is_not_carried_by_its_owner() {
    let mut before = straight([0.0, 0.0], 200.0);
    let plan = before.alignments[0].horizontal.as_mut().unwrap();
    plan.append(HorizontalKind::Line, 200.0, 0.0).unwrap();
    let mut design = straight([0.0, 0.0], 200.0);
    let plan = design.alignments[0].horizontal.as_mut().unwrap();
    plan.append(HorizontalKind::CircularArc, 200.0, 900.0)
        .unwrap();
    let gantry = product(&mut before, "Gantry", [300.0, 3.0, 0.0]);
    product(&mut before, "Stay wire", [100.0, 3.0, 0.0]);
    before.located_elements[1].parent = Some(gantry);
    let base = written(&before, Format::Ifc);
    let mut model = read(&base).model;
    model
        .replace_geometry(None, &design, &with(ProductMode::Stay))
        .unwrap();
    assert_in_place(&before, &through_base(&model, &base), |_| true);
}

#[test]
fn geometry_in_map_coordinates_comes_into_the_project_and_its_placement() {
    let (mut model, [signal, _]) = old_line();
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.rotation) = ([5e5, 56e5, 100.0], -PI / 2.0);
    model.map_conversion = Some(map);
    model.alignments[0].placement.orientation = Orientation::turned(PI / 2.0);
    let placement = model.alignments[0].placement;
    let mut design = straight([5e5, 56e5 + 2.0], 400.0);
    design.alignments[0].main_vertical = Some(slope(0.0, 400.0, 120.0, 0.0));
    model
        .replace_geometry(None, &design, &with(ProductMode::Follow))
        .unwrap();
    assert_near(origin(&model, signal), [1.0, 100.0, 20.0], EXACT);
    assert_eq!(model.alignments[0].placement, placement);
}

#[test]
fn a_model_file_shows_by_its_products_that_sweeps_stay() {
    let mut model = read(with_cable()).model;
    product(&mut model, "Signal", [100.0, 3.0, 0.0]);
    let base = merged(&model, &with_cable()).0;
    let mut design = model.clone();
    design.alignments[0].placement.origin[0] += 1.0;
    for (products, is_copied) in [(ProductMode::Stay, true), (ProductMode::Follow, false)] {
        let mut model = read(&base).model;
        model
            .replace_geometry(None, &design, &with(products))
            .unwrap();
        let (_, report) = merged(&read(written(&model, Format::Json)).model, &base);
        assert_eq!(codes(&report).contains(&"curve-copied"), is_copied);
    }
}

#[test]
fn an_elevation_stays_one_when_a_profile_arrives() {
    let mut model = straight([0.0, 0.0], 400.0);
    let [cover, sign] = [212.0, 2.5].map(|up| product(&mut model, "Thing", [10.0, 0.0, up]));
    let mut design = straight([0.0, 0.0], 400.0);
    design.alignments[0].main_vertical = Some(slope(0.0, 400.0, 210.0, 0.0));
    model
        .replace_geometry(None, &design, &with(ProductMode::Follow))
        .unwrap();
    assert_eq!(
        [cover, sign].map(|id| origin(&model, id)[2]),
        [212.0, 212.5]
    );
}

#[test]
fn a_lone_profile_goes_to_the_child_that_had_one() {
    let mut model = straight([0.0, 0.0], 400.0);
    let mut child = Alignment::default();
    child.global_id = GlobalId::from_name("child");
    child.parent = Some(model.alignments[0].global_id);
    child.main_vertical = Some(slope(0.0, 400.0, 5.0, 0.0));
    model.alignments.push(child);
    let mut design = straight([0.0, 1.0], 400.0);
    design.alignments[0].main_vertical = Some(slope(0.0, 400.0, 6.0, 0.0));
    let revised = model
        .replace_geometry(None, &design, &ReplaceOptions::default())
        .unwrap();
    assert_eq!(
        (revised.alignments.len(), &model.alignments[0].main_vertical),
        (2, &None)
    );
    let point = model.network().unwrap().centrelines()[1].at(0.0).unwrap();
    assert_eq!((point.y, point.z), (1.0, Some(6.0)));
}

#[test]
fn the_same_geometry_from_any_format_changes_no_byte() {
    let base = sample("railway.ifc");
    for format in [Format::LandXml, Format::Json, Format::Ifc, Format::Itwin] {
        for products in [ProductMode::Follow, ProductMode::Stay] {
            let mut model = read(&base).model;
            let design = read(written(&model, format)).model;
            model
                .replace_geometry(None, &design, &with(products))
                .unwrap();
            assert!(merged(&model, &base).0 == base, "{format} {products:?}");
        }
    }
}

#[test]
fn a_model_file_remembers_that_sweeps_stay_on_a_line_with_no_products() {
    let mut model = read(with_cable()).model;
    let mut design = model.clone();
    design.alignments[0].placement.origin[0] += 1.0;
    let options = with(ProductMode::Stay);
    model.replace_geometry(None, &design, &options).unwrap();
    let (_, report) = merged(&read(written(&model, Format::Json)).model, &with_cable());
    assert!(codes(&report).contains(&"curve-copied"));
}

#[test]
fn a_profile_that_stays_is_told_with_the_change_of_length() {
    let mut model = straight([0.0, 0.0], 400.0);
    model.alignments[0].main_vertical = Some(slope(0.0, 400.0, 10.0, 0.01));
    let (design, options) = (straight([0.0, 1.0], 412.5), with(ProductMode::Follow));
    let revised = model.replace_geometry(None, &design, &options).unwrap();
    let said = format!("{:?}", revised.report.warnings());
    assert!(said.contains("ends 12.500 m later"), "{said}");
}

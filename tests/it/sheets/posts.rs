//! Places as a post and the metres past it, in the library and in each command.

use chainage::{
    Alignment, AlignmentStation, DistanceExpression, Format, GlobalId, HorizontalAlignment,
    HorizontalKind, HorizontalSegment, LocatedClass, LocatedElement, Location, Model, Unit,
};

use super::support::{codes, named, place, position};
use crate::support::common::{Desk, assert_near, number, read, written};
use crate::support::generate::Generator;

/// The distances of posts 12, 13 and 14: a long kilometre and a short one.
const POSTS: [f64; 3] = [200.0, 1250.0, 2230.0];

/// A straight of 3 km along the x axis, so that x is the distance.
fn straight() -> Model {
    let line = HorizontalSegment::new(HorizontalKind::Line, [0.0; 2], 0.0, 3000.0, [0.0; 2]);
    let mut model = Model::new("Project");
    let plan = HorizontalAlignment::new(vec![line]);
    model.alignments.push(Alignment::new("Line", plan));
    model
}

fn add<'m>(
    model: &'m mut Model,
    name: &str,
    class: LocatedClass,
    distance: f64,
) -> &'m mut LocatedElement {
    let place = Location::At(DistanceExpression::absolute(distance));
    let element = LocatedElement::new(name, class, line(model), place);
    model.located_elements.push(element);
    model.located_elements.last_mut().unwrap()
}

fn line(model: &Model) -> GlobalId {
    model.alignments[0].global_id
}

/// Referents with these names at [`POSTS`], on stations that take no notice of them.
fn with_referents(names: [&str; 3], predefined_type: Option<&str>) -> Model {
    let mut model = straight();
    for (name, distance) in names.into_iter().zip(POSTS) {
        let post = add(&mut model, name, LocatedClass::Referent, distance);
        post.ifc.predefined_type = predefined_type.map(Into::into);
    }
    model
}

fn with_kilopoints() -> Model {
    with_referents(["12", "13", "14"], Some("KILOPOINT"))
}

/// Referents with these names at [`POSTS`], which set these stations.
fn with_stations(names: [&str; 3], stations: [f64; 3]) -> Model {
    let mut model = straight();
    for ((name, station), distance) in names.into_iter().zip(stations).zip(POSTS) {
        let class = LocatedClass::AlignmentStation(AlignmentStation::new(station));
        add(&mut model, name, class, distance);
    }
    model
}

/// Each way in which a file can have posts 12 to 14.
fn every_kind() -> [Model; 6] {
    [
        with_kilopoints(),
        with_referents(["Km 12", "Km 13", "Km 14"], None),
        with_referents(["M12", "M13", "M14"], Some("REFERENCEMARKER")),
        with_stations(["12", "13", "14"], POSTS),
        with_stations(["Post 12", "Post 13", "Post 14"], [0.0; 3]),
        with_stations(["A", "B", "C"], [12e3, 13e3, 14e3]),
    ]
}

/// The number of the post that `distance` is measured from, and the metres past it.
fn measure(model: &Model, distance: f64) -> [f64; 2] {
    let posts = model.network().unwrap().posts();
    let measure = posts.measure(line(model), distance).unwrap();
    [measure.post.number.unwrap(), measure.past]
}

fn desk_with(model: &Model) -> Desk {
    let desk = Desk::new();
    desk.write("line.json", written(model, Format::Json));
    desk
}

fn stored(model: &mut Model, name: &str) -> DistanceExpression {
    match named(model, name).locations[0] {
        Location::At(at) => at,
        _ => panic!("{name} is a span"),
    }
}

#[test]
fn a_kilometre_may_be_longer_than_a_thousand_metres() {
    for model in every_kind() {
        assert_near(measure(&model, 1243.2), [12.0, 1043.2], 1e-9);
        assert_near(measure(&model, 1250.0), [13.0, 0.0], 0.0);
        assert_near(measure(&model, 50.0), [12.0, -150.0], 0.0);
        assert_near(measure(&model, 3000.0), [14.0, 770.0], 0.0);
        let desk = desk_with(&model);
        for flag in ["--post", "--station"] {
            let row = &desk.table(&format!("points line.json {flag}=12+1043.2"))[0];
            assert_near(
                ["x", "past_post"].map(|c| number(row, c)),
                [1243.2, 1043.2],
                1e-9,
            );
        }
        let rows = desk.table("points line.json --post=12-150,14");
        assert_eq!(
            [number(&rows[0], "x"), number(&rows[1], "x")],
            [50.0, 2230.0]
        );
    }
}

#[test]
fn an_ordinary_equation_or_position_is_no_post() {
    let mut model = with_stations(["A", "B", "C"], [250.0, 1400.0, 2300.0]);
    let label = LocatedClass::AlignmentStation(AlignmentStation::new(100.0));
    add(&mut model, "100.000", label, 100.0);
    add(&mut model, "7", LocatedClass::Referent, 70.0);
    assert_eq!(
        model.network().unwrap().posts().along(line(&model)).count(),
        0
    );
    let desk = desk_with(&model);
    assert!(!desk.ok("points line.json").out.contains("post"));
    assert_eq!(desk.table("points line.json")[0]["post"], "");
    assert!(
        desk.refusal("points line.json --post=12+100")
            .contains("has no posts")
    );
    // Any referent can be measured from by its name.
    assert_eq!(
        number(&desk.table("points line.json --post=B+5")[0], "x"),
        1255.0
    );
}

#[test]
fn a_station_that_the_line_lacks_may_be_a_measure_short_of_the_next_post() {
    let mut model = with_stations(["12", "13", "14"], [0.0; 3]);
    let desk = desk_with(&model);
    assert_eq!(
        number(&desk.table("points line.json --station=13+500")[0], "x"),
        1750.0
    );
    assert!(
        desk.refusal("points line.json --station=13+990")
            .contains("out of range")
    );
    let placed = place(&mut model, "station\n13+500\n12+1043.2").unwrap();
    let distances = [0, 1].map(|row| position(&model, placed.added[row]).distance);
    assert_near(distances, [1750.0, 1243.2], 1e-9);
}

#[test]
fn measures_run_the_way_that_the_kilometres_rise() {
    let mut falling = with_referents(["km 14", "km 13", "km 12"], None);
    let numbered_backwards = falling.clone();
    let mut start = AlignmentStation::new(14_200.0);
    start.decreasing = true;
    add(
        &mut falling,
        "Start",
        LocatedClass::AlignmentStation(start),
        0.0,
    );
    for mut model in [falling, numbered_backwards] {
        assert_near(measure(&model, 210.0), [13.0, 1040.0], 0.0);
        assert_near(measure(&model, 100.0), [14.0, 100.0], 0.0);
        assert_near(measure(&model, 2300.0), [12.0, -70.0], 0.0);
        let placed = place(&mut model, "name,post,past_post\nS,13,40").unwrap();
        assert_eq!(position(&model, placed.added[0]).distance, 1210.0);
        assert_eq!(
            stored(&mut model, "S").distance_along_from_referent,
            Some(-40.0)
        );
    }
}

#[test]
fn the_way_past_a_milepost_is_in_feet() {
    let mut model = with_referents(["MP 4", "MP 5", "MP 6"], Some("MILEPOINT"));
    model.units.length = Unit::length(0.3048);
    let row = &desk_with(&model).table("points line.json --post=4+1250")[0];
    let expected = [200.0 / 0.3048 + 1250.0, 1250.0];
    assert_near(["x", "past_post"].map(|c| number(row, c)), expected, 1e-9);
    let placed = place(&mut model, "post,past_post\nMP 4,1250\n4+1000,").unwrap();
    let distances = [0, 1].map(|row| position(&model, placed.added[row]).distance);
    assert_near(distances, [581.0, 504.8], 1e-9);
}

#[test]
fn posts_with_one_name_are_told_apart_by_their_ids() {
    let mut model = with_referents(["km 1", "km 2", "km 1"], None);
    let third = model.located_elements[2].global_id;
    let row = &desk_with(&model).table("points line.json --at=2300")[0];
    assert_eq!(row["post"], third.to_string());
    let error = place(&mut model, "post,past_post\n1,70").unwrap_err();
    assert!(error.message().contains("2 posts are called"), "{error}");
    let table = format!("post,past_post,distance\n{third},70,\n1,80,2310");
    let placed = place(&mut model, &table).unwrap();
    assert_eq!(position(&model, placed.added[0]).distance, 2300.0);
    assert!(codes(&placed.report).is_empty());
}

#[test]
fn a_board_on_each_side_is_one_post() {
    let mut model = with_kilopoints();
    let twin = add(&mut model, "13", LocatedClass::Referent, 1250.0002);
    twin.ifc.predefined_type = Some("KILOPOINT".into());
    let posts = model.network().unwrap().posts();
    assert_eq!(posts.along(line(&model)).count(), 3);
    assert_eq!(posts.distance(line(&model), "13", 5.0).unwrap(), 1255.0);
}

#[test]
fn a_child_has_the_posts_of_the_plan_that_it_shares() {
    let mut model = with_kilopoints();
    let mut child = Alignment::default();
    child.global_id = GlobalId::from_name("child");
    child.name = Some("Child".into());
    child.parent = Some(line(&model));
    model.alignments.push(child);
    let placed = place(&mut model, "alignment,post\nChild,13+20").unwrap();
    assert_eq!(position(&model, placed.added[0]).distance, 1270.0);
}

#[test]
fn a_product_placed_from_a_post_stays_relative_and_follows_it() {
    let mut model = with_kilopoints();
    let id = place(&mut model, "name,post,past_post\nS,12,1043.2")
        .unwrap()
        .added[0];
    let [twelve, thirteen] = [0, 1].map(|index| model.located_elements[index].global_id);
    let mut model = read(written(&model, Format::Ifc)).model;
    assert_eq!(stored(&mut model, "S").referent, Some(twelve));

    place(&mut model, &format!("global_id,distance\n{id},1300")).unwrap();
    let row = &desk_with(&model).table("placements line.json --class IfcBuiltElement")[0];
    assert_eq!((&*row["post"], number(row, "past_post")), ("12", 1100.0));

    place(&mut model, &format!("global_id,post,past_post\n{id},13,7")).unwrap();
    assert_eq!(stored(&mut model, "S").referent, Some(thirteen));
    let placed = place(&mut model, &format!("global_id,past_post\n{thirteen},10")).unwrap();
    assert_eq!(placed.carried, [id]);
    assert_eq!(position(&model, id).distance, 1267.0);

    // The post goes on to 1280 in the same table.
    place(
        &mut model,
        &format!("global_id,past_post\n{thirteen},20\n{id},9"),
    )
    .unwrap();
    assert_eq!(position(&model, id).distance, 1289.0);
}

#[test]
fn a_span_has_a_post_at_each_end() {
    let mut model = with_kilopoints();
    place(
        &mut model,
        "name,post,to_post,to_past_post\nFence,12+1040,14,5",
    )
    .unwrap();
    let row = &desk_with(&model).table("placements line.json --class IfcBuiltElement")[0];
    let columns = [
        "distance",
        "past_post",
        "to_distance",
        "to_post",
        "to_past_post",
    ];
    assert_near(
        columns.map(|c| number(row, c)),
        [1240.0, 1040.0, 2235.0, 14.0, 5.0],
        1e-9,
    );
}

#[test]
fn what_locate_and_points_print_is_placed_where_it_was() {
    for model in every_kind() {
        let desk = desk_with(&model);
        desk.write("survey.csv", "name,x,y\nP,1243.2,-3\n");
        let located = desk.ok("locate line.json survey.csv --format csv");
        let row = &located.rows()[0];
        assert_near([number(row, "past_post")], [1043.2], 1e-9);
        let short = format!(
            "x,y,post,past_post,offset_right\n1243.2,-3,{},{},3",
            row["post"], row["past_post"]
        );
        for table in [&located.out, &short] {
            let mut model = model.clone();
            let placed = place(&mut model, table).unwrap();
            assert_near(
                position(&model, placed.added[0]).frame.origin,
                [1243.2, -3.0, 0.0],
                1e-9,
            );
            assert!(codes(&placed.report).is_empty());
        }
    }
}

#[test]
fn a_table_that_is_placed_twice_does_not_move_back_by_its_post() {
    let mut model = with_kilopoints();
    let id = add(&mut model, "S", LocatedClass::LinearPhysicalElement, 300.0).global_id;
    let table = format!("global_id,distance,post,past_post,x,y\n{id},350,12,100,300,0");
    assert!(codes(&place(&mut model, &table).unwrap().report).is_empty());
    assert_eq!(
        codes(&place(&mut model, &table).unwrap().report)[0],
        "post-ignored"
    );
    assert_eq!(position(&model, id).distance, 350.0);
}

#[test]
fn a_table_that_has_moved_a_post_does_not_drag_the_products_after_it() {
    let mut model = with_kilopoints();
    let post = model.located_elements[0].global_id;
    let id = add(&mut model, "S", LocatedClass::LinearPhysicalElement, 300.0).global_id;
    let table = format!(
        "global_id,distance,post,past_post,x,y\n{post},210,12,0,200,0\n{id},300,12,100,300,0"
    );
    for _ in 0..2 {
        place(&mut model, &table).unwrap();
        assert_eq!(
            [post, id].map(|id| position(&model, id).distance),
            [210.0, 300.0]
        );
    }
}

#[test]
fn a_printed_table_changes_nothing_in_any_model() {
    for seed in 0..12 {
        let mut model = Generator::new(seed).model();
        let referents = model.located_elements.iter_mut();
        for referent in referents.filter(|element| element.class.is_referent()) {
            referent.ifc.predefined_type = Some("KILOPOINT".into());
        }
        let table = desk_with(&model)
            .ok("placements line.json --format csv")
            .out;
        let mut again = model.clone();
        let placed = place(&mut again, &table).unwrap();
        assert!(codes(&placed.report).is_empty(), "seed {seed}");
        assert!(again == model, "seed {seed}");
    }
}

//! Writing LandXML: exact for chainage through its features, and in the right place for programs
//! that ignore them.

use chainage::{
    Alignment, AlignmentStation, CantAlignment, CantKind, CantSegment, DistanceExpression, Format,
    GlobalId, HorizontalAlignment, HorizontalKind, HorizontalSegment, LocatedClass, LocatedElement,
    Location, MapConversion, Model, Orientation, Report, VerticalAlignment, VerticalKind,
    VerticalSegment, WriteOptions,
};

use super::helpers::{STRAIGHT, at, document, xy};
use crate::support::common::{
    Desk, assert_near, assert_same, edited, read, sample, warnings, written,
};

/// The file as other programs see it.
fn foreign(text: &str) -> chainage::Reading {
    read(text.replace("code=\"chainage\"", "code=\"other\""))
}

fn report(model: &Model) -> Report {
    let mut options = WriteOptions::default();
    options.format = Some(Format::LandXml);
    options.write_to(model, std::io::sink()).unwrap()
}

fn kinds(report: &Report) -> Vec<&str> {
    report
        .warnings()
        .iter()
        .map(|warning| warning.code())
        .collect()
}

/// A plan with every shape that LandXML lacks or has to cut.
fn awkward_plan() -> HorizontalAlignment {
    use HorizontalKind::*;
    let first = HorizontalSegment::new(Line, [10.0, 20.0], 0.3, 50.0, [0.0; 2]);
    let mut plan = HorizontalAlignment::new(vec![first]);
    let shapes = [
        (Cubic, 60.0, 400.0),
        (Clothoid, 90.0, -300.0),
        (Bloss, 80.0, 500.0),
        (VienneseBend, 100.0, 0.0),
        (Clothoid, 150.0, 15.0),
        (CircularArc, 120.0, 15.0),
    ];
    for (kind, length, radius) in shapes {
        plan.append(kind, length, radius).unwrap();
    }
    plan.segments[4].gravity_center_line_height = Some(1.8);
    plan
}

/// A profile with a clothoid, a gap and a step.
fn awkward_profile() -> VerticalAlignment {
    let first = VerticalSegment::new(VerticalKind::ConstantGradient, 0.0, 100.0, 50.0, [0.01; 2]);
    let mut profile = VerticalAlignment::new(vec![first]);
    profile
        .append(VerticalKind::Clothoid, 150.0, 0.06)
        .unwrap()
        .append(VerticalKind::CircularArc, 150.0, -0.04)
        .unwrap();
    profile.segments.push(VerticalSegment::new(
        VerticalKind::ParabolicArc,
        450.0,
        100.0,
        55.0,
        [0.02, 0.0],
    ));
    profile.segments.push(VerticalSegment::new(
        VerticalKind::ConstantGradient,
        550.0,
        100.0,
        56.5,
        [0.0; 2],
    ));
    profile
}

/// Those layouts on a placed alignment with cant and falling stations, and on a child of it.
fn awkward() -> Model {
    let ramp = CantSegment::new(
        CantKind::VienneseBend,
        280.0,
        100.0,
        [-0.06, 0.0],
        [0.06, 0.0],
    );
    let mut alignment = Alignment::new("<Main> & \"more\"\n'", awkward_plan());
    alignment.main_vertical = Some(awkward_profile());
    alignment.cant = Some(CantAlignment::new(1.507, vec![ramp]));
    alignment.placement.origin = [3e5, 5e6, 7.0];
    alignment.placement.orientation = Orientation::turned(2.0);
    alignment.start_station = Some(5000.0);
    let mut child = Alignment::default();
    child.global_id = GlobalId::from_name("child");
    child.parent = Some(alignment.global_id);
    child.main_vertical = alignment.main_vertical.clone();
    let mut falling = AlignmentStation::new(900.0);
    falling.decreasing = true;
    let place = Location::At(DistanceExpression::absolute(200.5));
    let mut model = Model::new("Awkward");
    model.located_elements = vec![LocatedElement::new(
        "E",
        LocatedClass::AlignmentStation(falling),
        alignment.global_id,
        place,
    )];
    model.alignments = vec![alignment, child];
    model
}

#[test]
fn an_alignment_comes_back_exactly() {
    for model in [awkward(), read(sample("branch-line.xml")).model] {
        assert_eq!(read(written(&model, Format::LandXml)).model, model);
    }
}

#[test]
fn other_programs_find_everything_in_its_place() {
    let model = awkward();
    assert_eq!(
        kinds(&report(&model)),
        ["fitted-plan", "fitted-profile", "bridged-profile"]
    );
    let seen = foreign(&written(&model, Format::LandXml)).model;
    let (ours, theirs) = (model.network().unwrap(), seen.network().unwrap());
    assert_eq!(theirs.centrelines().len(), 2);
    for (ours, theirs) in ours.centrelines().iter().zip(theirs.centrelines()) {
        assert_eq!(ours.alignment().global_id, theirs.alignment().global_id);
        for distance in (0..650).map(|metres| f64::from(metres) + 0.25) {
            let (a, b) = (ours.at(distance).unwrap(), theirs.at(distance).unwrap());
            assert_near([b.x, b.y, b.station], [a.x, a.y, a.station], 1e-3);
            a.z.inspect(|z| assert_near([b.z.unwrap()], [*z], 1e-3));
            a.cant
                .inspect(|cant| assert_near(b.cant.unwrap(), *cant, 1e-6));
        }
    }
}

#[test]
fn a_plain_profile_has_no_extra_corners() {
    let text = written(&read(sample("railway.ifc")).model, Format::LandXml);
    assert_eq!(
        text.matches("<PVI>").count(),
        2 * text.matches("<ProfAlign ").count()
    );
}

#[test]
fn an_edit_overrules_our_feature() {
    let model = read(sample("branch-line.xml")).model;
    let reading = read(edited(
        &written(&model, Format::LandXml),
        "<PVI>1000 250<",
        "<PVI>1000 240<",
    ));
    assert_near([at(&reading, 0.0).z.unwrap()], [240.0], 1e-9);
    assert_eq!(warnings(&reading), ["edited"]);
    assert_eq!(
        reading.model.alignments[0].global_id,
        model.alignments[0].global_id
    );
}

#[test]
fn coordinates_are_the_maps_unless_it_is_scaled() {
    let mut model = read(document("", STRAIGHT)).model;
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.rotation) = ([5e5, 54e5, 0.0], std::f64::consts::FRAC_PI_2);
    model.map_conversion = Some(map.clone());
    let text = written(&model, Format::LandXml);
    assert_near(xy(&foreign(&text), 10.0), [5e5, 54e5 + 10.0], 1e-8);
    assert_same(&read(&text).model, &model, 1e-9);
    // An edited alignment still lands in the project's coordinates.
    assert_near(
        xy(
            &read(edited(&text, "staStart=\"100\"", "staStart=\"0\"")),
            10.0,
        ),
        [10.0, 0.0],
        1e-8,
    );

    map.scale = [0.9996; 3];
    model.map_conversion = Some(map);
    let seen = foreign(&written(&model, Format::LandXml));
    assert_eq!(
        (xy(&seen, 10.0), seen.model.map_conversion),
        ([10.0, 0.0], None)
    );
    assert_eq!(kinds(&report(&model)), ["map-scale"]);
}

#[test]
fn a_tilted_alignment_is_seen_from_above() {
    let mut model = read(document("", STRAIGHT)).model;
    model.alignments[0].placement.orientation = Orientation {
        axis: [-0.6, 0.0, 0.8],
        ref_direction: [0.8, 0.0, 0.6],
    };
    let end = at(&foreign(&written(&model, Format::LandXml)), 800.0);
    assert_near([end.x, end.y, end.z.unwrap()], [800.0, 0.0, 600.0], 1e-9);
}

#[test]
fn the_command_converts_units_and_says_what_it_leaves() {
    let desk = Desk::new();
    let said = desk.ok("convert road.ifc road.xml").err;
    assert!(
        said.contains("located elements (") && said.contains("property sets ("),
        "{said}"
    );
    desk.ok("convert branch-line.xml feet.xml --units ft");
    let text = desk.read("feet.xml");
    assert!(
        text.contains("<Imperial linearUnit=\"foot\"") && text.contains("radius=\"1968.5039"),
        "{text}"
    );
    assert_near(at(&foreign(&text), 400.0).cant.unwrap(), [0.0, 0.08], 1e-7);
}

//! Writing in the coordinates of a map that has a scale.

use chainage::{
    Alignment, AlignmentStation, DistanceExpression, Format, HorizontalAlignment, HorizontalKind,
    HorizontalSegment, LocatedClass, LocatedElement, Location, MapConversion, Model, Report, Unit,
    VerticalAlignment, VerticalKind, VerticalSegment, WriteOptions,
};

use crate::support::common::{assert_near, read};
use crate::support::generate::Generator;

fn map(scale: [f64; 3]) -> Option<MapConversion> {
    let mut map = MapConversion::new("EPSG:25832");
    (map.origin, map.rotation, map.scale) = ([5e5, 56e5, 100.0], 0.3, scale);
    Some(map)
}

/// An arc of 1,000 m from station 2,000, over a crest that is a circle.
fn curve(scale: [f64; 3]) -> Model {
    let arc = HorizontalSegment::new(HorizontalKind::CircularArc, [0.0; 2], 0.0, 1e3, [800.0; 2]);
    let crest = VerticalSegment::new(VerticalKind::CircularArc, 0.0, 1e3, 5.0, [0.05, -0.02]);
    let mut alignment = Alignment::new("A", HorizontalAlignment::new(vec![arc]));
    alignment.start_station = Some(2000.0);
    alignment.main_vertical = Some(VerticalAlignment::new(vec![crest]));
    let mut model = Model::new("Project");
    model.alignments.push(alignment);
    model.map_conversion = map(scale);
    model
}

fn written_on_map(model: &Model) -> (String, Report) {
    let options = WriteOptions::default().with_format(Format::LandXml);
    let mut bytes = Vec::new();
    let report = options.with_map(true).write_to(model, &mut bytes).unwrap();
    (String::from_utf8(bytes).unwrap(), report)
}

/// The file as chainage reads it, and as a program that knows nothing of its records does.
fn readings(model: &Model) -> [Model; 2] {
    let (text, _) = written_on_map(model);
    [
        read(&text).model,
        read(text.replace("Feature", "Unknown")).model,
    ]
}

#[test]
fn lengths_radii_and_the_profile_are_the_grids() {
    let model = curve([0.9996, 0.9996, 1.0]);
    let (text, report) = written_on_map(&model);
    assert!(text.contains(r#"epsgCode="25832""#) && text.contains("<CircCurve"));
    let warnings: Vec<_> = report.warnings().iter().collect();
    assert_eq!((warnings.len(), warnings[0].code()), (1, "map-scaled"));
    assert!(warnings[0].to_string().contains("0.400 m"));
    for written in readings(&model) {
        let arc = &written.alignments[0].horizontal.as_ref().unwrap().segments[0];
        assert_near([arc.length, arc.start_radius], [999.6, 799.68], 1e-6);
        assert_near(arc.start_point, [5e5, 56e5], 1e-6);
        let end = written.network().unwrap().centrelines()[0]
            .at(999.6)
            .unwrap();
        let rise = 1e3 * 0.05_f64.atan().midpoint(-0.02_f64.atan()).tan();
        assert_near([end.station, end.z.unwrap()], [2999.6, 105.0 + rise], 1e-4);
    }
}

#[test]
fn an_equation_keeps_its_place_and_its_station_ahead_and_a_marker_makes_none() {
    let mut model = curve([0.9996; 3]);
    for (distance, station, decreasing) in [(200.0, 2200.0, false), (500.0, 9000.0, true)] {
        let mut ahead = AlignmentStation::new(station);
        ahead.decreasing = decreasing;
        let (class, along) = (
            LocatedClass::AlignmentStation(ahead),
            model.alignments[0].global_id,
        );
        let at = Location::At(DistanceExpression::absolute(distance));
        model
            .located_elements
            .push(LocatedElement::new("Post", class, along, at));
    }
    for written in readings(&model) {
        let network = written.network().unwrap();
        let line = &network.centrelines()[0];
        let found: Vec<_> = line.equations().collect();
        assert_eq!(found.len(), 1);
        let numbers = [
            found[0].distance,
            found[0].back,
            found[0].ahead,
            line.station(999.6),
        ];
        assert_near(numbers, [499.8, 2499.8, 9000.0, 8500.2], 1e-6);
    }
}

/// Asserts that each alignment of the file passes through the map's points of the model's.
fn assert_on_map(model: &Model, label: &str) {
    let (network, map) = (
        model.network().unwrap(),
        model.map_conversion.as_ref().unwrap(),
    );
    let (text, _) = written_on_map(model);
    let written = read(text).model;
    let own_map = written.map_conversion.as_ref().unwrap();
    let written = written.network().unwrap();
    for (line, found) in network.centrelines().iter().zip(written.centrelines()) {
        let stroke = found.stroke(1e-4).unwrap();
        let chords: Vec<_> = stroke
            .array_windows()
            .map(|ends| ends.map(|end| own_map.to_map(end).into()))
            .collect();
        for distance in line.distances_every(line.length() / 7.3).unwrap() {
            let point = line.at(distance).unwrap();
            let Some(z) = point.z else { continue };
            let gap = crate::dxf::gap(&chords, map.to_map([point.x, point.y, z]).into());
            assert!(gap < 1.2e-3, "{label} is {gap} m off at {distance}");
        }
    }
}

#[test]
fn any_scale_puts_the_line_where_the_map_has_it() {
    for scale in [[1.0; 3], [2.0, 2.0, 7.0], [1.001, 0.999, 1.0]] {
        assert_on_map(&curve(scale), &format!("{scale:?}"));
    }
    for seed in 0..10 {
        let mut model = Generator::new(seed).model();
        model.map_conversion = map([1.5, 1.5, 1.0]);
        assert_on_map(&model, &format!("seed {seed}"));
    }
}

#[test]
fn the_unit_is_the_maps() {
    let mut model = curve([1.0; 3]);
    let map = model.map_conversion.as_mut().unwrap();
    (map.map_unit, map.crs.name) = (Unit::foot(), Some("Site grid".into()));
    assert!(written_on_map(&model).0.contains(r#"linearUnit="foot""#));
}

#[test]
fn a_foot_on_a_grid_of_survey_feet_keeps_its_numbers() {
    let mut model = curve([1.0; 3]);
    let mut map = MapConversion::new("EPSG:2264");
    (map.map_unit, map.origin) = (Unit::foot(), [2e6 * 0.3048, 7e5 * 0.3048, 0.0]);
    (model.map_conversion, model.units.length) = (Some(map), Unit::foot());
    model.alignments[0].start_station = Some(1e5 * 0.3048);
    for written in readings(&model) {
        let start = written.network().unwrap().centrelines()[0].at(0.0).unwrap();
        let numbers = [start.x, start.y, start.station].map(|metres| metres * 3937.0 / 1200.0);
        assert_near(numbers, [2e6, 7e5, 1e5], 1e-6);
    }
}

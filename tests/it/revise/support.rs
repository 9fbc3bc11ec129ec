//! Small models to revise, and ways to look at the result.

use chainage::{
    Alignment, AlignmentStation, DistanceExpression, GlobalId, HorizontalAlignment, HorizontalKind,
    HorizontalSegment, LocatedClass, LocatedElement, Location, Model, Position, ProductMode,
    ReplaceOptions, Report, VerticalAlignment, VerticalKind, VerticalSegment, WriteOptions,
};

use crate::support::common::{Desk, assert_near, read};

pub const EXACT: f64 = 1e-6;

/// The alignment "Line", which runs `length` metres east from `start`.
pub fn straight(start: [f64; 2], length: f64) -> Model {
    let segment = HorizontalSegment::new(HorizontalKind::Line, start, 0.0, length, [0.0; 2]);
    let mut model = Model::new("Project");
    let plan = HorizontalAlignment::new(vec![segment]);
    model.alignments.push(Alignment::new("Line", plan));
    model
}

/// A profile of one gradient.
pub fn slope(from: f64, length: f64, height: f64, gradient: f64) -> VerticalAlignment {
    let kind = VerticalKind::ConstantGradient;
    let segment = VerticalSegment::new(kind, from, length, height, [gradient; 2]);
    VerticalAlignment::new(vec![segment])
}

/// Adds an element to the first alignment, with these offsets to the right and up.
pub fn put<'m>(
    model: &'m mut Model,
    name: &str,
    class: LocatedClass,
    [distance, right, up]: [f64; 3],
) -> &'m mut LocatedElement {
    let at = Location::At(DistanceExpression::absolute(distance).offset(right, up));
    let element = LocatedElement::new(name, class, model.alignments[0].global_id, at);
    model.located_elements.push(element);
    model.located_elements.last_mut().unwrap()
}

pub fn product(model: &mut Model, name: &str, measures: [f64; 3]) -> GlobalId {
    put(model, name, LocatedClass::LinearPhysicalElement, measures).global_id
}

/// Adds a referent on the line, from which stations go on from `station` if there is one.
pub fn marker(model: &mut Model, name: &str, distance: f64, station: Option<f64>) -> GlobalId {
    let mut mark = AlignmentStation::default();
    mark.station = station;
    let class = LocatedClass::AlignmentStation(mark);
    put(model, name, class, [distance, 0.0, 0.0]).global_id
}

/// Each position of an element.
pub fn positions(model: &Model, id: GlobalId) -> Vec<Position> {
    let network = model.network().unwrap();
    let placements = network.placements_of(id);
    placements
        .flat_map(|it| [it.at].into_iter().chain(it.to))
        .collect()
}

pub fn position(model: &Model, id: GlobalId) -> Position {
    positions(model, id)[0]
}

pub fn name_of(model: &Model, id: GlobalId) -> &str {
    let element = model.located_elements.iter().find(|it| it.global_id == id);
    element.unwrap().name.as_deref().unwrap()
}

/// The stations of the first alignment at these distances.
pub fn stations<const N: usize>(model: &Model, distances: [f64; N]) -> [f64; N] {
    let network = model.network().unwrap();
    distances.map(|distance| network.centrelines()[0].station(distance))
}

pub fn codes(report: &Report) -> Vec<&'static str> {
    report.warnings().iter().map(|it| it.code()).collect()
}

pub fn with(products: ProductMode) -> ReplaceOptions {
    ReplaceOptions::default().with_products(products)
}

/// Asserts that the chosen elements of `before` have the same points and facing in `after`.
#[track_caller]
pub fn assert_in_place(before: &Model, after: &Model, is_chosen: fn(&LocatedElement) -> bool) {
    for element in before.located_elements.iter().filter(|it| is_chosen(it)) {
        let [old, new] = [before, after].map(|model| positions(model, element.global_id));
        assert_eq!(old.len(), new.len(), "{:?}", element.name);
        assert_near(new[0].frame.x_axis, old[0].frame.x_axis, EXACT);
        assert_near(new[0].frame.z_axis, old[0].frame.z_axis, EXACT);
        for (old, new) in old.iter().zip(new) {
            assert_near(new.frame.origin, old.frame.origin, EXACT);
        }
    }
}

/// The text of `base` with the edits of `model`, and the report.
#[track_caller]
pub fn merged(model: &Model, base: &str) -> (String, Report) {
    let desk = Desk::new();
    let mut options = WriteOptions::default();
    options.base = Some(desk.write("base.ifc", base).path("base.ifc"));
    let mut out = Vec::new();
    let report = options.write_to(model, &mut out).unwrap();
    (String::from_utf8(out).unwrap(), report)
}

/// The model that `base` has after the edits of `model`.
#[track_caller]
pub fn through_base(model: &Model, base: &str) -> Model {
    read(merged(model, base).0).model
}

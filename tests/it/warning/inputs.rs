//! The small inputs, the jobs and the measurements that several groups share.

use chainage::{
    Alignment, CantAlignment, CantKind, CantSegment, DistanceExpression, Format, Frame,
    HorizontalAlignment, HorizontalKind, HorizontalSegment, LocatedClass, LocatedElement, Location,
    Model, Orientation, Point, Reading, Report, VerticalAlignment, VerticalKind, VerticalSegment,
    WriteOptions,
};

use super::twins::Reported;
use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

/// In metres: far above rounding, and far below any flaw in these tests.
pub const EXACT: f64 = 1e-6;

/// What a job that writes has made.
pub struct Written {
    pub text: String,
    pub report: Report,
}

impl Written {
    /// Runs `job` with a buffer to write to.
    #[track_caller]
    pub fn by(job: impl FnOnce(&mut Vec<u8>) -> chainage::Result<Report>) -> Self {
        let mut bytes = Vec::new();
        let report = job(&mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        Self { text, report }
    }

    /// The model that the output reads as.
    #[track_caller]
    pub fn model(&self) -> Model {
        read(&self.text).model
    }
}

impl Reported for Written {
    fn report(&self) -> &Report {
        &self.report
    }
}

#[track_caller]
pub fn write(model: &Model, format: Format) -> Written {
    let mut options = WriteOptions::default();
    options.format = Some(format);
    Written::by(|out| options.write_to(model, out))
}

#[track_caller]
pub fn read_ifc(ifc: Ifc) -> Reading {
    read(ifc.text())
}

/// A file whose one alignment has only a plan. Each segment is its start point, then its direction,
/// two radii and length, then its type.
pub fn ifc_with_plan(segments: &[[&str; 3]]) -> Ifc {
    let mut ifc = Ifc::empty();
    let alignment = ifc.rooted("IFCALIGNMENT", "'Line',$,$,#10,$,$");
    let layout = ifc.rooted("IFCALIGNMENTHORIZONTAL", "$,$,$,$,$");
    let mut records = Vec::new();
    for [start, numbers, kind] in segments {
        let start = ifc.point(start);
        records.push(format!(
            "IFCALIGNMENTHORIZONTALSEGMENT($,$,{start},{numbers},$,.{kind}.)"
        ));
    }
    ifc.segments(&layout, &records);
    ifc.nest(&alignment, &layout);
    ifc
}

/// A file whose one alignment has only a straight curve of this length, and the reference to that.
pub fn ifc_with_curve(length: &str) -> (Ifc, String) {
    let mut ifc = Ifc::empty();
    let stretch = format!("IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE({length})");
    let segment = ifc.curve_segment("0.,0.", "1.,0.", &stretch, "#13");
    let curve = ifc.add(&format!("IFCCOMPOSITECURVE(({segment}),.F.)"));
    ifc.alignment("Line", &curve);
    (ifc, curve)
}

/// `Ifc::straight` with the alignment "Kerb", an offset curve 3 m to the west of its plan.
pub fn ifc_with_kerb() -> Ifc {
    let mut ifc = Ifc::straight();
    let offset = ifc.point_along(0.0, "3.,$,$", "#25");
    let curve = ifc.add(&format!("IFCOFFSETCURVEBYDISTANCES(#25,({offset}),$)"));
    ifc.alignment("Kerb", &curve);
    ifc
}

pub fn line(start: [f64; 2], direction: f64, length: f64) -> HorizontalSegment {
    HorizontalSegment::new(HorizontalKind::Line, start, direction, length, [0.0; 2])
}

pub fn gradient(start: f64, length: f64, height: f64, slope: f64) -> VerticalSegment {
    let kind = VerticalKind::ConstantGradient;
    VerticalSegment::new(kind, start, length, height, [slope; 2])
}

/// A model whose alignment "Line" has this plan.
pub fn with_plan(segments: Vec<HorizontalSegment>) -> Model {
    let mut model = Model::new("Project");
    let plan = HorizontalAlignment::new(segments);
    model.alignments.push(Alignment::new("Line", plan));
    model
}

/// A model whose alignment runs 400 m east from the origin.
pub fn eastward() -> Model {
    with_plan(vec![line([0.0; 2], 0.0, 400.0)])
}

/// `eastward` with this profile.
pub fn with_profile(segments: Vec<VerticalSegment>) -> Model {
    let mut model = eastward();
    model.alignments[0].main_vertical = Some(VerticalAlignment::new(segments));
    model
}

/// `eastward`, level at height 10, with its left and right rails so far above that throughout.
pub fn with_cant([left, right]: [f64; 2]) -> Model {
    let mut model = with_profile(vec![gradient(0.0, 400.0, 10.0, 0.0)]);
    let segment = CantSegment::new(CantKind::Constant, 0.0, 400.0, [left; 2], [right; 2]);
    model.alignments[0].cant = Some(CantAlignment::new(1.5, vec![segment]));
    model
}

/// `eastward`, tilted about its start so that it rises by 3 in 4.
pub fn tilted_eastward() -> Model {
    let mut model = eastward();
    model.alignments[0].placement.orientation = Orientation {
        axis: [-0.6, 0.0, 0.8],
        ref_direction: [0.8, 0.0, 0.6],
    };
    model
}

pub fn at(distance: f64) -> Location {
    Location::At(DistanceExpression::absolute(distance))
}

/// Adds an element at `distance` along the first alignment.
pub fn add<'m>(
    model: &'m mut Model,
    name: &str,
    class: LocatedClass,
    distance: f64,
) -> &'m mut LocatedElement {
    let along = model.alignments[0].global_id;
    let element = LocatedElement::new(name, class, along, at(distance));
    model.located_elements.push(element);
    model.located_elements.last_mut().unwrap()
}

/// Adds a physical element at `distance` along the first alignment.
pub fn add_product<'m>(model: &'m mut Model, name: &str, distance: f64) -> &'m mut LocatedElement {
    add(model, name, LocatedClass::LinearPhysicalElement, distance)
}

/// The point at `distance` along the alignment `name`.
#[track_caller]
pub fn point_on(model: &Model, name: &str, distance: f64) -> Point {
    let network = model.network().unwrap();
    network.centreline(name).unwrap().at(distance).unwrap()
}

/// The point at `distance` along the alignment "Line".
#[track_caller]
pub fn point(model: &Model, distance: f64) -> Point {
    point_on(model, "Line", distance)
}

#[track_caller]
pub fn assert_in_plan(point: Point, expected: [f64; 2]) {
    assert_near([point.x, point.y], expected, EXACT);
}

#[track_caller]
pub fn assert_height(point: Point, expected: f64) {
    assert_near([point.z.unwrap()], [expected], EXACT);
}

/// Asserts that "Line" lies where `Ifc::straight` has it.
#[track_caller]
pub fn assert_is_the_straight(model: &Model) {
    let point = point(model, 100.0);
    assert_in_plan(point, [100.0, 300.0]);
    assert_height(point, 85.0);
}

/// The origin and the axes of the located element `name`.
#[track_caller]
pub fn frame_of(model: &Model, name: &str) -> Frame {
    let placements = model.network().unwrap().placements();
    let mut all = placements.iter();
    let named = all.find(|found| found.element.name.as_deref() == Some(name));
    named.unwrap().at.frame
}

/// The message of the first case of `code`.
#[track_caller]
pub fn message<'r>(report: &'r Report, code: &str) -> &'r str {
    let mut warnings = report.warnings().iter();
    let warning = warnings.find(|warning| warning.code() == code);
    warning.expect(code).first().message()
}

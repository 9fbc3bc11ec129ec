//! Boxes beside a straight line, whose extents are known by construction.
//!
//! The line of `Ifc::straight` runs north from (100, 200), so a distance is y − 200 and an offset
//! to the right is x − 100.

use chainage::{Model, RecordOptions, Recording, Severity};

use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

/// The entity, with the attributes after its Representation, that every edition has.
const PROXY: (&str, &str) = ("IFCBUILDINGELEMENTPROXY", "$,$");

/// A shape that fills the box between two corners.
pub fn block(ifc: &mut Ifc, [x0, y0, z0]: [f64; 3], [x1, y1, z1]: [f64; 3]) -> String {
    let corners = [[x0, y0, z0], [x1, y0, z0], [x1, y1, z1], [x0, y1, z1]];
    let points = corners.map(|[x, y, z]| ifc.point(&format!("{x:?},{y:?},{z:?}")));
    let outline = ifc.add(&format!("IFCPOLYLOOP(({}))", points.join(",")));
    let bound = ifc.add(&format!("IFCFACEOUTERBOUND({outline},.T.)"));
    let face = ifc.add(&format!("IFCFACE(({bound}))"));
    let shell = ifc.add(&format!("IFCOPENSHELL(({face}))"));
    let item = ifc.add(&format!("IFCSHELLBASEDSURFACEMODEL(({shell}))"));
    let body = ifc.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Body','SurfaceModel',({item}))"
    ));
    ifc.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"))
}

pub fn proxy(ifc: &mut Ifc, name: &str, placement: &str, shape: &str) -> String {
    ifc.rooted(
        PROXY.0,
        &format!("'{name}',$,$,{placement},{shape},{}", PROXY.1),
    )
}

/// A product at the origin that reaches from `from` to `to`, 2 to 4 m to the right.
pub fn beside(ifc: &mut Ifc, name: &str, from: f64, to: f64) -> String {
    let shape = block(ifc, [102.0, 200.0 + from, 20.0], [104.0, 200.0 + to, 22.0]);
    proxy(ifc, name, "#10", &shape)
}

/// The line with a wall from 30 to 50 and a shed from 10 to 40.
pub fn yard() -> Ifc {
    let mut ifc = Ifc::straight();
    beside(&mut ifc, "Wall", 30.0, 50.0);
    beside(&mut ifc, "Shed", 10.0, 40.0);
    ifc
}

pub fn with_set() -> RecordOptions {
    RecordOptions::default().with_property_set("Extent")
}

#[track_caller]
pub fn record_with(options: &RecordOptions, text: &str) -> (String, Recording) {
    let mut bytes = Vec::new();
    let recording = options
        .record_from(text.as_bytes(), "test", &mut bytes)
        .unwrap();
    (String::from_utf8(bytes).unwrap(), recording)
}

/// The text with its records, which a second run is seen to leave as it is.
#[track_caller]
pub fn settled(options: &RecordOptions, text: &str) -> String {
    let (once, _) = record_with(options, text);
    let (twice, again) = record_with(options, &once);
    assert_eq!(twice, once);
    assert_eq!((again.added, again.updated, again.removed), (0, 0, 0));
    once
}

#[track_caller]
pub fn recorded(text: &str) -> String {
    settled(&RecordOptions::default(), text)
}

/// The distance and any end of each location of the element `name`.
pub fn locations(model: &Model, name: &str) -> Vec<(f64, Option<f64>)> {
    let placements = model.network().unwrap().placements().into_iter();
    let own = placements.filter(|it| it.element.name.as_deref() == Some(name));
    own.map(|it| (it.at.distance, it.to.map(|end| end.distance)))
        .collect()
}

/// Asserts that the element `name` has `before` other locations, and then one over `span`.
#[track_caller]
pub fn assert_span(model: &Model, name: &str, before: usize, span: [f64; 2]) {
    let found = locations(model, name);
    assert_eq!(found.len(), before + 1, "{name}: {found:?}");
    let (from, to) = found[before];
    assert_near([from, to.unwrap()], span, 1e-6);
}

/// Asserts that every line of `old` is in `new`, in order.
#[track_caller]
pub fn assert_only_added(old: &str, new: &str) {
    let mut lines = new.split_inclusive('\n');
    for line in old.split_inclusive('\n') {
        assert!(lines.any(|own| own == line), "{line} is gone");
    }
}

/// The rule and the instance of each error that `check` finds.
pub fn errors(text: &str) -> Vec<(String, Option<u64>)> {
    let mut options = chainage::CheckOptions::default();
    options.limit = usize::MAX;
    let findings = options.check_from(text.as_bytes(), "test").unwrap();
    let errors = findings
        .iter()
        .filter(|it| it.severity() == Severity::Error);
    errors
        .map(|it| (it.rule().to_owned(), it.instance()))
        .collect()
}

#[track_caller]
pub fn assert_no_new_error(old: &str, new: &str) {
    let known = errors(old);
    let mut found = errors(new);
    found.retain(|error| !known.contains(error));
    assert_eq!(found, []);
}

/// `text` without the lines that have `part`.
pub fn without(text: &str, part: &str) -> String {
    assert!(text.contains(part), "{part} is not there");
    text.split_inclusive('\n')
        .filter(|line| !line.contains(part))
        .collect()
}

/// The reference to the instance on the first line that has `part`.
pub fn reference<'t>(text: &'t str, part: &str) -> &'t str {
    let line = text.lines().find(|line| line.contains(part)).unwrap();
    line.split_once('=').unwrap().0
}

/// `text` with more instances at its end.
pub fn extended(text: &str, instances: &str) -> String {
    text.replace(
        "ENDSEC;\nEND-ISO",
        &format!("{instances}\nENDSEC;\nEND-ISO"),
    )
}

//! buildingSMART's ALS rules: the shapes of alignments, layouts and segments, and the curves in them.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cases::Cases;
use super::design::{length_text, significant};
use super::outline::{Curve, Outline, View};
use crate::graph::Entity;
use crate::ifc::vocabulary::current_value;
use crate::schema::Edition;
use crate::step::Value;

/// The precision of a context that states none, in the file's unit.
const USUAL_PRECISION: f64 = 1e-5;

const IDENTIFIER: &str = "RepresentationIdentifier";
const TYPE: &str = "RepresentationType";

pub(super) fn of_segments(file: &Outline<'_>, cases: &mut Cases) {
    for shape in file.segments.values().flat_map(|segment| &segment.shapes) {
        require_shape(file, shape, "Segment", &["IfcCurveSegment"], cases);
    }
}

pub(super) fn of_alignments(file: &Outline<'_>, cases: &mut Cases) {
    for shape in file
        .alignments
        .iter()
        .flat_map(|alignment| &alignment.shapes)
    {
        require_label(shape, IDENTIFIER, &["Axis", "FootPrint"], cases);
        let curves: &[View] = match (shape.text(IDENTIFIER), shape.text(TYPE)) {
            (Some("Axis"), Some("Curve2D")) => &View::ALL[..1],
            (Some("Axis"), Some("Curve3D")) => &View::ALL[1..],
            _ => &View::ALL,
        };
        if shape.text(IDENTIFIER) == Some("FootPrint") {
            require_label(shape, TYPE, &["Curve2D"], cases);
        }
        let others = [
            "IfcPolyline",
            "IfcIndexedPolyCurve",
            "IfcOffsetCurveByDistances",
        ];
        require_items(
            file,
            shape,
            &curves
                .iter()
                .map(|view| view.curve())
                .chain(others)
                .collect::<Vec<_>>(),
            cases,
        );
    }
}

pub(super) fn of_horizontal(file: &Outline<'_>, cases: &mut Cases) {
    of_layouts(
        file,
        View::Horizontal,
        "Curve2D",
        &["IfcCompositeCurve", "IfcPolyline", "IfcIndexedPolyCurve"],
        cases,
    );
}

pub(super) fn of_vertical(file: &Outline<'_>, cases: &mut Cases) {
    of_layouts(
        file,
        View::Vertical,
        "Curve3D",
        &["IfcGradientCurve"],
        cases,
    );
}

pub(super) fn of_cant(file: &Outline<'_>, cases: &mut Cases) {
    of_layouts(
        file,
        View::Cant,
        "Curve3D",
        &["IfcSegmentedReferenceCurve"],
        cases,
    );
}

pub(super) fn item_count(file: &Outline<'_>, cases: &mut Cases) {
    for (number, segment) in &file.segments {
        let kind = segment
            .parameters
            .as_ref()
            .and_then(|parameters| parameters.enumeration("PredefinedType"));
        let wanted = if kind.map(current_value) == Some("HELMERTCURVE") {
            2
        } else {
            1
        };
        for shape in &segment.shapes {
            let (found, kind) = (shape.references("Items").count(), kind.unwrap_or("$"));
            if found != wanted {
                cases.add(|| {
                    shape.error(format_args!(
                        "the number of items for the {kind:.40} segment {number} is {found}, not {wanted}"
                    ))
                });
            }
        }
    }
}

pub(super) fn segment_entities(file: &Outline<'_>, cases: &mut Cases) {
    for (
        view,
        Curve {
            entity, segments, ..
        },
    ) in file.segmented_curves()
    {
        let first = segments.first().filter(|_| view == View::Horizontal);
        let wanted = first.map_or("IfcCurveSegment", Entity::type_name);
        if let Some(odd) = segments
            .iter()
            .find(|segment| segment.type_name() != wanted)
        {
            let (number, found) = (odd.id(), odd.type_name());
            cases.add(|| {
                entity.error(format_args!(
                    "the curve's segment {number} is an {found}, not an {wanted}"
                ))
            });
        }
    }
}

pub(super) fn length_measures(file: &Outline<'_>, cases: &mut Cases) {
    // Earlier editions do not offer IfcLengthMeasure here.
    if file.graph.edition() < Edition::Add2 {
        return;
    }
    let segments = file
        .segmented_curves()
        .flat_map(|(_, curve)| &curve.segments);
    for segment in segments.filter(|segment| segment.is_a("IfcCurveSegment")) {
        let odd = ["SegmentStart", "SegmentLength"]
            .into_iter()
            .find_map(|attribute| match segment.value(attribute) {
                Value::Typed(name, _) => {
                    (name != "IFCLENGTHMEASURE").then_some((attribute, &**name))
                }
                other => Some((attribute, other.kind_in_words())),
            });
        if let Some((attribute, found)) = odd {
            cases.add_once(segment.id(), || {
                segment.error(format_args!(
                    "{attribute} is {found:.60}, not IFCLENGTHMEASURE"
                ))
            });
        }
    }
}

pub(super) fn closing_segment(file: &Outline<'_>, cases: &mut Cases) {
    for (
        _,
        Curve {
            entity, segments, ..
        },
    ) in file.segmented_curves()
    {
        let Some(last) = segments.last() else {
            continue;
        };
        let mut report = |fault: std::fmt::Arguments<'_>| {
            cases.add(|| {
                last.error(format_args!(
                    "the last segment of the {} {} {fault}",
                    entity.type_name(),
                    entity.id()
                ))
            });
        };
        if let Some(length) = last
            .value("SegmentLength")
            .as_real()
            .filter(|length| *length != 0.0)
        {
            report(format_args!("has the length {length:?}, not 0"));
        } else if let Some(transition) = last
            .enumeration("Transition")
            .filter(|given| *given != "DISCONTINUOUS")
        {
            report(format_args!("is {transition:.40}, not DISCONTINUOUS"));
        }
    }
}

pub(super) fn plan_continuity(file: &Outline<'_>, cases: &mut Cases) {
    continuity(file, View::Horizontal, "Curve2D", cases);
}

pub(super) fn profile_continuity(file: &Outline<'_>, cases: &mut Cases) {
    continuity(file, View::Vertical, "Curve3D", cases);
}

/// How a curve segment fails to meet the next.
#[derive(Clone, Copy)]
enum Break {
    /// In metres.
    Position(f64),
    Direction(f64),
    Gradient(f64),
}

fn continuity(file: &Outline<'_>, view: View, shape_type: &str, cases: &mut Cases) {
    let Some(reader) = &file.reader else { return };
    let (unit, mut met, mut joints) = (reader.unit(), FxHashSet::default(), Vec::new());
    let shapes = file
        .alignments
        .iter()
        .map(|one| &one.shapes)
        .chain(file.layouts.values().map(|one| &one.shapes));
    for shape in shapes
        .flatten()
        .filter(|shape| shape.text(TYPE) == Some(shape_type))
    {
        let (curves, precision) = (
            shape
                .references("Items")
                .filter_map(|item| file.curves.get(&item)),
            precision(shape),
        );
        for curve in
            curves.filter(|curve| curve.view == Some(view) && met.insert(curve.entity.id()))
        {
            joints.extend(curve.segments.windows(2).map(|pair| (pair, precision)));
        }
    }
    let judge = |(pair, precision): (&[Entity<'_>], f64)| {
        let transition = pair[0]
            .enumeration("Transition")
            .filter(|given| *given != "DISCONTINUOUS")?;
        let joint = reader
            .joint(&pair[0], &pair[1], view == View::Vertical)
            .ok()?;
        let [end, start] = joint.tangents;
        let (turn, change) = (end.angle_to(start), start.y / start.x - end.y / end.x);
        let (size, fault) = match view {
            _ if joint.gap > precision * unit.factor => (joint.gap, Break::Position(joint.gap)),
            _ if !transition.starts_with("CONTSAMEGRADIENT") => return None,
            View::Vertical => {
                (change.abs() > precision).then_some((change, Break::Gradient(change)))?
            }
            _ => (turn.abs() > (precision * unit.factor).atan2(joint.length))
                .then_some((turn, Break::Direction(turn)))?,
        };
        Some((size, (pair[0].id(), pair[1].id(), precision, fault)))
    };
    let breaks: Vec<_> = joints
        .into_par_iter()
        .with_min_len(64)
        .filter_map(judge)
        .collect();
    cases.add_worst(breaks, |(segment, next, precision, fault)| {
        let how = match fault {
            Break::Position(gap) => format!("{} from", length_text(gap, &unit)),
            Break::Direction(turn) => format!("at an angle of {}° to", significant(turn.to_degrees().abs())),
            Break::Gradient(change) => format!("with a gradient {}% off", significant(100.0 * change.abs())),
        };
        file.at(
            segment,
            format_args!("the segment ends {how} the start of {next}; the context's precision is {precision:e}"),
        )
    });
}

/// In the file's unit. A subcontext has its parent's.
fn precision(shape: &Entity<'_>) -> f64 {
    let context = shape
        .follow("ContextOfItems")
        .map(|own| own.follow("ParentContext").unwrap_or(own));
    context
        .ok()
        .and_then(|context| context.value("Precision").as_real())
        .unwrap_or(USUAL_PRECISION)
}

fn of_layouts(
    file: &Outline<'_>,
    view: View,
    shape_type: &str,
    entities: &[&str],
    cases: &mut Cases,
) {
    for shape in file
        .layouts
        .values()
        .filter(|layout| layout.view == view)
        .flat_map(|layout| &layout.shapes)
    {
        require_shape(file, shape, shape_type, entities, cases);
    }
}

fn require_shape(
    file: &Outline<'_>,
    shape: &Entity<'_>,
    shape_type: &str,
    entities: &[&str],
    cases: &mut Cases,
) {
    require_label(shape, IDENTIFIER, &["Axis"], cases);
    require_label(shape, TYPE, &[shape_type], cases);
    require_items(file, shape, entities, cases);
}

fn require_label(shape: &Entity<'_>, attribute: &str, allowed: &[&str], cases: &mut Cases) {
    let found = shape.text(attribute);
    if !found.is_some_and(|found| allowed.contains(&found)) {
        cases.add_kind(attribute, || {
            let found = found.map_or("unset".into(), |found| format!("'{found:.60}'"));
            shape.error(format_args!(
                "{attribute} is {found}, not '{}'",
                allowed.join("' or '")
            ))
        });
    }
}

fn require_items(file: &Outline<'_>, shape: &Entity<'_>, allowed: &[&str], cases: &mut Cases) {
    for item in shape.references("Items") {
        if let Some(found) = file
            .type_name(item)
            .filter(|found| !allowed.contains(found))
        {
            cases.add(|| {
                shape.error(format_args!(
                    "the item {item} is an {found}, not an {}",
                    allowed.join(" or ")
                ))
            });
        }
    }
}

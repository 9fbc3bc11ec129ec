//! buildingSMART's ALS rules for the shapes of alignments, layouts and segments, and for the curves
//! in those shapes.

use super::parent_curves::curve_segment_count;
use crate::check::breaches::Breaches;
use crate::check::entity_names::curve_entity;
use crate::check::stated::{StatedCurve, StatedFile};
use crate::graph::Entity;
use crate::model::LayoutKind::{self, Cant, Horizontal, Vertical};
use crate::schema::Edition;
use crate::step::Value;

const IDENTIFIER: &str = "RepresentationIdentifier";
const TYPE: &str = "RepresentationType";

/// ALS004: the shape of a segment.
pub(super) fn of_segments(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for shape in file.segments.values().flat_map(|segment| &segment.shapes) {
        require_axis(file, shape, "Segment", &["IfcCurveSegment"], breaches);
    }
}

/// ALS005: the shapes of an alignment.
pub(super) fn of_alignments(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for shape in file
        .alignments
        .iter()
        .flat_map(|alignment| &alignment.shapes)
    {
        require_label(shape, IDENTIFIER, &["Axis", "FootPrint"], breaches);
        if shape.text(IDENTIFIER) == Some("FootPrint") {
            require_label(shape, TYPE, &["Curve2D"], breaches);
        }
        require_items(file, shape, &curves_allowed_in(shape), breaches);
    }
}

/// The entities that a shape of an alignment may hold, by its identifier and type.
fn curves_allowed_in(shape: &Entity<'_>) -> Vec<&'static str> {
    let kinds: &[LayoutKind] = match (shape.text(IDENTIFIER), shape.text(TYPE)) {
        (Some("Axis"), Some("Curve2D")) => &[Horizontal],
        (Some("Axis"), Some("Curve3D")) => &[Vertical, Cant],
        _ => &LayoutKind::ALL,
    };
    let mut allowed: Vec<_> = kinds.iter().copied().map(curve_entity).collect();
    allowed.extend([
        "IfcPolyline",
        "IfcIndexedPolyCurve",
        "IfcOffsetCurveByDistances",
    ]);
    allowed
}

/// ALS006: the shape of a horizontal layout.
pub(super) fn of_horizontal(file: &StatedFile<'_>, breaches: &mut Breaches) {
    let curves = ["IfcCompositeCurve", "IfcPolyline", "IfcIndexedPolyCurve"];
    for shape in layout_shapes(file, Horizontal) {
        require_axis(file, shape, "Curve2D", &curves, breaches);
    }
}

/// ALS007: the shape of a vertical layout.
pub(super) fn of_vertical(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for shape in layout_shapes(file, Vertical) {
        require_axis(file, shape, "Curve3D", &["IfcGradientCurve"], breaches);
    }
}

/// ALS008: the shape of a cant layout.
pub(super) fn of_cant(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for shape in layout_shapes(file, Cant) {
        require_axis(
            file,
            shape,
            "Curve3D",
            &["IfcSegmentedReferenceCurve"],
            breaches,
        );
    }
}

/// ALS010: a segment's shape has one item, or two for a Helmert transition.
pub(super) fn item_count(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for (&id, segment) in &file.segments {
        let design_type = file.design_type(id);
        let wanted = curve_segment_count(design_type);
        for shape in &segment.shapes {
            let found = shape.references("Items").count();
            if found != wanted {
                breaches.add(|| {
                    shape.error(format_args!(
                        "the number of items for the {design_type:.40} segment {id} is {found}, \
                         not {wanted}"
                    ))
                });
            }
        }
    }
}

/// ALS011: a curve's segments are of one entity, which in profile and cant is `IfcCurveSegment`.
pub(super) fn segment_entities(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for curve in file.segmented_curves() {
        let wanted = match curve.segments.first() {
            Some(first) if curve.kind == Some(Horizontal) => first.type_name(),
            _ => "IfcCurveSegment",
        };
        if let Some(odd) = curve.segments.iter().find(|own| own.type_name() != wanted) {
            breaches.add(|| {
                curve.entity.error(format_args!(
                    "the curve's segment {} is an {}, not an {wanted}",
                    odd.id(),
                    odd.type_name()
                ))
            });
        }
    }
}

/// ALS012: SegmentStart and SegmentLength are `IfcLengthMeasure`s.
pub(super) fn length_measures(file: &StatedFile<'_>, breaches: &mut Breaches) {
    // Earlier editions do not offer IfcLengthMeasure here.
    if file.graph.edition() < Edition::Add2 {
        return;
    }
    let segments = file.segmented_curves().flat_map(|curve| &curve.segments);
    for segment in segments.filter(|segment| segment.is_a("IfcCurveSegment")) {
        for attribute in ["SegmentStart", "SegmentLength"] {
            let found: &str = match segment.value(attribute) {
                Value::Typed(name, _) if name == "IFCLENGTHMEASURE" => continue,
                Value::Typed(name, _) => name,
                other => other.kind_in_words(),
            };
            breaches.add_once(segment.id(), || {
                segment.error(format_args!(
                    "{attribute} is {found:.60}, not IFCLENGTHMEASURE"
                ))
            });
        }
    }
}

/// ALS015: a curve ends in a DISCONTINUOUS segment of length 0.
pub(super) fn closing_segment(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for StatedCurve {
        entity, segments, ..
    } in file.segmented_curves()
    {
        if let Some(last) = segments.last()
            && let Some(fault) = closing_fault(last)
        {
            breaches.add(|| {
                last.error(format_args!(
                    "the last segment of the {} {} {fault}",
                    entity.type_name(),
                    entity.id()
                ))
            });
        }
    }
}

/// Why `last` does not close its curve, if it does not.
fn closing_fault(last: &Entity<'_>) -> Option<String> {
    if let Some(length) = last.value("SegmentLength").as_real()
        && length != 0.0
    {
        return Some(format!("has the length {length:?}, not 0"));
    }
    match last.enumeration("Transition")? {
        "DISCONTINUOUS" => None,
        other => Some(format!("is {other:.40}, not DISCONTINUOUS")),
    }
}

fn layout_shapes<'a, 'g>(
    file: &'a StatedFile<'g>,
    kind: LayoutKind,
) -> impl Iterator<Item = &'a Entity<'g>> {
    let layouts = file
        .layouts
        .values()
        .filter(move |layout| layout.kind == kind);
    layouts.flat_map(|layout| &layout.shapes)
}

/// Requires `shape` to be an 'Axis' of `shape_type`, whose items are of the `allowed` entities.
fn require_axis(
    file: &StatedFile<'_>,
    shape: &Entity<'_>,
    shape_type: &str,
    allowed: &[&str],
    breaches: &mut Breaches,
) {
    require_label(shape, IDENTIFIER, &["Axis"], breaches);
    require_label(shape, TYPE, &[shape_type], breaches);
    require_items(file, shape, allowed, breaches);
}

fn require_label(shape: &Entity<'_>, attribute: &str, allowed: &[&str], breaches: &mut Breaches) {
    let found = shape.text(attribute);
    if !found.is_some_and(|found| allowed.contains(&found)) {
        breaches.add_kind(attribute, || {
            let found = found.map_or("unset".into(), |found| format!("'{found:.60}'"));
            let allowed = allowed.join("' or '");
            shape.error(format_args!("{attribute} is {found}, not '{allowed}'"))
        });
    }
}

fn require_items(
    file: &StatedFile<'_>,
    shape: &Entity<'_>,
    allowed: &[&str],
    breaches: &mut Breaches,
) {
    for item in shape.references("Items") {
        if let Some(found) = file.type_name(item)
            && !allowed.contains(&found)
        {
            breaches.add(|| {
                let allowed = allowed.join(" or ");
                shape.error(format_args!(
                    "the item {item} is an {found}, not an {allowed}"
                ))
            });
        }
    }
}

//! buildingSMART's ALB rules: how alignments, layouts, segments and curves belong together.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Cases;
use super::outline::{Alignment, Curve, Layout, Outline, View, items};
use super::schema::at_label;
use crate::error::Error;
use crate::graph::Entity;
use crate::ifc::vocabulary::{SegmentKind, current_entity, current_value};
use crate::instance_id::InstanceId;
use crate::model::{CantKind, HorizontalKind, VerticalKind};
use crate::schema::Edition;

/// The official tolerance on the radius of a parabola, in the file's unit.
const RADIUS_TOLERANCE: f64 = 1e-3;

pub(super) fn current_edition(file: &Outline<'_>, cases: &mut Cases) {
    let edition = file.graph.edition();
    if edition != Edition::Add2 && !file.alignments.is_empty() {
        let skipped = if file.is_modern() {
            ""
        } else {
            ", and the ALB and ALS rules do not apply to it"
        };
        let error = Error::invalid(format_args!(
            "{edition} is superseded by IFC4X3_ADD2{skipped}"
        ));
        cases.add(|| at_label(file.graph.document(), error));
    }
}

pub(super) fn decomposition(file: &Outline<'_>, cases: &mut Cases) {
    for link in file
        .alignments
        .iter()
        .flat_map(|alignment| file.aggregates.related(alignment.entity.id()))
    {
        if let Some(found) = file
            .type_name(link.other)
            .filter(|found| *found != "IfcAlignment")
        {
            let other = link.other;
            cases.add(|| {
                file.at(
                    link.relationship,
                    format_args!("an alignment aggregates the {found} {other}"),
                )
            });
        }
    }
    for Layout {
        entity,
        view,
        nested,
        ..
    } in file.layouts.values()
    {
        for &part in nested {
            let (found, wanted, how) = match file.parameters(part) {
                Some(parameters) => (
                    parameters.type_name(),
                    view.parameters(),
                    "whose parameters are",
                ),
                None => (
                    file.type_name(part).unwrap_or_default(),
                    "IfcAlignmentSegment",
                    "which is",
                ),
            };
            if found != wanted {
                cases.add_kind(wanted, || {
                    entity.error(format_args!(
                        "the {view} layout nests {part}, {how} an {found}, not an {wanted}"
                    ))
                });
            }
        }
    }
}

pub(super) fn nested_entities(file: &Outline<'_>, cases: &mut Cases) {
    for Alignment { entity, .. } in &file.alignments {
        for part in file.nested(entity.id()) {
            let found = file.type_name(part).unwrap_or_default();
            if found != "IfcReferent" && !View::ALL.iter().any(|view| view.layout() == found) {
                cases.add(|| entity.error(format_args!("the alignment nests the {found} {part}")));
            }
        }
    }
}

pub(super) fn in_project(file: &Outline<'_>, cases: &mut Cases) {
    let mut pending = file.graph.instances_of("IfcProject");
    let mut reached = FxHashSet::default();
    while let Some(whole) = pending.pop() {
        pending.extend(
            file.aggregates
                .related(whole)
                .map(|link| link.other)
                .filter(|part| reached.insert(*part)),
        );
    }
    for Alignment { entity, .. } in file
        .alignments
        .iter()
        .filter(|one| !reached.contains(&one.entity.id()))
    {
        cases.add(|| {
            entity.error("no chain of IfcRelAggregates leads from the project to this alignment")
        });
    }
}

pub(super) fn has_referent(file: &Outline<'_>, cases: &mut Cases) {
    for Alignment { entity, .. } in file
        .alignments
        .iter()
        .filter(|alignment| has(alignment, View::Horizontal))
    {
        if !file
            .nested(entity.id())
            .any(|part| file.is_a(part, "IfcReferent"))
        {
            cases.add(|| {
                entity.error("the alignment nests no referent, so nothing gives its start station")
            });
        }
    }
}

pub(super) fn vertical_radius(file: &Outline<'_>, cases: &mut Cases) {
    for segment in file
        .segments
        .values()
        .filter_map(|segment| segment.parameters.as_ref())
    {
        let Some(radius) = segment.value("RadiusOfCurvature").as_real() else {
            continue;
        };
        let number = |attribute| segment.value(attribute).as_real().unwrap_or(f64::NAN);
        let wanted = number("HorizontalLength") / (number("EndGradient") - number("StartGradient"));
        // The radius has had a sign since RC4.
        let wanted = if file.graph.edition() < Edition::Rc4 {
            wanted.copysign(radius)
        } else {
            wanted
        };
        match segment.enumeration("PredefinedType").unwrap_or("$") {
            // A parabola between equal gradients has no radius to compare with.
            "PARABOLICARC" if wanted.is_finite() && (radius - wanted).abs() > RADIUS_TOLERANCE => cases.add(|| {
                segment.error(format_args!(
                    "RadiusOfCurvature is {radius:.3}, but the length and gradients give {wanted:.3}"
                ))
            }),
            "PARABOLICARC" | "CIRCULARARC" => {}
            other => cases.add_kind("type", || {
                segment.error(format_args!("a {other:.40} segment has a RadiusOfCurvature, {radius:.3}"))
            }),
        }
    }
}

pub(super) fn closing_segment(file: &Outline<'_>, cases: &mut Cases) {
    for Layout {
        entity,
        view,
        nested,
        ..
    } in file.layouts.values()
    {
        let Some((last, parameters)) = nested
            .last()
            .and_then(|last| Some((last, file.parameters(*last)?)))
        else {
            continue;
        };
        let length = parameters
            .value("SegmentLength")
            .as_real()
            .or(parameters.value("HorizontalLength").as_real());
        if let Some(length) = length.filter(|length| *length != 0.0) {
            let layout = entity.id();
            cases.add(|| {
                file.at(
                    *last,
                    format_args!("the last segment of the {view} layout {layout} has the length {length:?}, not 0"),
                )
            });
        }
    }
}

pub(super) fn curves_suit_layouts(file: &Outline<'_>, cases: &mut Cases) {
    for alignment in file
        .alignments
        .iter()
        .filter(|alignment| !alignment.layouts.is_empty())
    {
        let present = [View::Vertical, View::Cant].map(|view| has(alignment, view));
        for shape in &alignment.shapes {
            let is_axis = shape.text("RepresentationIdentifier") == Some("Axis");
            for curve in shape
                .references("Items")
                .filter_map(|item| file.curves.get(&item))
            {
                let wanted = match curve.view {
                    Some(View::Cant) => [true, true],
                    Some(View::Vertical) => [true, false],
                    Some(View::Horizontal) if is_axis => [false, false],
                    _ => continue,
                };
                if present != wanted {
                    let (name, number) = (curve.entity.type_name(), curve.entity.id());
                    cases.add(|| {
                        let layouts = in_words(alignment);
                        alignment.entity.error(format_args!(
                            "the alignment nests {layouts}, but its shape is the {name} {number}"
                        ))
                    });
                }
            }
        }
    }
}

pub(super) fn segment_counts(file: &Outline<'_>, cases: &mut Cases) {
    for (layout, curve) in pairs(file) {
        let (wanted, found) = (
            parents_for(file, layout).len(),
            curve.entity.references("Segments").count(),
        );
        if wanted != found {
            let (view, number) = (layout.view, layout.entity.id());
            cases.add(|| {
                curve.entity.error(format_args!(
                    "the curve has {found} segments, but the {view} layout {number} calls for {wanted}"
                ))
            });
        }
    }
}

pub(super) fn parent_types(file: &Outline<'_>, cases: &mut Cases) {
    let own_curves = file.layouts.values().flat_map(|layout| {
        let curves = items(&layout.shapes).filter_map(|item| file.curves.get(&item));
        curves
            .filter(|curve| curve.view.is_some())
            .map(move |curve| (layout, curve))
    });
    let mut met = FxHashSet::default();
    for (layout, curve) in pairs(file).into_iter().chain(own_curves) {
        if met.insert((layout.entity.id(), curve.entity.id())) {
            compare_parents(
                file,
                &parents_for(file, layout),
                &curve.segments,
                &curve.entity,
                cases,
            );
        }
    }
    for layout in file.layouts.values() {
        for (&number, segment) in layout
            .nested
            .iter()
            .filter_map(|n| Some((n, file.segments.get(n)?)))
        {
            for shape in &segment.shapes {
                let found: Vec<_> = shape.follow_each("Items").flatten().collect();
                if found.iter().all(|item| item.is_a("IfcCurveSegment")) {
                    let wanted: Vec<_> = parents_of(file, layout.view, number).collect();
                    compare_parents(file, &wanted, &found, shape, cases);
                }
            }
        }
    }
}

pub(super) fn local_placement(file: &Outline<'_>, cases: &mut Cases) {
    for Alignment { entity, .. } in &file.alignments {
        match entity
            .reference("ObjectPlacement")
            .and_then(|placement| file.type_name(placement))
        {
            Some("IfcLocalPlacement") => {}
            Some(other) => {
                cases.add(|| entity.error(format_args!("the alignment is placed by an {other}")))
            }
            None => cases.add(|| entity.error("the alignment has no placement")),
        }
    }
}

pub(super) fn lone_layouts(file: &Outline<'_>, cases: &mut Cases) {
    for alignment in file
        .alignments
        .iter()
        .filter(|alignment| family(file, alignment) == (false, false))
    {
        let allowed: [&[View]; 3] = [&View::ALL[..1], &View::ALL[..2], &View::ALL];
        require_layouts(file, alignment, "the alignment", &allowed, cases);
    }
}

pub(super) fn shared_layouts(file: &Outline<'_>, cases: &mut Cases) {
    for alignment in &file.alignments {
        match family(file, alignment) {
            (true, true) => cases.add(|| {
                alignment
                    .entity
                    .error("a child alignment has children of its own")
            }),
            (true, false) => require_layouts(
                file,
                alignment,
                "a child alignment",
                &[&View::ALL[1..2], &View::ALL[1..]],
                cases,
            ),
            (false, true) => require_layouts(
                file,
                alignment,
                "a parent alignment",
                &[&View::ALL[..1]],
                cases,
            ),
            (false, false) => {}
        }
    }
}

fn has(alignment: &Alignment<'_>, view: View) -> bool {
    alignment.layouts.iter().any(|layout| layout.0 == view)
}

/// Whether it has a parent alignment, and whether it has a child.
fn family(file: &Outline<'_>, alignment: &Alignment<'_>) -> (bool, bool) {
    let (number, is_alignment) = (alignment.entity.id(), |other| {
        file.is_a(other, "IfcAlignment")
    });
    (
        file.aggregates
            .relating(number)
            .any(|link| is_alignment(link.other)),
        file.aggregates
            .related(number)
            .any(|link| is_alignment(link.other)),
    )
}

fn require_layouts(
    file: &Outline<'_>,
    alignment: &Alignment<'_>,
    who: &str,
    allowed: &[&[View]],
    cases: &mut Cases,
) {
    let mut views: Vec<View> = alignment.layouts.iter().map(|layout| layout.0).collect();
    views.sort_unstable();
    if file.nested(alignment.entity.id()).next().is_some() && !allowed.contains(&&views[..]) {
        cases.add(|| {
            alignment
                .entity
                .error(format_args!("{who} nests {}", in_words(alignment)))
        });
    }
}

/// "1 horizontal, 2 vertical and 0 cant layouts"
fn in_words(alignment: &Alignment<'_>) -> String {
    let [plan, profile, cant] =
        View::ALL.map(|view| alignment.layouts.iter().filter(|one| one.0 == view).count());
    format!("{plan} horizontal, {profile} vertical and {cant} cant layouts")
}

/// Each layout with its alignment's curve of that view. Several of one view are paired in order.
fn pairs<'a, 'g>(file: &'a Outline<'g>) -> Vec<(&'a Layout<'g>, &'a Curve<'g>)> {
    let mut pairs = FxHashMap::default();
    for (alignment, view) in file
        .alignments
        .iter()
        .flat_map(|alignment| View::ALL.map(|view| (alignment, view)))
    {
        let layouts: Vec<_> = alignment
            .layouts
            .iter()
            .filter(|layout| layout.0 == view)
            .map(|one| one.1)
            .collect();
        let curves = alignment
            .curves
            .iter()
            .filter(|number| file.curves[*number].view == Some(view));
        for (position, &curve) in curves.enumerate() {
            if let Some(&layout) = layouts
                .get(position)
                .or(layouts.first().filter(|_| layouts.len() == 1))
            {
                pairs.insert(
                    (layout, curve),
                    (&file.layouts[&layout], &file.curves[&curve]),
                );
            }
        }
    }
    let mut pairs: Vec<_> = pairs.into_iter().collect();
    pairs.sort_unstable_by_key(|pair| pair.0);
    pairs.into_iter().map(|pair| pair.1).collect()
}

/// The parent curve that a design segment calls for.
#[derive(Clone, Copy)]
struct Parent<'a> {
    segment: InstanceId,
    design_type: &'a str,
    /// None for a type that is unknown.
    entity: Option<&'static str>,
}

/// One, or two for a Helmert transition.
fn parents_of<'a>(
    file: &'a Outline<'_>,
    view: View,
    segment: InstanceId,
) -> impl Iterator<Item = Parent<'a>> {
    fn lookup<K: SegmentKind>(design_type: &str) -> Option<&'static str> {
        K::from_ifc(design_type).map(K::parent_curve)
    }
    let stated = file
        .parameters(segment)
        .and_then(|parameters| parameters.enumeration("PredefinedType"));
    let design_type = current_value(stated.unwrap_or("$"));
    let entity = [
        lookup::<HorizontalKind>,
        lookup::<VerticalKind>,
        lookup::<CantKind>,
    ][view as usize](design_type);
    std::iter::repeat_n(
        Parent {
            segment,
            design_type,
            entity,
        },
        if design_type == "HELMERTCURVE" { 2 } else { 1 },
    )
}

fn parents_for<'a>(file: &'a Outline<'_>, layout: &Layout<'_>) -> Vec<Parent<'a>> {
    layout
        .nested
        .iter()
        .flat_map(|&segment| parents_of(file, layout.view, segment))
        .collect()
}

fn compare_parents(
    file: &Outline<'_>,
    wanted: &[Parent<'_>],
    found: &[Entity<'_>],
    owner: &Entity<'_>,
    cases: &mut Cases,
) {
    let (needed, given) = (wanted.len(), found.len());
    for (
        &Parent {
            segment,
            design_type,
            entity,
        },
        piece,
    ) in wanted.iter().zip(found)
    {
        let Some(name) = piece
            .reference("ParentCurve")
            .and_then(|parent| file.type_name(parent))
        else {
            continue;
        };
        let current = match name {
            "IfcPolyline" if design_type == "LINE" => "IfcLine",
            "IfcVienneseBend" => "IfcSeventhOrderPolynomialSpiral",
            _ => current_entity(name, None).map_or(name, |current| current.name()),
        };
        if entity != Some(current) {
            cases.add_once(piece.id(), || {
                let call =
                    entity.map_or("which no curve stands for".into(), |entity| format!("which calls for an {entity}"));
                piece.error(format_args!(
                    "the parent is an {name}, but the design segment {segment} is a {design_type:.40}, {call}"
                ))
            });
            // Once a segment is missing, all that follow it are out of step.
            if needed != given {
                return;
            }
        }
    }
    if needed != given {
        cases.add_kind("count", || {
            owner.error(format_args!(
                "the design calls for {needed} parent curves here, not {given}"
            ))
        });
    }
}

//! Layouts that nest `IfcAlignmentSegment`s, each with its design parameters.
//!
//! This is the form of every edition from RC2 on. Segments of no length, such as the closing one,
//! are left out of the layout and listed in its origin.

use super::layout::{
    CantRecord, HorizontalRecord, RailHeights, VerticalRecord, VerticalShape,
    assumed_rail_head_distance, segment_length, start_point, stated_rail_head_distance, tags,
};
use super::reader::Records;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::extension;
use crate::ifc::import::origins::LayoutOrigin;
use crate::ifc::import::source::SourceFile;
use crate::ifc::vocabulary::{SegmentKind, attribute_in};
use crate::model::{
    CantAlignment, CantSegment, GlobalId, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    LayoutKind, MILLIMETRE, SegmentIdentity, VerticalKind, VerticalSegment,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// An `IfcAlignmentSegment` and its design parameters.
struct NestedSegment<'g> {
    segment: Entity<'g>,
    parameters: Entity<'g>,
    /// In metres.
    length: f64,
}

impl NestedSegment<'_> {
    fn has_length(&self) -> bool {
        self.length > 0.0
    }

    fn kind<K: SegmentKind>(&self) -> Result<K> {
        let given = self.parameters.enumeration("PredefinedType").unwrap_or("$");
        K::from_ifc(given).ok_or_else(|| {
            let known: Vec<_> = K::table().map(|row| row.ifc_type).collect();
            let error = self.parameters.error(format_args!(
                "the {} segment's type {given} is unknown, so its shape is too",
                K::LAYOUT
            ));
            error.advise(format_args!("the types are {}", known.join(", ")))
        })
    }

    fn identity(&self) -> SegmentIdentity {
        SegmentIdentity {
            global_id: global_id(&self.segment),
            name: name(&self.segment),
            ..tags(&self.parameters)
        }
    }

    /// A number that the private property set gives the segment.
    fn extension(&self, records: &Records<'_>, property: &str) -> Option<f64> {
        let set = records.properties.extension_of(self.segment.id())?;
        set.get(property)?.value.as_number()
    }
}

fn global_id(object: &Entity<'_>) -> GlobalId {
    let id = object.text("GlobalId").and_then(GlobalId::decode);
    id.unwrap_or_default()
}

fn name(object: &Entity<'_>) -> Option<String> {
    object.text("Name").map(str::to_owned)
}

/// The segments of a layout, in order.
fn nested_segments<'g>(
    source: &SourceFile<'g>,
    layout: &Entity<'g>,
    kind: LayoutKind,
    report: &mut Report,
) -> Result<Vec<NestedSegment<'g>>> {
    let mut ids = source.nested(layout.id())?;
    if ids.is_empty() {
        // RC2 may list the segments in an attribute.
        ids.extend(layout.references("Segments"));
    }
    let mut segments = Vec::new();
    for id in ids {
        segments.extend(nested_segment(source, source.graph.get(id)?, kind, report)?);
    }
    if segments.last().is_some_and(NestedSegment::has_length) {
        report.warn(WarningCode::NoClosingSegment, || {
            layout.error(
                "the layout lacks its closing segment of length 0; \
                 it ends where its last segment does",
            )
        });
    }
    Ok(segments)
}

/// `None` for something else that a layout nests, such as a referent.
fn nested_segment<'g>(
    source: &SourceFile<'g>,
    segment: Entity<'g>,
    kind: LayoutKind,
    report: &mut Report,
) -> Result<Option<NestedSegment<'g>>> {
    let (entity, length_attribute) = match kind {
        LayoutKind::Horizontal => ("IfcAlignmentHorizontalSegment", "SegmentLength"),
        LayoutKind::Vertical => ("IfcAlignmentVerticalSegment", "HorizontalLength"),
        LayoutKind::Cant => ("IfcAlignmentCantSegment", "HorizontalLength"),
    };
    let parameters = if segment.is_a(entity) {
        // RC2 lists the parameters themselves.
        segment.clone()
    } else if segment.entity_type().is_none() || segment.is_a("IfcAlignmentSegment") {
        let attribute = attribute_in(&segment, "DesignParameters");
        segment.follow(attribute)?.require(entity)?
    } else {
        report.warn(WarningCode::StrayNested, || {
            segment.error(format_args!(
                "a layout nests this {}; it is passed over",
                segment.type_name()
            ))
        });
        return Ok(None);
    };
    Ok(Some(NestedSegment {
        length: segment_length(source, &parameters, length_attribute)?,
        segment,
        parameters,
    }))
}

fn origin(layout: &Entity<'_>, nested: &[NestedSegment<'_>]) -> LayoutOrigin {
    let mut origin = LayoutOrigin {
        layout: layout.id(),
        ..LayoutOrigin::default()
    };
    for one in nested {
        if one.has_length() {
            origin.segments.push(one.segment.id());
        } else {
            origin.empty.push(one.segment.id());
        }
    }
    origin
}

/// An `IfcAlignmentHorizontal`.
pub(super) fn horizontal<'g>(
    records: &Records<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<HorizontalRecord> {
    let source = &records.source;
    let nested = nested_segments(source, layout, LayoutKind::Horizontal, report)?;
    let mut segments = Vec::new();
    let mut next_starts = Vec::new();
    for (index, one) in nested.iter().enumerate() {
        if one.has_length() {
            segments.push(horizontal_segment(records, one, report)?);
            let next = nested.get(index + 1);
            next_starts.push(next.and_then(|next| start_point(source, &next.parameters).ok()));
        }
    }
    Ok(HorizontalRecord {
        layout: HorizontalAlignment {
            global_id: global_id(layout),
            name: name(layout),
            segments,
        },
        next_starts,
        origin: Some(origin(layout, &nested)),
    })
}

fn horizontal_segment(
    records: &Records<'_>,
    nested: &NestedSegment<'_>,
    report: &mut Report,
) -> Result<HorizontalSegment> {
    let source = &records.source;
    let parameters = &nested.parameters;
    let kind = nested.kind()?;
    let radii = radii(source, parameters, kind, report)?;
    let direction = parameters.real("StartDirection")? * source.units.angle;
    let start = start_point(source, parameters)?;
    // Equal radii would make a Viennese bend an arc, before its sway is known.
    let segment = HorizontalSegment {
        kind,
        gravity_center_line_height: source
            .optional_length(parameters, "GravityCenterLineHeight")?,
        cubic_coefficient: nested.extension(records, extension::CUBIC_COEFFICIENT),
        identity: nested.identity(),
        ..HorizontalSegment::new(kind, start.into(), direction, nested.length, radii)
    };
    Ok(segment.plainest())
}

/// The radii at the start and the end. Some exporters give an arc only one of the two.
fn radii(
    source: &SourceFile<'_>,
    parameters: &Entity<'_>,
    kind: HorizontalKind,
    report: &mut Report,
) -> Result<[f64; 2]> {
    if kind == HorizontalKind::Line {
        return Ok([0.0; 2]);
    }
    let mut start = source.length(parameters, "StartRadiusOfCurvature")?;
    let end = source.length(parameters, "EndRadiusOfCurvature")?;
    if kind == HorizontalKind::CircularArc && (start - end).abs() > MILLIMETRE {
        if start == 0.0 {
            start = end;
        }
        report.warn(WarningCode::ArcRadii, || {
            parameters.error("the arc has two radii; the first that is not 0 is used")
        });
    }
    Ok([start, end])
}

/// An `IfcAlignmentVertical`.
pub(super) fn vertical<'g>(
    records: &Records<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<VerticalRecord> {
    let nested = nested_segments(&records.source, layout, LayoutKind::Vertical, report)?;
    let mut shapes = Vec::new();
    for one in nested.iter().filter(|one| one.has_length()) {
        shapes.push(Ok(VerticalShape::Segment(vertical_segment(records, one)?)));
    }
    Ok(VerticalRecord {
        global_id: global_id(layout),
        name: name(layout),
        shapes,
        origin: Some(origin(layout, &nested)),
    })
}

/// RadiusOfCurvature is not read: exporters omit it or drop its sign, and the gradients imply it.
fn vertical_segment(records: &Records<'_>, nested: &NestedSegment<'_>) -> Result<VerticalSegment> {
    let parameters = &nested.parameters;
    let kind = nested.kind()?;
    let start_gradient = parameters.real("StartGradient")?;
    let end_gradient = match kind {
        VerticalKind::ConstantGradient => start_gradient,
        _ => parameters.real("EndGradient")?,
    };
    let distance = records.source.length(parameters, "StartDistAlong")?;
    let height = records.source.length(parameters, "StartHeight")?;
    let start_curvature = match kind {
        VerticalKind::Clothoid => nested.extension(records, extension::START_CURVATURE),
        _ => None,
    };
    let gradients = [start_gradient, end_gradient];
    let segment = VerticalSegment {
        kind,
        start_curvature,
        identity: nested.identity(),
        ..VerticalSegment::new(kind, distance, nested.length, height, gradients)
    };
    Ok(segment.plainest())
}

/// An `IfcAlignmentCant`.
pub(super) fn cant<'g>(
    source: &SourceFile<'g>,
    layout: &Entity<'g>,
    report: &mut Report,
) -> Result<CantRecord> {
    let nested = nested_segments(source, layout, LayoutKind::Cant, report)?;
    let mut segments = Vec::new();
    for one in nested.iter().filter(|one| one.has_length()) {
        segments.push(cant_segment(source, one, report)?);
    }
    let stated = stated_rail_head_distance(source, layout)?;
    let cant = (!segments.is_empty()).then(|| CantAlignment {
        global_id: global_id(layout),
        name: name(layout),
        rail_head_distance: stated.unwrap_or_else(|| assumed_rail_head_distance(layout, report)),
        segments,
    });
    Ok(CantRecord {
        layout: cant,
        origin: Some(origin(layout, &nested)),
    })
}

fn cant_segment(
    source: &SourceFile<'_>,
    nested: &NestedSegment<'_>,
    report: &mut Report,
) -> Result<CantSegment> {
    let parameters = &nested.parameters;
    let RailHeights { left, right } = RailHeights::read(source, parameters)?;
    let kind = nested.kind()?;
    let distance = source.length(parameters, "StartDistAlong")?;
    let segment = CantSegment::new(kind, distance, nested.length, left, right);
    let left_miss = (segment.left()[1] - left[1]).abs();
    let right_miss = (segment.right()[1] - right[1]).abs();
    if left_miss.max(right_miss) > MILLIMETRE {
        report.warn(WarningCode::ConstantCant, || {
            parameters
                .error("constant cant ends at other heights than it starts; the start is used")
        });
    }
    Ok(CantSegment {
        identity: nested.identity(),
        ..segment
    })
}

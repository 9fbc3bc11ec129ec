//! The segments of a layout with design parameters, in the order of travel.
//!
//! The standard has a layout nest its segments. RC2 may list them in an attribute, and some of its
//! exporters aggregate them, which gives no order.

use glam::DVec2;
use rayon::prelude::*;

use super::curve_segment::SEGMENTS_PER_TASK;
use super::layout::{NextStart, signed_length, start_point, tags};
use super::reader::Records;
use super::travel_order::travel_order;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::origins::LayoutOrigin;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::ifc::vocabulary::{SegmentKind, attribute_in};
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, HorizontalSegment, LayoutKind, MILLIMETRE, SegmentIdentity};
use crate::report::Report;
use crate::threads::Spread;
use crate::warning::WarningCode;

/// An `IfcAlignmentSegment` and its design parameters.
#[derive(Clone)]
pub(super) struct NestedSegment<'g> {
    segment: Entity<'g>,
    pub parameters: Entity<'g>,
    /// In metres, and negative for a sliver.
    pub length: f64,
}

impl NestedSegment<'_> {
    pub(super) fn has_length(&self) -> bool {
        self.length > 0.0
    }

    pub(super) fn kind<K: SegmentKind>(&self) -> Result<K> {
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

    pub(super) fn identity(&self) -> SegmentIdentity {
        SegmentIdentity {
            global_id: global_id(&self.segment),
            name: name(&self.segment),
            ..tags(&self.parameters)
        }
    }

    /// Where a horizontal segment starts, as the one before it sees it.
    pub(super) fn as_next_start(&self, source: &SourceFile<'_>) -> Option<NextStart> {
        Some(NextStart {
            point: start_point(source, &self.parameters).ok()?,
            direction: self.parameters.real("StartDirection").ok()? * source.units.angle,
        })
    }

    /// The first and the last point of a horizontal segment.
    fn ends_in_plan(&self, source: &SourceFile<'_>) -> Option<[DVec2; 2]> {
        let NextStart { point, direction } = self.as_next_start(source)?;
        let radii = ["StartRadiusOfCurvature", "EndRadiusOfCurvature"]
            .map(|radius| source.length(&self.parameters, radius).unwrap_or(0.0));
        let kind = self.kind().ok()?;
        let segment = HorizontalSegment::new(kind, point.into(), direction, self.length, radii);
        Some([point, segment.to_plan(0.0).end().ok()?.position])
    }

    /// A number that the private property set gives the segment.
    pub(super) fn extension(&self, records: &Records<'_>, property: &str) -> Option<f64> {
        let set = records.properties.extension_of(self.segment.id())?;
        set.get(property)?.value.as_number()
    }
}

pub(super) fn global_id(object: &Entity<'_>) -> GlobalId {
    let id = object.text("GlobalId").and_then(GlobalId::decode);
    id.unwrap_or_default()
}

pub(super) fn name(object: &Entity<'_>) -> Option<String> {
    object.text("Name").map(str::to_owned)
}

/// The segments of a layout, in order.
pub(super) fn nested_segments<'g>(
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
    let are_aggregated = ids.is_empty();
    if are_aggregated {
        ids.extend(source.related(LinkKind::Aggregates, layout.id()));
    }
    let members = ids.par_iter().spread(SEGMENTS_PER_TASK);
    let members: Vec<_> = members
        .map(|&id| LayoutMember::read(source, id, kind))
        .collect();
    let mut segments = Vec::with_capacity(members.len());
    for member in members {
        match member? {
            LayoutMember::Segment(segment) => segments.push(segment),
            LayoutMember::Stray(stray) => report.warn(WarningCode::StrayNested, || {
                stray.error(format_args!(
                    "a layout nests this {}; it is passed over",
                    stray.type_name()
                ))
            }),
        }
    }
    if are_aggregated && !segments.is_empty() {
        segments = in_travel_order(source, segments, kind);
        report.warn(WarningCode::AggregatedLayout, || {
            layout.error("the layout aggregates its segments, where it should nest them")
        });
    }
    for sliver in segments.iter().filter(|one| one.length < -MILLIMETRE) {
        report.warn(WarningCode::NegativeLength, || {
            sliver.parameters.error(format_args!(
                "the segment's length is {}; it is read as an overlap of its neighbours",
                source.length_text(sliver.length)
            ))
        });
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

/// Orders a set of segments. One that gives no order is kept as it is listed, and its gaps tell.
fn in_travel_order<'g>(
    source: &SourceFile<'g>,
    segments: Vec<NestedSegment<'g>>,
    kind: LayoutKind,
) -> Vec<NestedSegment<'g>> {
    let (mut long, empty): (Vec<_>, Vec<_>) =
        segments.into_iter().partition(NestedSegment::has_length);
    if kind == LayoutKind::Horizontal {
        let ends: Option<Vec<_>> = long.iter().map(|one| one.ends_in_plan(source)).collect();
        if let Some(order) = ends.and_then(|ends| travel_order(&ends)) {
            long = order.into_iter().map(|index| long[index].clone()).collect();
        }
    } else {
        let start = |one: &NestedSegment<'_>| one.parameters.real("StartDistAlong").unwrap_or(0.0);
        long.sort_by(|a, b| start(a).total_cmp(&start(b)));
    }
    long.extend(empty);
    long
}

/// One of the things that a layout nests.
enum LayoutMember<'g> {
    Segment(NestedSegment<'g>),
    Stray(Entity<'g>),
}

impl<'g> LayoutMember<'g> {
    fn read(source: &SourceFile<'g>, id: InstanceId, kind: LayoutKind) -> Result<Self> {
        let (entity, length_attribute) = match kind {
            LayoutKind::Horizontal => ("IfcAlignmentHorizontalSegment", "SegmentLength"),
            LayoutKind::Vertical => ("IfcAlignmentVerticalSegment", "HorizontalLength"),
            LayoutKind::Cant => ("IfcAlignmentCantSegment", "HorizontalLength"),
        };
        let segment = source.graph.get(id)?;
        let parameters = if segment.is_a(entity) {
            // RC2 lists the parameters themselves.
            segment.clone()
        } else if segment.entity_type().is_none() || segment.is_a("IfcAlignmentSegment") {
            let attribute = attribute_in(&segment, "DesignParameters");
            segment.follow(attribute)?.require(entity)?
        } else {
            return Ok(Self::Stray(segment));
        };
        Ok(Self::Segment(NestedSegment {
            length: signed_length(source, &parameters, length_attribute)?,
            segment,
            parameters,
        }))
    }
}

pub(super) fn origin(layout: &Entity<'_>, nested: &[NestedSegment<'_>]) -> LayoutOrigin {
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

/// The distance and height of a vertical layout's closing segment, if it has one.
pub(crate) fn profile_closing_place(
    source: &SourceFile<'_>,
    origin: &LayoutOrigin,
) -> Option<DVec2> {
    let last = source.related(LinkKind::Nests, origin.layout).last();
    let closing = source
        .graph
        .get(last.filter(|last| origin.empty.last() == Some(last))?)
        .ok()?;
    let parameters = closing
        .follow(attribute_in(&closing, "DesignParameters"))
        .ok()?;
    let [distance, height] =
        ["StartDistAlong", "StartHeight"].map(|name| source.length(&parameters, name));
    Some(DVec2::new(distance.ok()?, height.ok()?))
}

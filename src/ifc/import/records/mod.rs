//! The second stage: instances of any edition as plain structs, in metres and radians.
//!
//! This is the only stage that knows editions. Where IFC4X1, IFC4X2 or a draft of IFC 4.3 has
//! other entities, a reader here hands over to [`older`], and both end in the same struct. What
//! an older form means differently becomes a field, such as "the vertical offset is plumb".
//!
//! A record says what the file says. Weighing one record against another is for later stages,
//! which ask for records as they need them.

mod alignment;
mod cartesian;
mod chain;
mod curve_segment;
mod design_parameters;
mod edges;
mod grid;
mod layout;
mod linear_axes;
mod linear_placement;
mod map;
mod marker;
mod nested;
mod object;
mod older;
mod parent;
mod placement;
mod plan;
mod point;
mod properties;
mod property_value;
mod reader;
mod stationing;
mod travel_order;
mod trim;
mod unbounded;

pub(super) use alignment::{AlignmentEntity, CurveLayouts, LayoutEntity};
pub(crate) use cartesian::axis_placement;
pub(super) use cartesian::{direction, point as cartesian_point, rotation};
pub(super) use chain::{CurveChain, has_no_length, has_segments, shape_chains, shape_items};
pub(super) use curve_segment::{
    CurveMeasure, CurveSegmentRecord, closing_place, curve_segments, has_settled_curves,
};
pub(super) use edges::{Edge, has_raised_point};
pub(super) use grid::{GridCrossing, GridFacing, GridIndex, GridPlacementRecord, OffsetGridAxis};
pub(super) use layout::{DrawnTransition, HorizontalRecord, NextStart, VerticalShape};
pub(super) use linear_axes::LinearAxes;
pub(super) use linear_placement::{LinearPlacementRecords, basis_curve_of, linear_placements};
pub(super) use map::{map_conversion, warn_of_moved_context};
pub(crate) use marker::MarkerMaps;
pub(super) use nested::profile_closing_place;
pub(super) use object::{ObjectRecord, object_placement};
pub(super) use older::{DistanceRange, curves_with_layouts, station_ranges};
pub(super) use parent::{ParentShape, SpiralTerms};
pub(super) use placement::{
    AxesReading, AxesRecord, CachedPosition, LinearPlacementRecord, LocalPlacementRecord,
    local_parents,
};
pub(super) use plan::{PlanRecord, SimpleCurve, TrimmedSpiral, has_curve_segments};
pub(super) use point::{DistanceMeasure, PointRecord, offset_values};
pub(super) use properties::PropertyCache;
pub(crate) use properties::PropertyScope;
pub(super) use reader::Records;
pub(super) use stationing::{ReferencingMethod, StationRecord};
pub(super) use travel_order::travel_order;
pub(super) use trim::Trim;
pub(super) use unbounded::UnboundedCurve;

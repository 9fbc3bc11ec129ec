//! The BIS linear-referencing model, in metres and radians, and what is worked out from it.
//!
//! The module is built in layers, and each uses only those above it:
//!
//! | layer | its job |
//! | --- | --- |
//! | `data` | [`Model`] and its parts: plain values, which anyone may edit |
//! | `json` | The model file |
//! | `repeated_sets` | What repeating shared property sets would cost |
//! | `validate` | The checks that need only the data |
//! | `prepared` | Curves, stations and distances, ready to be evaluated |
//! | `corners`, `layout_motion`, `marks` | Curves in the corners of a line of points, layouts on a map, and the places that are staked |
//! | `counting` | Whether the numbers that a file gives a profile or cant are distances or stations |
//! | `network` | [`Network`], which validates and prepares a whole model |
//! | `locator`, `review`, `repeats`, `prune`, `diff`, `carry` | The jobs that need a network |
//! | `shared` | A network and a locator that own their model |
//! | `product_class`, `editor` | Adding, moving and removing elements one at a time |

pub(crate) mod carry;
mod corners;
mod counting;
mod data;
mod diff;
mod editor;
pub(crate) mod json;
mod layout_kind;
mod layout_motion;
mod locator;
mod marks;
mod network;
mod prepared;
mod product_class;
mod prune;
mod repeated_sets;
mod repeats;
mod review;
mod review_stations;
mod shared;
mod tolerance;
mod validate;

pub(crate) use corners::{
    CornerCurve, CornerOverlap, CornerTransition, FittedCorner, NO_TURN, PlanBend,
    join_plan_corners, straight_between, straight_length, turn_of, usual_cubic_coefficient,
    with_cubic_factor,
};
pub(crate) use counting::{Counting, CountingJudge, PlanJoints, Recount, UncountedLayout};
pub use data::{
    Alignment, AlignmentRole, AlignmentStation, Basis, CantAlignment, CantKind, CantSegment, Crs,
    DistanceExpression, Element, GlobalId, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    IfcClass, LocatedClass, LocatedElement, Location, MapConversion, Model, Orientation,
    ProfileRole, Project, Property, PropertySets, PropertyUnit, PropertyValue, SegmentIdentity,
    Transform, Unit, Units, VerticalAlignment, VerticalKind, VerticalSegment,
};
pub(crate) use data::{Dimensions, PREFIXES, Scale, UnitDefinition, measured_quantity};
pub(crate) use data::{Object, PropertySet, USUAL_RAIL_HEAD_DISTANCE, is_default, reciprocal};
pub(crate) use data::{baseline, check_finite};
#[cfg(feature = "cli")]
pub(crate) use diff::length_in_words;
pub use diff::{
    AlignmentPair, Change, ComparedIn, Deviation, Diff, DiffOptions, Difference, DifferingStretch,
    LineAspect, MovedElement, PairedBy, RevisionDiff,
};
pub use editor::{Destination, ElementEditor, NetworkPart};
pub(crate) use layout_kind::{LayoutKind, PerLayout};
pub(crate) use layout_motion::{LayoutMotion, SAME_SCALE, runs_between_equations};
pub use locator::{LinearPosition, Locator};
pub(crate) use marks::{RoundStations, StakedPlace, merged_places, named_places};
pub use network::Network;
pub use prepared::{Centreline, Frame, Placement, Point, Position, Post, PostMeasure, Posts};
pub(crate) use prepared::{
    Curves, Joint, KILOMETRE_POST_WORDS, SpanCurve, StationRun, Stationing, WrittenMeasure,
    check_total_turns, excess_turns, format_station, parse_station, plan_joints, prepare_plan,
    profile_joints,
};
pub use prepared::{Station, StationEquation};
pub(crate) use product_class::{located_class, product_entity};
pub(crate) use repeats::RepeatCost;
pub use shared::{SharedLocator, SharedNetwork};
pub(crate) use tolerance::{KINK, MILLIMETRE};
pub(crate) use validate::Fault;

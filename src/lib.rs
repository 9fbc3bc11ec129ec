//! Reads and writes IFC 4.3 alignments, to and from the BIS linear-referencing model.

mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod files;
mod geojson;
mod geometry;
mod graph;
mod ifc;
mod itwin;
mod landxml;
mod limits;
#[cfg(test)]
mod mapping;
mod model;
mod report;
mod schema;
mod sheets;
mod step;
mod text;
mod view;
mod warning;

pub use check::{CheckLevel, CheckOptions, Finding, Findings, Rule, Severity, check, rules};
pub use error::{Error, ErrorKind, Result};
pub use files::{Format, ReadOptions, Reading, Source, StepFile, UpgradeOptions, WriteOptions, read, upgrade, write};
pub use ifc::Axes;
pub use model::{
    Alignment, AlignmentRole, AlignmentStation, Basis, CantAlignment, CantKind, CantSegment, Centreline, Change, Crs,
    Deviation, Diff, Difference, DistanceExpression, Element, Frame, GlobalId, HorizontalAlignment, HorizontalKind,
    HorizontalSegment, IfcClass, LocatedClass, LocatedElement, Location, MapConversion, Model, Network, Orientation,
    Placement, Point, Position, Project, Property, PropertySets, PropertyValue, SegmentIdentity, Transform, Unit,
    Units, VerticalAlignment, VerticalKind, VerticalSegment,
};
pub use model::{LinearPosition, Locator};
pub use report::Report;
pub use sheets::{DecimalMark, Design, Placed, Sheet, SheetOptions, Side};
pub use view::Page;
pub use warning::{Warning, Warnings};

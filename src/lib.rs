//! Road and rail alignments: IFC 4.3, LandXML and iTwin to and from the BIS linear-referencing
//! model.
//!
//! A [`Model`] is plain data, in metres and radians. Its [`Network`] checks it and evaluates it.
//! Lateral offsets are positive to the right, the opposite of IFC.
//!
//! | job | with a path | with options | with memory or a stream |
//! | --- | --- | --- | --- |
//! | Any format to the model | [`read()`] | [`ReadOptions`] | [`ReadOptions::read_from`] |
//! | The model to any format | [`write()`] | [`WriteOptions`] | [`WriteOptions::write_to`] |
//! | Find what is wrong | [`check()`] | [`CheckOptions`] | [`CheckOptions::check_from`] |
//! | An older edition to IFC4X3_ADD2 | [`upgrade()`] | [`UpgradeOptions`] | [`UpgradeOptions::upgrade_from`] |
//! | From where to where products reach | [`extents()`] | [`ExtentsOptions`] | [`ExtentsOptions::measure_from`] |
//! | Record that in the file | [`RecordOptions::record`] | [`RecordOptions`] | [`RecordOptions::record_from`] |
//! | Read and edit the instances of any STEP file | [`StepFile::open`] | [`ReadOptions::open`] | [`StepFile::from_reader`] |
//! | A table for a [`Design`] or [`Model::place`] | [`Sheet::open`] | [`SheetOptions`] | [`Sheet::from_reader`] |
//!
//! | job on a model | entry point |
//! | --- | --- |
//! | Keep a network in a struct, or share it between threads | [`SharedNetwork`] |
//! | Add, move and remove elements one at a time | [`ElementEditor`] |
//! | Stations of surveyed points | [`Surveyor`] |
//! | Stakes and curve tables | [`Stakeout`], [`SegmentTable`] |
//! | Revise an alignment | [`Model::replace_geometry`], [`Model::restation`], [`Model::reverse`] |
//! | Bring alignments in, or take some out | [`Model::add_alignments`], [`Model::keep_alignments`] |
//! | Compare two revisions | [`DiffOptions`] |
//!
//! [`IfcSchema`] tells what an edition of IFC declares.
//!
//! Every failure is an [`Error`]. Four other crates are part of the API: the model and the findings
//! implement `serde`'s traits; errors, warnings and findings are `miette` diagnostics; and
//! instances go to [`petgraph`] and [`rayon`]. A job runs in the rayon pool that it is called in.
//! Outside one, a small input needs no threads.
//!
//! # Reading
//!
//! ```
//! let reading = chainage::read("samples/railway.ifc")?;
//! let network = reading.model.network()?;
//! let point = network.centreline("Main line")?.at_station(12_500.0)?;
//! assert_eq!((point.distance, point.z), (100.0, Some(212.9)));
//!
//! for warning in reading.report.warnings() {
//!     eprintln!("{warning}");
//! }
//! # Ok::<(), chainage::Error>(())
//! ```
//!
//! # Querying
//!
//! ```
//! let model = chainage::read("samples/railway.ifc")?.model;
//! let network = model.network()?;
//! let mut signals = network.placements_along(model.alignments[0].global_id);
//! signals.retain(|placement| placement.is_of_class("IfcSignal"));
//! signals.retain(|placement| placement.touches(1000.0, 3000.0));
//! assert_eq!(signals.len(), 2);
//!
//! // From a coordinate back to a station.
//! let [x, y, _] = signals[0].at.frame.origin;
//! let locator = network.locator(None)?;
//! assert!(locator.locate(x, y).is_some_and(|found| (found.station - 13_650.0).abs() < 1e-6));
//! # Ok::<(), chainage::Error>(())
//! ```
//!
//! # Building and writing
//!
//! ```
//! use chainage::{Alignment, DistanceExpression, HorizontalAlignment, HorizontalKind};
//! use chainage::{HorizontalSegment, LocatedClass, LocatedElement, Location, Model};
//!
//! let straight = HorizontalSegment::new(HorizontalKind::Line, [0.0, 0.0], 0.0, 100.0, [0.0; 2]);
//! let mut plan = HorizontalAlignment::new(vec![straight]);
//! plan.append(HorizontalKind::Clothoid, 60.0, 400.0)?;
//! plan.append(HorizontalKind::CircularArc, 90.0, 400.0)?;
//! let line = Alignment::new("Siding", plan);
//! let place = Location::At(DistanceExpression::absolute(80.0).offset(-3.0, 0.0));
//! let class = LocatedClass::LinearPhysicalElement;
//! let signal = LocatedElement::new("S12", class, line.global_id, place);
//!
//! let mut model = Model::new("Yard");
//! model.located_elements.push(signal);
//! model.alignments.push(line);
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("yard.ifc");
//! chainage::write(&model, path)?;
//! # Ok::<(), chainage::Error>(())
//! ```
//!
//! # Editing a file
//!
//! The model has no meshes or materials. With a base, they and every other untouched byte are kept.
//!
//! ```
//! let mut model = chainage::read("samples/railway.ifc")?.model;
//! model.located_elements[4].name = Some("A1".into());
//!
//! let options = chainage::WriteOptions::default().with_base("samples/railway.ifc");
//! let report = options.write_to(&model, Vec::new())?;
//! assert_eq!(report.edited_instances().map(|instances| instances.changed), Some(1));
//! # Ok::<(), chainage::Error>(())
//! ```

mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code_page;
mod crs;
mod dxf;
mod error;
mod extents;
mod files;
mod geojson;
mod geometry;
mod graph;
mod ifc;
mod instance_id;
mod instances;
mod itwin;
mod landxml;
mod limits;
#[cfg(test)]
mod mapping;
mod model;
mod order;
mod report;
mod revise;
mod schema;
mod setting_out;
mod sheets;
mod step;
mod text;
mod threads;
mod view;
mod warning;

pub use check::{
    CheckLevel, CheckOptions, CheckProfile, Finding, Findings, Rule, Severity, check, rules,
};
pub use code_page::CodePage;
pub use error::{Error, ErrorKind, Result};
pub use extents::{Extent, Extents, ExtentsOptions, RecordOptions, Recording, extents};
pub use files::{
    Cancellation, Format, ReadOptions, Reading, Source, UpgradeOptions, WriteOptions, read,
    upgrade, write,
};
pub use ifc::Axes;
pub use instances::{
    AttributeKey, Header, Instance, InstanceId, ReferenceEdge, ReferenceGraph, Removal, StepFile,
    Value, petgraph, rayon,
};
pub use model::{
    Alignment, AlignmentPair, AlignmentRole, AlignmentStation, Basis, CantAlignment, CantKind,
    CantSegment, Centreline, Change, ComparedIn, Crs, Destination, Deviation, Diff, DiffOptions,
    Difference, DifferingStretch, DistanceExpression, Element, ElementEditor, Frame, GlobalId,
    HorizontalAlignment, HorizontalKind, HorizontalSegment, IfcClass, LineAspect, LinearPosition,
    LocatedClass, LocatedElement, Location, Locator, MapConversion, Model, MovedElement, Network,
    NetworkPart, Orientation, PairedBy, Placement, Point, Position, Post, PostMeasure, Posts,
    ProfileRole, Project, Property, PropertySets, PropertyUnit, PropertyValue, RevisionDiff,
    SegmentIdentity, SharedLocator, SharedNetwork, Station, StationEquation, Transform, Unit,
    Units, VerticalAlignment, VerticalKind, VerticalSegment,
};
pub use report::{EditedInstances, RemovedItem, Report};
pub use revise::{
    ProductMode, ReplaceOptions, RestationOptions, ReverseOptions, Revised, RevisedProduct,
};
pub use schema::{
    AggregateKind, AggregateType, DataType, IfcSchema, SchemaAttribute, SchemaEntity,
    SchemaInverse, SchemaType,
};
pub use setting_out::{
    PointFileFormat, SegmentColumn, SegmentOptions, SegmentTable, SegmentTableKind, SegmentValues,
    Stake, Stakeout, StakeoutOptions,
};
pub use sheets::{
    DecimalMark, Design, PlaceOptions, Placed, Sheet, SheetOptions, SheetValue, Side, Survey,
    SurveyOptions, SurveyRow, Surveyor,
};
pub use view::Page;
pub use warning::{Warning, Warnings};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExamples;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryExamples;

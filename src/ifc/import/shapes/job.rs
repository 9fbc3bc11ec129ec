//! What reading the items of one representation needs.

use std::cell::{Cell, RefCell};
use std::f64::consts::TAU;
use std::fmt::Display;
use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::cache::RecentCache;
use super::directrix::Directrix;
use super::effort::Effort;
use super::fault::ShapeResult;
use super::guides::{GuideCurves, guide_ids, highest_parameters};
use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::ifc::import::alignments::{Alignments, GuideCurve, guide_curves};
use crate::ifc::import::records::{Records, axis_placement, cartesian_point, direction};
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::limits::MAX_SHAPE_DEPTH;

/// Points of lists that are kept for further face sets: 12 MB in each generation.
const CACHED_POINTS: usize = 500_000;

/// Pieces of directrices that are kept for further sweeps: about as much.
const CACHED_PIECES: usize = 100_000;

/// Reading a curve or a profile takes about as long as drawing this many points.
const POINTS_PER_VISIT: usize = 16;

/// No arc of a shape starts or ends this far round in radians, so such a number is in degrees.
const MOST_RADIANS: f64 = 2.01 * TAU;

/// What the shapes of a file share.
pub(super) struct SharedShapes<'a> {
    pub source: &'a SourceFile<'a>,
    pub guides: GuideCurves,
    /// By curve in plan. Few files measure in parameters, so these are found when one does.
    highest_parameters: OnceLock<FxHashMap<InstanceId, f64>>,
    pub point_lists: RecentCache<InstanceId, Arc<Vec<DVec3>>>,
    /// By the curve and the bits of the stretch.
    pub directrices: RecentCache<(InstanceId, u64), Arc<Directrix>>,
}

impl<'a> SharedShapes<'a> {
    pub(super) fn new(records: &'a Records<'a>, alignments: &Alignments) -> Self {
        let source = &records.source;
        Self {
            source,
            guides: guide_curves(records, alignments, &guide_ids(source)),
            highest_parameters: OnceLock::new(),
            point_lists: RecentCache::new(CACHED_POINTS),
            directrices: RecentCache::new(CACHED_PIECES),
        }
    }

    /// The highest parameter that the file names on any curve with the plan of `guide`.
    pub(super) fn highest_parameter(&self, guide: &GuideCurve) -> f64 {
        let find = || highest_parameters(self.source, &self.guides);
        let highest = self.highest_parameters.get_or_init(find);
        highest.get(&guide.plan()).copied().unwrap_or_default()
    }
}

/// The reading of one representation, on one thread. Lengths are in metres and angles in radians.
pub(super) struct ShapeJob<'a> {
    pub source: &'a SourceFile<'a>,
    pub shared: &'a SharedShapes<'a>,
    pub effort: Effort,
    /// By how much the shape is enlarged where it is used.
    pub stretch: f64,
    depth: Cell<usize>,
    doubt_count: Cell<usize>,
    /// The first place at which the surface may not be what the file means.
    doubt: RefCell<Option<Error>>,
}

impl<'a> ShapeJob<'a> {
    pub(super) fn new(shared: &'a SharedShapes<'a>, stretch: f64) -> Self {
        let source = shared.source;
        Self {
            source,
            shared,
            effort: Effort::new(stretch, source.graph.document().bytes().len()),
            stretch,
            depth: Cell::new(0),
            doubt_count: Cell::new(0),
            doubt: RefCell::new(None),
        }
    }

    /// Calls `read` for a curve or a profile, which may have others in it.
    pub(super) fn nested<T>(
        &self,
        entity: &Entity<'_>,
        read: impl FnOnce() -> ShapeResult<T>,
    ) -> ShapeResult<T> {
        let depth = self.depth.get();
        if depth == MAX_SHAPE_DEPTH {
            let error = Error::limit(format_args!(
                "the {} is part of itself, or lies over {MAX_SHAPE_DEPTH} levels deep",
                entity.type_name()
            ));
            return Err(self.source.locate(error, entity.id()).into());
        }
        self.effort.spend(POINTS_PER_VISIT)?;
        self.depth.set(depth + 1);
        let value = read();
        self.depth.set(depth);
        value
    }

    pub(super) fn doubt(&self, entity: &Entity<'_>, message: impl Display) {
        (self.doubt.borrow_mut()).get_or_insert_with(|| entity.error(message));
        self.doubt_count.set(self.doubt_count.get() + 1);
    }

    pub(super) fn doubt_count(&self) -> usize {
        self.doubt_count.get()
    }

    pub(super) fn into_doubt(self) -> Option<Error> {
        self.doubt.into_inner()
    }

    pub(super) fn unit(&self) -> f64 {
        self.source.units.length
    }

    pub(super) fn length(&self, entity: &Entity<'_>, attribute: &str) -> Result<f64> {
        self.source.length(entity, attribute)
    }

    /// A length that is 0 if it is unset.
    pub(super) fn length_or_0(&self, entity: &Entity<'_>, attribute: &str) -> Result<f64> {
        Ok((self.source.optional_length(entity, attribute)?).unwrap_or_default())
    }

    /// The radians in one unit of the `angles` of `entity`. Some exporters declare radians, or no
    /// unit, and write degrees.
    pub(super) fn angle_unit(&self, entity: &Entity<'_>, angles: &[f64]) -> f64 {
        let unit = self.source.units.angle;
        if unit == 1.0 && angles.iter().any(|angle| angle.abs() > MOST_RADIANS) {
            self.doubt(entity, "an angle of over two turns is read as degrees");
            return 1_f64.to_radians();
        }
        unit
    }

    /// An `IfcCartesianPoint`.
    pub(super) fn point(&self, point: &Entity<'_>) -> Result<DVec3> {
        Ok(cartesian_point(point)? * self.unit())
    }

    /// The axis placement in `attribute`, which moves nothing if it is unset.
    pub(super) fn placement(&self, owner: &Entity<'_>, attribute: &str) -> Result<DAffine3> {
        match owner.optional_follow(attribute)? {
            Some(placement) => axis_placement(&placement, self.unit()),
            None => Ok(DAffine3::IDENTITY),
        }
    }
}

/// The unit vector of an `IfcDirection` that has to be set.
pub(super) fn required_direction(owner: &Entity<'_>, attribute: &str) -> Result<DVec3> {
    direction(owner, attribute)?.ok_or_else(|| {
        owner.error(format_args!(
            "{attribute} of {} must be a direction, but is unset",
            owner.type_name()
        ))
    })
}

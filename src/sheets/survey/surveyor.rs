//! [`Surveyor`], which locates points and warns of results that look like a mistake.

use glam::DVec2;
use rayon::prelude::*;

use super::far_off::{FAR_OFF, FarOffSearch, SAMPLE_SIZE, WrittenUnit, gap_of};
use super::options::SurveyOptions;
use super::system::{GivenPoint, PointSystem, reprojection};
use crate::crs::warn_at_start;
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::model::{LinearPosition, Locator, Model, Unit};
use crate::report::Report;
use crate::threads::Spread;
use crate::warning::WarningCode;

/// No mast or shaft is this many metres above or below a line, so such a height is more likely a
/// placeholder or in another datum.
const IMPLAUSIBLE_HEIGHT: f64 = 50.0;

/// Fewer points than this are located sooner than they are handed to another thread.
pub(super) const MIN_PER_THREAD: usize = 256;

/// Locates surveyed points: in the project's coordinates, in the map's, or in degrees. Unlike a
/// bare [`Locator`], it warns of a point that is beyond an end or far off, with the likely cause.
///
/// ```
/// use chainage::{SurveyOptions, Surveyor};
///
/// let model = chainage::read("samples/railway.ifc")?.model;
/// let network = model.network()?;
/// let locator = network.locator(None)?;
/// let surveyor = Surveyor::new(&model, &locator, &SurveyOptions::default().with_map(true))?;
///
/// let (east, north) = ([541_235.872], [5_622_082.906]);
/// let (found, _report) = surveyor.locate_points(&east, &north, None)?;
/// assert!(found[0].is_some_and(|point| (point.station - 12_650.0).abs() < 1e-3));
///
/// let (_, report) = surveyor.locate_points(&north, &east, None)?;
/// assert!(report.warnings().iter().any(|warning| warning.to_string().contains("swapped")));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone)]
pub struct Surveyor<'a> {
    pub(super) model: &'a Model,
    locator: &'a Locator<'a>,
    pub(super) options: SurveyOptions,
    /// The system of points that are given by x and y.
    pub(super) plane: PointSystem<'a>,
}

/// Some points, as far as a warning about one of them needs to know.
pub(super) struct PointSet<'s> {
    pub(super) system: PointSystem<'s>,
    pub(super) written: WrittenUnit,
    /// The unit of lengths in messages.
    pub(super) unit: &'s Unit,
    pub(super) count: usize,
    /// The point with an index, if it can be read.
    pub(super) point: &'s dyn Fn(usize) -> Option<GivenPoint>,
    /// An error about the point with an index.
    pub(super) fault: &'s dyn Fn(usize, String) -> Error,
}

impl<'a> Surveyor<'a> {
    /// A surveyor along the alignments of `locator`, which are those of `model`. It costs next to
    /// nothing to make.
    ///
    /// # Errors
    /// If the points are to be the map's, but the model has no map conversion.
    pub fn new(
        model: &'a Model,
        locator: &'a Locator<'a>,
        options: &SurveyOptions,
    ) -> Result<Self> {
        let plane = match options.map {
            true => PointSystem::map_of(model).ok_or_else(|| {
                Error::query("the file has no map conversion")
                    .coded(ErrorCode::ReferenceSystem)
                    .hint(Hint::LeaveMapOut)
            })?,
            false => PointSystem::Project,
        };
        Ok(Self {
            model,
            locator,
            options: options.clone(),
            plane,
        })
    }

    /// Locates points whose coordinates are in metres. A `z` that is NaN is no height, and a point
    /// that is otherwise not finite has no position. Warnings count the points from 0.
    ///
    /// # Errors
    /// If the slices differ in length.
    pub fn locate_points(
        &self,
        x: &[f64],
        y: &[f64],
        z: Option<&[f64]>,
    ) -> Result<(Vec<Option<LinearPosition<'a>>>, Report)> {
        let mut report = Report::default();
        self.check_map(&mut report);
        let found = self.locate_arrays(self.plane, [x, y], z, &mut report)?;
        Ok((found, report))
    }

    /// As [`Self::locate_points`], for longitudes and latitudes of WGS 84 in degrees. `z` is the
    /// map's height in metres, not that above the ellipsoid. The report says if the way to the
    /// model's datum is inexact.
    ///
    /// # Errors
    /// If the slices differ in length, or no projected system is named or built in.
    pub fn locate_degrees(
        &self,
        longitude: &[f64],
        latitude: &[f64],
        z: Option<&[f64]>,
    ) -> Result<(Vec<Option<LinearPosition<'a>>>, Report)> {
        let mut report = Report::default();
        let degrees = reprojection(self.model, self.options.crs.as_deref(), &mut report)?;
        let system = PointSystem::Degrees(&degrees);
        let found = self.locate_arrays(system, [longitude, latitude], z, &mut report)?;
        Ok((found, report))
    }

    /// Warns of the map's unit and place, if x and y are the map's.
    pub(super) fn check_map(&self, report: &mut Report) {
        if self.options.map {
            warn_at_start(self.model, report);
        }
    }

    fn locate_arrays(
        &self,
        system: PointSystem<'_>,
        [x, y]: [&[f64]; 2],
        z: Option<&[f64]>,
        report: &mut Report,
    ) -> Result<Vec<Option<LinearPosition<'a>>>> {
        let count = x.len();
        if y.len() != count || z.is_some_and(|z| z.len() != count) {
            return Err(Error::query("the lists of coordinates differ in length"));
        }
        let point = |index: usize| GivenPoint {
            plan: DVec2::new(x[index], y[index]),
            height: z.map(|z| z[index]).filter(|height| !height.is_nan()),
        };
        let indexes = (0..count).into_par_iter().spread(MIN_PER_THREAD);
        let found: Vec<_> = indexes.map(|at| self.locate(system, point(at))).collect();
        let points = PointSet {
            system,
            written: WrittenUnit::Fixed,
            unit: &Unit::length(1.0),
            count,
            point: &|index| Some(point(index)).filter(|point| point.plan.is_finite()),
            fault: &|index, message| Error::query(message).context(format_args!("point {index}")),
        };
        for (index, position) in found.iter().enumerate() {
            if let Some(position) = position {
                self.warn_if_doubtful(&points, index, position, report);
            }
        }
        Ok(found)
    }

    #[inline]
    pub(super) fn locate(
        &self,
        system: PointSystem<'_>,
        point: GivenPoint,
    ) -> Option<LinearPosition<'a>> {
        let GivenPoint { plan, height } = system.in_project(point)?;
        match height {
            None => self.locator.locate(plan.x, plan.y),
            Some(z) if self.options.plumb => self.locator.locate_plumb(plan.x, plan.y, z),
            Some(z) => self.locator.locate_3d(plan.x, plan.y, z),
        }
    }

    /// Warns of the `position` of the point with this `index`, if it looks like a mistake.
    pub(super) fn warn_if_doubtful(
        &self,
        points: &PointSet<'_>,
        index: usize,
        position: &LinearPosition<'_>,
        report: &mut Report,
    ) {
        let is_far_off = gap_of(position) > FAR_OFF;
        if is_far_off {
            report.warn(WarningCode::PointFarOff, || {
                self.far_off(points, index, position)
            });
        }
        if position.beyond_end != 0.0 {
            return report.warn(WarningCode::PointBeyondEnd, || {
                points.beyond_end(index, position)
            });
        }
        let Some(offset_up) = position.offset_up.filter(|_| !is_far_off) else {
            return;
        };
        if !position.has_profile {
            report.warn(WarningCode::PointWithoutProfile, || {
                points.without_profile(index, position)
            });
        } else if offset_up.abs() > IMPLAUSIBLE_HEIGHT && !self.options.plumb {
            report.warn(WarningCode::PointFarFromProfile, || {
                points.far_from_profile(index, offset_up)
            });
        }
    }

    fn far_off(&self, points: &PointSet<'_>, index: usize, position: &LinearPosition<'_>) -> Error {
        let (kilometres, alignment) = (gap_of(position) / 1000.0, position.alignment.object());
        let fact = format!("the point lies {kilometres:.1} km from {alignment}");
        self.with_likely_cause(points, index, fact)
    }

    /// An error that states a `fact` about a misplaced point, and why it may be so.
    pub(super) fn with_likely_cause(
        &self,
        points: &PointSet<'_>,
        index: usize,
        fact: String,
    ) -> Error {
        let spread = (0..points.count).step_by(points.count.div_ceil(SAMPLE_SIZE).max(1));
        let search = FarOffSearch {
            model: self.model,
            locator: self.locator,
            crs: self.options.crs.as_deref(),
            system: points.system,
            written: points.written,
            sample: spread.filter_map(points.point).map(|at| at.plan).collect(),
        };
        match (points.point)(index).and_then(|point| search.likely_cause(point.plan)) {
            Some(cause) => {
                let message = format!("{fact}; {}", cause.in_words(points.unit));
                cause.advise((points.fault)(index, message))
            }
            None => (points.fault)(index, fact).advise(
                "neither swapped axes, the map conversion nor another unit explains it; check \
                 the coordinates and their reference system",
            ),
        }
    }
}

impl PointSet<'_> {
    fn beyond_end(&self, index: usize, position: &LinearPosition<'_>) -> Error {
        let length = self.unit.length_text(position.beyond_end.abs());
        let side = if position.beyond_end < 0.0 {
            "before the start"
        } else {
            "past the end"
        };
        let alignment = position.alignment.object();
        (self.fault)(
            index,
            format!("the point lies {length} {side} of {alignment}"),
        )
        .advise(
            "such a row has that end's distance and station, and the rest of the way in beyond_end",
        )
    }

    fn without_profile(&self, index: usize, position: &LinearPosition<'_>) -> Error {
        let alignment = position.alignment.object();
        (self.fault)(index, format!("{alignment} has no profile here")).advise(
            "offset_up starts from the continued end gradient, or with no profile at all from \
             height 0",
        )
    }

    fn far_from_profile(&self, index: usize, offset_up: f64) -> Error {
        let length = self.unit.length_text(offset_up.abs());
        let message =
            format!("the point is {length} from the profile, which on a slope shifts its station");
        (self.fault)(index, message).hint(Hint::MeasurePlumb)
    }
}

impl std::fmt::Debug for Surveyor<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Surveyor").field(&self.options).finish()
    }
}

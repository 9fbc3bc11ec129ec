//! What holds for a whole drawing: its coordinates, its tolerance, and the size of its lettering.

use glam::{DAffine3, DVec2, DVec3};

use super::units::DxfUnit;
use crate::error::{Error, Result};
use crate::geometry::check_tolerance;
use crate::limits::MAX_STAKES;
use crate::model::{Centreline, MapConversion, Network, Point, Station, Unit};
use crate::report::Report;

/// The height of text in metres, which is 2 mm on a plan at 1:1000.
const TEXT_HEIGHT: f64 = 2.0;

/// Text is smaller where the longest alignment is shorter than so many heights of it, but no
/// smaller than suits a plan at 1:100.
const HEIGHTS_IN_LINE: f64 = 100.0;
const SMALL_TEXT_HEIGHT: f64 = 0.2;

/// Text is also smaller where labelled ticks are closer than so many heights of it.
const HEIGHTS_IN_STEP: f64 = 2.5;

/// The usual steps widen tenfold while they would give more ticks than this: one every 20 m of
/// 4,000 km.
const MOST_USUAL_TICKS: f64 = 200_000.0;

/// What a caller chooses of a drawing.
pub(crate) struct DxfOptions<'a> {
    /// The unit of coordinates and stations, instead of the model's or the map's.
    pub(crate) unit: Option<&'a Unit>,
    /// The map whose coordinates are drawn, instead of the project's.
    pub(crate) map: Option<&'a MapConversion>,
    /// How far a chord may be from its curve, in metres.
    pub(crate) tolerance: f64,
    /// The step between labelled ticks in metres, instead of the usual one.
    pub(crate) station_step: Option<f64>,
}

/// The steps of stations between ticks, in metres.
#[derive(Clone, Copy)]
pub(super) struct TickSteps {
    pub(super) all: f64,
    /// A multiple of `all`.
    pub(super) labelled: f64,
}

pub(super) struct DxfSheet {
    /// From project coordinates in metres to the drawing's, in its unit.
    pub(super) from_project: DAffine3,
    pub(super) unit: DxfUnit,
    /// The unit in whose style stations are written.
    pub(super) station_unit: Unit,
    /// The tolerance in the project's metres, which a map may stretch.
    pub(super) tolerance: f64,
    pub(super) steps: TickSteps,
    /// In the drawing's unit.
    pub(super) text_height: f64,
}

impl DxfSheet {
    pub(super) fn new(
        network: &Network<'_>,
        options: &DxfOptions<'_>,
        report: &mut Report,
    ) -> Result<Self> {
        check_tolerance(options.tolerance)?;
        let station_unit = options.unit.unwrap_or(&network.model.units.length);
        let map_unit = options.map.map(|map| &map.map_unit);
        let unit = DxfUnit::new(options.unit.or(map_unit).unwrap_or(station_unit), report);
        let to_map = options
            .map
            .map_or(DAffine3::IDENTITY, MapConversion::affine);
        let scale = options.map.map_or(DVec3::ONE, |map| map.scale.into()).abs();
        let lengths = || network.centrelines().iter().map(Centreline::length);
        let steps = match options.station_step {
            Some(step) => TickSteps::chosen(step, lengths().sum())?,
            None => TickSteps::usual(station_unit, lengths().sum())?,
        };
        let text_height = (lengths().fold(0.0, f64::max) / HEIGHTS_IN_LINE)
            .clamp(SMALL_TEXT_HEIGHT, TEXT_HEIGHT)
            .min(steps.labelled / HEIGHTS_IN_STEP);
        Ok(Self {
            from_project: DAffine3::from_scale(DVec3::splat(unit.unit.factor.recip())) * to_map,
            station_unit: station_unit.clone(),
            tolerance: options.tolerance / scale.max_element(),
            steps,
            text_height: text_height * scale.x.min(scale.y) / unit.unit.factor,
            unit,
        })
    }

    /// Where a point of the project is drawn.
    pub(super) fn place(&self, project: DVec3) -> DVec3 {
        self.from_project.transform_point3(project)
    }

    /// Where a point of an alignment is drawn. It is at height 0 if it has none.
    pub(super) fn place_on_line(&self, point: &Point) -> DVec3 {
        let placed = self.place(DVec3::new(point.x, point.y, point.z.unwrap_or(0.0)));
        placed.with_z(point.z.map_or(0.0, |_| placed.z))
    }

    /// The direction of travel at a point of an alignment, as a unit vector of the drawing.
    pub(super) fn forward(&self, point: &Point) -> DVec2 {
        let own = DVec2::from_angle(point.direction).extend(0.0);
        let drawn = self.from_project.transform_vector3(own);
        drawn.truncate().normalize_or(DVec2::X)
    }
}

impl TickSteps {
    /// A label every 100 m and a tick every 20, or a label every 100 ft and a tick every 50.
    /// `length` is that of all alignments together.
    fn usual(unit: &Unit, length: f64) -> Result<Self> {
        let (first_label, ticks) = if unit.is_metric() {
            ("0+100", 5.0)
        } else {
            ("1+00", 2.0)
        };
        let mut labelled = Station::parse(first_label, unit)?.metres();
        while length / labelled * ticks > MOST_USUAL_TICKS {
            labelled *= 10.0;
        }
        Ok(Self {
            all: labelled / ticks,
            labelled,
        })
    }

    fn chosen(step: f64, length: f64) -> Result<Self> {
        if !(step.is_finite() && step > 0.0) {
            return Err(Error::query(format_args!(
                "the step between stations is {step}, but it has to be a number above 0"
            )));
        }
        check_tick_count(length / step)?;
        Ok(Self {
            all: step,
            labelled: step,
        })
    }
}

pub(super) fn check_tick_count(count: f64) -> Result<()> {
    if count <= MAX_STAKES as f64 {
        return Ok(());
    }
    let error = Error::limit(format_args!(
        "there would be {count:.3e} station ticks, past the limit of {MAX_STAKES}"
    ));
    Err(error.advise("take a longer step"))
}

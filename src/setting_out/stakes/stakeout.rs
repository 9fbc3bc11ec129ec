//! [`Stakeout`], the list of stakes along some alignments.

use std::io::Write;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::options::StakeoutOptions;
use super::point_file::{PointFile, PointFileFormat};
use super::stake::Stake;
use crate::crs::checked_for_lines;
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::limits::MAX_STAKES;
use crate::model::{
    Centreline, GlobalId, Point, RoundStations, StakedPlace, Unit, merged_places, named_places,
};
use crate::report::Report;
use crate::setting_out::map::to_map;
use crate::warning::WarningCode;

/// The points to set out along some alignments: their main points and round stations, each at some
/// offsets.
///
/// ```
/// use chainage::{PointFileFormat, Stakeout, StakeoutOptions, Unit};
///
/// let model = chainage::read("samples/railway.ifc")?.model;
/// let network = model.network()?;
/// let options = StakeoutOptions::default().with_every(20.0).with_offsets([-3.5, 3.5]);
/// let stakeout = Stakeout::new([network.centreline("Main line")?], &options)?;
/// assert_eq!(stakeout.stakes[0].point.as_deref(), Some("START"));
/// assert_eq!(stakeout.stakes[2].station, 12_420.0);
///
/// let mut file = Vec::new();
/// stakeout.write_point_file(&mut file, PointFileFormat::Pnezd, &Unit::length(1.0))?;
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stakeout {
    /// Alignment by alignment, by rising distance, and at each place in the order of the offsets.
    pub stakes: Vec<Stake>,
    /// What is doubtful about the range or the offsets.
    pub report: Report,
    /// The name of each alignment, or else its id.
    names: FxHashMap<GlobalId, String>,
    /// The unit in which the alignments' stations are known on site.
    station_unit: Unit,
}

impl Stakeout {
    /// Lists the stakes along `lines`.
    ///
    /// # Errors
    /// If an option is no finite number or the step is not above 0; if a range of stations is
    /// given for several alignments, or has an end that the alignment lacks; or if there would be
    /// over two million stakes.
    pub fn new<'l, 'm: 'l>(
        lines: impl IntoIterator<Item = &'l Centreline<'m>>,
        options: &StakeoutOptions,
    ) -> Result<Self> {
        let lines: Vec<_> = lines.into_iter().collect();
        options.check()?;
        if lines.len() > 1 && options.from.or(options.to).is_some() {
            let count = lines.len();
            let message = format!("a range of stations needs one alignment, but there are {count}");
            return Err(Error::query(message)
                .coded(ErrorCode::Ambiguous)
                .hint(Hint::ChooseAlignment));
        }
        let mut stakeout = Self {
            stakes: Vec::new(),
            report: Report::default(),
            names: FxHashMap::default(),
            station_unit: lines
                .first()
                .map_or_else(Unit::metre, |line| line.unit.clone()),
        };
        let checked = |map| checked_for_lines(lines.iter().copied(), map, &mut stakeout.report);
        let options = &StakeoutOptions {
            map: options.map.as_ref().map(checked),
            ..options.clone()
        };
        for line in lines {
            let places = stakeout.places(line, options)?;
            stakeout.add_stakes(line, &places, options)?;
        }
        Ok(stakeout)
    }

    /// Writes the stakes for a total station, numbered from 1, with their coordinates in `unit`.
    /// The station and the offset in each description are in the model's unit.
    ///
    /// # Errors
    /// If `out` fails, if `unit` has no size, or if a coordinate is too large for the format.
    pub fn write_point_file(
        &self,
        mut out: impl Write,
        format: PointFileFormat,
        unit: &Unit,
    ) -> Result<()> {
        let file = PointFile::new(format, unit, &self.station_unit)?;
        let mut text = String::new();
        for (number, stake) in (1..).zip(&self.stakes) {
            let name = self.names.get(&stake.alignment);
            let name = name.filter(|_| self.names.len() > 1);
            text += &file.line(number, stake, name.map(String::as_str))?;
        }
        let written = out.write_all(text.as_bytes());
        written.map_err(|cause| Error::io("write the point file", &cause))
    }

    /// The places along `line`, if there is room for their stakes.
    fn places(
        &mut self,
        line: &Centreline<'_>,
        options: &StakeoutOptions,
    ) -> Result<Vec<StakedPlace>> {
        let range = range_of(line, options, &mut self.report)?;
        let named = named_places(line, &range);
        let rounds = options
            .every
            .map(|step| RoundStations::along(line, &range, step));
        let rounds = rounds.unwrap_or_default();
        let places = named.len() as f64 + rounds.iter().map(RoundStations::count).sum::<f64>();
        let total = self.stakes.len() as f64 + places * options.offsets_or_centre().len() as f64;
        if total > MAX_STAKES as f64 {
            let error = Error::limit(format_args!(
                "there would be at least {total:.3e} stakes, past the limit of {MAX_STAKES}"
            ));
            return Err(error.advise("take a longer step, fewer offsets or a range of stations"));
        }
        Ok(merged_places(named, &rounds))
    }

    fn add_stakes(
        &mut self,
        line: &Centreline<'_>,
        places: &[StakedPlace],
        options: &StakeoutOptions,
    ) -> Result<()> {
        let (id, name) = (line.alignment().global_id, &line.alignment().name);
        self.names
            .insert(id, name.clone().unwrap_or_else(|| id.to_string()));
        let to_output = to_map(options.map.as_ref())?;
        for place in places {
            let centre = line.at(place.distance)?;
            for &offset in options.offsets_or_centre() {
                warn_if_past_centre(line, &centre, offset, &mut self.report);
                self.stakes
                    .push(Stake::new(id, place, &centre, offset, &to_output));
            }
        }
        Ok(())
    }
}

/// The distances between the options' stations. Where stations fall, the two may come in either
/// order.
fn range_of(
    line: &Centreline<'_>,
    options: &StakeoutOptions,
    report: &mut Report,
) -> Result<RangeInclusive<f64>> {
    let from = places_of(line, options.from, report)?.unwrap_or(0.0..=0.0);
    let to = places_of(line, options.to, report)?.unwrap_or(line.length()..=line.length());
    if from.start() <= to.end() {
        return Ok(*from.start()..=*to.end());
    }
    if line.stationing.run_at(*to.start()).decreasing {
        return Ok(*to.start()..=*from.end());
    }
    let [from, to] = [options.from, options.to].map(|end| line.station_text(end.unwrap_or(0.0)));
    let error = Error::query(format!("the range starts at {from}, after its end at {to}"));
    Err(line.about(error).advise("swap the two stations"))
}

/// The first and the last distance that has `station`.
fn places_of(
    line: &Centreline<'_>,
    station: Option<f64>,
    report: &mut Report,
) -> Result<Option<RangeInclusive<f64>>> {
    let Some(station) = station else {
        return Ok(None);
    };
    let found = line.distances(station)?;
    if found.len() > 1 {
        report.warn(WarningCode::RepeatedStation, || {
            line.repeated(station, &found)
                .advise("the range takes in each of these places")
        });
    }
    Ok(Some(found[0]..=found[found.len() - 1]))
}

fn warn_if_past_centre(line: &Centreline<'_>, centre: &Point, offset: f64, report: &mut Report) {
    if -offset * centre.curvature <= 1.0 {
        return;
    }
    report.warn(WarningCode::StakePastCentre, || {
        line.about(Error::query(format_args!(
            "at {}, the offset of {} reaches past the centre of a curve of radius {}",
            line.station_text(centre.station),
            line.length_text(offset),
            line.length_text(centre.curvature.recip().abs())
        )))
    });
}

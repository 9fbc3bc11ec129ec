//! Stakes, point files and curve tables.

use chainage::{
    NetworkPart, PointFileFormat, SegmentOptions, SegmentTable, SegmentTableKind, SegmentValues,
    SharedNetwork, Stake, Stakeout, StakeoutOptions, Unit,
};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use super::columns::{Column, Table, fill, or_empty};
use super::handle::{Handle, chosen_map};
use super::keywords::Keywords;
use super::points::line_on_profile;
use crate::errors::Result;
use crate::{warnings, work};

#[rustfmt::skip]
const STAKE_COLUMNS: [&str; 8] = [
    "distance", "station", "offset_right", "x", "y", "z", "bearing_deg", "radius",
];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(stakeout, module)?)?;
    module.add_function(wrap_pyfunction!(point_file, module)?)?;
    module.add_function(wrap_pyfunction!(segments, module)?)
}

/// The stakes that are asked for along one alignment.
struct StakeJob {
    shared: SharedNetwork,
    id: String,
    profile: Option<String>,
    options: StakeoutOptions,
}

impl StakeJob {
    fn new(py: Python<'_>, handle: &Handle, id: String, keywords: &Keywords<'_>) -> Result<Self> {
        let shared = handle.network(py, NetworkPart::Stations)?;
        let model = shared.model();
        let mut options = StakeoutOptions::default();
        options.every = keywords.number("every")?;
        options.offsets = keywords.get("offsets", "numbers")?.unwrap_or_default();
        options.from = keywords.station("from_station", &model.units.length)?;
        options.to = keywords.station("to_station", &model.units.length)?;
        options.map = chosen_map(model, keywords.flag("map")?)?;
        Ok(Self {
            profile: keywords.text("profile")?,
            shared,
            id,
            options,
        })
    }

    /// The stakes, and what a table calls their alignment.
    fn run(&self) -> Result<(Stakeout, String)> {
        let line = line_on_profile(&self.shared, &self.id, self.profile.as_deref())?;
        let stakeout = Stakeout::new([&*line], &self.options)?;
        Ok((stakeout, self.shared.network().key(&line)))
    }

    /// The unit that the source has for such coordinates.
    fn own_unit(&self) -> Unit {
        let map_unit = self.options.map.as_ref().map(|map| &map.map_unit);
        map_unit
            .unwrap_or(&self.shared.model().units.length)
            .clone()
    }
}

#[pyfunction]
fn stakeout<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let job = StakeJob::new(py, handle, id, &keywords)?;
    let (table, report) = work::run(py, move || {
        let (stakeout, name) = job.run()?;
        let stakes = &stakeout.stakes;
        let (numbers, []) = fill(stakes.len(), |row| Ok((cells(&stakes[row]), [])))?;
        let mut table = Table::default();
        table.push("alignment", Column::Repeated(Some(name), stakes.len()));
        let points = stakes.iter().map(|stake| stake.point.as_deref());
        table.push("point", Column::of_words(points));
        table.push_numbers(STAKE_COLUMNS, numbers);
        Ok((table, stakeout.report))
    })?;
    warnings::emit(py, report.warnings())?;
    table.into_python(py)
}

fn cells(stake: &Stake) -> [f64; STAKE_COLUMNS.len()] {
    [
        stake.distance,
        stake.station,
        stake.offset_right,
        stake.x,
        stake.y,
        or_empty(stake.z),
        stake.bearing.to_degrees(),
        or_empty(stake.radius),
    ]
}

#[pyfunction]
fn point_file<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    format: &str,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyBytes>> {
    let job = StakeJob::new(py, handle, id, &keywords)?;
    let format: PointFileFormat = format.parse()?;
    let unit = keywords.parsed("unit")?.unwrap_or_else(|| job.own_unit());
    let (bytes, report) = work::run(py, move || {
        let (stakeout, mut bytes) = (job.run()?.0, Vec::new());
        stakeout.write_point_file(&mut bytes, format, &unit)?;
        Ok((bytes, stakeout.report))
    })?;
    warnings::emit(py, report.warnings())?;
    Ok(PyBytes::new(py, &bytes))
}

#[pyfunction]
fn segments<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    kind: &str,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let shared = handle.network(py, NetworkPart::Stations)?;
    let (kind, profile): (SegmentTableKind, _) = (kind.parse()?, keywords.text("profile")?);
    let mut options = SegmentOptions::default();
    options.map = chosen_map(shared.model(), keywords.flag("map")?)?;
    let made = work::run(py, move || {
        let line = line_on_profile(&shared, &id, profile.as_deref())?;
        Ok(SegmentTable::new(shared.network(), &line, kind, &options)?)
    })?;
    let mut table = Table::default();
    for column in made.columns {
        let cells = match column.values {
            SegmentValues::Text(cells) => Column::Text(cells),
            SegmentValues::Numbers(cells) => {
                Column::Numbers(cells.into_iter().map(or_empty).collect())
            }
        };
        table.push(column.name, cells);
    }
    warnings::emit(py, made.report.warnings())?;
    table.into_python(py)
}

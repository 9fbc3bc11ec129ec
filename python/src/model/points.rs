//! Points and frames along one alignment.

use std::borrow::Cow;

use chainage::{
    Centreline, Frame, MapConversion, NetworkPart, Point, Posts, SharedNetwork, Warnings,
};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::columns::{Column, Labels, Numbers, Table, fill, fill_records, or_empty};
use super::handle::{Handle, line_called, run_sized};
use super::keywords::{BASES, GivenStation, Keywords};
use crate::errors::{Class, Failure, Result};
use crate::warnings;

/// The command line's limit. A step that gives more rows is a slip, and would fill the memory.
const MAX_ROWS: f64 = 5e7;

#[rustfmt::skip]
const COLUMNS: [&str; 10] = [
    "distance", "station", "x", "y", "z",
    "direction", "gradient", "curvature", "cant_left", "cant_right",
];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(points, module)?)?;
    module.add_function(wrap_pyfunction!(frames, module)?)
}

/// The places that are asked for.
enum Places {
    Distances(Vec<f64>),
    Stations(Vec<f64>),
    WrittenStations(Vec<GivenStation>),
    Posts(Vec<String>),
    Every(f64),
    SegmentEnds,
}

impl Places {
    fn new(keywords: &Keywords<'_>) -> Result<Self> {
        Ok(if let Some(distances) = keywords.object("distances")? {
            Self::Distances(distances.extract::<Numbers>()?.0)
        } else if let Some(stations) = keywords.object("stations")? {
            Self::Stations(stations.extract::<Numbers>()?.0)
        } else if let Some(stations) = keywords.get("written_stations", "numbers and texts")? {
            Self::WrittenStations(stations)
        } else if let Some(posts) = keywords.get("posts", "texts such as '12+1043.2'")? {
            Self::Posts(posts)
        } else {
            keywords
                .number("every")?
                .map_or(Self::SegmentEnds, Self::Every)
        })
    }

    /// About how many rows there will be.
    fn count(&self, line: &Centreline<'_>) -> Result<usize> {
        Ok(match self {
            Self::Distances(numbers) | Self::Stations(numbers) => numbers.len(),
            Self::WrittenStations(stations) => stations.len(),
            Self::Posts(texts) => texts.len(),
            Self::Every(step) if *step > 0.0 && line.length() / step > MAX_ROWS => {
                let rows = line.length() / step;
                let message = format!("`every` asks for {rows:.3e} rows, past the limit of 5e7");
                return Err(Failure::new(Class::Value, "limit", message));
            }
            Self::Every(step) => (line.length() / step) as usize,
            Self::SegmentEnds => line.segment_ends().count(),
        })
    }

    fn distances(
        self,
        line: &Centreline<'_>,
        posts: &Posts<'_>,
        warnings: &mut Warnings,
    ) -> chainage::Result<Vec<f64>> {
        let mut all = Vec::new();
        match self {
            Self::Distances(distances) => all = distances,
            Self::Stations(stations) => all = line.distances_of_stations(&stations, warnings)?,
            Self::WrittenStations(stations) => {
                for station in stations {
                    all.extend(match station {
                        GivenStation::Text(text) => {
                            posts.distances_of_station(line, &text, warnings)?
                        }
                        GivenStation::Metres(metres) => {
                            line.distances_of_stations(&[metres], warnings)?
                        }
                    });
                }
            }
            Self::Posts(texts) => {
                for text in texts {
                    all.extend(posts.distances_of_measure(line, &text, warnings)?);
                }
            }
            Self::Every(step) => all.extend(line.distances_every(step)?),
            Self::SegmentEnds => all.extend(line.segment_ends()),
        }
        Ok(all)
    }
}

/// The alignment `id`, with its heights from `profile` if that is named.
pub(super) fn line_on_profile<'n>(
    shared: &'n SharedNetwork,
    id: &str,
    profile: Option<&str>,
) -> Result<Cow<'n, Centreline<'n>>> {
    let line = line_called(shared.network(), id)?;
    Ok(match profile {
        Some(key) => Cow::Owned(line.with_profile(key)?),
        None => Cow::Borrowed(line),
    })
}

#[pyfunction]
fn points<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let shared = handle.network(py, NetworkPart::Posts)?;
    let map = handle.checked_map(py, keywords.flag("map")?)?;
    let (places, profile) = (Places::new(&keywords)?, keywords.text("profile")?);
    let size = places.count(line_called(shared.network(), &id)?)?;
    let (table, doubts) = run_sized(py, size, move || {
        let line = line_on_profile(&shared, &id, profile.as_deref())?;
        let mut doubts = Warnings::default();
        let distances = places.distances(&line, shared.posts(), &mut doubts)?;
        Ok((table(&shared, &line, &distances, map.as_ref())?, doubts))
    })?;
    warnings::emit(py, &doubts)?;
    table.into_python(py)
}

fn table(
    shared: &SharedNetwork,
    line: &Centreline<'_>,
    distances: &[f64],
    map: Option<&MapConversion>,
) -> Result<Table> {
    let (rows, id, posts) = (distances.len(), line.alignment().global_id, shared.posts());
    let (numbers, []) = fill(rows, |row| match distances[row] {
        distance if distance.is_nan() => Ok(([f64::NAN; COLUMNS.len()], [])),
        distance => Ok((cells(&line.at(distance)?, map), [])),
    })?;
    let labels = Labels::of_posts(posts, [id]);
    let (post, past_post) = if labels.is_empty() {
        (Column::Repeated(None, rows), Column::EmptyNumbers(rows))
    } else {
        let ([past], [codes]) = fill(rows, |row| {
            let (past, code) = labels.measure(posts, id, numbers[0][row]);
            Ok(([past], [code]))
        })?;
        (labels.column(codes), Column::Numbers(past))
    };
    let mut table = Table::default();
    let name = shared.network().key(line);
    table.push("alignment", Column::Repeated(Some(name), rows));
    table.push_numbers(COLUMNS, numbers);
    table.push("post", post);
    table.push("past_post", past_post);
    Ok(table)
}

/// A cell for each of [`COLUMNS`].
#[inline]
fn cells(point: &Point, map: Option<&MapConversion>) -> [f64; COLUMNS.len()] {
    let own = [point.x, point.y, point.z.unwrap_or(0.0)];
    let [x, y, z] = map.map_or(own, |map| map.to_map(own));
    let [cant_left, cant_right] = point.cant.unwrap_or([f64::NAN; 2]);
    [
        point.distance,
        point.station,
        x,
        y,
        or_empty(point.z.map(|_| z)),
        map.map_or(point.direction, |map| map.direction_to_map(point.direction)),
        or_empty(point.gradient),
        point.curvature,
        cant_left,
        cant_right,
    ]
}

/// The frame at each distance, as the 16 numbers of a matrix by rows.
#[pyfunction]
fn frames<'py>(
    py: Python<'py>,
    handle: &Handle,
    id: String,
    distances: Numbers,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyArray1<f64>>> {
    let shared = handle.network(py, NetworkPart::Curves)?;
    let basis = keywords.choice("basis", BASES)?.unwrap_or_default();
    let (Numbers(distances), profile) = (distances, keywords.text("profile")?);
    let matrices = run_sized(py, distances.len(), move || {
        let line = line_on_profile(&shared, &id, profile.as_deref())?;
        fill_records(distances.len(), |row| match distances[row] {
            distance if distance.is_nan() => Ok([f64::NAN; 16]),
            distance => Ok(matrix(&line.frame(distance, basis)?)),
        })
    })?;
    Ok(PyArray1::from_vec(py, matrices))
}

/// The 4 by 4 matrix whose columns are the axes and the origin, by rows.
#[inline]
pub(super) fn matrix(frame: &Frame) -> [f64; 16] {
    let columns = [frame.x_axis, frame.y_axis, frame.z_axis, frame.origin];
    std::array::from_fn(|cell| match (cell / 4, cell % 4) {
        (3, 3) => 1.0,
        (3, _) => 0.0,
        (row, column) => columns[column][row],
    })
}

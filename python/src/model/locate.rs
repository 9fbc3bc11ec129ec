//! From coordinates to distances and offsets, for arrays and for tables.

use chainage::{
    GlobalId, LinearPosition, Report, SharedLocator, SharedNetwork, Survey, SurveyOptions, Surveyor,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::columns::{Column, Labels, NO_LABEL, Numbers, Table, fill, or_empty};
use super::handle::{Handle, line_called, run_sized};
use super::keywords::Keywords;
use super::sheets::GivenSheet;
use crate::errors::Result;
use crate::{warnings, work};

/// The columns that a table gains. The last two are there only if an alignment has posts.
#[rustfmt::skip]
const ADDED: [&str; 8] = [
    "alignment", "distance", "station", "offset_right", "offset_up", "beyond_end",
    "post", "past_post",
];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(locate, module)?)?;
    module.add_function(wrap_pyfunction!(locate_table, module)?)
}

/// A locator, and how to use it.
struct LocateJob {
    shared: SharedLocator,
    /// The alignments that points can be found on.
    lines: Vec<GlobalId>,
    options: SurveyOptions,
}

impl LocateJob {
    fn new(py: Python<'_>, handle: &Handle, keywords: &Keywords<'_>) -> Result<Self> {
        let key = keywords.text("alignment")?;
        let shared = handle.locator(py, key.clone())?;
        let network = shared.network().network();
        let lines = match key {
            Some(key) => std::slice::from_ref(line_called(network, &key)?),
            None => network.centrelines(),
        };
        let lines = lines
            .iter()
            .map(|line| line.alignment().global_id)
            .collect();
        let mut options = SurveyOptions::default();
        options.map = keywords.flag("map")?;
        options.plumb = keywords.flag("plumb")?;
        options.keep_going = keywords.flag("keep_going")?;
        options.crs = keywords.text("crs")?;
        Ok(Self {
            shared,
            lines,
            options,
        })
    }

    fn surveyor(&self) -> chainage::Result<Surveyor<'_>> {
        let model = self.shared.network().model();
        Surveyor::new(model, self.shared.locator(), &self.options)
    }

    fn post_labels(&self) -> Labels {
        Labels::of_posts(self.shared.network().posts(), self.lines.iter().copied())
    }
}

/// Locates points that are given by x and y, or with `degrees` by longitude and latitude.
#[pyfunction]
fn locate<'py>(
    py: Python<'py>,
    handle: &Handle,
    plan: [Numbers; 2],
    heights: Option<Numbers>,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let (job, in_degrees) = (
        LocateJob::new(py, handle, &keywords)?,
        keywords.flag("degrees")?,
    );
    let ([Numbers(x), Numbers(y)], z) = (plan, heights.map(|heights| heights.0));
    let (table, report) = run_sized(py, x.len(), move || {
        let surveyor = job.surveyor()?;
        let ((found, report), names) = if in_degrees {
            let found = surveyor.locate_degrees(&x, &y, z.as_deref())?;
            (found, ["longitude", "latitude", "z"])
        } else {
            let found = surveyor.locate_points(&x, &y, z.as_deref())?;
            (found, ["x", "y", "z"])
        };
        let added = added_columns(
            job.shared.network(),
            job.post_labels(),
            found.len(),
            |row| found[row].map(Found::new),
        )?;
        let mut table = Table::default();
        table.push_numbers(names, [x, y].into_iter().chain(z));
        table.append(added);
        Ok((table, report))
    })?;
    warnings::emit(py, report.warnings())?;
    table.into_python(py)
}

#[pyfunction]
fn locate_table<'py>(
    py: Python<'py>,
    handle: &Handle,
    table: &Bound<'py, PyAny>,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let job = LocateJob::new(py, handle, &keywords)?;
    let given = GivenSheet::new(table, "the table", &keywords)?;
    let options = given.options(&keywords)?;
    let (table, report) = work::run(py, move || {
        let surveyor = job.surveyor()?;
        located_table(&job, surveyor.locate_table(given.open()?, &options)?)
    })?;
    warnings::emit(py, report.warnings())?;
    table.into_python(py)
}

/// The survey's own columns, with its coordinates as numbers, and then [`ADDED`].
fn located_table(job: &LocateJob, mut survey: Survey<'_>) -> Result<(Table, Report)> {
    let posts = job.post_labels();
    let added = &ADDED[..ADDED.len() - if posts.is_empty() { 2 } else { 0 }];
    let mut names = survey.columns(added);
    names.truncate(names.len() - added.len());
    let mut own = vec![OwnColumn::default(); names.len()];
    let mut found = Vec::new();
    while let Some(batch) = survey.next_batch()? {
        for row in &batch {
            for (index, column) in own.iter_mut().enumerate() {
                column.push(row.text(index), row.coordinate(index));
            }
            found.push(row.position().map(Found::new));
        }
    }
    let mut table = Table::default();
    for (name, column) in names.iter().zip(own) {
        table.push(name, column.finish());
    }
    let shared = job.shared.network();
    table.append(added_columns(shared, posts, found.len(), |row| found[row])?);
    Ok((table, survey.report().clone()))
}

/// A column of a survey. It holds text, unless one of its cells turns out to be a coordinate.
#[derive(Clone)]
enum OwnColumn {
    Text(Vec<Option<String>>),
    Coordinates(Vec<f64>),
}

impl Default for OwnColumn {
    fn default() -> Self {
        Self::Text(Vec::new())
    }
}

impl OwnColumn {
    fn push(&mut self, text: &str, coordinate: Option<f64>) {
        if let (Self::Text(earlier), Some(_)) = (&self, coordinate) {
            *self = Self::Coordinates(vec![f64::NAN; earlier.len()]);
        }
        match self {
            Self::Text(cells) => cells.push((!text.is_empty()).then(|| text.into())),
            Self::Coordinates(cells) => cells.push(or_empty(coordinate)),
        }
    }

    fn finish(self) -> Column {
        match self {
            Self::Text(cells) => Column::Text(cells),
            Self::Coordinates(cells) => Column::Numbers(cells),
        }
    }
}

/// A [`LinearPosition`] that borrows nothing.
#[derive(Clone, Copy)]
struct Found {
    alignment: GlobalId,
    /// The cells of [`ADDED`] from `distance` to `beyond_end`.
    cells: [f64; 5],
}

impl Found {
    #[inline]
    fn new(position: LinearPosition<'_>) -> Self {
        let beyond_end = Some(position.beyond_end).filter(|beyond| *beyond != 0.0);
        Self {
            alignment: position.alignment.global_id,
            cells: [
                position.distance,
                position.station,
                position.offset_right,
                or_empty(position.offset_up),
                or_empty(beyond_end),
            ],
        }
    }
}

fn added_columns(
    shared: &SharedNetwork,
    posts: Labels,
    rows: usize,
    found: impl Fn(usize) -> Option<Found> + Sync,
) -> Result<Table> {
    let lines = Labels::of_alignments(shared.network());
    let (numbers, [line_codes]) = fill(rows, |row| {
        Ok(found(row).map_or(([f64::NAN; 5], [NO_LABEL]), |found| {
            (found.cells, [lines.code(found.alignment)])
        }))
    })?;
    let mut table = Table::default();
    table.push("alignment", lines.column(line_codes));
    table.push_numbers(ADDED.into_iter().skip(1), numbers);
    if !posts.is_empty() {
        let all_posts = shared.posts();
        let ([past], [codes]) = fill(rows, |row| {
            let (past, code) = found(row).map_or((f64::NAN, NO_LABEL), |found| {
                posts.measure(all_posts, found.alignment, found.cells[0])
            });
            Ok(([past], [code]))
        })?;
        table.push("post", posts.column(codes));
        table.push("past_post", Column::Numbers(past));
    }
    Ok(table)
}

//! Tables on their way to Python, and arrays on their way from it.
//!
//! A table is made without the GIL. Its numbers then become NumPy arrays with no copy, and a text
//! that many rows have becomes one Python object.

use std::array;

use chainage::{GlobalId, Network, Posts};
use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::errors::{Failure, Result};

/// The rows that one task fills. Their cells fit a core's cache.
const ROWS_PER_TASK: usize = 2048;

/// The code of an empty cell in a column of [`Labels`].
pub(super) const NO_LABEL: u32 = u32::MAX;

/// Columns of equal length, by name.
#[derive(Default)]
pub(super) struct Table(Vec<(String, Column)>);

pub(super) enum Column {
    /// NaN is an empty cell.
    Numbers(Vec<f64>),
    /// So many empty cells.
    EmptyNumbers(usize),
    Text(Vec<Option<String>>),
    /// For each row, the index of one of a few texts.
    Coded(Vec<u32>, Vec<String>),
    /// One cell, in so many rows.
    Repeated(Option<String>, usize),
}

/// The texts by which a table calls some objects, each with a code.
#[derive(Default)]
pub(super) struct Labels {
    codes: FxHashMap<GlobalId, u32>,
    texts: Vec<String>,
}

/// A one-dimensional array of `float64`, copied so that a job can have it without the GIL.
pub(super) struct Numbers(pub(super) Vec<f64>);

/// The cells of one row: numbers, and codes of [`Labels`].
pub(super) type Row<const N: usize, const M: usize> = ([f64; N], [u32; M]);

/// What [`fill`] gives: the columns of numbers and of codes.
pub(super) type Filled<const N: usize, const M: usize> = ([Vec<f64>; N], [Vec<u32>; M]);

impl Table {
    pub(super) fn push(&mut self, name: &str, column: Column) {
        self.0.push((name.into(), column));
    }

    pub(super) fn push_numbers<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a str>,
        columns: impl IntoIterator<Item = Vec<f64>>,
    ) {
        for (name, numbers) in names.into_iter().zip(columns) {
            self.push(name, Column::Numbers(numbers));
        }
    }

    pub(super) fn append(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub(super) fn into_python(self, py: Python<'_>) -> Result<Bound<'_, PyDict>> {
        let table = PyDict::new(py);
        for (name, column) in self.0 {
            table.set_item(name, column.into_python(py)?)?;
        }
        Ok(table)
    }
}

impl Column {
    pub(super) fn of_texts<T: ToString>(cells: impl Iterator<Item = Option<T>>) -> Self {
        Self::Text(cells.map(|cell| Some(cell?.to_string())).collect())
    }

    /// As [`Self::of_texts`], for cells of which many are alike.
    pub(super) fn of_words<'a>(cells: impl Iterator<Item = Option<&'a str>>) -> Self {
        let (mut known, mut texts) = (FxHashMap::default(), Vec::new());
        let mut code_of = |word: &'a str| {
            *known.entry(word).or_insert_with(|| {
                texts.push(word.to_owned());
                texts.len() as u32 - 1
            })
        };
        let codes = cells.map(|cell| cell.map_or(NO_LABEL, &mut code_of));
        Self::Coded(codes.collect(), texts)
    }

    fn into_python(self, py: Python<'_>) -> PyResult<Bound<'_, PyAny>> {
        let objects = match self {
            Self::Numbers(numbers) => return Ok(PyArray1::from_vec(py, numbers).into_any()),
            Self::EmptyNumbers(rows) => return repeated(py, f64::NAN, rows),
            Self::Repeated(text, rows) => {
                return repeated(py, text_object(py, text.as_deref()), rows);
            }
            Self::Text(cells) => {
                let cells = cells.iter().map(|cell| text_object(py, cell.as_deref()));
                cells.collect()
            }
            Self::Coded(codes, texts) => decoded(py, &codes, &texts),
        };
        Ok(PyArray1::from_vec(py, objects).into_any())
    }
}

/// An array that has `cell` in every row. It is a view of that one cell, and so read-only.
fn repeated<T: Element>(py: Python<'_>, cell: T, rows: usize) -> PyResult<Bound<'_, PyAny>> {
    let single = PyArray1::from_vec(py, vec![cell]).into_any();
    if rows == 1 {
        return Ok(single);
    }
    let numpy = py.import("numpy")?;
    numpy.call_method1("broadcast_to", (single, rows))
}

fn text_object(py: Python<'_>, text: Option<&str>) -> Py<PyAny> {
    text.map_or_else(
        || py.None(),
        |text| PyString::new(py, text).into_any().unbind(),
    )
}

/// Makes an object only of those `texts` that a row has.
fn decoded(py: Python<'_>, codes: &[u32], texts: &[String]) -> Vec<Py<PyAny>> {
    let mut objects: Vec<Option<Py<PyAny>>> = texts.iter().map(|_| None).collect();
    let cells = codes.iter().map(|&code| code as usize);
    cells
        .map(|code| match objects.get_mut(code) {
            Some(object) => object
                .get_or_insert_with(|| text_object(py, Some(&texts[code])))
                .clone_ref(py),
            None => py.None(),
        })
        .collect()
}

impl Labels {
    /// Every alignment, by its name or else its GlobalId.
    pub(super) fn of_alignments(network: &Network<'_>) -> Self {
        let mut labels = Self::default();
        for line in network.centrelines() {
            labels.insert(line.alignment().global_id, || network.key(line));
        }
        labels
    }

    /// The posts of some alignments.
    pub(super) fn of_posts(posts: &Posts<'_>, lines: impl IntoIterator<Item = GlobalId>) -> Self {
        let mut labels = Self::default();
        for line in lines {
            for (post, key) in posts.keys_along(line) {
                labels.insert(post.referent.global_id, || key.into());
            }
        }
        labels
    }

    pub(super) fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    pub(super) fn code(&self, id: GlobalId) -> u32 {
        self.codes.get(&id).copied().unwrap_or(NO_LABEL)
    }

    /// The way past its post of a place on `line`, and the post's code.
    pub(super) fn measure(&self, posts: &Posts<'_>, line: GlobalId, distance: f64) -> (f64, u32) {
        posts
            .measure(line, distance)
            .map_or((f64::NAN, NO_LABEL), |measure| {
                (measure.past, self.code(measure.post.referent.global_id))
            })
    }

    pub(super) fn column(self, codes: Vec<u32>) -> Column {
        match codes.first() {
            Some(&first) if codes.iter().all(|code| *code == first) => {
                Column::Repeated(self.texts.into_iter().nth(first as usize), codes.len())
            }
            _ => Column::Coded(codes, self.texts),
        }
    }

    fn insert(&mut self, id: GlobalId, text: impl FnOnce() -> String) {
        self.codes.entry(id).or_insert_with(|| {
            self.texts.push(text());
            self.texts.len() as u32 - 1
        });
    }
}

impl FromPyObject<'_, '_> for Numbers {
    type Error = Failure;

    fn extract(given: Borrowed<'_, '_, PyAny>) -> Result<Self> {
        let array: PyReadonlyArray1<'_, f64> = given.extract()?;
        Ok(Self(array.as_array().to_vec()))
    }
}

/// Works out `rows` rows straight into their columns, on all threads of the job's pool if it has
/// one. Of several failures, that of the first row counts.
pub(super) fn fill<const N: usize, const M: usize>(
    rows: usize,
    row: impl Fn(usize) -> Result<Row<N, M>> + Sync,
) -> Result<Filled<N, M>> {
    let mut numbers: [Vec<f64>; N] = array::from_fn(|_| vec![0.0; rows]);
    let mut codes: [Vec<u32>; M] = array::from_fn(|_| vec![0; rows]);
    let blocks = blocks(&mut numbers, rows).zip(blocks(&mut codes, rows));
    let tasks: Vec<_> = (0..rows).step_by(ROWS_PER_TASK).zip(blocks).collect();
    let fill_block = |(first, (mut numbers, mut codes)): (usize, Block<'_, N, M>)| {
        for index in 0..ROWS_PER_TASK.min(rows - first) {
            let cells = row(first + index)?;
            put(&mut numbers, index, cells.0);
            put(&mut codes, index, cells.1);
        }
        Ok(())
    };
    run_tasks(tasks, fill_block)?;
    Ok((numbers, codes))
}

/// As [`fill`], for one array that has the numbers of each row together.
pub(super) fn fill_records<const N: usize>(
    rows: usize,
    row: impl Fn(usize) -> Result<[f64; N]> + Sync,
) -> Result<Vec<f64>> {
    let mut numbers = vec![0.0; rows * N];
    let blocks = numbers.as_chunks_mut::<N>().0.chunks_mut(ROWS_PER_TASK);
    let tasks = (0..rows).step_by(ROWS_PER_TASK).zip(blocks).collect();
    run_tasks(tasks, |(first, block)| {
        for (index, record) in (first..).zip(block) {
            *record = row(index)?;
        }
        Ok(())
    })?;
    Ok(numbers)
}

/// Outside a pool the job is a small one, for which rayon must not start its global threads.
fn run_tasks<T: Send>(tasks: Vec<T>, run: impl Fn(T) -> Result<()> + Send + Sync) -> Result<()> {
    if rayon::current_thread_index().is_none() {
        return tasks.into_iter().try_for_each(run);
    }
    let outcomes = tasks.into_par_iter().map(run);
    outcomes.find_first(Result::is_err).unwrap_or(Ok(()))
}

/// The same rows of every column.
type Block<'c, const N: usize, const M: usize> = ([&'c mut [f64]; N], [&'c mut [u32]; M]);

fn blocks<T, const N: usize>(
    columns: &mut [Vec<T>; N],
    rows: usize,
) -> impl Iterator<Item = [&mut [T]; N]> {
    let mut chunks = columns.each_mut().map(|all| all.chunks_mut(ROWS_PER_TASK));
    (0..rows.div_ceil(ROWS_PER_TASK))
        .map(move |_| chunks.each_mut().map(|own| own.next().unwrap_or_default()))
}

#[inline]
fn put<T, const N: usize>(columns: &mut [&mut [T]; N], index: usize, cells: [T; N]) {
    for (column, cell) in columns.iter_mut().zip(cells) {
        column[index] = cell;
    }
}

/// The cell for a number that may be unknown.
pub(super) fn or_empty(number: Option<f64>) -> f64 {
    number.unwrap_or(f64::NAN)
}

//! Tables as input: building an alignment from them, and placing products.

use std::io::Cursor;

use chainage::{
    CodePage, DecimalMark, Design, PlaceOptions, Sheet, SheetOptions, SheetValue, Side, Unit,
};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyList};

use super::handle::Handle;
use super::keywords::Keywords;
use super::report::{self, id_texts};
use super::writing::Output;
use crate::errors::{Failure, Result};
use crate::files::Source;
use crate::work;

const DECIMAL_MARKS: &[(&str, DecimalMark)] =
    &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];

const SIDES: &[(&str, Side)] = &[("left", Side::Left), ("right", Side::Right)];

pub(super) fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(build, module)?)?;
    module.add_function(wrap_pyfunction!(place, module)?)
}

/// A table that Python has handed over, in a form that can go to another thread.
pub(super) struct GivenSheet {
    content: SheetContent,
    encoding: Option<CodePage>,
    worksheet: Option<String>,
    columns: Option<String>,
}

enum SheetContent {
    File(Source),
    Columns {
        columns: Vec<(String, Vec<SheetValue>)>,
        name: String,
    },
}

impl GivenSheet {
    /// `table` is a file, or a list of pairs of a heading and its cells, which messages call `name`.
    pub(super) fn new(
        table: &Bound<'_, PyAny>,
        name: &str,
        keywords: &Keywords<'_>,
    ) -> Result<Self> {
        let content = match table.cast::<PyList>() {
            Ok(list) => SheetContent::Columns {
                columns: list
                    .iter()
                    .map(|pair| column(&pair))
                    .collect::<Result<_>>()?,
                name: name.into(),
            },
            Err(_) => SheetContent::File(table.extract()?),
        };
        Ok(Self {
            content,
            encoding: keywords.parsed("encoding")?,
            worksheet: keywords.text("worksheet")?,
            columns: keywords.text("columns")?,
        })
    }

    /// Columns in memory are in metres, as every table of this package is. A file is in the unit
    /// that the command line takes it to be in.
    pub(super) fn options(&self, keywords: &Keywords<'_>) -> Result<SheetOptions> {
        let is_in_memory = matches!(self.content, SheetContent::Columns { .. });
        let angle_unit = keywords.text("angle_unit")?;
        let mut options = SheetOptions::default();
        options.unit = keywords.parsed("unit")?.or(is_in_memory.then(Unit::metre));
        options.angle_unit = angle_unit.as_deref().map(Unit::parse_angle).transpose()?;
        options.decimal_mark = keywords.choice("decimal_mark", DECIMAL_MARKS)?;
        options.offsets = keywords.choice("offsets", SIDES)?;
        Ok(options)
    }

    pub(super) fn open(self) -> chainage::Result<Sheet<'static>> {
        let mut sheet = match self.content {
            SheetContent::File(Source::Path(path)) => Sheet::open(path)?,
            SheetContent::File(Source::Memory { bytes, name }) => {
                Sheet::from_reader(Cursor::new(bytes), &name)
            }
            SheetContent::Columns { columns, name } => Sheet::from_columns(columns, &name)?,
        };
        if let Some(code_page) = self.encoding {
            sheet = sheet.in_code_page(code_page);
        }
        if let Some(name) = &self.worksheet {
            sheet = sheet.on_worksheet(name);
        }
        if let Some(columns) = &self.columns {
            sheet = sheet.with_columns(columns);
        }
        Ok(sheet)
    }
}

fn column(pair: &Bound<'_, PyAny>) -> Result<(String, Vec<SheetValue>)> {
    let (heading, cells): (String, Vec<Bound<'_, PyAny>>) = pair.extract()?;
    Ok((heading, cells.iter().map(cell).collect::<Result<_>>()?))
}

fn cell(value: &Bound<'_, PyAny>) -> Result<SheetValue> {
    if value.is_none() {
        Ok(SheetValue::Empty)
    } else if value.is_instance_of::<PyFloat>() {
        Ok(SheetValue::Number(value.extract()?))
    } else {
        Ok(SheetValue::Text(value.extract()?))
    }
}

/// The tables of one alignment. Of each pair, at most one is given.
struct DesignTables {
    horizontal: Option<GivenSheet>,
    pi: Option<GivenSheet>,
    vertical: Option<GivenSheet>,
    pvi: Option<GivenSheet>,
    cant: Option<GivenSheet>,
}

impl DesignTables {
    fn new(keywords: &Keywords<'_>) -> Result<Self> {
        let table = |name| {
            let given = keywords.object(name)?;
            let sheet = given.map(|given| GivenSheet::new(&given, name, keywords));
            sheet.transpose()
        };
        Ok(Self {
            horizontal: table("horizontal")?,
            pi: table("pi")?,
            vertical: table("vertical")?,
            pvi: table("pvi")?,
            cant: table("cant")?,
        })
    }

    fn options(&self, keywords: &Keywords<'_>) -> Result<SheetOptions> {
        let plan = self.horizontal.as_ref().or(self.pi.as_ref());
        plan.ok_or_else(one_plan_needed)?.options(keywords)
    }

    fn open(self, name: &str) -> Result<Design<'static>> {
        let mut design = match (self.horizontal, self.pi) {
            (Some(segments), None) => Design::from_segments(name, segments.open()?),
            (None, Some(points)) => Design::from_intersections(name, points.open()?),
            _ => return Err(one_plan_needed()),
        };
        match (self.vertical, self.pvi) {
            (Some(segments), None) => design.profile_from_segments(segments.open()?),
            (None, Some(points)) => design.profile_from_intersections(points.open()?),
            (None, None) => {}
            _ => return Err(Failure::bad_value("give `vertical` or `pvi`, not both")),
        }
        design.cant = self.cant.map(GivenSheet::open).transpose()?;
        Ok(design)
    }
}

fn one_plan_needed() -> Failure {
    Failure::bad_value("give the plan as one of `horizontal` and `pi`")
}

#[pyfunction]
fn build<'py>(
    py: Python<'py>,
    name: String,
    keywords: Keywords<'py>,
) -> Result<(Handle, Bound<'py, PyDict>)> {
    let tables = DesignTables::new(&keywords)?;
    let options = tables.options(&keywords)?;
    let unit = options.unit.clone().unwrap_or_else(Unit::metre);
    let start_station = keywords.station("start_station", &unit)?;
    let equations = keywords.equations(&unit)?;
    let rail_head_distance = keywords.number("rail_head_distance")?;
    let crs = keywords.text("crs")?;
    let handle = work::run(py, move || {
        let mut design = tables.open(&name)?;
        design.start_station = start_station;
        design.equations = equations.into_iter().map(Into::into).collect();
        design.rail_head_distance = rail_head_distance;
        design.crs = crs;
        let (model, report) = design.build(&options)?;
        Handle::new(model, report)
    })?;
    let report = report::fields(py, &handle.report)?;
    Ok((handle, report))
}

#[pyfunction]
fn place<'py>(
    py: Python<'py>,
    handle: &Handle,
    table: &Bound<'py, PyAny>,
    keywords: Keywords<'py>,
) -> Result<Bound<'py, PyDict>> {
    let given = GivenSheet::new(table, "the table", &keywords)?;
    let output = Output::new(&keywords)?;
    let mut options = PlaceOptions::default();
    options.sheet = given.options(&keywords)?;
    options.alignment = keywords.text("alignment")?;
    options.marker = keywords.flag("marker")?;
    options.property_set = keywords.text("property_set")?;
    options.map = keywords.flag("map")?;
    let placed = handle.revise(py, move |model| {
        output.place(&options, model, given.open()?)
    })?;
    let fields = PyDict::new(py);
    fields.set_item("added", id_texts(&placed.added))?;
    fields.set_item("located", id_texts(&placed.located))?;
    fields.set_item("moved", id_texts(&placed.moved))?;
    fields.set_item("carried", id_texts(&placed.carried))?;
    fields.set_item("renamed", id_texts(&placed.renamed))?;
    fields.set_item("described", id_texts(&placed.described))?;
    fields.set_item("report", report::fields(py, &placed.report)?)?;
    Ok(fields)
}

//! The job: its options and its steps.

use std::mem;
use std::path::Path;

use glam::DAffine3;
use indexmap::IndexSet;

use super::assemblies::{add_parts, with_parts};
use super::crossing::motion_to;
use super::lines::{FAR_OFF, Lines, ShapeReach};
use super::measure::ProductMeasurer;
use super::products::{IfcInput, ProductList};
use super::reach::PreparedSurface;
use super::row::{Extent, Extents};
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::files::{Format, Input, ReadOptions, Reading};
use crate::ifc::with_shaped_products;
use crate::model::{Centreline, Model, Network, Unit};
use crate::report::{Report, first_few};
use crate::step::Document;
use crate::warning::WarningCode;

/// How many of a file's classes a warning lists.
const LISTED_CLASSES: usize = 30;

/// Finds from where to where each product of a file reaches along the nearest alignment.
///
/// ```
/// let extents = chainage::extents("samples/railway.ifc")?;
/// for row in extents.rows.iter().filter(|row| row.touches(1000.0, 3000.0)) {
///     println!("{:?}: {:.2} to {:.2}", row.name, row.station, row.to_station);
/// }
/// # Ok::<(), chainage::Error>(())
/// ```
///
/// # Errors
/// As [`read()`](crate::read()), or if the file has no alignment. A broken shape is only a warning.
pub fn extents(path: impl AsRef<Path>) -> Result<Extents> {
    ExtentsOptions::default().measure(path)
}

/// How to find the extents of products.
///
/// ```
/// let line = chainage::read("samples/railway.ifc")?.model;
/// let options = chainage::ExtentsOptions::default().with_along(line);
/// let signals = options.with_classes(["IfcSignal"]).measure("samples/railway.ifc")?;
/// assert!(signals.rows.iter().all(|row| row.class == "IfcSignal"));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExtentsOptions {
    /// How the file is read.
    pub read: ReadOptions,
    /// A model whose alignments are used in place of the file's own. The products are brought to
    /// it through both map conversions.
    pub along: Option<Model>,
    /// The name or GlobalId of the alignment that all products are measured along. With `None`,
    /// each takes the nearest.
    pub alignment: Option<String>,
    /// Only products of these IFC entities, their subtypes, or these BIS classes. Referents, grids
    /// and spatial elements with no shape are measured only if they are among them.
    pub classes: Vec<String>,
}

/// [`Extents`] without the reading, which the job has only borrowed.
struct MeasuredRows {
    rows: Vec<Extent>,
    unread: Vec<(String, usize)>,
    unmeasured: usize,
    motion: DAffine3,
}

impl ExtentsOptions {
    /// Sets [`Self::read`].
    #[must_use]
    pub fn with_read(mut self, read: ReadOptions) -> Self {
        self.read = read;
        self
    }

    /// Sets [`Self::along`].
    #[must_use]
    pub fn with_along(mut self, along: Model) -> Self {
        self.along = Some(along);
        self
    }

    /// Sets [`Self::alignment`].
    #[must_use]
    pub fn with_alignment(mut self, id_or_name: impl Into<String>) -> Self {
        self.alignment = Some(id_or_name.into());
        self
    }

    /// Sets [`Self::classes`].
    #[must_use]
    pub fn with_classes(mut self, classes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.classes = classes.into_iter().map(Into::into).collect();
        self
    }

    /// Like [`extents()`], with these options.
    ///
    /// # Errors
    /// As [`extents()`], or if [`Self::along`] is unsound or [`Self::alignment`] names nothing.
    pub fn measure(&self, path: impl AsRef<Path>) -> Result<Extents> {
        self.measure_input(Input::open(path.as_ref())?)
    }

    /// Like [`Self::measure`], from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`Self::measure`].
    pub fn measure_from(&self, reader: impl std::io::Read, name: &str) -> Result<Extents> {
        self.measure_input(Input::from_reader(reader, name)?)
    }

    pub(crate) fn measure_input(&self, input: Input) -> Result<Extents> {
        let name = input.name.clone();
        if input.format != Format::Ifc {
            return self.measure_reading(self.read.read_input(input)?, None, &name);
        }
        let input = input.in_code_page(self.read.encoding)?;
        let format = input.stored_format();
        let mut report = Report::default();
        let document = input.into_document_by(self.read.parser(), &mut report.warnings)?;
        let reading = self.read_products(&document, &name, format, report)?;
        self.measure_reading(reading, Some(&document), &name)
    }

    /// Along another file, an unsound alignment of this one stops nothing. A product that stands on
    /// it gets a warning of its own.
    fn read_products(
        &self,
        document: &Document,
        name: &str,
        format: Format,
        report: Report,
    ) -> Result<Reading> {
        if self.along.is_none() || self.read.keep_going {
            return self.read.read_document(document, name, format, report);
        }
        let tolerant = self.read.clone().with_keep_going(true);
        let mut reading = tolerant.read_document(document, name, format, report)?;
        reading.report.skipped.clear();
        Ok(reading)
    }

    /// Measures the file `name`, which has been read. It has a `document` if it is IFC.
    pub(crate) fn measure_reading(
        &self,
        mut reading: Reading,
        document: Option<&Document>,
        name: &str,
    ) -> Result<Extents> {
        let mut report = mem::take(&mut reading.report);
        report.warnings.withdraw(WarningCode::NoAlignments);
        let measured = self.measure_products(&reading, document, name, &mut report)?;
        reading.report = report.in_file(name);
        Ok(Extents {
            rows: measured.rows,
            reading,
            unread: measured.unread,
            unmeasured: measured.unmeasured,
            to_along: measured.motion,
        })
    }

    fn measure_products(
        &self,
        reading: &Reading,
        document: Option<&Document>,
        name: &str,
        report: &mut Report,
    ) -> Result<MeasuredRows> {
        let own = reading.model.network()?;
        let other = self.along.as_ref().map(Model::network).transpose()?;
        let network = other.as_ref().unwrap_or(&own);
        let centrelines = self.centrelines(network).map_err(|error| match other {
            Some(_) => error.context("in the file to measure along"),
            None => error.in_file(name),
        })?;
        let lines = Lines::new(network, centrelines);
        let Some(document) = document else {
            let list = ProductList::of_model(&own);
            return Ok(self.measure_list(&reading.model, &list, &lines, report));
        };
        with_shaped_products(document, self.read.axes, PreparedSurface::new, |shapes| {
            let list = ProductList::of_file(IfcInput { document, shapes }, reading, &own);
            Ok(self.measure_list(&reading.model, &list, &lines, report))
        })
        .map_err(|error| error.in_file(name))
    }

    /// The alignment that is named, or else all.
    pub(crate) fn centrelines<'n, 'm>(
        &self,
        network: &'n Network<'m>,
    ) -> Result<&'n [Centreline<'m>]> {
        if network.centrelines().is_empty() {
            let error = Error::query("there is no alignment to measure along");
            let error = error.coded(ErrorCode::NotFound);
            return Err(match self.along {
                Some(_) => error,
                None => error.hint(Hint::MeasureAlong),
            });
        }
        match &self.alignment {
            Some(key) => network.centreline(key).map(std::slice::from_ref),
            None => Ok(network.centrelines()),
        }
    }

    fn measure_list(
        &self,
        model: &Model,
        list: &ProductList<'_>,
        lines: &Lines<'_>,
        report: &mut Report,
    ) -> MeasuredRows {
        let motion = match &self.along {
            Some(other) => motion_to([model, other], list, lines, report),
            None => DAffine3::IDENTITY,
        };
        let measurer = ProductMeasurer {
            list,
            lines,
            motion,
        };
        let wanted = self.wanted(list, report);
        let mut unlimited = usize::MAX;
        let mut needed = with_parts(&list.products, &wanted, &mut unlimited).unwrap_or_default();
        needed.sort_unstable();
        let mut measured = measurer.own_shapes(&needed, report);
        add_parts(&measurer, [&wanted, &needed], &mut measured.all, report);

        let mut rows = Vec::with_capacity(wanted.len());
        for &index in &wanted {
            let measurement = &measured.all[index];
            if let Some(reach) = &measurement.reach {
                warn_if_far_off(&measurer, index, reach, &model.units.length, report);
                let product = &list.products[index];
                rows.push(Extent::new(product, reach, lines, !measurement.is_partial));
            }
        }
        MeasuredRows {
            unmeasured: wanted.len() - rows.len(),
            rows,
            unread: measured.unread.into_iter().collect(),
            motion,
        }
    }

    /// The indices of the products that are to have rows.
    fn wanted(&self, list: &ProductList<'_>, report: &mut Report) -> Vec<usize> {
        let products = &list.products;
        for class in &self.classes {
            if !products.iter().any(|product| product.is_of_class(class)) {
                report.warn(WarningCode::AbsentClass, || absent_class(class, list));
            }
        }
        let is_wanted = |&index: &usize| match &self.classes[..] {
            [] => products[index].is_listed_unasked(),
            classes => classes.iter().any(|it| products[index].is_of_class(it)),
        };
        (0..products.len()).filter(is_wanted).collect()
    }
}

fn absent_class(class: &str, list: &ProductList<'_>) -> Error {
    let present: IndexSet<_> = list.products.iter().map(|it| &it.class).collect();
    let present = match present.is_empty() {
        true => "none".into(),
        false => first_few(
            &Vec::from_iter(present.into_iter().cloned()),
            LISTED_CLASSES,
        ),
    };
    Error::query(format_args!(
        "nothing is of class '{class}' among the products; they are {present}"
    ))
}

fn warn_if_far_off(
    measurer: &ProductMeasurer<'_, '_>,
    index: usize,
    reach: &ShapeReach,
    unit: &Unit,
    report: &mut Report,
) {
    let line = measurer.lines.get(reach.line);
    let clearance = reach.clearance(line.centreline.length());
    if clearance > FAR_OFF {
        report.warn(WarningCode::ProductFarOff, || {
            let (way, name) = (unit.length_text(clearance), &line.key);
            let message = format!("it lies far off, {way} from the alignment '{name:.80}'");
            let error = measurer.list.error_about(index, message);
            error.advise("check its placement, and the units and map conversions of the files")
        });
    }
}

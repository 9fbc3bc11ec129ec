//! Gives the products their extents as linear locations in the model, and leaves the file alone.
//!
//! The model is the one that the file would have once the extents were recorded in it. But this
//! works for every edition, as it needs no referents.

use std::io::Read;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::along::{OtherAlignments, measured_shapes};
use crate::error::Result;
use crate::extents::options::ExtentsOptions;
use crate::extents::row::Extents;
use crate::files::{Input, ReadOptions, Reading};
use crate::ifc::recording::{MeasuredShape, without_spans};
use crate::ifc::vocabulary::implied_class;
use crate::instance_id::InstanceId;
use crate::model::baseline::SourceKind;
use crate::model::{Element, GlobalId, LocatedElement, Location, Model};
use crate::report::Report;
use crate::step::Document;

impl ExtentsOptions {
    /// Reads an IFC file of any edition, and gives each product that is measured a from-to location
    /// in the model. An alignment of [`Self::along`] is added to the model.
    ///
    /// A product that has a linear location keeps it, and gets its extent as a further one.
    ///
    /// ```
    /// let plain = chainage::read("samples/halt.ifc")?.model;
    /// let located = chainage::ExtentsOptions::default().read_located("samples/halt.ifc")?.model;
    /// assert!(located.network()?.placements().len() > plain.network()?.placements().len());
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::measure`], or if the input is not IFC.
    pub fn read_located(&self, path: impl AsRef<Path>) -> Result<Reading> {
        self.read_located_input(Input::open(path.as_ref())?)
    }

    /// Like [`Self::read_located`], from memory or a stream. Messages call the input `name`.
    ///
    /// # Errors
    /// As [`Self::read_located`].
    pub fn read_located_from(&self, reader: impl Read, name: &str) -> Result<Reading> {
        self.read_located_input(Input::from_reader(reader, name)?)
    }

    pub(crate) fn read_located_input(&self, input: Input) -> Result<Reading> {
        let read = ReadOptions {
            skip_property_sets: false,
            is_for_queries: true,
            ..self.read.clone()
        };
        let input = input.in_code_page(read.encoding)?;
        let (name, format) = (input.name.clone(), input.stored_format());
        let mut opening = Report::default();
        input.packaging.leave_out(&mut opening);
        let mut document = input.into_document_by(read.parser(), &mut opening.warnings)?;
        let reading = read.read_document(&document, &name, format, opening)?;
        let mut extents = self.measure_reading(reading, Some(&document), &name)?;
        let products = extents.rows.iter().filter_map(|row| row.instance);
        if let Some(bare) = without_spans(&document, &products.collect())? {
            let mut again = read.read_document(&bare, &name, format, Report::default())?;
            again.report.warnings = extents.reading.report.warnings;
            (document, extents.reading) = (bare, again);
        }
        let mut reading =
            (self.locate(extents, &document)).map_err(|error| error.in_file(&name))?;
        // A merge takes a new location for an order to move the product, so these are no edits.
        reading.model.set_baseline(SourceKind::Ifc);
        Ok(reading)
    }

    fn locate(&self, extents: Extents, document: &Document) -> Result<Reading> {
        let other = OtherAlignments::new(self.along.as_ref(), &extents)?;
        let Extents {
            rows, mut reading, ..
        } = extents;
        let products: Vec<_> = rows.iter().filter_map(|row| row.instance).collect();
        reading.add_products(document, &products)?;
        let ids = reading.ids_by_instance();
        let (model, report) = (&mut reading.model, &mut reading.report);
        if let Some(other) = &other {
            other.add_to(model, report)?;
        }
        let shapes = measured_shapes(&rows, other.as_ref(), model, report)?;
        let spans = spans_of(&shapes, &ids, model, report)?;
        add_locations(model, &spans);
        model.network()?;
        Ok(reading)
    }
}

/// The alignment and the location to add, by the id of the element.
type SpansById = FxHashMap<GlobalId, (GlobalId, Location)>;

fn spans_of(
    shapes: &[MeasuredShape],
    ids: &FxHashMap<InstanceId, GlobalId>,
    model: &Model,
    report: &mut Report,
) -> Result<SpansById> {
    let network = model.network()?;
    let mut spans = SpansById::default();
    for shape in shapes {
        let Some(&id) = ids.get(&shape.product) else {
            continue;
        };
        let located = network.located(id).map(|(element, _)| element);
        if let Some(span) = shape.span_to_add(&network, located, report)?
            && let Some(line) = network.centreline_of(span.along())
        {
            spans.insert(
                id,
                (span.along(), span.location(line.alignment.start_value)),
            );
        }
    }
    Ok(spans)
}

/// Plain elements that get a span become located ones.
fn add_locations(model: &mut Model, spans: &SpansById) {
    for element in &mut model.located_elements {
        let span = spans.get(&element.global_id);
        element
            .locations
            .extend(span.map(|(_, location)| *location));
    }
    for element in std::mem::take(&mut model.elements) {
        match spans.get(&element.global_id) {
            Some(&(along, location)) => model
                .located_elements
                .push(located(element, along, location)),
            None => model.elements.push(element),
        }
    }
}

fn located(element: Element, along: GlobalId, location: Location) -> LocatedElement {
    let class = implied_class(element.ifc.class.as_deref().unwrap_or_default());
    let mut located = LocatedElement::from_element(element, class, along, vec![location]);
    (located.ifc.class).take_if(|entity| entity == class.usual_ifc_class());
    located
}

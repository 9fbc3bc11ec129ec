//! Adding and moving products from a table.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::columns::{NAME, X};
use super::edits::{Editor, new_text};
use super::motion::{Move, Moves, moved};
use super::product_rows::{self, ALIGNMENT, DESCRIPTION, GLOBAL_ID, ProductRow, SCHEMA};
use super::rounding::Rounding;
use super::table::Table;
use super::{Sheet, SheetOptions};
use crate::error::{Hint, Result};
use crate::model::{
    Centreline, Element, GlobalId, LocatedClass, LocatedElement, Model, Orientation, Unit,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// What [`Model::place`] has done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Placed {
    /// The new products.
    pub added: Vec<GlobalId>,
    /// The products that their rows have moved or turned.
    pub moved: Vec<GlobalId>,
    /// The products that went along, as parts of those or because they are measured from them.
    pub carried: Vec<GlobalId>,
    /// The products that have a new name or description.
    pub renamed: Vec<GlobalId>,
    /// The warnings.
    pub report: Report,
}

/// The rows of one product, and the GlobalId that they give.
type Product<'p, 't> = (Option<GlobalId>, Vec<&'p ProductRow<'t>>);

impl Model {
    /// Adds a product for each row of a table, or moves the one whose GlobalId the row has.
    ///
    /// New products go on `alignment`, a name or a GlobalId, unless their row names one or there is only one.
    ///
    /// ```
    /// use chainage::{Sheet, SheetOptions};
    ///
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let table = "name,class,station,offset_left\nS5,IfcSignal,14+100,3.5\n";
    /// let placed = model.place(Sheet::from_reader(table.as_bytes(), "signals"), None, &SheetOptions::default())?;
    /// let network = model.network()?;
    /// assert_eq!(network.placements_of(placed.added[0]).next().map(|new| new.at.distance), Some(1700.0));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a cell is bad, a place is not on its alignment, or nothing says on which side offsets are positive.
    /// The model is then as it was.
    pub fn place(
        &mut self,
        sheet: Sheet<'_>,
        alignment: Option<&str>,
        options: &SheetOptions,
    ) -> Result<Placed> {
        let (mut report, mut placed) = (Report::default(), Placed::default());
        let (table, records) =
            Table::read(sheet, &SCHEMA, options, &self.units.length, &mut report)?;
        let rows = product_rows::read(&table, &table.rows(&records), options, &mut report)?;
        let network = self.network()?.speaking(&table.unit);
        let usual_line = network.chosen_centreline(alignment);
        if let (Some(_), Err(error)) = (alignment, &usual_line) {
            return Err(error.clone());
        }
        let mut editor = Editor {
            network: &network,
            rounding: Rounding::new(&rows),
            report,
        };
        let products = editor.products(&rows)?;
        editor.check_unit(&table, &products)?;
        let mut taken: FxHashSet<_> = self.objects().map(|object| object.global_id).collect();
        let (mut moves, mut names, mut added) =
            (Moves::default(), FxHashMap::default(), Vec::new());
        let mut repeats = FxHashMap::default();
        for (id, rows) in &products {
            if let Some((element, _)) = id.and_then(|id| network.located(id)) {
                let new = editor.movement(element, rows)?;
                if new != Move::staying(element) {
                    editor.warn_of_stations(element, &new, rows[0]);
                    moves.insert(element.global_id, new);
                }
                editor.check_class(element, rows);
                let name = new_text(NAME, element.name.as_deref(), rows)?;
                let description = new_text(DESCRIPTION, element.description.as_deref(), rows)?;
                if name.is_some() || description.is_some() {
                    names.insert(element.global_id, (name, description));
                }
                continue;
            }
            let row = rows[0].row;
            let line = editor.line(row)?.map_or_else(
                || usual_line.clone().map_err(|e| row.locate(ALIGNMENT, e)),
                Ok,
            )?;
            let mut element = editor.new_element(line, rows)?;
            let own = element.id_from_content().derive(format_args!(
                "{} {:?}",
                element.ifc_class(),
                element.orientation
            ));
            element.global_id = id.unwrap_or(own);
            if id.is_some() && !taken.insert(element.global_id) {
                return Err(row.error(
                    GLOBAL_ID,
                    "it is the GlobalId of something that lies along no alignment",
                ));
            } else if id.is_some() {
                editor.report.warn(WarningCode::UnknownId, || {
                    row.error(GLOBAL_ID, "no located product has it, so one is added")
                });
            } else if taken.contains(&own) {
                editor.report.warn(WarningCode::PlacedTwice, || {
                    row.fault("the same product has been placed before; this adds another")
                });
            }
            while id.is_none() && !taken.insert(element.global_id) {
                element.global_id = own.repeated(
                    *repeats
                        .entry(own)
                        .and_modify(|count| *count += 1)
                        .or_insert(1),
                );
            }
            added.push(element);
        }
        let mut model = moved(&network, &moves)?;
        for element in &mut model.located_elements {
            if let Some((name, description)) = names.remove(&element.global_id) {
                element.name = name.or(element.name.take());
                element.description = description.or(element.description.take());
                placed.renamed.push(element.global_id);
            }
        }
        placed.added = added.iter().map(|element| element.global_id).collect();
        model.located_elements.extend(added);
        let after = model.network()?;
        let went_along = |id: &GlobalId| {
            let ends = |placement: crate::model::Placement<'_>| {
                (placement.at.frame, placement.to.map(|to| to.frame))
            };
            !moves.contains_key(id)
                && !network
                    .placements_of(*id)
                    .map(ends)
                    .eq(after.placements_of(*id).map(ends))
        };
        placed.carried = self
            .located_elements
            .iter()
            .map(|element| element.global_id)
            .filter(went_along)
            .collect();
        (placed.moved, placed.report) = (moves.into_keys().collect(), editor.report);
        *self = model;
        Ok(placed)
    }
}

impl Editor<'_, '_> {
    /// Gathers the rows that have the same GlobalId.
    fn products<'p, 't>(&self, rows: &'p [ProductRow<'t>]) -> Result<Vec<Product<'p, 't>>> {
        let mut products: IndexMap<Result<GlobalId, usize>, Vec<_>> = IndexMap::new();
        for (index, product) in rows.iter().enumerate() {
            let id = product.row.text(GLOBAL_ID).map(|text| {
                // A product whose id was malformed is still found by what its file says.
                let id = GlobalId::decode_or_derive(text);
                let is_sound =
                    GlobalId::decode(text) == Some(id) || self.network.located(id).is_some();
                is_sound.then_some(id).ok_or_else(|| {
                    product
                        .row
                        .error(GLOBAL_ID, format_args!("'{text:.40}' is no GlobalId"))
                        .advise("for a new product, leave it empty")
                })
            });
            products
                .entry(id.transpose()?.ok_or(index))
                .or_default()
                .push(product);
        }
        Ok(products
            .into_iter()
            .map(|(id, rows)| (id.ok(), rows))
            .collect())
    }

    /// Refuses a table that `placements` printed in another unit, which would otherwise move everything.
    fn check_unit(&self, table: &Table, products: &[Product<'_, '_>]) -> Result<()> {
        let known = |(id, rows): &Product<'_, '_>| {
            Some((rows[0].at.distance?, self.network.located((*id)?)?.1[0]))
        };
        let distances: Vec<_> = products
            .iter()
            .filter_map(known)
            .filter(|(_, old)| *old != 0.0)
            .collect();
        let fitting = |unit: f64| {
            let in_unit = |mut entry: product_rows::Entry| {
                entry.number.unit = unit;
                entry
            };
            distances
                .iter()
                .filter(|(entry, old)| self.rounding.shows(in_unit(*entry), *old))
                .count()
        };
        let Some((first, _)) = distances.first().filter(|_| table.has(X)) else {
            return Ok(());
        };
        let own = fitting(first.number.unit);
        let is_likelier = |unit: &f64| fitting(*unit) > own.max(distances.len() / 2);
        match [
            self.network.model.units.length.factor,
            1.0,
            1e-3,
            0.3048,
            1200.0 / 3937.0,
        ]
        .into_iter()
        .find(is_likelier)
        {
            Some(factor) => {
                let (likely, taken) = (Unit::length(factor), Unit::length(first.number.unit));
                let (likely, taken) = (likely.symbol(), taken.symbol());
                let error = table.error(format_args!(
                    "the distances are the file's own in {likely}, but are read as {taken}"
                ));
                Err(error.hint(Hint::StateLengthUnit(likely.to_string())))
            }
            None => Ok(()),
        }
    }

    fn warn_of_stations(&mut self, element: &LocatedElement, new: &Move, product: &ProductRow<'_>) {
        if matches!(element.class, LocatedClass::AlignmentStation(_)) && new.distances[0].is_some()
        {
            self.report.warn(WarningCode::StationsMoved, || {
                product
                    .row
                    .fault("stations count from this referent, so those after it change")
                    .advise("the stations in the table are taken as those before the move")
            });
        }
    }

    /// It has no GlobalId yet. Its first row says what it is.
    fn new_element(
        &mut self,
        line: &Centreline<'_>,
        rows: &[&ProductRow<'_>],
    ) -> Result<LocatedElement> {
        let (first, along) = (rows[0], line.alignment.global_id);
        let mut locations = Vec::new();
        for product in rows {
            if self
                .line(product.row)?
                .is_some_and(|own| own.alignment.global_id != along)
            {
                return Err(product.row.error(
                    ALIGNMENT,
                    "all locations of a product have to go to one alignment",
                ));
            }
            locations.push(self.new_location(product, line)?);
        }
        let (class, ifc) = first.classes(&mut self.report);
        let [name, description] =
            [NAME, DESCRIPTION].map(|field| first.row.text(field).map(str::to_owned));
        let parent = line
            .alignment
            .linear_element_source
            .filter(|_| !class.is_referent());
        let plain = Element {
            name,
            description,
            ifc,
            parent,
            ..Element::default()
        };
        let orientation = first
            .rotation
            .map_or_else(Orientation::default, |turn| Orientation::turned(turn.si()));
        Ok(LocatedElement {
            orientation,
            ..LocatedElement::from_element(plain, class, along, locations)
        })
    }
}

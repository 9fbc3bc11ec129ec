//! Adding and moving products from a table.
//!
//! The table may be a list of new products, or the output of `chainage placements` after a trip
//! through a spreadsheet. A cell that only shows the present value rounded is therefore no edit,
//! and what is not edited keeps its very bits.
//!
//! 1. `rows` reads the numbers of each row, and `rounding` learns how coarse each column is.
//! 2. `products` gathers the rows of each product, and `unit_check` refuses a table that was
//!    printed in another unit.
//! 3. `local` brings into the model the products that only the base has, where they stand.
//! 4. `changes` works out what the rows ask for, as plain data: `known` for a product that the
//!    model has, and `added` for a new one.
//! 5. The changes are applied to a copy of the model, and `model::carry` takes along what is
//!    measured from a moved referent, and the parts of a moved product.
//! 6. `elevation` brings products to the heights that their rows state, and `properties` gives them
//!    the other columns of the table.
//! 7. `coordinates` holds the result against the x, y and z of the rows.

mod added;
mod basis;
mod changes;
mod context;
mod coordinates;
mod datum;
mod distance;
mod elevation;
mod fields;
mod known;
mod lateral;
mod local;
mod location_edit;
mod measure;
mod options;
mod pairing;
mod placed;
mod products;
mod properties;
mod property_column;
mod property_heading;
mod rotation;
mod rounding;
mod rows;
mod texts;
mod unit_check;

pub use options::PlaceOptions;
pub use placed::Placed;

use super::options::SheetOptions;
use super::read::Table;
use super::sheet::Sheet;
use crate::crs::warn_at_start;
use crate::error::Result;
use crate::files::WriteOptions;
use crate::model::Model;
use crate::report::Report;
use changes::ProductChanges;
use context::PlaceContext;
use datum::HeightDatum;
use local::{LocalProducts, OpenBase};
use properties::PropertyColumns;
use rounding::TableRounding;

impl Model {
    /// Adds a product for each row of a table, or moves the one whose GlobalId the row has.
    ///
    /// New products go on `alignment`, a name or a GlobalId, unless their row names one or there is
    /// only one. [`PlaceOptions`] can also give them a shape and properties.
    ///
    /// ```
    /// use chainage::{Sheet, SheetOptions};
    ///
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let table = "name,class,station,offset_left\nS5,IfcSignal,14+100,3.5\n";
    /// let sheet = Sheet::from_reader(table.as_bytes(), "signals");
    /// let placed = model.place(sheet, None, &SheetOptions::default())?;
    /// let new = model.network()?.placements_of(placed.added[0]).next();
    /// assert_eq!(new.map(|new| new.at.distance), Some(1700.0));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a cell is bad, a place is not on its alignment, or nothing says on which side offsets are
    /// positive. The model is then as it was.
    pub fn place(
        &mut self,
        sheet: Sheet<'_>,
        alignment: Option<&str>,
        options: &SheetOptions,
    ) -> Result<Placed> {
        PlaceOptions::plain(alignment, options).place(self, sheet)
    }

    /// Like [`Self::place`], for a model that is to be written with `output`, onto the IFC file
    /// that it was read from.
    ///
    /// A row may then have the GlobalId of a product that the model lacks because the file places
    /// it in plain coordinates. That product gains a linear location, and keeps its facing and
    /// whatever else the row does not state.
    ///
    /// # Errors
    /// As [`Self::place`], or if the base is needed and cannot be read.
    pub fn place_with_base(
        &mut self,
        sheet: Sheet<'_>,
        alignment: Option<&str>,
        options: &SheetOptions,
        output: &WriteOptions,
    ) -> Result<Placed> {
        PlaceOptions::plain(alignment, options).place_with_base(self, sheet, output)
    }
}

impl PlaceOptions {
    /// Like [`Model::place`], with these options.
    ///
    /// # Errors
    /// As [`Model::place`]; also if a column cannot become a property, or elevations are to be the
    /// map's and the model has no map conversion.
    pub fn place(&self, model: &mut Model, sheet: Sheet<'_>) -> Result<Placed> {
        self.place_rows(model, sheet, None)
    }

    /// Like [`Model::place_with_base`], with these options.
    ///
    /// # Errors
    /// As [`Self::place`], or if the base is needed and cannot be read.
    pub fn place_with_base(
        &self,
        model: &mut Model,
        sheet: Sheet<'_>,
        output: &WriteOptions,
    ) -> Result<Placed> {
        let Some(open) = output.base_opener() else {
            return self.place(model, sheet);
        };
        self.place_rows(model, sheet, Some(&*open))
    }

    /// The `base` is opened only if a row has a GlobalId that no located element has.
    pub(crate) fn place_rows(
        &self,
        model: &mut Model,
        sheet: Sheet<'_>,
        base: Option<OpenBase<'_>>,
    ) -> Result<Placed> {
        let mut report = Report::default();
        let datum = HeightDatum::new(model, self)?;
        if datum.is_map {
            warn_at_start(model, &mut report);
        }
        let (schema, unit) = (&fields::SCHEMA, &model.units.length);
        let (table, others) = match self.property_set {
            Some(_) => Table::read_with_others(sheet, schema, &self.sheet, unit, &mut report)?,
            None => (
                Table::read(sheet, schema, &self.sheet, unit, &mut report)?,
                Vec::new(),
            ),
        };
        let rows = rows::read(&table, &self.sheet, &datum, &mut report)?;
        let set = self.property_set.as_deref();
        let properties = set
            .map(|set| PropertyColumns::new(&table, &others, set, &mut report))
            .transpose()?;
        let rounding = TableRounding::new(&rows);

        let network = model.network()?.with_message_unit(&table.unit);
        let context = PlaceContext::new(&network, self, &rounding)?;
        let products = products::gather(&rows, &network)?;
        unit_check::check(&table, &products, &network, &rounding)?;

        let mut local = LocalProducts::find(&products, &network, base)?;
        let larger = local.locate(&products, &context)?;
        let larger = larger.as_ref().map(Model::network).transpose()?;
        let larger = larger.map(|network| network.with_message_unit(&table.unit));
        let context = match &larger {
            Some(network) => PlaceContext::new(network, self, &rounding)?,
            None => context,
        };

        let changes = ProductChanges::plan(&products, &local, &context, &mut report)?;
        let (changed, mut placed) = changes.apply(&context, properties.as_ref(), &mut report)?;
        placed.added.retain(|id| !local.has(*id));
        placed.located = local.ids();
        *model = changed;
        Ok(Placed { report, ..placed })
    }
}

//! What the rows of a table are read against.

use super::datum::HeightDatum;
use super::fields::ALIGNMENT;
use super::options::PlaceOptions;
use super::products::named_line;
use super::rounding::TableRounding;
use crate::crs::on_grid;
use crate::error::Result;
use crate::model::{Centreline, MapConversion, Network, Posts};
use crate::report::Report;
use crate::sheets::read::Row;

/// The model before the table's changes, and what is known of the table as a whole.
pub(super) struct PlaceContext<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) posts: Posts<'a>,
    pub(super) rounding: &'a TableRounding,
    pub(super) datum: HeightDatum,
    /// The map conversion as the tables of coordinates apply it.
    pub(super) map: Option<MapConversion>,
    /// Whether new products get the marker shape.
    pub(super) marker: bool,
    /// The alignment of the new products whose rows name none, or the reason why they have to.
    default_line: Result<&'a Centreline<'a>>,
}

impl<'a> PlaceContext<'a> {
    /// Having no default alignment matters only to a row that needs one, but a wrong name in
    /// `options` is an error.
    pub(super) fn new(
        network: &'a Network<'a>,
        options: &PlaceOptions,
        rounding: &'a TableRounding,
    ) -> Result<Self> {
        let alignment = options.alignment.as_deref();
        let default_line = match network.chosen_centreline(alignment) {
            Err(error) if alignment.is_some() => return Err(error),
            found => found,
        };
        Ok(Self {
            network,
            posts: network.posts(),
            rounding,
            datum: HeightDatum::new(network.model, options)?,
            map: (network.model.map_conversion.as_ref())
                .map(|map| on_grid(map, &mut Report::without_warnings())),
            marker: options.marker,
            default_line,
        })
    }

    /// The alignment for a product that lies along none yet.
    pub(super) fn line_for(&self, row: Row<'_>) -> Result<&'a Centreline<'a>> {
        match (named_line(row, self.network)?, &self.default_line) {
            (Some(line), _) | (None, &Ok(line)) => Ok(line),
            (None, Err(error)) => Err(row.locate(ALIGNMENT, error.clone())),
        }
    }
}

//! [`SegmentTable`], one layout of an alignment as columns.

use super::column::{SegmentColumn, SegmentValues};
use super::options::{SegmentOptions, SegmentTableKind};
use super::placed::PlacedLine;
use super::{plan_points, profile_points, segments};
use crate::crs::checked_for_lines;
use crate::error::Result;
use crate::model::{Centreline, Network, Unit};
use crate::report::Report;

/// The curve table of a report, from which a [`Design`](crate::Design) builds the layout again.
///
/// Coordinates and heights are the project's, after the alignment's own placement. The tables of a
/// plan carry the start station and the equations, and that of cant the distance of the rail heads.
/// The manual's `docs/setting-out.md` lists the columns.
///
/// ```
/// use chainage::{SegmentOptions, SegmentTable, SegmentTableKind, SegmentValues};
///
/// let model = chainage::read("samples/railway.ifc")?.model;
/// let network = model.network()?;
/// let line = network.centreline("Main line")?;
/// let options = SegmentOptions::default();
/// let table = SegmentTable::new(&network, line, SegmentTableKind::Pi, &options)?;
/// let Some(SegmentValues::Numbers(stations)) = table.column("station") else {
///     unreachable!("every table has stations");
/// };
/// assert_eq!(stations[0], Some(12_400.0));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SegmentTable {
    /// The columns, from left to right. All have the same number of rows.
    pub columns: Vec<SegmentColumn>,
    /// The unit of its lengths.
    pub unit: Unit,
    /// Where the table is not quite the alignment.
    pub report: Report,
}

impl SegmentTable {
    /// A table of `line`, which is one of the centrelines of `network`. For another profile than
    /// the main one, pass the result of [`Centreline::with_profile`].
    ///
    /// # Errors
    /// If the alignment lacks the layout, or is tilted by its placement, or the map distorts it.
    /// For intersection points, also where the layout has none: the error gives the station and
    /// the reason.
    pub fn new(
        network: &Network<'_>,
        line: &Centreline<'_>,
        kind: SegmentTableKind,
        options: &SegmentOptions,
    ) -> Result<Self> {
        let mut report = Report::default();
        let checked = |map| checked_for_lines([line], map, &mut report);
        let options = &SegmentOptions {
            map: options.map.as_ref().map(checked),
            ..options.clone()
        };
        let placed = PlacedLine::new(network, line, options, &mut report);
        let placed = placed.map_err(|error| line.about(error))?;
        let columns = match kind {
            SegmentTableKind::Horizontal => segments::horizontal(&placed),
            SegmentTableKind::Vertical => segments::vertical(&placed),
            SegmentTableKind::Cant => segments::cant(&placed),
            SegmentTableKind::Pi => plan_points::columns(&placed, &mut report),
            SegmentTableKind::Pvi => profile_points::columns(&placed, &mut report),
        };
        Ok(Self {
            columns: columns.map_err(|error| line.about(error))?,
            unit: placed.unit,
            report,
        })
    }

    /// The values of the column with this name.
    pub fn column(&self, name: &str) -> Option<&SegmentValues> {
        let column = self.columns.iter().find(|column| column.name == name)?;
        Some(&column.values)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        match self.columns.first().map(|column| &column.values) {
            Some(SegmentValues::Text(cells)) => cells.len(),
            Some(SegmentValues::Numbers(cells)) => cells.len(),
            None => 0,
        }
    }
}

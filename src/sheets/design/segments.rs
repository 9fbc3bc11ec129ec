//! What the tables of horizontal, vertical and cant segments share.
//!
//! Their columns are those of IFC's design parameters. A cell that follows from the row before or
//! after may be left empty.

use super::layout_table::KIND;
use super::stations::PlanStations;
use crate::error::Result;
use crate::sheets::read::{Row, Table, TableField};

pub(super) const LENGTH: TableField =
    TableField::length("length segment_length horizontal_length len l");
pub(super) const START_DISTANCE: TableField = TableField::length(
    "start_distance start_dist_along start_distance_along distance distance_along from_distance",
);
pub(super) const START_STATION: TableField = TableField::length(
    "start_station station start_chainage chainage start_mileage mileage from_station \
     from_chainage from_mileage",
);

/// What a cell may call the laws of transition that plan and cant share, apart by spaces.
pub(super) mod law_names {
    pub(crate) const HELMERT: &str =
        "helmert helmert_curve biquadratic biquadratic_parabola schramm";
    pub(crate) const BLOSS: &str = "bloss bloss_curve";
    pub(crate) const COSINE: &str = "cosine cosine_curve";
    pub(crate) const SINE: &str = "sine sine_curve";
    pub(crate) const VIENNESE_BEND: &str = "viennese_bend viennese";
}

/// The row of a segment that has a length.
#[derive(Clone, Copy)]
pub(super) struct SegmentRow<'t> {
    pub(super) row: Row<'t>,
    pub(super) length: f64,
    /// The row of the following segment.
    pub(super) next: Option<Row<'t>>,
}

/// The rows of a table of segments, less those of no length, with which IFC ends a layout.
pub(super) fn segment_rows(table: &Table) -> Result<Vec<SegmentRow<'_>>> {
    let mut rows: Vec<SegmentRow<'_>> = Vec::new();
    for row in Row::all(table) {
        let length = row.need(LENGTH, row.size(LENGTH)?)?;
        if length > 0.0 {
            if let Some(previous) = rows.last_mut() {
                previous.next = Some(row);
            }
            rows.push(SegmentRow {
                row,
                length,
                next: None,
            });
        }
    }
    if rows.is_empty() {
        return Err(table.error("no segment has a length"));
    }
    Ok(rows)
}

impl SegmentRow<'_> {
    /// The one of `kinds` that the row names.
    pub(super) fn kind<K: Copy>(&self, kinds: &[(K, &str)]) -> Result<K> {
        self.row.need(KIND, self.row.choice(KIND, kinds)?)
    }

    /// The distance at which a vertical or cant segment starts. If the row gives none, that is
    /// `previous_end`, or 0 for the first segment.
    pub(super) fn start(&self, stations: &PlanStations, previous_end: Option<f64>) -> Result<f64> {
        let given = stations.distance(self.row, START_DISTANCE, START_STATION)?;
        Ok(given.or(previous_end).unwrap_or(0.0))
    }
}

//! What the tables of horizontal, vertical and cant segments share.
//!
//! Their columns are those of IFC's design parameters. A cell that follows from the row before or
//! after may be left empty.

use super::layout_table::KIND;
use super::printed::is_printed;
use super::stations::{PlaceFields, PlanStations, SAME_PLACE};
use crate::error::Result;
use crate::report::Report;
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
pub(super) const END_DISTANCE: TableField = TableField::length("end_distance");

const PLACE: PlaceFields = PlaceFields {
    distance: START_DISTANCE,
    station: START_STATION,
};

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
    /// `None` if the row gives the size in another way.
    pub(super) length: Option<f64>,
    /// The row of the following segment.
    pub(super) next: Option<Row<'t>>,
}

/// The rows of a table of segments, less those of no length, with which IFC ends a layout. A
/// row with one of the `other_sizes` needs no length.
pub(super) fn segment_rows<'t>(
    table: &'t Table,
    other_sizes: &[TableField],
) -> Result<Vec<SegmentRow<'t>>> {
    let mut rows: Vec<SegmentRow<'_>> = Vec::new();
    for row in Row::all(table) {
        let length = row.size(LENGTH)?;
        if other_sizes.iter().all(|field| row.text(*field).is_none()) {
            row.need(LENGTH, length)?;
        }
        if length != Some(0.0) {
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
}

/// The distance at which each row of a vertical or cant table says that it starts.
pub(super) fn start_distances(
    sources: &[SegmentRow<'_>],
    stations: &PlanStations,
    report: &mut Report,
) -> Result<Vec<Option<f64>>> {
    let rows: Vec<_> = sources.iter().map(|source| source.row).collect();
    if is_printed(rows[0].table, &[END_DISTANCE]) {
        stations.printed_distances(&rows, PLACE, |index| spans_its_length(rows[index]), report)
    } else {
        stations.distances(&rows, PLACE, report)
    }
}

/// Whether the row's two distances are still its length apart.
fn spans_its_length(row: Row<'_>) -> Result<bool> {
    let [start, length, end] =
        [START_DISTANCE, LENGTH, END_DISTANCE].map(|field| row.metres(field));
    Ok(match (start?, length?, end?) {
        (Some(start), Some(length), Some(end)) => (start + length - end).abs() <= SAME_PLACE,
        _ => false,
    })
}

/// Whether a row of a vertical or cant table says where it starts.
pub(super) fn states_start(row: Row<'_>) -> bool {
    row.text(START_DISTANCE)
        .or(row.text(START_STATION))
        .is_some()
}

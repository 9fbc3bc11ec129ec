//! The table of extents, and its summary.

use rustc_hash::FxHashSet;

use crate::cli::console::Console;
use crate::cli::presentation::Presentation;
use crate::cli::table::{Cell, TableStyle, TableWriter};
use crate::error::Result;
use crate::extents::{Extent, Extents};
use crate::text::counted;

#[rustfmt::skip]
const COLUMNS: [&str; 12] = [
    "global_id", "name", "class", "alignment", "distance", "to_distance", "station", "to_station",
    "min_offset_right", "max_offset_right", "min_z", "max_z",
];

/// These differ from the stations of the ends only where stations fall or jump back.
const STATION_COLUMNS: [&str; 2] = ["min_station", "max_station"];

pub(super) fn print(
    console: &Console,
    rows: &[Extent],
    style: TableStyle,
    shown: &Presentation,
) -> Result<()> {
    let is_news =
        |row: &Extent| (row.min_station, row.max_station) != (row.station, row.to_station);
    // An aligned table is wide enough without columns that repeat others.
    let has_all_columns = style != TableStyle::Text || rows.iter().any(is_news);
    let mut columns = COLUMNS.to_vec();
    if has_all_columns {
        columns.extend(STATION_COLUMNS);
    }
    console.print_with(|out| {
        let mut table = TableWriter::new(out, style, &columns, &shown.unit)?;
        table.extend(rows, |row, cells| {
            cells.extend(cells_of(row, shown).into_iter().take(columns.len()));
        })?;
        table.finish()
    })
}

fn cells_of<'r>(row: &'r Extent, shown: &Presentation) -> [Cell<'r>; 14] {
    // A map conversion keeps the z axis upright, so a height does not depend on x and y.
    let height = |z| Cell::length(shown.coordinates([0.0, 0.0, z])[2]);
    [
        Cell::text(row.global_id.to_string()),
        row.name.as_deref().map_or(Cell::Empty, Cell::text),
        Cell::text(&row.class),
        Cell::text(&row.alignment_name),
        shown.length(row.distance),
        shown.length(row.to_distance),
        shown.station(row.station),
        shown.station(row.to_station),
        shown.length(row.min_offset_right),
        shown.length(row.max_offset_right),
        height(row.min_z),
        height(row.max_z),
        shown.station(row.min_station),
        shown.station(row.max_station),
    ]
}

/// "12 products along 2 alignments; 1 product has no extent", and then what is not read.
pub(super) fn summarise(console: &Console, extents: &Extents) {
    let rows = &extents.rows;
    let alignments: FxHashSet<_> = rows.iter().map(|row| row.alignment).collect();
    let mut clauses = vec![counted(rows.len(), "product")];
    if !rows.is_empty() {
        clauses[0] += &format!(" along {}", counted(alignments.len(), "alignment"));
    }
    let partial = rows.iter().filter(|row| !row.is_complete).count();
    let others = [
        (partial, "measured only in part"),
        (extents.unmeasured, "with no place or no readable shape"),
    ];
    for (count, words) in others.into_iter().filter(|(count, _)| *count > 0) {
        clauses.push(format!("{count} {words}"));
    }
    console.say(clauses.join("; "));
    if !extents.unread.is_empty() {
        let kinds = extents.unread.iter();
        let kinds = kinds.map(|(kind, count)| format!("{kind} ({})", counted(*count, "product")));
        let kinds = Vec::from_iter(kinds).join(", ");
        console.say(format_args!("shapes not read: {kinds}"));
    }
}

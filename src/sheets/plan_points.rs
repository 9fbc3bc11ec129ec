//! The point in plan of each row of a design's table, from x and y or from degrees.

use glam::DVec2;

use super::read::{LATITUDE, LONGITUDE, Row, Table, X, Y};
use crate::crs::Reprojection;
use crate::error::{Hint, Result};
use crate::model::Model;
use crate::report::Report;

/// Each row's x and y in metres. A table with latitudes and longitudes in their place is projected
/// into the system `crs`.
pub(super) fn plan_points(
    table: &Table,
    crs: Option<&str>,
    report: &mut Report,
) -> Result<Vec<DVec2>> {
    let has = |field| table.header.has(field);
    if (has(X) && has(Y)) || !(has(LATITUDE) && has(LONGITUDE)) {
        let point = |row: Row<'_>| Ok(DVec2::new(row.need_metres(X)?, row.need_metres(Y)?));
        return Row::all(table).map(point).collect();
    }
    if crs.is_none() {
        let message = "latitudes and longitudes need a projected system to be laid out in";
        return Err(table.error(message).hint(Hint::NameDesignCrs));
    }
    let mut model = Model::new("");
    model.units.length = table.unit.clone();
    let first = Row::all(table)
        .next()
        .map(|row| row.degrees())
        .transpose()?;
    let reprojection = Reprojection::near(first.unwrap_or_default(), &model, crs, report)?;
    let mut points = Vec::new();
    for row in Row::all(table) {
        let point = reprojection.in_project(row.degrees()?.extend(0.0));
        let point =
            point.ok_or_else(|| row.fault("the point lies outside the reference system"))?;
        let plausible = reprojection.check_plausible(reprojection.on_map(point).truncate(), report);
        plausible.map_err(|error| row.locate(LONGITUDE, error))?;
        points.push(point.truncate());
    }
    Ok(points)
}

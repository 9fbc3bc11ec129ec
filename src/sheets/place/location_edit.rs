//! Editing one location of a known product by its row.

use glam::DVec3;
use smallvec::SmallVec;

use super::distance::stated_distance;
use super::rounding::TableRounding;
use super::rows::{EndCells, ProductRow};
use crate::error::Result;
use crate::model::{
    Centreline, DistanceExpression, LocatedElement, Location, MILLIMETRE, MapConversion, Placement,
    Position,
};
use crate::report::Report;
use crate::sheets::read::TableField;
use crate::warning::WarningCode;

/// What the cells of a row are read against.
pub(super) struct LocationEdit<'a> {
    /// The alignment that the product is to lie along.
    pub(super) line: &'a Centreline<'a>,
    pub(super) rounding: &'a TableRounding,
    pub(super) map: Option<&'a MapConversion>,
}

impl LocationEdit<'_> {
    /// Writes the edited offsets into `location`, and makes it a span if the row has a second end.
    /// `placement` is where the location has been. Returns the new distance of each end, or `None`
    /// for an end that stays.
    pub(super) fn apply(
        &self,
        location: &mut Location,
        placement: &Placement<'_>,
        product: &ProductRow<'_>,
        report: &mut Report,
    ) -> Result<SmallVec<[Option<f64>; 2]>> {
        if let Location::At(from) = *location
            && product.is_span()
        {
            let to = DistanceExpression::absolute(0.0);
            *location =
                Location::FromTo(from, to.offset(from.lateral_offset, from.vertical_offset));
        }
        let mut distances = SmallVec::new();
        let ends = [
            (&product.at, Some(placement.at)),
            (&product.to, placement.to),
        ];
        for (position, (end, old)) in location.positions_mut().zip(ends) {
            let distance = self.new_distance(end, old, placement.element, report)?;
            let with_offsets = self.with_new_offsets(*position, end, report);
            let stays = distance.is_none() && with_offsets == *position;
            if stays && let Some(old) = old {
                self.warn_of_edited_coordinates(end, &old, report);
            }
            *position = with_offsets;
            distances.push(distance);
        }
        Ok(distances)
    }

    /// Whichever of distance and station has changed counts. If neither has, the end stays, but on
    /// another alignment both count. `old` is `None` for an end that the row adds.
    fn new_distance(
        &self,
        end: &EndCells<'_>,
        old: Option<Position>,
        element: &LocatedElement,
        report: &mut Report,
    ) -> Result<Option<f64>> {
        let rounding = self.rounding;
        let mut counted = *end;
        if let Some(old) = old {
            let edited = EndCells {
                distance: rounding.edited(end.row, end.distance, old.distance, report),
                station: rounding.edited(end.row, end.station, old.station, report),
                ..*end
            };
            if edited.has_place() {
                counted = edited;
            } else if self.line.alignment.global_id == element.along {
                return Ok(None);
            }
        }
        stated_distance(&counted, self.line, element.basis, rounding, report).map(Some)
    }

    fn with_new_offsets(
        &self,
        mut position: DistanceExpression,
        end: &EndCells<'_>,
        report: &mut Report,
    ) -> DistanceExpression {
        for (offset, cell) in [
            (&mut position.lateral_offset, end.right),
            (&mut position.vertical_offset, end.up),
            (&mut position.longitudinal_offset, end.along),
        ] {
            if let Some(cell) = self.rounding.edited(end.row, cell, *offset, report) {
                *offset = cell.si();
            }
        }
        position
    }

    /// Warns if coordinates are all that was edited. The table does not say whether they are the
    /// project's or the map's, so the reading that leaves the fewest cells changed is taken.
    fn warn_of_edited_coordinates(&self, end: &EndCells<'_>, old: &Position, report: &mut Report) {
        let project = DVec3::from(old.frame.origin);
        let mut edited = coordinates_unlike(end, project);
        if let Some(map) = self.map {
            let on_map = map.affine().transform_point3(project);
            // Numbers in the map's unit have been read as if they were in the table's.
            let in_map_unit = on_map * end.row.table.unit.factor / map.map_unit.factor;
            for point in [on_map, in_map_unit] {
                let fields = coordinates_unlike(end, point);
                if fields.len() < edited.len() {
                    edited = fields;
                }
            }
        }
        let Some(&field) = edited.first() else {
            return;
        };
        report.warn(WarningCode::CoordinatesEdited, || {
            let message = "the product is not at these coordinates, and they do not move it";
            end.row.error(field, message).advise(
                "edit its distance or station and its offsets, which `chainage locate` finds for \
                 a point",
            )
        });
    }
}

/// The coordinates of `end` that are not those of `point` rounded.
fn coordinates_unlike(end: &EndCells<'_>, point: DVec3) -> Vec<TableField> {
    let mut fields = Vec::new();
    for (cell, value) in end.point.into_iter().zip(point.to_array()) {
        if let Some(cell) = cell
            && (cell.si() - value).abs() > cell.number.half_digit() + MILLIMETRE / 2.0
        {
            fields.push(cell.field);
        }
    }
    fields
}

//! Turning a known product by the rotation in its rows.

use std::f64::consts::{PI, TAU};

use glam::{DMat3, DVec3};

use super::rounding::TableRounding;
use super::rows::ProductRow;
use crate::error::Result;
use crate::model::Orientation;
use crate::report::Report;

/// An axis that rises by less than this in a unit of length, about 6°, counts as level.
const LEVEL_AXIS: f64 = 0.1;

/// The orientation that a product's rows ask for in place of `old`. The rows that edit the
/// rotation have to agree.
pub(super) fn requested_orientation(
    old: Orientation,
    rows: &[&ProductRow<'_>],
    rounding: &TableRounding,
    report: &mut Report,
) -> Result<Orientation> {
    let old_turn = old.turn();
    let mut new_turn = None;
    for ProductRow { row, rotation, .. } in rows {
        let Some(cell) = *rotation else { continue };
        let turn = cell.si();
        // The old turn, within half a circle of the cell's, so that 270° shows -90°.
        let current = turn + (old_turn - turn + PI).rem_euclid(TAU) - PI;
        if rounding.edited(*row, *rotation, current, report).is_none() {
            continue;
        }
        if *new_turn.get_or_insert(turn) != turn {
            let message = "another row gives the same product another rotation";
            return Err(row.error(cell.field, message));
        }
    }
    Ok(new_turn.map_or(old, |turn| turned(old, turn)))
}

/// The orientation with another turn about the same axis, so that a plumb mast stays plumb.
fn turned(orientation: Orientation, turn: f64) -> Orientation {
    let matrix = orientation.matrix();
    let axis = matrix.z_axis;
    // About a level axis there is no such turn, so the whole element swings round.
    if axis.z.abs() < LEVEL_AXIS {
        let swing = DMat3::from_rotation_z(turn - orientation.turn());
        return Orientation::from_matrix(swing * matrix);
    }
    // The new x axis has the heading when seen from above, and is square to the axis.
    let heading = DVec3::new(turn.cos(), turn.sin(), 0.0);
    let x = heading.with_z(-heading.dot(axis) / axis.z).normalize();
    Orientation {
        axis: orientation.axis,
        ..Orientation::from_matrix(DMat3::from_cols(x, axis.cross(x), axis))
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::FRAC_PI_2;

    use super::*;

    #[test]
    fn an_element_on_its_side_swings_round_whole() {
        let on_its_side = Orientation {
            axis: [0.0, 1.0, 0.0],
            ref_direction: [1.0, 0.0, 0.0],
        };
        let matrix = turned(on_its_side, FRAC_PI_2).matrix();
        assert!(matrix.x_axis.abs_diff_eq(DVec3::Y, 1e-12));
        assert!(matrix.z_axis.abs_diff_eq(DVec3::NEG_X, 1e-12));
    }
}

//! Cartesian points, directions and axis placements.

use glam::{DAffine3, DMat3, DVec3};

use crate::error::Result;
use crate::graph::Entity;
use crate::model::Orientation;

fn vector(entity: &Entity<'_>, attribute: &str) -> Result<DVec3> {
    match entity.reals(attribute)?[..] {
        [x, y] => Ok(DVec3::new(x, y, 0.0)),
        [x, y, z] => Ok(DVec3::new(x, y, z)),
        _ => Err(entity.error(format_args!(
            "{attribute} of {} must be two or three numbers",
            entity.type_name()
        ))),
    }
}

/// An `IfcCartesianPoint`, in the file's unit.
pub(crate) fn point(entity: &Entity<'_>) -> Result<DVec3> {
    vector(entity, "Coordinates")
}

/// The unit vector of an optional `IfcDirection`.
pub(crate) fn direction(owner: &Entity<'_>, attribute: &str) -> Result<Option<DVec3>> {
    let Some(entity) = owner.optional_follow(attribute)? else {
        return Ok(None);
    };
    match vector(&entity, "DirectionRatios")?.try_normalize() {
        Some(unit_vector) => Ok(Some(unit_vector)),
        None => Err(entity.error("the direction has no length")),
    }
}

/// The rotation whose z axis is `axis` and whose x axis is as near `ref_direction` as can be.
/// An error is shown at `owner`.
pub(crate) fn rotation(
    owner: &Entity<'_>,
    axis: DVec3,
    ref_direction: Option<DVec3>,
) -> Result<DMat3> {
    let matrix = match ref_direction {
        Some(ref_direction) => try_rotation(axis, ref_direction),
        None => try_rotation(axis, DVec3::X).or_else(|| try_rotation(axis, DVec3::Y)),
    };
    matrix.ok_or_else(|| owner.error("Axis and RefDirection are parallel"))
}

fn try_rotation(axis: DVec3, ref_direction: DVec3) -> Option<DMat3> {
    let orientation = Orientation {
        axis: axis.into(),
        ref_direction: ref_direction.into(),
    };
    orientation.try_matrix()
}

/// An `IfcAxis2Placement2D` or 3D, with its origin multiplied by `unit`.
pub(crate) fn axis_placement(entity: &Entity<'_>, unit: f64) -> Result<DAffine3> {
    let axis = direction(entity, "Axis")?.unwrap_or(DVec3::Z);
    let matrix = rotation(entity, axis, direction(entity, "RefDirection")?)?;
    let origin = point(&entity.follow("Location")?)? * unit;
    Ok(DAffine3::from_mat3_translation(matrix, origin))
}

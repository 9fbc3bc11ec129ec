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

/// In the file's unit.
pub(crate) fn point(entity: &Entity<'_>) -> Result<DVec3> {
    vector(entity, "Coordinates")
}

/// The unit vector of an optional `IfcDirection`.
pub(crate) fn direction(owner: &Entity<'_>, attribute: &str) -> Result<Option<DVec3>> {
    let Some(entity) = owner.optional_follow(attribute)? else {
        return Ok(None);
    };
    vector(&entity, "DirectionRatios")?
        .try_normalize()
        .map(Some)
        .ok_or_else(|| entity.error("the direction has no length"))
}

/// The rotation with this z axis and, as nearly as can be, this x axis.
pub(crate) fn rotation(
    owner: &Entity<'_>,
    axis: DVec3,
    ref_direction: Option<DVec3>,
) -> Result<DMat3> {
    let with = |x: DVec3| {
        Orientation {
            axis: axis.into(),
            ref_direction: x.into(),
        }
        .try_matrix()
    };
    let matrix = ref_direction.map_or_else(|| with(DVec3::X).or_else(|| with(DVec3::Y)), with);
    matrix.ok_or_else(|| owner.error("Axis and RefDirection are parallel"))
}

/// An `IfcAxis2Placement2D` or 3D, with its origin multiplied by `unit`.
pub(crate) fn placement(entity: &Entity<'_>, unit: f64) -> Result<DAffine3> {
    let axis = direction(entity, "Axis")?.unwrap_or(DVec3::Z);
    let matrix = rotation(entity, axis, direction(entity, "RefDirection")?)?;
    Ok(DAffine3::from_mat3_translation(
        matrix,
        point(&entity.follow("Location")?)? * unit,
    ))
}

//! `IfcCartesianTransformationOperator`, in two and three dimensions.

use glam::{DAffine3, DMat3, DVec3};

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::records::{cartesian_point, direction, rotation};

/// The transformation, with its origin multiplied by `unit`. One in two dimensions leaves z alone.
pub(super) fn operator(entity: &Entity<'_>, unit: f64) -> Result<DAffine3> {
    let (first, second) = (direction(entity, "Axis1")?, direction(entity, "Axis2")?);
    let scale = entity.optional_real("Scale")?.unwrap_or(1.0);
    let scale_2 = entity.optional_real("Scale2")?.unwrap_or(scale);
    let (axes, scale_3) = if entity.is_a("IfcCartesianTransformationOperator3D") {
        let third = direction(entity, "Axis3")?.unwrap_or(DVec3::Z);
        let axes = rotation(entity, third, first)?;
        let scale_3 = entity.optional_real("Scale3")?.unwrap_or(scale);
        (mirrored_towards(axes, second.unwrap_or(DVec3::Y)), scale_3)
    } else {
        let first = first.or(second.map(|second| second.cross(DVec3::Z)));
        let axes = rotation(entity, DVec3::Z, first)?;
        (mirrored_towards(axes, second.unwrap_or(axes.y_axis)), 1.0)
    };
    let matrix = axes * DMat3::from_diagonal(DVec3::new(scale, scale_2, scale_3));
    let origin = cartesian_point(&entity.follow("LocalOrigin")?)? * unit;
    Ok(DAffine3::from_mat3_translation(matrix, origin))
}

/// The axes with y on the side of `second`, which is how an operator mirrors.
fn mirrored_towards(mut axes: DMat3, second: DVec3) -> DMat3 {
    /// A second axis this nearly square to y names no side.
    const SQUARE: f64 = 1e-9;
    if axes.y_axis.dot(second) < -SQUARE {
        axes.y_axis = -axes.y_axis;
    }
    axes
}

/// At least the most by which a matrix lengthens any vector, and just that unless it shears.
pub(super) fn greatest_stretch(matrix: DMat3) -> f64 {
    let products = (matrix.transpose() * matrix).abs();
    (products * DVec3::ONE).max_element().sqrt()
}

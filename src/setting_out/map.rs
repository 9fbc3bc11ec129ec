//! The map that a caller wants coordinates on.

use glam::DAffine3;

use crate::error::{Error, Result};
use crate::model::MapConversion;

/// The way from the project's coordinates to those of `map`, or with none, to themselves.
pub(super) fn to_map(map: Option<&MapConversion>) -> Result<DAffine3> {
    let affine = map.map_or(DAffine3::IDENTITY, MapConversion::affine);
    if affine.is_finite() && affine.matrix3.determinant() > 0.0 {
        return Ok(affine);
    }
    Err(Error::query(
        "the map conversion needs finite numbers, and scales above 0",
    ))
}

//! What the elevations of a table are measured from.

use glam::{DAffine3, DVec3};

use super::options::PlaceOptions;
use crate::crs::on_grid;
use crate::error::{Error, ErrorCode, Result};
use crate::model::Model;
use crate::report::Report;

/// A frame whose z axis rises by less lies on its side, and no offset along it gains height.
const ON_ITS_SIDE: f64 = 1e-3;

/// The project's zero, or the map's.
#[derive(Clone, Copy)]
pub(super) struct HeightDatum {
    /// From the project's coordinates to those whose z is an elevation.
    transform: DAffine3,
    /// The size of the unit of elevations, where that is not the table's.
    pub(super) unit: Option<f64>,
    pub(super) is_map: bool,
}

impl HeightDatum {
    pub(super) fn new(model: &Model, options: &PlaceOptions) -> Result<Self> {
        match (options.map, &model.map_conversion) {
            (false, _) => Ok(Self {
                transform: DAffine3::IDENTITY,
                unit: None,
                is_map: false,
            }),
            (true, Some(map)) => {
                let map = on_grid(map, &mut Report::without_warnings());
                Ok(Self {
                    transform: map.affine(),
                    unit: options.sheet.unit.is_none().then_some(map.map_unit.factor),
                    is_map: true,
                })
            }
            (true, None) => Err(Error::query(
                "elevations cannot be the map's, as the file has no map conversion",
            )
            .coded(ErrorCode::ReferenceSystem)),
        }
    }

    /// The elevation of a point of the project.
    pub(super) fn elevation(&self, point: DVec3) -> f64 {
        self.transform.transform_point3(point).z
    }

    /// The offset up in the curve's `frame` that, with the other `offsets`, reaches `elevation`.
    pub(super) fn offset_up(&self, frame: DAffine3, offsets: DVec3, elevation: f64) -> Option<f64> {
        let frame = self.transform * frame;
        let foot = frame.transform_point3(offsets.with_z(0.0));
        (frame.z_axis.z.abs() >= ON_ITS_SIDE).then(|| (elevation - foot.z) / frame.z_axis.z)
    }
}

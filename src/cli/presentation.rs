//! The unit, coordinates and names in which a table shows a model.

use glam::{DAffine3, DMat3, DVec3};
use rustc_hash::FxHashMap;

use super::table::Cell;
use crate::model::{Centreline, GlobalId, MapConversion, Network, PostMeasure, Posts, Unit};

/// The columns for a place as a post and the way past it.
pub(super) const POST_COLUMNS: [&str; 2] = ["post", "past_post"];

/// The unit and the coordinate system that a table is in.
pub(super) struct Presentation {
    /// The unit of distances, stations and offsets.
    pub(super) unit: Unit,
    /// The size in metres of the unit of x, y and z.
    pub(super) coordinate_unit: f64,
    /// From project coordinates to the table's, both in metres.
    pub(super) transform: DAffine3,
}

impl Presentation {
    /// Coordinates are those of `map`, if there is one. A `chosen` unit replaces both the file's
    /// and the map's.
    pub(super) fn new(
        file_unit: &Unit,
        map: Option<&MapConversion>,
        chosen: Option<&Unit>,
    ) -> Self {
        let own_coordinate_unit = map.map_or(file_unit, |map| &map.map_unit);
        Self {
            unit: chosen.unwrap_or(file_unit).clone(),
            coordinate_unit: chosen.unwrap_or(own_coordinate_unit).factor,
            transform: map.map_or(DAffine3::IDENTITY, MapConversion::affine),
        }
    }

    /// A length that the user has given, in metres.
    pub(super) fn metres(&self, length: f64) -> f64 {
        length * self.unit.factor
    }

    /// The cell for a length, which is empty for `None`.
    pub(super) fn length(&self, metres: impl Into<Option<f64>>) -> Cell<'static> {
        Cell::length(metres.into().map(|metres| metres / self.unit.factor))
    }

    pub(super) fn station(&self, metres: f64) -> Cell<'static> {
        Cell::Station(metres / self.unit.factor)
    }

    /// The cells for [`POST_COLUMNS`].
    pub(super) fn measure<'p>(&self, measure: Option<PostMeasure<'p>>) -> [Cell<'p>; 2] {
        [
            measure.map_or(Cell::Empty, |measure| Cell::text(measure.key)),
            self.length(measure.map(|measure| measure.past)),
        ]
    }

    /// A point of the project in the table's coordinates.
    pub(super) fn coordinates(&self, point: [f64; 3]) -> [f64; 3] {
        (self.transform.transform_point3(point.into()) / self.coordinate_unit).into()
    }

    /// A direction in the project's plan, as an angle from the table's x axis.
    pub(super) fn direction(&self, radians: f64) -> f64 {
        if self.transform.matrix3 == DMat3::IDENTITY {
            return radians;
        }
        let own = DVec3::new(radians.cos(), radians.sin(), 0.0);
        let turned = self.transform.transform_vector3(own);
        turned.y.atan2(turned.x)
    }
}

/// What a table calls each of `lines`: its name if that is unique, and else its GlobalId.
pub(super) fn alignment_names<'m>(
    network: &Network<'m>,
    lines: &[Centreline<'m>],
) -> FxHashMap<GlobalId, String> {
    lines
        .iter()
        .map(|line| (line.alignment().global_id, network.key(line)))
        .collect()
}

/// Whether any of `lines` has a post.
pub(super) fn has_posts<'l, 'm: 'l>(
    posts: &Posts<'_>,
    lines: impl IntoIterator<Item = &'l Centreline<'m>>,
) -> bool {
    let mut lines = lines.into_iter();
    lines.any(|line| posts.along(line.alignment().global_id).next().is_some())
}

//! Where an element is to go, and the move that takes it there.

use crate::error::{Error, Result};
use crate::model::carry::{Move, positions_mut};
use crate::model::data::{Basis, LocatedElement, Location, check_finite};
use crate::model::prepared::Centreline;

/// Where an [`ElementEditor`](crate::ElementEditor) is to put an element. What is `None` stays as
/// it is, and for a new element is 0.
///
/// The place and the offsets are those of the element's first position. Its other positions, such
/// as the end of a span, change by as much.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Destination {
    /// The name or GlobalId of the alignment. A new element needs it unless there is only one.
    pub alignment: Option<String>,
    /// The distance from the start, in plan.
    pub distance: Option<f64>,
    /// The station, in place of `distance`.
    pub station: Option<f64>,
    /// The distance at which the first location ends, which makes it a span.
    pub to_distance: Option<f64>,
    /// The station of that end, in place of `to_distance`.
    pub to_station: Option<f64>,
    /// The offset to the right.
    pub offset_right: Option<f64>,
    /// The offset upwards.
    pub offset_up: Option<f64>,
    /// The offset along the tangent.
    pub offset_along: Option<f64>,
    /// The turn from the direction of travel, in radians counter-clockwise seen from above.
    pub rotation: Option<f64>,
    /// The curve that the offsets start from. For a new element it is the profile.
    pub basis: Option<Basis>,
}

macro_rules! builder_methods {
    ($($method:ident sets $field:ident: $type:ty;)*) => {$(
        #[doc = concat!("Sets [`Self::", stringify!($field), "`].")]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = Some($field.into());
            self
        }
    )*};
}

impl Destination {
    builder_methods! {
        with_alignment sets alignment: &str;
        with_distance sets distance: f64;
        with_station sets station: f64;
        with_to_distance sets to_distance: f64;
        with_to_station sets to_station: f64;
        with_offset_right sets offset_right: f64;
        with_offset_up sets offset_up: f64;
        with_offset_along sets offset_along: f64;
        with_rotation sets rotation: f64;
        with_basis sets basis: Basis;
    }

    pub(super) fn has_place(&self) -> bool {
        self.distance.or(self.station).is_some()
    }

    pub(super) fn has_stations(&self) -> bool {
        self.station.or(self.to_station).is_some()
    }

    /// The move to here, on `line`, of an element whose positions lie at `distances`.
    pub(super) fn move_of(
        &self,
        element: &LocatedElement,
        distances: &[f64],
        line: &Centreline<'_>,
    ) -> Result<Move> {
        let mut new = Move::staying(element);
        new.along = line.alignment.global_id;
        new.basis = self.basis.unwrap_or(element.basis);
        if let Some(rotation) = self.rotation {
            check_finite("the rotation", rotation)?;
            new.orientation = element.orientation.with_turn(rotation);
        }
        match place(line, self.distance, self.station)? {
            Some(start) => new.distances = shifted(distances, start).map(Some).collect(),
            None if new.along != element.along => {
                let message = "on another alignment, an element needs a distance or a station";
                return Err(Error::query(message));
            }
            None => {}
        }
        if let Some(end) = place(line, self.to_distance, self.to_station)? {
            if let Location::At(at) = new.locations[0] {
                new.locations[0] = Location::FromTo(at, at);
                new.distances.insert(1, None);
            }
            new.distances[1] = Some(end);
        }
        for &distance in new.distances.iter().flatten() {
            line.at(distance)?;
        }
        self.set_offsets(&mut new.locations)?;
        Ok(new)
    }

    fn set_offsets(&self, locations: &mut [Location]) -> Result<()> {
        let mut offsets: [Vec<&mut f64>; 3] = Default::default();
        for position in positions_mut(locations) {
            offsets[0].push(&mut position.lateral_offset);
            offsets[1].push(&mut position.vertical_offset);
            offsets[2].push(&mut position.longitudinal_offset);
        }
        let wanted = [self.offset_right, self.offset_up, self.offset_along];
        for (offsets, wanted) in offsets.into_iter().zip(wanted) {
            let Some(wanted) = wanted else { continue };
            check_finite("the offset", wanted)?;
            let first = *offsets[0];
            for offset in offsets {
                *offset = wanted + (*offset - first);
            }
        }
        Ok(())
    }
}

/// `distances`, all changed by as much as brings the first to `start`.
fn shifted(distances: &[f64], start: f64) -> impl Iterator<Item = f64> {
    distances
        .iter()
        .map(move |own| start + (own - distances[0]))
}

/// The distance on `line` that one of `distance` and `station` gives.
fn place(
    line: &Centreline<'_>,
    distance: Option<f64>,
    station: Option<f64>,
) -> Result<Option<f64>> {
    let point = match (distance, station) {
        (Some(distance), None) => line.at(distance)?,
        (None, Some(station)) => line.at_station(station)?,
        (None, None) => return Ok(None),
        (Some(_), Some(_)) => return Err(Error::query("give a distance or a station, not both")),
    };
    Ok(Some(point.distance))
}

//! Checks of one located element.

use super::values::{check_numbers, check_orientation, require};
use crate::error::Result;
use crate::model::data::{LocatedClass, LocatedElement};

/// Checks that `element` has a location, and that its numbers are usable.
pub(crate) fn check_located(element: &LocatedElement) -> Result<()> {
    require(!element.locations.is_empty(), "it has no location")?;
    check_orientation(&element.orientation)?;
    for position in element.positions() {
        check_numbers("its position", position.distance_along_from_start)?;
        check_numbers("its position", position.distance_along_from_referent)?;
        check_numbers("its position", position.offsets().to_array())?;
    }
    if let LocatedClass::AlignmentStation(mark) = element.class {
        check_numbers("its station", mark.station)?;
        check_numbers("its station", mark.incoming_station)?;
    }
    Ok(())
}

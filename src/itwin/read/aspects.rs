//! Linear locations, from the aspects that hold them.

use serde_json::Value;

use super::instance::EcInstance;
use super::inventory::Inventory;
use crate::error::{Error, Result};
use crate::itwin::classes::{self, AT_POSITION, FROM_POSITION, PositionNames, TO_POSITION};
use crate::itwin::json::{not_a, number, optional};
use crate::model::{DistanceExpression, Location};

/// Lengths that differ by less, in metres, are the same but for the last digits of their text.
pub(super) const SAME_LENGTH: f64 = 1e-8;

/// The location that an At or a FromTo aspect gives.
pub(super) fn location<'a>(aspect: EcInstance<'a>, inventory: &Inventory<'a>) -> Result<Location> {
    if aspect.is(classes::AT) {
        return Ok(Location::At(position(aspect, AT_POSITION, inventory)?));
    }
    Ok(Location::FromTo(
        position(aspect, FROM_POSITION, inventory)?,
        position(aspect, TO_POSITION, inventory)?,
    ))
}

/// The ids of the elements that the positions of an aspect are measured from.
pub(super) fn referents(aspect: EcInstance<'_>) -> impl Iterator<Item = &str> {
    let positions = [AT_POSITION, FROM_POSITION, TO_POSITION].into_iter();
    positions.filter_map(move |names| aspect.link(names.referent))
}

fn position<'a>(
    aspect: EcInstance<'a>,
    names: PositionNames,
    inventory: &Inventory<'a>,
) -> Result<DistanceExpression> {
    let referent = aspect.follow_strictly(names.referent)?;
    let mut position = distance_expression(aspect.get(names.position))
        .map_err(|error| error.context(names.position))?;
    position.referent = referent.map(|referent| inventory.global_id(inventory.host(referent)));
    Ok(position)
}

/// A `DistanceExpression`, which does not hold its referent. An unknown member is an error, so that
/// a misspelt offset does not pass for none.
fn distance_expression(value: &Value) -> Result<DistanceExpression> {
    let Some(members) = value.as_object() else {
        return Err(not_a("a DistanceExpression", value));
    };
    let mut position = DistanceExpression::default();
    for key in members.keys() {
        let given = optional(value, key, number)?;
        match key.to_ascii_lowercase().as_str() {
            "distancealongfromstart" => position.distance_along_from_start = given,
            "distancealongfromreferent" => position.distance_along_from_referent = given,
            "lateraloffsetfromilinearelement" => position.lateral_offset = given.unwrap_or(0.0),
            "verticaloffsetfromilinearelement" => position.vertical_offset = given.unwrap_or(0.0),
            _ => {
                return Err(Error::invalid(format_args!(
                    "a DistanceExpression has no `{key:.60}`"
                )));
            }
        }
    }
    Ok(position)
}

/// Whether the locations that were `found` in the aspects are still those that were `written`.
pub(super) fn is_unchanged(written: &[Location], found: &[Location]) -> bool {
    let mut pairs = written.iter().zip(found);
    written.len() == found.len() && pairs.all(|(a, b)| is_same_location(a, b))
}

fn is_same_location(a: &Location, b: &Location) -> bool {
    let mut pairs = a.positions().zip(b.positions());
    a.positions().count() == b.positions().count() && pairs.all(|(a, b)| is_same_position(a, b))
}

fn is_same_position(a: &DistanceExpression, b: &DistanceExpression) -> bool {
    a.referent == b.referent
        && is_same_distance(a.distance_along_from_start, b.distance_along_from_start)
        && is_same_distance(
            a.distance_along_from_referent,
            b.distance_along_from_referent,
        )
        && (a.lateral_offset - b.lateral_offset).abs() < SAME_LENGTH
        && (a.vertical_offset - b.vertical_offset).abs() < SAME_LENGTH
}

fn is_same_distance(a: Option<f64>, b: Option<f64>) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => (a - b).abs() < SAME_LENGTH,
        _ => a == b,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_last_digit_is_no_edit_and_a_micrometre_is_one() {
        let at = |distance| [Location::At(DistanceExpression::absolute(distance))];
        assert!(is_unchanged(&at(310.0), &at(310.0 + 1e-12)));
        assert!(!is_unchanged(&at(310.0), &at(310.0 + 1e-6)));
        assert!(!is_unchanged(&at(310.0), &[]));
    }
}

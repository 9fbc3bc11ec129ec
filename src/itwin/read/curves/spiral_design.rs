//! The five values that define a spiral, of which any one may be missing.
//!
//! We write a length and no end bearing, and an iModel gives back an end bearing and no length.
//! Under every law a spiral turns by its length times its mean curvature, which gives the fifth.

use serde_json::Value;

use crate::error::{Error, Result};
use crate::itwin::json::{angle, number, optional};
use crate::model::{MILLIMETRE, reciprocal};

/// What a spiral says of itself. Curvatures are positive to the left, and bearings in radians.
#[derive(Clone, Copy)]
pub(super) struct SpiralValues {
    pub(super) start_curvature: Option<f64>,
    pub(super) end_curvature: Option<f64>,
    pub(super) start_bearing: Option<f64>,
    pub(super) end_bearing: Option<f64>,
    pub(super) length: Option<f64>,
}

/// A spiral with nothing missing.
#[derive(Clone, Copy)]
pub(super) struct SpiralDesign {
    pub(super) start_curvature: f64,
    pub(super) end_curvature: f64,
    pub(super) start_bearing: f64,
    pub(super) length: f64,
}

impl SpiralValues {
    pub(super) fn read(data: &Value) -> Result<Self> {
        Ok(Self {
            start_curvature: optional(data, "startRadius", number)?.map(reciprocal),
            end_curvature: optional(data, "endRadius", number)?.map(reciprocal),
            start_bearing: optional(data, "startBearing", angle)?,
            end_bearing: optional(data, "endBearing", angle)?,
            length: optional(data, "length", number)?.or(optional(data, "curveLength", number)?),
        })
    }

    /// Works out the missing value, or checks that all five agree.
    pub(super) fn complete(self) -> Result<SpiralDesign> {
        let turn = self.turn();
        let [start, end, length] = self.curvatures_and_length().ok_or_else(too_few)?;
        if !(length >= 0.0 && length.is_finite()) {
            return Err(Error::invalid(
                "its length is negative, or does not follow from its radii and bearings",
            ));
        }
        let own_turn = length * start.midpoint(end);
        if let Some(turn) = turn
            && (turn - own_turn).abs() * length > MILLIMETRE
        {
            return Err(turns_disagree(own_turn, turn));
        }
        let from_end = self.end_bearing.map(|bearing| bearing - own_turn);
        Ok(SpiralDesign {
            start_curvature: start,
            end_curvature: end,
            start_bearing: self.start_bearing.or(from_end).ok_or_else(too_few)?,
            length,
        })
    }

    fn turn(self) -> Option<f64> {
        Some(self.end_bearing? - self.start_bearing?)
    }

    fn curvatures_and_length(self) -> Option<[f64; 3]> {
        let stated = (self.start_curvature, self.end_curvature, self.length);
        Some(match stated {
            (Some(start), Some(end), Some(length)) => [start, end, length],
            (Some(start), Some(end), None) => {
                [start, end, (2.0 * self.turn()? / (start + end)).abs()]
            }
            (None, Some(end), Some(length)) => [2.0 * self.turn()? / length - end, end, length],
            (Some(start), None, Some(length)) => {
                [start, 2.0 * self.turn()? / length - start, length]
            }
            _ => return None,
        })
    }
}

fn too_few() -> Error {
    Error::invalid("it needs four of startRadius, endRadius, startBearing, endBearing and length")
}

fn turns_disagree(by_radii: f64, by_bearings: f64) -> Error {
    Error::invalid(format_args!(
        "its radii and length turn it by {:.6}°, but its bearings by {:.6}°",
        by_radii.to_degrees(),
        by_bearings.to_degrees()
    ))
    .advise(
        "a radius is positive to the left; \
         an iModel corrupts a spiral whose radii have opposite signs",
    )
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn any_four_values_give_the_fifth() {
        // 128 m at a mean curvature of 3/1024 turn by 3/8 of a radian.
        let whole = json!({
            "startRadius": 512, "endRadius": 256, "length": 128,
            "startBearing": {"radians": 1.0}, "endBearing": {"radians": 1.375},
        });
        for missing in whole.as_object().unwrap().keys() {
            let mut data = whole.clone();
            data[missing] = Value::Null;
            let design = SpiralValues::read(&data).unwrap().complete().unwrap();
            let curvatures = [design.start_curvature, design.end_curvature];
            assert_eq!(curvatures, [1.0 / 512.0, 1.0 / 256.0], "{missing}");
            assert_eq!([design.start_bearing, design.length], [1.0, 128.0]);
        }
    }
}

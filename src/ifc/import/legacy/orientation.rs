//! How the two vectors of an `IfcOrientationExpression` are meant. The standard does not say, and exporters differ.

use glam::{DAffine3, DMat3};

use crate::error::{Hint, Result};
use crate::ifc::axes::Axes;
use crate::ifc::import::Source;
use crate::ifc::import::linear::Linear;
use crate::ifc::import::placements::STALE;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// A cached axis within this of a vector is that vector.
const SAME_AXIS: f64 = 0.05;

/// Which of the product's axes the cached position shows `LateralAxisDirection` to be.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::ifc::import) enum Lateral {
    X,
    Y,
    Unknown,
}

/// Some exporters cache the origin for every product, so only a cache at the right spot is evidence.
pub(super) fn weigh_cache(linear: &mut Linear, cached: Option<(DAffine3, bool)>) {
    let spot = linear.frame.transform_point3(linear.on.own.translation);
    let cached = cached.filter(|(cached, has_axes)| {
        *has_axes && (cached.translation - spot).truncate().length() < STALE
    });
    linear.vote.take_if(|_| cached.is_none());
    let lateral = linear
        .cartesian
        .map(|turn| linear.frame.matrix3 * turn.y_axis);
    linear.lateral = Some(
        match cached.zip(lateral).filter(|_| linear.vote != Some(false)) {
            Some(((cached, _), lateral)) if cached.x_axis.abs_diff_eq(lateral, SAME_AXIS) => {
                Lateral::X
            }
            Some(((cached, _), lateral)) if cached.y_axis.abs_diff_eq(lateral, SAME_AXIS) => {
                Lateral::Y
            }
            _ => Lateral::Unknown,
        },
    );
}

/// Takes the vectors as the cartesian y and z axes, unless the user or the file's cached positions say otherwise.
pub(in crate::ifc::import) fn turn_all(
    source: &Source<'_>,
    numbers: &[InstanceId],
    all: &mut [Result<Linear>],
    axes: Axes,
    report: &mut Report,
) {
    let count = |wanted: &dyn Fn(&Linear) -> bool| {
        all.iter()
            .flatten()
            .filter(|linear| linear.lateral.is_some() && wanted(linear))
            .count()
    };
    let [x, y] = [Lateral::X, Lateral::Y].map(|axis| count(&|linear| linear.lateral == Some(axis)));
    let relative = count(&|linear| linear.vote == Some(false));
    let is_relative = axes == Axes::Curve || (axes == Axes::Auto && relative > x.max(y));
    let is_square = |turn: DMat3| (turn.x_axis.x * turn.x_axis.y).abs() < 1e-3;
    for (linear, &number) in all.iter_mut().zip(numbers) {
        let Some(linear) = linear
            .as_mut()
            .ok()
            .filter(|linear| linear.lateral.is_some())
        else {
            continue;
        };
        // Taken, so that it has no say in how the file's other placements are read.
        linear.vote = None;
        let Some(mut turn) = linear.cartesian.take().filter(|_| !is_relative) else {
            continue;
        };
        if axes == Axes::Auto && x > y {
            turn = DMat3::from_cols(turn.y_axis, -turn.x_axis, turn.z_axis);
            report.warn(WarningCode::LateralIsX, || {
                let message =
                    "the file's cached positions show that LateralAxisDirection is the x axis, so it is read so";
                source.error_at(number, message).hint(Hint::ForceLateralY)
            });
        } else if axes == Axes::Auto
            && y == 0
            && is_square(linear.on.own.matrix3)
            && !is_square(turn)
        {
            report.warn(WarningCode::DoubtfulAxes, || {
                let message = "the orientation is read as cartesian, which sets the element askew to the curve";
                source.error_at(number, message).hint(Hint::TryCurveAxes)
            });
        }
        linear.on.own.matrix3 = turn;
    }
}

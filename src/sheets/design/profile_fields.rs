//! The columns of a table of vertical segments.

use crate::model::VerticalKind as Kind;
use crate::sheets::read::{Quantity, TableField};

pub(super) const HEIGHT: TableField =
    TableField::length("start_height height start_elevation elevation start_level level z");
pub(super) const END_HEIGHT: TableField = TableField::length("end_height");
pub(super) const START_GRADIENT: TableField = TableField::new(
    Quantity::Gradient,
    "start_gradient gradient start_grade grade slope g1",
);
pub(super) const END_GRADIENT: TableField =
    TableField::new(Quantity::Gradient, "end_gradient end_grade g2");
/// The radius at which a clothoid starts, positive in a sag.
pub(super) const START_RADIUS: TableField = TableField::length("clothoid_start_radius");

pub(super) const PARABOLA: (Kind, &str) = (Kind::ParabolicArc, "parabola parabolic_arc parabolic");
pub(super) const CIRCLE: (Kind, &str) = (Kind::CircularArc, "circle circular_arc circular arc");

pub(crate) const KINDS: [(Kind, &str); 4] = [
    (
        Kind::ConstantGradient,
        "gradient constant_gradient line straight grade tangent",
    ),
    PARABOLA,
    CIRCLE,
    (Kind::Clothoid, "clothoid"),
];

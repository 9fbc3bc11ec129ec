//! The columns of a table of cant segments.

use super::segments::law_names;
use crate::model::CantKind as Kind;
use crate::sheets::read::TableField;

/// The heights of the left rail at the start and the end.
pub(super) const LEFT: [TableField; 2] = [
    TableField::length("start_left start_cant_left cant_left left"),
    TableField::length("end_left end_cant_left"),
];
pub(super) const RIGHT: [TableField; 2] = [
    TableField::length("start_right start_cant_right cant_right right"),
    TableField::length("end_right end_cant_right"),
];
/// How much higher the right rail is than the left, at the start and the end.
pub(super) const CANT: [TableField; 2] = [
    TableField::length("start_cant"),
    TableField::length("end_cant"),
];
pub(super) const RAIL_HEADS: TableField = TableField::length("rail_head_distance");

pub(crate) const KINDS: [(Kind, &str); 7] = [
    (Kind::Constant, "constant constant_cant"),
    (Kind::Linear, "linear linear_transition ramp"),
    (Kind::Helmert, law_names::HELMERT),
    (Kind::Bloss, law_names::BLOSS),
    (Kind::Cosine, law_names::COSINE),
    (Kind::Sine, law_names::SINE),
    (Kind::VienneseBend, law_names::VIENNESE_BEND),
];

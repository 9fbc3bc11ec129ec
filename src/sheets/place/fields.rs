//! The columns of a table of products. They include all that `chainage placements` prints.

use crate::sheets::read::{
    DISTANCE, NAME, Quantity, SERIAL, STATION, TableField, TableSchema, X, Y,
};

pub(super) const GLOBAL_ID: TableField = TableField::text("global_id guid ifc_guid");
pub(super) const CLASS: TableField =
    TableField::text("class ifc_class ifc_entity entity type_of_element element_type type");
pub(super) const ALIGNMENT: TableField = TableField::text("alignment alignment_name");
pub(super) const DESCRIPTION: TableField = TableField::text("description");
pub(super) const PREDEFINED_TYPE: TableField = TableField::text("predefined_type");
pub(super) const BASIS: TableField = TableField::text("basis");
pub(super) const SIDE: TableField = TableField::text("side");
pub(super) const ALONG: TableField =
    TableField::length("offset_along offset_longitudinal longitudinal_offset");
pub(super) const ROTATION: TableField = TableField::new(Quantity::Angle, "rotation angle");
/// How far a point lies beyond an end of its alignment, as `chainage locate` prints it.
pub(super) const BEYOND_END: TableField = TableField::length("beyond_end");

/// The columns of one end of a location.
pub(super) struct EndFields {
    pub(super) distance: TableField,
    pub(super) station: TableField,
    /// The name of a post, with or without the way past it.
    pub(super) post: TableField,
    pub(super) past_post: TableField,
    /// A lateral offset that is positive to the right.
    pub(super) right: TableField,
    /// A lateral offset that is positive to the left.
    pub(super) left: TableField,
    /// A lateral offset whose header does not say on which side it is positive.
    pub(super) lateral: TableField,
    pub(super) up: TableField,
    /// The height that the end is to have, in place of `up`.
    pub(super) elevation: TableField,
    pub(super) point: [TableField; 3],
}

/// A place, or the start of a span.
pub(super) const AT: EndFields = EndFields {
    distance: DISTANCE,
    station: STATION,
    post: TableField::text("post km_post kilometre_post kilometer_post mile_post referent"),
    past_post: TableField::length("past_post metres_past meters_past distance_from_referent"),
    right: TableField::length(
        "offset_right right_offset right offset_right_positive offset_positive_right",
    ),
    left: TableField::length(
        "offset_left left_offset left offset_left_positive offset_positive_left",
    ),
    lateral: TableField::length(
        "offset offset_lateral lateral_offset offset_horizontal horizontal_offset lateral",
    ),
    up: TableField::length("offset_up offset_vertical vertical_offset up"),
    elevation: TableField::length(
        "elevation elev reduced_level rl ortho_height orthometric_height from_elevation \
         start_elevation",
    ),
    point: [X, Y, TableField::length("z")],
};

/// The end of a span.
pub(super) const TO: EndFields = EndFields {
    distance: TableField::length("to_distance end_distance"),
    station: TableField::length(
        "to_station end_station to_chainage end_chainage to_mileage end_mileage",
    ),
    post: TableField::text("to_post end_post to_referent"),
    past_post: TableField::length("to_past_post end_past_post"),
    right: TableField::length("to_offset_right"),
    left: TableField::length("to_offset_left"),
    lateral: TableField::length("to_offset end_offset"),
    up: TableField::length("to_offset_up"),
    elevation: TableField::length("to_elevation end_elevation"),
    point: [
        TableField::length("to_x"),
        TableField::length("to_y"),
        TableField::length("to_z"),
    ],
};

#[rustfmt::skip]
pub(super) const SCHEMA: TableSchema = TableSchema {
    fields: &[
        GLOBAL_ID, NAME, CLASS, PREDEFINED_TYPE, DESCRIPTION, ALIGNMENT,
        BASIS, SIDE, ROTATION, ALONG, BEYOND_END,
        AT.distance, AT.station, AT.post, AT.past_post, AT.right, AT.left, AT.lateral, AT.up,
        AT.point[0], AT.point[1], AT.point[2], AT.elevation,
        TO.distance, TO.station, TO.post, TO.past_post, TO.right, TO.left, TO.lateral, TO.up,
        TO.point[0], TO.point[1], TO.point[2], TO.elevation,
        SERIAL,
    ],
    required: &[&[DISTANCE, STATION, AT.post, GLOBAL_ID]],
};

//! iTwin element props.

mod props;

//! Each kind of shape.

//! Extents as linear locations.

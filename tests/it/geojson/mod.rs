//! GeoJSON.

mod writing;

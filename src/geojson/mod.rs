//! GeoJSON (RFC 7946): alignments and located elements in WGS 84 longitudes and latitudes.
//!
//! The format knows one reference system and straight lines only. So `system` finds the model's
//! projected system by its `epsg` code, `datum` makes the definition usable without grid files, and
//! `reprojection` takes points to degrees and doubts those that come out far from the system's
//! area. `geometry` strokes curves to a tolerance, `properties` flattens the attributes, and
//! `collection` streams the features. Surveys in degrees take `reprojection` the other way.

mod collection;
mod geometry;
mod longitude;
mod properties;

pub(crate) use collection::write;
pub(crate) use collection::write as write_on_map;

//! GeoJSON (RFC 7946): alignments and located elements in WGS 84 longitudes and latitudes.

mod datum;
mod features;
mod globe;
mod system;

pub(crate) use features::write;

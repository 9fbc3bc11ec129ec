//! GeoJSON. The longitudes and latitudes that are expected come from pyproj.

mod features;
mod grid;
mod support;
mod systems;

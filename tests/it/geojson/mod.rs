//! GeoJSON. The longitudes and latitudes that are expected come from pyproj.

mod features;
mod support;
mod systems;

//! iTwin element props. `tools/imodel` tests them in a real iModel.

mod asset_data;
mod curves;
mod edits;
mod elements;
mod faults;
pub mod geolocation;
mod helpers;
pub mod positions;
mod writing;

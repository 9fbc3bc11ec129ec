//! iTwin element props. `tools/imodel` tests them in a real iModel.

mod curves;
mod edits;
mod elements;
mod faults;
mod helpers;
mod writing;

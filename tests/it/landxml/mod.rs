//! LandXML.

mod documents;
mod helpers;
mod plan;
mod stationed;
mod writing;

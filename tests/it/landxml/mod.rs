//! LandXML.

mod reading;
mod writing;

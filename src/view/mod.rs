//! One offline HTML page of a model: plan, profile, curvature, cant, elements and findings.
//!
//! The markup, styles and script in `page/` are the same for every model. `lines`, `elements` and
//! `findings` turn the model into the `data` that the script draws, with curves as fitted `series`,
//! and `document` joins it all into one file.

mod builder;
mod data;
mod document;
mod elements;
mod findings;
mod lines;
mod series;

pub use builder::Page;

//! Locating surveyed points, from a table or from arrays.
//!
//! A `surveyor` takes each point from its `system` to the project, has the locator place it, and
//! warns of results that look like a mistake. For a point that is far from every alignment,
//! `far_off` tries the usual slips until one brings it near. `table` streams the rows of a table
//! through a surveyor.

mod far_off;
mod options;
mod surveyor;
mod system;
mod table;

pub use options::SurveyOptions;
pub use surveyor::Surveyor;
pub use table::{Survey, SurveyRow};

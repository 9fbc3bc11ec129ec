//! The page.

mod page;

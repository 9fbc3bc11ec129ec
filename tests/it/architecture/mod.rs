//! The source itself keeps the shape that `docs/architecture.md` describes.

mod imports;
mod names;
mod source;

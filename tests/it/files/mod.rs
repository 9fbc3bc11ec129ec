//! Recognising input and writing output.

mod archives;
mod cancellation;
mod encodings;
mod originals;
mod output;
#[cfg(unix)]
mod unix;

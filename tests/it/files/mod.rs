//! Recognising input and writing output.

mod output;

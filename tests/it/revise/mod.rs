//! `revise` and `convert --alignment`.

mod add;
mod command;
pub mod extract;
mod replace;
mod restation;
pub mod reverse;
pub mod support;

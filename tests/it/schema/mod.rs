//! The declarations of each edition, and the commands that rest on them alone.

mod declarations;
mod examples;
mod ifc2x3;
mod show;

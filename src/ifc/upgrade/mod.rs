//! A whole file of an older edition as IFC4X3_ADD2.
//!
//! First [`records`] moves each instance's attributes by name. In the file that this gives, what
//! has changed its meaning is rebuilt from the old file's model: [`alignments`], [`structure`],
//! [`placements`], [`referents`] and [`sweeps`]. [`header`], [`precision`], [`systems`] and
//! [`review`] see to what only the current edition's rules ask. Then [`losses`] removes and lists
//! what has no counterpart. Last, [`verify`] reads the result and compares the two models, and
//! [`inherited`] warns of what is still not valid in it.
//!
//! Every instance keeps its number throughout, so a step can look up in the old file what an
//! instance meant, and edit it in the new one.

mod alignments;
mod file;
mod header;
mod inherited;
mod layouts;
mod losses;
mod objects;
mod old_file;
mod parameters;
mod placements;
mod precision;
mod records;
mod referents;
mod representations;
mod review;
mod structure;
mod sweeps;
mod systems;
#[cfg(test)]
mod tests;
mod values;
mod verify;

pub(crate) use file::upgrade;

//! The sixth stage: the products that lie along alignments, with their ids and linear locations.
//!
//! 1. A product is a candidate if it is a referent, if a referent positions it, or if its placement
//!    is located (`candidates`).
//! 2. The candidates, the project and the alignments get their ids (`ids`, `alignment_objects`).
//! 3. Each referent gets a place on its own alignment, even if its placement gives none
//!    (`referents`), and the first station of each alignment is its start station (`stations`).
//! 4. A product's place and its referents together make its locations (`locations`): the names of
//!    the relationships say which position each referent marks (`positioning`, `extents`), and a
//!    product on a local placement keeps its point (`own_point`), unless the referents record
//!    how far its shape reaches (`recorded`).
//! 5. The referents that an export added are folded away, unless they have been edited (`added`).

mod added;
mod alignment_objects;
mod candidates;
mod extents;
mod ids;
mod inputs;
mod locate;
mod locations;
mod own_point;
mod positioning;
mod recorded;
mod referents;
mod stations;

pub(super) use alignment_objects::AlignmentObject;
pub(super) use ids::IdRegistry;
pub(super) use locate::{LocatedProduct, Products, locate};
pub(super) use locations::PlaceSource;

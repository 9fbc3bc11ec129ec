//! Works out the model that the merged file is to have, before anything is put in IFC's terms.
//!
//! Not every difference between a model and its base is an edit. The base may have moved on, or the
//! model's source may have had no place for a thing. The model's baseline says which it is:
//!
//! | the model was read from | its edits are | see |
//! | --- | --- | --- |
//! | IFC | what differs from the baseline | `three_way` |
//! | LandXML, tables or iTwin props | what it states otherwise than the base | `partial` |
//! | a model file of version 1 | what differs from the base as it was read then | `version_1` |
//! | a model file with no baseline | whatever differs from the base | |

mod conflict;
mod layouts;
mod matching;
mod outcome;
mod partial;
mod past;
mod profiles;
mod references;
mod skipped;
mod stations;
mod target;
mod three_way;
mod values;
mod version_1;

pub(super) use target::{Counterpart, target_model};

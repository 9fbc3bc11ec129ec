//! Checks of the model as a whole, which no one object can be blamed for.

use rustc_hash::FxHashMap;

use super::values::{check_numbers, require};
use crate::error::{Error, Result};
use crate::limits::MAX_INHERITED_STATIONS;
use crate::model::data::{GlobalId, LocatedClass, Model, USABLE_FACTORS};

/// Checks the units, the map conversion and the size of the stationing.
pub(crate) fn check_whole(model: &Model) -> Result<()> {
    model.units.length.check_length()?;
    model.units.angle.check_angle()?;
    if let Some(map) = &model.map_conversion {
        let unit_verdict = map.map_unit.check_length();
        unit_verdict.map_err(|error| error.context("in the map conversion"))?;
        check_scale(map.scale)?;
        check_numbers("the map conversion", map.origin)?;
        check_numbers("the map conversion", [map.rotation])?;
    }
    if inherited_stations(model) > MAX_INHERITED_STATIONS {
        return Err(Error::limit(format_args!(
            "child alignments inherit over {MAX_INHERITED_STATIONS} stationed referents in all, \
             which is the limit"
        )));
    }
    Ok(())
}

fn check_scale(scale: [f64; 3]) -> Result<()> {
    require(
        scale.iter().all(|factor| USABLE_FACTORS.contains(factor)),
        "the map's scale is not between 1e-9 and 1e9",
    )
}

/// How many stationed referents are copied to children. Each child that shares a plan gets its own
/// copy of the parent's stationing, so a small file could ask for a great deal of memory.
fn inherited_stations(model: &Model) -> usize {
    let mut child_counts: FxHashMap<GlobalId, usize> = FxHashMap::default();
    for alignment in &model.alignments {
        if let (None, Some(parent)) = (&alignment.horizontal, alignment.parent) {
            *child_counts.entry(parent).or_default() += 1;
        }
    }
    if child_counts.is_empty() {
        return 0;
    }
    model
        .located_elements
        .iter()
        .filter(|element| matches!(element.class, LocatedClass::AlignmentStation(_)))
        .filter_map(|referent| child_counts.get(&referent.along))
        .sum()
}

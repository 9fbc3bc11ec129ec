//! Every attribute of every instance through chainage's public API, with text decoded and numbers parsed.

use std::hint::black_box;

use chainage::rayon::prelude::*;
use chainage::{Instance, Result, StepFile};

/// Has each simple value handed over in turn.
pub fn visit_values(path: &str) -> Result<()> {
    walk(path, |instance| {
        instance.for_each_value(|position, value| drop(black_box((position, value))))
    })
}

/// Builds each instance's values as a tree and drops it, as ifc-lite's decoder does.
pub fn build_values(path: &str) -> Result<()> {
    walk(path, |instance| black_box(instance.values()).map(drop))
}

fn walk(path: &str, read: impl Fn(Instance<'_>) -> Result<()> + Send + Sync) -> Result<()> {
    let file = StepFile::open(path)?;
    file.par_instances().try_for_each(read)?;
    println!("{}", file.instance_count());
    Ok(())
}

//! Removes the unsound parts of a model, so that the sound rest can be used.

use rustc_hash::{FxHashMap, FxHashSet};

use super::data::{GlobalId, LocatedElement, Model};
use super::network::Network;
use super::validate::Fault;
use crate::error::{Error, Result};

impl Model {
    /// Removes whatever is unsound, and whatever lies along it or is measured from it. Returns the
    /// reason for each removal.
    ///
    /// A removal can make other objects unsound, so it checks again until no fault is left.
    pub(crate) fn remove_unsound(&mut self) -> Result<Vec<Fault>> {
        let mut removed = Vec::new();
        loop {
            let (_, mut faults) = Network::build(self)?;
            if faults.is_empty() {
                return Ok(removed);
            }
            add_dependants(&self.located_elements, &mut faults);
            self.remove(&faults.iter().map(|fault| fault.id).collect());
            let ids = faults.iter().map(|fault| fault.id);
            self.baseline.skipped.extend(ids);
            removed.extend(faults);
        }
    }

    /// Removes the objects with these ids, and clears every optional reference to them.
    pub(crate) fn remove(&mut self, ids: &FxHashSet<GlobalId>) {
        for list in [
            &mut self.types,
            &mut self.design_alignments,
            &mut self.elements,
        ] {
            list.retain_mut(|element| {
                clear_if_among(ids, &mut element.parent);
                clear_if_among(ids, &mut element.type_definition);
                !ids.contains(&element.global_id)
            });
        }
        self.alignments.retain_mut(|alignment| {
            clear_if_among(ids, &mut alignment.parent);
            clear_if_among(ids, &mut alignment.type_definition);
            clear_if_among(ids, &mut alignment.design_alignments);
            clear_if_among(ids, &mut alignment.linear_element_source);
            !ids.contains(&alignment.global_id)
        });
        self.located_elements.retain_mut(|element| {
            clear_if_among(ids, &mut element.parent);
            clear_if_among(ids, &mut element.type_definition);
            clear_if_among(ids, &mut element.subject);
            !ids.contains(&element.global_id)
        });
    }
}

fn clear_if_among(ids: &FxHashSet<GlobalId>, reference: &mut Option<GlobalId>) {
    reference.take_if(|target| ids.contains(target));
}

/// Adds a fault for whatever is measured from a faulty referent, directly or through others.
/// Without this, each link of a chain of referents would cost one more check of the whole model.
fn add_dependants(elements: &[LocatedElement], faults: &mut Vec<Fault>) {
    let mut dependants: FxHashMap<GlobalId, Vec<&LocatedElement>> = FxHashMap::default();
    for element in elements {
        for referent in element.positions().filter_map(|position| position.referent) {
            dependants.entry(referent).or_default().push(element);
        }
    }
    let mut pending: Vec<GlobalId> = faults.iter().map(|fault| fault.id).collect();
    let mut faulty: FxHashSet<GlobalId> = pending.iter().copied().collect();
    while let Some(referent) = pending.pop() {
        for element in dependants.remove(&referent).unwrap_or_default() {
            if faulty.insert(element.global_id) {
                let error = Error::invalid(format_args!(
                    "it is measured from {referent}, which is unsound"
                ));
                faults.push(Fault::new(element.object(), error));
                pending.push(element.global_id);
            }
        }
    }
}

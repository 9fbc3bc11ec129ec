//! How much a format would write that repeats each property set for every object that has it.
//!
//! In memory and in IFC, one set can serve thousands of objects. A small file with a large set that
//! is widely shared would then grow a thousandfold.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::data::{Model, PropertySet, PropertyValue};

/// What a property takes in a text format besides its name and its text, roughly.
const BYTES_AROUND_A_PROPERTY: u64 = 48;

/// Repeats of this many bytes in all do no harm.
const HARMLESS_BYTES: u64 = 16 << 20;

/// Nor do this many for each object, which is some fifty properties.
const HARMLESS_BYTES_AN_OBJECT: u64 = 4 << 10;

impl Model {
    /// The bytes that all repeats of shared sets would take, if that is out of proportion to the
    /// model.
    pub(crate) fn excessive_repeats(&self) -> Option<u64> {
        let mut sizes: FxHashMap<*const PropertySet, u64> = FxHashMap::default();
        let (mut objects, mut repeats) = (0, 0);
        for object in self.objects() {
            objects += 1;
            let sets = object.property_sets.0.values();
            for set in sets.filter(|set| Arc::strong_count(set) > 1) {
                sizes
                    .entry(Arc::as_ptr(set))
                    .and_modify(|size| repeats += *size)
                    .or_insert_with(|| size_of_set(set));
            }
        }
        let harmless = HARMLESS_BYTES.max(objects * HARMLESS_BYTES_AN_OBJECT);
        (repeats > harmless).then_some(repeats)
    }
}

fn size_of_set(set: &PropertySet) -> u64 {
    let mut size = 0;
    for (name, property) in set {
        let members = property.value.members().iter();
        let values: usize = members.map(size_of_value).sum();
        size += BYTES_AROUND_A_PROPERTY + (name.len() + values) as u64;
    }
    size
}

fn size_of_value(value: &PropertyValue) -> usize {
    value.as_text().map_or(size_of::<f64>(), str::len)
}

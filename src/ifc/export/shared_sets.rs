//! Property sets that a new file states once for all the objects that have them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::instance_id::InstanceId;
use crate::model::PropertySet;

/// The instance of each set that has been written. It holds on to the sets, so that an address
/// stays theirs.
#[derive(Default)]
pub(crate) struct SetInstances {
    by_address: FxHashMap<(String, *const PropertySet), (InstanceId, Arc<PropertySet>)>,
    /// Which equal sets share an address depends on the threads that read them, so the text
    /// decides.
    by_text: FxHashMap<String, InstanceId>,
}

impl SetInstances {
    pub(super) fn find(&mut self, name: &str, set: &Arc<PropertySet>) -> Option<InstanceId> {
        if let Some((instance, _)) = self.by_address.get(&(name.into(), Arc::as_ptr(set))) {
            return Some(*instance);
        }
        let instance = *self.by_text.get(&text_of(name, set))?;
        self.remember_address(name, set, instance);
        Some(instance)
    }

    pub(super) fn remember(&mut self, name: &str, set: &Arc<PropertySet>, instance: InstanceId) {
        self.by_text.insert(text_of(name, set), instance);
        self.remember_address(name, set, instance);
    }

    fn remember_address(&mut self, name: &str, set: &Arc<PropertySet>, instance: InstanceId) {
        let key = (name.into(), Arc::as_ptr(set));
        self.by_address.insert(key, (instance, set.clone()));
    }
}

fn text_of(name: &str, set: &PropertySet) -> String {
    serde_json::to_string(&(name, set)).unwrap_or_default()
}

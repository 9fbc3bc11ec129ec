//! Answers that threads share, so that each is worked out about once.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

pub(super) struct SharedMemo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for SharedMemo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> SharedMemo<K, V> {
    /// The answer for `key`. No lock is held during `work_out`, so that may ask for other answers.
    pub(super) fn get_or(&self, key: K, work_out: impl FnOnce() -> V) -> V {
        if let Some(known) = self.lock().get(&key) {
            return known.clone();
        }
        let answer = work_out();
        self.lock().insert(key, answer.clone());
        answer
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, FxHashMap<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

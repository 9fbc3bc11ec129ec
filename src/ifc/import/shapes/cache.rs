//! A map that threads share, and that forgets what has not been asked for lately.

use std::hash::Hash;
use std::mem;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

/// Keeps two generations. When the young one is full it becomes the old one, and what is asked for
/// in the old one is young again.
pub(super) struct RecentCache<K, V> {
    /// The weight that fills a generation.
    capacity: usize,
    generations: Mutex<Generations<K, V>>,
}

struct Generations<K, V> {
    young: FxHashMap<K, (V, usize)>,
    old: FxHashMap<K, (V, usize)>,
    young_weight: usize,
}

impl<K: Hash + Eq + Copy, V: Clone> RecentCache<K, V> {
    pub(super) fn new(capacity: usize) -> Self {
        let generations = Mutex::new(Generations {
            young: FxHashMap::default(),
            old: FxHashMap::default(),
            young_weight: 0,
        });
        Self {
            capacity,
            generations,
        }
    }

    pub(super) fn get(&self, key: K) -> Option<V> {
        self.lock().get(key)
    }

    /// The value of `key`, which is `new()` if there is none. Other threads wait meanwhile.
    pub(super) fn get_or_insert(&self, key: K, new: impl FnOnce() -> V) -> V {
        let mut generations = self.lock();
        generations.get(key).unwrap_or_else(|| {
            let value = new();
            generations.young.insert(key, (value.clone(), 0));
            value
        })
    }

    /// Adds a value, or gives it its weight.
    pub(super) fn insert(&self, key: K, value: V, weight: usize) {
        let mut generations = self.lock();
        if generations.young_weight >= self.capacity {
            generations.old = mem::take(&mut generations.young);
            generations.young_weight = 0;
        }
        generations.young.insert(key, (value, weight));
        generations.young_weight += weight;
    }

    fn lock(&self) -> MutexGuard<'_, Generations<K, V>> {
        (self.generations.lock()).unwrap_or_else(PoisonError::into_inner)
    }
}

impl<K: Hash + Eq, V: Clone> Generations<K, V> {
    fn get(&mut self, key: K) -> Option<V> {
        if let Some((value, _)) = self.young.get(&key) {
            return Some(value.clone());
        }
        let (value, weight) = self.old.remove(&key)?;
        self.young.insert(key, (value.clone(), weight));
        self.young_weight += weight;
        Some(value)
    }
}

//! A JSON object in which a repeated key is an error.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};

/// Values by name, in the order of the file.
pub(super) struct UniqueKeys<V>(pub(super) IndexMap<Arc<str>, V, FxBuildHasher>);

struct UniqueKeysVisitor<V>(PhantomData<V>);

impl<'de, V: Deserialize<'de>> Deserialize<'de> for UniqueKeys<V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(UniqueKeysVisitor(PhantomData))
    }
}

impl<'de, V: Deserialize<'de>> Visitor<'de> for UniqueKeysVisitor<V> {
    type Value = UniqueKeys<V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut map = IndexMap::default();
        while let Some(key) = entries.next_key::<Arc<str>>()? {
            match map.entry(key) {
                Entry::Vacant(place) => place.insert(entries.next_value()?),
                Entry::Occupied(taken) => {
                    let key = taken.key();
                    return Err(A::Error::custom(format_args!("duplicate field `{key}`")));
                }
            };
        }
        Ok(UniqueKeys(map))
    }
}

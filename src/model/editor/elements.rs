//! The edited model, with the index and the distances of each located element.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, ErrorCode, Result};
use crate::model::data::{GlobalId, LocatedElement, Model};
use crate::model::prepared::PositionDistances;
use crate::model::shared::SharedNetwork;

/// A network, and the edits that have been made since.
#[derive(Clone, Debug)]
pub(super) struct EditedElements {
    /// The model as it was before the edits.
    pub(super) before: SharedNetwork,
    /// Shared with `before` until the first edit. Removed elements keep their places in it until
    /// [`Self::refresh`], so that no index changes.
    model: Arc<Model>,
    /// The index of each element that `before` lacks.
    added: FxHashMap<GlobalId, usize>,
    /// The distances of the elements that are new or have moved.
    distances: FxHashMap<GlobalId, PositionDistances>,
    /// Every object that has ever been removed.
    removed: FxHashSet<GlobalId>,
}

impl EditedElements {
    pub(super) fn new(before: SharedNetwork) -> Self {
        Self {
            model: before.model().clone(),
            before,
            added: FxHashMap::default(),
            distances: FxHashMap::default(),
            removed: FxHashSet::default(),
        }
    }

    /// Makes `before` the network of the model as it is now.
    pub(super) fn refresh(&mut self) -> Result<()> {
        let mut model = self.model.clone();
        if !self.removed.is_empty() {
            Arc::make_mut(&mut model).remove(&self.removed);
        }
        self.before = SharedNetwork::new(model.clone())?;
        self.model = model;
        self.added.clear();
        self.distances.clear();
        Ok(())
    }

    pub(super) fn is_removed(&self, id: GlobalId) -> bool {
        self.removed.contains(&id)
    }

    /// The located element with this id, and the distance of each of its positions.
    pub(super) fn get(&self, id: GlobalId) -> Result<(&LocatedElement, &[f64])> {
        let element = &self.model.located_elements[self.index(id)?];
        let distances = match self.distances.get(&id) {
            Some(distances) => &distances[..],
            None => self
                .before
                .network()
                .located(id)
                .map_or(&[][..], |own| own.1),
        };
        Ok((element, distances))
    }

    /// The element, for an edit that leaves its distances as they are.
    pub(super) fn get_mut(&mut self, id: GlobalId) -> Result<&mut LocatedElement> {
        let index = self.index(id)?;
        Ok(&mut Arc::make_mut(&mut self.model).located_elements[index])
    }

    /// Adds `element`, or puts it in the place of the one with its id.
    pub(super) fn put(&mut self, element: LocatedElement, distances: PositionDistances) {
        let id = element.global_id;
        let index = self.index_if_any(id);
        let elements = &mut Arc::make_mut(&mut self.model).located_elements;
        match index {
            Some(index) => elements[index] = element,
            None => {
                self.added.insert(id, elements.len());
                elements.push(element);
            }
        }
        self.distances.insert(id, distances);
    }

    pub(super) fn remove(&mut self, id: GlobalId) {
        self.removed.insert(id);
    }

    fn index(&self, id: GlobalId) -> Result<usize> {
        let message = match self.index_if_any(id) {
            _ if self.is_removed(id) => format!("the element {id} has been removed"),
            Some(index) => return Ok(index),
            None => format!("no located element has the GlobalId {id}"),
        };
        Err(Error::query(message).coded(ErrorCode::NotFound))
    }

    fn index_if_any(&self, id: GlobalId) -> Option<usize> {
        let added = self.added.get(&id).copied();
        added.or_else(|| self.before.network().index_of_element(id))
    }
}

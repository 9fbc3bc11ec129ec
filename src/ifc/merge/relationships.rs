//! The relationships of the base.

use std::cell::OnceCell;

use crate::graph::{Graph, Relation};
use crate::ifc::link_kind::{LinkKind, property_definitions};
use crate::instance_id::InstanceId;

/// The relationships of the base, each kind read when it is first needed.
pub(super) struct Relationships<'g> {
    graph: &'g Graph<'g>,
    by_kind: [OnceCell<Relation>; LinkKind::COUNT],
    definitions: OnceCell<Relation>,
}

impl<'g> Relationships<'g> {
    pub(super) fn new(graph: &'g Graph<'g>) -> Self {
        Self {
            graph,
            by_kind: Default::default(),
            definitions: OnceCell::new(),
        }
    }

    pub(super) fn of(&self, kind: LinkKind) -> &Relation {
        self.by_kind[kind as usize].get_or_init(|| kind.relation(self.graph))
    }

    /// The relationships from property sets to the objects that have them.
    pub(super) fn definitions(&self) -> &Relation {
        self.definitions
            .get_or_init(|| property_definitions(self.graph))
    }

    /// Whether `related` is on the related side of any relationship of this kind.
    pub(super) fn is_related(&self, kind: LinkKind, related: InstanceId) -> bool {
        self.of(kind).relating(related).next().is_some()
    }
}

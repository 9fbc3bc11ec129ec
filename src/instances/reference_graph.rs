//! The references of a file, as a graph for petgraph's algorithms.

use std::collections::HashSet;
use std::fmt::{self, Debug};
use std::vec;

use petgraph::visit::{
    Data, EdgeRef, GraphBase, GraphProp, GraphRef, IntoEdgeReferences, IntoEdges,
    IntoEdgesDirected, IntoNeighbors, IntoNeighborsDirected, IntoNodeIdentifiers,
    IntoNodeReferences, NodeCount, NodeIndexable, Visitable,
};
use petgraph::{Directed, Direction};

use super::referrers::AttributePlace;
use super::store::InstanceStore;
use crate::instance_id::InstanceId;
use crate::step::Slot;

/// A directed graph with a node for each instance, and an edge from each attribute to each instance
/// that it refers to. A dangling reference has no edge.
///
/// It is a view that reads records as an algorithm comes to them, and is free to copy. Nodes are
/// [`InstanceId`]s, and an edge's weight is the position of its attribute.
///
/// ```
/// use chainage::petgraph::algo::{dijkstra, toposort};
///
/// let file = chainage::StepFile::open("samples/railway.ifc")?;
/// let referrers_first = toposort(file.graph(), None).expect("IFC has no circles");
/// assert_eq!(referrers_first.len(), file.instance_count());
///
/// let signal = file.by_type("IfcSignal")?[0];
/// let steps = dijkstra(file.graph(), signal.id(), None, |_| 1);
/// assert_eq!(steps.len(), signal.reach(None)?.len());
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ReferenceGraph<'f> {
    pub(super) store: &'f InstanceStore,
}

/// An edge of a [`ReferenceGraph`], which is its own id. Read it through petgraph's [`EdgeRef`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ReferenceEdge {
    source: InstanceId,
    position: usize,
    target: InstanceId,
}

impl ReferenceGraph<'_> {
    fn edge(self, from: AttributePlace, to: Slot) -> ReferenceEdge {
        ReferenceEdge {
            source: self.store.id(from.slot),
            position: from.position,
            target: self.store.id(to),
        }
    }

    /// The edges from or to `node`, in the order of their numbers.
    fn edges_at(self, node: InstanceId, direction: Direction) -> Vec<ReferenceEdge> {
        let mut edges = Vec::new();
        match (self.store.find(node), direction) {
            (None, _) => {}
            (Some(slot), Direction::Outgoing) => {
                self.store
                    .for_each_reference(slot, |found| edges.push(self.edge(found.from, found.to)));
            }
            (Some(slot), Direction::Incoming) => {
                let places = self.store.referrers().places(slot, |_| true);
                edges.extend(places.into_iter().map(|from| self.edge(from, slot)));
            }
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }
}

impl Debug for ReferenceGraph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReferenceGraph")
            .field("nodes", &self.node_count())
            .finish_non_exhaustive()
    }
}

impl EdgeRef for ReferenceEdge {
    type NodeId = InstanceId;
    type EdgeId = Self;
    type Weight = usize;

    fn source(&self) -> InstanceId {
        self.source
    }

    fn target(&self) -> InstanceId {
        self.target
    }

    fn weight(&self) -> &usize {
        &self.position
    }

    fn id(&self) -> Self {
        *self
    }
}

impl GraphBase for ReferenceGraph<'_> {
    type NodeId = InstanceId;
    type EdgeId = ReferenceEdge;
}

impl GraphRef for ReferenceGraph<'_> {}

impl GraphProp for ReferenceGraph<'_> {
    type EdgeType = Directed;
}

impl Data for ReferenceGraph<'_> {
    type NodeWeight = ();
    type EdgeWeight = usize;
}

impl NodeCount for ReferenceGraph<'_> {
    fn node_count(&self) -> usize {
        self.store.instance_count()
    }
}

/// Indices are in file order, with a gap for each removed instance. The last one stands for every
/// number that the file lacks, so that an algorithm takes such a node for one with no edges.
impl NodeIndexable for ReferenceGraph<'_> {
    fn node_bound(&self) -> usize {
        self.store.slot_count() + 1
    }

    fn to_index(&self, node: InstanceId) -> usize {
        self.store
            .find(node)
            .map_or(self.store.slot_count(), Slot::index)
    }

    fn from_index(&self, index: usize) -> InstanceId {
        match index < self.store.slot_count() {
            true => self.store.id(Slot::new(index)),
            false => InstanceId::default(),
        }
    }
}

impl Visitable for ReferenceGraph<'_> {
    type Map = HashSet<InstanceId>;

    fn visit_map(&self) -> Self::Map {
        HashSet::new()
    }

    fn reset_map(&self, map: &mut Self::Map) {
        map.clear();
    }
}

impl<'f> IntoNodeIdentifiers for ReferenceGraph<'f> {
    type NodeIdentifiers = Box<dyn Iterator<Item = InstanceId> + Send + 'f>;

    fn node_identifiers(self) -> Self::NodeIdentifiers {
        Box::new(self.store.slots().map(|slot| self.store.id(slot)))
    }
}

impl<'f> IntoNodeReferences for ReferenceGraph<'f> {
    type NodeRef = (InstanceId, ());
    type NodeReferences = Box<dyn Iterator<Item = Self::NodeRef> + Send + 'f>;

    fn node_references(self) -> Self::NodeReferences {
        Box::new(self.node_identifiers().map(|node| (node, ())))
    }
}

impl<'f> IntoEdgeReferences for ReferenceGraph<'f> {
    type EdgeRef = ReferenceEdge;
    type EdgeReferences = Box<dyn Iterator<Item = ReferenceEdge> + Send + 'f>;

    fn edge_references(self) -> Self::EdgeReferences {
        Box::new(
            self.node_identifiers()
                .flat_map(move |node| self.edges(node)),
        )
    }
}

impl IntoEdges for ReferenceGraph<'_> {
    type Edges = vec::IntoIter<ReferenceEdge>;

    fn edges(self, node: InstanceId) -> Self::Edges {
        self.edges_directed(node, Direction::Outgoing)
    }
}

impl IntoEdgesDirected for ReferenceGraph<'_> {
    type EdgesDirected = vec::IntoIter<ReferenceEdge>;

    fn edges_directed(self, node: InstanceId, direction: Direction) -> Self::EdgesDirected {
        self.edges_at(node, direction).into_iter()
    }
}

impl IntoNeighbors for ReferenceGraph<'_> {
    type Neighbors = vec::IntoIter<InstanceId>;

    fn neighbors(self, node: InstanceId) -> Self::Neighbors {
        self.neighbors_directed(node, Direction::Outgoing)
    }
}

impl IntoNeighborsDirected for ReferenceGraph<'_> {
    type NeighborsDirected = vec::IntoIter<InstanceId>;

    fn neighbors_directed(self, node: InstanceId, direction: Direction) -> Self::NeighborsDirected {
        let ends = self
            .edges_directed(node, direction)
            .map(|edge| match direction {
                Direction::Outgoing => edge.target,
                Direction::Incoming => edge.source,
            });
        ends.collect::<Vec<_>>().into_iter()
    }
}

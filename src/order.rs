//! The order in which to evaluate things that depend on one another.

use std::hash::Hash;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Order<T> {
    /// Every node that is on no cycle, after all that it depends on. That may include a node of a
    /// cycle.
    pub sorted: Vec<T>,
    /// The groups that depend on themselves, each sorted.
    pub cycles: Vec<Vec<T>>,
}

/// Orders the nodes of `edges`, each of which is a node and what it depends on.
pub(crate) fn evaluation_order<T: Copy + Ord + Hash>(
    edges: impl Iterator<Item = (T, T)>,
) -> Order<T> {
    let mut graph = DiGraph::<T, (), usize>::default();
    let mut nodes = FxHashMap::<T, NodeIndex<usize>>::default();
    for edge in edges {
        let [from, to] =
            [edge.0, edge.1].map(|key| *nodes.entry(key).or_insert_with(|| graph.add_node(key)));
        graph.add_edge(from, to, ());
    }
    let mut order = Order {
        sorted: Vec::new(),
        cycles: Vec::new(),
    };
    // Unlike petgraph's Tarjan, its Kosaraju does not recurse. It gives what is depended on first.
    for group in kosaraju_scc(&graph) {
        match group[..] {
            [node] if !graph.contains_edge(node, node) => order.sorted.push(graph[node]),
            _ => {
                let mut cycle: Vec<T> = group.into_iter().map(|node| graph[node]).collect();
                cycle.sort_unstable();
                order.cycles.push(cycle);
            }
        }
    }
    order.cycles.sort_unstable();
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycles_are_set_apart() {
        let order = evaluation_order([(1, 2), (2, 3), (4, 4), (6, 5), (5, 6), (5, 3)].into_iter());
        assert_eq!(
            order,
            Order {
                sorted: vec![3, 2, 1],
                cycles: vec![vec![4], vec![5, 6]]
            }
        );
    }

    #[test]
    fn a_long_chain_needs_no_stack() {
        let order = evaluation_order((0..100_000).map(|node| (node, node + 1)));
        assert!(order.sorted.into_iter().eq((0..=100_000).rev()));
    }
}

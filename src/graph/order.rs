//! The order in which to evaluate instances that depend on one another.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Order {
    /// Every node that is on no cycle, after all that it depends on. That may include a node of a cycle.
    pub sorted: Vec<u64>,
    /// The groups that depend on themselves, each in order of number.
    pub cycles: Vec<Vec<u64>>,
}

/// Orders the nodes of `edges`, each of which is a node and what it depends on.
pub(crate) fn evaluation_order(edges: impl Iterator<Item = (u64, u64)>) -> Order {
    let mut graph = DiGraph::<u64, (), usize>::default();
    let mut nodes = FxHashMap::<u64, NodeIndex<usize>>::default();
    for edge in edges {
        let [from, to] = [edge.0, edge.1].map(|number| *nodes.entry(number).or_insert_with(|| graph.add_node(number)));
        graph.add_edge(from, to, ());
    }
    let mut order = Order::default();
    // Unlike petgraph's Tarjan, its Kosaraju does not recurse. It gives what is depended on first.
    for group in kosaraju_scc(&graph) {
        match group[..] {
            [node] if !graph.contains_edge(node, node) => order.sorted.push(graph[node]),
            _ => {
                let mut cycle: Vec<u64> = group.into_iter().map(|node| graph[node]).collect();
                cycle.sort_unstable();
                order.cycles.push(cycle);
            }
        }
    }
    order.cycles.sort_unstable();
    order
}

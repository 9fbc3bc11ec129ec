//! petgraph's algorithms on a file's references.

use chainage::InstanceId;
use chainage::petgraph::algo::{dijkstra, has_path_connecting, kosaraju_scc, tarjan_scc, toposort};
use chainage::petgraph::visit::{Dfs, EdgeRef, IntoEdgeReferences, Reversed, Walker};

use super::{YARD, ifc, open, parts, text_of};

fn sorted(ids: impl IntoIterator<Item = InstanceId>) -> Vec<u64> {
    let mut numbers: Vec<_> = ids.into_iter().map(InstanceId::number).collect();
    numbers.sort_unstable();
    numbers
}

#[test]
fn a_topological_order_has_referrers_first() {
    let mut file = ifc(YARD);
    file.remove(5).unwrap();
    let order = toposort(file.graph(), None).unwrap();
    assert_eq!(sorted(order.clone()), [1, 2, 3, 4, 6, 7, 8, 9, 10, 11]);
    let rank = |id| order.iter().position(|&other| other == id);
    assert!(
        file.graph()
            .edge_references()
            .all(|edge| rank(edge.source()) < rank(edge.target()))
    );
}

#[test]
fn searches_run_along_references_and_against_them() {
    let file = ifc(YARD);
    let (graph, start) = (file.graph(), InstanceId::new(3));
    assert_eq!(sorted(Dfs::new(graph, start).iter(graph)), [1, 2, 3]);
    assert_eq!(
        sorted(Dfs::new(graph, start).iter(Reversed(graph))),
        [3, 4, 7, 10]
    );
    assert!(!has_path_connecting(graph, start, 9.into(), None));
    let steps = dijkstra(graph, 7.into(), None, |_| 1);
    assert_eq!([6, 3, 1].map(|id| steps[&InstanceId::new(id)]), [1, 2, 4]);
}

#[test]
fn circles_are_strongly_connected() {
    let file = open(text_of(
        "X",
        "#1=A(#2);\n#2=A(#3,#99);\n#3=A((#1,#4));\n#4=A();\n",
    ));
    assert!(toposort(file.graph(), None).is_err());
    for components in [kosaraju_scc(file.graph()), tarjan_scc(file.graph())] {
        let components: Vec<_> = components.into_iter().map(sorted).collect();
        assert_eq!(components, [vec![4], vec![1, 2, 3]]);
    }
}

#[test]
fn an_edge_weighs_the_position_of_its_attribute() {
    let file = parts();
    let edges = file.graph().edge_references();
    let edges: Vec<_> = edges
        .map(|edge| {
            (
                edge.source().number(),
                *edge.weight(),
                edge.target().number(),
            )
        })
        .collect();
    assert_eq!(edges, [(2, 1, 1), (2, 2, 1), (2, 2, 3), (3, 0, 1)]);
}

//! A shape as a graph of points, along whose lines a foot can slide.
//!
//! Vertices at one place become one node, since many meshes repeat them for each face. A small
//! surface is a single node. Pieces that follow one another in the file and lie close together are
//! tied, as the panels of a wall are.

use glam::DVec2;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::ruler::CLOSE;
use super::surface::PlacedSurface;

pub(super) struct Wireframe<'s> {
    pub(super) nodes: Vec<WireNode>,
    /// The shape's own edges, each once.
    pub(super) edges: Vec<[usize; 2]>,
    /// Each small surface, with the node at its middle.
    pub(super) small_parts: Vec<(usize, &'s PlacedSurface)>,
    /// The edges and the ties, from each of their ends, in order.
    lines: Vec<[usize; 2]>,
    /// The nodes of each group that lines connect.
    pub(super) groups: Vec<Vec<usize>>,
}

pub(super) struct WireNode {
    pub(super) point: DVec2,
    /// The length of edge that the node stands for.
    pub(super) weight: f64,
    /// False for the middle of a small surface, which need not lie on it.
    pub(super) is_vertex: bool,
}

impl<'s> Wireframe<'s> {
    /// Pieces are tied if they are at most `longest_tie` apart.
    pub(super) fn new(shape: &'s [PlacedSurface], longest_tie: f64) -> Self {
        let mut frame = Self {
            nodes: Vec::new(),
            edges: Vec::new(),
            small_parts: Vec::new(),
            lines: Vec::new(),
            groups: Vec::new(),
        };
        let mut by_place = FxHashMap::default();
        for part in shape {
            match part.plan_box().diagonal() {
                size if size <= CLOSE => frame.add_small_part(part, size),
                _ => frame.add_mesh(part, &mut by_place),
            }
        }
        frame.edges.sort_unstable();
        frame.edges.dedup();
        frame.weigh_edges();
        let ties = frame.ties(longest_tie);
        let lines = frame.edges.iter().chain(&ties);
        frame.lines = lines.flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        frame.lines.sort_unstable();
        frame.groups = connected(frame.nodes.len(), &frame.lines);
        frame
    }

    /// The nodes that a line leads to from `node`.
    pub(super) fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        let first = self.lines.partition_point(|[from, _]| *from < node);
        let later = self.lines[first..].iter();
        later.map_while(move |&[from, to]| (from == node).then_some(to))
    }

    fn add_small_part(&mut self, part: &'s PlacedSurface, size: f64) {
        self.small_parts.push((self.nodes.len(), part));
        self.nodes.push(WireNode {
            point: part.middle().truncate(),
            weight: size.max(f64::EPSILON),
            is_vertex: false,
        });
    }

    /// The height counts towards a vertex's place, so that the turns of a ramp stay apart.
    fn add_mesh(&mut self, part: &PlacedSurface, by_place: &mut FxHashMap<[u64; 3], usize>) {
        let mut nodes = Vec::with_capacity(part.surface.mesh.vertices.len());
        for vertex in &part.surface.mesh.vertices {
            let point = part.transform.transform_point3(*vertex);
            let place = point.to_array().map(f64::to_bits);
            nodes.push(*by_place.entry(place).or_insert_with(|| {
                self.nodes.push(WireNode {
                    point: point.truncate(),
                    weight: f64::EPSILON,
                    is_vertex: true,
                });
                self.nodes.len() - 1
            }));
        }
        let edges = part.surface.edges().map(|ends| ends.map(|end| nodes[end]));
        self.edges.extend(edges.map(|[a, b]| [a.min(b), a.max(b)]));
    }

    fn weigh_edges(&mut self) {
        for &[a, b] in &self.edges {
            let half = self.nodes[a].point.distance(self.nodes[b].point) / 2.0;
            self.nodes[a].weight += half;
            self.nodes[b].weight += half;
        }
    }

    /// A short line from each piece to the next, where that is no longer than `longest`.
    fn ties(&self, longest: f64) -> Vec<[usize; 2]> {
        let pieces = connected(self.nodes.len(), &self.edges);
        let ties = pieces.windows(2).filter_map(|pair| {
            let from = self.nearest_of(&pair[0], *pair[1].first()?)?;
            let to = self.nearest_of(&pair[1], from)?;
            let length = self.nodes[from].point.distance(self.nodes[to].point);
            (length <= longest).then_some([from, to])
        });
        ties.collect()
    }

    fn nearest_of(&self, nodes: &[usize], other: usize) -> Option<usize> {
        let point = self.nodes[other].point;
        // The bits of numbers that are not negative sort as the numbers do.
        let way = |node: &usize| self.nodes[*node].point.distance_squared(point).to_bits();
        nodes.iter().copied().min_by_key(way)
    }
}

/// The groups that `lines` make of `count` nodes, in the order of their first nodes.
fn connected(count: usize, lines: &[[usize; 2]]) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(count);
    for &[a, b] in lines {
        sets.union(a, b);
    }
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_of_root = vec![None; count];
    for (node, root) in sets.into_labeling().into_iter().enumerate() {
        let group = *group_of_root[root].get_or_insert(groups.len());
        if group == groups.len() {
            groups.push(Vec::new());
        }
        groups[group].push(node);
    }
    groups
}

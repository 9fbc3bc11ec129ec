//! Whether the edges of a mesh pair up, as those of a closed one do.

use glam::DVec3;

use super::points::point_text;
use crate::check::breaches::BreachLog;
use crate::check::general::subject::Subject;
use crate::instance_id::InstanceId;

/// Each use of an edge by a face: the lower vertex in the upper 32 bits, then the higher vertex,
/// and in the last bit whether the face runs from the higher to the lower.
#[derive(Default)]
pub(super) struct EdgeUses(Vec<u64>);

impl EdgeUses {
    /// Adds the edges of a loop through `vertices`, whose numbers are below 2³¹.
    pub(super) fn add_loop(&mut self, vertices: &[u32]) {
        let following = vertices.iter().cycle().skip(1);
        self.0
            .extend(vertices.iter().zip(following).map(|(&from, &to)| {
                (u64::from(from.min(to)) << 32)
                    | (u64::from(from.max(to)) << 1)
                    | u64::from(from > to)
            }));
    }

    /// `GEM001`: each edge of the mesh `id` is used once in each direction.
    pub(super) fn judge(
        mut self,
        subject: &Subject<'_>,
        id: InstanceId,
        place_of: &dyn Fn(u32) -> DVec3,
        log: &mut BreachLog,
    ) {
        self.0.sort_unstable();
        let edges = self.0.chunk_by(|a, b| a >> 1 == b >> 1);
        let mut unpaired = edges.filter(|uses| !matches!(uses, [a, b] if a != b));
        let Some(uses) = unpaired.next() else {
            return;
        };
        log.of_code("GEM001").add(|| {
            let ends = [(uses[0] >> 32) as u32, uses[0] as u32 >> 1];
            let [from, to] = ends.map(|vertex| point_text(place_of(vertex)));
            let what = match uses.len() {
                _ if ends[0] == ends[1] => "has no length".into(),
                1 => "belongs to only one face".into(),
                2 => "is run along in the same direction by both its faces".into(),
                count => format!("belongs to {count} faces"),
            };
            let others = match unpaired.count() {
                0 => String::new(),
                count => format!(" (the first of {} such faults)", count + 1),
            };
            let fault = format!("has to be closed, but its edge from {from} to {to} {what}");
            subject.fault(id, fault + &others)
        });
    }
}

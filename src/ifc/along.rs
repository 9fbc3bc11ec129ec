//! The instances that make up some alignments and what lies along them, sound or not.

use rustc_hash::FxHashSet;

use super::edit::OriginalFile;
use super::header::edition_of;
use super::link_kind::LinkKind;
use crate::graph::Graph;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;
use crate::step::Document;
use crate::warning::Warnings;

/// The instances of `alignments`, with their children, layouts, referents and products, and all
/// that those refer to. Of the `parents`, only the layouts and referents count. If an alignment has
/// no instance of its own, nothing can be ruled out, and the result is the whole file.
pub(crate) fn instances_along(
    document: &Document,
    alignments: &FxHashSet<GlobalId>,
    parents: &FxHashSet<GlobalId>,
) -> FxHashSet<InstanceId> {
    let found = edition_of(document, &mut Warnings::default()).and_then(|edition| {
        let graph = Graph::new(document, edition);
        let file = OriginalFile::new(&graph);
        let mut search = AlongSearch {
            file: &file,
            found: FxHashSet::default(),
        };
        let own = alignments.iter().map(|&id| file.find(id));
        let mut objects: Vec<_> = own.collect::<Option<_>>()?;
        let kinds = [LinkKind::Aggregates, LinkKind::Nests, LinkKind::Positions];
        search.add_related(&mut objects, &kinds);
        let mut of_parents = parents.iter().filter_map(|&id| file.find(id)).collect();
        search.add_related(&mut of_parents, &[LinkKind::Nests]);
        objects.append(&mut of_parents);
        search.add_contents(objects);
        Some(search.found)
    });
    found.unwrap_or_else(|| document.slots().map(|slot| document.id(slot)).collect())
}

struct AlongSearch<'f> {
    file: &'f OriginalFile<'f>,
    found: FxHashSet<InstanceId>,
}

impl AlongSearch<'_> {
    /// Adds to `objects` all that they lead to by relationships of these kinds.
    fn add_related(&mut self, objects: &mut Vec<InstanceId>, kinds: &[LinkKind]) {
        let relations: Vec<_> = kinds
            .iter()
            .map(|it| it.relation(self.file.graph))
            .collect();
        let mut met: FxHashSet<_> = objects.iter().copied().collect();
        let mut pending = objects.clone();
        while let Some(object) = pending.pop() {
            for link in relations.iter().flat_map(|it| it.related(object)) {
                self.found.insert(link.relationship);
                if met.insert(link.other) {
                    objects.push(link.other);
                    pending.push(link.other);
                }
            }
        }
    }

    /// Adds all that the instances refer to, and what is measured along the curves among that.
    fn add_contents(&mut self, mut pending: Vec<InstanceId>) {
        let document = self.file.graph.document();
        let mut climbed = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if !self.found.insert(id) {
                continue;
            }
            if let Some(slot) = document.find(id) {
                document.references(slot, |target| pending.push(target));
            }
            if self.file.is_a(id, "IfcCurve") {
                pending.extend(self.placed_on(id, &mut climbed));
            } else if self.file.is_a(id, "IfcReferent") {
                pending.extend(self.property_sets(id));
            }
        }
    }

    /// The products whose placements are measured along `curve`, or stand on one that is.
    fn placed_on(&self, curve: InstanceId, climbed: &mut FxHashSet<InstanceId>) -> Vec<InstanceId> {
        let placing = [
            "IfcPointByDistanceExpression",
            "IfcAxis2PlacementLinear",
            "IfcObjectPlacement",
        ];
        let mut products = Vec::new();
        let mut pending = vec![curve];
        while let Some(id) = pending.pop() {
            for user in self.file.referrers(id) {
                if self.file.is_a(user, "IfcProduct") && id != curve {
                    products.push(user);
                } else if placing.iter().any(|it| self.file.is_a(user, it)) && climbed.insert(user)
                {
                    pending.push(user);
                }
            }
        }
        products
    }

    /// The sets that may have the station of `referent`.
    fn property_sets(&self, referent: InstanceId) -> impl Iterator<Item = InstanceId> {
        let links = self.file.referrers(referent);
        let links = links.filter(|&id| self.file.is_a(id, "IfcRelDefinesByProperties"));
        links.filter_map(|id| {
            self.file
                .graph
                .get(id)
                .ok()?
                .reference("RelatingPropertyDefinition")
        })
    }
}

//! The relationships and representations that tie an alignment, its parts and its curves together.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Upgrade;
use crate::error::Result;
use crate::ifc::export::layouts::{product_shape, shape_representation};
use crate::ifc::export::links::nesting;
use crate::ifc::export::node::{Item, Node, Store};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::merge::layout::nesting_of;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

impl Upgrade<'_> {
    /// Has `owner` nest `parts` in one relationship, instead of `former`.
    pub(super) fn nest(
        &mut self,
        id: GlobalId,
        owner: InstanceId,
        parts: Vec<InstanceId>,
        former: impl Iterator<Item = InstanceId>,
    ) -> Result<()> {
        let (affected, mut is_done): (FxHashSet<InstanceId>, _) =
            (former.chain(parts.clone()).collect(), parts.is_empty());
        for relationship in nesting_of(&self.editor, owner)? {
            let members = self.editor.get(relationship)?.references("RelatedObjects");
            let is_part = |member: &InstanceId| affected.contains(member);
            if !members.iter().any(is_part) {
                continue;
            }
            let first = parts.iter().copied().filter(|_| !is_done);
            let all: Vec<InstanceId> = first
                .chain(members.into_iter().filter(|member| !is_part(member)))
                .collect();
            match all.is_empty() {
                true => self.editor.remove([relationship])?,
                false => self
                    .editor
                    .set(relationship, "RelatedObjects", Item::references(&all))?,
            }
            is_done = true;
        }
        if is_done {
            Ok(())
        } else {
            self.editor.add(nesting(id, owner, &parts)).map(drop)
        }
    }

    /// Puts `nodes` in the place of the product's representations of rebuilt curves. Returns whether it has others.
    pub(super) fn show(&mut self, product: InstanceId, nodes: Vec<Node>) -> Result<bool> {
        let is_segment = self.editor.is_a(product, "IfcAlignmentSegment");
        let old = self
            .editor
            .get(product)?
            .value("Representation")
            .as_reference();
        let listed = old
            .and_then(|old| self.editor.get(old).ok())
            .map(|old| old.references("Representations"));
        let is_rebuilt = |item: &InstanceId| {
            let is_curve = ["IfcCurveSegment", "IfcCurve"]
                .iter()
                .any(|entity| self.editor.is_a(*item, entity));
            self.replaced.contains_key(item) || (is_segment && is_curve)
        };
        let (stale, others): (Vec<InstanceId>, Vec<InstanceId>) =
            listed.into_iter().flatten().partition(|&number| {
                self.editor.get(number).is_ok_and(|representation| {
                    representation.references("Items").iter().all(is_rebuilt)
                })
            });
        // One that no other product has is changed in place, so that it stays on its layer.
        let is_own = |number: &InstanceId| {
            let shapes = self
                .editor
                .possible_referrers(*number)
                .filter(|n| self.editor.is_a(*n, "IfcProductRepresentation"));
            shapes.count() == 1 && old.is_some_and(|old| self.editor.uses(old) == 1)
        };
        let mut reusable = stale
            .into_iter()
            .filter(is_own)
            .collect::<Vec<_>>()
            .into_iter()
            .rev();
        let mut all = Vec::new();
        for node in nodes.into_iter().rev() {
            all.push(match reusable.next() {
                Some(number) => self.editor.update(number, node).map(|()| number)?,
                None => self.editor.add(node)?,
            });
        }
        all.reverse();
        all.extend(&others);
        let shape = (!all.is_empty()).then(|| product_shape(all.into_iter().map(Item::reference)));
        self.editor
            .set(product, "Representation", shape)
            .map(|()| !others.is_empty())
    }

    /// An `Axis` that no alignment was rebuilt from, such as a polyline or an offset curve, becomes a representation.
    pub(super) fn show_axes(&mut self) -> Result<()> {
        let old = self.old;
        let flat: FxHashSet<InstanceId> = self
            .origins
            .geometry
            .values()
            .flat_map(|origin| origin.curves[0].clone())
            .collect();
        let rebuilt: FxHashSet<InstanceId> = self
            .replaced
            .values()
            .filter_map(|id| self.object(*id))
            .collect();
        for number in old
            .instances_of("IfcLinearPositioningElement")
            .into_iter()
            .filter(|n| !rebuilt.contains(n))
        {
            let Ok(Some(axis)) = old
                .get(number)
                .and_then(|element| element.optional_follow("Axis"))
            else {
                continue;
            };
            let axis = axis.optional_follow("Directrix")?.unwrap_or(axis).id();
            let listed = self
                .editor
                .get(number)?
                .references("Representation")
                .into_iter();
            let listed: Vec<InstanceId> = listed
                .filter_map(|n| self.editor.get(n).ok())
                .flat_map(|s| s.references("Representations"))
                .collect();
            if listed.iter().any(|n| {
                self.editor
                    .get(*n)
                    .is_ok_and(|shown| shown.references("Items").contains(&axis))
            }) {
                continue;
            }
            let is_flat = flat.contains(&axis);
            let own = shape_representation(
                self.context.axis,
                "Axis",
                if is_flat { "Curve2D" } else { "Curve3D" },
                &[axis],
            );
            let all = std::iter::once(Item::reference(self.editor.add(own)?))
                .chain(listed.into_iter().map(Item::reference));
            self.editor
                .set(number, "Representation", product_shape(all))?;
        }
        Ok(())
    }

    /// An alignment is now part of the project, and a site or a facility only references it.
    pub(super) fn structure_alignments(&mut self, project: Option<InstanceId>) -> Result<()> {
        let ids = self
            .model
            .alignments
            .iter()
            .map(|alignment| alignment.global_id);
        let all: Vec<(GlobalId, InstanceId)> =
            ids.filter_map(|id| Some((id, self.object(id)?))).collect();
        let [contains, aggregates, nests] =
            [LinkKind::Contains, LinkKind::Aggregates, LinkKind::Nests]
                .map(|kind| kind.relation(self.old));
        let mut leaving: BTreeMap<InstanceId, (InstanceId, Vec<(GlobalId, InstanceId)>)> =
            BTreeMap::new();
        for &(id, number) in &all {
            for link in contains.relating(number) {
                leaving
                    .entry(link.relationship)
                    .or_insert((link.other, Vec::new()))
                    .1
                    .push((id, number));
            }
        }
        for (relationship, (structure, alignments)) in leaving {
            let gone: FxHashSet<InstanceId> =
                alignments.iter().map(|alignment| alignment.1).collect();
            let mut members = self.editor.get(relationship)?.references("RelatedElements");
            members.retain(|member| !gone.contains(member));
            if members.is_empty() {
                self.editor.update(
                    relationship,
                    Node::new(LinkKind::References.declaration()[0]),
                )?;
                continue;
            }
            self.editor
                .set(relationship, "RelatedElements", Item::references(&members))?;
            self.link(
                LinkKind::References,
                (alignments[0].0.derive(relationship.number()), structure),
                &alignments,
            )?;
        }
        let is_free = |(_, number): &(GlobalId, InstanceId)| {
            aggregates
                .relating(*number)
                .chain(nests.relating(*number))
                .next()
                .is_none()
        };
        let free: Vec<_> = all.into_iter().filter(is_free).collect();
        match project.filter(|_| !free.is_empty()) {
            Some(project) => self.link(
                LinkKind::Aggregates,
                (self.model.project.global_id, project),
                &free,
            ),
            None => Ok(()),
        }
    }

    pub(super) fn link(
        &mut self,
        kind: LinkKind,
        relating: (GlobalId, InstanceId),
        related: &[(GlobalId, InstanceId)],
    ) -> Result<()> {
        kind.nodes(relating, related)
            .into_iter()
            .try_for_each(|node| self.editor.add(node).map(drop))
    }
}

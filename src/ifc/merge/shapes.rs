//! Alignments whose layouts or placement were edited.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Merge;
use super::layout::{Rewrite, nesting_of};
use crate::error::Result;
use crate::ifc::export::curve_segments::Piece;
use crate::ifc::export::layouts::{
    Layout, ShapeInstances, local_placement, product_shape, representations,
};
use crate::ifc::export::links::nesting;
use crate::ifc::export::lower::{Lowered, Place, Product, Shape};
use crate::ifc::export::node::{Item, Store};
use crate::ifc::extension;
use crate::ifc::import::GeometryOrigin;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{Basis, GlobalId};

/// A layout of the base: the instance that nests it, the shape that it is part of, and its own instances.
#[derive(Clone, Copy)]
struct Held<'a> {
    host: Option<InstanceId>,
    shape: &'a Shape<'a>,
    origin: Option<&'a GeometryOrigin>,
}

/// By the id that a layout derives its own from, and its level. It keeps these when it passes to another host.
type Holdings<'a> = FxHashMap<(GlobalId, usize), Held<'a>>;

fn shapes_of<'a>(
    lowered: &'a Lowered<'a>,
) -> impl Iterator<Item = (&'a Product<'a>, &'a Shape<'a>)> {
    lowered.products.values().filter_map(|product| {
        if let Place::Shape(shape) = &product.place {
            Some((product, &**shape))
        } else {
            None
        }
    })
}

impl<'a> Merge<'a, '_> {
    /// Returns the alignments of the model whose curves or placement have changed.
    pub(super) fn merge_shapes(&mut self) -> Result<FxHashSet<GlobalId>> {
        let mut held = Holdings::default();
        for (product, shape) in shapes_of(self.old) {
            let origin = [product.id, shape.owner]
                .iter()
                .find_map(|id| self.origins.geometry.get(id));
            let host = self.host(product, shape);
            held.extend((0..3).filter(|level| shape.has(*level)).map(|level| {
                (
                    (shape.owner, level),
                    Held {
                        host,
                        shape,
                        origin,
                    },
                )
            }));
        }
        let needing_curves = self.needing_curves();
        let mut changed = FxHashSet::default();
        for (product, shape) in shapes_of(self.new) {
            let has_changed = self.merge_shape(
                product,
                shape,
                &mut held,
                needing_curves.get(&product.id).copied(),
            );
            changed.extend(
                has_changed
                    .map_err(|error| error.context(product.label()))?
                    .then_some([product.id, shape.owner])
                    .into_iter()
                    .flatten(),
            );
        }
        for ((owner, level), Held { origin, .. }) in held {
            self.require_current_geometry()?;
            let layout = origin.and_then(|origin| origin.layouts[level].as_ref());
            self.doomed.extend(layout.iter().flat_map(|layout| {
                layout
                    .segments
                    .iter()
                    .chain(&layout.empty)
                    .chain([&layout.layout])
            }));
            changed.insert(owner);
        }
        let alignments = self.networks[1].model.alignments.iter();
        let is_affected = |id: &GlobalId| {
            changed.contains(id) || changed.contains(&self.new.curve_of(*id, Basis::Plan).0)
        };
        Ok(alignments
            .map(|alignment| alignment.global_id)
            .filter(is_affected)
            .collect())
    }

    /// A file may nest in one alignment the profiles that an export would give to children.
    fn host(&self, product: &Product<'_>, shape: &Shape<'_>) -> Option<InstanceId> {
        let stands_in = self
            .old
            .products
            .contains_key(&product.id)
            .then_some(shape.plan_owner);
        [product.id]
            .into_iter()
            .chain(stands_in)
            .find_map(|id| self.numbers.get(&id).copied())
    }

    /// The alignments that a new or edited placement will refer to, each with the highest level of curve that it needs.
    fn needing_curves(&self) -> FxHashMap<GlobalId, usize> {
        let mut needs = Vec::new();
        for product in self.new.products.values() {
            let Place::Spot(spot) = &product.place else {
                continue;
            };
            let is_as_before = |old: &Product<'_>| {
                let stays_absent = self.numbers.contains_key(&old.id)
                    || old.property_sets == product.property_sets;
                matches!(&old.place, Place::Spot(before) if before.is_same_location(spot))
                    && stays_absent
            };
            if !self.old.products.get(&product.id).is_some_and(is_as_before) {
                needs.extend(
                    [spot.basis, Basis::Plan].map(|basis| self.new.curve_of(spot.along, basis)),
                );
            }
        }
        // A profile's curve needs the plan's beneath it.
        let new_shapes =
            shapes_of(self.new).filter(|(product, _)| !self.old.products.contains_key(&product.id));
        needs.extend(
            new_shapes.flat_map(|(product, shape)| [(product.id, 2), (shape.plan_owner, 0)]),
        );
        needs.sort_by_key(|(_, level)| *level);
        needs.into_iter().collect()
    }

    /// Returns whether anything about it has changed.
    fn merge_shape(
        &mut self,
        product: &Product<'_>,
        shape: &'a Shape<'a>,
        held: &mut Holdings<'a>,
        needed_level: Option<usize>,
    ) -> Result<bool> {
        let before = self.old.products.get(&product.id).and_then(|old| {
            if let Place::Shape(shape) = &old.place {
                Some(&**shape)
            } else {
                None
            }
        });
        let host = self
            .host(product, shape)
            .map_or_else(|| self.create(product), Ok)?;
        let olds = [0, 1, 2].map(|level| {
            shape
                .has(level)
                .then(|| held.remove(&(shape.owner, level)))
                .flatten()
        });
        let layout_of =
            |level: usize| olds[level].and_then(|old| old.origin?.layouts[level].as_ref());
        let curves_of = |level: usize| {
            olds[level]
                .and_then(|old| old.origin)
                .map_or(&[][..], |origin| &origin.curves[level])
        };
        let levels = || (0..3).filter(|level| shape.has(*level));
        let differs =
            |level: usize| olds[level].is_none_or(|old| !old.shape.has_same_layout(shape, level));
        let is_rehosted = |level: usize| {
            olds[level].is_some_and(|old| {
                old.host != Some(host) || old.shape.plan_owner != shape.plan_owner
            })
        };
        let has_lost =
            before.is_some_and(|before| (0..3).any(|level| before.has(level) && !shape.has(level)));
        let is_edited = has_lost || levels().any(|level| differs(level) || is_rehosted(level));
        // An alignment with no curves gets them all once one is needed. One with some gets only those that it needs.
        let has_curves = levels().any(|level| !curves_of(level).is_empty());
        let is_fresh =
            |level: usize| is_edited && layout_of(level).is_none() && (has_curves || level == 0);
        let top = levels()
            .filter(|level| is_fresh(*level))
            .max()
            .max(needed_level)
            .map(|top| if has_curves { top } else { 2 });
        let lacks_curve = |level: usize| curves_of(level).is_empty() && Some(level) <= top;
        let (lacks_curves, needs_curves) = (levels().any(lacks_curve), top.is_some());

        let owner = self.shapes.get(&shape.plan_owner).copied();
        let mut instances = ShapeInstances {
            curves: [owner.and_then(|owner| owner.curves[0]), None, None],
            ..ShapeInstances::default()
        };
        let has_moved =
            self.place_alignment(host, shape, before, owner, needs_curves, &mut instances)?;
        for level in levels() {
            (instances.layouts[level], instances.curves[level]) = (
                layout_of(level).map(|own| own.layout),
                curves_of(level).first().copied(),
            );
            let is_incomplete = is_edited && layout_of(level).is_none();
            if !(differs(level) || is_rehosted(level) || is_incomplete || lacks_curve(level)) {
                continue;
            }
            self.require_current_geometry()?;
            let old = olds[level]
                .map(|old| old.shape.layout(level, &self.context))
                .transpose()?
                .flatten();
            let Some(new) = shape.layout(level, &self.context)? else {
                continue;
            };
            let base = level
                .checked_sub(1)
                .and_then(|below| instances.curves[below]);
            let (context, placement, curves) =
                (&self.context, instances.placement, curves_of(level));
            let needs_curve = lacks_curve(level) && (level == 0 || base.is_some());
            let rewrite = Rewrite {
                context,
                level,
                old: old.as_ref().zip(layout_of(level)),
                new: &new,
                curves,
                base,
                placement,
                needs_curve,
            };
            let rewritten = rewrite.apply(&mut self.editor)?;
            for (number, old_index, index) in rewritten.kept {
                // A foreign file fixes a cubic by the start of the next segment, which may be another now.
                let neighbours = |pieces: &[Piece], from: usize| {
                    pieces
                        .iter()
                        .skip(from)
                        .take(2)
                        .map(|piece| piece.parameters.clone())
                        .collect::<Vec<_>>()
                };
                let is_known = |old: &&Layout| {
                    neighbours(&old.pieces, old_index) == neighbours(&new.pieces, index)
                        || self
                            .attached(number, extension::SET)
                            .is_ok_and(|sets| !sets.is_empty())
                };
                let before = old
                    .as_ref()
                    .filter(is_known)
                    .map(|old| old.pieces[old_index].extension_sets())
                    .unwrap_or_default();
                self.merge_sets(
                    new.segment_id(index),
                    number,
                    &before,
                    &new.pieces[index].extension_sets(),
                )?;
            }
            if let Some(former) = olds[level]
                .and_then(|old| old.host)
                .filter(|former| *former != host)
            {
                self.relationships
                    .unlink_pair(LinkKind::Nests, former, rewritten.layout);
            }
            (instances.layouts[level], instances.curves[level]) =
                (Some(rewritten.layout), rewritten.curve);
        }
        let is_restructured = has_lost
            || lacks_curves
            || levels().any(|level| layout_of(level).is_none() || is_rehosted(level));
        if (is_edited || lacks_curves) && is_restructured {
            self.nest_layouts(product.id, host, &instances)?;
            self.show_curves(host, shape, &instances)?;
        }
        self.shapes.insert(product.id, instances);
        Ok(is_edited || has_moved)
    }

    /// Returns whether the alignment has moved. Its old placement may be the site's too, so it gets a new one.
    fn place_alignment(
        &mut self,
        host: InstanceId,
        shape: &Shape<'_>,
        before: Option<&Shape<'_>>,
        owner: Option<ShapeInstances>,
        needs_curves: bool,
        instances: &mut ShapeInstances,
    ) -> Result<bool> {
        let old = self
            .editor
            .get(host)?
            .value("ObjectPlacement")
            .as_reference();
        let [was, is] = self.networks.map(|network| {
            network
                .centreline_of(shape.plan_owner)
                .map(|line| line.curves.placement)
        });
        let has_moved =
            before.is_some_and(|before| before.placement != shape.placement || was != is);
        instances.placement = owner.map_or(old, |owner| owner.placement);
        if has_moved || before.is_none() || (old.is_none() && needs_curves) {
            self.require_current_geometry()?;
            if owner.is_none() {
                instances.placement = Some(self.editor.add(local_placement(
                    &shape.placement.affine(),
                    self.context.units.length,
                ))?);
            }
            let nests = self.relationships.of(LinkKind::Nests);
            let layouts = nests
                .related(host)
                .map(|link| link.other)
                .filter(|number| self.editor.is_a(*number, "IfcLinearElement"));
            let parts: Vec<InstanceId> = layouts
                .flat_map(|layout| nests.related(layout).map(|link| link.other).chain([layout]))
                .collect();
            for part in parts.into_iter().filter(|_| has_moved).chain([host]) {
                if part == host
                    || self
                        .editor
                        .get(part)?
                        .value("ObjectPlacement")
                        .as_reference()
                        .is_some()
                {
                    self.editor.set(
                        part,
                        "ObjectPlacement",
                        instances.placement.map(Item::reference),
                    )?;
                }
            }
        }
        Ok(has_moved)
    }

    /// The layouts go in the first relationship that has any, in the order horizontal, vertical, cant.
    fn nest_layouts(
        &mut self,
        id: GlobalId,
        host: InstanceId,
        instances: &ShapeInstances,
    ) -> Result<()> {
        let mut wanted: Vec<InstanceId> = instances.layouts.into_iter().flatten().collect();
        let mut first = None;
        for relationship in nesting_of(&self.editor, host)? {
            let members = self.editor.get(relationship)?.references("RelatedObjects");
            wanted.retain(|layout| !members.contains(layout));
            if first.is_none()
                && members
                    .iter()
                    .any(|member| self.editor.is_a(*member, "IfcLinearElement"))
            {
                first = Some((relationship, members));
            }
        }
        match first {
            _ if wanted.is_empty() => Ok(()),
            None => self
                .editor
                .add(nesting(id.derive("layouts"), host, &wanted))
                .map(drop),
            Some((relationship, mut members)) => {
                members.extend(wanted);
                let kinds = [
                    "IfcAlignmentHorizontal",
                    "IfcAlignmentVertical",
                    "IfcAlignmentCant",
                ];
                members.sort_by_key(|member| {
                    kinds
                        .iter()
                        .position(|kind| self.editor.is_a(*member, kind))
                        .unwrap_or(kinds.len())
                });
                self.editor
                    .set(relationship, "RelatedObjects", Item::references(&members))
            }
        }
    }

    /// Replaces the representations that show curves, and keeps the others.
    fn show_curves(
        &mut self,
        host: InstanceId,
        shape: &Shape<'_>,
        instances: &ShapeInstances,
    ) -> Result<()> {
        let old = self
            .editor
            .get(host)?
            .value("Representation")
            .as_reference();
        let listed = old
            .map(|old| self.editor.get(old))
            .transpose()?
            .map(|old| old.references("Representations"))
            .unwrap_or_default();
        let is_other = |number: &InstanceId| {
            self.editor.get(*number).is_ok_and(|own| {
                !own.references("Items")
                    .iter()
                    .any(|item| self.editor.is_a(*item, "IfcCurve"))
            })
        };
        let own = representations(&self.context, shape, instances)
            .into_iter()
            .map(Item::Node);
        let all: Vec<Item> = own
            .chain(listed.into_iter().filter(is_other).map(Item::reference))
            .collect();
        self.editor.set(
            host,
            "Representation",
            (!all.is_empty()).then(|| product_shape(all)),
        )
    }
}

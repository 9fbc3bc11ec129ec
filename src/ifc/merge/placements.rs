//! Linear placements that were edited, and cached positions that follow their alignment.

use rustc_hash::FxHashSet;

use super::Merge;
use crate::error::{Error, Result};
use crate::ifc::export::lower::{Place, Product, Spot};
use crate::ifc::export::node::{Item, Node};
use crate::instance_id::InstanceId;
use crate::model::{DistanceExpression, GlobalId};
use crate::warning::WarningCode;

/// A frame that moves less, in metres or radians, has not moved.
const STILL: f64 = 1e-9;

impl Merge<'_, '_> {
    /// `reshaped` are the alignments whose curves or placement have changed.
    pub(super) fn merge_placements(
        &mut self,
        reshaped: &FxHashSet<GlobalId>,
        cartesian_axes: bool,
    ) -> Result<()> {
        self.follow_alignments(reshaped)?;
        let (plain, odd): (Vec<_>, Vec<_>) = self
            .origins
            .linear
            .iter()
            .partition(|linear| linear.is_plain);
        let plain: FxHashSet<InstanceId> =
            plain.into_iter().map(|linear| linear.placement).collect();
        let with_odd: FxHashSet<GlobalId> = odd.into_iter().map(|linear| linear.along).collect();
        let mut moved = FxHashSet::default();
        for product in self.new.products.values() {
            let (Place::Spot(spot), Some(&number)) =
                (&product.place, self.numbers.get(&product.id))
            else {
                continue;
            };
            let old = self.old.products.get(&product.id).and_then(|old| {
                if let Place::Spot(spot) = old.place {
                    Some(spot)
                } else {
                    None
                }
            });
            let is_edited = self.created.contains(&product.id)
                || old.is_none_or(|old| !old.is_same_location(spot) || self.curve_changed(spot));
            if !is_edited && !reshaped.contains(&spot.along) {
                continue;
            }
            let placement = self
                .editor
                .get(number)?
                .value("ObjectPlacement")
                .as_reference();
            let follows = placement.is_some_and(|own| {
                plain.contains(&own)
                    || (self.origins.located.contains(&own) && !with_odd.contains(&spot.along))
            });
            if (is_edited || !follows) && !self.keeps_own_placement(product, placement, is_edited) {
                self.require_current_geometry()?;
                let node = spot
                    .placement(self.new, &self.shapes, &self.context.units, cartesian_axes)
                    .map_err(|e| e.context(product.label()))?;
                self.editor.set(number, "ObjectPlacement", node)?;
                moved.extend(
                    old.is_some_and(|old| !old.is_same_location(spot))
                        .then_some(product.id),
                );
            }
        }
        self.warn_of_parts_left(&moved);
        Ok(())
    }

    /// Whether the curve that the spot lies on is another than before, as when its profile has been added.
    fn curve_changed(&self, spot: &Spot) -> bool {
        let [(old_owner, old_level), (new_owner, new_level)] =
            [self.old, self.new].map(|lowered| lowered.curve_of(spot.along, spot.basis));
        old_level != new_level || (old_level == 0 && old_owner != new_owner)
    }

    /// A product that only its referents locate has its shape elsewhere, and a linear placement would carry it off.
    fn keeps_own_placement(
        &mut self,
        product: &Product<'_>,
        placement: Option<InstanceId>,
        is_edited: bool,
    ) -> bool {
        let is_located =
            placement.is_some_and(|placement| self.origins.located.contains(&placement));
        let Some((element, distances)) = self.networks[1].located(product.id) else {
            return false;
        };
        let is_at_referent =
            |position: &DistanceExpression| position.distance_along_from_referent == Some(0.0);
        let keeps = !is_located
            && self.old.products.contains_key(&product.id)
            && !element.class.is_referent()
            && (distances.len() > 1 || element.positions().all(is_at_referent));
        if keeps && is_edited {
            self.report.warn(WarningCode::ShapeNotMoved, || {
                Error::invalid(format_args!(
                    "{} is not linearly placed, so its location changes but its shape stays",
                    product.label()
                ))
            });
        }
        keeps
    }

    fn follow_alignments(&mut self, reshaped: &FxHashSet<GlobalId>) -> Result<()> {
        for linear in self
            .origins
            .linear
            .iter()
            .filter(|linear| linear.is_plain && reshaped.contains(&linear.along))
        {
            let [Some(old), Some(new)] = self
                .networks
                .map(|network| network.centreline_of(linear.along))
            else {
                continue;
            };
            let record = self.editor.get(linear.placement)?;
            let mut node = Node::new("IfcLinearPlacement");
            if old.curves.placement != new.curves.placement {
                let placement = self
                    .shapes
                    .get(&self.new.curve_of(linear.along, linear.basis).0)
                    .and_then(|shape| shape.placement);
                node = node.with("PlacementRelTo", placement.map(Item::reference));
            }
            let [before, after] = [old, new]
                .map(|line| line.curves.local_frame(linear.distance, linear.basis) * linear.own);
            if record.value("CartesianPosition").as_reference().is_some()
                && !before.abs_diff_eq(after, STILL)
            {
                node = node.with(
                    "CartesianPosition",
                    Node::placement_3d(&after, self.context.units.length),
                );
            }
            self.editor.update(linear.placement, node)?;
        }
        Ok(())
    }

    fn warn_of_parts_left(&mut self, moved: &FxHashSet<GlobalId>) {
        let network = self.networks[1];
        let left = network.model.located_elements.iter().filter(|part| {
            !moved.contains(&part.global_id) && !self.created.contains(&part.global_id)
        });
        for (part, (whole, _)) in left.filter_map(|part| {
            Some((
                part,
                network.located(part.parent.filter(|parent| moved.contains(parent))?)?,
            ))
        }) {
            self.report.warn(WarningCode::PartNotMoved, || {
                Error::invalid(format_args!("{} has moved, but its part {} has not", whole.object(), part.object()))
                    .advise(
                        "in the model each part has its own location; `chainage place` moves an element with its parts",
                    )
            });
        }
    }
}

//! Each alignment's layouts and curves, written anew from the model into the instances that the file has for them.

use rustc_hash::FxHashSet;

use super::Upgrade;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::export::layouts::{ShapeInstances, curve_node, local_placement, representations};
use crate::ifc::export::lower::{Place, Product, Shape};
use crate::ifc::export::node::{Item, Store};
use crate::ifc::extension::Generated;
use crate::ifc::import::GeometryOrigin;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// Whether a curve is made of points, lines and circles, which every edition writes alike.
fn is_plain(curve: &Entity<'_>) -> bool {
    let is_plain_piece = |segment: Result<Entity<'_>>| {
        let segment = segment.and_then(|segment| segment.require("IfcCompositeCurveSegment"));
        segment
            .and_then(|segment| segment.follow("ParentCurve"))
            .is_ok_and(|parent| !parent.is_a("IfcCurveSegment2D"))
    };
    match curve.type_name() {
        "IfcPolyline" | "IfcIndexedPolyCurve" | "IfcTrimmedCurve" => true,
        "IfcCompositeCurve" => curve.follow_each("Segments").all(is_plain_piece),
        _ => false,
    }
}

impl Upgrade<'_> {
    pub(super) fn rebuild_alignments(&mut self) -> Result<()> {
        let lowered = self.lowered;
        // Further profiles of one alignment do not show which curve is whose, so all those curves stay.
        let with_variants: FxHashSet<GlobalId> = self
            .model
            .alignments
            .iter()
            .filter(|a| !a.other_verticals.is_empty())
            .map(|a| a.global_id)
            .collect();
        for product in lowered.products.values() {
            let (Place::Shape(shape), Some(origin)) =
                (&product.place, self.origins.geometry.get(&product.id))
            else {
                continue;
            };
            if !self.origins.objects.contains_key(&product.id) {
                continue;
            }
            // An export would hand the profile to a new child. Here it stays where it is.
            let variant = Generated::Variant(0).of(product.id);
            let mut shape = Shape::clone(shape);
            let main = lowered
                .products
                .get(&variant)
                .filter(|_| !self.origins.objects.contains_key(&variant));
            let keeps_profiles = with_variants.contains(&product.id);
            if let (Some(Place::Shape(main)), false) =
                (main.map(|main| &main.place), keeps_profiles)
            {
                (shape.vertical, shape.cant) = (main.vertical.clone(), main.cant);
            }
            let instances = self.rebuild_alignment(product, &shape, origin, keeps_profiles);
            let instances = instances.map_err(|error| error.context(product.label()))?;
            self.shapes
                .extend([(variant, instances), (product.id, instances)]);
        }
        self.show_axes()
    }

    fn rebuild_alignment(
        &mut self,
        product: &Product<'_>,
        shape: &Shape<'_>,
        origin: &GeometryOrigin,
        keeps_profiles: bool,
    ) -> Result<ShapeInstances> {
        let old = self.old;
        let curves = || {
            origin
                .curves
                .values()
                .flatten()
                .filter_map(|&curve| old.get(curve).ok())
        };
        if self.object(product.id).is_none()
            && curves().any(|curve| curve.is_a("IfcAlignmentCurve"))
        {
            self.created
                .insert(product.id, self.editor.add(product.node())?);
        }
        let (host, owner) = (
            self.object(product.id),
            self.shapes.get(&shape.plan_owner).copied(),
        );
        let mut instances = ShapeInstances {
            placement: Some(self.place_alignment(host, shape, owner)?),
            layouts: [None; 3],
            curves: [0, 1, 2].map(|level: usize| origin.curves[level].first().copied()),
        };
        instances.curves[0] = owner
            .and_then(|owner| owner.curves[0])
            .or(instances.curves[0]);
        let has_segments = origin
            .layouts
            .values()
            .flatten()
            .any(|layout| !layout.segments.is_empty());
        let Some(host) = host.filter(|_| has_segments || !curves().all(|curve| is_plain(&curve)))
        else {
            return Ok(instances);
        };
        let tags = curves().filter(|curve| curve.text("Tag").is_some_and(|tag| !tag.is_empty()));
        self.report
            .leave_out("values of IfcAlignmentCurve.Tag", tags.count());

        let layouts = (0..3)
            .map(|level| shape.layout(level, &self.context))
            .collect::<Result<Vec<_>>>()?;
        let has: Vec<bool> = layouts.iter().map(Option::is_some).collect();
        // A curve whose level has no layout adds nothing to the one below.
        let level_of = |level: usize| {
            (0..=level)
                .rev()
                .find(|below| has[*below] || keeps_profiles)
        };
        for (level, layout) in layouts.into_iter().enumerate() {
            let Some(layout) = layout else { continue };
            let own = origin.layouts[level]
                .as_ref()
                .filter(|own| self.rewritten.insert(own.layout));
            let (number, segments) = self.write_layout(
                layout,
                own,
                instances.placement,
                origin.layouts[level].is_some(),
            )?;
            let node = curve_node(
                level,
                &segments,
                level
                    .checked_sub(1)
                    .and_then(|below| instances.curves[below]),
            );
            let levels = (level..3).filter(|other| level_of(*other) == Some(level));
            let mut olds: Vec<InstanceId> = levels
                .flat_map(|other| origin.curves[other].iter().copied())
                .collect();
            olds.retain(|&curve| {
                !self.replaced.contains_key(&curve) && old.get(curve).is_ok_and(|c| !is_plain(&c))
            });
            // They keep their numbers, since anything may be swept along them.
            for &curve in &olds {
                self.editor.update(curve, node.clone())?;
                self.replaced.insert(curve, product.id);
            }
            instances.layouts[level] = Some(number);
            instances.curves[level] = Some(
                olds.first()
                    .map_or_else(|| self.editor.add(node), |curve| Ok(*curve))?,
            );
        }
        let former = origin
            .layouts
            .values()
            .zip(&has)
            .filter_map(|(own, has)| Some(own.as_ref().filter(|_| *has)?.layout));
        self.nest(
            product.id.derive("layouts"),
            host,
            instances.layouts.into_iter().flatten().collect(),
            former,
        )?;
        if !keeps_profiles {
            let curves = [
                instances.curves[0],
                instances.curves[1].filter(|_| has[1]),
                instances.curves[2].filter(|_| has[2]),
            ];
            instances.curves = curves;
            self.show(host, representations(&self.context, shape, &instances))?;
        }
        Ok(instances)
    }

    /// The placement that the alignment's curves lie in. It has to have one now.
    fn place_alignment(
        &mut self,
        host: Option<InstanceId>,
        shape: &Shape<'_>,
        owner: Option<ShapeInstances>,
    ) -> Result<InstanceId> {
        let own = host.map(|host| self.editor.get(host)).transpose()?;
        let own = own.and_then(|own| own.value("ObjectPlacement").as_reference());
        let placement = match owner.and_then(|owner| owner.placement).or(own) {
            Some(placement) => placement,
            None => self.editor.add(local_placement(
                &shape.placement.affine(),
                self.context.units.length,
            ))?,
        };
        match (host, own) {
            (Some(host), None) => {
                self.editor
                    .set(host, "ObjectPlacement", Item::reference(placement))?
            }
            _ => self.editor.loosened.push(placement),
        }
        Ok(placement)
    }
}

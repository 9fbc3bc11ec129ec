//! Alignments, split into a parent and children where IFC wants that.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::{Lowered, Place, Product, Shape};
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::LinkKind;
use crate::model::{
    Alignment, AlignmentRole, GlobalId, Network, Property, VerticalAlignment, VerticalKind,
    VerticalSegment,
};
use crate::report::Report;

impl<'m> Lowered<'m> {
    pub(super) fn add_alignments(
        &mut self,
        network: &Network<'m>,
        report: &mut Report,
    ) -> Result<()> {
        let all = &network.model.alignments;
        let shares = |alignment: &Alignment| {
            alignment.horizontal.is_none() && network.centreline_of(alignment.global_id).is_some()
        };
        let shared: FxHashSet<GlobalId> = all
            .iter()
            .filter(|alignment| shares(alignment))
            .filter_map(|child| child.parent)
            .collect();
        for alignment in all
            .iter()
            .filter(|a| !shares(a))
            .chain(all.iter().filter(|a| shares(a)))
        {
            let id = alignment.global_id;
            let mut product = Product::of(
                alignment.object(),
                "IfcAlignment",
                |entity| entity.is_a("IfcAlignment"),
                report,
            )?;
            if alignment.role == AlignmentRole::Linear {
                product.extend(extension::IS_LINEAR, Property::boolean(true));
            }
            if let Some(station) = alignment
                .start_station
                .filter(|_| network.centreline_of(id).is_none())
            {
                product.extend(extension::START_STATION, Property::length(station));
            }
            if alignment.start_value != 0.0 {
                product.extend(
                    extension::START_VALUE,
                    Property::length(alignment.start_value),
                );
            }
            // In IFC a child alignment is one that shares its parent's plan, so any other only names its parent.
            let aggregating = alignment.parent.filter(|_| shares(alignment));
            if let (Some(parent), None) = (alignment.parent, aggregating) {
                product.extend(extension::PARENT, Property::label(&parent.to_string()));
            }
            self.add_shapes(network, alignment, product, shared.contains(&id))?;
            self.link(
                LinkKind::Aggregates,
                aggregating.unwrap_or(self.project),
                id,
            );
            if let Some(set) = alignment.design_alignments {
                self.link(LinkKind::Groups, set, id);
            }
        }
        Ok(())
    }

    /// Once the located elements are there too, since a source can be one.
    pub(super) fn link_sources(&mut self, network: &Network<'m>) {
        for alignment in &network.model.alignments {
            if let Some(source) = alignment.linear_element_source {
                let kind = if self.is_a(source, "IfcSpatialElement") {
                    LinkKind::References
                } else {
                    LinkKind::Assigns
                };
                self.link(kind, source, alignment.global_id);
            }
        }
    }

    /// IFC lets an alignment nest one profile, and none if others share its plan. Cant and a sharer need one.
    fn add_shapes(
        &mut self,
        network: &Network<'m>,
        alignment: &'m Alignment,
        mut product: Product<'m>,
        is_shared: bool,
    ) -> Result<()> {
        let (id, line) = (
            alignment.global_id,
            network.centreline_of(alignment.global_id),
        );
        let plan_owner = alignment
            .parent
            .filter(|_| alignment.horizontal.is_none() && line.is_some())
            .unwrap_or(id);
        let level = || {
            let segment = VerticalSegment::new(
                VerticalKind::ConstantGradient,
                0.0,
                line?.length(),
                0.0,
                [0.0; 2],
            );
            Some(Cow::Owned(VerticalAlignment {
                global_id: Generated::Level.of(id),
                ..VerticalAlignment::new(vec![segment])
            }))
        };
        let vertical = alignment
            .main_vertical
            .as_ref()
            .map(Cow::Borrowed)
            .or_else(|| {
                (alignment.cant.is_some() || plan_owner != id)
                    .then(level)
                    .flatten()
            });
        let horizontal = alignment
            .horizontal
            .as_ref()
            .zip(line.map(|line| line.curves.plan.clone()));
        let bare = Shape {
            owner: id,
            plan_owner,
            placement: alignment.placement,
            horizontal: None,
            vertical: None,
            cant: None,
        };
        let splits = vertical.is_some()
            && plan_owner == id
            && (is_shared || !alignment.other_verticals.is_empty());
        let main = Shape {
            vertical,
            cant: alignment.cant.as_ref(),
            ..bare.clone()
        };
        let (own, main_variant) = if splits {
            (bare.clone(), Some((0, main)))
        } else {
            (main, None)
        };
        product.place = Place::Shape(Box::new(Shape { horizontal, ..own }));
        self.add(product)?;

        let holder = if splits {
            Generated::Variant(0).of(id)
        } else {
            id
        };
        let profile = if alignment.main_vertical.is_some() {
            (holder, 1)
        } else {
            (plan_owner, 0)
        };
        self.curves.insert(
            id,
            [
                (plan_owner, 0),
                profile,
                if alignment.cant.is_some() {
                    (holder, 2)
                } else {
                    profile
                },
            ],
        );
        let other = |(number, vertical)| {
            (
                number,
                Shape {
                    owner: Generated::Variant(number).of(id),
                    vertical: Some(Cow::Borrowed(vertical)),
                    ..bare.clone()
                },
            )
        };
        for (number, shape) in main_variant
            .into_iter()
            .chain((1..).zip(&alignment.other_verticals).map(other))
        {
            let name = shape
                .vertical
                .as_ref()
                .and_then(|vertical| vertical.name.clone())
                .unwrap_or_else(|| format!("profile {}", number + 1));
            let name = format!("{} {name}", alignment.object().label());
            let child = Product::generated(
                Generated::Variant(number).of(id),
                "IfcAlignment",
                Some(name.into()),
                None,
            )?;
            self.link(LinkKind::Aggregates, plan_owner, child.id);
            self.add(Product {
                place: Place::Shape(Box::new(shape)),
                ..child
            })?;
        }
        Ok(())
    }
}

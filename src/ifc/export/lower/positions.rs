//! The referents that position a product, by the templates for relative and span positioning.
//!
//! A product has one placement, which is at the element's first position. A referent marks each
//! position that the placement alone cannot say, and the name of its `IfcRelPositions` says which.
//! That referent is the model's own if the position is right at one, and otherwise an added one, an
//! anchor. An anchor has the station of its place or, under `LRM_RELATIVE`, its distance from the
//! post that in turn positions it.

use super::geometry::LinearLocation;
use super::lowered::Lowered;
use super::object::LoweredObject;
use super::stations::{set_sense, set_station};
use crate::error::Result;
use crate::ifc::extension::{self, Generated, MeasuringMethod};
use crate::ifc::link_kind::{LinkKind, LinkRole, PositionName, PositionRole};
use crate::model::{
    Centreline, DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location, Network,
    Property,
};

/// A located element with the alignment that it lies along.
#[derive(Clone, Copy)]
pub(super) struct ResolvedElement<'a, 'm> {
    pub network: &'a Network<'m>,
    pub element: &'m LocatedElement,
    pub line: &'a Centreline<'m>,
    /// The distance of each of the element's positions.
    pub distances: &'a [f64],
}

/// One position of an element.
struct NumberedPosition<'m> {
    /// Among all the element's positions, from 1.
    number: usize,
    name: PositionName,
    expression: &'m DistanceExpression,
    distance: f64,
}

impl<'m> ResolvedElement<'_, 'm> {
    /// Links the element's `object` to the referents that position it, and returns the anchors.
    pub(super) fn position(
        &self,
        lowered: &mut Lowered<'m>,
        object: &mut LoweredObject<'m>,
    ) -> Result<Vec<LoweredObject<'m>>> {
        let mut anchors = Vec::new();
        if self.position_plainly(lowered, object) {
            return Ok(anchors);
        }
        for position in self.numbered_positions() {
            let referent = match self.referent_at(&position) {
                Some(referent) => referent,
                None => {
                    anchors.push(self.anchor(lowered, object, &position)?);
                    anchors[anchors.len() - 1].id
                }
            };
            let role = LinkRole::Position(position.name);
            lowered.link_as(LinkKind::Positions, role, referent, object.id);
        }
        Ok(anchors)
    }

    /// Positions a point that needs no more than a plain link from the referent that it names.
    /// Returns whether the element is such a point.
    fn position_plainly(&self, lowered: &mut Lowered<'m>, object: &mut LoweredObject<'m>) -> bool {
        let [Location::At(at)] = &self.element.locations[..] else {
            return false;
        };
        let Some(referent) = at.referent else {
            return true;
        };
        match (
            at.distance_along_from_start,
            at.distance_along_from_referent,
        ) {
            (_, None) if referent != object.id => {}
            (None, Some(onward)) if self.is_relative_measure() => set_station(object, onward),
            _ => return false,
        }
        lowered.link(LinkKind::Positions, referent, object.id);
        true
    }

    /// Whether the element is a referent whose own Station is its distance from a post.
    fn is_relative_measure(&self) -> bool {
        let Self { element, line, .. } = self;
        element.class == LocatedClass::Referent
            && MeasuringMethod::is_relative(&element.property_sets, &line.alignment.property_sets)
    }

    fn numbered_positions(&self) -> impl Iterator<Item = NumberedPosition<'m>> {
        let locations = &self.element.locations;
        let names = locations.iter().zip(1..).flat_map(|(location, number)| {
            let roles: &[_] = match location {
                Location::At(_) => &[PositionRole::At],
                Location::FromTo(..) => &[PositionRole::Start, PositionRole::End],
            };
            let location = (locations.len() > 1).then_some(number);
            roles
                .iter()
                .map(move |&role| PositionName { role, location })
        });
        let positions = names.zip(self.element.positions()).zip(self.distances);
        (1..).zip(positions).map(
            |(number, ((name, expression), &distance))| NumberedPosition {
                number,
                name,
                expression,
                distance,
            },
        )
    }

    /// The referent of the model that says all about a position. The first position has its
    /// offsets from the product's own placement.
    fn referent_at(&self, position: &NumberedPosition<'_>) -> Option<GlobalId> {
        let expression = position.expression;
        let is_there = expression.distance_along_from_start.is_none()
            && expression.distance_along_from_referent == Some(0.0);
        let (referent, _) = self
            .network
            .located(expression.referent.filter(|_| is_there)?)?;
        let curves = &self.line.curves;
        let offsets = referent.positions().next().map(DistanceExpression::offsets);
        let has_offsets = offsets == Some(expression.offsets())
            && curves.plainest(referent.basis) == curves.plainest(self.element.basis);
        let serves = position.number == 1 || has_offsets;
        (serves && referent.global_id != self.element.global_id).then_some(referent.global_id)
    }

    fn anchor(
        &self,
        lowered: &mut Lowered<'m>,
        object: &mut LoweredObject<'m>,
        position: &NumberedPosition<'_>,
    ) -> Result<LoweredObject<'m>> {
        let Self {
            network,
            element,
            line,
            ..
        } = *self;
        let NumberedPosition {
            number,
            expression,
            distance,
            ..
        } = *position;
        let id = Generated::Anchor(number).free_id(object.id, |id| network.located(id).is_some());
        let suffix = extension::anchor_suffix(position.name.role);
        let name = format!("{} {suffix}", element.object().label());
        let location = LinearLocation::along(line, element.basis, distance, expression);
        let mut anchor = LoweredObject::referent(id, name, "POSITION", location)?;
        if let Some(post) = expression.referent {
            lowered.link(LinkKind::Positions, post, id);
        }
        match expression.distance_along_from_referent {
            Some(onward) => {
                set_station(&mut anchor, onward);
                MeasuringMethod::Relative.write(anchor.property_sets.to_mut());
                if expression.distance_along_from_start.is_some() {
                    let both = Property::label(extension::BOTH_MEASURES);
                    object.extend(&extension::position_measure(number), both);
                }
            }
            None => self.state_station(&mut anchor, distance),
        }
        Ok(anchor)
    }

    fn state_station(&self, anchor: &mut LoweredObject<'_>, distance: f64) {
        let run = self.line.stationing.run_at(distance);
        set_station(anchor, run.station_at(distance));
        if run.decreasing {
            set_sense(anchor, true);
        }
        // An anchor would otherwise inherit its alignment's method.
        if MeasuringMethod::of(&self.line.alignment.property_sets).is_some() {
            MeasuringMethod::Absolute.write(anchor.property_sets.to_mut());
        }
    }
}

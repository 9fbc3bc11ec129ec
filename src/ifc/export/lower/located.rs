//! Located elements as placed products and referents.

use glam::DAffine3;
use rustc_hash::FxHashSet;

use super::{Lowered, Place, Product, Spot, is_ordinary_product};
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::vocabulary::implied_class;
use crate::model::{
    AlignmentStation, Basis, Centreline, DistanceExpression, GlobalId, LocatedClass,
    LocatedElement, Location, Network, Orientation, Property, format_station,
};
use crate::report::Report;
use crate::schema::EntityType;

fn spot(
    line: &Centreline<'_>,
    basis: Basis,
    distance: f64,
    position: &DistanceExpression,
    orientation: Orientation,
) -> Spot {
    let (basis, offsets) = (line.curves.plainest(basis), position.offsets());
    let frame = line.curves.local_frame(distance, basis)
        * DAffine3::from_mat3_translation(orientation.matrix(), offsets);
    Spot {
        along: line.alignment.global_id,
        basis,
        distance,
        offsets,
        orientation,
        frame,
    }
}

impl Product<'_> {
    fn set_stationing(&mut self, station: f64, mark: AlignmentStation) {
        let sets = self.property_sets.to_mut();
        sets.insert(
            extension::STATIONING,
            extension::STATION,
            Property::length(station),
        );
        if let Some(incoming) = mark.incoming_station {
            sets.insert(
                extension::STATIONING,
                extension::INCOMING_STATION,
                Property::length(incoming),
            );
        }
        if mark.decreasing {
            sets.insert(
                extension::STATIONING,
                extension::INCREASING,
                Property::boolean(false),
            );
        }
    }
}

impl<'m> Lowered<'m> {
    pub(super) fn add_located(&mut self, network: &Network<'m>, report: &mut Report) -> Result<()> {
        let first = self.products.len();
        self.products.reserve(network.model.located_elements.len());
        let with_referents: FxHashSet<GlobalId> = network
            .all_located()
            .filter(|(e, ..)| e.class.is_referent())
            .map(|(e, ..)| e.along)
            .collect();
        for line in network.centrelines() {
            self.add_start(
                network,
                line,
                with_referents.contains(&line.alignment.global_id),
            )?;
        }
        for (element, line, distances) in network.all_located() {
            self.add_element(network, element, line, distances, report)?;
        }
        let spots = self.products[first..]
            .values()
            .filter_map(|product| match product.place {
                Place::Spot(spot) => Some((
                    spot.along,
                    product.id,
                    spot.distance,
                    product.entity.is_a("IfcReferent"),
                )),
                _ => None,
            });
        let mut spots: Vec<_> = spots.collect();
        spots
            .iter()
            .for_each(|&(along, id, ..)| self.link(LinkKind::Positions, along, id));
        spots.retain(|spot| spot.3);
        spots.sort_by(|a, b| a.2.total_cmp(&b.2));
        spots
            .iter()
            .for_each(|&(along, id, ..)| self.link(LinkKind::Nests, along, id));
        self.link_sources(network);
        Ok(())
    }

    /// The referent that gives the start station, unless the model has one.
    fn add_start(
        &mut self,
        network: &Network<'m>,
        line: &Centreline<'m>,
        has_referents: bool,
    ) -> Result<()> {
        let (alignment, start) = (line.alignment, line.stationing.start());
        let is_own = |id: GlobalId| {
            network
                .located(id)
                .is_some_and(|(referent, _)| referent.along == alignment.global_id)
        };
        let first_mark = line
            .stationing
            .marks()
            .map(|mark| mark.ahead)
            .find(|run| run.referent.is_some_and(is_own));
        let has_plan = alignment.horizontal.is_some();
        let is_stationed = alignment.start_station.is_some() || (has_plan && first_mark.is_some());
        // After a referent that lies before the start, it would be an equation.
        let distance = first_mark
            .filter(|_| has_plan)
            .map_or(0.0, |run| run.distance.min(0.0));
        let station = start.station_at(distance);
        let rounding = if distance == 0.0 { 0.0 } else { 1e-9 };
        let is_given = first_mark.is_some_and(|run| {
            run.distance == distance && (run.station - station).abs() <= rounding
        });
        if is_given || !(is_stationed || (has_plan && !has_referents)) {
            return Ok(());
        }
        let name = if is_stationed {
            format_station(station, line.unit)
        } else {
            "Start".into()
        };
        let mut product = Product::generated(
            Generated::Start.of(alignment.global_id),
            "IfcReferent",
            Some(name.into()),
            Some("STATION"),
        )?;
        if is_stationed {
            product.set_stationing(
                station,
                AlignmentStation {
                    decreasing: start.decreasing,
                    ..AlignmentStation::default()
                },
            );
        }
        product.place = Place::Spot(spot(
            line,
            Basis::Profile,
            distance,
            &DistanceExpression::default(),
            Orientation::default(),
        ));
        self.add(product)
    }

    fn add_element(
        &mut self,
        network: &Network<'m>,
        element: &'m LocatedElement,
        line: &Centreline<'m>,
        distances: &[f64],
        report: &mut Report,
    ) -> Result<()> {
        let (id, class) = (element.global_id, element.class);
        let fits = |entity: &EntityType| {
            if class.is_referent() {
                entity.is_a("IfcReferent")
            } else {
                is_ordinary_product(entity)
            }
        };
        let mut product = Product::of(element.object(), class.usual_ifc_class(), fits, report)?;
        let places = || element.positions().zip(distances);
        if let Some((position, &distance)) = places().next() {
            product.place = Place::Spot(spot(
                line,
                element.basis,
                distance,
                position,
                element.orientation,
            ));
        }
        match class {
            LocatedClass::AlignmentStation(mark) => {
                product.set_stationing(line.stationing.station_of(id, distances[0]), mark)
            }
            _ if class != implied_class(product.entity.name()) => {
                product.extend(extension::BIS_CLASS, Property::label(class.bis_name()))
            }
            _ => {}
        }
        let is_plain = has_plain_form(network, element, distances);
        if is_plain || distances.len() == 1 {
            element
                .positions()
                .filter_map(|position| position.referent)
                .filter(|referent| *referent != id)
                .for_each(|referent| self.link(LinkKind::Positions, referent, id));
        }
        let roles = element.locations.iter().flat_map(|location| {
            if let Location::At(_) = location {
                &["At"][..]
            } else {
                &["From", "To"]
            }
        });
        let mut anchors = Vec::new();
        for (number, (role, (position, &distance))) in
            (1..).zip(roles.zip(places())).filter(|_| !is_plain)
        {
            state_position(&mut product, number, role, position);
            if distances.len() > 1 {
                let name = format!("{} {}", element.object().label(), role.to_lowercase());
                let anchor = Product::generated(
                    Generated::Anchor(number).of(id),
                    "IfcReferent",
                    Some(name.into()),
                    Some("POSITION"),
                )?;
                self.link(LinkKind::Positions, anchor.id, id);
                anchors.push(Product {
                    place: Place::Spot(spot(
                        line,
                        element.basis,
                        distance,
                        position,
                        Orientation::default(),
                    )),
                    ..anchor
                });
            }
        }
        if let Some(subject) = element.subject {
            self.link(LinkKind::Assigns, subject, id);
        }
        std::iter::once(product)
            .chain(anchors)
            .try_for_each(|product| self.add(product))
    }
}

/// Whether a placement and links to the model's own referents say all about the element's locations.
fn has_plain_form(network: &Network<'_>, element: &LocatedElement, distances: &[f64]) -> bool {
    let at_referent = |position: &DistanceExpression| {
        let is_there = position.distance_along_from_start.is_none()
            && position.distance_along_from_referent == Some(0.0);
        network
            .located(position.referent.filter(|_| is_there)?)
            .map(|(referent, _)| referent)
    };
    match (&element.locations[..], distances) {
        ([Location::At(at)], _) => {
            at.distance_along_from_referent.is_none() && at.referent != Some(element.global_id)
        }
        ([Location::FromTo(from, to)], [start, end]) if start < end => at_referent(from)
            .and(at_referent(to))
            .is_some_and(|referent| {
                referent.basis == element.basis
                    && referent
                        .positions()
                        .next()
                        .is_some_and(|own| own.offsets() == to.offsets())
            }),
        _ => false,
    }
}

fn state_position(
    product: &mut Product<'_>,
    number: usize,
    role: &str,
    position: &DistanceExpression,
) {
    product.extend(&extension::position_role(number), Property::label(role));
    if let Some(referent) = position.referent {
        let measure = match (
            position.distance_along_from_start,
            position.distance_along_from_referent,
        ) {
            (None, _) => "Relative",
            (_, None) => "Absolute",
            _ => "Both",
        };
        product.extend(
            &extension::position_referent(number),
            Property::label(&referent.to_string()),
        );
        product.extend(
            &extension::position_measure(number),
            Property::label(measure),
        );
    }
}

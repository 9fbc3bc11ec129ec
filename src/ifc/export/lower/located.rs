//! Located elements as placed products and referents.

use super::geometry::{LinearLocation, ObjectGeometry};
use super::lowered::Lowered;
use super::object::{LoweredObject, is_ordinary_product};
use super::positions::ResolvedElement;
use super::stations::{NestedReferent, StationLabel, StationSetters, nest_referents};
use crate::error::Result;
use crate::ifc::extension;
use crate::ifc::link_kind::LinkKind;
use crate::ifc::vocabulary::implied_class;
use crate::model::{GlobalId, LocatedClass, Network, Property};
use crate::report::Report;
use crate::schema::EntityType;

pub(super) fn add_located_elements<'m>(
    lowered: &mut Lowered<'m>,
    network: &Network<'m>,
    report: &mut Report,
) -> Result<()> {
    let first = lowered.objects.len();
    lowered
        .objects
        .reserve(network.model.located_elements.len());
    let setters = StationSetters::add_starts(lowered, network)?;
    for (element, line, distances) in network.all_located() {
        let resolved = ResolvedElement {
            network,
            element,
            line,
            distances,
        };
        let mut object = placed_object(resolved, &setters, report)?;
        let anchors = resolved.position(lowered, &mut object)?;
        if let Some(subject) = element.subject {
            lowered.link(LinkKind::Assigns, subject, element.global_id);
        }
        lowered.add(object)?;
        for anchor in anchors {
            lowered.add(anchor)?;
        }
    }
    link_to_alignments(lowered, network, &setters, first);
    Ok(())
}

/// The product or referent, placed at the element's first position.
fn placed_object<'m>(
    resolved: ResolvedElement<'_, 'm>,
    setters: &StationSetters,
    report: &mut Report,
) -> Result<LoweredObject<'m>> {
    let ResolvedElement {
        element,
        line,
        distances,
        ..
    } = resolved;
    let class = element.class;
    let fits = |entity: &EntityType| {
        if class.is_referent() {
            entity.is_a("IfcReferent")
        } else {
            is_ordinary_product(entity)
        }
    };
    let mut object = LoweredObject::of(element.object(), class.usual_ifc_class(), fits, report)?;
    if let Some((position, &distance)) = element.positions().zip(distances).next() {
        let location =
            LinearLocation::facing(line, element.basis, distance, position, element.orientation);
        object.geometry = ObjectGeometry::Placed(location);
        object.has_marker = element.marker;
    }
    if let LocatedClass::AlignmentStation(mark) = class {
        let station = line.stationing.station_of(object.id, distances[0]);
        setters.state(&mut object, station, mark);
    } else if class != implied_class(object.entity.name()) {
        object.extend(extension::BIS_CLASS, Property::label(class.bis_name()));
    }
    Ok(object)
}

/// Has each alignment position the objects along it, from the index `first` on, and nest its
/// referents.
fn link_to_alignments(
    lowered: &mut Lowered<'_>,
    network: &Network<'_>,
    setters: &StationSetters,
    first: usize,
) {
    let mut referents = Vec::new();
    for index in first..lowered.objects.len() {
        let object = &lowered.objects[index];
        let Some(&LinearLocation {
            along, distance, ..
        }) = object.location()
        else {
            continue;
        };
        let id = object.id;
        if object.entity.is_a("IfcReferent")
            && let Some(nest) = setters.nest(id, along, station_label(network, id))
        {
            referents.push(NestedReferent {
                id,
                along,
                distance,
                nest,
            });
        }
        lowered.link(LinkKind::Positions, along, id);
    }
    nest_referents(lowered, referents);
}

fn station_label(network: &Network<'_>, id: GlobalId) -> StationLabel {
    let has_label = network.located(id).is_some_and(|(referent, _)| {
        let station = referent
            .property_sets
            .get(extension::STATIONING, extension::STATION);
        referent.class == LocatedClass::Referent && station.is_some()
    });
    if has_label {
        StationLabel::Some
    } else {
        StationLabel::None
    }
}

//! Located elements, one from each group of BIS elements.

use rustc_hash::FxHashSet;

use super::groups::LocatedGroup;
use super::instance::EcInstance;
use super::inventory::{Inventory, ModelList};
use super::{aspects, asset_data, object};
use crate::error::{Error, Result};
use crate::itwin::classes;
use crate::itwin::extension::{Extension, Role};
use crate::model::{AlignmentStation, GlobalId, LocatedClass, LocatedElement, Location};
use crate::report::Report;

const REFERENT_CLASSES: [&str; 2] = [classes::REFERENT, "LinearReferencing:IReferent"];

const ATTRIBUTION_CLASSES: [&str; 3] = [
    classes::ATTRIBUTION,
    "LinearReferencing:ILinearlyLocatedAttribution",
    "RoadRailPhysical:DesignSpeed",
];

const RECORD_CLASSES: [&str; 2] = [
    classes::LINEAR_LOCATION_RECORD,
    "BisCore:InformationContentElement",
];

const LOCATION_CLASSES: [&str; 4] = [
    classes::LINEAR_LOCATION,
    classes::SPATIAL_SOURCE,
    classes::SPATIAL_LOCATION,
    "BisCore:SpatialLocationElement",
];

/// The sound located elements, in the order of `groups`. Their locations are in BIS's terms.
pub(super) fn read<'a>(
    groups: &[LocatedGroup<'a>],
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Vec<LocatedElement> {
    let all_aspects = groups.iter().flat_map(LocatedGroup::aspects);
    // The ids of the elements that some position is measured from.
    let referents = all_aspects.flat_map(aspects::referents).collect();
    let mut elements = Vec::new();
    for group in groups {
        let result = read_one(group, &referents, inventory, report);
        elements.extend(group.host.or_skip(report, result));
    }
    elements
}

fn read_one<'a>(
    group: &LocatedGroup<'a>,
    referents: &FxHashSet<&str>,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Result<LocatedElement> {
    let host = group.host;
    if host.is(classes::ALIGNMENT) {
        return Err(Error::invalid(
            "an alignment cannot itself have a linear location",
        ));
    }
    let (mut object, extension) = object::read(host, inventory, report)?;
    let along = inventory.global_id(group.alignment()?);
    let locations = locations(group, inventory)?;
    for locator in &group.locators {
        if locator.id() != host.id() {
            asset_data::add(*locator, &mut object.property_sets, inventory)?;
        }
    }
    if object.name.is_none() {
        object.name = group.locators[0].name().map(str::to_owned);
    }
    object.parent = object::parent(host, inventory).or(object.parent);
    let class = class(group, &extension, referents)?;
    let mut element = LocatedElement::from_element(object, class, along, locations);
    let subject = subject(host, inventory, report).or(extension.subject);
    element.subject = subject.filter(|subject| *subject != element.global_id);
    element.orientation = extension.orientation;
    element.marker = extension.marker;
    Ok(element)
}

/// The locations as the aspects state them.
fn locations<'a>(group: &LocatedGroup<'a>, inventory: &Inventory<'a>) -> Result<Vec<Location>> {
    group
        .aspects()
        .filter(|aspect| aspect.is_location())
        .map(|aspect| aspects::location(aspect, inventory).map_err(|error| aspect.point_at(error)))
        .collect()
}

/// The element that a referent references, an attribution describes or a location locates.
fn subject<'a>(
    host: EcInstance<'a>,
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Option<GlobalId> {
    let mut follow =
        |source, key| object::reference(source, key, ModelList::Elements, inventory, report);
    let locates = host.relationships(classes::LOCATES).next();
    let located = locates.and_then(|relationship| follow(relationship, "targetId"));
    let referenced = follow(host, "referencedElement");
    let attributed = follow(host, "attributedElement");
    referenced.or(attributed).or(located)
}

/// A dump need not say what a class derives from, so an element's properties count too, and so does
/// its use as one of the `referents`.
fn class(
    group: &LocatedGroup<'_>,
    extension: &Extension,
    referents: &FxHashSet<&str>,
) -> Result<LocatedClass> {
    let host = group.host;
    let mut locators = group.locators.iter();
    let is_measured_from = locators.any(|locator| referents.contains(locator.id()));
    Ok(if host.is(classes::ALIGNMENT_STATION) {
        LocatedClass::AlignmentStation(AlignmentStation {
            station: host.number("station")?,
            incoming_station: extension.incoming_station,
            decreasing: extension.decreasing,
        })
    } else if is_measured_from || host.is_any(&REFERENT_CLASSES) || host.has("referencedElement") {
        LocatedClass::Referent
    } else if host.is_any(&ATTRIBUTION_CLASSES)
        || host.has("attributedElement")
        || host.role() == Role::LinearlyLocatedAttribution
    {
        LocatedClass::LinearlyLocatedAttribution
    } else if host.is_any(&RECORD_CLASSES) {
        LocatedClass::LinearLocationRecord
    } else if host.is_any(&LOCATION_CLASSES) {
        LocatedClass::LinearLocation
    } else {
        LocatedClass::LinearPhysicalElement
    })
}

//! Located elements, one from each group of BIS elements.

use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::LocatedGroup;
use super::instance::EcInstance;
use super::inventory::{Inventory, ModelList};
use super::lifts::Lifts;
use super::{aspects, asset_data, object};
use crate::error::{Error, Result};
use crate::itwin::classes;
use crate::itwin::extension::{Extension, Restated, Role};
use crate::model::{Alignment, AlignmentStation, GlobalId, LocatedClass, LocatedElement, Location};
use crate::report::Report;

const REFERENT_CLASSES: [&str; 2] = [classes::REFERENT, "LinearReferencing:IReferent"];

const ATTRIBUTION_CLASSES: [&str; 2] = [
    "LinearReferencing:ILinearlyLocatedAttribution",
    "RoadRailPhysical:DesignSpeed",
];

const RECORD_CLASSES: [&str; 2] = [
    classes::LINEAR_LOCATION_RECORD,
    "BisCore:InformationContentElement",
];

const LOCATION_CLASSES: [&str; 3] = [
    classes::LINEAR_LOCATION,
    classes::SPATIAL_LOCATION,
    "BisCore:SpatialLocationElement",
];

/// The sound located elements, in the order of `groups`.
pub(super) fn read<'a>(
    groups: &[LocatedGroup<'a>],
    alignments: &[Alignment],
    inventory: &mut Inventory<'a>,
    report: &mut Report,
) -> Vec<LocatedElement> {
    let all_aspects = groups.iter().flat_map(LocatedGroup::aspects);
    let context = LocatedContext {
        referents: all_aspects.flat_map(aspects::referents).collect(),
        base_elevations: base_elevations(alignments),
    };
    let mut elements = Vec::new();
    for group in groups {
        let result = read_one(group, &context, inventory, report);
        elements.extend(group.host.or_skip(report, result));
    }
    elements
}

/// What the rest of the file says about any one located element.
struct LocatedContext<'a> {
    /// The ids of the elements that some position is measured from.
    referents: FxHashSet<&'a str>,
    /// The elevation of each alignment that has no profile.
    base_elevations: FxHashMap<GlobalId, f64>,
}

/// With no profile, BIS's vertical offset is an elevation, while the model's is measured from the
/// height of the alignment's placement.
fn base_elevations(alignments: &[Alignment]) -> FxHashMap<GlobalId, f64> {
    let lifts = Lifts::new(alignments);
    alignments
        .iter()
        .filter(|alignment| alignment.main_vertical.is_none())
        .filter_map(|alignment| Some((alignment.global_id, lifts.of(alignment)?)))
        .collect()
}

fn read_one<'a>(
    group: &LocatedGroup<'a>,
    context: &LocatedContext<'_>,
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
            asset_data::add(*locator, &mut object.property_sets, inventory);
        }
    }
    if object.name.is_none() {
        object.name = group.locators[0].name().map(str::to_owned);
    }
    object.parent = object::parent(host, inventory).or(object.parent);
    let class = class(group, &extension, &context.referents)?;
    let mut element = LocatedElement::from_element(object, class, along, locations);
    let subject = subject(host, inventory, report).or(extension.subject);
    element.subject = subject.filter(|subject| *subject != element.global_id);
    element.orientation = extension.orientation;
    element.marker = extension.marker;
    let base = context.base_elevations.get(&along).copied().unwrap_or(0.0);
    put_in_model_terms(&mut element, extension.restated, base, host, report);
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

/// Replaces the locations of the aspects by the exact ones that they were `restated` from, if the
/// aspects are as we wrote them. Otherwise they count, measured from `base_elevation`.
fn put_in_model_terms(
    element: &mut LocatedElement,
    restated: Option<Restated>,
    base_elevation: f64,
    source: EcInstance<'_>,
    report: &mut Report,
) {
    if let Some(restated) = restated {
        if aspects::is_unchanged(&restated.written, &element.locations) {
            element.basis = restated.basis;
            element.locations = restated.exact;
            return;
        }
        source.warn_of_edit(report);
    }
    for location in &mut element.locations {
        for position in location.positions_mut() {
            position.vertical_offset -= base_elevation;
        }
    }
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

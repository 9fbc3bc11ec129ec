//! Linear locations as aspects, and the placement that follows from them.

use serde_json::{Value, json};

use super::context::PropsContext;
use super::output::PropsFile;
use super::restate::restate;
use crate::itwin::classes::{self, AT_POSITION, FROM_POSITION, TO_POSITION};
use crate::itwin::extension::Extension;
use crate::itwin::placement;
use crate::model::{GlobalId, LocatedClass, LocatedElement, Location};
use crate::report::Report;

/// Gives `locator` the element's locations, and `extension` what the aspects cannot say.
pub(super) fn add(
    element: &LocatedElement,
    locator: GlobalId,
    extension: &mut Extension,
    context: &PropsContext<'_>,
    file: &mut PropsFile,
    report: &mut Report,
) {
    extension.orientation = element.orientation;
    extension.marker = element.marker;
    extension.restated = restate(element, context.network, context.tolerance, report);
    let locations = match &extension.restated {
        Some(restated) => &restated.written,
        None => &element.locations,
    };
    add_aspects(locator, element.along, locations, file);
}

/// Ties `locator` to the alignment `along`, and gives it an aspect for each location.
pub(super) fn add_aspects(
    locator: GlobalId,
    along: GlobalId,
    locations: &[Location],
    file: &mut PropsFile,
) {
    file.relate(classes::ALONG, locator, along);
    for location in locations {
        let props = aspect(locator, location, file);
        file.aspects.push(&props);
    }
}

fn aspect(locator: GlobalId, location: &Location, file: &mut PropsFile) -> Value {
    let (class, owns, names) = match location {
        Location::At(_) => (
            classes::AT,
            "LinearReferencing:ILinearlyLocatedOwnsAtLocations",
            &[AT_POSITION][..],
        ),
        Location::FromTo(..) => (
            classes::FROM_TO,
            "LinearReferencing:ILinearlyLocatedOwnsFromToLocations",
            &[FROM_POSITION, TO_POSITION][..],
        ),
    };
    let mut props = json!({"classFullName": class, "element": file.link(locator, owns)});
    for (names, position) in names.iter().zip(location.positions()) {
        props[names.position] = json!(position.without_referent());
        if let Some(referent) = position.referent {
            props[names.referent] = file.link(referent, names.relationship);
        }
    }
    props
}

/// Gives the element's `props` the placement of its first location. A record has no place in space.
pub(super) fn set_placement(
    props: &mut Value,
    element: &LocatedElement,
    context: &PropsContext<'_>,
) {
    if element.class != LocatedClass::LinearLocationRecord
        && let Some(first) = context.network.placements_of(element.global_id).next()
    {
        props["placement"] = placement::write(first.at.frame.to_affine());
        // An iModel keeps no placement for an element with no geometry.
        props["geom"] = json!([{"pointString": [[0.0, 0.0, 0.0]]}]);
    }
}

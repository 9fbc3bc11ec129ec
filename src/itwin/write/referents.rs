//! Referents, and among them the `AlignmentStation`s. Each is a child of its alignment.

use serde_json::Value;

use super::context::PropsContext;
use super::order::{ByGlobalId, needed_first};
use super::output::PropsFile;
use super::shapes::ShapeDrawer;
use super::{asset_data, locations};
use crate::error::Error;
use crate::itwin::classes;
use crate::itwin::extension::{Extension, GeneratedElement, Role};
use crate::model::{
    Centreline, DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// Adds the copies of inherited stations, and then the model's own referents.
pub(super) fn add(
    context: &PropsContext<'_>,
    drawer: &mut ShapeDrawer,
    file: &mut PropsFile,
    report: &mut Report,
) {
    for line in context.network.centrelines() {
        add_inherited_stations(line, context, file, report);
    }
    let mut referents = ByGlobalId::default();
    for (order, (element, line, distances)) in context.network.all_located().enumerate() {
        if element.class.is_referent() {
            let referent = ReferentEntry {
                element,
                guid: element.global_id,
                line,
                distance: distances[0],
            };
            referents.insert(element.global_id, (order, referent));
        }
    }
    for (order, referent) in needed_first(&referents, |(_, referent)| referent.element.subject) {
        add_own(referent, *order, context, drawer, file, report);
    }
}

/// Adds a referent of the model, which has the place `order` among its located elements.
fn add_own(
    referent: &ReferentEntry<'_>,
    order: usize,
    context: &PropsContext<'_>,
    drawer: &mut ShapeDrawer,
    file: &mut PropsFile,
    report: &mut Report,
) {
    let element = referent.element;
    let mut extension = Extension::new(element.object(), Role::AsClassed, order);
    let mut props = referent.props(&mut extension, context, file, report);
    if let Some(subject) = element.subject {
        let references = "LinearReferencing:IReferentReferencesElement";
        props["referencedElement"] = file.link(subject, references);
    }
    locations::add(element, &mut extension, context, file, report);
    drawer.draw(&mut props, element, context, report);
    let class = Some(element.ifc_class());
    asset_data::add_object(props, element.object(), class, extension, file);
}

/// A child that shares its parent's plan also has the parent's stations. BIS has no such rule, so
/// the child gets a copy of each.
fn add_inherited_stations(
    line: &Centreline<'_>,
    context: &PropsContext<'_>,
    file: &mut PropsFile,
    report: &mut Report,
) {
    let along = line.alignment.global_id;
    for run in line.stationing.marks().map(|mark| mark.ahead) {
        let original = run.referent.and_then(|id| context.network.located(id));
        let Some((element, _)) = original.filter(|(element, _)| element.along != along) else {
            continue;
        };
        let copy = ReferentEntry {
            element,
            guid: GeneratedElement::Station(element.global_id).of(along),
            line,
            distance: run.distance,
        };
        let mut extension = Extension {
            role: Role::InheritedStation,
            ..Extension::default()
        };
        let props = copy.props(&mut extension, context, file, report);
        file.add_extended(props, &extension);
        let position = DistanceExpression::absolute(run.distance + line.alignment.start_value);
        locations::add_aspects(copy.guid, along, &[Location::At(position)], file);
    }
}

/// A referent on its own alignment, or a copy of it on a child.
struct ReferentEntry<'a> {
    element: &'a LocatedElement,
    /// The federation GUID that is written.
    guid: GlobalId,
    line: &'a Centreline<'a>,
    distance: f64,
}

impl ReferentEntry<'_> {
    /// The props without a location. `extension` gets what BIS cannot say of a station.
    fn props(
        &self,
        extension: &mut Extension,
        context: &PropsContext<'_>,
        file: &mut PropsFile,
        report: &mut Report,
    ) -> Value {
        let element = self.element;
        let alignment = self.line.alignment;
        let model = match context.set_of(alignment) {
            Some(set) => file.id(set),
            None => context.structure.alignment_model.clone(),
        };
        let name = element.name.as_deref();
        let owns = "RoadRailAlignment:AlignmentOwnsReferents";
        let mut props = file.new_element(classes::REFERENT, self.guid, &model, name);
        props["category"] = context.category_of(alignment).into();
        props["parent"] = file.link(alignment.global_id, owns);
        if let LocatedClass::AlignmentStation(mark) = element.class {
            let stationing = &self.line.stationing;
            props["classFullName"] = classes::ALIGNMENT_STATION.into();
            props["station"] = stationing
                .station_of(element.global_id, self.distance)
                .into();
            extension.implied_station = mark.station.is_none();
            extension.incoming_station = mark.incoming_station;
            extension.decreasing = mark.decreasing;
            if mark.decreasing {
                warn_of_decreasing(element, report);
            }
        }
        props
    }
}

fn warn_of_decreasing(referent: &LocatedElement, report: &mut Report) {
    report.warn(WarningCode::DecreasingStations, || {
        Error::invalid(format_args!(
            "stations fall from {} on, but in BIS they always rise",
            referent.object()
        ))
        .advise("only a program that reads jsonProperties gets these stations right")
    });
}

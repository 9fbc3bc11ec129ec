//! Types, plain elements, located elements and referents.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use serde_json::{Value, json};

use super::{Writer, extend, extension_of, related};
use crate::error::Error;
use crate::itwin::extension::{Extension, Generated, Role};
use crate::itwin::{classes, placement};
use crate::model::{
    Centreline, DistanceExpression, Element, GlobalId, LocatedClass, LocatedElement, Location,
    Object,
};
use crate::schema::Edition;
use crate::warning::WarningCode;

/// Something for the physical model, with its place in the model's list.
#[derive(Clone, Copy)]
struct Member<'m> {
    object: Object<'m>,
    order: usize,
    located: Option<&'m LocatedElement>,
}

/// The members with each after the one that it `needs`, as far as cycles allow.
fn needed_first<T: Copy>(
    members: &IndexMap<GlobalId, T, FxBuildHasher>,
    needs: fn(T) -> Option<GlobalId>,
) -> Vec<T> {
    let (mut order, mut seen) = (Vec::with_capacity(members.len()), FxHashSet::default());
    for &id in members.keys() {
        let (start, mut next) = (order.len(), Some(id));
        while let Some(&member) = next
            .filter(|id| seen.insert(*id))
            .and_then(|id| members.get(&id))
        {
            order.push(member);
            next = needs(member);
        }
        order[start..].reverse();
    }
    order
}

impl Member<'_> {
    fn class(&self) -> &'static str {
        let is_physical = |class: &str| {
            Edition::Add2
                .schema()
                .entity(class)
                .is_none_or(|entity| entity.is_a("IfcElement"))
        };
        match self.located.map(|element| element.class) {
            Some(LocatedClass::LinearLocation) => classes::LINEAR_LOCATION,
            Some(LocatedClass::LinearLocationRecord) => classes::LINEAR_LOCATION_RECORD,
            Some(LocatedClass::LinearPhysicalElement) => classes::PHYSICAL_OBJECT,
            None if is_physical(
                self.object
                    .ifc
                    .class
                    .as_deref()
                    .unwrap_or(Element::USUAL_CLASS),
            ) =>
            {
                classes::PHYSICAL_OBJECT
            }
            _ => classes::SPATIAL_LOCATION,
        }
    }

    fn role(&self) -> Role {
        match self.located.map(|element| element.class) {
            Some(LocatedClass::LinearlyLocatedAttribution) => Role::LinearlyLocatedAttribution,
            Some(_) => Role::AsClassed,
            None => Role::Element,
        }
    }
}

impl<'m> Writer<'_, 'm> {
    pub(super) fn add_types(&mut self) {
        let model = self.structure.definitions.clone();
        for (order, kind) in self.network.model.types.iter().enumerate() {
            let of_alignments = self.alignment_types.contains(&kind.global_id);
            let class = if of_alignments {
                classes::ALIGNMENT_TYPE
            } else {
                "Generic:PhysicalType"
            };
            let mut props = self.element(class, kind.global_id, &model, kind.name.as_deref());
            extend(&mut props, &extension_of(kind.object(), Role::Type, order));
            self.elements.push(&props);
        }
    }

    /// They are all in one model, since an iModel wants a child in its parent's.
    pub(super) fn add_elements(&mut self) {
        let model = self.network.model;
        let plain = model.elements.iter().enumerate().map(|(order, e)| Member {
            object: e.object(),
            order,
            located: None,
        });
        let located = model
            .located_elements
            .iter()
            .enumerate()
            .filter(|(_, element)| !element.class.is_referent());
        let located = located.map(|(order, e)| Member {
            object: e.object(),
            order,
            located: Some(e),
        });
        let members: IndexMap<_, _, _> = plain
            .chain(located)
            .map(|member| (member.object.global_id, member))
            .collect();
        for member in needed_first(&members, |member| member.object.parent) {
            self.add_member(
                member,
                member
                    .object
                    .parent
                    .is_some_and(|parent| members.contains_key(&parent)),
            );
        }
    }

    fn add_member(&mut self, member: Member<'m>, is_with_parent: bool) {
        let (guid, class, model) = (
            member.object.global_id,
            member.class(),
            self.structure.physical.clone(),
        );
        let mut extension = extension_of(member.object, member.role(), member.order);
        let mut props = self.element(class, guid, &model, member.object.name);
        if class != classes::LINEAR_LOCATION_RECORD {
            props["category"] = self.structure.element_category.as_str().into();
        }
        if let Some(parent) = extension.parent.take_if(|_| is_with_parent) {
            props["parent"] = related(&self.id(parent), "BisCore:ElementOwnsChildElements");
        }
        let fits = |kind: &mut GlobalId| {
            class == classes::PHYSICAL_OBJECT && !self.alignment_types.contains(kind)
        };
        if let Some(kind) = extension.type_definition.take_if(fits) {
            props["typeDefinition"] = related(&self.id(kind), "BisCore:PhysicalElementIsOfType");
        }
        let mut locator_props = None;
        if let Some(element) = member.located {
            // LinearPhysicalElement and LinearlyLocatedAttribution are abstract, so a second element does the locating.
            let is_concrete = matches!(class, classes::PHYSICAL_OBJECT | classes::SPATIAL_LOCATION);
            let (locator, target) = if is_concrete {
                (Generated::Locator.of(guid), Some(guid))
            } else {
                (guid, element.subject)
            };
            if is_concrete {
                let mut props = self.element(classes::LINEAR_LOCATION, locator, &model, None);
                props["category"] = self.structure.element_category.as_str().into();
                props["parent"] = related(
                    &self.id(guid),
                    "LinearReferencing:LocatedElementOwnsLocatingElements",
                );
                (locator_props, extension.subject) = (Some(props), element.subject);
            }
            self.locate(element, locator, &mut props, &mut extension);
            if let Some(target) = target {
                self.relate(classes::LOCATES, locator, target);
            }
        }
        extend(&mut props, &extension);
        [props]
            .iter()
            .chain(&locator_props)
            .for_each(|props| self.elements.push(props));
    }

    pub(super) fn add_referents(&mut self) {
        let network = self.network;
        network
            .centrelines()
            .iter()
            .for_each(|line| self.add_inherited_stations(line));
        let all = network
            .all_located()
            .enumerate()
            .filter(|(_, (element, ..))| element.class.is_referent());
        let referents: IndexMap<_, _, _> = all
            .map(|(order, found)| (found.0.global_id, (order, found)))
            .collect();
        for (order, (element, line, distances)) in
            needed_first(&referents, |(_, found)| found.0.subject)
        {
            let mut extension = extension_of(element.object(), Role::AsClassed, order);
            let mut props = self.referent(
                element,
                element.global_id,
                line,
                distances[0],
                &mut extension,
            );
            if let Some(subject) = element.subject {
                props["referencedElement"] = related(
                    &self.id(subject),
                    "LinearReferencing:IReferentReferencesElement",
                );
            }
            self.locate(element, element.global_id, &mut props, &mut extension);
            extend(&mut props, &extension);
            self.elements.push(&props);
        }
    }

    fn add_inherited_stations(&mut self, line: &Centreline<'m>) {
        let (network, along) = (self.network, line.alignment.global_id);
        for run in line.stationing.marks().map(|mark| mark.ahead) {
            let original = run
                .referent
                .and_then(|id| network.located(id))
                .filter(|(element, _)| element.along != along);
            let Some((original, _)) = original else {
                continue;
            };
            let guid = Generated::Station(original.global_id).of(along);
            let mut extension = Extension {
                role: Role::InheritedStation,
                ..Extension::default()
            };
            let mut props = self.referent(original, guid, line, run.distance, &mut extension);
            extend(&mut props, &extension);
            self.elements.push(&props);
            let position = DistanceExpression::absolute(run.distance + line.alignment.start_value);
            self.add_aspects(guid, along, &[Location::At(position)]);
        }
    }

    /// The props of `element` as the referent `guid` at `distance` along `line`.
    fn referent(
        &mut self,
        element: &LocatedElement,
        guid: GlobalId,
        line: &Centreline<'m>,
        distance: f64,
        extension: &mut Extension,
    ) -> Value {
        let model = self.model_of(line.alignment);
        let mut props = self.element(classes::REFERENT, guid, &model, element.name.as_deref());
        props["category"] = self.category_of(line.alignment).into();
        props["parent"] = related(
            &self.id(line.alignment.global_id),
            "RoadRailAlignment:AlignmentOwnsReferents",
        );
        if let LocatedClass::AlignmentStation(mark) = element.class {
            props["classFullName"] = classes::ALIGNMENT_STATION.into();
            props["station"] = line
                .stationing
                .station_of(element.global_id, distance)
                .into();
            extension.implied_station = mark.station.is_none();
            (extension.incoming_station, extension.decreasing) =
                (mark.incoming_station, mark.decreasing);
            if mark.decreasing {
                self.report.warn(WarningCode::DecreasingStations, || {
                    Error::invalid(format_args!(
                        "stations fall from {} on, but in BIS they always rise",
                        element.object()
                    ))
                    .advise("only a program that reads jsonProperties gets these stations right")
                });
            }
        }
        props
    }

    /// Gives `locator` the element's locations, and the element's own `props` the placement that follows from them.
    fn locate(
        &mut self,
        element: &LocatedElement,
        locator: GlobalId,
        props: &mut Value,
        extension: &mut Extension,
    ) {
        (extension.orientation, extension.restated) = (element.orientation, self.restate(element));
        let locations = extension
            .restated
            .as_ref()
            .map_or(&element.locations, |restated| &restated.written);
        self.add_aspects(locator, element.along, locations);
        let first = self.network.placements_of(element.global_id).next();
        if let Some(first) = first.filter(|_| element.class != LocatedClass::LinearLocationRecord) {
            props["placement"] = placement::write(first.at.frame.to_affine());
            // An iModel keeps no placement for an element with no geometry.
            props["geom"] = json!([{"pointString": [[0.0, 0.0, 0.0]]}]);
        }
    }

    pub(super) fn relate(&mut self, class: &str, source: GlobalId, target: GlobalId) {
        let props = json!({"classFullName": class, "sourceId": self.id(source), "targetId": self.id(target)});
        self.relationships.push(&props);
    }
}

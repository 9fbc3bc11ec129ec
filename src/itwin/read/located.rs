//! Located elements, from their aspects and relationships.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::Value;

use super::dump::Item;
use super::elements::List;
use super::{Reader, order, role};
use crate::error::{Error, Result};
use crate::itwin::classes::{self, AT_POSITION, FROM_POSITION, PositionNames, TO_POSITION};
use crate::itwin::extension::{Extension, Role};
use crate::itwin::placement::{lift, not_a, number, optional};
use crate::model::{
    AlignmentStation, DistanceExpression, GlobalId, LocatedClass, LocatedElement, Location,
};

/// An element of the model: the item that gives it its identity, and the items that have its locations.
pub(super) struct Group<'a> {
    host: &'a Item,
    locators: Vec<&'a Item>,
}

/// Whether the aspects still say what was written, to the last digits of a number in text.
fn is_unchanged(written: &[Location], found: &[Location]) -> bool {
    let numbers = |p: &DistanceExpression| {
        [
            p.distance_along_from_start,
            p.distance_along_from_referent,
            Some(p.lateral_offset),
            Some(p.vertical_offset),
        ]
    };
    let is_near =
        |(a, b): (Option<f64>, Option<f64>)| a.zip(b).map_or(a == b, |(a, b)| (a - b).abs() < 1e-8);
    let is_same = |(a, b): (&DistanceExpression, &DistanceExpression)| {
        a.referent == b.referent && numbers(a).into_iter().zip(numbers(b)).all(is_near)
    };
    let is_alike = |(a, b): (&Location, &Location)| {
        a.positions().count() == b.positions().count()
            && a.positions().zip(b.positions()).all(is_same)
    };
    written.len() == found.len() && written.iter().zip(found).all(is_alike)
}

/// A `DistanceExpression` less its referent. A misspelt offset must not pass for none.
fn distance_expression(value: &Value) -> Result<DistanceExpression> {
    let mut position = DistanceExpression::default();
    for (key, _) in value
        .as_object()
        .ok_or_else(|| not_a("a DistanceExpression", value))?
    {
        let given = optional(value, key, number)?;
        match key.to_ascii_lowercase().as_str() {
            "distancealongfromstart" => position.distance_along_from_start = given,
            "distancealongfromreferent" => position.distance_along_from_referent = given,
            "lateraloffsetfromilinearelement" => position.lateral_offset = given.unwrap_or(0.0),
            "verticaloffsetfromilinearelement" => position.vertical_offset = given.unwrap_or(0.0),
            _ => {
                return Err(Error::invalid(format_args!(
                    "a DistanceExpression has no `{key:.60}`"
                )));
            }
        }
    }
    Ok(position)
}

impl<'a> Reader<'a> {
    /// Everything with a location. A `LinearLocation` is one with the element that it locates, unless that has a
    /// location itself, or we wrote the two apart.
    pub(super) fn find_located(&mut self) -> Vec<Group<'a>> {
        let dump = self.dump;
        for aspect in dump.stray_locations() {
            self.or_skip::<()>(
                aspect,
                Err(Error::invalid(
                    "the element that it locates is not in the file",
                )),
            );
        }
        let is_located = |item: &&Item| {
            dump.aspects(item)
                .iter()
                .any(|aspect| dump.is_location(aspect))
                || dump.relationships(item, classes::ALONG).next().is_some()
                || dump.is(item, classes::ALIGNMENT_STATION)
        };
        let all: Vec<_> = dump.elements.iter().filter(is_located).collect();
        self.used.extend(all.iter().map(|item| item.id()));
        let along = |item| self.along(item).ok().map(Item::id);
        let (mut groups, mut hosts) = (IndexMap::<&str, Group<'a>>::new(), FxHashMap::default());
        for item in all {
            let target = dump
                .relationships(item, classes::LOCATES)
                .next()
                .and_then(|link| dump.follow(link, "targetId"));
            let can_host = |target: &&Item| {
                let joins = |group: &Group<'a>| {
                    item.name().is_none() && along(group.locators[0]) == along(item)
                };
                let is_free =
                    !self.used.contains(target.id()) && !dump.is(target, classes::ALIGNMENT);
                is_free && groups.get(target.id()).is_none_or(joins)
            };
            let is_helper = dump.is(item, classes::LINEAR_LOCATION) && item.ours().is_none();
            let host = target
                .filter(|_| is_helper)
                .filter(can_host)
                .unwrap_or(item);
            hosts.insert(item.id(), host);
            groups
                .entry(host.id())
                .or_insert(Group {
                    host,
                    locators: Vec::new(),
                })
                .locators
                .push(item);
        }
        self.hosts = hosts;
        self.used.extend(groups.keys());
        let mut groups: Vec<_> = groups.into_values().collect();
        groups.sort_by_key(|group| order(group.host));
        groups
    }

    pub(super) fn read_located(&mut self, groups: Vec<Group<'a>>) {
        let dump = self.dump;
        let aspects = groups
            .iter()
            .flat_map(|group| &group.locators)
            .flat_map(|locator| dump.aspects(locator));
        let keys = [AT_POSITION, FROM_POSITION, TO_POSITION].map(|names| names.referent);
        let referents: FxHashSet<&str> = aspects
            .flat_map(|aspect| keys.map(|key| aspect.link(key)))
            .flatten()
            .collect();
        // With no profile, BIS's vertical offset is an elevation, and ours starts at the placement's height.
        let alignments = &self.model.alignments;
        let lifts: FxHashMap<_, _> = alignments
            .iter()
            .map(|a| (a.global_id, lift(&a.placement)))
            .collect();
        let flat = alignments
            .iter()
            .filter(|alignment| alignment.main_vertical.is_none());
        let floors: FxHashMap<_, _> = flat
            .filter_map(|a| {
                Some((
                    a.global_id,
                    *lifts.get(
                        &a.parent
                            .filter(|_| a.horizontal.is_none())
                            .unwrap_or(a.global_id),
                    )?,
                ))
            })
            .collect();
        for group in groups {
            let is_referent = group
                .locators
                .iter()
                .any(|locator| referents.contains(locator.id()));
            let element = self.located(&group, is_referent, &floors);
            if let Some(element) = self.or_skip(group.host, element) {
                self.model.located_elements.push(element);
            }
        }
    }

    fn located(
        &mut self,
        group: &Group<'a>,
        is_referent: bool,
        floors: &FxHashMap<GlobalId, f64>,
    ) -> Result<LocatedElement> {
        let (dump, host, first) = (self.dump, group.host, group.locators[0]);
        if dump.is(host, classes::ALIGNMENT) {
            return Err(Error::invalid(
                "an alignment cannot itself have a linear location",
            ));
        }
        let (mut object, extension) = self.object(host)?;
        let along = self.guid(self.along(first)?);
        let aspects = group
            .locators
            .iter()
            .flat_map(|locator| dump.aspects(locator))
            .filter(|aspect| dump.is_location(aspect));
        let locations = aspects.map(|aspect| {
            self.location(aspect)
                .map_err(|error| dump.point_at(aspect, error))
        });
        let locations = locations.collect::<Result<Vec<_>>>()?;
        let is_pair = host.id() != first.id();
        for locator in group.locators.iter().filter(|_| is_pair) {
            self.add_asset_data(locator, &mut object.property_sets);
        }
        object.name = object.name.or_else(|| first.name().map(str::to_owned));
        object.parent = self.owner(host).or(object.parent);
        let mut element = LocatedElement::from_element(
            object,
            self.class(host, is_referent, &extension)?,
            along,
            locations,
        );
        let locates = dump.relationships(host, classes::LOCATES).next();
        let subject = locates.and_then(|link| self.reference(link, "targetId", List::Elements));
        let navigation = ["referencedElement", "attributedElement"]
            .map(|key| self.reference(host, key, List::Elements));
        let subject = navigation
            .into_iter()
            .flatten()
            .next()
            .or(subject)
            .or(extension.subject);
        (element.subject, element.orientation) = (
            subject.filter(|id| *id != element.global_id),
            extension.orientation,
        );
        match extension.restated {
            Some(restated) if is_unchanged(&restated.written, &element.locations) => {
                (element.basis, element.locations) = (restated.basis, restated.exact);
            }
            stale => {
                if stale.is_some() {
                    self.warn_of_edit(host);
                }
                let positions = element
                    .locations
                    .iter_mut()
                    .flat_map(Location::positions_mut);
                positions.for_each(|position| {
                    position.vertical_offset -= floors.get(&along).unwrap_or(&0.0)
                });
            }
        }
        Ok(element)
    }

    /// The alignment that its relationship names, or else the one that owns it.
    fn along(&self, locator: &Item) -> Result<&'a Item> {
        let dump = self.dump;
        let mut links = dump.relationships(locator, classes::ALONG);
        let first = links.next();
        if links
            .any(|other| other.link("targetId") != first.and_then(|first| first.link("targetId")))
        {
            return Err(Error::invalid(
                "it lies along several linear elements, and BIS allows one",
            ));
        }
        let owner = dump
            .follow(locator, "parent")
            .filter(|parent| dump.is(parent, classes::ALIGNMENT));
        match first.map_or(Ok(owner), |link| dump.need(link, "targetId"))? {
            Some(target) if dump.is(target, classes::ALIGNMENT) => Ok(target),
            Some(other) => Err(Error::invalid(format_args!(
                "it lies along a {:.80}, which is no alignment",
                other.class
            ))),
            None => Err(
                Error::invalid("nothing says which alignment it lies along").advise(format_args!(
                    "the file needs its {} relationship",
                    classes::ALONG
                )),
            ),
        }
    }

    fn location(&self, aspect: &Item) -> Result<Location> {
        let position = |names: PositionNames| -> Result<_> {
            let referent = self.dump.need(aspect, names.referent)?;
            let referent =
                referent.map(|item| self.guid(self.hosts.get(item.id()).copied().unwrap_or(item)));
            let position = distance_expression(&aspect.props[names.position])
                .map_err(|e| e.context(names.position))?;
            Ok(DistanceExpression {
                referent,
                ..position
            })
        };
        match self.dump.is(aspect, classes::AT) {
            true => Ok(Location::At(position(AT_POSITION)?)),
            false => Ok(Location::FromTo(
                position(FROM_POSITION)?,
                position(TO_POSITION)?,
            )),
        }
    }

    /// A file need not say what a class derives from, so its properties and its use count too.
    fn class(&self, item: &Item, is_referent: bool, extension: &Extension) -> Result<LocatedClass> {
        let is = |class: &str| self.dump.is(item, class);
        let has = |key: &str| !item.props[key].is_null();
        let is_attribution = is("LinearReferencing:ILinearlyLocatedAttribution")
            || is("RoadRailPhysical:DesignSpeed");
        Ok(if is(classes::ALIGNMENT_STATION) {
            let (incoming_station, decreasing) = (extension.incoming_station, extension.decreasing);
            let station = optional(&item.props, "station", number)?;
            LocatedClass::AlignmentStation(AlignmentStation {
                station,
                incoming_station,
                decreasing,
            })
        } else if is_referent
            || is(classes::REFERENT)
            || is("LinearReferencing:IReferent")
            || has("referencedElement")
        {
            LocatedClass::Referent
        } else if is_attribution
            || has("attributedElement")
            || role(item) == Role::LinearlyLocatedAttribution
        {
            LocatedClass::LinearlyLocatedAttribution
        } else if is(classes::LINEAR_LOCATION_RECORD) || is("BisCore:InformationContentElement") {
            LocatedClass::LinearLocationRecord
        } else if is(classes::LINEAR_LOCATION)
            || is(classes::SPATIAL_LOCATION)
            || is("BisCore:SpatialLocationElement")
        {
            LocatedClass::LinearLocation
        } else {
            LocatedClass::LinearPhysicalElement
        })
    }
}

//! Gives the base's alignments the stations that LandXML or tables state, on the base's referents.
//!
//! Those sources have a start station and equations. The base has referents, with ids, shapes and
//! properties, most of which only confirm a station. So a referent is never removed for being
//! absent: if it disagrees with the source, it takes the station that is reached there.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Error;
use crate::model::baseline::SourceKind;
use crate::model::{
    Alignment, AlignmentStation, Centreline, GlobalId, LocatedClass, LocatedElement, Location,
    MILLIMETRE, Model, Network,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// A referent that sets stations, and its distance from the start.
#[derive(Clone, Copy)]
struct PlacedMark<'a> {
    element: &'a LocatedElement,
    distance: f64,
}

/// The stations of one alignment, as the source and the base have them.
struct StationVersions<'a> {
    source: &'a Centreline<'a>,
    base: &'a Centreline<'a>,
    /// The base's referents, by rising distance.
    marks: Vec<PlacedMark<'a>>,
    /// Whether the two give every point the same station.
    agree: bool,
    /// Whether the alignment goes on using the stations of its parent, of which LandXML has a copy.
    inherits: bool,
}

/// `model` is a copy of that of `source`, with its layouts restated.
pub(super) fn restate_stations(
    model: &mut Model,
    kind: SourceKind,
    source: &Network<'_>,
    base: &Network<'_>,
    report: &mut Report,
) {
    let mut marks = marks_by_alignment(base);
    let mut lines = Vec::new();
    for alignment in &mut model.alignments {
        let marks = marks.remove(&alignment.global_id).unwrap_or_default();
        if let Some(versions) = StationVersions::new(alignment, marks, source, base) {
            versions.restate_start(alignment);
            lines.push(versions);
        }
    }
    let by_id = lines.iter().map(|it| (it.base.alignment.global_id, it));
    let by_id: FxHashMap<_, _> = by_id.collect();
    let elements = &mut model.located_elements;
    let mut stated: FxHashSet<GlobalId> = elements.iter().map(|it| it.global_id).collect();
    elements.retain_mut(|element| match by_id.get(&element.along) {
        Some(versions) => versions.restate_element(element, source, base, &mut stated),
        None => true,
    });
    for versions in lines.iter().filter(|it| it.has_new_stations()) {
        let is_unstated = |id| !stated.contains(&id) && !source.model.baseline.has(id);
        elements.extend(versions.following_marks(is_unstated, kind, report));
    }
}

fn marks_by_alignment<'a>(network: &'a Network<'a>) -> FxHashMap<GlobalId, Vec<PlacedMark<'a>>> {
    let mut marks: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (element, _, distances) in network.all_located() {
        if let (LocatedClass::AlignmentStation(_), &[distance, ..]) = (element.class, distances) {
            let mark = PlacedMark { element, distance };
            marks.entry(element.along).or_default().push(mark);
        }
    }
    for marks in marks.values_mut() {
        marks.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    }
    marks
}

fn is_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= MILLIMETRE
}

/// The two are compared just past the start and each referent, whose distance may be rounded.
fn have_same_stations(one: &Centreline<'_>, other: &Centreline<'_>) -> bool {
    let marks = one.stationing.marks().chain(other.stationing.marks());
    let starts = marks.map(|mark| mark.ahead.distance).chain([0.0]);
    starts.map(|start| start + MILLIMETRE).all(|distance| {
        let [a, b] = [one, other].map(|line| line.stationing.run_at(distance));
        a.decreasing == b.decreasing && is_near(a.station_at(distance), b.station_at(distance))
    })
}

impl<'a> StationVersions<'a> {
    /// `None` unless both have the alignment, with a plan.
    fn new(
        alignment: &Alignment,
        marks: Vec<PlacedMark<'a>>,
        source: &'a Network<'a>,
        base: &'a Network<'a>,
    ) -> Option<Self> {
        let own = source.centreline_of(alignment.global_id)?;
        let other = base.centreline_of(alignment.global_id)?;
        let agree = have_same_stations(own, other);
        let parent = other
            .alignment
            .parent
            .and_then(|id| source.centreline_of(id));
        let can_inherit = alignment.horizontal.is_none() && other.alignment.start_station.is_none();
        Some(Self {
            source: own,
            base: other,
            marks,
            agree,
            inherits: can_inherit
                && (agree || parent.is_some_and(|it| have_same_stations(own, it))),
        })
    }

    /// Tables need not state any stations.
    fn has_new_stations(&self) -> bool {
        let are_stated = self.source.alignment.start_station.is_some()
            || self.source.stationing.marks().next().is_some();
        are_stated && !self.agree
    }

    fn restate_start(&self, alignment: &mut Alignment) {
        if self.inherits || is_near(self.source.station(0.0), self.base.station(0.0)) {
            alignment.start_station = self.base.alignment.start_station;
        }
        alignment.start_value += self.shift();
    }

    /// What the source's absolute distances lack, if it has no place for the base's start value.
    fn shift(&self) -> f64 {
        if self.source.alignment.start_value == 0.0 {
            self.base.alignment.start_value
        } else {
            0.0
        }
    }

    /// Makes an equation of the source the base's referent at that place, if there is one that is
    /// not `stated` yet. Returns whether the element is needed.
    fn restate_element(
        &self,
        element: &mut LocatedElement,
        source: &Network<'_>,
        base: &Network<'_>,
        stated: &mut FxHashSet<GlobalId>,
    ) -> bool {
        for position in element
            .locations
            .iter_mut()
            .flat_map(Location::positions_mut)
        {
            if let Some(distance) = &mut position.distance_along_from_start {
                *distance += self.shift();
            }
        }
        let (LocatedClass::AlignmentStation(_), Some((_, &[distance, ..]))) =
            (element.class, source.located(element.global_id))
        else {
            return true;
        };
        if let Some((former, distances)) = base.located(element.global_id) {
            // LandXML measures from the start what the base may measure from a referent.
            if former.along == element.along && distances.first() == Some(&distance) {
                element.locations.clone_from(&former.locations);
            }
            return true;
        }
        let Some(former) = self
            .marks_at(distance)
            .find(|it| stated.insert(it.global_id))
        else {
            return !self.inherits;
        };
        let class = if self.agree {
            former.class
        } else {
            element.class
        };
        *element = LocatedElement {
            class,
            ..former.clone()
        };
        true
    }

    /// The base's referents at this distance, from the last, which is the one that counts.
    fn marks_at(&self, distance: f64) -> impl Iterator<Item = &'a LocatedElement> {
        let end = self
            .marks
            .partition_point(|it| it.distance <= distance + MILLIMETRE);
        let near = self.marks[..end].iter().rev();
        near.take_while(move |it| is_near(it.distance, distance))
            .map(|it| it.element)
    }

    /// Those of the base's referents that would contradict the source, each made to follow it. An
    /// equation stays where the source is tables, whose user may not have repeated it.
    fn following_marks(
        &self,
        is_unstated: impl Fn(GlobalId) -> bool,
        kind: SourceKind,
        report: &mut Report,
    ) -> Vec<LocatedElement> {
        let equations = self.base.stationing.equations();
        let equations = equations.filter(|it| it.ahead.distance > MILLIMETRE);
        let equations: FxHashSet<_> = equations.filter_map(|it| it.ahead.referent).collect();
        let mut following = Vec::new();
        let mut keeps_base = false;
        for mark in self
            .marks
            .iter()
            .filter(|it| is_unstated(it.element.global_id))
        {
            let is_equation = equations.contains(&mark.element.global_id);
            keeps_base |= is_equation && kind == SourceKind::Tables;
            let Some(element) = self.following(mark).filter(|_| !keeps_base) else {
                continue;
            };
            if is_equation {
                report.warn(WarningCode::EquationRemoved, || {
                    Error::invalid(format_args!(
                        "the source lacks the equation at {}, so stations no longer jump there",
                        element.object()
                    ))
                });
            }
            following.push(element);
        }
        following
    }

    /// `None` if the referent agrees with the source as it is.
    fn following(&self, mark: &PlacedMark<'_>) -> Option<LocatedElement> {
        let LocatedClass::AlignmentStation(stated) = mark.element.class else {
            return None;
        };
        let run = self.source.stationing.run_at(mark.distance);
        let fits = |station| is_near(station, run.station_at(mark.distance));
        let follows = AlignmentStation {
            decreasing: run.decreasing,
            ..AlignmentStation::default()
        };
        let agrees = stated.decreasing == run.decreasing && stated.station.is_none_or(fits);
        (!agrees).then(|| LocatedElement {
            class: LocatedClass::AlignmentStation(follows),
            ..mark.element.clone()
        })
    }
}

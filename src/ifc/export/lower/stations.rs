//! Stations as other programs read them.
//!
//! They take an alignment's stations from its first nest of referents, and expect a Station on each
//! referent there. So that nest has the start and the equations and nothing else, and every
//! alignment with a plan has a referent for its start station.

use rustc_hash::{FxHashMap, FxHashSet};

use super::geometry::LinearLocation;
use super::lowered::Lowered;
use super::object::LoweredObject;
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::{LinkKind, LinkRole};
use crate::model::{
    AlignmentStation, Basis, Centreline, DistanceExpression, GlobalId, MILLIMETRE, Network,
    Property, StationRun, format_station,
};

/// The rounding, in metres, of a station that is counted back from the alignment's start.
const STATION_ROUNDING: f64 = 1e-9;

/// What a referent that sets the stations has to say besides its station.
#[derive(Clone, Copy, Default)]
struct Setting {
    /// The station reached, if the stations jump.
    incoming: Option<f64>,
    /// Whether stations fall up to the referent, and rise from it.
    turns_to_rising: bool,
}

/// The referents that set the stations of their alignments.
#[derive(Default)]
pub(super) struct StationSetters {
    settings: FxHashMap<GlobalId, Setting>,
    /// The alignments that have any.
    stationed: FxHashSet<GlobalId>,
}

impl StationSetters {
    /// Finds the setters of every alignment, and adds the start referents that the model lacks.
    pub(super) fn add_starts<'m>(lowered: &mut Lowered<'m>, network: &Network<'m>) -> Result<Self> {
        let mut setters = Self::default();
        for line in network.centrelines() {
            setters.find_equations(network, line);
            let start = match StartOfStations::of(network, line) {
                StartOfStations::Inherited => continue,
                StartOfStations::Given(referent) => referent,
                StartOfStations::Wanted {
                    distance,
                    is_stated,
                } => {
                    let referent = start_referent(network, line, distance, is_stated)?;
                    let id = referent.id;
                    lowered.add(referent)?;
                    id
                }
            };
            setters.settings.entry(start).or_default();
            setters.stationed.insert(line.alignment.global_id);
        }
        Ok(setters)
    }

    fn find_equations(&mut self, network: &Network<'_>, line: &Centreline<'_>) {
        let mut was_falling = line.stationing.start().decreasing;
        for mark in line.stationing.marks() {
            let jumps = (mark.back - mark.ahead.station).abs() > MILLIMETRE;
            let turns = was_falling != mark.ahead.decreasing;
            was_falling = mark.ahead.decreasing;
            if let Some(referent) = own_referent(network, line, &mark.ahead)
                && (jumps || turns)
            {
                let setting = Setting {
                    incoming: jumps.then_some(mark.back),
                    turns_to_rising: turns && !mark.ahead.decreasing,
                };
                self.settings.insert(referent, setting);
                self.stationed.insert(line.alignment.global_id);
            }
        }
    }

    /// Fills in `Pset_Stationing` for a stationed referent of the model.
    pub(super) fn state(
        &self,
        referent: &mut LoweredObject<'_>,
        station: f64,
        mark: AlignmentStation,
    ) {
        let setting = self.settings.get(&referent.id).copied().unwrap_or_default();
        set_station(referent, station);
        if let Some(incoming) = mark.incoming_station.or(setting.incoming) {
            set_property(
                referent,
                extension::INCOMING_STATION,
                Property::length(incoming),
            );
        }
        if mark.decreasing || setting.turns_to_rising {
            set_sense(referent, mark.decreasing);
        }
    }

    /// The nest that a referent along the alignment `along` belongs in.
    ///
    /// An alignment that only inherits its stations nests none, as its first nest would be taken
    /// for its stations. A `label` is in none, as its Station would be taken for an equation.
    pub(super) fn nest(
        &self,
        referent: GlobalId,
        along: GlobalId,
        label: StationLabel,
    ) -> Option<LinkRole> {
        if self.settings.contains_key(&referent) {
            Some(LinkRole::Stationing)
        } else if self.stationed.contains(&along) && label == StationLabel::None {
            Some(LinkRole::Plain)
        } else {
            None
        }
    }
}

/// Whether a referent has a Station that is plain data, and need not agree with its place.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StationLabel {
    None,
    Some,
}

/// The referent that starts `run`, unless it is the parent's.
fn own_referent(
    network: &Network<'_>,
    line: &Centreline<'_>,
    run: &StationRun,
) -> Option<GlobalId> {
    let (referent, _) = network.located(run.referent?)?;
    (referent.along == line.alignment.global_id).then_some(referent.global_id)
}

/// Where an alignment's start station is to be found.
enum StartOfStations {
    /// With its parent.
    Inherited,
    /// On this referent of the model.
    Given(GlobalId),
    /// On a referent to be added. The station `is_stated` unless the model has no stations at all.
    Wanted { distance: f64, is_stated: bool },
}

impl StartOfStations {
    fn of(network: &Network<'_>, line: &Centreline<'_>) -> Self {
        let alignment = line.alignment;
        let has_plan = alignment.horizontal.is_some();
        if !has_plan && alignment.start_station.is_none() {
            return Self::Inherited;
        }
        let mut runs = line.stationing.marks().map(|mark| mark.ahead);
        let first = runs.find_map(|run| Some((own_referent(network, line, &run)?, run)));
        // After a referent that lies before the start, one at the start would be an equation.
        let distance = match first {
            Some((_, run)) if has_plan => run.distance.min(0.0),
            _ => 0.0,
        };
        let station = line.stationing.start().station_at(distance);
        let rounding = if distance == 0.0 {
            0.0
        } else {
            STATION_ROUNDING
        };
        match first {
            Some((referent, run))
                if run.distance == distance && (run.station - station).abs() <= rounding =>
            {
                Self::Given(referent)
            }
            _ => Self::Wanted {
                distance,
                is_stated: alignment.start_station.is_some() || first.is_some(),
            },
        }
    }
}

fn start_referent<'m>(
    network: &Network<'m>,
    line: &Centreline<'m>,
    distance: f64,
    is_stated: bool,
) -> Result<LoweredObject<'m>> {
    let id = Generated::Start.free_id(line.alignment.global_id, |id| network.located(id).is_some());
    let start = line.stationing.start();
    let station = start.station_at(distance);
    let name = if is_stated {
        format_station(station, line.unit)
    } else {
        extension::UNSTATIONED_START.into()
    };
    let on_axis = DistanceExpression::default();
    let location = LinearLocation::along(line, Basis::Profile, distance, &on_axis);
    let mut referent = LoweredObject::referent(id, name, "STATION", location)?;
    set_station(&mut referent, station);
    if start.decreasing {
        set_sense(&mut referent, true);
    }
    Ok(referent)
}

/// Has each alignment nest its referents by rising distance, those that set the stations first.
pub(super) fn nest_referents(lowered: &mut Lowered<'_>, mut referents: Vec<NestedReferent>) {
    referents.sort_by(|a, b| {
        let is_later = |referent: &NestedReferent| referent.nest != LinkRole::Stationing;
        (is_later(a).cmp(&is_later(b))).then(a.distance.total_cmp(&b.distance))
    });
    for referent in referents {
        lowered.link_as(LinkKind::Nests, referent.nest, referent.along, referent.id);
    }
}

/// A referent on its way into one of its alignment's nests.
pub(super) struct NestedReferent {
    pub id: GlobalId,
    pub along: GlobalId,
    pub distance: f64,
    pub nest: LinkRole,
}

pub(super) fn set_station(referent: &mut LoweredObject<'_>, station: f64) {
    set_property(referent, extension::STATION, Property::length(station));
}

pub(super) fn set_sense(referent: &mut LoweredObject<'_>, is_falling: bool) {
    set_property(
        referent,
        extension::INCREASING,
        Property::boolean(!is_falling),
    );
}

fn set_property(referent: &mut LoweredObject<'_>, name: &str, property: Property) {
    let sets = referent.property_sets.to_mut();
    sets.insert(extension::STATIONING, name, property);
}

//! Puts a scheme of stations on the referents of its line.
//!
//! Each equation is held by one referent: its own, one that lies there, or a new one. Every other
//! marker is made to agree with the count, so that no old value turns into an equation.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::outcome::sound;
use super::scheme::StationScheme;
use crate::error::Result;
use crate::model::carry::unless_noise;
use crate::model::{
    AlignmentStation, Centreline, DistanceExpression, GlobalId, LocatedClass, LocatedElement,
    Location, MILLIMETRE, Model, Network, StationRun,
};

/// The stations that one line is to have.
#[derive(Clone, Debug)]
pub(super) enum LineStations {
    Own(StationScheme),
    /// Those of the parent whose plan the line shares.
    Inherited,
}

/// By the id of each line. A parent comes before the children that inherit from it.
pub(super) type NewStations = IndexMap<GlobalId, LineStations, FxBuildHasher>;

/// Whether `line` has its parent's stations, and adds no equation to them.
pub(super) fn only_inherits(network: &Network<'_>, line: &Centreline<'_>) -> bool {
    let alignment = line.alignment;
    let equations = line.stationing.equations();
    let mut referents = equations.filter_map(|it| network.located(it.ahead.referent?));
    alignment.horizontal.is_none()
        && alignment.start_station.is_none()
        && !referents.any(|(referent, _)| referent.along == alignment.global_id)
}

/// The stations of `lines`: what `scheme` gives for each that has stations of its own.
pub(super) fn stations_of<'n, 'm: 'n>(
    network: &Network<'_>,
    lines: impl Iterator<Item = &'n Centreline<'m>>,
    scheme: impl Fn(&Centreline<'_>) -> StationScheme,
) -> NewStations {
    let entry = |line: &Centreline<'_>| {
        let stations = if only_inherits(network, line) {
            LineStations::Inherited
        } else {
            LineStations::Own(scheme(line))
        };
        (line.alignment.global_id, stations)
    };
    lines.map(entry).collect()
}

/// Gives the lines of `model` their stations, and returns the referents that it has added.
pub(super) fn write_stations(model: &mut Model, stations: NewStations) -> Result<Vec<GlobalId>> {
    let network = sound(model)?;
    let mut markers = markers_by_line(&network);
    let mut edits = MarkerEdits::default();
    let mut schemes = FxHashMap::default();
    for (id, stations) in stations {
        let Some(line) = network.centreline_of(id) else {
            continue;
        };
        let markers = markers.remove(&id).unwrap_or_default();
        match stations {
            LineStations::Own(mut scheme) => {
                edits.write(line, &mut scheme, &markers);
                schemes.insert(id, scheme);
            }
            LineStations::Inherited => {
                if let Some(scheme) = line.alignment.parent.and_then(|id| schemes.get(&id)) {
                    edits.make_agree(scheme, &markers);
                }
            }
        }
    }
    for alignment in &mut model.alignments {
        if let Some(scheme) = schemes.get(&alignment.global_id) {
            let (old, new) = (alignment.start_station, scheme.start.station);
            let is_implied = old.is_none() && new == 0.0 && alignment.horizontal.is_some();
            let station = old.map_or(new, |old| unless_noise(old, new));
            alignment.start_station = (!is_implied).then_some(station);
        }
    }
    Ok(edits.apply(model))
}

/// A referent that takes part in the count.
#[derive(Clone, Copy, Debug)]
struct StationMarker {
    id: GlobalId,
    distance: f64,
    stated: AlignmentStation,
}

/// The markers of each line, by rising distance.
fn markers_by_line(network: &Network<'_>) -> FxHashMap<GlobalId, Vec<StationMarker>> {
    let mut all: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for (element, _, distances) in network.all_located() {
        if let (LocatedClass::AlignmentStation(stated), &[distance, ..]) =
            (element.class, distances)
        {
            all.entry(element.along).or_default().push(StationMarker {
                id: element.global_id,
                distance,
                stated,
            });
        }
    }
    for markers in all.values_mut() {
        markers.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    }
    all
}

/// What is to happen to the referents of a model.
#[derive(Default)]
struct MarkerEdits {
    changed: FxHashMap<GlobalId, AlignmentStation>,
    added: Vec<LocatedElement>,
}

impl MarkerEdits {
    fn write(
        &mut self,
        line: &Centreline<'_>,
        scheme: &mut StationScheme,
        markers: &[StationMarker],
    ) {
        let by_id: FxHashMap<_, _> = markers.iter().map(|it| (it.id, it)).collect();
        find_holders(scheme, markers, &by_id);
        self.make_agree(scheme, markers);
        for (index, run) in scheme.equations.iter().enumerate() {
            let holder = run.referent.and_then(|id| by_id.get(&id));
            let back = scheme.back(index);
            let old = holder.map(|it| it.stated).unwrap_or_default();
            // A file may leave the incoming station out, which tells nothing unless stations fall.
            let omits_back = old.station.is_some() && old.incoming_station.is_none();
            let equation = AlignmentStation {
                station: Some(kept_if_near(old.station, run.station)),
                incoming_station: (!omits_back || run.decreasing)
                    .then(|| kept_if_near(old.incoming_station, back)),
                decreasing: run.decreasing,
            };
            match holder {
                Some(holder) => drop(self.changed.insert(holder.id, equation)),
                None => {
                    let [back, ahead] = [back, run.station].map(|it| line.station_text(it));
                    self.add(line, &format!("{back} = {ahead}"), run.distance, equation);
                }
            }
        }
        if scheme.start.decreasing {
            self.show_fall(line, scheme, markers.first());
        }
    }

    /// Has each marker confirm the station of its place.
    fn make_agree(&mut self, scheme: &StationScheme, markers: &[StationMarker]) {
        for &StationMarker {
            id,
            distance,
            stated,
        } in markers
        {
            let run = scheme.run_at(distance);
            let [before, after] =
                [-MILLIMETRE, MILLIMETRE].map(|it| scheme.number_at(distance + it));
            // Beside an equation, a value could take the jump away from the referent that holds it.
            let confirm = |old: Option<f64>| {
                let old = old.filter(|_| before == after);
                old.map(|_| kept_if_near(old, run.station_at(distance)))
            };
            // At the start, the incoming station is that of another line.
            let is_of_other_line = distance.abs() <= MILLIMETRE && !run.decreasing;
            let agreeing = AlignmentStation {
                station: confirm(stated.station),
                incoming_station: match stated.incoming_station {
                    other if is_of_other_line => other,
                    own => confirm(own),
                },
                decreasing: run.decreasing,
            };
            self.changed.insert(id, agreeing);
        }
    }

    /// A start station has no sense of its own. The `first` marker shows that stations fall from
    /// it, by lying at the start or by having its value.
    fn show_fall(
        &mut self,
        line: &Centreline<'_>,
        scheme: &StationScheme,
        first: Option<&StationMarker>,
    ) {
        let precedes_equations = |marker: &&StationMarker| scheme.number_at(marker.distance) == 0;
        if let Some(first) = first.filter(precedes_equations) {
            if let Some(stated) = self.changed.get_mut(&first.id)
                && first.distance > MILLIMETRE
            {
                stated.station = Some(scheme.start.station_at(first.distance));
            }
        } else if scheme.equations.first().is_none_or(|run| !run.decreasing) {
            let falling = AlignmentStation {
                decreasing: true,
                ..AlignmentStation::default()
            };
            self.add(line, &line.station_text(scheme.start.station), 0.0, falling);
        }
    }

    fn add(&mut self, line: &Centreline<'_>, name: &str, distance: f64, stated: AlignmentStation) {
        let alignment = line.alignment;
        let at = Location::At(DistanceExpression::absolute(
            distance + alignment.start_value,
        ));
        let class = LocatedClass::AlignmentStation(stated);
        let mut referent = LocatedElement::new(name, class, alignment.global_id, at);
        referent.ifc.predefined_type = Some("STATION".into());
        self.added.push(referent);
    }

    /// Returns the ids of the added referents.
    fn apply(mut self, model: &mut Model) -> Vec<GlobalId> {
        for element in &mut model.located_elements {
            if let Some(&stated) = self.changed.get(&element.global_id) {
                element.class = LocatedClass::AlignmentStation(stated);
            }
        }
        let mut taken: FxHashSet<_> = model.objects().map(|it| it.global_id).collect();
        for referent in &mut self.added {
            while !taken.insert(referent.global_id) {
                referent.global_id = referent.global_id.repeated(1);
            }
        }
        let ids = self.added.iter().map(|it| it.global_id).collect();
        model.located_elements.append(&mut self.added);
        ids
    }
}

/// Gives each equation the marker that is to hold it, if there is one, and that marker's distance.
fn find_holders(
    scheme: &mut StationScheme,
    markers: &[StationMarker],
    by_id: &FxHashMap<GlobalId, &StationMarker>,
) {
    let referents = scheme.equations.iter().filter_map(|run| run.referent);
    let mut taken: FxHashSet<GlobalId> = referents.collect();
    for run in &mut scheme.equations {
        let own = run.referent.and_then(|id| by_id.get(&id).copied());
        let holder = own.or_else(|| marker_at(markers, run).filter(|it| taken.insert(it.id)));
        run.referent = holder.map(|marker| marker.id);
        run.distance = holder.map_or(run.distance, |marker| marker.distance);
    }
    let equations = &mut scheme.equations;
    equations.sort_by(|a, b| a.distance.total_cmp(&b.distance));
}

/// The last of the markers where `run` starts, which is the one that counts.
fn marker_at<'a>(markers: &'a [StationMarker], run: &StationRun) -> Option<&'a StationMarker> {
    let end = markers.partition_point(|it| it.distance <= run.distance + MILLIMETRE);
    let last = markers[..end].last();
    last.filter(|it| it.distance >= run.distance - MILLIMETRE)
}

/// The `new` station, or the `old` one if that is the same but for a file's rounding.
fn kept_if_near(old: Option<f64>, new: f64) -> f64 {
    let near = old.filter(|old| (old - new).abs() < MILLIMETRE / 2.0);
    near.unwrap_or(new)
}

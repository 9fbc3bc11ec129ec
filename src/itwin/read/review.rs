//! What can be settled only with the whole model: implied stations, and the values that BIS caches.

use glam::DAffine3;

use super::{Reader, curves, role};
use crate::itwin::extension::Role;
use crate::itwin::placement::{self, optional};
use crate::model::{Basis, Centreline, GlobalId, LocatedClass, MILLIMETRE, Model, Network, Orientation};

/// Axes that differ by less are the same. Near a pitch of 90°, angles keep only half the digits.
const SAME_AXES: f64 = 1e-6;

/// The ends of a stroked path lie on the curve, but a centimetre is allowed for another program's rounding.
const STROKE_ENDS: f64 = 0.01;

/// Whether both have the same stations throughout.
fn is_stationed_alike(a: &Centreline<'_>, b: &Centreline<'_>) -> bool {
    let marks = [a, b].into_iter().flat_map(|line| line.stationing.marks()).map(|mark| mark.ahead.distance);
    // Two places just past each mark tell the value and the sense.
    let mut places = marks.chain([0.0]).flat_map(|distance| [distance + 1e-6, distance + 1.0]);
    places.all(|distance| (a.station(distance) - b.station(distance)).abs() < 1e-7)
}

impl Reader<'_> {
    pub(super) fn review(&mut self) {
        self.restore_implied_stations();
        let mut model = std::mem::take(&mut self.model);
        // An unsound model is refused or pruned afterwards, with the reasons.
        let turned = Network::build(&model).map_or_else(|_| Vec::new(), |(network, _)| self.compare_caches(&network));
        for (index, orientation) in turned {
            model.located_elements[index].orientation = orientation;
        }
        self.model = model;
    }

    /// Takes out the stations that were worked out for BIS's sake, if every station stays the same without them.
    fn restore_implied_stations(&mut self) {
        let sources = &self.sources;
        let is_implied =
            |id: GlobalId| sources.get(&id).and_then(|item| item.ours()).is_some_and(|o| o["impliedStation"] == true);
        let simplify = |model: &mut Model| {
            model.alignments.iter_mut().filter(|a| is_implied(a.global_id)).for_each(|a| a.start_station = None);
            model
                .located_elements
                .retain(|e| sources.get(&e.global_id).is_none_or(|item| role(item) != Role::InheritedStation));
            for element in &mut model.located_elements {
                if let LocatedClass::AlignmentStation(mark) = &mut element.class {
                    mark.station.take_if(|_| is_implied(element.global_id));
                }
            }
        };
        let mut stated = Model::default();
        stated.alignments = self.model.alignments.clone();
        stated.located_elements =
            self.model.located_elements.iter().filter(|e| e.class.is_referent()).cloned().collect();
        let mut implied = stated.clone();
        simplify(&mut implied);
        let (Ok((stated, _)), Ok((implied, _))) = (Network::build(&stated), Network::build(&implied)) else { return };
        let has_no_plan =
            |a: &&crate::model::Alignment| stated.centreline_of(a.global_id).is_none() && is_implied(a.global_id);
        let bare_are_zero =
            stated.model.alignments.iter().filter(has_no_plan).all(|a| a.start_station.unwrap_or(0.0) == 0.0);
        if bare_are_zero
            && stated.centrelines().iter().zip(implied.centrelines()).all(|(a, b)| is_stationed_alike(a, b))
        {
            simplify(&mut self.model);
        }
    }

    /// Warns of lengths, paths and placements that contradict what they follow from. A placement that is in the right
    /// place gives the element's orientation, which is returned with the element's index where it is news.
    fn compare_caches(&mut self, network: &Network<'_>) -> Vec<(usize, Orientation)> {
        network.centrelines().iter().for_each(|line| self.compare_alignment(line));
        let mut turned = Vec::new();
        for (index, element) in network.model.located_elements.iter().enumerate() {
            let first = network.placements_of(element.global_id).next();
            let Some((first, &item)) = first.zip(self.sources.get(&element.global_id)) else { continue };
            let stored = optional(&item.props, "placement", placement::read).ok().flatten();
            let Some(stored) = stored.filter(|stored| *stored != DAffine3::IDENTITY || item.ours().is_some()) else {
                continue;
            };
            let frame = first.at.frame.to_affine();
            let apart = stored.translation.distance(frame.translation);
            if apart > MILLIMETRE {
                self.warn("placement-disagrees", item, || {
                    format!("its placement is {apart:.4} m from its linear location, which is what counts")
                });
            } else if !stored.matrix3.abs_diff_eq(frame.matrix3, SAME_AXES) {
                let relative = element.orientation.matrix() * frame.matrix3.transpose() * stored.matrix3;
                turned.push((index, Orientation::from_matrix(relative)));
            }
        }
        turned
    }

    fn compare_alignment(&mut self, line: &Centreline<'_>) {
        let Some(&item) = self.sources.get(&line.alignment.global_id) else { return };
        let length = line.length();
        if let Some(stated) = item.props["lengthValue"].as_f64().filter(|stated| (stated - length).abs() > MILLIMETRE) {
            self.warn("length-disagrees", item, || {
                format!(
                    "its lengthValue is {stated:.3} m, but its horizontal, which is what counts, is {length:.3} m long"
                )
            });
        }
        let placement = optional(&item.props, "placement", placement::read).ok().flatten().unwrap_or_default();
        let chords = curves::chords(&item.props["geom"]).unwrap_or_default();
        let Some((first, last)) = chords.first().zip(chords.last()) else { return };
        let apart = |point, distance| {
            (placement.transform_point3(point) - line.curves.frame(distance, Basis::Profile).translation)
                .truncate()
                .length()
        };
        let apart = apart(first[0], 0.0).max(apart(last[1], length));
        if apart > STROKE_ENDS {
            self.warn("stroke-disagrees", item, || {
                format!("the path that it shows ends {apart:.3} m from its horizontal, which is what counts")
            });
        }
    }
}

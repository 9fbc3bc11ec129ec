//! What can be settled only with the whole model: implied stations, and the values that BIS caches.

use glam::{DAffine3, DVec3};

use super::{Reader, curves, role};
use crate::itwin::extension::Role;
use crate::itwin::placement::{self, optional};
use crate::model::{
    Basis, Centreline, GlobalId, LocatedClass, LocatedElement, Location, MILLIMETRE, Model,
    Network, Orientation,
};
use crate::warning::WarningCode;

/// Axes that differ by less are the same. Near a pitch of 90°, angles keep only half the digits.
const SAME_AXES: f64 = 1e-6;

/// The ends of a stroked path lie on the curve, but a centimetre is allowed for another program's rounding.
const STROKE_ENDS: f64 = 0.01;

/// Whether both have the same stations throughout.
fn is_stationed_alike(a: &Centreline<'_>, b: &Centreline<'_>) -> bool {
    let marks = [a, b]
        .into_iter()
        .flat_map(|line| line.stationing.marks())
        .map(|mark| mark.ahead.distance);
    // Two places just past each mark tell the value and the sense.
    let mut places = marks
        .chain([0.0])
        .flat_map(|distance| [distance + 1e-6, distance + 1.0]);
    places.all(|distance| (a.station(distance) - b.station(distance)).abs() < 1e-7)
}

/// A placement this near, in metres, to a reading of the offsets was worked out from that reading.
const SAME_PLACE: f64 = 1e-6;

/// The element as one placed on the plan, if `origin` shows that its vertical offset was taken plumb.
fn as_plumb(
    line: &Centreline<'_>,
    element: &LocatedElement,
    distance: f64,
    origin: DVec3,
) -> Option<LocatedElement> {
    let ([Location::At(at)], Basis::Profile) = (&element.locations[..], element.basis) else {
        return None;
    };
    let [plan, profile] =
        [Basis::Plan, Basis::Profile].map(|basis| line.curves.frame(distance, basis));
    let offsets = plan.inverse().transform_point3(origin);
    let is_near =
        |up: DVec3| (up.dot(origin - profile.translation) - at.vertical_offset).abs() < SAME_PLACE;
    let is_plumb = offsets
        .truncate()
        .abs_diff_eq(at.offsets().truncate(), SAME_PLACE);
    (is_plumb && (is_near(plan.z_axis) || is_near(profile.z_axis))).then(|| LocatedElement {
        basis: Basis::Plan,
        locations: vec![Location::At(at.offset(at.lateral_offset, offsets.z))],
        ..element.clone()
    })
}

impl Reader<'_> {
    pub(super) fn review(&mut self) {
        self.restore_implied_stations();
        let mut model = std::mem::take(&mut self.model);
        // An unsound model is refused or pruned afterwards, with the reasons.
        let refined = Network::build(&model)
            .map_or_else(|_| Vec::new(), |(network, _)| self.compare_caches(&network));
        for (index, element) in refined {
            model.located_elements[index] = element;
        }
        self.model = model;
    }

    /// Takes out the stations that were worked out for BIS's sake, if every station stays the same without them.
    fn restore_implied_stations(&mut self) {
        let sources = &self.sources;
        let is_implied = |id: GlobalId| {
            sources
                .get(&id)
                .and_then(|item| item.ours())
                .is_some_and(|o| o["impliedStation"] == true)
        };
        let simplify = |model: &mut Model| {
            model
                .alignments
                .iter_mut()
                .filter(|a| is_implied(a.global_id))
                .for_each(|a| a.start_station = None);
            model.located_elements.retain(|e| {
                sources
                    .get(&e.global_id)
                    .is_none_or(|item| role(item) != Role::InheritedStation)
            });
            for element in &mut model.located_elements {
                if let LocatedClass::AlignmentStation(mark) = &mut element.class {
                    mark.station.take_if(|_| is_implied(element.global_id));
                }
            }
        };
        let mut stated = Model::default();
        stated.alignments = self.model.alignments.clone();
        stated.located_elements = self
            .model
            .located_elements
            .iter()
            .filter(|e| e.class.is_referent())
            .cloned()
            .collect();
        let mut implied = stated.clone();
        simplify(&mut implied);
        let (Ok((stated, _)), Ok((implied, _))) =
            (Network::build(&stated), Network::build(&implied))
        else {
            return;
        };
        let has_no_plan = |a: &&crate::model::Alignment| {
            stated.centreline_of(a.global_id).is_none() && is_implied(a.global_id)
        };
        let bare_are_zero = stated
            .model
            .alignments
            .iter()
            .filter(has_no_plan)
            .all(|a| a.start_station.unwrap_or(0.0) == 0.0);
        if bare_are_zero
            && stated
                .centrelines()
                .iter()
                .zip(implied.centrelines())
                .all(|(a, b)| is_stationed_alike(a, b))
        {
            simplify(&mut self.model);
        }
    }

    /// Warns of lengths, paths and placements that contradict what they follow from. Returns the elements whose
    /// placements say more than their locations do, each with its index.
    fn compare_caches(&mut self, network: &Network<'_>) -> Vec<(usize, LocatedElement)> {
        network
            .centrelines()
            .iter()
            .for_each(|line| self.compare_alignment(line));
        let elements = network.model.located_elements.iter().enumerate();
        elements
            .filter_map(|(index, element)| Some((index, self.compare_placement(network, element)?)))
            .collect()
    }

    /// A placement that is in the right place gives the element's orientation.
    fn compare_placement(
        &mut self,
        network: &Network<'_>,
        element: &LocatedElement,
    ) -> Option<LocatedElement> {
        let (item, line) = (
            *self.sources.get(&element.global_id)?,
            network.centreline_of(element.along)?,
        );
        let stored = optional(&item.props, "placement", placement::read)
            .ok()
            .flatten();
        let stored =
            stored.filter(|stored| *stored != DAffine3::IDENTITY || item.ours().is_some())?;
        let distance = *network.located(element.global_id)?.1.first()?;
        let frame_of = |e: &LocatedElement| {
            Some(
                line.position(e, e.positions().next()?, distance)
                    .frame
                    .to_affine(),
            )
        };
        let apart = stored.translation.distance(frame_of(element)?.translation);
        let plumb = (apart > SAME_PLACE)
            .then(|| as_plumb(line, element, distance, stored.translation))
            .flatten();
        if plumb.is_none() && apart > MILLIMETRE {
            self.warn(WarningCode::PlacementDisagrees, item, || {
                format!(
                    "its placement is {apart:.4} m from its linear location, which is what counts"
                )
            });
            return None;
        }
        let axes = frame_of(plumb.as_ref().unwrap_or(element))?.matrix3;
        if stored.matrix3.abs_diff_eq(axes, SAME_AXES) {
            return plumb;
        }
        let orientation = Orientation::from_matrix(
            element.orientation.matrix() * axes.transpose() * stored.matrix3,
        );
        Some(LocatedElement {
            orientation,
            ..plumb.unwrap_or_else(|| element.clone())
        })
    }

    fn compare_alignment(&mut self, line: &Centreline<'_>) {
        let Some(&item) = self.sources.get(&line.alignment.global_id) else {
            return;
        };
        let length = line.length();
        if let Some(stated) = item.props["lengthValue"]
            .as_f64()
            .filter(|stated| (stated - length).abs() > MILLIMETRE)
        {
            self.warn(WarningCode::LengthDisagrees, item, || {
                format!(
                    "its lengthValue is {stated:.3} m, but its horizontal, which is what counts, is {length:.3} m long"
                )
            });
        }
        let placement = optional(&item.props, "placement", placement::read)
            .ok()
            .flatten()
            .unwrap_or_default();
        let chords = curves::chords(&item.props["geom"]).unwrap_or_default();
        let Some((first, last)) = chords.first().zip(chords.last()) else {
            return;
        };
        let apart = |point, distance| {
            (placement.transform_point3(point)
                - line.curves.frame(distance, Basis::Profile).translation)
                .truncate()
                .length()
        };
        let apart = apart(first[0], 0.0).max(apart(last[1], length));
        if apart > STROKE_ENDS {
            self.warn(WarningCode::StrokeDisagrees, item, || {
                format!("the path that it shows ends {apart:.3} m from its horizontal, which is what counts")
            });
        }
    }
}

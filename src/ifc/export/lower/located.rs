//! Located elements as placed products and referents.
//!
//! A product has one placement, which is at the element's first position. Where that and the links
//! to the model's own referents do not say everything, our own property set describes each
//! position, and an element with several gets a generated referent, an anchor, at each.

use glam::DAffine3;
use rustc_hash::FxHashSet;

use super::geometry::{LinearLocation, ObjectGeometry};
use super::lowered::Lowered;
use super::object::{LoweredObject, is_ordinary_product};
use crate::error::Result;
use crate::ifc::extension::{self, Generated};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::vocabulary::implied_class;
use crate::model::{
    AlignmentStation, Basis, Centreline, DistanceExpression, GlobalId, LocatedClass,
    LocatedElement, Location, Network, Orientation, Property, format_station,
};
use crate::report::Report;
use crate::schema::EntityType;

/// The rounding, in metres, of a station that is counted back from the alignment's start.
const STATION_ROUNDING: f64 = 1e-9;

pub(super) fn add_located_elements<'m>(
    lowered: &mut Lowered<'m>,
    network: &Network<'m>,
    report: &mut Report,
) -> Result<()> {
    let first = lowered.objects.len();
    lowered
        .objects
        .reserve(network.model.located_elements.len());
    let elements = network.all_located().map(|(element, ..)| element);
    let referents = elements.filter(|element| element.class.is_referent());
    let with_referents: FxHashSet<GlobalId> = referents.map(|referent| referent.along).collect();
    for line in network.centrelines() {
        let has_referents = with_referents.contains(&line.alignment.global_id);
        if let Some(start) = start_referent(network, line, has_referents)? {
            lowered.add(start)?;
        }
    }
    for (element, line, distances) in network.all_located() {
        let resolved = ResolvedElement {
            element,
            line,
            distances,
        };
        resolved.add_to(lowered, network, report)?;
    }
    link_to_alignments(lowered, first);
    Ok(())
}

/// Has each alignment position the objects along it, from the index `first` on, and nest its
/// referents by rising distance.
fn link_to_alignments(lowered: &mut Lowered<'_>, first: usize) {
    let mut referents = Vec::new();
    for index in first..lowered.objects.len() {
        let object = &lowered.objects[index];
        let Some(&LinearLocation {
            along, distance, ..
        }) = object.location()
        else {
            continue;
        };
        let id = object.id;
        if object.entity.is_a("IfcReferent") {
            referents.push((distance, along, id));
        }
        lowered.link(LinkKind::Positions, along, id);
    }
    referents.sort_by(|(a, ..), (b, ..)| a.total_cmp(b));
    for (_, along, id) in referents {
        lowered.link(LinkKind::Nests, along, id);
    }
}

/// The referent at an alignment's start, unless one of the model's gives the start station. An
/// alignment with no stations gets a bare one if it has a plan of its own and no other referent.
fn start_referent<'m>(
    network: &Network<'m>,
    line: &Centreline<'m>,
    has_referents: bool,
) -> Result<Option<LoweredObject<'m>>> {
    let alignment = line.alignment;
    let is_own = |id: GlobalId| {
        let referent = network.located(id);
        referent.is_some_and(|(referent, _)| referent.along == alignment.global_id)
    };
    let mut runs = line.stationing.marks().map(|mark| mark.ahead);
    let first_mark = runs.find(|run| run.referent.is_some_and(is_own));
    let has_plan = alignment.horizontal.is_some();
    // After a referent that lies before the start, one at the start would be an equation.
    let distance = match first_mark {
        Some(run) if has_plan => run.distance.min(0.0),
        _ => 0.0,
    };
    let start = line.stationing.start();
    let station = start.station_at(distance);
    let rounding = if distance == 0.0 {
        0.0
    } else {
        STATION_ROUNDING
    };
    let is_given = first_mark
        .is_some_and(|run| run.distance == distance && (run.station - station).abs() <= rounding);
    let is_stationed = alignment.start_station.is_some() || (has_plan && first_mark.is_some());
    let is_wanted = is_stationed || (has_plan && !has_referents);
    if is_given || !is_wanted {
        return Ok(None);
    }

    let id = Generated::Start.of(alignment.global_id);
    let on_axis = DistanceExpression::default();
    let location = location(
        line,
        Basis::Profile,
        distance,
        &on_axis,
        Orientation::default(),
    );
    if !is_stationed {
        return LoweredObject::referent(id, "Start".into(), "STATION", location).map(Some);
    }
    let name = format_station(station, line.unit);
    let mut referent = LoweredObject::referent(id, name, "STATION", location)?;
    let mark = AlignmentStation {
        decreasing: start.decreasing,
        ..AlignmentStation::default()
    };
    set_stationing(&mut referent, station, mark);
    Ok(Some(referent))
}

/// A located element with the alignment that it lies along.
struct ResolvedElement<'a, 'm> {
    element: &'m LocatedElement,
    line: &'a Centreline<'m>,
    /// The distance of each of the element's positions.
    distances: &'a [f64],
}

impl<'m> ResolvedElement<'_, 'm> {
    fn add_to(
        &self,
        lowered: &mut Lowered<'m>,
        network: &Network<'m>,
        report: &mut Report,
    ) -> Result<()> {
        let id = self.element.global_id;
        let mut object = self.object(report)?;
        let is_plain = self.has_plain_form(network);
        if is_plain || self.distances.len() == 1 {
            let referents = self.element.positions().filter_map(|at| at.referent);
            for referent in referents.filter(|referent| *referent != id) {
                lowered.link(LinkKind::Positions, referent, id);
            }
        }
        let mut anchors = Vec::new();
        if !is_plain {
            anchors = self.describe_positions(&mut object)?;
        }
        for anchor in &anchors {
            lowered.link(LinkKind::Positions, anchor.id, id);
        }
        if let Some(subject) = self.element.subject {
            lowered.link(LinkKind::Assigns, subject, id);
        }
        lowered.add(object)?;
        anchors
            .into_iter()
            .try_for_each(|anchor| lowered.add(anchor))
    }

    /// The product or referent, placed at the element's first position.
    fn object(&self, report: &mut Report) -> Result<LoweredObject<'m>> {
        let Self { element, line, .. } = *self;
        let class = element.class;
        let fits = |entity: &EntityType| {
            if class.is_referent() {
                entity.is_a("IfcReferent")
            } else {
                is_ordinary_product(entity)
            }
        };
        let mut object =
            LoweredObject::of(element.object(), class.usual_ifc_class(), fits, report)?;
        if let Some((position, &distance)) = element.positions().zip(self.distances).next() {
            let location = location(line, element.basis, distance, position, element.orientation);
            object.geometry = ObjectGeometry::Placed(location);
        }
        if let LocatedClass::AlignmentStation(mark) = class {
            let station = line.stationing.station_of(object.id, self.distances[0]);
            set_stationing(&mut object, station, mark);
        } else if class != implied_class(object.entity.name()) {
            object.extend(extension::BIS_CLASS, Property::label(class.bis_name()));
        }
        Ok(object)
    }

    /// Whether a placement and links to the model's own referents say all about the locations:
    /// those of a point at an absolute distance, and of a span between two referents.
    fn has_plain_form(&self, network: &Network<'_>) -> bool {
        let element = self.element;
        match (&element.locations[..], self.distances) {
            ([Location::At(at)], _) => {
                at.distance_along_from_referent.is_none() && at.referent != Some(element.global_id)
            }
            ([Location::FromTo(from, to)], [start, end]) if start < end => {
                let (Some(_), Some(last)) = (referent_at(network, from), referent_at(network, to))
                else {
                    return false;
                };
                let last_offsets = last.positions().next().map(DistanceExpression::offsets);
                last.basis == element.basis && last_offsets == Some(to.offsets())
            }
            _ => false,
        }
    }

    /// Describes each position in our own property set, and returns the anchors.
    fn describe_positions(&self, object: &mut LoweredObject<'m>) -> Result<Vec<LoweredObject<'m>>> {
        let Self { element, line, .. } = *self;
        let roles = element.locations.iter().flat_map(position_roles);
        let positions = roles.zip(element.positions()).zip(self.distances);
        let mut anchors = Vec::new();
        for (number, ((role, position), &distance)) in (1..).zip(positions) {
            describe_position(object, number, role, position);
            if self.distances.len() > 1 {
                let id = Generated::Anchor(number).of(element.global_id);
                let name = format!("{} {}", element.object().label(), role.to_lowercase());
                let at = location(
                    line,
                    element.basis,
                    distance,
                    position,
                    Orientation::default(),
                );
                anchors.push(LoweredObject::referent(id, name, "POSITION", at)?);
            }
        }
        Ok(anchors)
    }
}

/// The referent that a position is given as lying at.
fn referent_at<'m>(
    network: &Network<'m>,
    position: &DistanceExpression,
) -> Option<&'m LocatedElement> {
    let is_there = position.distance_along_from_start.is_none()
        && position.distance_along_from_referent == Some(0.0);
    if !is_there {
        return None;
    }
    let (referent, _) = network.located(position.referent?)?;
    Some(referent)
}

fn position_roles(location: &Location) -> &'static [&'static str] {
    match location {
        Location::At(_) => &["At"],
        Location::FromTo(..) => &["From", "To"],
    }
}

fn describe_position(
    object: &mut LoweredObject<'_>,
    number: usize,
    role: &str,
    position: &DistanceExpression,
) {
    object.extend(&extension::position_role(number), Property::label(role));
    let Some(referent) = position.referent else {
        return;
    };
    let measure = if position.distance_along_from_start.is_none() {
        "Relative"
    } else if position.distance_along_from_referent.is_none() {
        "Absolute"
    } else {
        "Both"
    };
    let referent = Property::label(&referent.to_string());
    object.extend(&extension::position_referent(number), referent);
    object.extend(
        &extension::position_measure(number),
        Property::label(measure),
    );
}

fn location(
    line: &Centreline<'_>,
    basis: Basis,
    distance: f64,
    position: &DistanceExpression,
    orientation: Orientation,
) -> LinearLocation {
    let basis = line.curves.plainest(basis);
    let offsets = position.offsets();
    let own = DAffine3::from_mat3_translation(orientation.matrix(), offsets);
    LinearLocation {
        along: line.alignment.global_id,
        basis,
        distance,
        offsets,
        orientation,
        frame: line.curves.local_frame(distance, basis) * own,
    }
}

/// Fills in `Pset_Stationing`.
fn set_stationing(referent: &mut LoweredObject<'_>, station: f64, mark: AlignmentStation) {
    let sets = referent.property_sets.to_mut();
    let mut set = |name, property| sets.insert(extension::STATIONING, name, property);
    set(extension::STATION, Property::length(station));
    if let Some(incoming) = mark.incoming_station {
        set(extension::INCOMING_STATION, Property::length(incoming));
    }
    if mark.decreasing {
        set(extension::INCREASING, Property::boolean(false));
    }
}

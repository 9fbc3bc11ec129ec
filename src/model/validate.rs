//! What makes a model unsound, and how to keep the sound rest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::Distances;
use super::{
    Alignment, Basis, CantKind, Curves, GlobalId, HorizontalKind, LocatedClass, LocatedElement,
    Model, Network, Object, Orientation, PropertySets, PropertyValue, VerticalKind,
};
use crate::error::{Error, Result};
use crate::limits::MAX_INHERITED_STATIONS;
use crate::order::evaluation_order;

/// No coordinate or distance is larger. It is far beyond any map, and leaves room to square values and convert units.
const LARGEST_NUMBER: f64 = 1e12;

/// Why the thing with this id is unsound.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) id: GlobalId,
    pub(crate) error: Error,
}

impl Fault {
    pub(super) fn new(object: Object<'_>, error: Error) -> Self {
        Self {
            id: object.global_id,
            error: error.context(object),
        }
    }
}

fn require(holds: bool, problem: &str) -> Result<()> {
    if holds {
        Ok(())
    } else {
        Err(Error::invalid(problem))
    }
}

fn check_numbers(what: &str, numbers: impl IntoIterator<Item = f64>) -> Result<()> {
    match numbers
        .into_iter()
        .find(|number| number.is_nan() || number.abs() > LARGEST_NUMBER)
    {
        Some(bad) => Err(Error::invalid(format_args!(
            "{what} holds {bad:e}, which is not a finite number up to 1e12"
        ))),
        None => Ok(()),
    }
}

fn check_orientation(orientation: &Orientation) -> Result<()> {
    require(
        orientation.try_matrix().is_some(),
        "its axis and refDirection are zero, parallel or not finite",
    )
}

fn check_segments<S>(layout: &str, segments: &[S], check: impl Fn(&S) -> Result<()>) -> Result<()> {
    if segments.is_empty() {
        return Err(Error::invalid(format_args!(
            "its {layout} layout has no segments"
        )));
    }
    let numbered = |(number, segment)| {
        check(segment).map_err(|e| e.context(format_args!("{layout} segment {number}")))
    };
    (1..).zip(segments).try_for_each(numbered)
}

pub(super) fn check_layouts(alignment: &Alignment) -> Result<()> {
    let check_length = |length: f64| require(length > 0.0, "its length is zero or negative");
    check_numbers(
        "its start",
        [alignment.start_value]
            .into_iter()
            .chain(alignment.start_station),
    )?;
    check_numbers("its placement", alignment.placement.origin)?;
    check_orientation(&alignment.placement.orientation)?;
    let shares_plan = alignment.horizontal.is_none() && alignment.parent.is_some();
    require(
        !shares_plan || super::is_default(&alignment.placement),
        "it shares its parent's plan, so it cannot have a placement",
    )?;
    if let Some(horizontal) = &alignment.horizontal {
        check_segments("horizontal", &horizontal.segments, |s| {
            let extras = s
                .gravity_center_line_height
                .into_iter()
                .chain(s.cubic_coefficient);
            check_numbers(
                "it",
                s.start_point
                    .into_iter()
                    .chain([s.start_direction, s.length])
                    .chain(extras),
            )?;
            require(
                s.radii().iter().all(|radius| radius.is_finite()),
                "a radius is not finite; 0 is straight",
            )?;
            check_length(s.length)?;
            require(
                s.kind != HorizontalKind::Line || s.radii() == [0.0; 2],
                "a line has no radius",
            )?;
            require(
                s.kind != HorizontalKind::CircularArc || s.radii()[1] == s.start_radius,
                "an arc has one radius",
            )?;
            require(
                s.kind == HorizontalKind::Cubic || s.cubic_coefficient.is_none(),
                "only a cubic has a coefficient",
            )
        })?;
    }
    for vertical in alignment.verticals() {
        check_segments("vertical", &vertical.segments, |s| {
            let numbers = [s.start_distance, s.length, s.start_height]
                .into_iter()
                .chain(s.gradients());
            check_numbers("it", numbers.chain(s.start_curvature))?;
            check_length(s.length)?;
            let is_even = s.gradients()[1] == s.start_gradient;
            require(
                s.kind != VerticalKind::ConstantGradient || is_even,
                "a constant gradient has one gradient",
            )?;
            require(
                s.kind == VerticalKind::Clothoid || s.start_curvature.is_none(),
                "only a clothoid has a curvature",
            )
        })?;
    }
    let Some(cant) = &alignment.cant else {
        return Ok(());
    };
    check_numbers("its rail-head distance", [cant.rail_head_distance])?;
    check_segments("cant", &cant.segments, |s| {
        check_numbers(
            "it",
            [[s.start_distance, s.length], s.left(), s.right()]
                .into_iter()
                .flatten(),
        )?;
        check_length(s.length)?;
        let is_even = s.left()[1] == s.start_left && s.right()[1] == s.start_right;
        require(
            s.kind != CantKind::Constant || is_even,
            "constant cant has one height for each rail",
        )
    })
}

pub(super) fn check_located(element: &LocatedElement) -> Result<()> {
    require(!element.locations.is_empty(), "it has no location")?;
    check_orientation(&element.orientation)?;
    for position in element.positions() {
        let distances = position
            .distance_along_from_start
            .into_iter()
            .chain(position.distance_along_from_referent);
        check_numbers(
            "its position",
            distances.chain(position.offsets().to_array()),
        )?;
    }
    if let LocatedClass::AlignmentStation(mark) = element.class {
        check_numbers(
            "its station",
            mark.station.into_iter().chain(mark.incoming_station),
        )?;
    }
    Ok(())
}

/// Cant that exceeds the distance between the rails gives no frame to place anything in.
pub(super) fn check_roll(
    element: &LocatedElement,
    curves: &Curves,
    distances: Distances,
) -> Result<Distances> {
    let cant = curves
        .cant
        .as_ref()
        .filter(|_| element.basis == Basis::Cant);
    let is_upright = cant.is_none_or(|cant| {
        distances
            .iter()
            .all(|distance| cant.at(*distance).lean.abs() < 1.0)
    });
    require(
        is_upright,
        "it is placed on cant that exceeds the distance between the rails",
    )
    .map(|()| distances)
}

fn check_properties(sets: &PropertySets) -> Result<()> {
    let is_sound = |value: &PropertyValue| match value {
        PropertyValue::Real(number) => number.is_finite(),
        PropertyValue::List(_) => false,
        _ => true,
    };
    match sets
        .iter()
        .find(|(_, _, property)| !property.value.members().iter().all(is_sound))
    {
        Some((set, name, _)) => Err(Error::invalid(format_args!(
            "{set}.{name} is not finite, or is a list of lists"
        ))),
        None => Ok(()),
    }
}

/// What no pruning can mend.
pub(super) fn check_frame_of_reference(model: &Model) -> Result<()> {
    let map = model.map_conversion.as_ref();
    let units = [&model.units.length, &model.units.angle]
        .into_iter()
        .chain(map.map(|map| &map.map_unit));
    let mut factors = units
        .map(|unit| unit.factor)
        .chain(map.into_iter().flat_map(|map| map.scale));
    require(
        factors.all(|factor| (1e-9..=1e9).contains(&factor)),
        "a unit or the map's scale is not between 1e-9 and 1e9",
    )?;
    map.map_or(Ok(()), |map| {
        check_numbers(
            "the map conversion",
            map.origin.into_iter().chain([map.rotation]),
        )
    })
}

/// Each child that shares a plan has its own copy of the parent's stationing.
pub(super) fn check_inherited_stations(model: &Model) -> Result<()> {
    let mut children: FxHashMap<GlobalId, usize> = FxHashMap::default();
    for parent in model
        .alignments
        .iter()
        .filter(|a| a.horizontal.is_none())
        .filter_map(|a| a.parent)
    {
        *children.entry(parent).or_default() += 1;
    }
    let marks = model
        .located_elements
        .iter()
        .filter(|e| matches!(e.class, LocatedClass::AlignmentStation(_)));
    if children.is_empty()
        || marks
            .filter_map(|mark| children.get(&mark.along))
            .sum::<usize>()
            <= MAX_INHERITED_STATIONS
    {
        return Ok(());
    }
    Err(Error::limit(format_args!(
        "child alignments inherit over {MAX_INHERITED_STATIONS} stationed referents in all, which is the limit"
    )))
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Type,
    DesignAlignments,
    Element,
    Alignment,
}

/// Identity, references and properties.
pub(super) fn check_objects(model: &Model) -> Vec<Fault> {
    let mut faults = Vec::new();
    let counts = [
        (Kind::Type, model.types.len()),
        (Kind::DesignAlignments, model.design_alignments.len()),
        (Kind::Element, model.elements.len()),
        (Kind::Alignment, model.alignments.len()),
        (Kind::Element, model.located_elements.len()),
    ];
    let kinds_in_order = || {
        counts
            .into_iter()
            .flat_map(|(kind, count)| std::iter::repeat_n(kind, count))
    };
    let mut kinds =
        FxHashMap::with_capacity_and_hasher(counts.iter().map(|c| c.1).sum(), Default::default());
    for (object, kind) in model.objects().zip(kinds_in_order()) {
        if object.global_id.is_nil() || kinds.insert(object.global_id, kind).is_some() {
            let error = Error::invalid("its GlobalId is nil or is used twice");
            faults.push(Fault::new(
                object,
                error.advise("in a model file, leave globalId out and a new one is made"),
            ));
        }
    }
    let mut refer =
        |object: Object<'_>, field: &str, target: Option<GlobalId>, allowed: &[Kind]| {
            let Some(target) = target else { return };
            let problem = match kinds.get(&target) {
                None => "is not in the model",
                Some(_) if target == object.global_id => "is the element itself",
                Some(kind) if !allowed.contains(kind) => "is the wrong kind of element for that",
                Some(_) => return,
            };
            faults.push(Fault::new(
                object,
                Error::invalid(format_args!("its {field} {target} {problem}")),
            ));
        };
    for (object, kind) in model.objects().zip(kinds_in_order()) {
        refer(
            object,
            "typeDefinition",
            object.type_definition,
            if kind == Kind::Type {
                &[]
            } else {
                &[Kind::Type]
            },
        );
        let parents: &[Kind] = if matches!(kind, Kind::Element | Kind::Alignment) {
            &[kind]
        } else {
            &[]
        };
        refer(object, "parent", object.parent, parents);
    }
    for alignment in &model.alignments {
        refer(
            alignment.object(),
            "designAlignments",
            alignment.design_alignments,
            &[Kind::DesignAlignments],
        );
        refer(
            alignment.object(),
            "linearElementSource",
            alignment.linear_element_source,
            &[Kind::Element],
        );
    }
    for element in &model.located_elements {
        refer(
            element.object(),
            "subject",
            element.subject,
            &[Kind::Element, Kind::Alignment],
        );
    }
    let in_cycles = parent_cycles(model);
    for object in model.objects() {
        let acyclic = require(
            !in_cycles.contains(&object.global_id),
            "it is its own parent, through a cycle",
        );
        faults.extend(
            acyclic
                .and_then(|()| check_properties(object.property_sets))
                .err()
                .map(|e| Fault::new(object, e)),
        );
    }
    faults
}

fn parent_cycles(model: &Model) -> FxHashSet<GlobalId> {
    let parents: FxHashSet<GlobalId> = model.objects().filter_map(|object| object.parent).collect();
    let inner = model
        .objects()
        .filter(|object| parents.contains(&object.global_id));
    let order =
        evaluation_order(inner.filter_map(|object| Some((object.global_id, object.parent?))));
    order
        .cycles
        .into_iter()
        .filter(|cycle| cycle.len() > 1)
        .flatten()
        .collect()
}

impl Model {
    /// Removes whatever is unsound, and whatever lies along it or is measured from it. Returns why.
    pub(crate) fn remove_unsound(&mut self) -> Result<Vec<Fault>> {
        let mut removed = Vec::new();
        loop {
            let mut faults = Network::build(self)?.1;
            if faults.is_empty() {
                return Ok(removed);
            }
            self.add_dependants(&mut faults);
            self.remove(&faults.iter().map(|fault| fault.id).collect());
            removed.extend(faults);
        }
    }

    /// Adds whatever is measured from a faulty referent, which would otherwise take a pass for each link of a chain.
    fn add_dependants(&self, faults: &mut Vec<Fault>) {
        let mut dependants: FxHashMap<GlobalId, Vec<&LocatedElement>> = FxHashMap::default();
        for element in &self.located_elements {
            for referent in element.positions().filter_map(|position| position.referent) {
                dependants.entry(referent).or_default().push(element);
            }
        }
        let mut pending: Vec<GlobalId> = faults.iter().map(|fault| fault.id).collect();
        let mut faulty: FxHashSet<GlobalId> = pending.iter().copied().collect();
        while let Some(referent) = pending.pop() {
            for element in dependants
                .remove(&referent)
                .into_iter()
                .flatten()
                .filter(|e| faulty.insert(e.global_id))
            {
                let error = Error::invalid(format_args!(
                    "it is measured from {referent}, which is unsound"
                ));
                faults.push(Fault::new(element.object(), error));
                pending.push(element.global_id);
            }
        }
    }

    /// Removes elements and alignments, and the references to them that others can do without.
    pub(crate) fn remove(&mut self, gone: &FxHashSet<GlobalId>) {
        let keep = |id: GlobalId, references: &mut [&mut Option<GlobalId>]| {
            for reference in references {
                reference.take_if(|target| gone.contains(target));
            }
            !gone.contains(&id)
        };
        for list in [
            &mut self.types,
            &mut self.design_alignments,
            &mut self.elements,
        ] {
            list.retain_mut(|e| keep(e.global_id, &mut [&mut e.parent, &mut e.type_definition]));
        }
        self.alignments.retain_mut(|a| {
            let (set, source) = (&mut a.design_alignments, &mut a.linear_element_source);
            keep(
                a.global_id,
                &mut [&mut a.parent, &mut a.type_definition, set, source],
            )
        });
        self.located_elements.retain_mut(|e| {
            keep(
                e.global_id,
                &mut [&mut e.parent, &mut e.type_definition, &mut e.subject],
            )
        });
    }
}

//! The two rules on the file as a whole.

use glam::DVec3;

use super::file::JudgedFile;
use super::peer::Peer;
use super::words::exact;
use crate::step::Value;

/// The instances that break a rule, each with words that complete "this IfcProject …".
type GlobalTest = for<'a> fn(&'a JudgedFile<'a>) -> Vec<(Peer<'a>, String)>;

#[derive(Clone, Copy)]
pub(super) struct GlobalDemand {
    pub(super) test: GlobalTest,
    pub(super) sentence: &'static str,
    pub(super) advice: &'static str,
}

pub(super) const GLOBAL_ROWS: &[(&str, GlobalDemand)] = &[
    (
        "IfcRepresentationContextSameWCS",
        GlobalDemand {
            test: contexts_in_other_systems,
            sentence: "All geometric contexts have the same world coordinate system and precision.",
            advice: "let every context refer to one WorldCoordinateSystem",
        },
    ),
    (
        "IfcSingleProjectInstance",
        GlobalDemand {
            test: further_projects,
            sentence: "A file has at most one IfcProject.",
            advice: "merge the projects, or give each a file of its own",
        },
    ),
];

/// The schema's precision for a context that states none.
const CONTEXT_PRECISION: f64 = 1e-6;

/// The schema's precision for a subcontext whose parent states none.
const SUBCONTEXT_PRECISION: f64 = 1e-5;

/// The schema takes two precisions for the same up to this ratio.
const SAME_PRECISION_RATIO: f64 = 1.001;

fn instances<'a>(file: &'a JudgedFile<'a>, entity: &str) -> impl Iterator<Item = Peer<'a>> {
    let slots = file.slots_of(entity).into_iter();
    slots.filter_map(move |slot| Peer::at(file, slot))
}

fn further_projects<'a>(file: &'a JudgedFile<'a>) -> Vec<(Peer<'a>, String)> {
    let mut projects = instances(file, "IfcProject");
    let Some(first) = projects.next() else {
        return Vec::new();
    };
    let words = format!("is not the only project: {} is one too", first.id());
    projects.map(|project| (project, words.clone())).collect()
}

fn contexts_in_other_systems<'a>(file: &'a JudgedFile<'a>) -> Vec<(Peer<'a>, String)> {
    let contexts: Vec<_> = instances(file, "IfcGeometricRepresentationContext").collect();
    let first = contexts.iter().find(|context| !is_subcontext(**context));
    let Some(first) = first.and_then(|&first| ContextSystem::of(first)) else {
        return Vec::new();
    };
    let judge = |context| Some((context, ContextSystem::of(context)?.departure_from(&first)?));
    contexts.into_iter().filter_map(judge).collect()
}

fn is_subcontext(context: Peer<'_>) -> bool {
    context.is_a("IfcGeometricRepresentationSubContext")
}

/// The coordinate system that a context states or inherits.
struct ContextSystem<'a> {
    context: Peer<'a>,
    placement: Peer<'a>,
    precision: f64,
}

impl<'a> ContextSystem<'a> {
    fn of(context: Peer<'a>) -> Option<Self> {
        let (stating, default) = match is_subcontext(context) {
            true => (context.follow("ParentContext")?, SUBCONTEXT_PRECISION),
            false => (context, CONTEXT_PRECISION),
        };
        Some(Self {
            context,
            placement: stating.follow("WorldCoordinateSystem")?,
            precision: stating.value("Precision")?.as_real().unwrap_or(default),
        })
    }

    /// Contexts that share the very placement may differ in precision.
    fn departure_from(&self, first: &Self) -> Option<String> {
        if self.placement.slot == first.placement.slot {
            return None;
        }
        let (own, wanted, other) = (self.precision, first.precision, first.context.id());
        let is_alike = own.max(wanted) <= SAME_PRECISION_RATIO * own.min(wanted);
        if !(is_alike && wanted > 0.0 && own < 1.0) {
            let (own, wanted) = (exact(own), exact(wanted));
            return Some(format!(
                "has a coordinate system of its own with the precision {own}, where {other} has \
                 {wanted}; both must be the same, and between 0 and 1"
            ));
        }
        let mut pairs = frame(self.placement)?
            .into_iter()
            .zip(frame(first.placement)?);
        (pairs.any(|(a, b)| (a - b).abs().max_element() >= wanted)).then(|| {
            let (own, wanted) = (self.placement.id(), first.placement.id());
            format!("has the coordinate system {own}, which differs from {wanted} of {other}")
        })
    }
}

/// The origin, the x axis and the y axis of a 2D or 3D placement.
fn frame(placement: Peer<'_>) -> Option<[DVec3; 3]> {
    let direction = |name| triple(placement.follow(name)?, "DirectionRatios")?.try_normalize();
    let z = direction("Axis").unwrap_or(DVec3::Z);
    let usual_x = if z == DVec3::X { DVec3::Y } else { DVec3::X };
    let along = direction("RefDirection").unwrap_or(usual_x);
    let x = along.reject_from_normalized(z).try_normalize()?;
    let origin = triple(placement.follow("Location")?, "Coordinates")?;
    Some([origin, x, z.cross(x)])
}

/// Two or three numbers, with 0 for a missing third.
fn triple(item: Peer<'_>, attribute: &str) -> Option<DVec3> {
    let value = item.value(attribute)?;
    let numbers = value.as_list()?;
    let z = numbers.get(2).map_or(Some(0.0), Value::as_real)?;
    Some(DVec3::new(
        numbers.first()?.as_real()?,
        numbers.get(1)?.as_real()?,
        z,
    ))
}

//! Rules for the profiles that solids are swept from.

use glam::DVec2;

use super::boundary::BoundaryReader;
use super::crossing::first_crossing;
use super::points::{Points, point_text};
use super::precision::Precisions;
use crate::check::breaches::BreachLog;
use crate::check::general::subject::{Subject, each_once};
use crate::graph::Entity;
use crate::instance_id::InstanceId;
use crate::schema::Edition;

const TAPERED_SOLIDS: [&str; 2] = ["IfcExtrudedAreaSolidTapered", "IfcRevolvedAreaSolidTapered"];

/// `SWE001`: no boundary of a profile crosses or touches itself.
pub(super) fn boundaries(
    subject: &Subject<'_>,
    points: &Points<'_>,
    precisions: &Precisions<'_>,
    log: &mut BreachLog,
) {
    let graph = subject.graph;
    let mut curves: Vec<InstanceId> = Vec::new();
    let profiles = graph.instances_of("IfcArbitraryClosedProfileDef");
    for profile in profiles.into_iter().filter_map(|id| graph.get(id).ok()) {
        let holes = profile.references("InnerCurves");
        curves.extend(profile.references("OuterCurve").chain(holes));
    }
    let Some(units) = curves.first().and_then(|_| subject.units()) else {
        return;
    };
    subject.judge_ids(&each_once(curves.into_iter()), log, &|id, log| {
        let precision = precisions.of(id);
        if let Ok(curve) = graph.get(id)
            && let Some(chain) = BoundaryReader::new(points, &units, precision).read(&curve)
            && let Some(at) = first_crossing(&chain, precision)
        {
            log.of_code("SWE001").add(|| {
                let at = point_text(at.extend(0.0));
                subject.fault(id, format!("bounds a profile, but meets itself at {at}"))
            });
        }
    });
}

/// `SWE002`: no operator mirrors a derived profile, and nothing does one of a tapered solid.
pub(super) fn mirroring(subject: &Subject<'_>, log: &mut BreachLog) {
    if !subject.is_at_least(Edition::Ifc4) {
        return;
    }
    subject.judge_all("IfcDerivedProfileDef", log, &|profile, log| {
        if profile.follow("Operator").is_ok_and(|one| mirrors(&one)) {
            let fault = "is mirrored or flattened by its Operator";
            log.of_code("SWE002")
                .add(|| subject.fault(profile.id(), fault));
        }
    });
    for entity in TAPERED_SOLIDS {
        subject.judge_all(entity, log, &|solid, log| {
            for attribute in ["SweptArea", "EndSweptArea"] {
                if solid.follow(attribute).is_ok_and(|one| is_mirrored(&one)) {
                    log.of_code("SWE002").add_kind("tapered", || {
                        let fault = format!("has a mirrored profile as its {attribute}");
                        subject.fault(solid.id(), fault)
                    });
                }
            }
        });
    }
}

fn is_mirrored(profile: &Entity<'_>) -> bool {
    profile.is_a("IfcMirroredProfileDef")
        || profile.follow("Operator").is_ok_and(|one| mirrors(&one))
}

/// Whether the determinant of a 2D operator is 0 or less. Its axes are made square to each other,
/// so the second only chooses a side, and either alone gives a right-handed pair.
fn mirrors(operator: &Entity<'_>) -> bool {
    let axis = |name| {
        let ratios = operator.follow(name).ok()?.reals("DirectionRatios").ok()?;
        Some(DVec2::new(*ratios.first()?, *ratios.get(1)?))
    };
    let side = match (axis("Axis1"), axis("Axis2")) {
        (Some(first), Some(second)) if first.perp_dot(second) < 0.0 => -1.0,
        _ => 1.0,
    };
    let scale = operator.real("Scale").unwrap_or(1.0);
    side * scale * operator.real("Scale2").unwrap_or(scale) <= 0.0
}

//! The values that BIS stores although they follow from others: an alignment's length and stroked
//! path, and a located element's placement.
//!
//! One that contradicts what it follows from gets a warning. A placement that is in the right place
//! can also say more than the location does, since BIS has no orientation relative to the curve.

use glam::{DAffine3, DVec3};

use super::curves;
use super::instance::EcInstance;
use super::inventory::Inventory;
use crate::model::{
    Basis, Centreline, LocatedElement, Location, MILLIMETRE, Model, Network, Orientation,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// Axes that differ by less are the same. Near a pitch of 90°, angles keep only half the digits.
const SAME_AXES: f64 = 1e-6;

/// The ends of a stroked path lie on the curve, but for this many metres of another program's
/// rounding.
const STROKE_ENDS: f64 = 0.01;

/// A placement this near, in metres, to a reading of the offsets was worked out from that reading.
const SAME_PLACE: f64 = 1e-6;

/// Warns of contradictions, and gives located elements what only their placements say.
pub(super) fn compare(model: &mut Model, inventory: &Inventory<'_>, report: &mut Report) {
    // An unsound model is refused or pruned afterwards, with the reasons.
    let Ok((network, _)) = Network::build(model) else {
        return;
    };
    for line in network.centrelines() {
        if let Some(source) = inventory.source(line.alignment.global_id) {
            compare_length(line, source, report);
            compare_stroke(line, source, report);
        }
    }
    let mut refined = Vec::new();
    for (index, element) in model.located_elements.iter().enumerate() {
        if let Some(source) = inventory.source(element.global_id)
            && let Some(better) = refine(element, source, &network, report)
        {
            refined.push((index, better));
        }
    }
    for (index, element) in refined {
        model.located_elements[index] = element;
    }
}

fn compare_length(line: &Centreline<'_>, source: EcInstance<'_>, report: &mut Report) {
    let length = line.length();
    if let Some(stated) = source.get("lengthValue").as_f64()
        && (stated - length).abs() > MILLIMETRE
    {
        source.warn(report, WarningCode::LengthDisagrees, || {
            format!(
                "its lengthValue is {stated:.3} m, but its horizontal, which is what counts, \
                 is {length:.3} m long"
            )
        });
    }
}

/// The element's placement if it has one, or `None` and a warning if that cannot be read.
fn stated_placement(source: EcInstance<'_>, report: &mut Report) -> Option<Option<DAffine3>> {
    report.or_warn(WarningCode::MalformedPlacement, |_| {
        source.placement().map_err(|error| {
            let advice = "the placement is ignored; check where the element lies and faces";
            source.about(error).advise(advice)
        })
    })
}

/// Compares the two ends, seen from above.
fn compare_stroke(line: &Centreline<'_>, source: EcInstance<'_>, report: &mut Report) {
    let chords = curves::chords(source.get("geom")).unwrap_or_default();
    let (Some(&[start, _]), Some(&[_, end])) = (chords.first(), chords.last()) else {
        return;
    };
    let Some(placement) = stated_placement(source, report) else {
        return;
    };
    let placement = placement.unwrap_or_default();
    let miss = |point, distance| {
        let on_curve = line.curves.frame(distance, Basis::Profile).translation;
        (placement.transform_point3(point) - on_curve)
            .truncate()
            .length()
    };
    let apart = miss(start, 0.0).max(miss(end, line.length()));
    if apart > STROKE_ENDS {
        source.warn(report, WarningCode::StrokeDisagrees, || {
            format!(
                "the path that it shows ends {apart:.3} m from its horizontal, \
                 which is what counts"
            )
        });
    }
}

/// The element with the basis and orientation that its placement shows, or `None` if the placement
/// adds nothing or is in the wrong place.
fn refine(
    element: &LocatedElement,
    source: EcInstance<'_>,
    network: &Network<'_>,
    report: &mut Report,
) -> Option<LocatedElement> {
    let line = network.centreline_of(element.along)?;
    let stored = stated_placement(source, report)??;
    // In another program's file the identity means that no placement was set.
    if stored == DAffine3::IDENTITY && source.ours().is_none() {
        return None;
    }
    let (_, distances) = network.located(element.global_id)?;
    let distance = *distances.first()?;
    let located = frame(line, element, distance)?;
    let apart = stored.translation.distance(located.translation);
    let mut plumb = None;
    if apart > SAME_PLACE {
        plumb = as_plumb(line, element, distance, stored.translation);
    }
    if plumb.is_none() && apart > MILLIMETRE {
        source.warn(report, WarningCode::PlacementDisagrees, || {
            format!("its placement is {apart:.4} m from its linear location, which is what counts")
        });
        return None;
    }
    let axes = frame(line, plumb.as_ref().unwrap_or(element), distance)?.matrix3;
    if stored.matrix3.abs_diff_eq(axes, SAME_AXES) {
        return plumb;
    }
    let orientation = element.orientation.matrix() * axes.transpose() * stored.matrix3;
    Some(LocatedElement {
        orientation: Orientation::from_matrix(orientation),
        ..plumb.unwrap_or_else(|| element.clone())
    })
}

/// The frame that the element's first position gives it.
fn frame(line: &Centreline<'_>, element: &LocatedElement, distance: f64) -> Option<DAffine3> {
    let position = line.position(element, element.positions().next()?, distance);
    Some(position.frame.to_affine())
}

/// The element as one placed on the plan, if `origin` shows that its vertical offset was taken
/// plumb and not square to the gradient. BIS does not say which of the two it means.
fn as_plumb(
    line: &Centreline<'_>,
    element: &LocatedElement,
    distance: f64,
    origin: DVec3,
) -> Option<LocatedElement> {
    let ([Location::At(at)], Basis::Profile) = (&element.locations[..], element.basis) else {
        return None;
    };
    let plan = line.curves.frame(distance, Basis::Plan);
    let profile = line.curves.frame(distance, Basis::Profile);
    let offsets = plan.inverse().transform_point3(origin);
    let is_plumb = offsets
        .truncate()
        .abs_diff_eq(at.offsets().truncate(), SAME_PLACE);
    let has_its_height = [plan.z_axis, profile.z_axis].iter().any(|up| {
        let height = up.dot(origin - profile.translation);
        (height - at.vertical_offset).abs() < SAME_PLACE
    });
    (is_plumb && has_its_height).then(|| LocatedElement {
        basis: Basis::Plan,
        locations: vec![Location::At(at.offset(at.lateral_offset, offsets.z))],
        ..element.clone()
    })
}

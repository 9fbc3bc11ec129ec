//! buildingSMART's ALB rules for the design parameters of segments.

use crate::check::breaches::Breaches;
use crate::check::numbers::significant;
use crate::check::stated::StatedFile;
use crate::graph::Entity;

/// The official tolerance on the radius of a parabola, in the file's unit.
const RADIUS_TOLERANCE: f64 = 1e-3;

/// ALB012: in profile only arcs state a radius, and a parabola's fits its length and gradients.
pub(super) fn vertical_radius(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for parameters in file
        .segments
        .values()
        .flat_map(|segment| &segment.parameters)
    {
        let Some(radius) = parameters.value("RadiusOfCurvature").as_real() else {
            continue;
        };
        match parameters.enumeration("PredefinedType").unwrap_or("$") {
            "CIRCULARARC" => {}
            "PARABOLICARC" => require_parabola_radius(file, parameters, radius, breaches),
            other => breaches.add_kind("type", || {
                parameters.error(format_args!(
                    "a {other:.40} segment has a RadiusOfCurvature, {}",
                    significant(radius)
                ))
            }),
        }
    }
}

fn require_parabola_radius(
    file: &StatedFile<'_>,
    parabola: &Entity<'_>,
    radius: f64,
    breaches: &mut Breaches,
) {
    let stated = ["HorizontalLength", "StartGradient", "EndGradient"]
        .map(|attribute| parabola.value(attribute).as_real());
    // A missing number is a breach of the schema.
    let [Some(length), Some(start), Some(end)] = stated else {
        return;
    };
    let mut wanted = length / (end - start);
    if !file.has_signed_radii() {
        wanted = wanted.copysign(radius);
    }
    if !wanted.is_finite() {
        breaches.add_kind("straight", || {
            let message = format!(
                "RadiusOfCurvature is {}, but a parabola between equal gradients has none",
                significant(radius)
            );
            parabola.error(message).advise("leave the radius unset")
        });
    } else if (radius - wanted).abs() > RADIUS_TOLERANCE {
        breaches.add(|| {
            parabola.error(format_args!(
                "RadiusOfCurvature is {}, but the length and gradients give {}",
                significant(radius),
                significant(wanted)
            ))
        });
    }
}

/// ALB015: a layout ends in a segment of length 0.
pub(super) fn closing_segment(file: &StatedFile<'_>, breaches: &mut Breaches) {
    for (id, layout) in &file.layouts {
        if let Some(&last) = layout.nested.last()
            && let Some(length) = file.parameters(last).and_then(segment_length)
            && length != 0.0
        {
            let kind = layout.kind.name();
            breaches.add(|| {
                let message = format!(
                    "the last segment of the {kind} layout {id} has the length {length:?}, not 0"
                );
                file.error_at(last, message)
            });
        }
    }
}

/// The length that the parameters of a segment of any layout state.
fn segment_length(parameters: &Entity<'_>) -> Option<f64> {
    let in_plan = parameters.value("SegmentLength").as_real();
    in_plan.or(parameters.value("HorizontalLength").as_real())
}

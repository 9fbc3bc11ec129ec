//! The PVIs of a `ProfAlign` or a `ProfSurf`, from their XML.

use super::pvi::{self, StatedCircle, StatedPvi, StatedVerticalCurve};
use crate::error::Result;
use crate::landxml::element::XmlElement;
use crate::landxml::read::axis::StationAxis;
use crate::landxml::read::source::XmlAlignment;
use crate::landxml::read::tolerance::NO_LENGTH;
use crate::landxml::units::XmlUnits;
use crate::model::{MILLIMETRE, VerticalSegment};
use crate::report::Report;
use crate::warning::WarningCode;

/// The segments of a `ProfSurf`. Each of its lists is a stretch of its own, with gaps between.
pub(super) fn ground(
    profile: &XmlElement<'_>,
    source: &XmlAlignment<'_>,
    axis: &mut StationAxis<'_>,
    report: &mut Report,
) -> Result<Vec<VerticalSegment>> {
    let mut stretches = Vec::new();
    for list in profile.all("PntList2D") {
        let numbers = list.numbers()?;
        let (pairs, []) = numbers.as_chunks() else {
            return Err(list.error("the ProfSurf has a station with no height, and is left out"));
        };
        let corners = pairs.iter().map(|pair| corner(*pair, source.units));
        stretches.push(corners.collect::<Vec<_>>());
    }
    let stations = stretches.iter().flatten().map(|corner| corner.distance);
    let distances = axis.profile_distances(profile, stations, report);
    for (corner, distance) in stretches.iter_mut().flatten().zip(distances) {
        corner.distance = distance;
    }
    let mut segments = Vec::new();
    for corners in &mut stretches {
        corners.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        segments.extend(pvi::segments(corners));
    }
    Ok(segments)
}

/// Whether a `ProfAlign` has no points, or has them all at one station.
pub(super) fn spans_nothing(profile: &XmlElement<'_>) -> bool {
    let points = profile.children.iter().filter(|child| is_geometry(child));
    let mut stations = points.map(|point| point.numbers().ok()?.first().copied());
    match stations.next() {
        None => true,
        Some(first) => first.is_some() && stations.all(|station| station == first),
    }
}

/// The segments of a `ProfAlign`.
pub(super) fn design(
    profile: &XmlElement<'_>,
    source: &XmlAlignment<'_>,
    axis: &mut StationAxis<'_>,
    report: &mut Report,
) -> Result<Vec<VerticalSegment>> {
    let units = source.units;
    let pvis = design_pvis(profile, units, axis, report)?;
    if has_one_sided_curve(&pvis) {
        source.warn(report, WarningCode::CurveAtEnd, || {
            profile.error(
                "a vertical curve has a gradient on one side only, and is read as a plain PVI",
            )
        });
    }
    for (index, point) in pvis.iter().enumerate() {
        if let Some(StatedVerticalCurve::Circle(circle)) = point.curve
            && let [Some(before), Some(after)] = pvi::gradients(&pvis, index)
            && circle.contradicts([before, after])
        {
            source.warn(report, WarningCode::VerticalRadius, || {
                let station = units.text(axis.start_station + point.distance);
                let radius = units.text(circle.radius);
                let length = units.text(circle.length);
                let taken = units.text(circle.radius_between([before, after]));
                profile.error(format_args!(
                    "the CircCurve at {station} cannot have both radius {radius} and length \
                     {length} between its gradients; it is read with radius {taken}"
                ))
            });
        }
    }
    Ok(pvi::segments(&pvis))
}

fn has_one_sided_curve(pvis: &[StatedPvi]) -> bool {
    let mut pvis_by_index = pvis.iter().enumerate();
    pvis_by_index
        .any(|(index, point)| point.curve.is_some() && pvi::gradients(pvis, index).contains(&None))
}

/// The PVI of a child of a `ProfAlign`, with its station as its distance.
fn stated_pvi(element: &XmlElement<'_>, units: XmlUnits) -> Result<StatedPvi> {
    let curve = curve(element, units)?;
    let [station, height] = element.numbers()?[..] else {
        return Err(element.error(format_args!(
            "a {} has two numbers: its station and its height",
            element.name
        )));
    };
    Ok(StatedPvi {
        curve,
        ..corner([station, height], units)
    })
}

fn design_pvis(
    profile: &XmlElement<'_>,
    units: XmlUnits,
    axis: &mut StationAxis<'_>,
    report: &mut Report,
) -> Result<Vec<StatedPvi>> {
    let mut stated = Vec::new();
    for element in profile.children.iter().filter(|child| is_geometry(child)) {
        stated.push((element, stated_pvi(element, units)?));
    }
    let stations = stated.iter().map(|(_, point)| point.distance);
    let distances = axis.profile_distances(profile, stations, report);
    let mut pvis: Vec<StatedPvi> = Vec::new();
    for ((element, mut point), distance) in stated.into_iter().zip(distances) {
        point.distance = distance;
        match pvis.last_mut() {
            Some(last) if point.distance < last.distance - MILLIMETRE => {
                let station = element.text.split_whitespace().next().unwrap_or_default();
                let error = element.error(format_args!(
                    "the profile's stations fall here, to {station:.40}"
                ));
                return Err(error.advise(
                    "they have to rise, and to count from the alignment's staStart \
                     without equations",
                ));
            }
            // Of a point that is written twice, the copy that has a curve counts.
            Some(last) if is_same_place(last, &point) => {
                if point.curve.is_some() {
                    *last = point;
                }
            }
            _ => pvis.push(point),
        }
    }
    Ok(pvis)
}

/// Whether a child of a `ProfAlign` is a PVI, or may be one of a kind that is not known.
fn is_geometry(element: &XmlElement<'_>) -> bool {
    match element.name.as_ref() {
        "PVI" | "ParaCurve" | "UnsymParaCurve" | "CircCurve" => true,
        "Feature" => false,
        _ => !element.text.trim().is_empty(),
    }
}

fn is_same_place(a: &StatedPvi, b: &StatedPvi) -> bool {
    (b.distance - a.distance).hypot(b.height - a.height) <= NO_LENGTH
}

/// The corner at a station and a height in the file's units, with the station as its distance.
fn corner([station, height]: [f64; 2], units: XmlUnits) -> StatedPvi {
    StatedPvi::corner(station * units.length, height * units.height)
}

/// The curve at a PVI, or `None` if it has none or one of no size.
fn curve(element: &XmlElement<'_>, units: XmlUnits) -> Result<Option<StatedVerticalCurve>> {
    let required = |name| {
        size(element, name, units)?
            .ok_or_else(|| element.error(format_args!("the {} has no {name}", element.name)))
    };
    match element.name.as_ref() {
        "PVI" => Ok(None),
        "ParaCurve" => {
            let half = required("length")? / 2.0;
            Ok(StatedVerticalCurve::parabola(half, half))
        }
        "UnsymParaCurve" => {
            let length_in = required("lengthIn")?;
            Ok(StatedVerticalCurve::parabola(
                length_in,
                required("lengthOut")?,
            ))
        }
        "CircCurve" => {
            let radius = size(element, "radius", units)?;
            let length = match radius {
                Some(_) => size(element, "length", units)?.unwrap_or(0.0),
                None => required("length")?,
            };
            let radius = radius.unwrap_or(0.0);
            let has_size = radius != 0.0 || length != 0.0;
            Ok(has_size.then_some(StatedVerticalCurve::Circle(StatedCircle { radius, length })))
        }
        other => Err(element.error(format_args!("{other:.40} is no element of a ProfAlign"))),
    }
}

/// A length without its sign. InfraModel gives a crest a negative radius.
fn size(element: &XmlElement<'_>, attribute: &str, units: XmlUnits) -> Result<Option<f64>> {
    Ok(units.length_of(element, attribute)?.map(f64::abs))
}

//! Which geometry of a horizontal or vertical element counts, where it lies, and whether our
//! definition of it is still current.

use glam::{DAffine3, DVec2};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::curves::sample_points;
use super::instance::EcInstance;
use crate::error::{Error, Result};
use crate::itwin::classes::HORIZONTAL_GEOMETRY;
use crate::itwin::extension::Definition;
use crate::itwin::json::point;
use crate::itwin::placement::{SAME_DIRECTION, is_level};
use crate::report::Report;
use crate::warning::WarningCode;

/// Paths this close, in metres, are the same. Storage turns a spiral's length into an angle and
/// back, which changes its last digits.
pub(super) const UNCHANGED: f64 = 1e-5;

/// What an element shows may be a stroked copy of its path, and counts as that path within this
/// many metres.
const SHOWN: f64 = 0.01;

/// The path of a horizontal or a vertical element.
pub(super) struct LayoutPath<'a, Layout> {
    /// The curves, as IModelJson.
    pub(super) geometry: &'a Value,
    /// From the path's coordinates to the model's.
    pub(super) placement: DAffine3,
    /// Our definition, unless the path has changed since it was written.
    pub(super) definition: Option<Definition<Layout>>,
}

impl<'a, Layout: DeserializeOwned> LayoutPath<'a, Layout> {
    /// The path in the element's `property`, or else the one in its geometry stream.
    pub(super) fn read(
        element: EcInstance<'a>,
        property: &str,
        report: &mut Report,
    ) -> Result<Self> {
        let Some(key) = [property, "geom"].into_iter().find(|key| element.has(key)) else {
            return Err(Error::invalid(format_args!("it has no {property}")));
        };
        let geometry = element.get(key);
        let points = sample_points(geometry).map_err(|error| error.context(key))?;
        let mut placement = element.placement()?.unwrap_or_default();
        if key == property && placement != DAffine3::IDENTITY {
            match coordinates_of(&points, element, placement) {
                PathCoordinates::Element => {}
                PathCoordinates::Model => placement = DAffine3::IDENTITY,
                PathCoordinates::Unknown => warn_of_assumption(element, property, report),
            }
        }
        let mut definition = element.extension()?;
        if let Some(written) = &definition
            && !is_as_written(written, property, placement, &points)
        {
            definition = None;
            element.warn_of_edit(report);
        }
        Ok(Self {
            geometry,
            placement,
            definition,
        })
    }
}

/// Whether a path with these sample points and this placement is what was written for `definition`.
fn is_as_written<Layout>(
    definition: &Definition<Layout>,
    property: &str,
    placement: DAffine3,
    points: &[DVec2],
) -> bool {
    // Only the horizontal element of a tilted alignment is written with a placement.
    let mut written_placement = definition.placement.affine();
    if is_level(&written_placement) || property != HORIZONTAL_GEOMETRY {
        written_placement = DAffine3::IDENTITY;
    }
    if !placement.abs_diff_eq(written_placement, SAME_DIRECTION) {
        return false;
    }
    let Ok(written) = sample_points(&definition.written) else {
        return false;
    };
    let mut pairs = written.iter().zip(points);
    written.len() == points.len() && pairs.all(|(a, b)| a.distance(*b) <= UNCHANGED)
}

/// What the coordinates of a geometry property are relative to.
enum PathCoordinates {
    Element,
    Model,
    Unknown,
}

/// BIS does not say whether a geometry property moves with its element's placement, as the geometry
/// stream does. So the path is held against what the element shows under both readings.
fn coordinates_of(
    points: &[DVec2],
    element: EcInstance<'_>,
    placement: DAffine3,
) -> PathCoordinates {
    let inverse = placement.inverse();
    let from_model: Vec<_> = points
        .iter()
        .map(|point| inverse.transform_point3(point.extend(0.0)).truncate())
        .collect();
    let Some(shown) = ShownExtent::of(element) else {
        return PathCoordinates::Unknown;
    };
    match (shown.fits(points), shown.fits(&from_model)) {
        (true, false) => PathCoordinates::Element,
        (false, true) => PathCoordinates::Model,
        _ => PathCoordinates::Unknown,
    }
}

fn warn_of_assumption(element: EcInstance<'_>, property: &str, report: &mut Report) {
    element.warn(report, WarningCode::PlacementAssumed, || {
        format!(
            "its {property} is taken to be relative to its placement, \
             since nothing shows otherwise"
        )
    });
}

/// Where an element's geometry stream lies, in the element's own coordinates.
enum ShownExtent {
    /// The ends of the stream's path.
    Ends { first: DVec2, last: DVec2 },
    /// The placement's bounding box, for a dump that leaves the stream out.
    Bounds { low: DVec2, high: DVec2 },
}

impl ShownExtent {
    fn of(element: EcInstance<'_>) -> Option<Self> {
        if let Ok([first, .., last]) = sample_points(element.get("geom")).as_deref() {
            return Some(Self::Ends {
                first: *first,
                last: *last,
            });
        }
        let bounds = &element.get("placement")["bbox"];
        Some(Self::Bounds {
            low: point(&bounds["low"]).ok()?.truncate(),
            high: point(&bounds["high"]).ok()?.truncate(),
        })
    }

    /// Whether a path through `points` can be the one that is shown.
    fn fits(&self, points: &[DVec2]) -> bool {
        match (self, points) {
            (Self::Ends { first, last }, [start, .., end]) => {
                first.distance(*start) < SHOWN && last.distance(*end) < SHOWN
            }
            (Self::Ends { .. }, _) => false,
            (Self::Bounds { low, high }, _) => {
                let least = points.iter().copied().fold(DVec2::INFINITY, DVec2::min);
                let most = points.iter().copied().fold(DVec2::NEG_INFINITY, DVec2::max);
                (least + SHOWN).cmpge(*low).all() && (most - SHOWN).cmple(*high).all()
            }
        }
    }
}

//! Which geometry of a horizontal or vertical element counts, and where it lies.

use glam::{DAffine3, DVec2};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Reader;
use super::curves::outline;
use super::dump::Item;
use crate::error::{Error, Result};
use crate::itwin::extension::Definition;
use crate::itwin::placement::{self, optional, point};
use crate::warning::WarningCode;

/// Paths this close, in metres, are the same. Storage turns a spiral's length into an angle and back.
pub(super) const UNCHANGED: f64 = 1e-5;

/// What an element shows may be a stroked copy of its path, and is taken to be it within this many metres.
const SHOWN: f64 = 0.01;

/// The path of an element.
pub(super) struct Path<'a, Layout> {
    pub(super) geometry: &'a Value,
    /// From the path's coordinates to the model's.
    pub(super) placement: DAffine3,
    /// Our definition, unless the path has changed since.
    pub(super) definition: Option<Definition<Layout>>,
}

/// The smallest and the largest coordinates.
fn bounds(points: impl Iterator<Item = DVec2>) -> [DVec2; 2] {
    points.fold(
        [DVec2::INFINITY, DVec2::NEG_INFINITY],
        |[low, high], point| [low.min(point), high.max(point)],
    )
}

/// BIS does not say whether a geometry property moves with its element, as the geometry stream does. `Some(true)` if
/// the stream or its box shows that it does, and `Some(false)` if they show that it is in the model's coordinates.
fn is_local(item: &Item, points: &[DVec2], placement: DAffine3) -> Option<bool> {
    let inverse = placement.inverse();
    let as_world: Vec<_> = points
        .iter()
        .map(|point| inverse.transform_point3(point.extend(0.0)).truncate())
        .collect();
    let shown = outline(&item.props["geom"]).ok();
    let [low, high] =
        ["low", "high"].map(|corner| point(&item.props["placement"]["bbox"][corner]).ok());
    let fits = |points: &[DVec2]| match (&shown, low.zip(high)) {
        (Some(shown), _) => [
            (shown.first(), points.first()),
            (shown.last(), points.last()),
        ]
        .iter()
        .all(|(a, b)| a.zip(*b).is_some_and(|(a, b)| a.distance(*b) < SHOWN)),
        (None, Some((low, high))) => {
            let [least, most] = bounds(points.iter().copied());
            (least + SHOWN).cmpge(low.truncate()).all()
                && (most - SHOWN).cmple(high.truncate()).all()
        }
        (None, None) => false,
    };
    Some(fits(points)).filter(|local| *local != fits(&as_world))
}

impl<'a> Reader<'a> {
    /// The path in the element's `property`, or else the one that it shows.
    pub(super) fn path<Layout: DeserializeOwned>(
        &mut self,
        item: &'a Item,
        property: &str,
    ) -> Result<Path<'a, Layout>> {
        let key = [property, "geom"]
            .into_iter()
            .find(|key| !item.props[key].is_null());
        let key = key.ok_or_else(|| Error::invalid(format_args!("it has no {property}")))?;
        let geometry = &item.props[key];
        let points = outline(geometry).map_err(|error| error.context(key))?;
        let mut placement =
            optional(&item.props, "placement", placement::read)?.unwrap_or_default();
        if key == property && placement != DAffine3::IDENTITY {
            let is_local = is_local(item, &points, placement);
            if is_local.is_none() {
                self.warn(WarningCode::PlacementAssumed, item, || {
                    format!("its {property} is taken to be relative to its placement, since nothing shows otherwise")
                });
            }
            placement = if is_local == Some(false) {
                DAffine3::IDENTITY
            } else {
                placement
            };
        }
        let mut definition: Option<Definition<Layout>> = item.extension()?;
        let is_current = |definition: &Definition<Layout>| {
            let own = definition.placement.affine();
            let expected = if placement::is_level(&own) || property != "horizontalGeometry" {
                DAffine3::IDENTITY
            } else {
                own
            };
            let is_same = |written: Vec<DVec2>| {
                written.len() == points.len()
                    && written
                        .iter()
                        .zip(&points)
                        .all(|(a, b)| a.distance(*b) <= UNCHANGED)
            };
            placement.abs_diff_eq(expected, 1e-9) && outline(&definition.written).is_ok_and(is_same)
        };
        if definition
            .take_if(|definition| !is_current(definition))
            .is_some()
        {
            self.warn_of_edit(item);
        }
        Ok(Path {
            geometry,
            placement,
            definition,
        })
    }

    pub(super) fn warn_of_edit(&mut self, item: &Item) {
        self.warn(WarningCode::Edited, item, || {
            "its BIS data no longer matches the definition in its jsonProperties, so the BIS data counts".into()
        });
    }
}

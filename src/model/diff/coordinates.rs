//! The coordinates in which two models meet.
//!
//! Two deliveries may have different origins, which their map conversions make up for. But a file
//! with no conversion may be in the map's coordinates or in the other's own, and a conversion may
//! have been corrected under an unchanged design. The lines themselves show which it is.

use glam::{DAffine3, DVec3};

use super::beside::{point_at, probe_distances};
use super::findings::ComparedIn;
use super::words::length_in_words;
use crate::model::data::{Crs, MapConversion, Unit};
use crate::model::locator::Locator;
use crate::model::network::Network;
use crate::model::tolerance::MILLIMETRE;

/// Two models on one map are compared there, unless their lines are this many times nearer in the
/// projects' own coordinates.
const FAR_NEARER: f64 = 100.0;

/// How the new model's coordinates are brought into the old one's.
pub(super) struct CommonCoordinates {
    pub(super) compared_in: ComparedIn,
    pub(super) new_to_old: DAffine3,
}

impl CommonCoordinates {
    const PROJECT: Self = Self {
        compared_in: ComparedIn::Project,
        new_to_old: DAffine3::IDENTITY,
    };

    pub(super) fn choose(old: &Network<'_>, new: &Network<'_>) -> Self {
        let [old_map, new_map] = [old, new].map(to_map);
        if old_map == new_map || old.centrelines.is_empty() || new.centrelines.is_empty() {
            return Self::PROJECT;
        }
        let new_to_old = old_map.inverse() * new_map;
        let locator = Locator::new(&old.centrelines);
        let on_map = typical_gap(&locator, new, &new_to_old);
        let in_project = typical_gap(&locator, new, &DAffine3::IDENTITY);
        let is_one_map = maps([old, new]).is_some_and(|maps| other_system(maps).is_none());
        let handicap = if is_one_map { FAR_NEARER } else { 1.0 };
        if on_map < in_project * handicap {
            Self {
                compared_in: ComparedIn::Map,
                new_to_old,
            }
        } else {
            Self::PROJECT
        }
    }

    /// What has become of the model's place on the map, beyond what its lines will show.
    pub(super) fn map_change(
        &self,
        versions: [&Network<'_>; 2],
        tolerance: f64,
        unit: &Unit,
    ) -> Option<String> {
        let maps = maps(versions)?;
        if let Some([old, new]) = other_system(maps) {
            return Some(format!(
                "is on another map: EPSG:{new} instead of EPSG:{old}"
            ));
        }
        let [old, new] = maps.map(MapConversion::affine);
        let shift = |point| {
            old.transform_point3(point)
                .distance(new.transform_point3(point))
        };
        let lines = versions[0].centrelines.iter();
        let ends = lines.flat_map(|line| [0.0, line.length()].map(|end| point_at(line, end)));
        let points = ends.chain(probes(versions[0]).map(|(point, _)| point));
        let largest = points.map(shift).fold(0.0, f64::max);
        (self.compared_in == ComparedIn::Project && largest > tolerance).then(|| {
            let way = length_in_words(largest, unit);
            format!("has moved on the map by up to {way}, with its map conversion")
        })
    }
}

/// A model with no conversion is taken to be in the map's coordinates.
fn to_map(network: &Network<'_>) -> DAffine3 {
    let map = network.model.map_conversion.as_ref();
    map.map_or(DAffine3::IDENTITY, MapConversion::affine)
}

/// The conversions, if both models have one.
fn maps<'m>(versions: [&Network<'m>; 2]) -> Option<[&'m MapConversion; 2]> {
    let [old, new] = versions.map(|network| network.model.map_conversion.as_ref());
    Some([old?, new?])
}

/// The EPSG codes of two maps, if they are known to differ.
fn other_system(maps: [&MapConversion; 2]) -> Option<[u32; 2]> {
    let [old, new] = maps.map(|map| Crs::code_named(map.crs.name.as_deref()?));
    Some([old?, new?]).filter(|[old, new]| old != new)
}

/// Some points of every line, each with whether its height is known.
fn probes<'n>(network: &'n Network<'_>) -> impl Iterator<Item = (DVec3, bool)> + 'n {
    network.centrelines.iter().flat_map(|line| {
        let probe = |distance| {
            (
                point_at(line, distance),
                line.curves.has_profile_at(distance),
            )
        };
        probe_distances(line).map(probe)
    })
}

/// The geometric mean of the way from the lines of `new` to those of the locator, which a line that
/// only one model has does not swamp. A way under a millimetre counts as that.
fn typical_gap(locator: &Locator<'_>, new: &Network<'_>, transform: &DAffine3) -> f64 {
    let (mut sum, mut count) = (0.0, 0.0);
    for (point, has_height) in probes(new) {
        let [x, y, z] = transform.transform_point3(point).to_array();
        let Some(foot) = locator.locate_plumb(x, y, z) else {
            return f64::INFINITY;
        };
        let up = foot.offset_up.filter(|_| has_height && foot.has_profile);
        let gap = DVec3::new(foot.beyond_end, foot.offset_right, up.unwrap_or(0.0));
        sum += gap.length().max(MILLIMETRE).ln();
        count += 1.0;
    }
    f64::exp(sum / count)
}

//! Whether two definitions are of one grid.
//!
//! One grid has many spellings, so definitions are compared by where they put three places.

use glam::DVec2;

use super::epsg::ListedGrid;
use super::projection::Projection;
use super::system::ProjectedSystem;
use super::units::is_same_size;
use super::wkt::plain_name;

/// In metres. Well-known text rounds its angles and its ellipsoid, which moves a point by less.
const SAME_PLACE: f64 = 0.05;

/// The places that are compared, in degrees from the middle of the area.
const PROBES: [DVec2; 3] = [DVec2::ZERO, DVec2::new(0.5, 0.0), DVec2::new(0.0, 0.5)];

/// Probes keep this far from the poles, where longitudes say nothing.
const MAX_LATITUDE: f64 = 85.0;

/// Whether a place has the same coordinates in both systems, in metres. `None` if a projection
/// cannot be computed.
pub(super) fn are_alike(a: &ProjectedSystem, b: &ProjectedSystem) -> Option<bool> {
    if a.code().is_some() && a.code() == b.code() {
        return Some(true);
    }
    if let (Some(a), Some(b)) = (a.datum.code(), b.datum.code())
        && a != b
    {
        return Some(false);
    }
    let (own, other) = (a.projection().ok()?, b.projection().ok()?);
    let middle = a.area.or(b.area).map_or(own.origin(), |area| area.centre());
    Some(agree_near(&own, &other, middle))
}

fn agree_near(a: &Projection, b: &Projection, middle: DVec2) -> bool {
    let middle = middle.with_y(middle.y.clamp(-MAX_LATITUDE, MAX_LATITUDE));
    PROBES.iter().all(|probe| {
        let points = a.forward(middle + *probe).zip(b.forward(middle + *probe));
        points.is_some_and(|(a, b)| a.distance(b) < SAME_PLACE)
    })
}

/// A system that is only defined, with the area of EPSG's system of that definition, and with its
/// code if the unit is the same too. `title` is what the definition calls itself.
pub(super) fn identified(mut system: ProjectedSystem, title: &str) -> ProjectedSystem {
    let Some(listed) = listed_like(&system, title) else {
        return system;
    };
    system.area = listed.area;
    if has_unit(&listed, system.unit) {
        system.name = format!("EPSG:{}", listed.entry.code);
        system.listed = Some(listed);
    }
    system
}

fn listed_like(system: &ProjectedSystem, title: &str) -> Option<ListedGrid> {
    let own = system.projection().ok()?;
    let is_like = |listed: &ListedGrid| {
        let other = ProjectedSystem::of_listed(*listed).and_then(|other| other.projection().ok());
        let middle = listed.area.map_or(own.origin(), |area| area.centre());
        other.is_some_and(|other| agree_near(&own, &other, middle))
    };
    let title = plain_name(title);
    let alike = ListedGrid::on_datum(system.datum.code()?).filter(is_like);
    alike.min_by_key(|listed| {
        (
            !has_unit(listed, system.unit),
            plain_name(listed.entry.name) != title,
            listed.entry.is_deprecated,
            listed.axes != "en",
        )
    })
}

fn has_unit(listed: &ListedGrid, unit: f64) -> bool {
    listed.entry.unit.is_some_and(|own| is_same_size(own, unit))
}

//! A map conversion on a known grid, and how a point stands to that grid's area.
//!
//! Files often name a system that their coordinates are not in, and the arithmetic seldom objects.
//! So a point is held against the area of use. A system that is only defined has none. But a grid
//! is made to keep lengths true within its area, so there the stretch at the point tells.

use glam::{DVec2, DVec3};

use super::area::Area;
use super::projection::Projection;
use super::system::ProjectedSystem;
use super::units::with_own_foot;
use crate::error::Result;
use crate::model::MapConversion;
use crate::report::Report;

/// In metres. A line keeps its grid for some way past a border or the edge of a zone.
const AREA_MARGIN: f64 = 25e3;

/// A survey grid stretches lengths by less than this within its area. In UTM it is reached 700 km
/// from the central meridian.
const DOUBTFUL_STRETCH: f64 = 0.006;

/// Not even a grid for a continent stretches lengths by this much.
const IMPOSSIBLE_STRETCH: f64 = 0.1;

/// Countries widen one zone to all their land, as Germany does with UTM zone 32. They stop short
/// of this stretch, which UTM has 440 km from the central meridian.
const WIDENED_STRETCH: f64 = 0.002;

/// In degrees. A transverse Mercator grid at least this wide is a zone, not a local grid.
const ZONE_WIDTH: f64 = 2.5;

/// In degrees. An area at least this wide is that of a country or a zone, not of a district.
const NATIONAL_WIDTH: f64 = 5.0;

/// These projections cover the world, and stretch by design.
const WORLD_PROJECTIONS: [&str; 5] = ["merc", "webmerc", "eqc", "cea", "eqearth"];

/// These are made for a continent, and stretch by a few percent within it.
const EQUAL_AREA_PROJECTIONS: [&str; 2] = ["aea", "laea"];

/// In metres. A site's own coordinates are within this of 0, 0.
pub(super) const SITE_SIZE: f64 = 3e4;

/// A false origin is put at least this far from a grid's centre to keep its area clear of 0, 0.
pub(super) const FALSE_ORIGIN: f64 = 1e5;

pub(super) struct Georeference {
    pub(super) system: ProjectedSystem,
    pub(super) projection: Projection,
    /// With the grid's own foot.
    pub(super) conversion: MapConversion,
}

/// How a point on the map stands to the grid's area.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AreaStanding {
    Inside,
    /// East or west of a zone, no further than such zones are widened in practice.
    BesideZone,
    Outside,
    /// No place on earth has the point, or the grid is of no use there.
    Impossible,
}

impl Georeference {
    pub(super) fn new(
        system: ProjectedSystem,
        map: &MapConversion,
        report: &mut Report,
    ) -> Result<Self> {
        Ok(Self {
            projection: system.projection()?,
            conversion: with_own_foot(map, &system, report),
            system,
        })
    }

    /// The easting and northing of a project point, in metres.
    pub(super) fn on_map(&self, project: DVec3) -> DVec2 {
        let map = self.conversion.affine().transform_point3(project);
        map.truncate()
    }

    pub(super) fn standing(&self, map: DVec2) -> AreaStanding {
        let Some(degrees) = self.projection.sure_inverse(map) else {
            return AreaStanding::Impossible;
        };
        let area = self.system.area;
        if area.is_some_and(|area| area.gap(degrees) <= AREA_MARGIN) {
            return AreaStanding::Inside;
        }
        let stretch = match self.projection.stretch(map, degrees) {
            _ if self.is_one_of(&WORLD_PROJECTIONS) => 0.0,
            Some(stretch) if stretch <= IMPOSSIBLE_STRETCH => stretch,
            _ => return AreaStanding::Impossible,
        };
        match area {
            Some(area) if stretch < WIDENED_STRETCH && self.is_beside_zone(area, degrees) => {
                AreaStanding::BesideZone
            }
            None if stretch <= DOUBTFUL_STRETCH || self.is_one_of(&EQUAL_AREA_PROJECTIONS) => {
                AreaStanding::Inside
            }
            _ => AreaStanding::Outside,
        }
    }

    /// Whether a point is where the grid is used, and does not look like a site's own.
    pub(super) fn fits(&self, map: DVec2) -> bool {
        let is_used = matches!(
            self.standing(map),
            AreaStanding::Inside | AreaStanding::BesideZone
        );
        is_used && !self.is_like_a_site(map)
    }

    /// Whether a point is near 0, 0, although the grid is not used there. The box of a whole
    /// country can reach a false origin that lies out at sea.
    pub(super) fn is_like_a_site(&self, map: DVec2) -> bool {
        let is_national = self
            .system
            .area
            .is_none_or(|area| area.width() >= NATIONAL_WIDTH);
        let keeps_away = is_national && self.projection.false_origin().length() >= FALSE_ORIGIN;
        map.abs().max_element() < SITE_SIZE
            && (keeps_away || self.standing(map) != AreaStanding::Inside)
    }

    fn is_beside_zone(&self, area: Area, degrees: DVec2) -> bool {
        self.is_one_of(&["tmerc", "utm"])
            && area.width() >= ZONE_WIDTH
            && self.projection.false_origin().x >= FALSE_ORIGIN
            && area.gaps(degrees).y <= AREA_MARGIN
    }

    fn is_one_of(&self, projections: &[&str]) -> bool {
        let own = self.system.word("+proj=");
        own.is_some_and(|own| projections.contains(&own))
    }
}

//! Why a point lies where its grid is not used.
//!
//! Each common slip is undone in turn. The first whose undoing brings the point into the area is
//! the likely cause.

use std::fmt::{self, Display};

use glam::{DVec2, Vec2Swizzles};

use super::georeference::{AreaStanding, FALSE_ORIGIN, Georeference, SITE_SIZE};
use super::units::is_like_size;
use crate::model::Unit;

/// A zone's number counts in millions of metres, in front of the easting.
const PREFIX: f64 = 1e6;

/// The highest number of a zone, of those that are 3° wide.
const LAST_ZONE: f64 = 120.0;

/// A slip in a file's georeferencing.
pub(super) enum PlaceSlip {
    ShiftedTwice,
    SwappedAxes,
    /// The numbers in front of the easting, which are 0 for none.
    ZonePrefix {
        found: f64,
        own: f64,
    },
    /// Map coordinates, or only the conversion's origin, are `meant` in another unit.
    MapUnit {
        stated: Unit,
        meant: Unit,
    },
    /// The project's coordinates have to be multiplied by this.
    ProjectUnit(f64),
    OppositeSigns,
    SiteCoordinates,
}

/// The likely reason that a point on the map does not fit the grid.
pub(super) fn likely_slip(grid: &Georeference, map: DVec2) -> Option<PlaceSlip> {
    // Where the area reaches 0, 0, any slip can be undone into it, and none is borne out.
    if grid.is_like_a_site(map) && grid.standing(map) == AreaStanding::Inside {
        return Some(PlaceSlip::SiteCoordinates);
    }
    let origin = origin_of(grid);
    let from_origin = map - origin;
    let mut undone = vec![
        (PlaceSlip::ShiftedTwice, from_origin),
        (PlaceSlip::ShiftedTwice, in_project(grid, map)),
        (PlaceSlip::SwappedAxes, map.yx()),
        (PlaceSlip::SwappedAxes, origin.yx() + from_origin),
    ];
    undone.extend(with_own_prefix(grid, map));
    undone.extend(in_other_units(grid, origin, from_origin));
    undone.extend([-map, -map.yx()].map(|point| (PlaceSlip::OppositeSigns, point)));
    match undone.into_iter().find(|(_, point)| grid.fits(*point)) {
        Some((slip, _)) => Some(slip),
        None => grid
            .is_like_a_site(map)
            .then_some(PlaceSlip::SiteCoordinates),
    }
}

/// Whether the project's own coordinates of a point are nearly those of a far origin on the map.
/// On a large grid, twice those can still lie within the area.
pub(super) fn repeats_the_shift(grid: &Georeference, map: DVec2) -> bool {
    let (origin, project) = (origin_of(grid), in_project(grid, map));
    origin.length() >= FALSE_ORIGIN && project.distance(origin) < SITE_SIZE && grid.fits(project)
}

fn origin_of(grid: &Georeference) -> DVec2 {
    DVec2::from_slice(&grid.conversion.origin)
}

fn in_project(grid: &Georeference, map: DVec2) -> DVec2 {
    DVec2::from_slice(&grid.conversion.to_project([map.x, map.y, 0.0]))
}

fn with_own_prefix(grid: &Georeference, map: DVec2) -> Option<(PlaceSlip, DVec2)> {
    let [found, own] = [map.x, grid.projection.false_origin().x].map(|x| (x / PREFIX).floor());
    let is_zone = matches!(grid.system.word("+proj="), Some("tmerc" | "utm"))
        && grid.system.unit == 1.0
        && (0.0..=LAST_ZONE).contains(&found);
    let point = map.with_x(map.x + (own - found) * PREFIX);
    is_zone.then_some((PlaceSlip::ZonePrefix { found, own }, point))
}

fn in_other_units(
    grid: &Georeference,
    origin: DVec2,
    from_origin: DVec2,
) -> Vec<(PlaceSlip, DVec2)> {
    let stated = &grid.conversion.map_unit;
    let (foot, millimetre) = (Unit::foot(), Unit::millimetre());
    let ratios = [foot.factor, 1.0 / foot.factor, millimetre.factor];
    let units = [
        Unit::length(grid.system.unit),
        Unit::metre(),
        foot,
        millimetre,
    ];
    let mut undone = Vec::new();
    for meant in units {
        if !is_like_size(meant.factor, stated.factor) {
            let ratio = meant.factor / stated.factor;
            for point in [(origin + from_origin) * ratio, origin * ratio + from_origin] {
                let (stated, meant) = (stated.clone(), meant.clone());
                undone.push((PlaceSlip::MapUnit { stated, meant }, point));
            }
        }
    }
    undone
        .extend(ratios.map(|ratio| (PlaceSlip::ProjectUnit(ratio), origin + from_origin * ratio)));
    undone
}

impl Display for PlaceSlip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::ShiftedTwice => f.write_str(
                "the shift is applied twice: the project's coordinates are the map's already, and \
                 the map conversion moves them again",
            ),
            Self::SwappedAxes => {
                f.write_str("the axes are swapped: x has to be the easting, and y the northing")
            }
            Self::ZonePrefix { found, own } if *own == 0.0 => write!(
                f,
                "the easting has the zone prefix {found}, and this system has none"
            ),
            Self::ZonePrefix { found, own } if *found == 0.0 => {
                write!(f, "the easting lacks this system's zone prefix {own}")
            }
            Self::ZonePrefix { found, own } => write!(
                f,
                "the easting has the zone prefix {found}, and this system's is {own}"
            ),
            Self::MapUnit { stated, meant } => write!(
                f,
                "the unit is wrong, or its name and its factor disagree: the numbers fit if it is \
                 the {meant}, but it has the size of the {stated}"
            ),
            Self::ProjectUnit(ratio) => write!(
                f,
                "the project's unit or the conversion's scale is wrong: the project's coordinates \
                 fit at {ratio:.4} times their size"
            ),
            Self::OppositeSigns => f.write_str(
                "the signs are reversed: the coordinates are of a system whose axes point the \
                 other way",
            ),
            Self::SiteCoordinates => {
                f.write_str("the map conversion lacks the shift from the site to the map")
            }
        }
    }
}

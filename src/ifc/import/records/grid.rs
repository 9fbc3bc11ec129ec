//! `IfcGridPlacement`: a placement at the crossing of two axes of a grid.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::cartesian::direction;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;

/// Offset curves upon one another in one axis. Real files have one, and a cycle must end.
const MAX_OFFSET_DEPTH: usize = 32;

/// The placement of the grid that each axis is part of.
#[derive(Default)]
pub(crate) struct GridIndex(FxHashMap<InstanceId, Option<InstanceId>>);

impl GridIndex {
    pub(crate) fn new(source: &SourceFile<'_>) -> Self {
        let mut index = Self::default();
        if source.graph.count_of("IfcGridPlacement") == 0 {
            return index;
        }
        for grid in source.sound_instances("IfcGrid") {
            let placement = grid.reference("ObjectPlacement");
            for row in ["UAxes", "VAxes", "WAxes"] {
                let axes = grid.references(row);
                index.0.extend(axes.map(|axis| (axis, placement)));
            }
        }
        index
    }

    /// What a grid placement is relative to: the placement of its axes' grid. From IFC4X2 on it
    /// should name that itself, which serves for axes that no grid lists.
    pub(crate) fn relative_to(&self, placement: &Entity<'_>) -> Option<InstanceId> {
        let crossing = placement.follow("PlacementLocation").ok();
        let of_grid = crossing.and_then(|crossing| {
            let mut axes = crossing.references("IntersectingAxes");
            axes.find_map(|axis| *self.0.get(&axis)?)
        });
        of_grid.or(placement.reference("PlacementRelTo"))
    }
}

/// A grid placement, in the coordinates of its grid and in metres.
pub(crate) struct GridPlacementRecord {
    pub location: GridCrossing,
    pub facing: GridFacing,
}

/// Where the x axis of a grid placement points.
pub(crate) enum GridFacing {
    AlongFirstAxis,
    Direction(DVec2),
    Towards(GridCrossing),
}

/// An `IfcVirtualGridIntersection`.
pub(crate) struct GridCrossing {
    pub id: InstanceId,
    pub axes: [OffsetGridAxis; 2],
    pub height: f64,
}

/// A line that runs beside the curve of a grid axis.
#[derive(Clone, Copy)]
pub(crate) struct OffsetGridAxis {
    pub curve: InstanceId,
    /// To the left of the curve, in the curve's own sense.
    pub offset: f64,
    /// 1, or −1 for an axis that runs against its curve.
    pub sense: f64,
}

impl GridPlacementRecord {
    pub(crate) fn read(source: &SourceFile<'_>, placement: &Entity<'_>) -> Result<Self> {
        let facing = match placement.optional_follow("PlacementRefDirection")? {
            None => GridFacing::AlongFirstAxis,
            Some(given) if given.is_a("IfcDirection") => {
                let given = direction(placement, "PlacementRefDirection")?;
                GridFacing::Direction(given.unwrap_or_default().truncate())
            }
            Some(crossing) => GridFacing::Towards(GridCrossing::read(source, crossing)?),
        };
        Ok(Self {
            location: GridCrossing::read(source, placement.follow("PlacementLocation")?)?,
            facing,
        })
    }
}

impl GridCrossing {
    fn read(source: &SourceFile<'_>, crossing: Entity<'_>) -> Result<Self> {
        let crossing = crossing.require("IfcVirtualGridIntersection")?;
        let [first, second] = &crossing.follow_all("IntersectingAxes")?[..] else {
            return Err(crossing.error("IntersectingAxes must be two grid axes"));
        };
        let offsets = match crossing.value("OffsetDistances").as_list() {
            Some(_) => crossing.reals("OffsetDistances")?,
            None => Default::default(),
        };
        let offset = |index: usize| offsets.get(index).unwrap_or(&0.0) * source.units.length;
        Ok(Self {
            id: crossing.id(),
            axes: [
                OffsetGridAxis::read(source, first, offset(0))?,
                OffsetGridAxis::read(source, second, offset(1))?,
            ],
            height: offset(2),
        })
    }
}

impl OffsetGridAxis {
    /// `offset` is to the left of the axis, in the sense of the axis.
    fn read(source: &SourceFile<'_>, axis: &Entity<'_>, offset: f64) -> Result<Self> {
        let sense = match axis.boolean("SameSense") {
            Some(false) => -1.0,
            _ => 1.0,
        };
        let mut offset = offset * sense;
        let mut curve = axis.follow("AxisCurve")?;
        for _ in 0..MAX_OFFSET_DEPTH {
            if !curve.is_a("IfcOffsetCurve2D") {
                return Ok(Self {
                    curve: curve.id(),
                    offset,
                    sense,
                });
            }
            offset += source.length(&curve, "Distance")?;
            curve = curve.follow("BasisCurve")?;
        }
        Err(axis.error(format_args!(
            "the axis is in a cycle, or is offset from over {MAX_OFFSET_DEPTH} other curves"
        )))
    }
}

//! The layouts of an alignment in the coordinates of a table, which has no placement of its own.

use super::options::SegmentOptions;
use super::stations::TableStations;
use crate::error::{Error, ErrorCode, Result};
use crate::geometry::{PlanPoint, PlanShape, viennese_sway};
use crate::model::{
    CantAlignment, Centreline, HorizontalAlignment, HorizontalSegment, LayoutMotion, MILLIMETRE,
    MapConversion, Network, SAME_SCALE, Unit, VerticalAlignment, VerticalSegment, format_station,
};
use crate::report::Report;
use crate::setting_out::map::to_map;
use crate::warning::WarningCode;

/// An alignment, and the way from its own coordinates to the table's.
pub(super) struct PlacedLine<'a> {
    line: &'a Centreline<'a>,
    /// The alignment's own layout, or the one that it shares with its parent.
    horizontal: &'a HorizontalAlignment,
    motion: LayoutMotion,
    pub(super) stations: TableStations,
    pub(super) unit: Unit,
}

/// A horizontal segment that has a length.
#[derive(Clone)]
pub(super) struct PlacedSegment {
    pub(super) segment: HorizontalSegment,
    /// The distance at which it starts.
    pub(super) distance: f64,
    /// The change of the cant's lean that makes a Viennese bend sway, or else 0.
    pub(super) lean_change: f64,
    pub(super) end: PlanPoint,
}

impl<'a> PlacedLine<'a> {
    pub(super) fn new(
        network: &'a Network<'a>,
        line: &'a Centreline<'a>,
        options: &SegmentOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let own = line.alignment();
        let owner = match own.parent.filter(|_| own.horizontal.is_none()) {
            Some(parent) => network.centreline_of(parent).map(Centreline::alignment),
            None => Some(own),
        };
        let Some(horizontal) = owner.and_then(|owner| owner.horizontal.as_ref()) else {
            return Err(Error::query("its plan is not in this network"));
        };
        if line.curves.placement_in_plan().is_none() {
            let error = Error::query("its placement tilts it, which no table of a layout can say");
            return Err(error
                .coded(ErrorCode::Unsupported)
                .advise("list points along it instead"));
        }
        let [scale, height_scale] = scales_of(options.map.as_ref(), report)?;
        let placement = to_map(options.map.as_ref())? * line.curves.placement;
        Ok(Self {
            line,
            horizontal,
            motion: LayoutMotion::new(placement, scale, height_scale),
            stations: TableStations::new(line, scale),
            unit: options.named_unit()?,
        })
    }

    /// The segments in plan, of which there is at least one.
    pub(super) fn plan(&self) -> Result<Vec<PlacedSegment>> {
        let mut placed = Vec::new();
        let mut distance = 0.0;
        for (own, prepared) in self
            .horizontal
            .segments
            .iter()
            .zip(self.line.curves.plan.segments())
        {
            if own.length > 0.0 {
                let segment = self.motion.horizontal(own);
                let lean_change = lean_change_of(own, prepared.shape);
                let end = segment.to_plan(lean_change).end()?;
                let length = segment.length;
                placed.push(PlacedSegment {
                    segment,
                    distance,
                    lean_change,
                    end,
                });
                distance += length;
            }
        }
        if placed.is_empty() {
            return Err(Error::query("its plan has no length"));
        }
        Ok(placed)
    }

    /// The profile that gives the centreline its heights, with at least one segment.
    pub(super) fn profile(&self) -> Result<VerticalAlignment> {
        let prepared = self
            .line
            .curves
            .profile
            .as_ref()
            .map(|profile| profile.segments());
        let chosen = self.line.profiles().find(|profile| {
            let own = profile.segments.iter().map(VerticalSegment::to_profile);
            prepared.is_some_and(|prepared| own.eq(prepared.iter().copied()))
        });
        let own = chosen.iter().flat_map(|profile| &profile.segments);
        let placed = own
            .filter(|own| own.length > 0.0)
            .map(|own| self.motion.vertical(own));
        let profile = VerticalAlignment::new(placed.collect());
        if profile.segments.is_empty() {
            return Err(Error::query("it has no profile").coded(ErrorCode::NotFound));
        }
        Ok(profile)
    }

    /// The cant, with at least one segment.
    pub(super) fn cant(&self) -> Result<CantAlignment> {
        let cant = self.line.alignment().cant.clone().map(|mut cant| {
            cant.segments.retain(|segment| segment.length > 0.0);
            for segment in &mut cant.segments {
                *segment = self.motion.cant(segment);
            }
            cant
        });
        let cant = cant.filter(|cant| !cant.segments.is_empty());
        cant.ok_or_else(|| Error::query("it has no cant").coded(ErrorCode::NotFound))
    }

    /// Puts the alignment's name in front of `error`.
    pub(super) fn about(&self, error: Error) -> Error {
        self.line.about(error)
    }

    /// The station at `distance`, for a message.
    pub(super) fn place_text(&self, distance: f64) -> String {
        format_station(self.stations.at(distance), &self.unit)
    }
}

/// The scales of a map in plan and in height.
fn scales_of(map: Option<&MapConversion>, report: &mut Report) -> Result<[f64; 2]> {
    let [x, y, z] = map.map_or([1.0; 3], |map| map.scale);
    let is_uniform = x > 0.0 && (x - y).abs() <= SAME_SCALE;
    if !is_uniform {
        let error = Error::query(format_args!(
            "the map scales x by {x} and y by {y}, so an arc is no arc on it"
        ));
        return Err(error
            .coded(ErrorCode::Unsupported)
            .advise("take the table in project coordinates"));
    }
    if (x - 1.0).abs() > SAME_SCALE {
        report.warn(WarningCode::MapScaled, || {
            let per_kilometre = (x - 1.0).abs() * 1000.0 / MILLIMETRE;
            Error::query(format_args!(
                "lengths, radii and stations are measured on the map, whose scale of {x} changes \
                 them by {per_kilometre:.1} mm in a kilometre"
            ))
        });
    }
    Ok([x, z])
}

/// The change of lean that has given `segment` its prepared `shape`.
fn lean_change_of(segment: &HorizontalSegment, shape: PlanShape) -> f64 {
    match (shape, segment.gravity_center_line_height) {
        (PlanShape::Curvature { sway, .. }, Some(height)) if sway != 0.0 => {
            sway / viennese_sway(height, 1.0, segment.length)
        }
        _ => 0.0,
    }
}

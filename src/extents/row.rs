//! The result of measuring a file.

use glam::DAffine3;

use super::lines::{Lines, ShapeReach};
use super::products::ProductToMeasure;
use super::reach::ValueRange;
use crate::files::Reading;
use crate::instance_id::InstanceId;
use crate::model::{Centreline, GlobalId, MILLIMETRE, StationEquation};

/// From where to where the products of one file reach. [`extents()`](crate::extents()) gives it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Extents {
    /// A row for each product, in the file's order.
    pub rows: Vec<Extent>,
    /// The file's own model. Its report has the warnings of measuring too.
    pub reading: Reading,
    /// Each IFC entity of shape that is not read, with the number of products that have it.
    pub unread: Vec<(String, usize)>,
    /// How many products have no row, for want of a place or of a shape that can be read.
    pub unmeasured: usize,
    /// From the file's project coordinates to those of the alignments.
    pub(crate) to_along: DAffine3,
}

/// From where to where one product reaches along an alignment, in metres.
///
/// Distances and offsets are in plan. Past an end of the alignment, its tangent goes on.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extent {
    /// The product's id: the model's if the model has the product, and otherwise the file's.
    pub global_id: GlobalId,
    /// The product's instance, if the file is IFC.
    pub instance: Option<InstanceId>,
    /// The product's name.
    pub name: Option<String>,
    /// The product's IFC entity, as the file's edition calls it.
    pub class: String,
    /// The id of the alignment that the product is measured along.
    pub alignment: GlobalId,
    /// That alignment's name if it is unique, and otherwise its id.
    pub alignment_name: String,
    /// The least distance.
    pub distance: f64,
    /// The greatest distance.
    pub to_distance: f64,
    /// The station at [`Self::distance`].
    pub station: f64,
    /// The station at [`Self::to_distance`]. At an equation, it is the station back.
    pub to_station: f64,
    /// The least offset to the right.
    pub min_offset_right: f64,
    /// The greatest offset to the right.
    pub max_offset_right: f64,
    /// The least z, in the project coordinates of the product's file.
    pub min_z: f64,
    /// The greatest z.
    pub max_z: f64,
    /// The least station anywhere along the product. Where stations fall or jump back, it is not
    /// [`Self::station`].
    pub min_station: f64,
    /// The greatest station anywhere along the product.
    pub max_station: f64,
    /// False if some of the shape, or of an assembly's parts, is unread or broken. The product may
    /// then reach further.
    pub is_complete: bool,
}

impl Extent {
    /// Whether any of the product lies between the distances `from` and `to`, ends included.
    /// Nothing touches a range with an end that is NaN.
    pub fn touches(&self, from: f64, to: f64) -> bool {
        let is_range = !from.is_nan() && !to.is_nan();
        is_range && self.distance <= from.max(to) && self.to_distance >= from.min(to)
    }

    pub(super) fn new(
        product: &ProductToMeasure,
        reach: &ShapeReach,
        lines: &Lines<'_>,
        is_complete: bool,
    ) -> Self {
        let line = lines.get(reach.line);
        let (distances, offsets) = (reach.plan.distance, reach.plan.offset_left);
        let (ends, stations) = stations(line.centreline, &line.equations, distances);
        Self {
            global_id: product.global_id,
            instance: product.instance,
            name: product.name.clone(),
            class: product.class.clone(),
            alignment: line.centreline.alignment().global_id,
            alignment_name: line.key.clone(),
            distance: distances.least,
            to_distance: distances.greatest,
            station: ends[0],
            to_station: ends[1],
            min_offset_right: 0.0 - offsets.greatest,
            max_offset_right: 0.0 - offsets.least,
            min_z: reach.heights.least,
            max_z: reach.heights.greatest,
            min_station: stations.least,
            max_station: stations.greatest,
            is_complete,
        }
    }
}

/// The stations at both ends of `distances`, and the range of all between them. A product that was
/// built up to an equation may pass it by rounding, so the last millimetre at each end takes the
/// stations of the rest.
fn stations(
    line: &Centreline<'_>,
    equations: &[StationEquation],
    distances: ValueRange,
) -> ([f64; 2], ValueRange) {
    let inner = distances.widened(-MILLIMETRE.min(distances.width() / 2.0));
    let ends = [
        (inner.least, distances.least),
        (inner.greatest, distances.greatest),
    ];
    let ends = ends.map(|(within, end)| line.stationing.run_at(within).station_at(end));
    let first = equations.partition_point(|equation| equation.distance <= inner.least);
    let crossed = equations[first..].iter();
    let crossed = crossed.take_while(|equation| equation.distance <= inner.greatest);
    let at_equations = crossed.flat_map(|equation| [equation.back, equation.ahead]);
    (ends, ValueRange::of(at_equations.chain(ends)))
}

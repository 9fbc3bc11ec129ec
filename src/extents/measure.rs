//! Measures the products' own shapes, in parallel. Each shape is dropped once it is measured.

use glam::DAffine3;
use indexmap::IndexMap;
use rayon::prelude::*;

use super::lines::{Lines, ShapeReach};
use super::products::ProductList;
use crate::report::Report;
use crate::threads::Spread;

/// Shapes differ in size a thousandfold, and large ones come together, so the work is cut into
/// about this many tasks.
const TASKS: usize = 512;

/// The products, and what they are measured along.
pub(super) struct ProductMeasurer<'a, 'n> {
    pub(super) list: &'a ProductList<'a>,
    pub(super) lines: &'a Lines<'n>,
    /// From the products' coordinates to the lines'.
    pub(super) motion: DAffine3,
}

/// What is known of where one product reaches.
#[derive(Clone, Copy, Default)]
pub(super) struct Measurement {
    /// `None` if the product has no place, or no shape that can be read.
    pub(super) reach: Option<ShapeReach>,
    /// Whether anything of it is unread or unsound.
    pub(super) is_partial: bool,
}

/// The measurement of each product of the list, and the number of them with each unread entity.
pub(super) struct OwnMeasurements {
    pub(super) all: Vec<Measurement>,
    pub(super) unread: IndexMap<String, usize>,
}

impl ProductMeasurer<'_, '_> {
    /// Measures the products with these `indices`, each without its parts.
    pub(super) fn own_shapes(&self, indices: &[usize], report: &mut Report) -> OwnMeasurements {
        let size = indices.len().div_ceil(TASKS).max(1);
        let tasks = indices.par_chunks(size).spread(1).map(|chunk| {
            let mut report = Report::default();
            let measured = chunk.iter().map(|&it| self.own_shape(it, &mut report));
            (measured.collect::<Vec<_>>(), report)
        });
        let mut found = OwnMeasurements {
            all: vec![Measurement::default(); self.list.products.len()],
            unread: IndexMap::new(),
        };
        for (chunk, (measured, said)) in indices.chunks(size).zip(tasks.collect::<Vec<_>>()) {
            report.absorb(said);
            for (&index, (measurement, unread)) in chunk.iter().zip(measured) {
                found.all[index] = measurement;
                for kind in unread {
                    *found.unread.entry(kind).or_default() += 1;
                }
            }
        }
        found
    }

    fn own_shape(&self, index: usize, report: &mut Report) -> (Measurement, Vec<String>) {
        let shape = self.list.shape(index, report);
        let stated = self.list.products[index].along;
        let measure = || self.lines.measure(&shape.surfaces, self.motion, stated);
        let measurement = Measurement {
            reach: (!shape.surfaces.is_empty()).then(measure),
            is_partial: shape.is_partial,
        };
        (measurement, shape.unread)
    }

    /// Measures the shapes of `members` as one, which is that of the product `whole`.
    pub(super) fn together(&self, whole: usize, members: &[usize]) -> Measurement {
        // Each member has had its warnings.
        let report = &mut Report::without_warnings();
        let mut surfaces = Vec::new();
        let mut is_partial = false;
        for &member in members {
            let mut shape = self.list.shape(member, report);
            surfaces.append(&mut shape.surfaces);
            is_partial |= shape.is_partial;
        }
        let along = |index: &usize| self.list.products[*index].along;
        let stated = along(&whole).or_else(|| members.iter().find_map(along));
        let measure = || self.lines.measure(&surfaces, self.motion, stated);
        Measurement {
            reach: (!surfaces.is_empty()).then(measure),
            is_partial,
        }
    }
}

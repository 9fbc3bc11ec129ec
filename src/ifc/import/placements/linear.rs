//! All linear placements of a file, each read in the way that the file bears out.

use rustc_hash::FxHashMap;

use super::departures::{Departure, is_off, meets};
use super::on_curve::{CurvePlacement, PlacementReader};
use crate::error::Result;
use crate::ifc::import::alignments::Alignments;
use crate::ifc::import::records::LinearPlacementRecords;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// The linear placements of a file, in file order.
pub(super) struct CurvePlacements {
    ids: Vec<InstanceId>,
    /// One for each of `ids`.
    placements: Vec<Result<CurvePlacement>>,
    positions: FxHashMap<InstanceId, usize>,
}

impl CurvePlacements {
    pub(super) fn evaluate(
        source: &SourceFile<'_>,
        linear: LinearPlacementRecords,
        alignments: &Alignments,
        report: &mut Report,
    ) -> Self {
        let reader = PlacementReader {
            source,
            alignments,
            records: &linear.records,
        };
        let mut all = Self {
            placements: reader.read_all(None),
            positions: linear.ids.iter().copied().zip(0..).collect(),
            ids: linear.ids,
        };
        if !source.is_as_in_version_1 {
            all.follow_caches(reader, report);
        }
        all
    }

    /// Reads the placements again in the way that their caches bear out, if that is another.
    fn follow_caches(&mut self, reader: PlacementReader<'_>, report: &mut Report) {
        let miss = |placement: &Result<CurvePlacement>| placement.as_ref().ok()?.cache_miss();
        let numbered = self.placements.iter().enumerate();
        let off = numbered.filter(|(_, placement)| is_off(miss(placement)));
        let off: Vec<usize> = off.map(|(index, _)| index).collect();
        let departing = |index, departure| miss(&reader.read(index, Some(departure)));
        let Some(departure) = Departure::explaining(&off, departing) else {
            return;
        };
        let others = reader.read_all(Some(departure));
        let mut pairs = self.placements.iter().zip(&others);
        let is_disputed = pairs.any(|(own, other)| meets(miss(own)) && is_off(miss(other)));
        for ((id, own), other) in self.ids.iter().zip(&mut self.placements).zip(others) {
            let (Ok(own), Ok(mut other)) = (own, other) else {
                continue;
            };
            let is_borne_out = match (own.cache_miss(), other.cache_miss()) {
                (Some(own), Some(other)) => other < own && meets(Some(other)),
                _ => !is_disputed,
            };
            let moved = own.point().distance(other.point());
            if is_borne_out && moved > 0.0 {
                other.is_plain = false;
                *own = other;
                if is_off(Some(moved)) {
                    warn_of_departure(reader.source, *id, departure, moved, report);
                }
            }
        }
    }

    pub(super) fn ids(&self) -> &[InstanceId] {
        &self.ids
    }

    pub(super) fn into_ids(self) -> Vec<InstanceId> {
        self.ids
    }

    /// `None` for a placement that is not linear.
    pub(super) fn get(&self, id: InstanceId) -> Option<&Result<CurvePlacement>> {
        self.placements.get(*self.positions.get(&id)?)
    }

    /// The placements that could be evaluated.
    pub(super) fn sound(&self) -> impl Iterator<Item = (InstanceId, &CurvePlacement)> {
        let all = self.ids.iter().zip(&self.placements);
        all.filter_map(|(id, placement)| Some((*id, placement.as_ref().ok()?)))
    }

    pub(super) fn sound_mut(&mut self) -> impl Iterator<Item = (InstanceId, &mut CurvePlacement)> {
        let all = self.ids.iter().zip(&mut self.placements);
        all.filter_map(|(id, placement)| Some((*id, placement.as_mut().ok()?)))
    }
}

fn warn_of_departure(
    source: &SourceFile<'_>,
    id: InstanceId,
    departure: Departure,
    moved: f64,
    report: &mut Report,
) {
    report.warn(WarningCode::PlacementReading, || {
        source.error_at(
            id,
            format_args!(
                "the file's cached positions show that {}, so it is read so; \
                 by the standard the point is {} from there",
                departure.in_words(),
                source.units.for_model().length.length_text(moved)
            ),
        )
    });
}

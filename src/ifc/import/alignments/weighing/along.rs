//! The linear placements of a file, looked up by their curve or their instance.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::ifc::import::records::{LinearPlacementRecord, LinearPlacementRecords};
use crate::instance_id::InstanceId;

/// Each index is built when it is first asked, which a sound file never does.
pub(super) struct PlacementsAlong<'a> {
    all: &'a LinearPlacementRecords,
    by_curve: OnceLock<FxHashMap<InstanceId, Vec<&'a LinearPlacementRecord>>>,
    by_instance: OnceLock<FxHashMap<InstanceId, &'a LinearPlacementRecord>>,
}

impl<'a> PlacementsAlong<'a> {
    pub(super) fn new(all: &'a LinearPlacementRecords) -> Self {
        Self {
            all,
            by_curve: OnceLock::new(),
            by_instance: OnceLock::new(),
        }
    }

    /// The placements on any of `curves` whose distance is a length.
    pub(super) fn on(&self, mut curves: Vec<InstanceId>) -> Vec<&'a LinearPlacementRecord> {
        let by_curve = self.by_curve.get_or_init(|| {
            let mut by_curve: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for record in self.all.records.iter().flatten() {
                if record.point.parameter.is_none() {
                    by_curve.entry(record.curve).or_default().push(record);
                }
            }
            by_curve
        });
        curves.sort_unstable();
        curves.dedup();
        let lists = curves.iter().filter_map(|curve| by_curve.get(curve));
        lists.flatten().copied().collect()
    }

    /// `None` for a placement that is not linear, or is unsound.
    pub(super) fn get(&self, placement: InstanceId) -> Option<&'a LinearPlacementRecord> {
        let by_instance = self.by_instance.get_or_init(|| {
            let all = self.all.ids.iter().zip(&self.all.records);
            all.filter_map(|(id, record)| Some((*id, record.as_ref().ok()?)))
                .collect()
        });
        by_instance.get(&placement).copied()
    }
}

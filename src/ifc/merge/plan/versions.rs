//! The versions of the model that a merge compares.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::ifc::export::lower::{LinearLocation, Lowered, lower};
use crate::ifc::export::review::review_changes;
use crate::ifc::merge::base::BaseFile;
use crate::ifc::merge::forms::follow_base;
use crate::model::{GlobalId, Network};
use crate::report::Report;

/// The base's model and the edited one.
pub(crate) struct Versions<'a> {
    pub(super) old: ModelVersion<'a>,
    pub(super) new: ModelVersion<'a>,
    pub(crate) mended_layouts: MendedLayouts,
    /// The owners of the plans whose edits nothing outside the model follows.
    pub(crate) pinned: FxHashSet<GlobalId>,
    /// The owners of the plans that got new geometry with no word on whether things follow it.
    pub(crate) undecided: FxHashSet<GlobalId>,
    /// The locations of placements that another job will write, and that need curves to lie on.
    pub(crate) further: &'a [LinearLocation],
}

/// What becomes of an unedited layout that the base states otherwise than its model has it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MendedLayouts {
    Leave,
    Write,
}

/// One model, both as it is and in IFC's terms.
pub(super) struct ModelVersion<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) lowered: Lowered<'a>,
}

impl<'a> Versions<'a> {
    /// `report` is told what IFC cannot hold of the new version.
    pub(crate) fn new(
        old: &'a Network<'a>,
        new: &'a Network<'a>,
        report: &mut Report,
    ) -> Result<Self> {
        let old = ModelVersion::new(old, &mut Report::default())?;
        let mut new = ModelVersion::new(new, report)?;
        let [old_model, new_model] = [old.network.model, new.network.model];
        review_changes(old_model, &old.lowered, new_model, &mut new.lowered, report);
        Ok(Self {
            old,
            new,
            mended_layouts: MendedLayouts::Leave,
            pinned: FxHashSet::default(),
            undecided: FxHashSet::default(),
            further: &[],
        })
    }

    /// Has the lowered models follow the forms in which `base` says things.
    pub(crate) fn follow(&mut self, base: &BaseFile<'_>) -> Result<()> {
        let networks = [self.old.network, self.new.network];
        follow_base(base, networks, &mut self.old.lowered, &mut self.new.lowered)
    }
}

impl<'a> ModelVersion<'a> {
    fn new(network: &'a Network<'a>, report: &mut Report) -> Result<Self> {
        let lowered = lower(network, report)?;
        Ok(Self { network, lowered })
    }
}

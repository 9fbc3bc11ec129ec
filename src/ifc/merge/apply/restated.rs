//! Tells of the layouts and curves that a merge writes whole, though the edit was smaller.

use crate::error::Error;
use crate::ifc::merge::plan::{AlignmentChange, BaseWording, LayoutChange};
use crate::report::Report;
use crate::warning::WarningCode;

pub(super) fn report_rewording(changes: &[AlignmentChange<'_>], report: &mut Report) {
    for change in changes {
        for layout in change.layouts.values().flatten() {
            let LayoutChange::Write(rewrite) = layout else {
                continue;
            };
            let why = match rewrite.wording {
                BaseWording::Same => continue,
                BaseWording::SimpleCurve => "a curve of segments takes the place of its polyline",
                BaseWording::Mended => "all of it is written as it was read, and not as it stood",
            };
            report.warn(WarningCode::GeometryRestated, || {
                Error::invalid(format_args!(
                    "the {} layout of {} is restated: {why}",
                    rewrite.kind.name(),
                    change.object.label()
                ))
            });
        }
    }
}

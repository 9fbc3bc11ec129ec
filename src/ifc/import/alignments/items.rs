//! An alignment whose only geometry is a shape of several curves, which follow one another.

use glam::DVec2;

use crate::graph::Entity;
use crate::ifc::import::curves::{self, CurvePath};
use crate::ifc::import::records::travel_order;
use crate::ifc::import::source::SourceFile;
use crate::model::MILLIMETRE;
use crate::report::Report;

/// The one path that `items` make end to end, in whatever order they are listed. `None` if they
/// make none, as when a shape shows one line twice.
pub(super) fn joined(source: &SourceFile<'_>, items: &[&Entity<'_>]) -> Option<CurvePath> {
    let read =
        |item: &&Entity<'_>| curves::plan(source, item, None, &mut Report::without_warnings()).ok();
    let mut paths: Vec<CurvePath> = items.iter().map(read).collect::<Option<_>>()?;
    let ends: Vec<[DVec2; 2]> = paths.iter().map(open_ends).collect::<Option<_>>()?;
    let mut whole = CurvePath::default();
    for index in travel_order(&ends)? {
        whole.append(std::mem::take(&mut paths[index]));
    }
    Some(whole)
}

/// The first and the last point of a path. `None` for a loop, which a copy of it would follow.
fn open_ends(path: &CurvePath) -> Option<[DVec2; 2]> {
    let segments = &path.horizontal.segments;
    let start = DVec2::from(segments.first()?.start_point);
    let end = segments.last()?.to_plan(0.0).end().ok()?.position;
    (start.distance(end) > MILLIMETRE).then_some([start, end])
}

//! Stations that are distances from a post, as `LRM_RELATIVE` makes them.
//!
//! No attribute names the post. It is the referent that positions the measure, or else the one that
//! lies as far before it as the measure says, or else the last post.

use rustc_hash::FxHashMap;

use super::stated::{ROUNDING, ReferentKind, StationedReferent};
use crate::ifc::import::products::alignment_objects::AlignmentObject;
use crate::ifc::import::products::candidates::ProductCandidate;
use crate::ifc::import::records::ReferencingMethod;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// How surely a referent's station is a distance from a post.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relativity {
    Absolute,
    /// Only the alignment's method is relative, and exporters give some referents absolute stations
    /// all the same.
    IfItFits,
    /// The referent's own method is relative.
    Relative,
}

impl Relativity {
    /// A referent's own method overrides its alignment's. Posts and equations set the stations
    /// under any method.
    pub(super) fn of(
        referent: &ProductCandidate,
        stated: &StationedReferent,
        alignment: &AlignmentObject,
    ) -> Self {
        let own = ReferencingMethod::of(&referent.object);
        let method = own.or_else(|| ReferencingMethod::of(alignment.record.as_ref()?));
        let is_measured = !referent.referents.is_empty();
        let is_post = match stated.kind {
            ReferentKind::Post => true,
            ReferentKind::Station => stated.record.station == 0.0,
            ReferentKind::Point => false,
        };
        if method != Some(ReferencingMethod::Relative)
            || stated.record.marks_equation()
            || (is_post && !is_measured)
        {
            Self::Absolute
        } else if own.is_some() {
            Self::Relative
        } else {
            Self::IfItFits
        }
    }
}

/// A referent that others may be measured from.
#[derive(Clone, Copy)]
struct MeasuredFrom {
    id: InstanceId,
    distance: f64,
}

/// Finds the post of each measure among the placed referents of one alignment, which are in order
/// of distance. A measure loses its stationing, and keeps its properties.
pub(super) fn find_posts(
    source: &SourceFile<'_>,
    alignment: &AlignmentObject,
    referents: &mut [&mut ProductCandidate],
    report: &mut Report,
) {
    let relativities: Vec<_> = referents
        .iter()
        .map(|referent| {
            let stated = StationedReferent::read(source, referent)?;
            let relativity = Relativity::of(referent, &stated, alignment);
            (relativity != Relativity::Absolute).then_some((stated, relativity))
        })
        .collect();
    if relativities.iter().all(Option::is_none) {
        return;
    }
    let mut posts = PostIndex::new(referents, |index| relativities[index].is_none());
    for (referent, relativity) in referents.iter_mut().zip(relativities) {
        let Some((stated, relativity)) = relativity else {
            continue;
        };
        let post = posts.post_of(referent, &stated, relativity);
        if stated.kind != ReferentKind::Point
            && (post.is_none() || relativity == Relativity::IfItFits)
        {
            posts.add_passed(&stated);
        }
        let Some(post) = post else {
            if stated.kind == ReferentKind::Point && relativity == Relativity::Relative {
                referent.stationing = None;
                warn_of_no_post(source, &stated, report);
            }
            continue;
        };
        referent.stationing = None;
        referent.post = Some(post.id);
        if !fits(post, &stated) {
            warn_of_misfit(source, post, &stated, report);
        }
    }
}

/// Whether the measure is the distance from `post`. Where stations fall, it may have either sign.
fn fits(post: MeasuredFrom, measure: &StationedReferent) -> bool {
    let apart = (measure.distance - post.distance).abs();
    (apart - measure.record.station.abs()).abs() <= ROUNDING
}

/// The referents of one alignment, as places to measure from.
struct PostIndex {
    distances: FxHashMap<InstanceId, f64>,
    /// The referents that are no measures and no positions of other things, by rising distance.
    posts: Vec<MeasuredFrom>,
    /// The markers so far that may be measures and posts at once, by rising distance.
    markers: Vec<MeasuredFrom>,
}

impl PostIndex {
    fn new(referents: &[&mut ProductCandidate], is_absolute: impl Fn(usize) -> bool) -> Self {
        let mut index = Self {
            distances: FxHashMap::default(),
            posts: Vec::new(),
            markers: Vec::new(),
        };
        for (number, referent) in referents.iter().enumerate() {
            let id = referent.object.id;
            let distance = referent.place.map_or(0.0, |place| place.distance);
            index.distances.insert(id, distance);
            let is_landmark = referent.stationing.is_none() && referent.referents.is_empty();
            if is_absolute(number)
                && (is_landmark || ReferentKind::of(referent) != ReferentKind::Point)
            {
                index.posts.push(MeasuredFrom { id, distance });
            }
        }
        index
    }

    fn add_passed(&mut self, referent: &StationedReferent) {
        self.markers.push(MeasuredFrom {
            id: referent.id,
            distance: referent.distance,
        });
    }

    fn post_of(
        &self,
        referent: &ProductCandidate,
        measure: &StationedReferent,
        relativity: Relativity,
    ) -> Option<MeasuredFrom> {
        let named = referent.referents.iter().find_map(|&id| {
            let distance = *self.distances.get(&id)?;
            Some(MeasuredFrom { id, distance })
        });
        let station = measure.record.station;
        let behind = self.nearest(measure.distance - station);
        if relativity == Relativity::IfItFits {
            return named.filter(|post| fits(*post, measure)).or(behind);
        }
        named
            .or(behind)
            .or_else(|| self.nearest(measure.distance + station))
            .or_else(|| self.last_before(measure.distance))
    }

    /// The post at `distance`, but for rounding.
    fn nearest(&self, distance: f64) -> Option<MeasuredFrom> {
        let miss = |post: &MeasuredFrom| (post.distance - distance).abs();
        let around = [&self.posts, &self.markers].into_iter().flat_map(|all| {
            let next = all.partition_point(|post| post.distance < distance);
            all[next.saturating_sub(1)..].iter().take(2).copied()
        });
        around
            .filter(|post| miss(post) <= ROUNDING)
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))
    }

    fn last_before(&self, distance: f64) -> Option<MeasuredFrom> {
        let passed = self.posts.partition_point(|post| post.distance <= distance);
        let last = [self.posts[..passed].last(), self.markers.last()];
        let last = last.into_iter().flatten().copied();
        last.max_by(|a, b| a.distance.total_cmp(&b.distance))
    }
}

fn warn_of_misfit(
    source: &SourceFile<'_>,
    post: MeasuredFrom,
    measure: &StationedReferent,
    report: &mut Report,
) {
    report.warn(WarningCode::RelativeMeasure, || {
        let unit = source.units.for_model().length;
        source.error_at(
            measure.id,
            format_args!(
                "the referent says that it is {} from the post {}, but it is placed {} from it; \
                 the placement is used",
                unit.length_text(measure.record.station),
                post.id,
                unit.length_text(measure.distance - post.distance)
            ),
        )
    });
}

fn warn_of_no_post(source: &SourceFile<'_>, measure: &StationedReferent, report: &mut Report) {
    report.warn(WarningCode::RelativeMeasure, || {
        source.error_at(
            measure.id,
            "the referent's Station is a distance from a post, but no post comes before it; \
             the placement is used",
        )
    });
}

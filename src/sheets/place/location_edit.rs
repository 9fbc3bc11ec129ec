//! Editing one location of a known product by its row.

use glam::DVec3;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::context::PlaceContext;
use super::coordinates::CoordinateCheck;
use super::distance::RequestedPlace;
use super::measure::RowMeasure;
use super::rows::{EndCells, ProductRow};
use crate::error::Result;
use crate::model::{
    Basis, Centreline, DistanceExpression, GlobalId, LocatedElement, Location, Placement, Position,
    PostMeasure,
};
use crate::report::Report;

/// What the cells of a row are read against.
pub(super) struct LocationEdit<'a> {
    pub(super) element: &'a LocatedElement,
    /// The alignment that the product is to lie along, and the basis that it is to have.
    pub(super) line: &'a Centreline<'a>,
    pub(super) basis: Basis,
    pub(super) context: &'a PlaceContext<'a>,
    /// The referents that have moved since the table was printed.
    pub(super) moved_referents: &'a FxHashSet<GlobalId>,
}

/// One end of a location, as a table of the model shows it.
#[derive(Clone, Copy)]
struct PresentEnd<'a> {
    position: Position,
    measure: Option<PostMeasure<'a>>,
}

impl<'a> LocationEdit<'a> {
    /// Writes the edited offsets into `location`, and makes it a span if the row has a second end.
    /// `placement` is where the location has been. Returns the new distance of each end, or `None`
    /// for an end that stays.
    pub(super) fn apply(
        &self,
        location: &mut Location,
        placement: &Placement<'_>,
        product: &ProductRow<'_>,
        report: &mut Report,
    ) -> Result<SmallVec<[Option<f64>; 2]>> {
        if let Location::At(from) = *location
            && product.is_span()
        {
            let to = DistanceExpression::absolute(0.0);
            *location =
                Location::FromTo(from, to.offset(from.lateral_offset, from.vertical_offset));
        }
        let mut distances = SmallVec::new();
        let [at, to] = self.context.posts.measures_of(placement);
        let ends = [
            (&product.at, Some(placement.at), at),
            (&product.to, placement.to, to),
        ];
        for (position, (end, old, measure)) in location.positions_mut().zip(ends) {
            let old = old.map(|position| PresentEnd { position, measure });
            let place = self.new_place(end, old, report)?;
            *position = self.with_new_offsets(*position, end, report);
            distances.push(place.and_then(|place| {
                place.warn_if_beyond_profile(end.row, self.line, self.basis, report);
                self.distance_to_move_to(position, &place)
            }));
        }
        Ok(distances)
    }

    /// Whichever of distance, station and measure has changed counts. If none has, the end stays,
    /// but on another alignment they all count. `old` is `None` for an end that the row adds.
    fn new_place(
        &self,
        end: &EndCells<'_>,
        old: Option<PresentEnd<'_>>,
        report: &mut Report,
    ) -> Result<Option<RequestedPlace<'a>>> {
        let Self { line, context, .. } = *self;
        let present = old.and_then(|old| old.measure);
        let measure = end
            .measure
            .map(|cells| RowMeasure::read(end.row, cells, present, line, context));
        let measure = measure.transpose()?;
        let Some(PresentEnd { position: old, .. }) = old else {
            return RequestedPlace::read(end, measure, line, context, report).map(Some);
        };
        let edited = EndCells {
            distance: context
                .rounding
                .edited(end.row, end.distance, old.distance, report),
            station: context
                .rounding
                .edited(end.row, end.station, old.station, report),
            ..*end
        };
        let new_measure = measure
            .filter(|measure| present.is_none_or(|old| measure.edits(&old, context, report)));
        let (end, measure) = match new_measure {
            _ if edited.has_absolute_place() => (&edited, new_measure),
            Some(measure) if self.is_stale(end, &measure, &old) => {
                measure.warn_unless_at(old.distance, 0.0, line, context, report);
                return Ok(None);
            }
            Some(_) => (&edited, new_measure),
            None if line.alignment.global_id == self.element.along => return Ok(None),
            None => (end, measure.filter(|_| !end.has_absolute_place())),
        };
        RequestedPlace::read(end, measure, line, context, report).map(Some)
    }

    /// Whether `measure` only looks edited because the table has been placed before. Either its
    /// post has moved since, or the row's distance or station has moved the product to `old` while
    /// its coordinates still go with its measure.
    fn is_stale(&self, end: &EndCells<'_>, measure: &RowMeasure<'_>, old: &Position) -> bool {
        let Ok((post, distance)) = measure.resolve(self.line, self.context) else {
            return false;
        };
        if !end.has_absolute_place() || self.line.alignment.global_id != self.element.along {
            return false;
        }
        let offsets = DVec3::new(old.offset_along, -old.offset_right, old.offset_up);
        let frame = self.line.curves.frame(distance, self.basis);
        let check = CoordinateCheck::new(self.context);
        self.moved_referents.contains(&post.referent.global_id)
            || (check.fits(end, frame.transform_point3(offsets))
                && !check.fits(end, old.frame.origin.into()))
    }

    /// The distance that `position` is to be moved to, unless it can take `place` as it is written.
    ///
    /// A position that is stored relative to a referent takes the post that its row names. If it
    /// has no other distance, it takes the way past the post too, which then holds even if the
    /// table also moves the post. What is measured from a referent follows only a move.
    fn distance_to_move_to(
        &self,
        position: &mut DistanceExpression,
        place: &RequestedPlace<'_>,
    ) -> Option<f64> {
        if let Some(post) = place.post
            && position.distance_along_from_referent.is_some()
            && post.referent.along == self.line.alignment.global_id
            && post.referent.global_id != self.element.global_id
        {
            position.referent = Some(post.referent.global_id);
            if position.distance_along_from_start.is_none() && !self.element.class.is_referent() {
                position.distance_along_from_referent = Some(place.onward_from(&post));
                return None;
            }
        }
        Some(place.distance)
    }

    fn with_new_offsets(
        &self,
        mut position: DistanceExpression,
        end: &EndCells<'_>,
        report: &mut Report,
    ) -> DistanceExpression {
        for (offset, cell) in [
            (&mut position.lateral_offset, end.right),
            (&mut position.vertical_offset, end.up),
            (&mut position.longitudinal_offset, end.along),
        ] {
            if let Some(cell) = self.context.rounding.edited(end.row, cell, *offset, report) {
                *offset = cell.si();
            }
        }
        position
    }
}

//! Gives a revised layout the ids and names that its source has no place for.

use crate::model::data::{
    CantAlignment, CantSegment, GlobalId, HorizontalAlignment, HorizontalSegment, SegmentIdentity,
    VerticalAlignment, VerticalSegment,
};
use crate::model::tolerance::MILLIMETRE;

/// What the three kinds of layout have in common.
pub(crate) trait LabelledLayout: Clone {
    type Segment: LabelledSegment;

    fn id(&self) -> GlobalId;
    fn segments(&self) -> &[Self::Segment];
    fn segments_mut(&mut self) -> &mut [Self::Segment];
    fn take_id_and_name(&mut self, other: &Self);
    fn id_mut(&mut self) -> &mut GlobalId;

    /// Makes nil the ids of the layout and its segments that are chosen, so that an export derives
    /// others.
    fn clear_ids(&mut self, is_chosen: impl Fn(GlobalId) -> bool) {
        let clear = |id: &mut GlobalId| {
            if is_chosen(*id) {
                *id = GlobalId::default();
            }
        };
        clear(self.id_mut());
        for segment in self.segments_mut() {
            clear(&mut segment.identity_mut().global_id);
        }
    }

    /// The ids of the layout and its segments.
    fn ids(&self) -> impl Iterator<Item = GlobalId> {
        let segments = self.segments().iter();
        let ids = segments.map(|segment| segment.identity().global_id);
        ids.chain([self.id()])
    }

    /// Whether the source has given any ids, as only one does that holds the layout exactly.
    fn has_ids(&self) -> bool {
        let mut segments = self.segments().iter();
        !self.id().is_nil() || segments.any(|segment| !segment.identity().global_id.is_nil())
    }

    /// Whether the two have the same kinds of segment in the same order.
    fn is_like(&self, other: &Self) -> bool {
        let (own, others) = (self.segments(), other.segments());
        own.len() == others.len() && own.iter().zip(others).all(|(a, b)| a.has_kind_of(b))
    }

    /// Segments are paired from the end as far as their kinds and lengths are the same, and the
    /// rest from the start as far as their kinds are.
    fn inherit(&mut self, former: &Self) {
        self.take_id_and_name(former);
        let (segments, formers) = (self.segments_mut(), former.segments());
        let from_end = segments.iter().rev().zip(formers.iter().rev());
        let same = from_end.take_while(|(a, b)| a.is_like(b)).count();
        let (head, tail) = segments.split_at_mut(segments.len() - same);
        let (former_head, former_tail) = formers.split_at(formers.len() - same);
        let heads = head.iter_mut().zip(former_head);
        for (segment, former) in heads.chain(tail.iter_mut().zip(former_tail)) {
            if segment.has_kind_of(former) {
                inherit_identity(segment.identity_mut(), former.identity());
            }
        }
    }
}

pub(crate) trait LabelledSegment {
    fn identity(&self) -> &SegmentIdentity;
    fn identity_mut(&mut self) -> &mut SegmentIdentity;
    fn has_kind_of(&self, other: &Self) -> bool;
    /// Whether the kind and the length are the same.
    fn is_like(&self, other: &Self) -> bool;
}

fn inherit_identity(identity: &mut SegmentIdentity, former: &SegmentIdentity) {
    identity.global_id = former.global_id;
    for (text, former) in [
        (&mut identity.name, &former.name),
        (&mut identity.start_tag, &former.start_tag),
        (&mut identity.end_tag, &former.end_tag),
    ] {
        if text.is_none() {
            text.clone_from(former);
        }
    }
}

/// LandXML has a Viennese bend without its height of the centre of gravity.
pub(crate) fn inherit_gravity_heights(
    plan: &mut HorizontalAlignment,
    former: &HorizontalAlignment,
) {
    if plan.is_like(former) {
        for (segment, former) in plan.segments.iter_mut().zip(&former.segments) {
            let height = &mut segment.gravity_center_line_height;
            *height = height.or(former.gravity_center_line_height);
        }
    }
}

macro_rules! labelled {
    ($layout:ty, $segment:ty) => {
        impl LabelledLayout for $layout {
            type Segment = $segment;

            fn id(&self) -> GlobalId {
                self.global_id
            }

            fn id_mut(&mut self) -> &mut GlobalId {
                &mut self.global_id
            }

            fn segments(&self) -> &[$segment] {
                &self.segments
            }

            fn segments_mut(&mut self) -> &mut [$segment] {
                &mut self.segments
            }

            fn take_id_and_name(&mut self, other: &Self) {
                self.global_id = other.global_id;
                self.name.clone_from(&other.name);
            }
        }

        impl LabelledSegment for $segment {
            fn identity(&self) -> &SegmentIdentity {
                &self.identity
            }

            fn identity_mut(&mut self) -> &mut SegmentIdentity {
                &mut self.identity
            }

            fn has_kind_of(&self, other: &Self) -> bool {
                self.kind == other.kind
            }

            fn is_like(&self, other: &Self) -> bool {
                self.has_kind_of(other) && (self.length - other.length).abs() <= MILLIMETRE
            }
        }
    };
}

labelled!(HorizontalAlignment, HorizontalSegment);
labelled!(VerticalAlignment, VerticalSegment);
labelled!(CantAlignment, CantSegment);

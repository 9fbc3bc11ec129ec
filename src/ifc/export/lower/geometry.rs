//! The geometry that a lowered object can have.

use std::borrow::Cow;
use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::geometry::Plan;
use crate::model::{
    Basis, CantAlignment, Centreline, DistanceExpression, GlobalId, HorizontalAlignment,
    LayoutKind, Orientation, Transform, VerticalAlignment,
};

/// Where an object is, as far as the model knows.
#[derive(Clone)]
pub(crate) enum ObjectGeometry<'m> {
    /// A type, a group, or an element with no linear location.
    None,
    Alignment(Box<AlignmentShape<'m>>),
    Placed(LinearLocation),
}

/// The placement of one `IfcAlignment`, and the layouts that it nests.
#[derive(Clone)]
pub(crate) struct AlignmentShape<'m> {
    /// The id that its layouts derive their own from. For a main profile and cant this is the
    /// model's alignment, also where a generated child nests them.
    pub(crate) owner: GlobalId,
    /// The object that nests the horizontal layout.
    pub(crate) plan_owner: GlobalId,
    pub(crate) placement: Transform,
    /// The layout and its prepared curve.
    pub(crate) horizontal: Option<(&'m HorizontalAlignment, Arc<Plan>)>,
    pub(crate) vertical: Option<Cow<'m, VerticalAlignment>>,
    pub(crate) cant: Option<&'m CantAlignment>,
}

impl AlignmentShape<'_> {
    pub(crate) fn has(&self, kind: LayoutKind) -> bool {
        match kind {
            LayoutKind::Horizontal => self.horizontal.is_some(),
            LayoutKind::Vertical => self.vertical.is_some(),
            LayoutKind::Cant => self.cant.is_some(),
        }
    }

    /// The kinds of layout that the shape has, the lowest first.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = LayoutKind> {
        LayoutKind::ALL.into_iter().filter(|&kind| self.has(kind))
    }

    pub(crate) fn has_same_layout(&self, other: &AlignmentShape<'_>, kind: LayoutKind) -> bool {
        match kind {
            LayoutKind::Horizontal => match (&self.horizontal, &other.horizontal) {
                // A Viennese bend changes with the cant, so the prepared plans count too.
                (Some((a, a_plan)), Some((b, b_plan))) => {
                    a == b && a_plan.segments() == b_plan.segments()
                }
                (a, b) => a.is_none() && b.is_none(),
            },
            LayoutKind::Vertical => self.vertical == other.vertical,
            LayoutKind::Cant => self.cant == other.cant,
        }
    }
}

/// Names one curve of a lowered model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CurveKey {
    /// The `IfcAlignment` that nests the curve's layout.
    pub(crate) object: GlobalId,
    pub(crate) kind: LayoutKind,
}

impl CurveKey {
    pub(crate) fn new(object: GlobalId, kind: LayoutKind) -> Self {
        Self { object, kind }
    }
}

/// What an `IfcLinearPlacement` says, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LinearLocation {
    /// The alignment of the model.
    pub(crate) along: GlobalId,
    pub(crate) basis: Basis,
    pub(crate) distance: f64,
    /// Along, to the left and up.
    pub(crate) offsets: DVec3,
    pub(crate) orientation: Orientation,
    /// The result, in the alignment's coordinates.
    pub(crate) frame: DAffine3,
}

impl LinearLocation {
    /// A position at `distance` on `line`, with the axes of the curve.
    pub(super) fn along(
        line: &Centreline<'_>,
        basis: Basis,
        distance: f64,
        position: &DistanceExpression,
    ) -> Self {
        Self::facing(line, basis, distance, position, Orientation::default())
    }

    /// A position at `distance` on `line`, with axes of its own.
    pub(super) fn facing(
        line: &Centreline<'_>,
        basis: Basis,
        distance: f64,
        position: &DistanceExpression,
        orientation: Orientation,
    ) -> Self {
        let basis = line.curves.plainest(basis);
        let offsets = position.offsets();
        let own = DAffine3::from_mat3_translation(orientation.matrix(), offsets);
        Self {
            along: line.alignment.global_id,
            basis,
            distance,
            offsets,
            orientation,
            frame: line.curves.local_frame(distance, basis) * own,
        }
    }

    /// Whether the two differ at most in the frame, which follows from their alignment's shape.
    pub(crate) fn is_same_location(&self, other: &Self) -> bool {
        let with_other_frame = Self {
            frame: other.frame,
            ..*self
        };
        with_other_frame == *other
    }
}

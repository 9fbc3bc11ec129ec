//! How an element has moved: on its line, with its line, or both.

use glam::{DAffine3, DVec3};

use super::findings::MovedElement;
use super::words::{length_in_words, located_title, move_in_words};
use crate::model::data::{LocatedElement, Unit};
use crate::model::network::Network;
use crate::model::prepared::{Centreline, Position};

/// The positions of one element in two models. There are as many `before` as `after`.
pub(super) struct ElementMove<'a> {
    /// As the old model has it.
    pub(super) element: &'a LocatedElement,
    /// What the element's alignment has become. `None` if the element is now on another.
    pub(super) line: Option<&'a Centreline<'a>>,
    pub(super) before: &'a [Position],
    pub(super) after: &'a [Position],
    /// From the new model's coordinates to the old one's.
    pub(super) new_to_old: DAffine3,
    pub(super) tolerance: f64,
}

/// Both ends of every location of `element`, evaluated.
pub(super) fn positions_of(network: &Network<'_>, element: &LocatedElement) -> Vec<Position> {
    network
        .placements_of(element.global_id)
        .flat_map(|placement| [placement.at].into_iter().chain(placement.to))
        .collect()
}

impl ElementMove<'_> {
    /// The straight way that the position `index` has gone.
    fn way(&self, index: usize) -> f64 {
        self.way_to(index, self.after[index].frame.origin.into())
    }

    /// The way from the old position `index` to a point of the new model.
    fn way_to(&self, index: usize, point: DVec3) -> f64 {
        let point = self.new_to_old.transform_point3(point);
        point.distance(self.before[index].frame.origin.into())
    }

    /// The longest way of any position.
    pub(super) fn furthest(&self) -> f64 {
        (0..self.before.len()).fold(0.0, |furthest, index| self.way(index).max(furthest))
    }

    /// Whether the old distance and offsets of the position `index` now mean another place.
    fn has_line_moved(&self, line: &Centreline<'_>, index: usize) -> bool {
        let old = &self.before[index];
        let frame = line.curves.frame(old.distance, self.element.basis);
        self.way_to(index, frame.transform_point3(offsets(old))) > self.tolerance
    }

    /// Whether the position `index` has kept its distance and offsets, and its line has moved.
    fn is_carried(&self, index: usize) -> bool {
        let (old, new) = (&self.before[index], &self.after[index]);
        (old.distance - new.distance).abs() <= self.tolerance
            && offsets(old).abs_diff_eq(offsets(new), self.tolerance)
            && self
                .line
                .is_some_and(|line| self.has_line_moved(line, index))
    }

    /// `None` if the element is where it was.
    pub(super) fn summary(&self) -> Option<MovedElement> {
        let moved = self.furthest();
        let mut gone = (0..self.before.len()).filter(|index| self.has_moved(*index));
        (moved > self.tolerance).then(|| MovedElement {
            global_id: self.element.global_id,
            subject: located_title(self.element),
            moved,
            with_alignment: gone.all(|index| self.is_carried(index)),
        })
    }

    /// What has become of the position `index`, if it has moved or has other numbers.
    pub(super) fn in_words(&self, index: usize, unit: &Unit) -> Option<String> {
        let on_line = move_in_words(
            &self.before[index],
            &self.after[index],
            self.tolerance,
            unit,
        );
        let way = self.way(index);
        let way = (way > self.tolerance).then(|| length_in_words(way, unit));
        let Some(line) = self.line else {
            return way.map(|way| format!("moved {way}, onto another alignment"));
        };
        Some(match (way, on_line, self.has_line_moved(line, index)) {
            (None, None, _) => return None,
            (_, Some(on_line), false) => format!("moved {on_line}"),
            (Some(way), None, false) => format!("moved {way}"),
            (Some(way), None, true) => format!("moved {way} with its alignment"),
            (Some(way), Some(on_line), true) => {
                format!("moved {way} in all: with its alignment, and on it {on_line}")
            }
            (None, Some(on_line), true) => {
                format!("stays in place, which on its alignment is now {on_line}")
            }
        })
    }

    /// Whether the position `index` stands elsewhere.
    pub(super) fn has_moved(&self, index: usize) -> bool {
        self.way(index) > self.tolerance
    }
}

/// The offsets in the curve's frame: along, to the left and up.
pub(super) fn offsets(position: &Position) -> DVec3 {
    DVec3::new(
        position.offset_along,
        -position.offset_right,
        position.offset_up,
    )
}

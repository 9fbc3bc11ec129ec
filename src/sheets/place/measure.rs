//! The place that a row gives as a post and the way past it.

use super::context::PlaceContext;
use super::rows::MeasureCells;
use super::texts::shows_text;
use crate::error::Result;
use crate::model::{Centreline, MILLIMETRE, Post, PostMeasure};
use crate::report::Report;
use crate::sheets::read::{Row, TableField};
use crate::warning::WarningCode;

/// A post, as yet only by its name, and the way past it.
#[derive(Clone, Copy)]
pub(super) struct RowMeasure<'a> {
    row: Row<'a>,
    cells: MeasureCells<'a>,
    key: &'a str,
    /// In metres. `None` if the row only names the post.
    past: Option<f64>,
    /// How far the row's number may be off by rounding.
    slack: f64,
}

impl<'a> RowMeasure<'a> {
    /// The measure that `cells` give on `line`. An empty cell takes its value from the product's
    /// `present` measure.
    pub(super) fn read(
        row: Row<'a>,
        cells: MeasureCells<'a>,
        present: Option<PostMeasure<'a>>,
        line: &Centreline<'_>,
        context: &PlaceContext<'_>,
    ) -> Result<Self> {
        let (key, past) = match (cells.post, cells.past) {
            (Some(text), None) => context.posts.split(line, text),
            (text, past) => {
                let key = text.or(present.map(|present| present.key));
                (row.need(cells.field, key)?, past.map(|cell| cell.si()))
            }
        };
        let shown = present.filter(|present| shows_text(key, present.key));
        Ok(Self {
            row,
            cells,
            key: shown.map_or(key, |present| present.key),
            past: past.or(present.map(|present| present.past)),
            slack: cells
                .past
                .map_or(MILLIMETRE / 2.0, |cell| context.rounding.slack(cell)),
        })
    }

    /// Whether the row asks for something other than the `present` measure, or that rounded.
    pub(super) fn edits(
        &self,
        present: &PostMeasure<'_>,
        context: &PlaceContext<'_>,
        report: &mut Report,
    ) -> bool {
        self.key != present.key
            || match self.cells.past {
                Some(_) => context
                    .rounding
                    .edited(self.row, self.cells.past, present.past, report)
                    .is_some(),
                None => (self.past.unwrap_or(0.0) - present.past).abs() > self.slack,
            }
    }

    /// Whether the post comes from a column for posts, and not from that for stations.
    pub(super) fn names_its_post(&self) -> bool {
        !self.cells.is_station
    }

    /// The column of the post.
    pub(super) fn field(&self) -> TableField {
        self.cells.field
    }

    /// The post on `line`, and the distance of the place.
    pub(super) fn resolve<'m>(
        &self,
        line: &Centreline<'_>,
        context: &PlaceContext<'m>,
    ) -> Result<(Post<'m>, f64)> {
        let post = context.posts.only(line.alignment.global_id, self.key);
        let post = post.map_err(|error| self.row.locate(self.cells.field, line.about(error)))?;
        Ok((post, post.distance_at(self.past.unwrap_or(0.0))))
    }

    /// Warns if another post stands between `post` and the place.
    pub(super) fn warn_of_overrun(
        &self,
        post: &Post<'_>,
        line: &Centreline<'_>,
        context: &PlaceContext<'_>,
        report: &mut Report,
    ) {
        if let Some(error) = context.posts.overrun(line, post, self.past.unwrap_or(0.0)) {
            report.warn(WarningCode::PastNextPost, || {
                self.row.locate(self.cells.field, error)
            });
        }
    }

    /// How far the place is from `distance`, by the best of the posts that have the name.
    pub(super) fn miss(
        &self,
        distance: f64,
        line: &Centreline<'_>,
        context: &PlaceContext<'_>,
    ) -> Option<f64> {
        let past = self.past.unwrap_or(0.0);
        let posts = context.posts.find(line.alignment.global_id, self.key);
        let misses = posts
            .iter()
            .map(|post| (post.distance_at(past) - distance).abs());
        misses.min_by(f64::total_cmp)
    }

    /// Warns unless the measure is that of the place at `distance`, which is taken instead and may
    /// be off by `slack`.
    pub(super) fn warn_unless_at(
        &self,
        distance: f64,
        slack: f64,
        line: &Centreline<'_>,
        context: &PlaceContext<'_>,
        report: &mut Report,
    ) {
        let miss = self.miss(distance, line, context);
        if self.past.is_none() || miss.is_some_and(|miss| miss <= MILLIMETRE + slack + self.slack) {
            return;
        }
        report.warn(WarningCode::PostIgnored, || {
            let problem = match miss {
                Some(miss) => format!("this measure is {} off", line.length_text(miss)),
                None => format!("there is no post '{:.40}'", self.key),
            };
            let message = format!("the row's distance or station is taken, but {problem}");
            let error = self.row.error(self.cells.field, message);
            error.advise("empty either the distance and the station, or the post and the way past")
        });
    }
}

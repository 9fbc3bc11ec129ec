//! The distances that a station, or a post and the way past it, stand for.

use crate::error::{Error, Result};
use crate::model::{Centreline, MILLIMETRE, Posts, Unit, WrittenMeasure, parse_station};
use crate::warning::{WarningCode, Warnings};

/// Reads places along one alignment as people write them.
pub(super) struct WrittenPlaces<'a> {
    pub(super) line: &'a Centreline<'a>,
    pub(super) posts: &'a Posts<'a>,
    pub(super) file_unit: &'a Unit,
}

impl WrittenPlaces<'_> {
    /// Each distance that has the station `text`. What is no station of the alignment may still be
    /// a measure from one of its posts.
    pub(super) fn station(&self, text: &str, warnings: &mut Warnings) -> Result<Vec<f64>> {
        let Self { line, posts, .. } = *self;
        if WrittenMeasure::parse(text, line.unit).is_some_and(|written| written.is_no_station()) {
            return self.measure(text, warnings);
        }
        let station = parse_station(text, line.unit, self.file_unit)?;
        let from_post = posts.distance_of_station(line, text);
        let found = line.distances(station);
        let found = found.or_else(|error| from_post.map(|distance| vec![distance]).ok_or(error))?;
        if found.len() > 1 {
            warnings.add(WarningCode::RepeatedStation, || {
                line.repeated(station, &found)
                    .advise("there is a row for each place")
            });
        } else if let Some(miss) = from_post.map(|distance| (distance - found[0]).abs())
            && miss > 2.0 * MILLIMETRE
        {
            warnings.add(WarningCode::StationOrPost, || {
                let miss = line.length_text(miss);
                let message =
                    format!("{text} is taken as a station; from the post it is {miss} away");
                Error::query(message).advise("to measure from the post, pass it with --post")
            });
        }
        Ok(found)
    }

    /// The distance of the place `text`, such as `12+1043.2`, from each post that has the name.
    pub(super) fn measure(&self, text: &str, warnings: &mut Warnings) -> Result<Vec<f64>> {
        let Self { line, posts, .. } = *self;
        let along = line.alignment.global_id;
        let (key, past) = posts.split(line, text);
        let past = past.unwrap_or(0.0);
        let mut found = posts.find(along, key);
        if let Err(error) = posts.only(along, key) {
            if found.is_empty() {
                return Err(line.about(error));
            }
            warnings.add(WarningCode::RepeatedPost, || line.about(error));
        }
        // One namesake near an end of the alignment does not spoil the others.
        if found
            .iter()
            .any(|post| line.curves.covers(post.distance_at(past)))
        {
            found.retain(|post| line.curves.covers(post.distance_at(past)));
        }
        let mut distances = Vec::new();
        for post in &found {
            let point = line.at(post.distance_at(past));
            distances.push(
                point
                    .map_err(|error| error.context(format_args!("'{text:.40}'")))?
                    .distance,
            );
            if let Some(error) = posts.overrun(line, post, past) {
                warnings.add(WarningCode::PastNextPost, || error);
            }
        }
        Ok(distances)
    }
}

//! The distances that a station, or a post and the way past it, stand for.

use super::centreline::Centreline;
use super::post_names::WrittenMeasure;
use super::posts::Posts;
use super::station_text::parse_station;
use crate::error::{Error, Hint, Result};
use crate::model::tolerance::MILLIMETRE;
use crate::warning::{WarningCode, Warnings};

impl Posts<'_> {
    /// Each distance on `line` that has the station `text`, such as `12+345.6`. A plain number is
    /// in the model's unit. What is no station of the alignment may still be a measure from a post.
    ///
    /// # Errors
    /// If the text is neither, or names no place on the alignment.
    pub fn distances_of_station(
        &self,
        line: &Centreline<'_>,
        text: &str,
        warnings: &mut Warnings,
    ) -> Result<Vec<f64>> {
        if WrittenMeasure::parse(text, line.unit).is_some_and(|written| written.is_no_station()) {
            return self.distances_of_measure(line, text, warnings);
        }
        let station = parse_station(text, line.unit, self.model_unit)?;
        let from_post = self.distance_of_station(line, text);
        let found = line.distances(station);
        let found = found.or_else(|error| from_post.map(|distance| vec![distance]).ok_or(error))?;
        line.warn_if_repeated(station, &found, warnings);
        if let (&[only], Some(from_post)) = (&found[..], from_post)
            && (from_post - only).abs() > 2.0 * MILLIMETRE
        {
            warnings.add(WarningCode::StationOrPost, || {
                let miss = line.length_text((from_post - only).abs());
                let message =
                    format!("{text} is taken as a station; from the post it is {miss} away");
                Error::query(message).hint(Hint::MeasureFromPost)
            });
        }
        Ok(found)
    }

    /// The distance on `line` of the place `text`, such as `12+1043.2` or `km 13-600`, from each
    /// post that has the name.
    ///
    /// # Errors
    /// If there is no such post, or the place lies beyond an end.
    pub fn distances_of_measure(
        &self,
        line: &Centreline<'_>,
        text: &str,
        warnings: &mut Warnings,
    ) -> Result<Vec<f64>> {
        let along = line.alignment.global_id;
        let (key, past) = self.split(line, text);
        let past = past.unwrap_or(0.0);
        let mut found = self.find(along, key);
        if let Err(error) = self.only(along, key) {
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
            if let Some(error) = self.overrun(line, post, past) {
                warnings.add(WarningCode::PastNextPost, || error);
            }
        }
        Ok(distances)
    }
}

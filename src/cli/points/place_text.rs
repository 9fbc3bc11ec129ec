//! A place in a flag that takes both distances and stations.

use crate::error::Result;
use crate::model::{Centreline, Posts};
use crate::warning::Warnings;

/// A place as it was typed. What it means depends on the alignment and the unit.
#[derive(Clone)]
pub(in crate::cli) enum PlaceText {
    /// A plain number, in the unit of the command's lengths.
    Distance(f64),
    /// A station with a plus sign or a word: `12+500`, `K0+100` or `Sta. 1250`.
    Station(String),
}

impl PlaceText {
    /// For clap.
    pub(in crate::cli) fn parse(text: &str) -> Result<Self, &'static str> {
        let text = text.trim();
        let has_digit = text.contains(|c: char| c.is_ascii_digit());
        match text.parse() {
            Ok(distance) => Ok(Self::Distance(distance)),
            Err(_)
                if has_digit && (text.contains('+') || text.starts_with(char::is_alphabetic)) =>
            {
                Ok(Self::Station(text.into()))
            }
            Err(_) => Err("it has to be a number, or a station such as 12+345.6"),
        }
    }

    /// Each distance in metres that the place has on `line`. That of a plain number is not checked.
    pub(in crate::cli) fn distances(
        &self,
        line: &Centreline<'_>,
        posts: &Posts<'_>,
        warnings: &mut Warnings,
    ) -> Result<Vec<f64>> {
        match self {
            Self::Distance(distance) => Ok(vec![distance * line.unit.factor]),
            Self::Station(text) => posts.distances_of_station(line, text, warnings),
        }
    }
}

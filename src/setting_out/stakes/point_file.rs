//! Stakes as the lines of a file that a total station takes.
//!
//! Instruments know neither quotes nor Unicode, so a description has only plain characters.

use std::str::FromStr;

use super::stake::Stake;
use crate::error::{Error, Result};
use crate::model::{MILLIMETRE, Unit, format_station};

/// The characters of data in a word of GSI-16.
const GSI_WIDTH: usize = 16;

/// The lines of a GSI file are counted in four digits, which start again when they run out.
const GSI_BLOCKS: usize = 10_000;

/// An alignment's name is cut to this many characters, as an instrument's display is small.
const LONGEST_NAME: usize = 32;

/// A format of point file. It parses from `pnezd`, `penzd` or `gsi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointFileFormat {
    /// Number, northing, easting, height and description, apart by commas, with no header.
    Pnezd,
    /// The same with the easting before the northing.
    Penzd,
    /// Leica's GSI-16, which is in metres, or in feet if the unit is not metric.
    Gsi,
}

impl FromStr for PointFileFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.to_ascii_lowercase().as_str() {
            "pnezd" => Ok(Self::Pnezd),
            "penzd" => Ok(Self::Penzd),
            "gsi" => Ok(Self::Gsi),
            _ => Err(Error::query(format_args!(
                "'{text:.40}' is no format of point file; use pnezd, penzd or gsi"
            ))),
        }
    }
}

impl PointFileFormat {
    /// The unit that a file of this format is in, if `wanted` is asked for.
    pub(crate) fn unit(self, wanted: &Unit) -> Unit {
        match self {
            Self::Gsi if wanted.is_metric() => Unit::metre(),
            Self::Gsi if wanted.symbol() != "us-ft" => Unit::foot(),
            _ => wanted.clone(),
        }
    }
}

/// How the lines of one point file are written.
pub(super) struct PointFile {
    format: PointFileFormat,
    /// The unit of coordinates.
    unit: Unit,
    /// The unit of the stations and offsets in descriptions.
    station_unit: Unit,
}

impl PointFile {
    pub(super) fn new(format: PointFileFormat, unit: &Unit, station_unit: &Unit) -> Result<Self> {
        unit.check_length()?;
        Ok(Self {
            format,
            unit: format.unit(unit),
            station_unit: station_unit.clone(),
        })
    }

    /// The line of a stake. The name of its `alignment` is given where the file has several.
    pub(super) fn line(
        &self,
        number: usize,
        stake: &Stake,
        alignment: Option<&str>,
    ) -> Result<String> {
        let [first, second] = match self.format {
            PointFileFormat::Pnezd => [stake.y, stake.x],
            PointFileFormat::Penzd => [stake.x, stake.y],
            PointFileFormat::Gsi => return self.gsi_block(number, stake, alignment),
        };
        let [first, second] = [first, second].map(|metres| self.length(metres));
        let height = stake.z.map(|z| self.length(z)).unwrap_or_default();
        let description = self.remarks(stake, alignment).join(" ");
        Ok(format!(
            "{number},{first},{second},{height},{description}\r\n"
        ))
    }

    /// A length to a tenth of a millimetre or finer.
    fn length(&self, metres: f64) -> String {
        let decimals = (self.unit.factor / (MILLIMETRE / 10.0))
            .log10()
            .ceil()
            .max(0.0) as usize;
        format!("{:.decimals$}", metres / self.unit.factor)
    }

    /// What the stake is, its station, its offset and its alignment. The first starts with a
    /// letter, so that no spreadsheet takes the description for a formula.
    fn remarks(&self, stake: &Stake, alignment: Option<&str>) -> Vec<String> {
        let size = stake.offset_right.abs() / self.station_unit.factor;
        let size = format!("{size:.3}");
        let offset = match size.trim_end_matches('0').trim_end_matches('.') {
            "0" => "CL".into(),
            size if stake.offset_right < 0.0 => format!("L{size}"),
            size => format!("R{size}"),
        };
        let point = plain(stake.point.as_deref().unwrap_or("STA"));
        let mut remarks = vec![
            point,
            format_station(stake.station, &self.station_unit),
            offset,
        ];
        remarks.extend(alignment.map(plain));
        remarks
    }

    /// The words 11 (the point's number), 81 to 83 (its coordinates) and 71 onwards (remarks).
    fn gsi_block(&self, number: usize, stake: &Stake, alignment: Option<&str>) -> Result<String> {
        let mut block = format!("*11{:04}+{number:0GSI_WIDTH$} ", number % GSI_BLOCKS);
        for (index, coordinate) in [(81, Some(stake.x)), (82, Some(stake.y)), (83, stake.z)] {
            if let Some(metres) = coordinate {
                block += &self.gsi_coordinate(index, metres)?;
            }
        }
        for (index, remark) in (71..).zip(self.remarks(stake, alignment)) {
            block += &format!("{index}....+{remark:0>GSI_WIDTH$.GSI_WIDTH$} ");
        }
        Ok(block + "\r\n")
    }

    /// After the word's index, 1 says that the value is not measured. Then 0 says that it is in
    /// thousandths of a metre, and 1 of a foot.
    fn gsi_coordinate(&self, index: u8, metres: f64) -> Result<String> {
        let thousandths = (metres / self.unit.factor * 1000.0).round();
        let digits = format!("{:0GSI_WIDTH$.0}", thousandths.abs());
        if digits.len() > GSI_WIDTH || !thousandths.is_finite() {
            let message = format!("the coordinate {metres:.3e} m is too large for GSI");
            return Err(Error::query(message));
        }
        let unit = u8::from(!self.unit.is_metric());
        let sign = if thousandths < 0.0 { '-' } else { '+' };
        Ok(format!("{index}..1{unit}{sign}{digits} "))
    }
}

/// `text` as one word of characters that no format gives a meaning.
fn plain(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '/' | '.' | '-' | '$');
    let characters = text.chars().take(LONGEST_NAME);
    characters
        .map(|c| if is_plain(c) { c } else { '_' })
        .collect()
}

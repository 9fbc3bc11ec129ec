//! The lettering of an alignment: its name before the start, round stations on the right, and main
//! points on the left.
//!
//! Sizes here are in heights of the text.

use super::entity::{DxfLabel, DxfShape};
use super::layers::LayerContent;
use super::sheet::{DxfSheet, check_tick_count};
use crate::error::Result;
use crate::model::{
    Centreline, MILLIMETRE, RoundStations, StakedPlace, format_station, merged_places, named_places,
};

/// How far a tick reaches to either side, with a label and without.
const LONG_TICK: f64 = 1.0;
const SHORT_TICK: f64 = 0.5;

/// The space between the end of a line and its label.
const LABEL_GAP: f64 = 0.5;

/// How far to the left the leader of a main point reaches.
const LEADER: f64 = 5.0;

/// The labels of main points are moved forward to keep this far apart, but by no more than
/// [`GREATEST_SHIFT`]: a line that is all corners has no room for them anywhere.
const LABEL_SPACING: f64 = 1.6;
const GREATEST_SHIFT: f64 = 8.0;

/// The height of the alignment's name.
const NAME_HEIGHT: f64 = 1.5;

/// The alignment's name, or else its GlobalId.
pub(super) fn name(line: &Centreline<'_>, sheet: &DxfSheet) -> Result<DxfShape> {
    let start = line.at(0.0)?;
    let (outward, height) = (-sheet.forward(&start), sheet.text_height * NAME_HEIGHT);
    Ok(DxfShape::Label(DxfLabel {
        text: line.alignment.object().label(),
        anchor: sheet.place_on_line(&start).truncate() + outward * height,
        outward,
        height,
    }))
}

/// Gives `draw` the ticks and their labels.
pub(super) fn draw_ticks<'m>(
    line: &Centreline<'m>,
    sheet: &DxfSheet,
    draw: &mut dyn FnMut(LayerContent<'m>, DxfShape) -> Result<()>,
) -> Result<()> {
    let height = sheet.text_height;
    for place in round_stations(line, sheet.steps.all)? {
        let point = line.at(place.distance)?;
        let centre = sheet.place_on_line(&point).truncate();
        let right = -sheet.forward(&point).perp();
        let nearest_label = (place.station / sheet.steps.labelled).round() * sheet.steps.labelled;
        let is_labelled = (place.station - nearest_label).abs() < sheet.steps.all / 2.0;
        let reach = right * height * if is_labelled { LONG_TICK } else { SHORT_TICK };
        let tick = DxfShape::Line([centre - reach, centre + reach]);
        draw(LayerContent::Ticks, tick)?;
        if is_labelled {
            let station = format_station(place.station, &sheet.station_unit);
            let label = DxfLabel {
                text: station.trim_end_matches('0').trim_end_matches('.').into(),
                anchor: centre + reach + right * height * LABEL_GAP,
                outward: right,
                height,
            };
            draw(LayerContent::StationLabels, DxfShape::Label(label))?;
        }
    }
    Ok(())
}

/// The multiples of `step`, by rising distance. An equation between two has the one ahead.
fn round_stations(line: &Centreline<'_>, step: f64) -> Result<Vec<StakedPlace>> {
    let rounds = RoundStations::along(line, &(0.0..=line.length()), step);
    let count = rounds.iter().map(RoundStations::count).sum();
    check_tick_count(count).map_err(|error| line.about(error))?;
    let mut places = merged_places(Vec::new(), &rounds);
    places.reverse();
    places.dedup_by(|back, ahead| ahead.distance - back.distance < MILLIMETRE.min(step / 2.0));
    places.reverse();
    Ok(places)
}

/// Gives `draw` a point, a leader and a label for each main point and equation.
pub(super) fn draw_main_points<'m>(
    line: &Centreline<'m>,
    sheet: &DxfSheet,
    draw: &mut dyn FnMut(LayerContent<'m>, DxfShape) -> Result<()>,
) -> Result<()> {
    let height = sheet.text_height;
    let heights_in_metre = sheet.from_project.matrix3.x_axis.length() / height;
    let mut free_from = 0.0;
    for place in named_places(line, &(0.0..=line.length())) {
        let point = line.at(place.distance)?;
        let (centre, forward) = (sheet.place_on_line(&point), sheet.forward(&point));
        let along = place.distance * heights_in_metre;
        let shift = (free_from - along).clamp(0.0, GREATEST_SHIFT);
        free_from = along + shift + LABEL_SPACING;
        let left = forward.perp();
        let end = centre.truncate() + (left * LEADER + forward * shift) * height;
        let station = format_station(place.station, &sheet.station_unit);
        let label = DxfLabel {
            text: format!("{} {station}", place.name.unwrap_or_default()),
            anchor: end + left * height * LABEL_GAP,
            outward: left,
            height,
        };
        let leader = DxfShape::Line([centre.truncate(), end]);
        draw(LayerContent::MainPoints, DxfShape::Point(centre))?;
        draw(LayerContent::MainPointLabels, leader)?;
        draw(LayerContent::MainPointLabels, DxfShape::Label(label))?;
    }
    Ok(())
}

//! What a programmer meets in the model's API.

mod arguments;
mod editor;
mod serialising;
mod shared;
mod stations;

use chainage::{
    Alignment, AlignmentStation, DistanceExpression, HorizontalAlignment, HorizontalKind,
    HorizontalSegment, LocatedClass, LocatedElement, Location, Model,
};

/// A line of 1,000 m along the x axis from station 500, with a stationed referent at each pair of
/// a distance and a station.
fn straight(marks: &[(f64, f64)]) -> Model {
    let segment = HorizontalSegment::new(HorizontalKind::Line, [0.0; 2], 0.0, 1000.0, [0.0; 2]);
    let mut line = Alignment::new("Line", HorizontalAlignment::new(vec![segment]));
    line.start_station = Some(500.0);
    let mut model = Model::new("Test");
    for &(distance, station) in marks {
        model.located_elements.push(LocatedElement::new(
            &format!("km {}", station / 1000.0),
            LocatedClass::AlignmentStation(AlignmentStation::new(station)),
            line.global_id,
            Location::At(DistanceExpression::absolute(distance)),
        ));
    }
    model.alignments.push(line);
    model
}

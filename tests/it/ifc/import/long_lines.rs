//! A line of so many segments that they are read on several threads.

use chainage::Format;

use crate::support::common::*;
use crate::warning::inputs::{line, with_plan};

/// 1,500 straights of 10 m along the x axis.
fn long_line() -> String {
    let segments = (0..1500).map(|index| line([10.0 * f64::from(index), 0.0], 0.0, 10.0));
    written(&with_plan(segments.collect()), Format::Ifc)
}

#[test]
fn the_segments_keep_their_order() {
    let reading = read(long_line());
    assert_eq!(warnings(&reading), [""; 0]);
    let plan = reading.model.alignments[0].horizontal.as_ref().unwrap();
    let starts = plan.segments.iter().map(|segment| segment.start_point[0]);
    assert!(starts.eq((0..1500).map(|index| 10.0 * f64::from(index))));
}

#[test]
fn one_segment_that_departs_from_the_layout_is_found() {
    let text = long_line();
    let flawed = edited(&text, "((12340.,0.))", "((12340.,0.02))");
    assert!(warnings(&read(flawed)).contains(&"curve-mismatch"));
}

//! Any bytes through `extents`, along a fixed curve. Every reach is finite and in order.

#![no_main]

use chainage::{
    Alignment, ExtentsOptions, HorizontalAlignment, HorizontalKind, HorizontalSegment, Model,
    ReadOptions,
};

/// With a line of its own, the job reads the shapes of a file that has no sound alignment.
fn line() -> Model {
    let kind = HorizontalKind::CircularArc;
    let arc = HorizontalSegment::new(kind, [0.0, 0.0], 0.0, 200.0, [100.0; 2]);
    let mut model = Model::new("Line");
    let plan = HorizontalAlignment::new(vec![arc]);
    model.alignments.push(Alignment::new("Arc", plan));
    model
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut read = ReadOptions::default();
    read.keep_going = true;
    let options = ExtentsOptions::default().with_read(read).with_along(line());
    let Ok(extents) = options.measure_from(bytes, "input") else {
        return;
    };
    for row in &extents.rows {
        let ranges = [
            [row.distance, row.to_distance],
            [row.min_offset_right, row.max_offset_right],
            [row.min_z, row.max_z],
        ];
        for [least, most] in ranges {
            assert!(least.is_finite() && most.is_finite() && least <= most);
        }
    }
});

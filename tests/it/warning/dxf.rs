//! DXF.

use chainage::Format;

use super::inputs::{Written, eastward, gradient, tilted_eastward, with_profile, write};
use super::twins::{Twins, cases};

cases! { drawn_flat, distorted_plan }

fn drawn_flat() -> Twins<Written> {
    let twins = Twins::new(400.0, 300.0)
        .map(|length| with_profile(vec![gradient(0.0, length, 10.0, 0.0)]))
        .map(|model| write(&model, Format::Dxf));
    assert!(twins.flawed.text.contains("Line-No profile"));
    assert!(!twins.sound.text.contains("Line-No profile"));
    twins
}

fn distorted_plan() -> Twins<Written> {
    let twins = Twins::new(eastward(), tilted_eastward()).map(|model| write(&model, Format::Dxf));
    assert!(twins.flawed.text.contains("LWPOLYLINE"));
    assert!(!twins.sound.text.contains("LWPOLYLINE"));
    twins
}

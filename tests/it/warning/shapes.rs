//! Shapes of products.

use chainage::Extents;

use super::twins::{Twins, cases};
use crate::extents::shapes::notation::{
    BLOCK, BLOCK_BOUNDS, CHORDS, along_x, bounds, cornered, with_body,
};
use crate::support::common::assert_near;
use crate::support::step_text::Ifc;

cases! { broken_shape, unread_shape, doubtful_shape }

fn of_body(items: &str) -> Extents {
    along_x(&with_body(Ifc::empty(), items))
}

/// A block with a second item, of which the flawed one is left out.
fn beside_block(items: Twins<&str>) -> Twins<Extents> {
    let twins = items.map(|item| of_body(&format!("{BLOCK},{item}")));
    assert_near(bounds(&twins.flawed.rows[0]), BLOCK_BOUNDS, CHORDS);
    assert!(twins.sound.rows[0].is_complete && !twins.flawed.rows[0].is_complete);
    twins
}

fn broken_shape() -> Twins<Extents> {
    beside_block(Twins::new("<IFCSPHERE(#4,5.)>", "<IFCSPHERE(#4,$)>"))
}

fn unread_shape() -> Twins<Extents> {
    beside_block(Twins::new(
        "<IFCSPHERE(#4,5.)>",
        "<IFCSPHERICALSURFACE(#4,5.)>",
    ))
}

fn doubtful_shape() -> Twins<Extents> {
    let twins = Twins::new(std::f64::consts::FRAC_PI_2, 90.0).map(|angle| {
        let (profile, axis) = (cornered(2.0, 1.0), "<IFCAXIS1PLACEMENT(#1,<D 0,1,0>)>");
        of_body(&format!(
            "<IFCREVOLVEDAREASOLID({profile},$,{axis},{angle:?})>"
        ))
    });
    let quarter = [0.0, 2.0, 0.0, 1.0, -2.0, 0.0];
    assert_near(bounds(&twins.flawed.rows[0]), quarter, CHORDS);
    twins
}

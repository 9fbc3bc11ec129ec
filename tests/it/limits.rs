//! What is past a limit is refused, and what is long but below one is read.

use chainage::{
    DistanceExpression, ErrorKind, Format, HorizontalKind, LocatedClass, LocatedElement, Location,
};

use crate::support::common::*;
use crate::support::step_text::Ifc;

/// Long enough to overflow the stack if anything recursed along it, and to stall if anything were
/// quadratic.
const LONG: usize = 30_000;

#[test]
fn limits_refuse_with_their_name() {
    let text = Ifc::straight().text();
    let deep = edited(
        &text,
        "0.,0.,400.",
        &format!("0.,0.,{}", "(".repeat(100_000)),
    );
    assert!(try_read(deep).unwrap_err().message().contains("nest"));
    let winding = try_read(edited(
        &text,
        "0.,0.,400.,$,.LINE.",
        "0.,1.E-6,400.,$,.CLOTHOID.",
    ))
    .unwrap_err();
    assert_eq!(winding.kind(), ErrorKind::Limit, "{winding}");
    assert!(
        Desk::new()
            .refusal("points railway.ifc --every 1e-9")
            .contains("limit")
    );
}

#[test]
fn an_archive_that_declares_too_much_is_refused_unread() {
    let desk = Desk::new();
    desk.ok("convert road.ifc a.ifczip");
    let mut bytes = std::fs::read(desk.path("a.ifczip")).unwrap();
    let directory = bytes
        .windows(4)
        .rposition(|mark| mark == b"PK\x01\x02")
        .unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&0xf000_0000_u32.to_le_bytes());
    assert_eq!(try_read(bytes).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_long_chain_of_placements_is_followed() {
    let mut file = Ifc::straight();
    let (step, mut placement) = (
        file.axes_3d("0.,0.,0.5", "1.,0.,0."),
        file.linear(100.0, "$,$,$", "#25"),
    );
    for _ in 0..LONG {
        placement = file.add(&format!("IFCLOCALPLACEMENT({placement},{step})"));
    }
    file.product("IFCSIGNAL", "Top", &placement);
    let model = read(file.text()).model;
    assert_near(
        model.network().unwrap().placements()[0].at.frame.origin,
        [100.0, 300.0, LONG as f64 / 2.0],
        1e-9,
    );
}

#[test]
fn a_long_alignment_with_a_long_chain_of_referents_is_read() {
    let mut model = read(Ifc::straight().text()).model;
    let (along, mut position) = (
        model.alignments[0].global_id,
        DistanceExpression::absolute(401.0),
    );
    for number in 0..LONG {
        model.alignments[0]
            .horizontal
            .as_mut()
            .unwrap()
            .append(HorizontalKind::Line, 1.0, 0.0)
            .unwrap();
        let post = LocatedElement::new(
            &number.to_string(),
            LocatedClass::Referent,
            along,
            Location::At(position),
        );
        position = DistanceExpression::relative(post.global_id, 1.0);
        model.located_elements.push(post);
    }
    model.located_elements.reverse();
    let model = read(written(&model, Format::Json)).model;
    assert_near(
        [model.network().unwrap().placements()[0].at.frame.origin[1]],
        [600.0 + LONG as f64],
        1e-6,
    );
}

#[test]
fn alignments_that_are_each_within_the_limits_are_bounded_together() {
    let mut model = read(edited(
        &Ifc::straight().text(),
        "0.,0.,400.,$,.LINE.",
        "0.,1.,400.,$,.CLOTHOID.",
    ))
    .model;
    let copy = |number: u128| {
        let mut copy = model.alignments[0].clone();
        copy.global_id = chainage::GlobalId::from_u128(1000 + number);
        copy
    };
    // Each makes 400 / 2π, or 64, turns at its tightest radius.
    model.alignments = (0..200).map(copy).collect();
    assert_eq!(model.network().unwrap_err().kind(), ErrorKind::Limit);

    let mut file = Ifc::empty();
    let points: Vec<_> = (0..2000).map(|x| format!("({x}.,{}.)", x % 2)).collect();
    let list = file.add(&format!(
        "IFCCARTESIANPOINTLIST2D(({}),$)",
        points.join(",")
    ));
    let curve = file.add(&format!("IFCINDEXEDPOLYCURVE({list},$,$)"));
    (0..600).for_each(|_| drop(file.alignment("Same", &curve)));
    assert_eq!(try_read(file.text()).unwrap_err().kind(), ErrorKind::Limit);
}

//! A file with unnamed relationships, positions in its private set and a type object for its
//! alignment, as version 0.1 writes them: it opens whole, and takes edits.

use chainage::{DistanceExpression, Location, Model, WriteOptions};

use super::other_program::PassedFile;
use crate::support::common::{Desk, assert_same, read};

const FILE: &str = include_str!("../../../../data/unnamed-positions.ifc");
const POST: usize = 0;
const SIGN: usize = 1;
const FENCE: usize = 2;

/// The base after `edit`, which has to read back as the edited model.
#[track_caller]
fn merged(base: &str, edit: impl FnOnce(&mut Model)) -> String {
    let mut model = read(base).model;
    edit(&mut model);
    let desk = Desk::new();
    desk.write("base.ifc", base);
    let mut options = WriteOptions::default();
    options.base = Some(desk.path("base.ifc"));
    options.write(&model, desk.path("out.ifc")).unwrap();
    let out = desk.read("out.ifc");
    assert_same(&model, &read(&out).model, 1e-9);
    out
}

fn fence(model: &Model) -> [f64; 2] {
    let network = model.network().unwrap();
    let all = network.placements();
    let fence = all.iter().find(|one| one.to.is_some()).unwrap();
    [fence.at.distance, fence.to.unwrap().distance]
}

#[test]
fn it_opens_whole_and_keeps_its_span_under_new_ids() {
    let model = read(FILE).model;
    let post = model.located_elements[POST].global_id;
    assert_eq!(model.located_elements.len(), 3);
    assert_eq!(
        model.located_elements[SIGN].locations,
        [Location::At(DistanceExpression::relative(post, 30.0))]
    );
    let [from, to] = [0.0, -80.0].map(|onward| DistanceExpression::relative(post, onward));
    assert_eq!(
        model.located_elements[FENCE].locations,
        [Location::FromTo(from, to.offset(4.0, 0.0))]
    );

    let mut file = PassedFile::new(FILE);
    file.renew_ids(&mut fastrand::Rng::with_seed(1));
    assert_eq!(fence(&read(file.text()).model), [200.0, 120.0]);
}

#[test]
fn an_edit_leaves_the_positions_that_it_does_not_touch() {
    assert_eq!(merged(FILE, |_| {}), FILE);
    let out = merged(FILE, |model| {
        model.located_elements[SIGN].name = Some("Board".into())
    });
    assert_eq!(out, FILE.replace("'Sign'", "'Board'"));
    merged(FILE, |model| {
        model.alignments[0].start_station = Some(5000.0)
    });
}

#[test]
fn an_edit_restates_the_positions_that_it_touches() {
    let at = |distance| vec![Location::At(DistanceExpression::absolute(distance))];
    let out = merged(FILE, |model| {
        model.located_elements[POST].locations = at(300.0)
    });
    assert_eq!(fence(&read(&out).model), [300.0, 220.0]);
    merged(FILE, |model| {
        model.located_elements[FENCE].locations = at(10.0)
    });
    merged(FILE, |model| drop(model.located_elements.remove(FENCE)));
    for onward in [0.0, 45.0] {
        let out = merged(FILE, |model| {
            let post = model.located_elements[POST].global_id;
            model.located_elements[SIGN].locations =
                vec![Location::At(DistanceExpression::relative(post, onward))];
        });
        assert_eq!(out.matches("'Position1'").count(), 1);
    }
}

#[test]
fn an_edit_of_the_alignments_type_makes_it_the_object_type() {
    let out = merged(FILE, |model| model.types[0].name = Some("Siding".into()));
    assert!(!out.contains("IFCTYPEPRODUCT") && out.contains(".USERDEFINED."));
}

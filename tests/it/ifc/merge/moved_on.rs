//! A model that is merged into a base which has changed since.

use chainage::{
    Format, LocatedClass, LocatedElement, Model, Orientation, Property, ReadOptions, WriteOptions,
};

use super::checked::{merged, try_merge};
use super::furnished::{at, furnished, named, remove_named};
use crate::support::common::{Desk, assert_same, edited, read, sample, written};

type Edit = fn(&mut Model);

fn add_sign(model: &mut Model, name: &str) {
    let (class, along) = (
        LocatedClass::LinearPhysicalElement,
        model.alignments[0].global_id,
    );
    let sign = LocatedElement::new(name, class, along, at(10.0, 1.0)[0]);
    model.located_elements.push(sign);
}

fn set_text(model: &mut Model, name: &str, text: &str) {
    let sets = &mut named(model, "M1").property_sets;
    sets.insert("Plate", name, Property::label(text));
}

/// No two of these change the same field.
const INDEPENDENT: [Edit; 11] = [
    |model| named(model, "M1").description = Some("Tall".into()),
    |model| named(model, "M1").ifc.tag = Some("7".into()),
    |model| named(model, "M1").locations = at(120.125, -2.0),
    |model| named(model, "M1").orientation = Orientation::turned(0.3),
    |model| set_text(model, "Colour", "red"),
    |model| set_text(model, "Text", "Stop"),
    |model| drop(named(model, "M1").property_sets.remove("Plate", "Width")),
    |model| remove_named(model, "M2"),
    |model| add_sign(model, "New"),
    |model| model.alignments[0].main_vertical.as_mut().unwrap().segments[0].start_height = 0.1,
    |model| model.project.name = Some("Renamed".into()),
];

/// The model of `base` with an edit, after a trip through its file.
fn model_with(base: &str, edit: impl FnOnce(&mut Model)) -> Model {
    let mut model = read(base).model;
    edit(&mut model);
    read(written(&model, Format::Json)).model
}

#[test]
fn edits_of_different_fields_both_survive() {
    let base = furnished().text();
    let models = INDEPENDENT.map(|edit| model_with(&base, edit));
    for (first, theirs) in INDEPENDENT.iter().enumerate() {
        let later = merged(&base, theirs);
        for step in [1, 2, 5, 10] {
            let second = (first + step) % INDEPENDENT.len();
            let (out, _) = try_merge(&later, &models[second]).unwrap();
            let in_turn = merged(&later, INDEPENDENT[second]);
            assert_same(&read(out).model, &read(in_turn).model, 1e-9);
        }
    }
}

#[test]
fn merging_again_onto_the_result_changes_nothing() {
    let base = furnished().text();
    let model = model_with(&base, |model| {
        INDEPENDENT.iter().for_each(|edit| edit(model))
    });
    let (once, _) = try_merge(&base, &model).unwrap();
    assert_eq!(try_merge(&once, &model).unwrap().0, once);
}

#[test]
fn an_edit_that_the_base_spells_otherwise_is_no_conflict_the_second_time() {
    let base = sample("road.ifc");
    let model = model_with(&base, |model| {
        let sign = named(model, "Curve ahead");
        sign.orientation.ref_direction = [3.0, 4.0, 0.0];
        sign.locations = at(1000.0 / 3.0, 0.1);
        model.alignments[0].horizontal.as_mut().unwrap().segments[0].start_direction += 1e-7;
    });
    let (once, _) = try_merge(&base, &model).unwrap();
    assert_eq!(try_merge(&once, &model).unwrap().0, once);
}

#[test]
fn a_true_conflict_is_refused_with_its_object_and_its_field() {
    let move_on: Edit = |model| named(model, "M1").locations = at(130.0, -2.0);
    let remove: Edit = |model| remove_named(model, "M1");
    let conflicts: [(Edit, Edit, &str); 5] = [
        (INDEPENDENT[2], move_on, "both have changed locations"),
        (
            INDEPENDENT[4],
            |model| set_text(model, "Colour", "blue"),
            "changed Plate.Colour",
        ),
        (
            INDEPENDENT[6],
            |model| set_text(model, "Width", "wide"),
            "changed Plate.Width",
        ),
        (
            move_on,
            remove,
            "the model removes it, and the base has changed it",
        ),
        (
            remove,
            move_on,
            "the base removes it, and the model has changed it",
        ),
    ];
    let base = furnished().text();
    for (theirs, ours, words) in conflicts {
        let error = try_merge(&merged(&base, theirs), &model_with(&base, ours)).unwrap_err();
        let message = error.message();
        assert!(
            message.contains("IfcSignal 'M1'") && message.contains(words),
            "{message}"
        );
    }
}

#[test]
fn removing_what_later_work_needs_is_a_conflict() {
    let base = furnished().text();
    let later = merged(&base, |model| add_sign(model, "New"));
    let model = model_with(&base, |model| {
        model.alignments.clear();
        model.located_elements.clear();
    });
    let error = try_merge(&later, &model).unwrap_err();
    assert!(error.message().contains("'New'"), "{error}");

    let desk = Desk::new();
    let mut options = WriteOptions::default();
    options.base = Some(desk.write("base.ifc", later).path("base.ifc"));
    options.force = true;
    options.write(&model, desk.path("out.ifc")).unwrap();
    assert!(!desk.read("out.ifc").contains("'New'"));
}

#[test]
fn a_model_without_its_property_sets_leaves_them_in_the_base() {
    let base = furnished().text();
    let mut options = ReadOptions::default();
    options.skip_property_sets = true;
    let mut model = options.read_from(base.as_bytes(), "base").unwrap().model;
    let edit = |model: &mut Model| {
        set_text(model, "Width", "wide");
        remove_named(model, "M2");
    };
    edit(&mut model);
    let model = read(written(&model, Format::Json)).model;
    assert_eq!(try_merge(&base, &model).unwrap().0, merged(&base, edit));
}

#[test]
fn what_is_skipped_in_a_model_file_stays_in_the_base() {
    let base = furnished().text();
    let text = written(&read(&base).model, Format::Json);
    let flawed = edited(&text, "\"distanceAlongFromStart\": 100.0, ", "");
    let mut options = ReadOptions::default();
    options.keep_going = true;
    let reading = options.read_from(flawed.as_bytes(), "flawed").unwrap();
    assert_eq!(reading.report.skipped().len(), 1);
    let model = read(written(&reading.model, Format::Json)).model;
    assert_eq!(try_merge(&base, &model).unwrap().0, base);
}

#[test]
fn an_edit_leaves_the_baseline_as_it_is_and_a_file_without_it_still_merges() {
    let base = furnished().text();
    let [before, after] = [model_with(&base, |_| ()), model_with(&base, INDEPENDENT[7])];
    let [before, after] = [before, after].map(|model| written(&model, Format::Json));
    let (head, baseline) = after.split_once(",\n  \"baseline\"").unwrap();
    assert!(before.ends_with(baseline));

    let bare = read(format!("{head}}}")).model;
    assert_eq!(bare, read(&after).model);
    assert_eq!(
        try_merge(&base, &bare).unwrap().0,
        merged(&base, INDEPENDENT[7])
    );
}

#[test]
fn a_file_of_version_1_lacks_the_units_of_properties_and_does_not_remove_them() {
    let mut ifc = furnished();
    let unit = ifc.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)");
    ifc.edit("IFCLENGTHMEASURE(0.5),$", &format!("IFCREAL(500.),{unit}"));
    let base = ifc.text();
    let mut model = read(&base).model;
    let width = Property::new("IfcReal", chainage::PropertyValue::Real(0.5));
    named(&mut model, "M0")
        .property_sets
        .insert("Plate", "Width", width);
    model.forget_baseline();
    let text = edited(
        &written(&model, Format::Json),
        "\"version\": 2",
        "\"version\": 1",
    );
    assert_eq!(try_merge(&base, &read(text).model).unwrap().0, base);
}

/// Users' files have these hashes, so they can never change.
#[test]
fn the_hashes_are_frozen() {
    let text = written(&read(furnished().text()).model, Format::Json);
    let (_, baseline) = text.split_once("\"baseline\"").unwrap();
    let alignment = r#""vrgznhbjqqnphpwz": "cdglcwqjzlvbdrqshnchdgcbngclvlzhknpw"#;
    let mast = "nwnbqzdszlvblrkjhrrwvjbnbkzlwpjvljvsgzcqrzccwrnvcwjsvhcvsdsnvzgrndqzbchr kvjcgkkr";
    let set = r#""kvjcgkkrpnpwgsnd": "llcbzzqldvnd""#;
    for hashes in [alignment, mast, set] {
        assert!(baseline.contains(hashes), "{baseline}");
    }
}

//! What the model does not hold stays in the base, unless it hangs on something that is removed.

use chainage::{Format, Model, Property};

use super::checked::{assert_no_new_orphans, merged, try_merge};
use super::furnished::{
    MASTS, at, furnished, named, number_of, relates, remove_named, site, unseen_things,
};
use crate::support::common::{edited, read, written};
use crate::support::step_text::Ifc;

fn rename_set(model: &mut Model, element: &str, from: &str, to: &str) {
    let sets = &mut named(model, element).property_sets;
    let properties = sets.iter().filter(|(set, ..)| *set == from);
    let properties: Vec<_> = properties
        .map(|(_, n, p)| (n.to_owned(), p.clone()))
        .collect();
    for (name, property) in properties {
        sets.remove(from, &name);
        sets.insert(to, &name, property);
    }
}

/// Removes every site and type, and the references to them.
fn remove_containers(model: &mut Model) {
    model.elements.clear();
    model.types.clear();
    for element in &mut model.located_elements {
        (element.parent, element.type_definition) = (None, None);
    }
}

/// Makes one edit of the mast `name`, or of the model, and returns whether it removed the mast.
fn random_edit(rng: &mut fastrand::Rng, model: &mut Model, name: &str) -> bool {
    let number = f64::from(rng.u8(1..));
    let (set, property) = [("Plate", "Width"), ("Asset", "Owner")][rng.usize(..2)];
    let mast = named(model, name);
    match rng.u8(..11) {
        0 => mast.description = Some(number.to_string()),
        1 => mast.locations = at(number, 1.0),
        2 => mast
            .property_sets
            .insert(set, property, Property::length(number)),
        3 => drop(mast.property_sets.remove(set, property)),
        4 => mast.property_sets = Default::default(),
        5 => rename_set(model, name, set, &format!("{set} {number}")),
        6 => remove_containers(model),
        7 => model.alignments[0].start_station = Some(number),
        8 => model.alignments[0].horizontal.as_mut().unwrap().segments[0].length += number,
        9 => model.alignments[0].placement.origin[1] = number,
        _ => {
            remove_named(model, name);
            return true;
        }
    }
    false
}

#[test]
fn after_any_edit_each_unseen_thing_is_there_or_its_removal_was_asked_for() {
    let first = furnished().text();
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut base = first.clone();
        let mut standing: Vec<String> = (0..MASTS).map(|it| format!("M{it}")).collect();
        for _ in 0..3 {
            let mut model = read(&base).model;
            let mast = rng.usize(..standing.len());
            match rng.u8(..8) {
                0 => model = read(written(&model, Format::LandXml)).model,
                1 => model = read(written(&model, Format::Itwin)).model,
                _ if random_edit(&mut rng, &mut model, &standing[mast]) => {
                    standing.remove(mast);
                }
                _ => {}
            }
            let (out, _) = try_merge(&base, &model).unwrap();
            assert_no_new_orphans(&base, &out);
            base = out;
        }
        let mut expected = unseen_things(&first);
        let has_owner = |name: &&str| standing.iter().any(|mast| name[1..].starts_with(mast));
        expected.retain(|name| !name.starts_with("~M") || has_owner(name));
        assert_eq!(unseen_things(&base), expected, "seed {seed}");
        let [yard, region] = ["Yard", "Region"].map(|name| number_of(&base, name));
        for pair in [[region, yard], ["#9", region]] {
            assert!(relates(&base, "IFCRELAGGREGATES", &pair), "seed {seed}");
        }
    }
}

#[test]
fn a_renamed_set_keeps_its_record_and_a_shared_one_is_copied_whole() {
    let base = furnished().text();
    let out = merged(&base, |model| rename_set(model, "M0", "Plate", "Face"));
    assert_eq!(out, edited(&base, "'Plate'", "'Face'"));

    let out = merged(&base, |model| rename_set(model, "M1", "Asset", "Estate"));
    let table = number_of(&out, "~shared table");
    for name in ["Asset", "Estate"] {
        let set = out.lines().find(|line| line.contains(&format!("'{name}'")));
        assert!(set.unwrap().contains(table), "{name}");
    }
}

#[test]
fn a_new_property_may_not_take_the_name_of_an_unseen_one() {
    let base = furnished().text();
    let mut model = read(&base).model;
    let sets = &mut named(&mut model, "M1").property_sets;
    sets.insert("Plate", "~M1 range", Property::label("wide"));
    let error = try_merge(&base, &model).unwrap_err();
    assert!(
        error.message().contains("IfcPropertyBoundedValue"),
        "{error}"
    );
}

#[test]
fn a_merge_names_what_it_removes_and_what_hung_on_that() {
    let base = furnished().text();
    let mut model = read(&base).model;
    remove_named(&mut model, "M0");
    named(&mut model, "M1")
        .property_sets
        .remove("Plate", "Width");
    let (_, report) = try_merge(&base, &model).unwrap();
    let removed = report.removed().iter();
    let removed: Vec<_> = removed.map(|it| (it.class, it.name.as_str())).collect();
    let expected = [
        ("IfcSignal", "M0"),
        ("IfcMember", "~M0 part"),
        ("IfcOpeningElement", "~M0 opening"),
        ("IfcDistributionPort", "~M0 port"),
        ("IfcLamp", "Lamp"),
        ("IfcPropertySet", "Plate"),
    ];
    assert_eq!(removed, expected);
}

#[test]
fn a_product_that_is_edited_outlives_the_one_that_it_was_placed_on() {
    let out = merged(&furnished().text(), |model| {
        remove_named(model, "M0");
        named(model, "Lamp").locations = at(75.0, 1.0);
    });
    assert!(out.contains("'Lamp'") && !out.contains("'M0'"));
}

#[test]
fn a_placement_that_another_product_still_has_keeps_what_is_placed_on_it() {
    let mut ifc = Ifc::straight();
    let placement = ifc.linear(100.0, "$,$,$", "#31");
    let on_both = ifc.local(&placement, "0.,0.,3.", "1.,0.,0.");
    for (name, placement) in [("A", &placement), ("B", &placement), ("Lamp", &on_both)] {
        ifc.product("IFCSIGNAL", name, placement);
    }
    assert!(merged(&ifc.text(), |model| remove_named(model, "A")).contains("'Lamp'"));
}

#[test]
fn an_alignment_whose_site_is_removed_goes_into_the_project() {
    let mut ifc = Ifc::straight();
    let yard = site(&mut ifc, "Yard");
    ifc.edit("#9,(#34));", &format!("#9,({yard}));"));
    ifc.rooted(
        "IFCRELCONTAINEDINSPATIALSTRUCTURE",
        &format!("$,$,(#34),{yard}"),
    );
    let out = merged(&ifc.text(), |model| {
        model.elements.clear();
        model.alignments[0].linear_element_source = None;
    });
    assert!(!out.contains("'Yard'") && relates(&out, "IFCRELAGGREGATES", &["#9", "#34"]));
}

#[test]
fn an_added_context_joins_the_others_of_the_project() {
    let mut ifc = Ifc::straight();
    let geometric = "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#4,$)";
    ifc.edit(geometric, "IFCREPRESENTATIONCONTEXT($,'Sketch')");
    let mut model = read(ifc.text()).model;
    let mut copy = model.alignments[0].clone();
    copy.global_id = copy.global_id.derive("copy");
    model.alignments.push(copy);
    let (out, _) = try_merge(&ifc.text(), &model).unwrap();
    assert!(out.contains("$,(#5,#"), "{out}");
}

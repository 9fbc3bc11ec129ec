//! What removing an instance does to its referrers.

use chainage::{InstanceId, Value};

use super::{YARD, global_id, ifc, line, numbers, parts, text, to};

fn ids<const N: usize>(numbers: [u64; N]) -> Vec<InstanceId> {
    numbers.map(InstanceId::new).into()
}

#[test]
fn an_instance_leaves_lists_and_takes_an_emptied_relationship_along() {
    let mut file = ifc(YARD);
    let removal = file.remove(4).unwrap();
    assert_eq!((removal.removed, removal.changed), (ids([4, 10]), ids([7])));
    assert!(line(&file, 7).ends_with("(#5),#6);"));
    assert_eq!(numbers(file.instances()), [1, 2, 3, 5, 6, 7, 8, 9, 11]);
    assert_eq!(file.remove(4).unwrap_err().message(), "#4 has been removed");
    assert_eq!(file.remove(6).unwrap().removed, ids([6, 7]));
    assert!(file.by_id(5).unwrap().referrers().is_empty());
}

#[test]
fn an_optional_attribute_is_unset() {
    let mut file = ifc(&format!(
        "{YARD}#12=IFCSIGNTYPE('x',$,'T',$,$,(#9),$,$,$,.MARKER.);\n"
    ));
    file.remove(3).unwrap();
    file.remove(9).unwrap();
    assert!(
        file.by_id(4)
            .unwrap()
            .get("ObjectPlacement")
            .unwrap()
            .is_unset()
    );
    assert!(
        file.by_id(12)
            .unwrap()
            .get("HasPropertySets")
            .unwrap()
            .is_unset()
    );
}

#[test]
fn an_instance_that_another_requires_stays() {
    let data = format!("{YARD}#12=IFCCARTESIANPOINT((1.,1.));\n#13=IFCPOLYLINE((#1,#12));\n");
    let mut file = ifc(&data);
    for (id, referrer) in [(2, 3), (8, 9), (12, 13)] {
        let error = file.remove(id).unwrap_err();
        assert_eq!(
            (error.code(), error.instance()),
            ("against-schema", Some(referrer))
        );
    }
    assert_eq!(text(&file), text(&ifc(&data)));

    file.allow_incomplete(true);
    file.remove(2).unwrap();
    assert_eq!(line(&file, 3), "#3=IFCLOCALPLACEMENT($,$);");
    assert_eq!(numbers(file.incomplete()), [3]);
}

#[test]
fn a_broken_referrer_refuses_the_removal_until_it_is_gone() {
    let mut file = ifc(&format!("{YARD}#12=IFCRELNESTS(?,#5);\n"));
    assert_eq!(file.remove(5).unwrap_err().instance(), Some(12));
    file.remove(12).unwrap();
    file.remove(5).unwrap();
}

#[test]
fn an_emptied_relationship_may_be_filled_again_or_is_not_written() {
    let mut file = ifc(YARD);
    file.allow_incomplete(true);
    assert_eq!(file.remove(4).unwrap().removed, ids([4]));
    assert!(line(&file, 10).ends_with("(),#9);"));
    let report = file.write_to(Vec::new()).unwrap();
    assert!(report.warnings().is_empty() && report.left_out().count() == 1);
    assert!(!text(&file).contains("#10="));
    file.set(10, "RelatedObjects", [to(5)]).unwrap();
    assert!(text(&file).contains("(#5),#9);"));
}

#[test]
fn in_another_schema_references_are_dropped_or_unset() {
    let mut file = parts();
    assert_eq!(file.remove(1).unwrap().changed, ids([2, 3]));
    assert_eq!(
        line(&file, 2),
        "#2=(LENGTH_UNIT() NAMED_UNIT(*,$) SI_UNIT(.MILLI.,(#3)));"
    );
    assert_eq!(line(&file, 3), "#3=EDGE($,\"0FF\",.U.);");
}

/// Work in the square of this count would take the test minutes.
#[test]
fn a_long_list_is_emptied_one_item_at_a_time() {
    const COUNT: u64 = 10_000;
    let mut file = ifc(YARD);
    let signs = (0..COUNT).map(|n| {
        file.create("IfcSign", [("GlobalId", global_id(100 + n))])
            .unwrap()
    });
    let signs: Vec<_> = signs.collect();
    file.set(7, "RelatedElements", signs.clone()).unwrap();
    let mut file = super::open(text(&file));
    for (done, &sign) in signs.iter().enumerate() {
        let containment = file
            .by_id(sign)
            .unwrap()
            .inverse("ContainedInStructure")
            .unwrap()[0];
        assert_eq!(containment.get("RelatingStructure").unwrap(), to(6));
        if done % 2499 == 0 {
            assert_eq!(
                containment.get(4).unwrap(),
                Value::from(signs[done..].to_vec())
            );
        }
        file.set(7, "Name", "Signs").unwrap();
        file.remove(sign).unwrap();
    }
    assert!(!file.contains(7));
}

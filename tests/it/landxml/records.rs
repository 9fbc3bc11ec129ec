//! Our features, once another program has changed the LandXML beside them.

use chainage::{Alignment, Format, GlobalId, Model};

use super::helpers::along_straight;
use crate::support::common::{edited, read, warnings, written};

#[test]
fn a_new_global_id_beats_the_record() {
    let model = along_straight("").model;
    let (old, new) = (model.alignments[0].global_id, GlobalId::from_name("new"));
    let text = written(&model, Format::LandXml);
    let reading = read(edited(
        &text,
        &format!("oID=\"{old}"),
        &format!("oID=\"{new}"),
    ));
    assert_eq!(reading.model.alignments[0].global_id, new);
}

/// The file of a straight that is `length` long, with a child that shares it.
fn family(length: f64) -> String {
    let mut model: Model = along_straight("").model;
    let parent = &mut model.alignments[0];
    parent.horizontal.as_mut().unwrap().segments[0].length = length;
    let mut child = Alignment::default();
    child.global_id = GlobalId::from_name("child");
    child.name = Some("Child".into());
    child.parent = Some(parent.global_id);
    model.alignments.push(child);
    written(&model, Format::LandXml)
}

#[test]
fn a_child_keeps_its_own_plan_if_the_parent_is_replaced_by_a_later_export() {
    let [old, new] = [1000.0, 700.0].map(family);
    assert_eq!(warnings(&read(&old)), [""; 0]);
    let child = "<Alignment name=\"Child\"";
    let [(_, old_child), (new_parent, _)] = [&old, &new].map(|it| it.split_once(child).unwrap());
    let reading = read(format!("{new_parent}{child}{old_child}"));
    let network = reading.model.network().unwrap();
    assert_eq!(network.centreline("Child").unwrap().length(), 1000.0);
    assert_eq!(warnings(&reading), ["edited"]);
}

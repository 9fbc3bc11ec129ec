//! The schema wants every alignment to have a name of its own.

use std::collections::BTreeSet;

use chainage::{Format, GlobalId, Model};

use super::helpers::along_straight;
use crate::support::common::{read, written};

#[test]
fn names_differ_in_the_file_and_come_back_as_they_were() {
    let mut model = along_straight("").model;
    let first = model.alignments.remove(0);
    let id = |number: usize| GlobalId::from_name(&number.to_string());
    let like_a_second = format!("A ({})", id(2));
    for (number, name) in ["A", "A", &like_a_second, "a"].into_iter().enumerate() {
        let mut alignment = first.clone();
        (alignment.global_id, alignment.name) = (id(number), Some(name.into()));
        model.alignments.push(alignment);
    }
    let text = written(&model, Format::LandXml);
    let tags = text.split("<Alignment name=\"").skip(1);
    let in_file: BTreeSet<_> = tags.map(|tag| tag.split('"').next()).collect();
    assert_eq!(in_file.len(), 4);
    let names = |model: Model| model.alignments.into_iter().map(|it| it.name);
    assert!(names(read(text).model).eq(names(model)));
}

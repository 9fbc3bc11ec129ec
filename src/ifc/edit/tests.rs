//! The editor on a file of a few placements.

use super::editor::Editor;
use super::original::OriginalFile;
use super::removal::{remove, remove_orphans};
use crate::graph::Graph;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::store::Store;
use crate::instance_id::InstanceId;
use crate::schema::Edition;
use crate::step::{Document, Edit};
use crate::warning::Warnings;

/// #3 and #4 share a point, #5 has one of its own, and #7 refers to an instance that is missing.
const FILE: &str = "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4X3_ADD2'));ENDSEC;DATA;
    #1=IFCCARTESIANPOINT((0.,0.));
    #2=IFCCARTESIANPOINT((5.,0.));
    #3=IFCAXIS2PLACEMENT2D(#1,$);
    #4=IFCAXIS2PLACEMENT2D(#1,$);
    #5=IFCAXIS2PLACEMENT2D(#2,$);
    #6=IFCLOCALPLACEMENT($,#5);
    #7=IFCLOCALPLACEMENT(#6,#8);
    ENDSEC;END-ISO-10303-21;";

/// Each instance that `edit` sets, such as `#2`, or removes, such as `-#2`.
fn touched(edit: impl FnOnce(&mut Editor<'_>)) -> Vec<String> {
    let document = Document::parse(FILE.as_bytes().to_vec(), &mut Warnings::default()).unwrap();
    let graph = Graph::new(&document, Edition::Add2);
    let original = OriginalFile::new(&graph);
    let mut editor = Editor::new(&original);
    edit(&mut editor);
    remove_orphans(&mut editor).unwrap();
    let describe = |(id, edit): (InstanceId, &Edit)| match edit {
        Edit::Set { .. } => format!("{id}"),
        Edit::Remove => format!("-{id}"),
    };
    editor.into_edits().iter().map(describe).collect()
}

fn moved(placement: u64, to: [f64; 2]) -> Vec<String> {
    let placement = InstanceId::new(placement);
    touched(|editor| editor.set(placement, "Location", Node::point(&to)).unwrap())
}

#[test]
fn an_instance_with_one_user_is_changed_in_place() {
    assert_eq!(moved(5, [6.0, 0.0]), ["#2"]);
}

#[test]
fn a_shared_instance_is_copied_to_a_number_that_nothing_refers_to() {
    assert_eq!(moved(3, [6.0, 0.0]), ["#3", "#9"]);
}

#[test]
fn rounding_is_no_change() {
    assert_eq!(moved(5, [5.0_f64.next_up(), 0.0]), [""; 0]);
}

#[test]
fn a_removal_takes_along_what_requires_the_instance_and_unsets_the_rest() {
    let touched = touched(|editor| remove(editor, [InstanceId::new(2)]).unwrap());
    assert_eq!(touched, ["-#2", "-#5", "-#6", "#7"]);
}

#[test]
fn a_resource_goes_with_its_last_user() {
    let touched = touched(|editor| {
        let point = Item::reference(editor.add(Node::point(&[1.0, 1.0])).unwrap());
        for placement in [3, 4].map(InstanceId::new) {
            editor.set(placement, "Location", point.clone()).unwrap();
        }
    });
    assert_eq!(touched, ["-#1", "#3", "#4", "#9"]);
}

//! Derived GlobalIds are stored in users' files, so they may never change.
//!
//! The expected ids are those of release 0.1.0, or of Python's `uuid.uuid5` where a test says so.

use chainage::{Alignment, HorizontalAlignment, HorizontalKind, HorizontalSegment};

use crate::support::common::{Desk, read};

/// Its names have quotes, control characters, combining marks and a no-break space. Its numbers lie
/// on both sides of the change to an exponent, and one is halfway between two shortest decimals.
const WITHOUT_IDS: &str = r#"{"format": "chainage", "version": 1, "project": {"name": "Su\u0308d \"A\""},
 "elements": [{"name": "ที่ 1\u00a0हिंदी", "ifc": {"class": "IfcSite"}}, {}],
 "alignments": [
   {"name": "it's\ta\\b"},
   {"globalId": "0Alignment000000000001", "horizontal": {"segments": [
     {"type": "line", "startPoint": [0, 0], "startDirection": 0, "length": 100}]}}],
 "locatedElements": [
   {"along": "0Alignment000000000001", "locations": [{"atPosition":
     {"distanceAlongFromStart": 0.00001, "verticalOffsetFromILinearElement": -0.0}}]},
   {"along": "0Alignment000000000001", "name": "Wall", "locations": [{
     "fromPosition": {"distanceAlongFromStart": 0.0001, "lateralOffsetFromILinearElement": 2.5},
     "toPosition": {"distanceAlongFromStart": 64.000030517578125}}]}]}"#;

#[test]
fn objects_with_no_id_in_a_model_file_get_the_ids_of_the_first_release() {
    let model = read(WITHOUT_IDS).model;
    for (id, expected) in [
        (model.project.global_id, "3ItCiV7x5Ix9hEK5nM9K8$"),
        (model.elements[0].global_id, "0OHAynExbNae8wf8jmZ549"),
        (model.elements[1].global_id, "0nwN_ldwPKTPAmmEyFe4oH"),
        (model.alignments[0].global_id, "27uWnDGijQmxvuRtTK4CHd"),
        (
            model.located_elements[0].global_id,
            "0xNJBce0nUZQ2Ky9_9rnNW",
        ),
        (
            model.located_elements[1].global_id,
            "2OJ5TL_71UdRlIaB2MZPi1",
        ),
    ] {
        assert_eq!(id.to_string(), expected);
    }
}

#[test]
fn a_row_with_no_id_gets_the_id_of_the_first_release() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        "distance,offset_right,rotation_deg,class\n100,3,180,IfcSign\n",
    );
    desk.ok("place railway.ifc t.csv out.ifc");
    let rows = desk.table("placements out.ifc --class IfcSign");
    assert_eq!(rows[0]["global_id"], "3oOmzswUzLnfvtn_1a_693");
}

#[test]
fn a_new_alignment_has_the_uuid5_of_its_name_and_first_point() {
    let id_of = |segments| {
        let alignment = Alignment::new("A1", HorizontalAlignment::new(segments));
        alignment.global_id.to_string()
    };
    // uuid5(uuid5(NIL, "A1"), "alignment None")
    assert_eq!(id_of(Vec::new()), "1CFYKA46XKExysm5kfFSV3");
    // uuid5(uuid5(NIL, "A1"), "alignment Some([452404.952, 1000000000000000.3])")
    let start = [452_404.952, 1e15 + 0.25];
    let line = HorizontalSegment::new(HorizontalKind::Line, start, 0.0, 1.0, [0.0; 2]);
    assert_eq!(id_of(vec![line]), "10ARBq7BnUtwrybqJoIecv");
}

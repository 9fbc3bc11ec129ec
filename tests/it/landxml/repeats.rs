//! Many children of one long plan, in the formats that repeat it for each.

use chainage::{Alignment, Format, GlobalId, HorizontalKind, WriteOptions};

use super::helpers::along_straight;

#[test]
fn a_plan_that_would_be_repeated_past_the_limit_is_refused_before_any_output() {
    let mut model = along_straight("").model;
    let parent = model.alignments[0].global_id;
    let plan = model.alignments[0].horizontal.as_mut().unwrap();
    for radius in [300.0, -300.0].repeat(250) {
        plan.append(HorizontalKind::CircularArc, 100.0, radius)
            .unwrap();
    }
    for number in 0..5000 {
        let mut child = Alignment::default();
        child.global_id = GlobalId::from_name(&number.to_string());
        child.parent = Some(parent);
        model.alignments.push(child);
    }
    for format in [Format::LandXml, Format::Itwin, Format::GeoJson] {
        let mut options = WriteOptions::default();
        options.format = Some(format);
        let mut bytes = Vec::new();
        let error = options.write_to(&model, &mut bytes).unwrap_err();
        assert!(
            error.to_string().contains("5000 child alignments"),
            "{error}"
        );
        assert!(bytes.is_empty());
    }
}

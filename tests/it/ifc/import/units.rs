//! Units and the map conversion.

use std::f64::consts::{FRAC_PI_2, PI};

use super::probes::{position_in, with_signal};
use crate::support::common::*;
use crate::support::step_text::Ifc;

#[test]
fn units_count_by_their_factor_and_not_their_name() {
    let mut file = Ifc::straight();
    let mut converted = |kind: &str, measure: &str, base: &str| {
        let size = file.add(&format!("IFCMEASUREWITHUNIT({measure},{base})"));
        file.add(&format!(
            "IFCCONVERSIONBASEDUNIT($,.{kind}.,'metre',{size})"
        ))
    };
    let inch = converted("LENGTHUNIT", "IFCLENGTHMEASURE(0.0254)", "#6");
    let (foot, grad) = (
        converted("LENGTHUNIT", "IFCLENGTHMEASURE(12.)", &inch),
        converted(
            "PLANEANGLEUNIT",
            "IFCPLANEANGLEMEASURE(0.015707963267948967)",
            "#7",
        ),
    );
    let height = file.add("IFCPROPERTYSINGLEVALUE('Height',$,IFCPOSITIVELENGTHMEASURE(10.),$)");
    let width = file.add(&format!(
        "IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(10.),{inch})"
    ));
    file.properties("#34", "Size", &format!("{height},{width}"));
    let text = edited(
        &with_signal(file, "3.,$,$", "#31"),
        "((#6,#7))",
        &format!("(({foot},{grad}))"),
    )
    .replace("1.5707963267948966", "100.");
    let model = read(&text).model;
    assert_near(
        position_in(&model, "S").frame.origin,
        [97.0, 300.0, 85.0].map(|feet| feet * 0.3048),
        1e-9,
    );
    let value = |name| {
        model.alignments[0]
            .property_sets
            .get("Size", name)
            .unwrap()
            .value
            .as_number()
            .unwrap()
    };
    assert_near([value("Height"), value("Width")], [3.048, 0.254], 1e-12);
    assert_eq!(
        (&*model.units.length.name, &*model.units.angle.name),
        ("foot", "grad")
    );
}

#[test]
fn the_map_conversion_scales_turns_and_shifts() {
    let mut file = Ifc::straight();
    let crs = file.add("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#50)");
    file.add(&format!(
        "IFCMAPCONVERSIONSCALED(#5,{crs},500000.,5000000.,7.,0.,2.,0.001,2.,3.,1.)"
    ));
    let desk = Desk::new();
    desk.write(
        "a.ifc",
        edited(
            &file.text(),
            "$,.METRE.);",
            ".MILLI.,.METRE.);\n#50=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
        ),
    );
    let row = &desk.table("points a.ifc --at=0 --map")[0];
    assert_near(
        ["x", "y", "z", "direction"].map(|column| number(row, column).abs()),
        [499_999.4, 5_000_000.2, 7.01, PI],
        1e-9,
    );
    assert_near(
        [number(&desk.table("points a.ifc --at=0")[0], "direction")],
        [FRAC_PI_2],
        1e-12,
    );
}

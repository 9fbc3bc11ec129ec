//! Extents as linear locations.

use chainage::{ExtentsOptions, RecordOptions, Recording, Report};

use super::twins::{Reported, Twins, cases};
use crate::extents::record::scene::{assert_span, beside, block, locations, proxy, record_with};
use crate::support::common::read;
use crate::support::step_text::Ifc;

cases! { extent_along_another, extents_as_properties, extents_rescaled }

impl Reported for (String, Recording) {
    fn report(&self) -> &Report {
        &self.1.report
    }
}

fn along(line: &Ifc) -> RecordOptions {
    let measuring = ExtentsOptions::default().with_along(read(line.text()).model);
    RecordOptions::default().with_extents(measuring)
}

fn extent_along_another() -> Twins<(String, Recording)> {
    let mut ifc = Ifc::straight();
    let curve = ifc.polyline(&["110.,250.,0.", "110.,600.,0."]);
    ifc.alignment("Siding", &curve);
    let placement = ifc.linear(100.0, "-3.,$,$", "#25");
    let shape = block(&mut ifc, [0.0, -1.0, 0.0], [2.0, 1.0, 3.0]);
    proxy(&mut ifc, "Mast", &placement, &shape);
    let twins = Twins::new("Line", "Siding").map(|name| {
        let measuring = ExtentsOptions::default().with_alignment(name);
        record_with(
            &RecordOptions::default().with_extents(measuring),
            &ifc.text(),
        )
    });
    assert_eq!(
        locations(&read(&twins.flawed.0).model, "Mast"),
        [(100.0, None)]
    );
    twins
}

fn extents_as_properties() -> Twins<(String, Recording)> {
    let options = along(&Ifc::straight()).with_property_set("Extent");
    let twins = Twins::new("IFC4X3_ADD2", "IFC4").map(|schema| {
        let mut ifc = Ifc::empty().labelled(schema);
        beside(&mut ifc, "Wall", 30.0, 50.0);
        record_with(&options, &ifc.text())
    });
    assert!(
        twins
            .flawed
            .0
            .contains("'ToDistance',$,IFCLENGTHMEASURE(50.)")
    );
    twins
}

fn extents_rescaled() -> Twins<(String, Recording)> {
    let mapped = |mut ifc: Ifc, scale: &str| {
        let crs = ifc.add("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$)");
        let factors = [scale; 3].join(",");
        ifc.add(&format!(
            "IFCMAPCONVERSIONSCALED(#5,{crs},500000.,5500000.,0.,$,$,$,{factors})"
        ));
        ifc
    };
    let twins = Twins::new("1.", "0.9996").map(|scale| {
        let mut ifc = mapped(Ifc::empty(), "1.");
        beside(&mut ifc, "Wall", 300.0, 350.0);
        record_with(&along(&mapped(Ifc::straight(), scale)), &ifc.text())
    });
    // The line starts at y = 200 × 0.9996 in this file.
    assert_span(&read(&twins.flawed.0).model, "Wall", 0, [300.08, 350.08]);
    twins
}

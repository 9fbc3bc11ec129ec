//! Reading IFC: records, units and the map.

use chainage::Reading;

use super::inputs::{EXACT, assert_is_the_straight, frame_of, point, read_ifc};
use super::twins::{Twins, cases};
use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

cases! {
    schema_label, other_edition, surplus_attributes, missing_attributes, unknown_entity,
    malformed_id, repeated_id, broken_property, several_projects, no_units, two_units, broken_unit,
    broken_map, no_map_conversion, map_scale, moved_context,
}

const ALIGNMENT_ID: &str = "000000000000000000000Y";
const MILLIMETRE: &str = "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)";

/// Reads the straight with a change that leaves its alignment as it is.
fn harmless(spoil: impl FnOnce(&mut Ifc)) -> Twins<Reading> {
    let twins = Twins::by_change(Ifc::straight(), spoil).map(read_ifc);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

/// The straight with a placement at distance 100, and the reference to that.
fn with_placement() -> (Ifc, String) {
    let mut ifc = Ifc::straight();
    let placement = ifc.linear(100.0, "$,$,$", "#31");
    (ifc, placement)
}

/// The straight in UTM coordinates of `map_unit`. `numbers` are those of any map conversion.
fn on_map(map_unit: &str, numbers: Option<&str>) -> Reading {
    let mut ifc = Ifc::straight();
    let unit = ifc.add(map_unit);
    let system = ifc.add(&format!("IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,{unit})"));
    if let Some(numbers) = numbers {
        ifc.add(&format!("IFCMAPCONVERSION(#5,{system},{numbers})"));
    }
    read_ifc(ifc)
}

fn on_map_in_metres(numbers: Option<&str>) -> Reading {
    on_map("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)", numbers)
}

fn schema_label() -> Twins<Reading> {
    let twins = Twins::by_edit(&Ifc::straight().text(), "IFC4X3_ADD2", "IFC4").map(read);
    assert_is_the_straight(&twins.flawed.model);
    twins
}

fn other_edition() -> Twins<Reading> {
    // Older editions give a referent a last attribute, RestartDistance.
    let twins = Twins::new("", ",1000.").map(|restart| {
        let (mut ifc, placement) = with_placement();
        ifc.rooted(
            "IFCREFERENT",
            &format!("'Post',$,$,{placement},$,${restart}"),
        );
        read_ifc(ifc)
    });
    assert_eq!(point(&twins.flawed.model, 150.0).station, 1050.0);
    twins
}

fn surplus_attributes() -> Twins<Reading> {
    harmless(|ifc| ifc.edit("((100.,200.))", "((100.,200.),7.)"))
}

fn missing_attributes() -> Twins<Reading> {
    harmless(|ifc| ifc.edit("#10,#33,$)", "#10,#33)"))
}

fn unknown_entity() -> Twins<Reading> {
    let twins = Twins::new("IFCSIGNAL", "IFCSEMAPHORE").map(|entity| {
        let (mut ifc, placement) = with_placement();
        ifc.product(entity, "S1", &placement);
        read_ifc(ifc)
    });
    let model = &twins.flawed.model;
    assert_eq!(
        model.located_elements[0].ifc_class(),
        "IfcBuildingElementProxy"
    );
    assert_near(frame_of(model, "S1").origin, [100.0, 300.0, 85.0], EXACT);
    twins
}

fn malformed_id() -> Twins<Reading> {
    let twins = harmless(|ifc| ifc.edit(ALIGNMENT_ID, "line-1"));
    assert_ne!(twins.flawed.model.alignments[0].global_id.as_u128(), 0);
    twins
}

fn repeated_id() -> Twins<Reading> {
    let twins = Twins::new("000000000000000000000z", ALIGNMENT_ID).map(|id| {
        let (mut ifc, placement) = with_placement();
        ifc.add(&format!("IFCSIGNAL('{id}',$,'S1',$,$,{placement},$,$,$)"));
        read_ifc(ifc)
    });
    let model = &twins.flawed.model;
    assert_eq!(
        model.located_elements[0].global_id.to_string(),
        ALIGNMENT_ID
    );
    assert_ne!(model.alignments[0].global_id.to_string(), ALIGNMENT_ID);
    twins
}

fn broken_property() -> Twins<Reading> {
    let mut ifc = Ifc::straight();
    let owner = ifc.add("IFCPROPERTYSINGLEVALUE('Owner',$,IFCLABEL('City'),$)");
    let speed = ifc.add("IFCPROPERTYSINGLEVALUE('Speed',$,IFCINTEGER(80),$)");
    ifc.properties("#34", "Asset", &format!("{owner},{speed}"));
    let twins = Twins::by_edit(&ifc.text(), "(80)", "(80 km/h)").map(read);
    let sets = &twins.flawed.model.alignments[0].property_sets;
    assert!(sets.get("Asset", "Owner").is_some() && sets.get("Asset", "Speed").is_none());
    twins
}

fn several_projects() -> Twins<Reading> {
    harmless(|ifc| {
        let unit = ifc.add(MILLIMETRE);
        let units = ifc.add(&format!("IFCUNITASSIGNMENT(({unit},#7))"));
        ifc.rooted("IFCPROJECT", &format!("'Second',$,$,$,$,(#5),{units}"));
    })
}

fn no_units() -> Twins<Reading> {
    harmless(|ifc| ifc.edit("((#6,#7))", "((#7))"))
}

fn two_units() -> Twins<Reading> {
    harmless(|ifc| {
        let second = ifc.add(MILLIMETRE);
        ifc.edit("((#6,#7))", &format!("((#6,#7,{second}))"));
    })
}

fn broken_unit() -> Twins<Reading> {
    harmless(|ifc| {
        let without_factor = ifc.add("IFCCONVERSIONBASEDUNIT($,.AREAUNIT.,'acre',$)");
        ifc.edit("((#6,#7))", &format!("((#6,#7,{without_factor}))"));
    })
}

fn broken_map() -> Twins<Reading> {
    let twins = Twins::new("5.E5,5.6E6,0.,1.,0.,1.", "5.E5,5.6E6,0.,1.,0.,0.")
        .map(|numbers| on_map_in_metres(Some(numbers)));
    assert_eq!(twins.flawed.model.map_conversion, None);
    twins
}

fn no_map_conversion() -> Twins<Reading> {
    let twins = Twins::new(Some("5.E5,5.6E6,0.,1.,0.,1."), None).map(on_map_in_metres);
    let map = twins.flawed.model.map_conversion.as_ref().unwrap();
    assert_eq!(map.crs.name.as_deref(), Some("EPSG:25832"));
    assert_eq!(map.to_map([1.0, 2.0, 3.0]), [1.0, 2.0, 3.0]);
    twins
}

fn map_scale() -> Twins<Reading> {
    let twins = Twins::new("5.E8,5.6E9,0.,1.,0.,1000.", "5.E8,5.6E9,0.,1.,0.,1.")
        .map(|numbers| on_map(MILLIMETRE, Some(numbers)));
    let map = twins.flawed.model.map_conversion.as_ref().unwrap();
    assert_near(map.origin, [5e5, 5.6e6, 0.0], EXACT);
    assert_eq!(map.scale, [1.0; 3]);
    twins
}

#[test]
fn a_map_scale_far_from_one_is_taken_as_it_stands() {
    let twins = Twins::new("5.E5,5.6E6,0.,1.,0.,0.9996", "5.E5,5.6E6,0.,1.,0.,2.")
        .map(|numbers| on_map_in_metres(Some(numbers)));
    twins.assert_raises("map-scale");
    assert_eq!(twins.flawed.model.map_conversion.unwrap().scale, [2.0; 3]);
}

fn moved_context() -> Twins<Reading> {
    harmless(|ifc| {
        let moved = ifc.axes_3d("50.,0.,0.", "1.,0.,0.");
        ifc.edit("1.E-5,#4", &format!("1.E-5,{moved}"));
    })
}

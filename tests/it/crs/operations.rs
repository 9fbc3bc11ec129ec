//! Which coordinate operation of an IFC file is the model's.

use chainage::MapConversion;

use crate::support::common::{assert_near, read};
use crate::support::step_text::Ifc;

fn map_with(mut ifc: Ifc, records: &[&str]) -> MapConversion {
    for record in records {
        ifc.add(record);
    }
    read(ifc.text()).model.map_conversion.unwrap()
}

const UTM: &str = "IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#6)";
const WITH_PREFIX: &str = "IFCPROJECTEDCRS('EPSG:4647',$,$,$,$,$,#6)";
const ONWARD: &str = "IFCMAPCONVERSION(#100,#101,32000000.,0.,0.,$,$,$)";
const OWN: &str = "IFCMAPCONVERSION(#5,#100,500000.,5600000.,0.,$,$,$)";

#[test]
fn an_operation_between_two_systems_is_not_the_models() {
    let map = map_with(Ifc::straight(), &[UTM, WITH_PREFIX, ONWARD, OWN]);
    assert_eq!(map.crs.name.as_deref(), Some("EPSG:25832"));
    assert_eq!(map.origin, [5e5, 5.6e6, 0.0]);
    let alone = map_with(Ifc::straight(), &[UTM, WITH_PREFIX, ONWARD]);
    assert_eq!(alone.origin, [0.0; 3]);
}

#[test]
fn the_context_of_the_alignment_goes_before_an_earlier_one() {
    let records = [
        UTM,
        "IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#4,$)",
        "IFCMAPCONVERSION(#101,#100,400000.,5500000.,0.,$,$,$)",
        OWN,
    ];
    assert_eq!(
        map_with(Ifc::straight(), &records).origin,
        [5e5, 5.6e6, 0.0]
    );
}

#[test]
fn a_sites_grid_is_followed_on_to_the_map() {
    let records = [
        "IFCPROJECTEDCRS('Site',$,$,$,$,$,#6)",
        UTM,
        "IFCMAPCONVERSION(#100,#101,500000.,5600000.,7.,0.,1.,0.9996)",
        "IFCRIGIDOPERATION(#5,#100,IFCLENGTHMEASURE(1000.),IFCLENGTHMEASURE(2000.),0.)",
    ];
    let map = map_with(Ifc::straight(), &records);
    assert_eq!(map.crs.name.as_deref(), Some("EPSG:25832"));
    // A quarter turn takes the site's x to the north, and its y to the west.
    let expected = [5e5 - 2020.0 * 0.9996, 5.6e6 + 1010.0 * 0.9996, 7.0];
    assert_near(map.to_map([10.0, 20.0, 0.0]), expected, 1e-6);
}

#[test]
fn a_circle_of_systems_leaves_the_first_operation() {
    let records = [
        "IFCPROJECTEDCRS('Site',$,$,$,$,$,#6)",
        "IFCMAPCONVERSION(#100,#100,1.,1.,0.,$,$,$)",
        OWN,
    ];
    assert_eq!(
        map_with(Ifc::straight(), &records).origin,
        [5e5, 5.6e6, 0.0]
    );
}

#[test]
fn ifc2x3_has_its_conversion_in_property_sets() {
    let mut ifc = Ifc::empty().labelled("IFC2X3");
    // In millimetres, with eastings in metres and no word of that.
    ifc.edit("$,.METRE.", ".MILLI.,.METRE.");
    let records = [
        "IFCPROPERTYSINGLEVALUE('Eastings',$,IFCLENGTHMEASURE(500000.),$)",
        "IFCPROPERTYSINGLEVALUE('Northings',$,IFCLABEL('5600000'),$)",
        "IFCPROPERTYSINGLEVALUE('XAxisAbscissa',$,IFCREAL(0.),$)",
        "IFCPROPERTYSINGLEVALUE('XAxisOrdinate',$,IFCREAL(1.),$)",
        "IFCPROPERTYSET('00000000000000000000s1',$,'EPset_MapConversion',$,(#100,#101,#102,#103))",
        "IFCPROPERTYSINGLEVALUE('Name',$,IFCLABEL('EPSG:25832'),$)",
        "IFCPROPERTYSET('00000000000000000000s2',$,'ePSet_ProjectedCRS',$,(#105))",
    ];
    let map = map_with(ifc, &records);
    assert_eq!(map.crs.name.as_deref(), Some("EPSG:25832"));
    assert_near(map.to_map([10.0, 0.0, 0.0]), [5e5, 5_600_010.0, 0.0], 1e-6);
}

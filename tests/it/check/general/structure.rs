//! Aggregation, containment, and what objects leave to their types.

use super::scenario::{IFC2X3, IFC4, rule};

const BEAM: &str = "#10=IFCBEAM(@,$,'Beam',$,$,$,$,$,$);";
const WALL: &str = "#11=IFCWALL(@,$,'Wall',$,$,$,$,$,$);";

fn aggregates(whole: u32, part: u32) -> String {
    format!("#1{whole:02}{part}=IFCRELAGGREGATES(@,$,$,$,#{whole},(#{part}));")
}

fn nests(host: u32, part: u32) -> String {
    format!("#2{host:02}{part}=IFCRELNESTS(@,$,$,$,#{host},(#{part}));")
}

fn contains(place: u32, product: u32) -> String {
    format!(
        "#3{place:02}{product}=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,$,(#{product}),#{place});"
    )
}

/// The wall, which is in the site, with `rest`.
fn beside_wall(rest: &[&str]) -> String {
    [WALL, &contains(7, 11), &rest.concat()].concat()
}

#[test]
fn spatial_elements_are_parts_of_those_above_them() {
    let road = "#10=IFCROAD(@,$,'B1',$,$,$,$,$,$,$);".to_owned();
    let in_site = road.clone() + &aggregates(7, 10);
    let with_part = |entity: &str, whole| {
        format!("{in_site}#11={entity}(@,$,'Part',$,$,$,$,$,$,.LATERAL.,$);")
            + &aggregates(whole, 11)
    };
    rule("SPS002")
        .passes(&with_part("IFCROADPART", 10))
        .passes(&with_part("IFCFACILITYPARTCOMMON", 10))
        .passes("#10=IFCSPATIALZONE(@,$,$,$,$,$,$,$,$);")
        .fails(&road, "is part of nothing")
        .fails(
            &with_part("IFCROADPART", 7),
            "has to be part of an IfcRoad or IfcRoadPart",
        )
        .fails(&with_part("IFCBRIDGEPART", 10), "is part of IfcRoad 'B1'")
        .under(IFC2X3)
        .passes("#10=IFCBUILDING(@,$,$,$,$,$,$,$,$,$,$,$);");
}

#[test]
fn a_place_has_only_places_as_its_parts() {
    let alignment = "#10=IFCALIGNMENT(@,$,'A',$,$,$,$,$);".to_owned();
    let of_project = "#8=IFCRELAGGREGATES(@,$,$,$,#1,(#7,#10));";
    rule("SPS002")
        .passes(&(alignment.clone() + of_project))
        .fails(
            &(alignment + &aggregates(7, 10)),
            "has IfcAlignment 'A' as a part",
        )
        .under(IFC4)
        .fails(
            &[BEAM, of_project].concat(),
            "IfcProject 'Line' has IfcBeam",
        );
}

#[test]
fn a_stair_has_flights_slabs_and_railings() {
    let stair =
        |part: &str| format!("#11=IFCSTAIR(@,$,$,$,$,$,$,$,$);{part}") + &aggregates(11, 10);
    rule("BLT003")
        .passes(&stair("#10=IFCSLAB(@,$,$,$,$,$,$,$,.LANDING.);"))
        .fails(&stair(BEAM), "has IfcBeam 'Beam' as a part");
}

#[test]
fn a_part_is_not_contained_too() {
    let part = beside_wall(&[BEAM, &aggregates(11, 10)]);
    for code in ["SPS003", "SPS007"] {
        let words = "is part of IfcWall 'Wall', and is contained in IfcSite 'Site' too";
        rule(code)
            .passes(&part)
            .fails(&(part.clone() + &contains(7, 10)), words);
    }
}

#[test]
fn an_element_has_its_place_in_exactly_one_way() {
    let opening =
        "#10=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$,$);#12=IFCRELVOIDSELEMENT(@,$,$,$,#11,#10);";
    let marking = "#10=IFCSURFACEFEATURE(@,$,$,$,$,$,$,$,$);\
                   #12=IFCRELADHERESTOELEMENT(@,$,$,$,#11,(#10));";
    rule("SPS005")
        .passes(&beside_wall(&[BEAM, &nests(11, 10)]))
        .passes(&beside_wall(&[BEAM, &aggregates(11, 10)]))
        .passes(&beside_wall(&[opening]))
        .passes(&beside_wall(&[marking]))
        .fails(BEAM, "is neither contained")
        .fails(
            &beside_wall(&[opening, &contains(7, 10)]),
            "and also cut out of IfcWall",
        )
        .fails(
            &beside_wall(&[BEAM, &nests(11, 10), &aggregates(11, 10)]),
            "also nested in",
        )
        .under(IFC2X3)
        .passes(&format!(
            "#10=IFCBEAM(@,$,$,$,$,$,$,$);#11=IFCWALL(@,$,$,$,$,$,$,$);{}{}",
            contains(7, 11),
            nests(11, 10)
        ));
}

#[test]
fn elements_grids_and_annotations_are_contained() {
    let grid = "#10=IFCGRID(@,$,$,$,$,$,$,(),(),$,$);";
    let note = "#10=IFCANNOTATION(@,$,$,$,$,$,$,$);";
    for product in [BEAM, grid, note] {
        rule("SPS007")
            .passes(&[product, &contains(7, 10)].concat())
            .fails(product, "is not contained in a site")
            .fails(
                &[product, &contains(1, 10)].concat(),
                "no part of the spatial structure",
            );
    }
    let under_note = [
        note,
        &note.replace("#10", "#11"),
        &contains(7, 11),
        &nests(11, 10),
    ];
    rule("SPS007")
        .passes(&under_note.concat())
        .fails(&beside_wall(&[note, &nests(11, 10)]), "IfcAnnotation")
        .passes("#10=IFCOPENINGELEMENT(@,$,$,$,$,$,$,$,$);");
}

#[test]
fn alignments_and_referents_are_not_contained() {
    for entity in ["IFCALIGNMENT", "IFCREFERENT"] {
        let product = format!("#10={entity}(@,$,'A',$,$,$,$,$);");
        let referenced = "#11=IFCRELREFERENCEDINSPATIALSTRUCTURE(@,$,$,$,(#10),#7);";
        rule("SPS007")
            .passes(&[&product, referenced].concat())
            .fails(
                &(product + &contains(7, 10)),
                "'A' is contained in IfcSite 'Site'",
            );
    }
}

#[test]
fn containers_have_no_shapes() {
    let shaped = |entity, rest| {
        format!("#10={entity}(@,$,$,$,$,$,#11,$,$,{rest});#11=IFCPRODUCTDEFINITIONSHAPE($,$,());")
    };
    let site = shaped("IFCSITE", "$,$,$,$,$");
    rule("SPS008")
        .passes(&shaped("IFCBUILDING", "$,$,$"))
        .fails(&shaped("IFCRAILWAY", "$"), "has a shape of its own")
        .fails(&site, "IfcSite")
        .under(IFC2X3)
        .passes(&site)
        .fails(&shaped("IFCBUILDINGSTOREY", "$"), "IfcBuildingStorey");
}

const TYPED: &str = "#12=IFCRELDEFINESBYTYPE(@,$,$,$,(#10),#11);";

#[test]
fn what_is_user_defined_says_as_what() {
    let beam = |word| format!("#10=IFCBEAM(@,$,$,$,{word},$,$,$,.USERDEFINED.);");
    let definition = |word| format!("#11=IFCBEAMTYPE(@,$,'T',$,$,$,$,$,{word},.USERDEFINED.);");
    rule("OJT001")
        .passes(&beam("'Strut'"))
        .fails(&beam("$"), "has no ObjectType")
        .passes(&definition("'Strut'"))
        .fails(&definition("$"), "has no ElementType")
        .passes("#11=IFCTASKTYPE(@,$,'T',$,$,$,$,$,'Survey',.USERDEFINED.,$);");
}

#[test]
fn an_object_leaves_its_predefined_type_to_a_type_that_has_one() {
    let typed = |own, of_type| {
        format!(
            "#10=IFCBEAM(@,$,$,$,$,$,$,$,{own});\
             #11=IFCBEAMTYPE(@,$,'T',$,$,$,$,$,$,{of_type});{TYPED}"
        )
    };
    rule("OJT001")
        .passes(&typed("$", ".JOIST."))
        .passes(&typed(".JOIST.", ".NOTDEFINED."))
        .fails(
            &typed(".JOIST.", ".JOIST."),
            "leaves that to its type IfcBeamType 'T'",
        )
        .under(IFC4)
        .fails(&typed(".NOTDEFINED.", ".JOIST."), "NOTDEFINED");
}

#[test]
fn doors_and_windows_leave_their_operation_to_their_types() {
    let kinds = [
        ("BLT001", "DOOR", ".REVOLVING."),
        ("BLT002", "WINDOW", ".SINGLE_PANEL."),
    ];
    for (code, entity, value) in kinds {
        let object =
            |value, word| format!("#10=IFC{entity}(@,$,$,$,$,$,$,$,$,$,$,{value},{word});");
        let definition = |value, word| {
            format!("#11=IFC{entity}TYPE(@,$,'T',$,$,$,$,$,$,.{entity}.,{value},$,{word});")
        };
        let typed = |own| object(own, "$") + &definition(value, "$") + TYPED;
        rule(code)
            .passes(&object(".USERDEFINED.", "'Odd'"))
            .passes(&object(value, "$"))
            .fails(&object(value, "'Odd'"), "'Odd', but its")
            .fails(&object("$", "'Odd'"), "is unset")
            .passes(&definition(".USERDEFINED.", "'Odd'"))
            .fails(&definition(value, "'Odd'"), "Type 'T' has")
            .passes(&typed("$"))
            .fails(&typed(value), "IFC leaves that to");
    }
}

//! The labels of shapes, mapped shapes, curves of segments and derived profiles.

use super::scenario::{IFC2X3, IFC4, listed, rule, shown};

/// The product #20 of `entity`, with a shape from #40 on for each identifier and type.
fn labelled(entity: &str, labels: &[&str]) -> String {
    let list = listed(40..40 + labels.len(), |id| format!("#{id}"));
    let mut records = format!("#20={entity};#21=IFCPRODUCTDEFINITIONSHAPE($,$,({list}));");
    for (id, label) in (40..).zip(labels) {
        records += &format!("#{id}=IFCSHAPEREPRESENTATION(#6,{label},(#9));");
    }
    records
}

fn proxy(labels: &[&str]) -> String {
    labelled("IFCBUILDINGELEMENTPROXY(@,$,'P',$,$,$,#21,$,$)", labels)
}

#[test]
fn a_box_is_labelled_as_one_twice() {
    rule("BBX001")
        .passes(&proxy(&["'Box','BoundingBox'", "'Body','Brep'"]))
        .fails(&proxy(&["'Box','Brep'"]), "its type 'Brep'")
        .fails(&proxy(&["$,'BoundingBox'"]), "its identifier unset");
}

#[test]
fn a_space_has_a_simple_body() {
    let space = |labels: &[&str]| labelled("IFCSPACE(@,$,$,$,$,$,#21,$,$,$,$)", labels);
    rule("GEM002")
        .passes(&space(&["'Body','Tessellation'"]))
        .passes(&space(&["'Body','Brep'", "'FootPrint','Curve2D'"]))
        .fails("#20=IFCSPACE(@,$,$,$,$,$,$,$,$,$,$);", "no 'Body' shape")
        .fails(&space(&["'FootPrint','Curve2D'"]), "no 'Body' shape")
        .fails(&space(&["'Body','CSG'"]), "its type 'CSG'")
        .fails(&space(&["'Body','Brep'"]), "no 'FootPrint' shape");
}

#[test]
fn the_shapes_of_a_product_differ_in_their_identifiers() {
    let (body, axis) = ("'Body','Brep'", "'Axis','Curve2D'");
    rule("GEM003")
        .passes(&proxy(&[body, axis]))
        .fails(&proxy(&[body, axis, "'Body','CSG'"]), "identifier 'Body'");
}

#[test]
fn labels_are_those_of_the_edition() {
    let topology = |kind| proxy(&[kind]).replace("IFCSHAPEREP", "IFCTOPOLOGYREP");
    let segment = proxy(&["'Axis','Segment'"]);
    rule("GEM004")
        .passes(&segment)
        .passes(&proxy(&["$,$"]))
        .passes("#40=IFCSHAPEREPRESENTATION(#6,'Of no product','Odd',(#9));")
        .fails(
            &proxy(&["'Facetation','Brep'"]),
            "the identifier 'Facetation'",
        )
        .fails(
            &proxy(&["'Body','BRep'"]),
            "the type 'BRep', which the standard spells 'Brep'",
        )
        .passes(&topology("'Reference','Vertex'"))
        .fails(&topology("'Reference','Brep'"), "the type 'Brep'")
        .under(IFC4)
        .fails(&segment, "the type 'Segment'")
        .under(IFC2X3)
        .passes(&proxy(&["'Facetation','Brep'"]))
        .fails(
            &proxy(&["'Body','Tessellation'"]),
            "the type 'Tessellation'",
        );
}

#[test]
fn mapped_shapes_have_the_identifier_of_their_user_and_one_type() {
    let mapping = |first: &str, second: &str| {
        format!(
            "#22=IFCSHAPEREPRESENTATION(#6,'Body','MappedRepresentation',(#30,#31));\
             #30=IFCMAPPEDITEM(#32,$);#31=IFCMAPPEDITEM(#33,$);\
             #32=IFCREPRESENTATIONMAP(#4,#34);#33=IFCREPRESENTATIONMAP(#4,#35);\
             #34=IFCSHAPEREPRESENTATION(#6,{first},(#9));\
             #35=IFCSHAPEREPRESENTATION(#6,{second},(#9));"
        )
    };
    let brep = "'Body','Brep'";
    rule("MPD001")
        .passes(&mapping(brep, brep))
        .fails(
            &mapping(brep, "'Axis','Brep'"),
            "'Body', but maps a shape with 'Axis'",
        )
        .fails(
            &mapping(brep, "'Body','CSG'"),
            "two types, 'Brep' and 'CSG'",
        );
}

#[test]
fn the_segments_of_a_products_curve_are_of_one_entity() {
    let curve = |curve: &str| {
        shown(&format!(
            "#30={curve};#31=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,$);\
             #32=IFCCURVESEGMENT(.CONTINUOUS.,$,$,$,$);"
        ))
    };
    let mixed = curve("IFCCOMPOSITECURVE((#31,#32),.F.)");
    let of_alignment = mixed.replace(
        "IFCBUILDINGELEMENTPROXY(@,$,'Thing',$,$,$,#21,$,$)",
        "IFCALIGNMENT(@,$,$,$,$,$,#21,$)",
    );
    rule("GEM011")
        .passes(&curve("IFCCOMPOSITECURVE((#31,#31),.F.)"))
        .passes(&curve("IFCGRADIENTCURVE((#32),.F.,$,$)"))
        .fails(&mixed, "mixes segments")
        .passes(&of_alignment)
        .fails(
            &curve("IFCGRADIENTCURVE((#31),.F.,$,$)"),
            "not of IfcCurveSegment",
        )
        .fails(
            &curve("IFCSEGMENTEDREFERENCECURVE((#31),.F.,$,$)"),
            "not of IfcCurveSegment",
        );
}

/// The profile #10, derived from a circle #14 by an operator with these axes: #15 is x, #16 is y
/// and #17 is -x.
fn derived(axes: &str) -> String {
    format!(
        "#10=IFCDERIVEDPROFILEDEF(.AREA.,$,#14,#11,$);\
         #11=IFCCARTESIANTRANSFORMATIONOPERATOR2D({axes},#9,$);\
         #14=IFCCIRCLEPROFILEDEF(.AREA.,$,$,1.);\
         #15=IFCDIRECTION((1.,0.));#16=IFCDIRECTION((0.,1.));#17=IFCDIRECTION((-1.,0.));"
    )
}

#[test]
fn an_operator_does_not_mirror_a_profile() {
    let stretched = |scale| {
        let operator = format!("2DNONUNIFORM($,$,#9,2.,{scale})");
        derived("$,$").replace("2D($,$,#9,$)", &operator)
    };
    rule("SWE002")
        .passes(&derived("$,$"))
        .passes(&derived("#17,$"))
        .passes(&derived("#16,#17"))
        .passes(&stretched("3."))
        .fails(&derived("#17,#16"), "is mirrored")
        .fails(&derived("#16,#15"), "is mirrored")
        .fails(&stretched("-3."), "is mirrored")
        .under(IFC2X3)
        .passes(&derived("#17,#16"));
}

#[test]
fn a_tapered_solid_has_no_mirrored_profile() {
    let mirrored = derived("$,$") + "#12=IFCMIRROREDPROFILEDEF(.AREA.,$,#14,*,$);";
    for entity in ["IFCEXTRUDEDAREASOLIDTAPERED", "IFCREVOLVEDAREASOLIDTAPERED"] {
        let solid = |start, end| format!("#13={entity}({start},$,$,1.,{end});");
        rule("SWE002")
            .passes(&(solid("#14", "#10") + &mirrored))
            .fails(&(solid("#12", "#10") + &mirrored), "as its SweptArea")
            .fails(
                &(solid("#14", "#10") + &derived("#17,#16")),
                "as its EndSweptArea",
            );
    }
}

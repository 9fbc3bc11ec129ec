//! The schema's name, the project, its units and contexts, and what is deprecated or left over.

use chainage::Severity;

use super::scenario::{IFC2X3, IFC4, IFC4X3, findings, rule, shown};

#[test]
fn industry_practices_are_warnings_and_the_other_rules_errors() {
    let is_general = |code: &str| !["ALB", "ALS", "LIP"].contains(&&code[..3]);
    let official = chainage::rules().filter(|rule| rule.group() == "buildingSMART");
    let general: Vec<_> = official.filter(|rule| is_general(rule.code())).collect();
    let warnings = general
        .iter()
        .filter(|rule| rule.severity() == Severity::Warning);
    let warnings: Vec<&str> = warnings.map(|rule| rule.code()).collect();
    assert_eq!(general.len(), 43);
    assert_eq!(
        warnings.join(" "),
        "IFC106 BLT003 GEM051 GEM052 GRF003 GRF005 PJS101 PSE002 SPS008"
    );
}

#[test]
fn a_bare_project_breaks_no_general_rule() {
    for schema in [IFC4, IFC4X3] {
        let all = findings(schema, "");
        let official = |code: &str| code.len() == 6 && code.ends_with(|c: char| c.is_ascii_digit());
        let broken: Vec<_> = all.iter().filter(|one| official(one.rule())).collect();
        assert!(broken.is_empty(), "{broken:?}");
    }
}

#[test]
fn the_service_stops_at_an_edition_that_is_not_official() {
    let label = rule("IFC101").passes("").under(IFC4).passes("");
    label.under(IFC2X3).passes("");
    for old in ["IFC4X1", "IFC4X3_RC4", "IFC4X3", "IFC4X3_ADD1"] {
        label.under(old).fails("", "`chainage upgrade` mends");
    }
    let misspelt = label.under("IFC4_ADD2").found("");
    assert_eq!(misspelt[0].advice(), "write the schema's name as IFC4");
}

#[test]
fn a_draft_is_not_held_to_rules_that_came_after_it() {
    let stray = "#10=IFCCARTESIANPOINT((1.,1.));";
    let unused = rule("IFC106").under("IFC4X2").passes(stray);
    unused.under("IFC4X3_ADD1").fails(stray, "is not used");
}

#[test]
fn deprecated_entities_depend_on_the_edition() {
    let address = "#10=IFCPOSTALADDRESS($,$,$,$,$,$,'Ulm',$,$,$);";
    let wall = "#10=IFCWALLSTANDARDCASE(@,$,$,$,$,$,$,$,$);";
    let general = "#10=IFCFLOWSEGMENT(@,$,$,$,$,$,$,$);";
    rule("IFC102")
        .fails(address, "IfcPostalAddress #10 is of a class")
        .fails(wall, "in favour of IfcWall")
        .fails(general, "in favour of its subtypes")
        .passes("#10=IFCPIPESEGMENT(@,$,$,$,$,$,$,$,$);")
        .under(IFC4)
        .passes(address)
        .fails(wall, "that IFC4 has deprecated")
        .fails(general, "IfcFlowSegment")
        .under(IFC2X3)
        .passes(general)
        .fails("#10=IFCELECTRICALELEMENT(@,$,$,$,$,$,$,$);", "IFC2X3")
        .fails("#10=IFCREPRESENTATIONCONTEXT($,$);", "IFC2X3");
}

#[test]
fn deprecated_attributes_are_unset_or_zero() {
    let storey = |height| format!("#10=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,$,$,{height});");
    let flight = |risers| format!("#10=IFCSTAIRFLIGHT(@,$,$,$,$,$,$,$,{risers},$,$,$,$);");
    let hatching = |point| format!("#10=IFCFILLAREASTYLEHATCHING($,$,{point},$,0.);");
    rule("IFC102")
        .fails(&storey("3.2"), "the attribute Elevation")
        .passes(&storey("0."))
        .passes(&storey("$"))
        .under(IFC4)
        .passes(&storey("3.2"))
        .fails(&flight("12"), "NumberOfRisers")
        .passes(&flight("$"))
        .under(IFC2X3)
        .fails(&hatching("#9"), "PointOfReferenceHatchLine")
        .passes(&hatching("$"));
}

#[test]
fn deprecated_values_depend_on_the_edition() {
    let wall = |kind| format!("#10=IFCWALLTYPE(@,$,'W',$,$,$,$,$,$,.{kind}.);");
    let history = |action| format!("#10=IFCOWNERHISTORY($,$,$,.{action}.,$,$,$,0);");
    let cloud = "#10=IFCSHAPEREPRESENTATION(#6,'Body','PointCloud',(#9));";
    let draughting = "#10=IFCPROPERTYSET(@,$,'Pset_Draughting',$,());";
    rule("IFC102")
        .fails(&wall("POLYGONAL"), "the PredefinedType POLYGONAL")
        .passes(&wall("ELEMENTEDWALL"))
        .fails(cloud, "PointCloud")
        .fails(draughting, "'Pset_Draughting' is deprecated")
        .under(IFC4)
        .fails(&wall("ELEMENTEDWALL"), "ELEMENTEDWALL")
        .passes(&wall("SHEAR"))
        .passes(cloud)
        .fails(draughting, "Pset_Draughting")
        .under(IFC2X3)
        .fails(&history("MODIFIEDADDED"), "the ChangeAction")
        .passes(&history("ADDED"))
        .fails(draughting, "Pset_Draughting");
}

#[test]
fn a_resource_is_used_by_way_of_what_it_adds_to() {
    let styled = "#30=IFCCARTESIANPOINT((1.,1.));#31=IFCSTYLEDITEM(#30,(#32),$);\
                  #32=IFCCURVESTYLE('Red',$,$,$,$);\
                  #33=IFCPRESENTATIONLAYERASSIGNMENT('Layer',$,(#30),$);";
    rule("IFC106")
        .passes(&shown(styled))
        .fails(styled, "IfcCurveStyle 'Red' is not used")
        .fails(
            "#10=IFCLOCALPLACEMENT(#11,#4);#11=IFCLOCALPLACEMENT(#10,#4);",
            "#11",
        )
        .passes(
            "#10=IFCPROJECTEDCRS('WKT',$,$,$,$,$,$);#11=IFCWELLKNOWNTEXT('X',#10);\
             #12=IFCMAPCONVERSION(#2,#10,0.,0.,0.,$,$,$);",
        );
}

#[test]
fn a_relationship_between_resources_gives_neither_a_use() {
    let related = |in_set| {
        format!(
            "#10=IFCPROPERTYSET(@,$,'Own',$,({in_set}));#11=IFCPROPERTYSINGLEVALUE('A',$,$,$);\
             #12=IFCPROPERTYSINGLEVALUE('B',$,$,$);\
             #13=IFCPROPERTYDEPENDENCYRELATIONSHIP($,$,#11,#12,$);"
        )
    };
    let unused = rule("IFC106").passes(&related("#11,#12"));
    let found = unused.found(&related("#11"));
    assert_eq!(
        found.iter().map(|one| one.instance()).collect::<Vec<_>>(),
        [Some(12)]
    );
}

#[test]
fn a_file_has_one_project() {
    rule("PJS101")
        .passes("#10=IFCPROJECTLIBRARY(@,$,$,$,$,$,$,$,$);")
        .fails("#10=IFCPROJECT(@,$,'B',$,$,$,$,$,$);", "one of 2 projects")
        .fails("#1=IFCPROJECTLIBRARY(@,$,$,$,$,$,$,$,$);", "no IfcProject");
}

#[test]
fn a_project_declares_no_product() {
    let declared = |record| format!("#10={record};#11=IFCRELDECLARES(@,$,$,$,#1,(#10));");
    rule("PJS002")
        .passes(&declared("IFCBEAMTYPE(@,$,'B',$,$,$,$,$,$,.BEAM.)"))
        .fails(
            &declared("IFCBEAM(@,$,'B',$,$,$,$,$,$)"),
            "declares IfcBeam 'B'",
        );
}

#[test]
fn global_ids_are_well_formed() {
    let group = |id: &str| format!("#10=IFCGROUP('{id}',$,$,$,$);");
    rule("PJS003")
        .passes(&group("3$_zZ9aaaaaaaaaaaaaaaa"))
        .fails(&group("3$_zZ9aaaaaaaaaaaaaaa"), "22 digits")
        .fails(&group("3$-zZ9aaaaaaaaaaaaaaaa"), "'3$-zZ9")
        .fails(&group("4$_zZ9aaaaaaaaaaaaaaaa"), "start with 0, 1, 2 or 3");
}

/// A unit of the project, defined by `factor` and the SI unit with this prefix and name.
fn converted(kind: &str, name: &str, factor: &str, base: &str) -> String {
    format!(
        "#3=IFCUNITASSIGNMENT((#10));#10=IFCCONVERSIONBASEDUNIT(#13,.{kind}UNIT.,'{name}',#11);\
         #11=IFCMEASUREWITHUNIT(IFCREAL({factor}),#12);#12=IFCSIUNIT(*,.{kind}UNIT.,{base});\
         #13=IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0);"
    )
}

#[test]
fn converted_units_have_the_standards_names_and_sizes() {
    let length = |name, factor| converted("LENGTH", name, factor, "$,.METRE.");
    let in_inches = length("foot", "12.").replace(
        "IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);",
        "IFCCONVERSIONBASEDUNIT(#13,.LENGTHUNIT.,'inch',#14);\
         #14=IFCMEASUREWITHUNIT(IFCREAL(0.0254),#5);",
    );
    rule("PJS001")
        .passes(&length("FOOT", "0.3048"))
        .passes(&length("US survey foot", "0.30480061"))
        .passes(&converted("LENGTH", "inch", "25.4", ".MILLI.,.METRE."))
        .passes(&converted(
            "AREA",
            "square inch",
            "6.4516",
            ".CENTI.,.SQUARE_METRE.",
        ))
        .passes(&converted("MASS", "pound", "0.45359237", ".KILO.,.GRAM."))
        .passes(&converted("TIME", "week", "604800.", "$,.SECOND."))
        .fails(&length("chain", "20.1168"), "none of the standard's names")
        .fails(&length("foot", "0.30480061"), "0.30480061, and not 0.3048")
        .fails(&converted("TIME", "hour", "360.", "$,.SECOND."), "not 3600")
        .fails(&in_inches, "not by an SI unit")
        .fails(
            &converted("LENGTH", "foot", "0.3048", "$,.GRAM."),
            "not by the METRE",
        );
}

#[test]
fn no_group_is_a_member_of_itself() {
    let groups = |members: [u32; 2]| {
        format!(
            "#10=IFCGROUP(@,$,'A',$,$);#11=IFCSYSTEM(@,$,'B',$,$);\
             #12=IFCRELASSIGNSTOGROUP(@,$,$,$,(#{}),$,#10);\
             #13=IFCRELASSIGNSTOGROUP(@,$,$,$,(#{}),$,#11);",
            members[0], members[1]
        )
    };
    rule("GRP001")
        .passes(&groups([11, 7]))
        .fails(
            &groups([11, 10]),
            "'A' is a member of itself, through IfcSystem 'B'",
        )
        .fails(&groups([7, 11]), "'B' is a member of itself");
}

#[test]
fn a_project_has_geometric_contexts_of_standard_types() {
    let context = |kind| format!("#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,{kind},3,$,#4,$);");
    for schema in [IFC2X3, IFC4, IFC4X3] {
        rule("GEM051")
            .under(schema)
            .passes(&context("'Plan'"))
            .fails(&context("'Design'"), "ContextType 'Design'")
            .fails(&context("$"), "ContextType unset")
            .fails(
                "#2=IFCREPRESENTATIONCONTEXT($,'Model');",
                "not a geometric one",
            )
            .fails("#1=IFCPROJECT(@,$,'A',$,$,$,$,$,#3);", "has no geometric");
    }
    rule("GEM051").passes("#10=IFCPROJECTLIBRARY(@,$,$,$,$,$,$,$,$);");
}

#[test]
fn a_context_has_subcontexts_with_standard_identifiers() {
    let subcontext = |name| {
        format!(
            "#6=IFCGEOMETRICREPRESENTATIONSUBCONTEXT({name},'Model',*,*,*,*,#2,$,.MODEL_VIEW.,$);"
        )
    };
    let bare = "#10=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,$,#4,$);";
    rule("GEM052")
        .passes(&subcontext("'Body-Fallback'"))
        .fails(bare, "#10 has no subcontext")
        .fails(&subcontext("$"), "no ContextIdentifier")
        .fails(&subcontext("'Footprint'"), "spells 'FootPrint'")
        .under(IFC4)
        .fails(&subcontext("'Body-Fallback'"), "does not have")
        .under(IFC2X3)
        .passes(bare);
}

//! Property sets and quantity sets with the standard's names.

use super::scenario::{IFC2X3, IFC4, rule};

const WALL: &str = "IFCWALL(@,$,'W',$,$,$,$,$,$)";
const WALL_TYPE: &str = "IFCWALLTYPE(@,$,'T',$,$,(#11),$,$,$,.SHEAR.)";
const IS_EXTERNAL: &str = "IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$)";
const LENGTH: &str = "IFCQUANTITYLENGTH('Length',$,$,2.,$)";

/// The `owner` #10 with the `set` #11, which has the `member` #12. A type names its set itself.
fn attached(owner: &str, set: &str, member: &str) -> String {
    let relationship = match owner.contains("#11") {
        true => "",
        false => "#13=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#10),#11);",
    };
    format!("#10={owner};#11={set};#12={member};{relationship}")
}

fn properties(owner: &str, name: &str, property: &str) -> String {
    attached(
        owner,
        &format!("IFCPROPERTYSET(@,$,'{name}',$,(#12))"),
        property,
    )
}

fn quantities(owner: &str, name: &str, quantity: &str) -> String {
    let set = format!("IFCELEMENTQUANTITY(@,$,'{name}',$,'BaseQuantities',(#12))");
    attached(owner, &set, quantity)
}

#[test]
fn a_property_set_with_the_prefix_is_one_of_the_editions() {
    let risk = "IFCPROPERTYSINGLEVALUE('RiskName',$,$,$)";
    rule("PSE001")
        .passes(&properties(WALL, "Pset_WallCommon", IS_EXTERNAL))
        .passes(&properties(WALL, "Own_Wall", IS_EXTERNAL))
        .fails(
            &properties(WALL, "Pset_Wall", IS_EXTERNAL),
            "has no such set",
        )
        .passes(&properties(WALL, "Pset_Risk", risk))
        .under(IFC4)
        .fails(
            &properties(WALL, "Pset_Stationing", risk),
            "IFC4 has no such set",
        )
        .under(IFC2X3)
        .passes("#10=IFCPROPERTYSET(@,$,'Pset_Wall',$,());");
}

#[test]
fn a_standard_set_is_on_what_it_is_for() {
    let station = "IFCPROPERTYSINGLEVALUE('Station',$,IFCLENGTHMEASURE(1.),$)";
    let transport = "IFCPROPERTYSINGLEVALUE('AssessmentCondition',$,$,$)";
    rule("PSE001")
        .fails(
            &properties(WALL, "Pset_SlabCommon", IS_EXTERNAL),
            "is on IfcWall 'W'",
        )
        .fails(
            &properties(WALL_TYPE, "Pset_SlabCommon", IS_EXTERNAL),
            "is on IfcWallType",
        )
        .fails(
            &properties(WALL_TYPE, "Pset_Stationing", station),
            "occurrences of IfcReferent",
        )
        .passes(&properties(WALL, "Pset_Condition", transport))
        .under(IFC4)
        .passes(&properties(WALL_TYPE, "Pset_WallCommon", IS_EXTERNAL));
}

#[test]
fn a_set_may_need_a_predefined_type_which_the_type_may_give() {
    let rail = |kind: &str| {
        let property = "IFCPROPERTYSINGLEVALUE('IsStainless',$,IFCBOOLEAN(.T.),$)";
        properties(
            &format!("IFCRAIL(@,$,$,$,$,$,$,$,{kind})"),
            "Pset_RailTypeRail",
            property,
        )
    };
    let typed = "#14=IFCRAILTYPE(@,$,'T',$,$,$,$,$,$,.RAIL.);\
                 #15=IFCRELDEFINESBYTYPE(@,$,$,$,(#10),#14);";
    rule("PSE001")
        .passes(&rail(".RAIL."))
        .passes(&(rail("$") + typed))
        .fails(&rail("$"), "is for IfcRail (RAIL)")
        .fails(&rail(".BLADE."), "is on IfcRail #10 (BLADE)");
}

#[test]
fn a_standard_set_has_its_own_properties_types_and_values() {
    let common = |property: &str| properties(WALL, "Pset_WallCommon", property);
    let single = |name, value| common(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)"));
    let status = |value| {
        common(&format!(
            "IFCPROPERTYENUMERATEDVALUE('Status',$,({value}),$)"
        ))
    };
    let station = |measure| {
        let property = format!("IFCPROPERTYSINGLEVALUE('Station',$,{measure}(1.),$)");
        properties("IFCREFERENT(@,$,$,$,$,$,$,$)", "Pset_Stationing", &property)
    };
    rule("PSE001")
        .fails(&single("Colour", "$"), "'Colour' in it")
        .fails(
            &single("Status", "IFCLABEL('NEW')"),
            "not as an IfcPropertyEnumeratedValue",
        )
        .fails(
            &single("IsExternal", "IFCLABEL('yes')"),
            "as an IfcLabel, and not as an IfcBoolean",
        )
        .passes(&single("IsExternal", "$"))
        .passes(&status("IFCLABEL('NEW')"))
        .fails(
            &status("IFCLABEL('NEW'),IFCLABEL('Old')"),
            "the value 'Old', and not one of",
        )
        .passes(&station("IFCPOSITIVELENGTHMEASURE"))
        .fails(&station("IFCREAL"), "not as an IfcLengthMeasure");
}

#[test]
fn no_other_set_looks_like_the_standards() {
    let named = |name| properties(WALL, name, IS_EXTERNAL);
    rule("PSE002")
        .passes(&named("Pset_Wall"))
        .passes(&named("ePset_Wall"))
        .passes(&named("Pse\\X\\E9"))
        .fails(
            &named("PSet_Wall"),
            "'PSet_Wall' has a name that looks like",
        )
        .fails(&named("Pset Wall"), "'Pset Wall'");
}

#[test]
fn a_quantity_set_with_the_prefix_is_the_standards() {
    let of_wall = |quantity| quantities(WALL, "Qto_WallBaseQuantities", quantity);
    let of_type = quantities(WALL_TYPE, "Qto_WallBaseQuantities", LENGTH);
    rule("QTY001")
        .passes(&of_wall(LENGTH))
        .passes(&quantities(WALL, "Own", LENGTH).replace("'BaseQuantities'", "$"))
        .fails(&quantities(WALL, "Qto_Wall", LENGTH), "has no such set")
        .fails(
            &of_wall("IFCQUANTITYLENGTH('Girth',$,$,2.,$)"),
            "'Girth' in it",
        )
        .fails(
            &quantities(WALL, "Qto_BeamBaseQuantities", LENGTH),
            "is for IfcBeam",
        )
        .fails(
            &of_wall("IFCQUANTITYAREA('Length',$,$,2.,$)"),
            "not as an IfcQuantityLength",
        )
        .fails(
            &of_wall(LENGTH).replace("'BaseQuantities'", "$"),
            "MethodOfMeasurement unset",
        )
        .passes(&of_type)
        .under(IFC4)
        .fails(&of_type, "is for occurrences of IfcWall");
}

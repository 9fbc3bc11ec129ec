//! Every rule: its code, severity and test, what it demands, and what to do about a breach.

use super::{
    agreement, along, continuity, curve_mismatch, header, joints, linear_placement, parent_curves,
    place, segments, shapes, structure,
};
use crate::check::rule::RuleTest::{
    Geometry, HeaderSchema, Instances, Nested, Reader, Schema, Syntax,
};
use crate::check::rule::Severity::{Error, Warning};
use crate::check::rule::{Rule, group};
use crate::check::{express, general};

/// Every rule that [`check`](crate::check()) knows, group by group.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    (SYNTAX.iter().chain(SCHEMA))
        .chain(express::rules())
        .chain(HEADER)
        .chain(OFFICIAL)
        .chain(general::rules())
        .chain([PLACEMENT, GEOMETRY, READING].into_iter().flatten())
}

const SYNTAX: &[Rule] = group! { "Syntax":
    "truncated", Error, Syntax,
        "The file ends with `END-ISO-10303-21;`.",
        "copy, download or export the file again";
    "unclosed", Error, Syntax,
        "Every string, comment and statement is closed.",
        "close it, and end it with a semicolon";
    "no-header", Error, Syntax,
        "The file starts with `ISO-10303-21; HEADER;`.",
        "restore the header";
    "duplicate-number", Error, Syntax,
        "No two instances share a number.",
        "give one of them a number of its own";
    "stray-text", Error, Syntax,
        "Every statement is an instance or a section keyword.",
        "remove the text, or put it in a comment";
    "broken-record", Error, Syntax,
        "Every record follows the grammar.",
        "correct the record where it is marked";
    "utf-16", Error, Syntax,
        "The file is not UTF-16.",
        "`chainage fmt` writes it as ASCII";
    "byte-order-mark", Error, Syntax,
        "The file has no byte-order mark.",
        "`chainage fmt` removes it";
    "windows-1252", Error, Syntax,
        "Strings hold no bytes of a code page.",
        "`chainage fmt` escapes them; check that the letters are the right ones";
    "raw-utf-8", Error, Syntax,
        "Letters beyond ASCII are escaped.",
        "`chainage fmt` escapes them";
    "control-character", Error, Syntax,
        "Control characters are escaped.",
        "`chainage fmt` escapes them";
    "bare-backslash", Error, Syntax,
        "A backslash starts an escape.",
        "double it, as `chainage fmt` does";
    "bad-escape", Error, Syntax,
        "An escape names a character.",
        "write the character's code point";
    "stray-apostrophe", Error, Syntax,
        "An apostrophe in a string is doubled.",
        "double it, as `chainage fmt` does";
    "lower-case", Error, Syntax,
        "Keywords, enumeration values and exponents are in upper case.",
        "`chainage fmt` corrects the case";
    "real-spelling", Error, Syntax,
        "A real has a point, and a digit before it.",
        "write `1.E-5` and `0.5`, as `chainage fmt` does";
    "huge-integer", Error, Syntax,
        "An integer fits 64 bits.",
        "write it as a real";
    "binary-spelling", Error, Syntax,
        "A binary value starts with 0, 1, 2 or 3.",
        "put the number of unused bits first";
    "instance-zero", Error, Syntax,
        "Instance numbers start at 1.",
        "give the instance another number";
    "empty-statement", Error, Syntax,
        "Every semicolon ends a statement.",
        "remove it, as `chainage fmt` does";
    "sections", Error, Syntax,
        "`DATA;` and `ENDSEC;` enclose the instances.",
        "restore the statement";
    "trailing-text", Error, Syntax,
        "Nothing follows `END-ISO-10303-21;`.",
        "remove what follows";
    "header-entity", Error, Syntax,
        "The header has the three required entities in order, and no unknown one.",
        "write FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA, in this order";
    "header-fields", Error, Syntax,
        "The header's entities have the right fields.",
        "FILE_DESCRIPTION takes 2 fields, FILE_NAME 7 and FILE_SCHEMA 1";
    "unreadable", Error, Syntax,
        "A file in another format than IFC is one that its reader accepts.",
        "correct the file where it is marked";
};

const SCHEMA: &[Rule] = group! { "Schema":
    "schema-label", Error, Schema,
        "FILE_SCHEMA names an edition of IFC that fits the content.",
        "name the edition that the file is written in, such as IFC4X3_ADD2";
    "unchecked-edition", Warning, Schema,
        "The edition is IFC2X3 or later; older ones have no tables to check by.",
        "export the file as IFC 4.3";
    "unknown-entity", Error, Schema,
        "Every entity is one of the edition's.",
        "correct the name, or the edition in FILE_SCHEMA";
    "abstract-entity", Error, Schema,
        "No instance is of an abstract entity.",
        "use one of its subtypes";
    "attribute-count", Error, Schema,
        "An instance has as many values as its entity has attributes.",
        "write `$` for each attribute that is unset";
    "required-attribute", Error, Schema,
        "No required attribute is unset.",
        "give it a value";
    "value-type", Error, Schema,
        "A value is of its attribute's type, and `*` stands for derived attributes only.",
        "write a value of that type";
    "select", Error, Schema,
        "A value in a select names its type, and the select offers that type.",
        "write it with its type, such as IFCLENGTHMEASURE(1.)";
    "enumeration", Error, Schema,
        "An enumeration value is one of those declared.",
        "use a declared value, or USERDEFINED and a name of your own";
    "aggregate-bounds", Error, Schema,
        "A list or set has as many items as its bounds allow.",
        "add or remove items; an optional list with none is written `$`";
    "repeated-item", Error, Schema,
        "A set or a unique list holds no instance or string twice.",
        "remove the repeat";
    "string-length", Warning, Schema,
        "A label or identifier has at most 255 characters.",
        "shorten it, as other programs may cut it";
    "reference-type", Error, Schema,
        "A reference leads to an entity that its attribute allows.",
        "refer to an instance of that entity";
    "dangling-reference", Error, Schema,
        "Every instance that is referred to is in the file.",
        "restore the missing instance, or remove the reference";
    "malformed-global-id", Error, Schema,
        "A GlobalId is 22 digits of IFC's base 64, the first from 0 to 3.",
        "give the instance a new GlobalId";
    "duplicate-global-id", Error, Schema,
        "No two instances share a GlobalId.",
        "give one of them a new GlobalId";
};

const HEADER: &[Rule] = group! { "Header":
    "header-values", Error, HeaderSchema(header::values),
        "No field of the header is unset, and none of its lists is empty.",
        "write `''` for a text that is not known, and `('')` for such a list";
    "header-view", Warning, Instances(header::view),
        "The description names one official model view of the file's edition.",
        "name the view, as in `ViewDefinition [Alignment-basedView]`";
    "header-system", Warning, Instances(header::originating_system),
        "The originating system has the form `Company - Application - Version`.",
        "write the two names without dashes, and the version as numbers with points between them";
    "header-time", Warning, Instances(header::time_stamp),
        "The time stamp is a date and a time in ISO 8601.",
        "write it as `2026-01-31T12:00:00`, with `Z` or `+01:00` after it if the zone is known";
};

const OFFICIAL: &[Rule] = group! { "buildingSMART":
    "ALB002", Error, Nested(structure::decomposition),
        "An alignment aggregates alignments only, and a layout nests segments of its own kind \
         only.",
        "relate layouts to their alignment, and segments to their layout, by IfcRelNests";
    "ALB003", Error, Nested(structure::nested_entities),
        "An alignment nests layouts and referents only.",
        "nest segments in their layout, and tie other products to the alignment by IfcRelPositions";
    "ALB004", Error, Nested(structure::in_project),
        "The project aggregates each alignment, directly or through others.",
        "add the alignment to an IfcRelAggregates of the project";
    "ALB010", Warning, Nested(structure::has_referent),
        "An alignment with a horizontal layout nests a referent.",
        "nest an IfcReferent at distance 0, with the start station in Pset_Stationing";
    "ALB012", Error, Nested(segments::vertical_radius),
        "In profile only arcs state a radius, and a parabola's is its length over its change of \
         gradient.",
        "leave RadiusOfCurvature unset, or on a parabola write L / (g1 - g0), which is negative on \
         a crest";
    "ALB015", Error, Nested(segments::closing_segment),
        "A layout ends in a segment of length 0.",
        "append a segment of length 0 at the layout's end point";
    "ALB021", Error, Nested(structure::curves_suit_layouts),
        "An alignment's axis is the curve that its layouts call for.",
        "use an IfcCompositeCurve for a plan alone, an IfcGradientCurve with a profile, an \
         IfcSegmentedReferenceCurve with cant";
    "ALB022", Error, Nested(parent_curves::segment_counts),
        "A layout and its curve have equally many segments.",
        "write one curve segment for each design segment, and two for a Helmert transition";
    "ALB023", Error, Nested(parent_curves::parent_types),
        "Each curve segment has the parent that its design segment calls for.",
        "generate the curves from the layouts again, as `chainage convert` does";
    "ALB030", Error, Nested(structure::local_placement),
        "An alignment has an IfcLocalPlacement.",
        "give it an IfcLocalPlacement, at the origin if it needs no other";
    "ALB031", Error, Nested(structure::lone_layouts),
        "An alignment on its own nests one horizontal layout, perhaps a vertical one, and only \
         then perhaps cant.",
        "nest one horizontal, at most one vertical, and cant only beside a vertical; further \
         profiles go in child alignments";
    "ALB032", Error, Nested(structure::shared_layouts),
        "A parent alignment nests the horizontal layout alone, and each child a vertical one and \
         perhaps cant.",
        "keep the horizontal layout in the parent, and one profile with its cant in each child, \
         one level deep";
    "ALS004", Error, Nested(shapes::of_segments),
        "A segment's shape is an 'Axis' and 'Segment' of IfcCurveSegments.",
        "correct the shape, or leave the segment without one";
    "ALS005", Error, Nested(shapes::of_alignments),
        "An alignment's shape is an 'Axis' or a 2D 'FootPrint', of curves that suit its type.",
        "put the plan under 'FootPrint' and 'Curve2D', and the curve in space under 'Axis' and \
         'Curve3D'";
    "ALS006", Error, Nested(shapes::of_horizontal),
        "A horizontal layout's shape is an 'Axis' and 'Curve2D' of a composite curve or a \
         polyline.",
        "correct the shape, or leave the layout without one";
    "ALS007", Error, Nested(shapes::of_vertical),
        "A vertical layout's shape is an 'Axis' and 'Curve3D' of an IfcGradientCurve.",
        "correct the shape, or leave the layout without one";
    "ALS008", Error, Nested(shapes::of_cant),
        "A cant layout's shape is an 'Axis' and 'Curve3D' of an IfcSegmentedReferenceCurve.",
        "correct the shape, or leave the layout without one";
    "ALS010", Error, Nested(shapes::item_count),
        "A segment's shape has one item, or two for a Helmert transition.",
        "list the segment's own curve segments, and no others";
    "ALS011", Error, Nested(shapes::segment_entities),
        "A curve's segments are of one entity, which is IfcCurveSegment in profile and cant.",
        "write every segment as an IfcCurveSegment";
    "ALS012", Error, Nested(shapes::length_measures),
        "SegmentStart and SegmentLength are IfcLengthMeasures.",
        "write both as lengths along the parent curve, in IFCLENGTHMEASURE(…)";
    "ALS015", Error, Nested(shapes::closing_segment),
        "A curve ends in a DISCONTINUOUS segment of length 0.",
        "end the curve with a DISCONTINUOUS segment of length 0 at its end point";
    "ALS016", Warning, Nested(continuity::in_plan),
        "In plan, curve segments meet as their transitions say, within the context's precision.",
        "place the next segment where this one ends, or state the transition and precision that \
         are true";
    "ALS017", Warning, Nested(continuity::in_profile),
        "In profile, curve segments meet as their transitions say, within the context's precision.",
        "place the next segment where this one ends; SegmentLength is measured along the slope";
    "LIP002", Warning, Geometry(agreement::cached_position),
        "A linear placement has a CartesianPosition within 0.1 mm of its point in x and y.",
        "write the computed point there, for programs that cannot evaluate an alignment";
};

const PLACEMENT: &[Rule] = group! { "Product Linear Placement":
    "placement-not-linear", Warning, Instances(linear_placement::is_linear),
        "An alignment's referents, and the elements that it positions, have a linear placement.",
        "give it an IfcLinearPlacement, so that it has a distance and moves with the alignment";
    "placement-relative-to", Error, Instances(linear_placement::relative_to),
        "PlacementRelTo is unset or an object placement.",
        "refer to the alignment's own placement";
    "placement-origin", Warning, Geometry(linear_placement::origin),
        "PlacementRelTo is set if the alignment is not placed at the origin.",
        "refer to the alignment's own placement; without it, programs disagree on where the \
         product is";
    "placement-distance", Error, Instances(linear_placement::distance),
        "A linear placement leads to a distance expression.",
        "since IFC 4.3, use an IfcAxis2PlacementLinear whose Location is an \
         IfcPointByDistanceExpression";
    "placement-orientation", Error, Instances(linear_placement::orientation),
        "Its axes are unset, or are directions or an orientation expression.",
        "leave them unset to follow the curve";
    "placement-curve", Error, Instances(linear_placement::curve),
        "Its distance is measured along a curve.",
        "refer to the curve in the alignment's shape, not to the alignment or a layout";
    "placement-alignment", Warning, Instances(linear_placement::positioning_element),
        "That curve is an alignment's, or is offset from one.",
        "measure along a curve of the alignment's shape, or add this curve to that shape";
};

const GEOMETRY: &[Rule] = group! { "Geometry":
    "curve-mismatch", Warning, Geometry(curve_mismatch::curves_follow_layouts),
        "A curve stays within 1 mm of its layout.",
        "programs read one or the other, so make them agree; `chainage convert` generates the \
         curves from the layouts";
    "radius-sign", Warning, Geometry(joints::radius_sign),
        "No segment would meet the next only by turning the other way.",
        "change the sign of its radius: positive turns left";
    "plan-gap", Warning, Geometry(joints::plan_gap),
        "A horizontal segment starts within 1 mm of the last one's end.",
        "check its start point, and the direction, radius and length of the one before";
    "plan-kink", Warning, Geometry(joints::plan_kink),
        "It starts within 0.0005 rad of the last one's direction.",
        "check its start direction, and the radius and length of the one before";
    "curvature-jump", Warning, Geometry(joints::curvature_jump),
        "A transition has its neighbours' curvatures at its ends, within 5%.",
        "give the transition the radius of the segment beside it";
    "profile-gap", Warning, Geometry(joints::profile_gap),
        "A vertical segment starts within 1 mm of the last one's end.",
        "check its start distance and height, and the length and gradients of the one before";
    "profile-kink", Warning, Geometry(joints::profile_kink),
        "A vertical curve has its neighbours' gradients at its ends, within 0.05%.",
        "give the curve the gradient of the segment beside it";
    "vertical-radius", Warning, Geometry(agreement::circle_radius),
        "The radius of a vertical circle gives the height that its gradients give, within 10 mm.",
        "correct RadiusOfCurvature, which is negative on a crest, or leave it unset";
    "closing-position", Warning, Geometry(agreement::closing_position),
        "The closing segment of a layout lies within 1 mm of its end.",
        "start it at the end of the last segment that has a length, or correct that segment";
    "cant-gap", Warning, Geometry(joints::cant_gap),
        "A cant segment starts within 1.5 mm of the last one's end.",
        "check its start distance and rail heights, or add the ramp that is missing";
    "cant-side", Warning, Geometry(along::cant_side),
        "Cant raises the outer rail.",
        "swap left and right, unless the adverse cant is meant, as in a curved turnout";
    "impossible-cant", Warning, Geometry(along::impossible_cant),
        "Cant is at most a fifth of the rail-head distance.",
        "check that both are in the file's unit of length";
    "layout-beyond-end", Warning, Geometry(along::layout_beyond_end),
        "Profile and cant reach at most 10 mm beyond the plan.",
        "their distances count from 0 at the start of the plan, and are not stations";
    "beyond-end", Warning, Geometry(along::beyond_end),
        "An element lies within the plan and the profile that place it.",
        "check that its distance is no station; beyond an end, coordinates only continue the \
         tangent";
    "stale-position", Warning, Geometry(agreement::stale_position),
        "CartesianPosition is within 10 mm of the linear location, height included.",
        "compute it again: a program that reads only this position puts the product elsewhere";
    "station-mismatch", Warning, Geometry(along::station),
        "A referent's station, or at an equation its incoming station, fits its distance within 10 \
         mm.",
        "correct the station or the distance; at an equation, give the station reached as the \
         incoming one";
    "map-position", Warning, Geometry(place::map_position),
        "The map conversion puts each alignment in the area that its reference system is made for.",
        "check the system, its unit and the map conversion, and whether x and y are swapped";
};

const READING: &[Rule] = group! { "Reading":
    "unsound", Error, Reader,
        "Every alignment and located element can be evaluated.",
        "correct it; until then other jobs refuse the file, unless they are told to keep going";
    "doubtful-reading", Warning, Reader,
        "Reading the alignments takes no guess, such as a unit or a missing value.",
        "correct the file, as other programs may read it in another way";
    "old-edition", Warning, Instances(header::current_edition),
        "A file with alignments is IFC4X3_ADD2.",
        "`chainage upgrade` converts it; buildingSMART's service takes no other edition of IFC 4.3";
};

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::check::code::RuleCode;

    #[test]
    fn each_rule_code_has_a_row_and_each_row_without_a_function_has_a_reporter() {
        let codes: BTreeSet<_> = RuleCode::ALL.iter().map(|code| code.as_str()).collect();
        // The strict STEP reader has its own codes for the other rules of syntax.
        let rows: BTreeSet<_> = rules()
            .filter(|rule| matches!(rule.test, Schema | Reader) || rule.code == "unreadable")
            .map(Rule::code)
            .collect();
        assert_eq!(codes, rows);
    }

    #[test]
    fn no_two_rules_share_a_code_in_any_letter_case() {
        let codes: BTreeSet<_> = rules().map(|rule| rule.code.to_lowercase()).collect();
        assert_eq!(codes.len(), rules().count());
    }
}

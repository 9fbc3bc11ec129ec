//! Parameters on curves whose segments are new. They would mean other places there, so they become
//! lengths.

use super::alignments::RebuiltAlignments;
use super::old_file::remaining;
use crate::error::Result;
use crate::graph::Graph;
use crate::ifc::edit::Editor;
use crate::ifc::export::node::Item;
use crate::ifc::import::CurveMeasurer;
use crate::instance_id::InstanceId;
use crate::step::Value;

/// Where parameters may be: the entity, the attribute with its curve, and the attribute with them.
#[rustfmt::skip]
const HOLDERS: [(&str, &str, &str); 8] = [
    ("IfcPointByDistanceExpression", "BasisCurve", "DistanceAlong"),
    ("IfcSectionedSolidHorizontal", "Directrix", "CrossSectionPositions"),
    ("IfcFixedReferenceSweptAreaSolid", "Directrix", "StartParam"),
    ("IfcFixedReferenceSweptAreaSolid", "Directrix", "EndParam"),
    ("IfcSurfaceCurveSweptAreaSolid", "Directrix", "StartParam"),
    ("IfcSurfaceCurveSweptAreaSolid", "Directrix", "EndParam"),
    ("IfcSweptDiskSolid", "Directrix", "StartParam"),
    ("IfcSweptDiskSolid", "Directrix", "EndParam"),
];

/// An attribute that is one parameter on a curve.
struct ParameterUse {
    instance: InstanceId,
    attribute: &'static str,
    curve: InstanceId,
    parameter: f64,
}

/// `unit` is the size in metres of the file's unit. Lists of parameters are left to the caller, but
/// `distances` is told of them too.
pub(super) fn replace_parameters(
    editor: &mut Editor<'_>,
    old: &Graph<'_>,
    distances: &mut CurveMeasurer<'_>,
    rebuilt: &RebuiltAlignments,
    unit: f64,
) -> Result<()> {
    for found in find_parameters(editor, old, distances) {
        // A swept disk has no choice of types, so its number stays bare.
        let is_bare = editor.is_a(found.instance, "IfcSweptDiskSolid");
        if !is_bare && typed_parameter(editor.get(found.instance)?.value(found.attribute)).is_none()
        {
            // The point of a placement has been seen to already.
            continue;
        }
        let plan = distances.plan_of(found.curve);
        if plan.is_some_and(|plan| rebuilt.replaced.contains_key(&plan)) {
            let length = distances.parameter(found.curve, found.parameter) / unit;
            let item = if is_bare {
                length.into()
            } else {
                Item::Measure(length)
            };
            editor.set(found.instance, found.attribute, item)?;
        }
    }
    Ok(())
}

/// Shows `distances` every parameter before any is converted, since one that lies beyond its curve
/// tells that all on that curve are lengths in disguise.
fn find_parameters(
    editor: &Editor<'_>,
    old: &Graph<'_>,
    distances: &mut CurveMeasurer<'_>,
) -> Vec<ParameterUse> {
    let mut found = Vec::new();
    for (entity, curve_attribute, attribute) in HOLDERS {
        for holder in remaining(old, editor, entity) {
            let Some(curve) = holder.reference(curve_attribute) else {
                continue;
            };
            let value = holder.value(attribute);
            let all = value.as_list().unwrap_or(std::slice::from_ref(value));
            for parameter in all.iter().filter_map(|item| parameter_in(item, attribute)) {
                distances.expect(curve, parameter);
            }
            found.extend(
                parameter_in(value, attribute).map(|parameter| ParameterUse {
                    instance: holder.id(),
                    attribute,
                    curve,
                    parameter,
                }),
            );
        }
    }
    found
}

/// In the editions with no choice of types, a bare number is a parameter if its attribute says so.
fn parameter_in(value: &Value<'_>, attribute: &str) -> Option<f64> {
    match value {
        Value::Typed(..) => typed_parameter(value),
        _ => value.as_real().filter(|_| attribute.ends_with("Param")),
    }
}

/// The number in an `IfcParameterValue`.
pub(super) fn typed_parameter(value: &Value<'_>) -> Option<f64> {
    match value {
        Value::Typed(name, _) if name == "IFCPARAMETERVALUE" => value.as_real(),
        _ => None,
    }
}

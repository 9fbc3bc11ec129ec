//! The horizontal and vertical elements of an alignment.
//!
//! Each has its path three times: as its BIS property, as the geometry that it shows, and in our
//! [`Definition`], where it lets a reader see whether the exact layout is still current.

use glam::DAffine3;
use serde_json::{Value, json};

use super::context::PropsContext;
use super::curves::WrittenPath;
use super::output::{PropsFile, submodel};
use super::sets::SetModels;
use super::{plan_path, profile_path};
use crate::error::{Error, Hint, Result};
use crate::itwin::classes::{self, HORIZONTAL_GEOMETRY, VERTICAL_GEOMETRY};
use crate::itwin::extension::Definition;
use crate::itwin::placement;
use crate::model::{Centreline, GlobalId, Transform};
use crate::report::Report;
use crate::warning::WarningCode;

/// How often an element has its path.
pub(super) const PATH_COPIES: usize = 3;

/// Adds the plan as the element `guid`. Two alignments cannot share a `HorizontalAlignment`, so a
/// child gets a copy of its parent's.
pub(super) fn add_horizontal(
    line: &Centreline<'_>,
    guid: GlobalId,
    models: &SetModels,
    context: &PropsContext<'_>,
    file: &mut PropsFile,
    report: &mut Report,
) -> Result<()> {
    let tolerance = context.tolerance;
    let in_plan = line.curves.placement_in_plan();
    let mut own_placement = DAffine3::IDENTITY;
    if in_plan.is_none() {
        own_placement = line.curves.placement;
        warn_of_tilt(line, report);
    }
    let path = plan_path::write(&line.curves.plan, in_plan.unwrap_or_default(), tolerance)?;
    warn_of_approximations(&path, line, tolerance, report);
    let exact = line.alignment.horizontal.as_ref();
    let name = exact.and_then(|layout| layout.name.as_deref());
    let mut props = file.new_element(classes::HORIZONTAL, guid, &models.horizontals, name);
    props["category"] = context.category_of(line.alignment).into();
    props["placement"] = placement::write(own_placement);
    let definition = Definition {
        exact,
        placement: line.alignment.placement,
        tolerance,
        written: set_path(&mut props, HORIZONTAL_GEOMETRY, path),
    };
    file.add_extended(props, &definition);
    Ok(())
}

/// Adds the alignment's submodel, with its profiles as the elements `guids`.
pub(super) fn add_verticals(
    line: &Centreline<'_>,
    guids: &[GlobalId],
    models: &SetModels,
    context: &PropsContext<'_>,
    file: &mut PropsFile,
    report: &mut Report,
) -> Result<()> {
    if guids.is_empty() {
        return Ok(());
    }
    let model = file.id(line.alignment.global_id);
    file.models.push(&submodel(
        "RoadRailAlignment:VerticalAlignmentModel",
        &model,
        "RoadRailAlignment:VerticalModelBreaksDownAlignment",
        &models.alignments,
    ));
    let tolerance = context.tolerance;
    let placement = Transform::from_affine(line.curves.placement);
    let lift = placement::lift(&placement);
    for (vertical, &guid) in line.alignment.verticals().zip(guids) {
        let path = profile_path::write(&vertical.prepare()?, lift, tolerance)?;
        warn_of_approximations(&path, line, tolerance, report);
        let mut props = file.new_element(classes::VERTICAL, guid, &model, vertical.name.as_deref());
        props["category"] = context.structure.vertical_category.as_str().into();
        props["placement"] = json!({"origin": [0.0, 0.0], "angle": 0.0});
        let definition = Definition {
            exact: Some(vertical),
            placement,
            tolerance,
            written: set_path(&mut props, VERTICAL_GEOMETRY, path),
        };
        file.add_extended(props, &definition);
    }
    Ok(())
}

/// Makes the path the element's `property` and its geometry stream, and returns it as IModelJson.
fn set_path(props: &mut Value, property: &str, path: WrittenPath) -> Value {
    let geometry = json!({"path": path.curves});
    props[property] = geometry.clone();
    props["geom"] = json!([geometry]);
    geometry
}

fn warn_of_tilt(line: &Centreline<'_>, report: &mut Report) {
    report.warn(WarningCode::Tilted, || {
        line.about(Error::invalid(
            "it is tilted, so its layouts are written in its own coordinates",
        ))
        .advise("apply the placement of its HorizontalAlignment to its points")
    });
}

fn warn_of_approximations(
    path: &WrittenPath,
    line: &Centreline<'_>,
    tolerance: f64,
    report: &mut Report,
) {
    for what in &path.approximated {
        report.warn(WarningCode::Approximated, || {
            line.about(Error::invalid(format_args!(
                "iTwin has no {what}, so it is approximated to within {tolerance} m"
            )))
            .hint(Hint::SetTolerance)
        });
    }
}

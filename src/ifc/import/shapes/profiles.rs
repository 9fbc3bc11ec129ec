//! IFC's profiles, as curves in the xy plane.

use glam::{DAffine3, DVec3};

use super::curve::{ProfileArea, ShapeCurve};
use super::curve_items::{beside, curve, measured};
use super::fault::{ShapeFault, ShapeResult};
use super::job::ShapeJob;
use super::lists::has_text;
use super::operator::operator;
use super::standard_profiles::standard_profile;
use crate::error::Result;
use crate::graph::Entity;
use crate::step::Value;

/// The parts of a profile. Only a composite one has several.
pub(super) fn profile(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<Vec<ProfileArea>> {
    job.nested(entity, || match entity.type_name() {
        "IfcCompositeProfileDef" => {
            let mut areas = Vec::new();
            for part in entity.follow_each("Profiles") {
                areas.extend(profile(job, &part?)?);
            }
            Ok(areas)
        }
        "IfcDerivedProfileDef" | "IfcMirroredProfileDef" => derived(job, entity),
        _ => Ok(vec![simple(job, entity)?]),
    })
}

fn derived(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<Vec<ProfileArea>> {
    let transform = if entity.is_a("IfcMirroredProfileDef") {
        DAffine3::from_scale(DVec3::new(-1.0, 1.0, 1.0))
    } else {
        operator(&entity.follow("Operator")?, job.unit())?
    };
    let areas = profile(job, &entity.follow("ParentProfile")?)?.into_iter();
    Ok(areas.map(|area| area.transformed(transform)).collect())
}

fn simple(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ProfileArea> {
    let mut area = match entity.type_name() {
        "IfcArbitraryClosedProfileDef" | "IfcArbitraryProfileDefWithVoids" => {
            let outline = entity.follow("OuterCurve")?;
            let mut loops = vec![curve(job, &outline)?];
            for hole in entity.follow_each("InnerCurves") {
                loops.push(curve(job, &hole?)?);
            }
            ProfileArea {
                tags: corner_tags(job, &outline),
                ..ProfileArea::filled(loops)
            }
        }
        "IfcArbitraryOpenProfileDef" => {
            let outline = entity.follow("Curve")?;
            ProfileArea {
                tags: corner_tags(job, &outline),
                ..ProfileArea::open(curve(job, &outline)?)
            }
        }
        "IfcCenterLineProfileDef" => centre_line(job, entity)?,
        "IfcOpenCrossProfileDef" => open_cross(job, entity)?,
        _ if entity.is_a("IfcParameterizedProfileDef") => standard_profile(job, entity)?,
        _ => return Err(ShapeFault::unread(entity)),
    };
    area.is_filled &= entity.enumeration("ProfileType") != Some("CURVE");
    if area.tags.len() < 2 || area.tags.len() != area.loops[0].pieces.len() + 1 {
        area.tags.clear();
    }
    Ok(area)
}

/// The tags of the corners of an `IfcIndexedPolyCurve` that has only straight edges.
fn corner_tags(job: &ShapeJob<'_>, outline: &Entity<'_>) -> Vec<String> {
    let list = outline
        .reference("Points")
        .filter(|&id| has_text(job.source, id));
    let Some(Ok(list)) = list.map(|id| job.source.graph.get(id)) else {
        return Vec::new();
    };
    let tags = texts(list.value("TagList"));
    let Some(segments) = outline.value("Segments").as_list() else {
        return tags;
    };
    let numbers = segments.iter().filter_map(Value::as_list).flatten();
    let mut numbers: Vec<i64> = numbers.filter_map(Value::as_integer).collect();
    numbers.dedup();
    let tag = |number| tags.get(usize::try_from(number).ok()?.checked_sub(1)?);
    let tags: Option<Vec<_>> = numbers.into_iter().map(|at| tag(at).cloned()).collect();
    tags.unwrap_or_default()
}

fn texts(list: &Value<'_>) -> Vec<String> {
    let items = list.as_list().unwrap_or_default().iter();
    items.filter_map(Value::as_str).map(String::from).collect()
}

fn centre_line(job: &ShapeJob<'_>, entity: &Entity<'_>) -> ShapeResult<ProfileArea> {
    let line = entity.follow("Curve")?;
    let line = measured(curve(job, &line)?, &line)?;
    let half = job.length(entity, "Thickness")? / 2.0;
    let mut points = beside(&job.effort, &line, DVec3::Z, -half)?;
    points.extend(beside(&job.effort, &line, DVec3::Z, half)?.iter().rev());
    points.extend(points.first().copied());
    Ok(ProfileArea::filled(vec![ShapeCurve::polyline(&points)]))
}

/// A slope is the angle from x, which is to the left of a directrix, towards y. So a width runs to
/// the right if its slope is about 180°.
fn open_cross(job: &ShapeJob<'_>, entity: &Entity<'_>) -> Result<ProfileArea> {
    let (widths, slopes) = (entity.reals("Widths")?, entity.reals("Slopes")?);
    if widths.len() != slopes.len() {
        return Err(entity.error("the profile needs one slope for each width"));
    }
    job.effort.spend(widths.len())?;
    let start = entity.optional_follow("OffsetPoint")?;
    let mut point = start.map_or(Ok(DVec3::ZERO), |start| job.point(&start))?;
    let mut points = vec![point];
    let are_level = entity.boolean("HorizontalWidths") != Some(false);
    for (width, slope) in widths.into_iter().zip(slopes) {
        let (sine, cosine) = (slope * job.source.units.angle).sin_cos();
        let length = if are_level {
            width / cosine.abs()
        } else {
            width
        };
        point += DVec3::new(cosine, sine, 0.0) * length * job.unit();
        points.push(point);
    }
    Ok(ProfileArea {
        tags: texts(entity.value("Tags")),
        ..ProfileArea::open(ShapeCurve::polyline(&points))
    })
}

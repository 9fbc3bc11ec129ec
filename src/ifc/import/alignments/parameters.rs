//! What a distance along a curve means when it is given as an `IfcParameterValue`.
//!
//! | curve | its parameter grows by |
//! | --- | --- |
//! | polyline, indexed curve | 1 over each edge |
//! | line | 1 over the magnitude of its vector |
//! | circle | the angle, in the file's unit |
//! | clothoid | 1 over `A·√π` |
//! | trimmed curve | as much as its basis curve's, from 0 at the first trim |
//! | composite curve | the sum over its segments, or their `ParamLength`s |
//!
//! A gradient or reference curve has the parameter of its base curve.

use std::f64::consts::PI;

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::curves::{self, ParameterScale};
use crate::ifc::import::source::SourceFile;
use crate::report::Report;
use crate::step::Value;

/// A part of a curve over which the parameter grows evenly.
struct ParameterPiece {
    span: f64,
    /// In plan, in metres.
    length: f64,
}

/// The scale of a bounded curve that is based on no other.
pub(super) fn parameter_scale(
    source: &SourceFile<'_>,
    curve: &Entity<'_>,
) -> Result<ParameterScale> {
    let mut segments = curve.references("Segments");
    let pieces = if curve.is_a("IfcTrimmedCurve") {
        pieces_of(source, curve)?
    } else if segments.any(|segment| source.is_a(segment, "IfcCompositeCurveSegment")) {
        composite_pieces(source, curve)?
    } else {
        return curves::parameter_scale(source, curve);
    };
    let mut scale = ParameterScale::default();
    for piece in pieces.into_iter().filter(|piece| piece.span > 0.0) {
        scale.push(piece.span, piece.length);
    }
    Ok(scale)
}

fn composite_pieces(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Vec<ParameterPiece>> {
    let mut all = Vec::new();
    for segment in curve.follow_all("Segments")? {
        // The curve has been read as a whole, so a part that fails by itself has no length in plan.
        let parent = segment.follow("ParentCurve")?;
        let mut pieces = pieces_of(source, &parent).unwrap_or_else(|_| {
            let span = edge_count(&parent).unwrap_or(0) as f64;
            vec![ParameterPiece { span, length: 0.0 }]
        });
        if segment.boolean("SameSense") == Some(false) {
            pieces.reverse();
        }
        if let Some(stated) = segment.optional_real("ParamLength")? {
            let own: f64 = pieces.iter().map(|piece| piece.span).sum();
            for piece in &mut pieces {
                piece.span *= stated / own;
            }
        }
        all.extend(pieces);
    }
    Ok(all)
}

/// The pieces of a curve that is no composite.
fn pieces_of(source: &SourceFile<'_>, curve: &Entity<'_>) -> Result<Vec<ParameterPiece>> {
    let path = curves::plan(source, curve, None, &mut Report::without_warnings())?;
    let unit = source.units.length;
    if let Some(count) = edge_count(curve) {
        let distance = |edges: usize| path.scale.distance(edges as f64, unit);
        let edges = (0..count).map(|edge| ParameterPiece {
            span: 1.0,
            length: distance(edge + 1) - distance(edge),
        });
        return Ok(edges.collect());
    }
    let length = path.horizontal.length();
    let profile = path.vertical.iter().flat_map(|layout| &layout.segments);
    let climb: f64 = profile
        .map(|segment| segment.length * (segment.start_gradient.hypot(1.0) - 1.0))
        .sum();
    let size = match curve.optional_follow("BasisCurve")? {
        Some(basis) => parameter_size(source, &basis)?,
        None => unit,
    };
    let span = (length + climb) / size;
    Ok(vec![ParameterPiece { span, length }])
}

/// The metres along a basis curve in one unit of its parameter.
fn parameter_size(source: &SourceFile<'_>, basis: &Entity<'_>) -> Result<f64> {
    let size = match basis.type_name() {
        "IfcLine" => source.length(&basis.follow("Dir")?, "Magnitude")?,
        "IfcCircle" => source.length(basis, "Radius")? * source.units.angle,
        "IfcClothoid" => source.length(basis, "ClothoidConstant")? * PI.sqrt(),
        _ => source.units.length,
    };
    Ok(size.abs())
}

/// `None` for a curve that is no polyline and no indexed curve.
fn edge_count(curve: &Entity<'_>) -> Option<usize> {
    let points = match (curve.type_name(), curve.value("Segments").as_list()) {
        ("IfcPolyline", _) => curve.references("Points").count(),
        ("IfcIndexedPolyCurve", Some(segments)) => {
            return Some(segments.iter().map(edges_of_indices).sum());
        }
        ("IfcIndexedPolyCurve", None) => {
            let list = curve.follow("Points").ok()?;
            list.value("CoordList").as_list()?.len()
        }
        _ => return None,
    };
    Some(points.saturating_sub(1))
}

fn edges_of_indices(segment: &Value<'_>) -> usize {
    match (segment, segment.as_list().unwrap_or_default().len()) {
        (Value::Typed(name, _), 3) if name == "IFCARCINDEX" => 1,
        (_, points) => points.saturating_sub(1),
    }
}

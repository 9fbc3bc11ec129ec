//! Located elements: a point for each place and a 3D polyline for each span, with the name.

use glam::DVec2;

use super::entity::{DxfEntity, DxfLabel, DxfShape, DxfSink};
use super::layers::{DxfLayer, LayerContent};
use super::sheet::DxfSheet;
use crate::error::Result;
use crate::model::{Centreline, Placement, SpanCurve};

/// The height of a name, as a share of that of the stations.
const NAME_HEIGHT: f64 = 0.7;

/// A name leaves the alignment at this angle, in radians, and so keeps clear of both the line and
/// the stations, which stand square to it.
const NAME_ANGLE: f64 = std::f64::consts::FRAC_PI_4;

/// Gives `sink` one location of an element along `line`.
pub(super) fn draw<'m>(
    placement: &Placement<'m>,
    line: &Centreline<'m>,
    sheet: &DxfSheet,
    sink: &mut DxfSink<'_, 'm>,
) -> Result<()> {
    let element = placement.element;
    let layer = |content| DxfLayer {
        alignment: element.along,
        content,
    };
    let shape = match SpanCurve::of(placement, line) {
        Some(span) => {
            let points = span.stroke(sheet.tolerance)?.into_iter();
            DxfShape::Spatial(points.map(|point| sheet.place(point)).collect())
        }
        None => DxfShape::Point(sheet.place(placement.at.frame.origin.into())),
    };
    sink(DxfEntity {
        layer: layer(LayerContent::Elements(element.ifc_class())),
        shape,
        element: Some(element.global_id),
    })?;
    let Some(name) = element.name.as_ref().filter(|name| !name.trim().is_empty()) else {
        return Ok(());
    };
    sink(DxfEntity::new(
        layer(LayerContent::ElementLabels(element.ifc_class())),
        DxfShape::Label(label(name, placement, line, sheet)?),
    ))
}

/// The name at the element's first point, leading away from the alignment.
fn label(
    name: &str,
    placement: &Placement<'_>,
    line: &Centreline<'_>,
    sheet: &DxfSheet,
) -> Result<DxfLabel> {
    let at = &placement.at;
    let forward = sheet.forward(&line.at(at.distance.clamp(0.0, line.length()))?);
    let to_left = if at.offset_right < 0.0 { 1.0 } else { -1.0 };
    let outward = DVec2::from_angle(NAME_ANGLE * to_left).rotate(forward);
    let height = sheet.text_height * NAME_HEIGHT;
    Ok(DxfLabel {
        text: name.into(),
        anchor: sheet.place(at.frame.origin.into()).truncate() + outward * height,
        outward,
        height,
    })
}

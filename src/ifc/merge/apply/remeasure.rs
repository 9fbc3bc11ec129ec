//! Keeps sweeps and offset curves on their stretch of a curve that is made anew.
//!
//! A curve keeps its number, so they go on referring to it. But a polyline counts its parameter in
//! edges and its length along the slope, and a mended profile may have counted in stations. On the
//! new curve, all of these have to be lengths in plan from the start.

use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::edit::Editor;
use crate::ifc::export::node::Item;
use crate::ifc::import::{CurveMeasurer, GeometryOrigin};
use crate::ifc::merge::base::BaseFile;
use crate::ifc::merge::plan::{AlignmentChange, BaseWording, LayoutChange};
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::step::Value;

/// The attributes that hold a measure, each after the attribute with its curve.
const MEASURES: [(&str, &str); 3] = [
    ("BasisCurve", "DistanceAlong"),
    ("Directrix", "StartParam"),
    ("Directrix", "EndParam"),
];

/// One attribute that says how far along a curve something is.
struct MeasureUse<'b> {
    holder: Entity<'b>,
    attribute: &'static str,
    curve: InstanceId,
    origin: &'b GeometryOrigin,
}

impl MeasureUse<'_> {
    /// A swept disk has no choice of types, and its bare number is a parameter.
    fn is_bare(&self) -> bool {
        !matches!(self.holder.value(self.attribute), Value::Typed(..))
    }

    fn parameter(&self) -> Option<f64> {
        match self.holder.value(self.attribute) {
            Value::Typed(name, number) if name == "IFCPARAMETERVALUE" => number.as_real(),
            bare if self.is_bare() && self.attribute != "DistanceAlong" => bare.as_real(),
            _ => None,
        }
    }

    /// The distance in plan from the start, in metres.
    fn distance(&self, measurer: &mut CurveMeasurer<'_>) -> Option<f64> {
        if let Some(parameter) = self.parameter() {
            return Some(measurer.parameter(self.curve, parameter));
        }
        let point = self
            .holder
            .is_a("IfcPointByDistanceExpression")
            .then_some(&self.holder)?;
        let (distance, _) = measurer
            .place(self.curve, point, &mut Report::default())
            .ok()?;
        Some(self.origin.distance_from_start(distance))
    }
}

/// This has to come before placements are written, whose points it would take for old ones.
pub(super) fn remeasure(
    editor: &mut Editor<'_>,
    changes: &[AlignmentChange<'_>],
    base: &BaseFile<'_>,
) -> Result<()> {
    let mut uses = Vec::new();
    for change in changes {
        let origin = base.origins.geometry.get(&change.shape.owner);
        uses.extend(
            origin
                .into_iter()
                .flat_map(|origin| measures_on(base, change, origin)),
        );
    }
    // What has been given a copy of the old curve goes on counting as it did.
    uses.retain(|found| {
        let mut curves = MEASURES
            .iter()
            .flat_map(|(attribute, _)| editor.readable_references(found.holder.id(), attribute));
        curves.any(|curve| curve == found.curve)
    });
    if uses.is_empty() {
        return Ok(());
    }
    let mut measurer = CurveMeasurer::new(base.original.graph)?;
    // One parameter beyond its curve shows that all on that curve are lengths.
    for found in &uses {
        if let Some(parameter) = found.parameter() {
            measurer.expect(found.curve, parameter);
        }
    }
    for found in &uses {
        if let Some(distance) = found.distance(&mut measurer) {
            let length = distance / base.context.units.length;
            let item = if found.is_bare() {
                length.into()
            } else {
                Item::Measure(length)
            };
            editor.set(found.holder.id(), found.attribute, item)?;
        }
    }
    Ok(())
}

/// The measures on those curves of one alignment that will count otherwise than they did.
fn measures_on<'b>(
    base: &BaseFile<'b>,
    change: &AlignmentChange<'_>,
    origin: &'b GeometryOrigin,
) -> Vec<MeasureUse<'b>> {
    let is_reworded = change.layouts.values().flatten().any(|layout| {
        matches!(layout, LayoutChange::Write(rewrite) if rewrite.wording != BaseWording::Same)
    });
    let mut uses = Vec::new();
    for &curve in origin.curves.values().flatten().filter(|_| is_reworded) {
        let users = base.original.referrers(curve);
        for holder in users.filter_map(|user| base.original.graph.get(user).ok()) {
            for (curve_attribute, attribute) in MEASURES {
                if holder.reference(curve_attribute) == Some(curve) {
                    uses.push(MeasureUse {
                        holder: holder.clone(),
                        attribute,
                        curve,
                        origin,
                    });
                }
            }
        }
    }
    uses
}

//! The distances of offset curves, swept solids and cross sections, so that each stays at its place
//! on its curve.

use glam::DVec3;

use super::alignments::RebuiltAlignments;
use super::old_file::remaining;
use super::parameters::{replace_parameters, typed_parameter};
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::edit::Editor;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::placement::point_by_distance;
use crate::ifc::import::CurveMeasurer;
use crate::instance_id::InstanceId;
use crate::model::MILLIMETRE;
use crate::report::Report;
use crate::step::Value;
use crate::warning::WarningCode;

/// `unit` is the size in metres of the file's unit.
pub(super) fn rebuild_sweeps(
    editor: &mut Editor<'_>,
    old: &Graph<'_>,
    rebuilt: &RebuiltAlignments,
    unit: f64,
    report: &mut Report,
) -> Result<()> {
    let mut distances = CurveMeasurer::new(old)?;
    replace_parameters(editor, old, &mut distances, rebuilt, unit)?;
    let mut reader = SweepReader {
        old,
        distances,
        rebuilt,
        unit,
        report,
    };
    for curve in remaining(old, editor, "IfcOffsetCurveByDistances") {
        if let Some(points) = reader.offset_values(&curve)? {
            editor.set(curve.id(), "OffsetValues", points)?;
        }
    }
    for entity in ["IfcSectionedSolidHorizontal", "IfcSectionedSurface"] {
        for solid in remaining(old, editor, entity) {
            if let Some(positions) = reader.section_positions(&solid)? {
                editor.set(solid.id(), "CrossSectionPositions", positions)?;
            }
        }
    }
    for solid in remaining(old, editor, "IfcInclinedReferenceSweptAreaSolid") {
        if let Some(node) = reader.sectioned_solid(&solid)? {
            editor.update(solid.id(), node)?;
        }
    }
    Ok(())
}

/// Reads the sweeps of the old file, and says what each is to become. Each method returns `None`
/// for an instance that stays as it is.
struct SweepReader<'a> {
    old: &'a Graph<'a>,
    distances: CurveMeasurer<'a>,
    rebuilt: &'a RebuiltAlignments,
    unit: f64,
    report: &'a mut Report,
}

impl SweepReader<'_> {
    /// The distance expressions of an offset curve as points.
    fn offset_values(&mut self, curve: &Entity<'_>) -> Result<Option<Item>> {
        let mut types = curve
            .references("OffsetValues")
            .filter_map(|id| self.old.type_of(id));
        let has_expressions = types.any(|known| known.is_a("IfcDistanceExpression"));
        let Some(basis) = curve.reference("BasisCurve").filter(|_| has_expressions) else {
            return Ok(None);
        };
        let mut points = Vec::new();
        for value in curve.follow_all("OffsetValues")? {
            let (distance, offsets) = self.distances.place(basis, &value, self.report)?;
            points.push(self.point(basis, distance, offsets));
        }
        Ok(Some(Item::list(points)))
    }

    /// The positions of the cross sections of a sectioned solid or surface.
    fn section_positions(&mut self, solid: &Entity<'_>) -> Result<Option<Item>> {
        let Some(curve) = solid.reference("Directrix") else {
            return Ok(None);
        };
        let mut positions = Vec::new();
        for value in solid
            .value("CrossSectionPositions")
            .as_list()
            .unwrap_or_default()
        {
            positions.push(self.section_position(curve, value, None)?);
        }
        self.note_plumb_sections(solid, curve);
        Ok(Some(Item::List(positions)))
    }

    /// One profile swept between two distances is a sectioned solid with that profile at both. A
    /// sweep that cannot be made one is listed as lost, which is better than in the wrong place.
    fn sectioned_solid(&mut self, sweep: &Entity<'_>) -> Result<Option<Node>> {
        let (Some(curve), Some(profile)) =
            (sweep.reference("Directrix"), sweep.reference("SweptArea"))
        else {
            return Ok(None);
        };
        let is_inclined = sweep.reference("Inclinating").is_some();
        let canted = self.rebuilt.canted_curve(curve).filter(|_| is_inclined);
        let Some(length) = self.distances.length(curve) else {
            return Ok(None);
        };
        if (is_inclined && canted.is_none()) || !self.distances.is_unmoved(sweep) {
            return Ok(None);
        }
        let directrix = canted.unwrap_or(curve);
        let mut positions = Vec::new();
        for (attribute, end) in [("StartDistance", 0.0), ("EndDistance", length)] {
            positions.push(match sweep.value(attribute) {
                Value::Unset => self.position(directrix, end, DVec3::ZERO),
                given => self.section_position(curve, given, canted)?,
            });
        }
        self.note_plumb_sections(sweep, curve);
        let node = Node::new("IfcSectionedSolidHorizontal")
            .with("Directrix", Item::reference(directrix))
            .with("CrossSections", Item::references(&[profile; 2]))
            .with("CrossSectionPositions", Item::List(positions));
        Ok(Some(node))
    }

    /// The position of a cross section on `curve`, from a number, a point or a distance expression.
    /// `canted` is the curve with the cant, if the section is to lie on that.
    fn section_position(
        &mut self,
        curve: InstanceId,
        value: &Value<'_>,
        canted: Option<InstanceId>,
    ) -> Result<Item> {
        let Some(id) = value.as_reference() else {
            let Some(parameter) = typed_parameter(value) else {
                let stated = value.as_real().unwrap_or(0.0) * self.unit;
                let point = point_by_distance(curve, stated, DVec3::ZERO, self.unit);
                return Ok(position_at(point.into()));
            };
            let distance = self.distances.parameter(curve, parameter);
            return Ok(self.position(curve, distance, DVec3::ZERO));
        };
        let given = self.old.get(id)?;
        match given.type_name() {
            "IfcPointByDistanceExpression" if canted.is_none() => {
                Ok(position_at(Item::reference(id)))
            }
            "IfcPointByDistanceExpression" | "IfcDistanceExpression" => {
                let (distance, offsets) =
                    self.distances
                        .place_square(curve, &given, canted.is_some(), self.report)?;
                self.warn_if_past_end(&given, offsets.x.abs());
                Ok(self.position(canted.unwrap_or(curve), distance, offsets.with_x(0.0)))
            }
            _ => Ok(Item::reference(id)),
        }
    }

    fn position(&mut self, curve: InstanceId, distance: f64, offsets: DVec3) -> Item {
        position_at(self.point(curve, distance, offsets).into())
    }

    /// The point at a `distance` in plan, which a curve that is drawn in space counts on its slope.
    fn point(&mut self, curve: InstanceId, distance: f64, offsets: DVec3) -> Node {
        let stated = self.distances.stated_distance(curve, distance);
        point_by_distance(curve, stated, offsets, self.unit)
    }

    /// A cross section may have no offset along its curve, so it loses the `overshoot`.
    fn warn_if_past_end(&mut self, position: &Entity<'_>, overshoot: f64) {
        if overshoot > MILLIMETRE {
            self.report.warn(WarningCode::SectionMoved, || {
                position.error(format_args!(
                    "the cross section lies {overshoot:.3} m past its curve's end, \
                     and moves to that end"
                ))
            });
        }
    }

    /// Programs disagree on the axes of a section's position, so none are written, and every
    /// section stands square to the slope.
    fn note_plumb_sections(&mut self, solid: &Entity<'_>, curve: InstanceId) {
        if solid.boolean("FixedAxisVertical") == Some(true) && !self.distances.is_level(curve) {
            self.report.leave_out(
                "plumb cross sections (FixedAxisVertical), which now stand square to the slope",
                1,
            );
        }
    }
}

fn position_at(point: Item) -> Item {
    Node::new("IfcAxis2PlacementLinear")
        .with("Location", point)
        .into()
}

//! The distances of offset curves, swept solids and cross sections, so that each stays at its place on its curve.

use glam::DVec3;

use super::Upgrade;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::product::point_by_distance;
use crate::ifc::import::Ruler;
use crate::instance_id::InstanceId;
use crate::model::MILLIMETRE;
use crate::step::Value;
use crate::warning::WarningCode;

/// The attributes that may hold parameters of a curve: the entity, its curve and the attribute.
const PARAMETERS: [(&str, &str, &str); 8] = [
    (
        "IfcPointByDistanceExpression",
        "BasisCurve",
        "DistanceAlong",
    ),
    (
        "IfcSectionedSolidHorizontal",
        "Directrix",
        "CrossSectionPositions",
    ),
    ("IfcFixedReferenceSweptAreaSolid", "Directrix", "StartParam"),
    ("IfcFixedReferenceSweptAreaSolid", "Directrix", "EndParam"),
    ("IfcSurfaceCurveSweptAreaSolid", "Directrix", "StartParam"),
    ("IfcSurfaceCurveSweptAreaSolid", "Directrix", "EndParam"),
    ("IfcSweptDiskSolid", "Directrix", "StartParam"),
    ("IfcSweptDiskSolid", "Directrix", "EndParam"),
];

/// Before there was a choice of types, a sweep's bare number was a parameter.
fn parameter(value: &Value<'_>, attribute: &str) -> Option<f64> {
    match value {
        Value::Typed(name, _) => value.as_real().filter(|_| name == "IFCPARAMETERVALUE"),
        _ => value.as_real().filter(|_| attribute.ends_with("Param")),
    }
}

fn position(point: impl Into<Item>) -> Item {
    Node::new("IfcAxis2PlacementLinear")
        .with("Location", point)
        .into()
}

impl<'a> Upgrade<'a> {
    /// The old instances of an entity that can be read and are still in use.
    fn instances(&self, entity: &str) -> Vec<Entity<'a>> {
        let numbers = self
            .old
            .instances_of(entity)
            .into_iter()
            .filter(|number| self.editor.type_of(*number).is_some());
        numbers
            .filter_map(|number| self.old.get(number).ok())
            .collect()
    }

    pub(super) fn rebuild_sweeps(&mut self) -> Result<()> {
        let mut ruler = Ruler::new(self.old)?;
        self.replace_parameters(&mut ruler)?;
        for curve in self.instances("IfcOffsetCurveByDistances") {
            let is_older = |value: InstanceId| {
                self.old
                    .type_of(value)
                    .is_some_and(|known| known.is_a("IfcDistanceExpression"))
            };
            let Some(basis) = curve
                .reference("BasisCurve")
                .filter(|_| curve.references("OffsetValues").any(is_older))
            else {
                continue;
            };
            let mut points = Vec::new();
            for value in curve.follow_all("OffsetValues")? {
                let (distance, offsets) = ruler.place(basis, &value, &mut self.report)?;
                points.push(self.point(basis, distance, offsets));
            }
            self.editor
                .set(curve.id(), "OffsetValues", Item::list(points))?;
        }
        for solid in [
            self.instances("IfcSectionedSolidHorizontal"),
            self.instances("IfcSectionedSurface"),
        ]
        .concat()
        {
            let Some(curve) = solid.reference("Directrix") else {
                continue;
            };
            let given = solid
                .value("CrossSectionPositions")
                .as_list()
                .unwrap_or_default();
            let positions = given
                .iter()
                .map(|value| self.section(&mut ruler, curve, value, false))
                .collect::<Result<_>>()?;
            self.editor
                .set(solid.id(), "CrossSectionPositions", Item::List(positions))?;
            self.note_upright(&mut ruler, &solid, curve);
        }
        for solid in self.instances("IfcInclinedReferenceSweptAreaSolid") {
            self.rebuild_inclined(&mut ruler, &solid)?;
        }
        Ok(())
    }

    /// On a curve whose segments are new, a parameter is a length.
    fn replace_parameters(&mut self, ruler: &mut Ruler<'_>) -> Result<()> {
        let mut found = Vec::new();
        for (entity, along, attribute) in PARAMETERS {
            for user in self.instances(entity) {
                let (Some(curve), value) = (user.reference(along), user.value(attribute)) else {
                    continue;
                };
                let all = value.as_list().unwrap_or(std::slice::from_ref(value));
                all.iter()
                    .filter_map(|value| parameter(value, attribute))
                    .for_each(|value| ruler.expect(curve, value));
                found.extend(
                    parameter(value, attribute).map(|value| (user.id(), attribute, curve, value)),
                );
            }
        }
        for (number, attribute, curve, value) in found {
            let is_bare = self.editor.is_a(number, "IfcSweptDiskSolid");
            let is_settled =
                !is_bare && parameter(self.editor.get(number)?.value(attribute), "").is_none();
            if !is_settled
                && ruler
                    .plan_of(curve)
                    .is_some_and(|plan| self.replaced.contains_key(&plan))
            {
                let length = ruler.parameter(curve, value) / self.context.units.length;
                self.editor.set(
                    number,
                    attribute,
                    if is_bare {
                        length.into()
                    } else {
                        Item::Measure(length)
                    },
                )?;
            }
        }
        Ok(())
    }

    fn point(&self, curve: InstanceId, distance: f64, offsets: DVec3) -> Node {
        point_by_distance(curve, distance, offsets, self.context.units.length)
    }

    /// The position of a cross section, from any of its forms. A canted one is for the curve with the cant.
    fn section(
        &mut self,
        ruler: &mut Ruler<'_>,
        curve: InstanceId,
        value: &Value<'_>,
        is_canted: bool,
    ) -> Result<Item> {
        let Some(number) = value.as_reference() else {
            let length = || value.as_real().unwrap_or(0.0) * self.context.units.length;
            let distance =
                parameter(value, "").map_or_else(length, |value| ruler.parameter(curve, value));
            return Ok(position(self.point(curve, distance, DVec3::ZERO)));
        };
        let given = self.old.get(number)?;
        match given.type_name() {
            "IfcPointByDistanceExpression" if !is_canted => Ok(position(Item::reference(number))),
            "IfcPointByDistanceExpression" | "IfcDistanceExpression" => {
                let (distance, offsets) =
                    ruler.place_square(curve, &given, is_canted, &mut self.report)?;
                if offsets.x.abs() > MILLIMETRE {
                    self.report.warn(WarningCode::SectionMoved, || {
                        let moved = offsets.x.abs();
                        given.error(format_args!(
                            "the cross section lies {moved:.3} m past its curve's end, and moves to that end"
                        ))
                    });
                }
                let curve = self.canted(curve).filter(|_| is_canted).unwrap_or(curve);
                Ok(position(self.point(curve, distance, offsets.with_x(0.0))))
            }
            _ => Ok(Item::reference(number)),
        }
    }

    /// The curve with the cant of an alignment's old curve.
    fn canted(&self, curve: InstanceId) -> Option<InstanceId> {
        self.shapes.get(self.replaced.get(&curve)?)?.curves[2]
    }

    /// Programs disagree on the axes of a section's position, so none are written, and it stands square to the slope.
    fn note_upright(&mut self, ruler: &mut Ruler<'_>, solid: &Entity<'_>, curve: InstanceId) {
        if solid.boolean("FixedAxisVertical") == Some(true) && !ruler.is_level(curve) {
            self.report.leave_out(
                "plumb cross sections (FixedAxisVertical), which now stand square to the slope",
                1,
            );
        }
    }

    /// One profile swept between two distances is a sectioned solid with that profile at both.
    fn rebuild_inclined(&mut self, ruler: &mut Ruler<'_>, solid: &Entity<'_>) -> Result<()> {
        let (Some(curve), Some(profile)) =
            (solid.reference("Directrix"), solid.reference("SweptArea"))
        else {
            return Ok(());
        };
        let canted = self
            .canted(curve)
            .filter(|_| solid.reference("Inclinating").is_some());
        // Left as they are, these are listed as lost, which is better than in the wrong place.
        let lacks_cant = canted.is_none() && solid.reference("Inclinating").is_some();
        let Some(length) = ruler
            .length(curve)
            .filter(|_| !lacks_cant && ruler.is_unmoved(solid))
        else {
            return Ok(());
        };
        let (directrix, mut positions) = (canted.unwrap_or(curve), Vec::new());
        for (attribute, end) in [("StartDistance", 0.0), ("EndDistance", length)] {
            positions.push(match solid.value(attribute) {
                Value::Unset => position(self.point(directrix, end, DVec3::ZERO)),
                given => self.section(ruler, curve, given, canted.is_some())?,
            });
        }
        self.note_upright(ruler, solid, curve);
        let node = Node::new("IfcSectionedSolidHorizontal")
            .with("Directrix", Item::reference(directrix))
            .with("CrossSections", Item::references(&[profile; 2]))
            .with("CrossSectionPositions", Item::List(positions));
        self.editor.update(solid.id(), node)
    }
}

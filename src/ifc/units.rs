//! The units of a file, by their factors.

use rustc_hash::FxHashMap;

use super::unit_definition::{read_scale, read_unit};
use crate::error::{Error, Result};
use crate::graph::{Entity, Graph};
use crate::model::{PropertyUnit, Scale, Unit, Units, measured_quantity};
use crate::report::Report;
use crate::warning::WarningCode;

/// The unit types that geometry needs, less their `UNIT`.
const LENGTH: &str = "LENGTH";
const PLANE_ANGLE: &str = "PLANEANGLE";

/// The sizes of a file's units.
#[derive(Clone, Debug)]
pub(crate) struct FileUnits {
    /// In metres.
    pub(crate) length: f64,
    /// In radians.
    pub(crate) angle: f64,
    /// By unit type, less its `UNIT`.
    all: FxHashMap<String, Scale>,
    currency: Option<PropertyUnit>,
    /// The unit of temperature, if it is one such as °C.
    shifted_temperature: Option<PropertyUnit>,
}

impl FileUnits {
    /// SI units but for these two.
    pub(crate) fn new(length: f64, angle: f64) -> Self {
        let all = [(LENGTH, length), (PLANE_ANGLE, angle)]
            .map(|(name, factor)| (name.into(), Scale::of(factor)));
        Self {
            length,
            angle,
            all: all.into_iter().collect(),
            currency: None,
            shifted_temperature: None,
        }
    }

    /// The units of the project or, in a file that has none, of the first assignment.
    ///
    /// # Errors
    ///
    /// If the unit of length or of angle cannot be read, or may be one that cannot.
    pub(crate) fn of_project<'g>(
        graph: &'g Graph<'g>,
        project: Option<&Entity<'g>>,
        report: &mut Report,
    ) -> Result<Self> {
        let assignment = unit_assignment(graph, project)?;
        let mut all = FxHashMap::default();
        let mut unreadable = None;
        for unit in assignment
            .iter()
            .flat_map(|assignment| assignment.follow_each("Units"))
        {
            match unit {
                Ok(unit) => add_unit(&mut all, &unit, report)?,
                Err(error) => unreadable = unreadable.or(Some(error)),
            }
        }
        let [length, angle] =
            [LENGTH, PLANE_ANGLE].map(|kind| all.get(kind).map(|scale| scale.factor));
        if let Some(error) = unreadable {
            if length.is_none() || angle.is_none() {
                return Err(error);
            }
            report.warn(WarningCode::BrokenUnit, || error);
        }
        if length.is_none() {
            report.warn(WarningCode::NoUnits, || {
                Error::invalid("the file has no unit of length; metres are assumed")
            });
        }
        Ok(Self {
            length: length.unwrap_or(1.0),
            angle: angle.unwrap_or(1.0),
            all,
            currency: first_unit(assignment.as_ref(), |unit| unit.is_a("IfcMonetaryUnit")),
            shifted_temperature: first_unit(assignment.as_ref(), is_temperature)
                .filter(|unit| unit.scale().is_some_and(Scale::is_shifted)),
        })
    }

    /// The units of length and angle, which the model keeps for display and export.
    pub(crate) fn for_model(&self) -> Units {
        Units {
            length: Unit::length(self.length),
            angle: Unit::angle(self.angle),
        }
    }

    /// The unit that the type `measure`, such as `IfcPositiveLengthMeasure`, is in.
    pub(crate) fn of_measure(&self, measure: &str) -> Scale {
        let scale = measured_quantity(measure).and_then(|quantity| self.all.get(&quantity));
        scale.copied().unwrap_or(Scale::ONE)
    }

    /// The project's unit for the type `measure`, if a property has to keep it.
    pub(crate) fn kept_for(&self, measure: &str) -> Option<&PropertyUnit> {
        match measure {
            "IfcMonetaryMeasure" => self.currency.as_ref(),
            "IfcThermodynamicTemperatureMeasure" => self.shifted_temperature.as_ref(),
            _ => None,
        }
    }
}

/// The first of the assignment's units that `is_wanted`.
fn first_unit(
    assignment: Option<&Entity<'_>>,
    is_wanted: impl Fn(&Entity<'_>) -> bool,
) -> Option<PropertyUnit> {
    let found = assignment?.follow_each("Units").flatten().find(is_wanted)?;
    read_unit(&found).ok()
}

fn is_temperature(unit: &Entity<'_>) -> bool {
    unit.enumeration("UnitType") == Some("THERMODYNAMICTEMPERATUREUNIT")
}

fn unit_assignment<'g>(
    graph: &'g Graph<'g>,
    project: Option<&Entity<'g>>,
) -> Result<Option<Entity<'g>>> {
    if let Some(project) = project {
        return project.optional_follow("UnitsInContext");
    }
    let assignments = graph.instances_of("IfcUnitAssignment");
    assignments.first().map(|&id| graph.get(id)).transpose()
}

/// Lists a unit under its type, unless there is one already. A flaw is an error only in a unit
/// that geometry needs.
fn add_unit(
    all: &mut FxHashMap<String, Scale>,
    unit: &Entity<'_>,
    report: &mut Report,
) -> Result<()> {
    let Some(kind) = unit
        .enumeration("UnitType")
        .and_then(|kind| kind.strip_suffix("UNIT"))
    else {
        return Ok(());
    };
    match read_scale(unit) {
        Ok(scale) => {
            let first = *all.entry(kind.to_owned()).or_insert(scale);
            if first != scale {
                report.warn(WarningCode::TwoUnits, || {
                    unit.error(format_args!(
                        "the project has a second {kind} unit; the first is used"
                    ))
                });
            }
        }
        Err(error) if matches!(kind, LENGTH | PLANE_ANGLE) => return Err(error),
        Err(error) => report.warn(WarningCode::BrokenUnit, || error),
    }
    Ok(())
}

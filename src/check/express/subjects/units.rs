//! Units and reference systems.

use rustc_hash::FxHashMap;

use crate::check::express::demand::LinkDemand::Through;
use crate::check::express::demand::RecordDemand::{Is, Other, PeerHas};
use crate::check::express::demand::{LinkRow, RecordRow};
use crate::check::express::patterns::{has_at_most_one, is_measure};
use crate::check::express::peer::Peer;
use crate::check::express::record::JudgedRecord;

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcDerivedUnit.WR1",
        Other(
            is_more_than_its_element,
            "A derived unit has several elements, or one whose exponent is not 1.",
            "use the named unit itself",
        ),
    ),
    (
        "IfcGeographicCRS.AngleUnitIsPlaneAngle",
        PeerHas("AngleUnit", "UnitType", "PLANEANGLEUNIT"),
    ),
    (
        "IfcGeographicCRS.HeightUnitIsLength",
        PeerHas("HeightUnit", "UnitType", "LENGTHUNIT"),
    ),
    (
        "IfcMapConversion.TargetCRSOnlyProjected",
        Is("TargetCRS", &["IfcProjectedCRS"]),
    ),
    (
        "IfcNamedUnit.WR1",
        Other(
            dimensions_suit_type,
            "A unit has the dimensions of what it measures.",
            "correct the UnitType, or the unit's Name or Dimensions",
        ),
    ),
    (
        "IfcProjectedCRS.MapUnitIsLength",
        PeerHas("MapUnit", "UnitType", "LENGTHUNIT"),
    ),
    (
        "IfcRigidOperation.SameCoordinateType",
        Other(
            coordinates_are_alike,
            "The first two coordinates are both lengths or both plane angles.",
            "write both as IFCLENGTHMEASURE(…) or both as IFCPLANEANGLEMEASURE(…)",
        ),
    ),
    (
        "IfcUnitAssignment.WR01",
        Other(
            has_one_unit_of_each_type,
            "A project has one unit of each type, and one currency.",
            "keep one, and name the other where a value is in it",
        ),
    ),
];

pub(super) const LINK_ROWS: &[LinkRow] = &[(
    "IfcCoordinateReferenceSystem.NameOrWKT",
    Through(
        "WellKnownText",
        is_identified,
        "A reference system has a Name or a well-known text.",
        "name it by its EPSG code, as in 'EPSG:25832'",
    ),
)];

/// The powers of length, mass, time, current, temperature, amount and luminous intensity.
type BasePowers = [i64; 7];

const EXPONENTS: [&str; 7] = [
    "LengthExponent",
    "MassExponent",
    "TimeExponent",
    "ElectricCurrentExponent",
    "ThermodynamicTemperatureExponent",
    "AmountOfSubstanceExponent",
    "LuminousIntensityExponent",
];

/// Each type of unit with the SI's unit for it, and the dimensions of both.
const QUANTITIES: &[(&str, &str, BasePowers)] = &[
    ("ABSORBEDDOSEUNIT", "GRAY", [2, 0, -2, 0, 0, 0, 0]),
    ("AMOUNTOFSUBSTANCEUNIT", "MOLE", [0, 0, 0, 0, 0, 1, 0]),
    ("AREAUNIT", "SQUARE_METRE", [2, 0, 0, 0, 0, 0, 0]),
    ("DOSEEQUIVALENTUNIT", "SIEVERT", [2, 0, -2, 0, 0, 0, 0]),
    ("ELECTRICCAPACITANCEUNIT", "FARAD", [-2, -1, 4, 2, 0, 0, 0]),
    ("ELECTRICCHARGEUNIT", "COULOMB", [0, 0, 1, 1, 0, 0, 0]),
    (
        "ELECTRICCONDUCTANCEUNIT",
        "SIEMENS",
        [-2, -1, 3, 2, 0, 0, 0],
    ),
    ("ELECTRICCURRENTUNIT", "AMPERE", [0, 0, 0, 1, 0, 0, 0]),
    ("ELECTRICRESISTANCEUNIT", "OHM", [2, 1, -3, -2, 0, 0, 0]),
    ("ELECTRICVOLTAGEUNIT", "VOLT", [2, 1, -3, -1, 0, 0, 0]),
    ("ENERGYUNIT", "JOULE", [2, 1, -2, 0, 0, 0, 0]),
    ("FORCEUNIT", "NEWTON", [1, 1, -2, 0, 0, 0, 0]),
    ("FREQUENCYUNIT", "HERTZ", [0, 0, -1, 0, 0, 0, 0]),
    ("ILLUMINANCEUNIT", "LUX", [-2, 0, 0, 0, 0, 0, 1]),
    ("INDUCTANCEUNIT", "HENRY", [2, 1, -2, -2, 0, 0, 0]),
    ("LENGTHUNIT", "METRE", [1, 0, 0, 0, 0, 0, 0]),
    ("LUMINOUSFLUXUNIT", "LUMEN", [0, 0, 0, 0, 0, 0, 1]),
    ("LUMINOUSINTENSITYUNIT", "CANDELA", [0, 0, 0, 0, 0, 0, 1]),
    ("MAGNETICFLUXDENSITYUNIT", "TESLA", [0, 1, -2, -1, 0, 0, 0]),
    ("MAGNETICFLUXUNIT", "WEBER", [2, 1, -2, -1, 0, 0, 0]),
    ("MASSUNIT", "GRAM", [0, 1, 0, 0, 0, 0, 0]),
    ("PLANEANGLEUNIT", "RADIAN", [0, 0, 0, 0, 0, 0, 0]),
    ("POWERUNIT", "WATT", [2, 1, -3, 0, 0, 0, 0]),
    ("PRESSUREUNIT", "PASCAL", [-1, 1, -2, 0, 0, 0, 0]),
    ("RADIOACTIVITYUNIT", "BECQUEREL", [0, 0, -1, 0, 0, 0, 0]),
    ("SOLIDANGLEUNIT", "STERADIAN", [0, 0, 0, 0, 0, 0, 0]),
    (
        "THERMODYNAMICTEMPERATUREUNIT",
        "KELVIN",
        [0, 0, 0, 0, 1, 0, 0],
    ),
    (
        "THERMODYNAMICTEMPERATUREUNIT",
        "DEGREE_CELSIUS",
        [0, 0, 0, 0, 1, 0, 0],
    ),
    ("TIMEUNIT", "SECOND", [0, 0, 1, 0, 0, 0, 0]),
    ("VOLUMEUNIT", "CUBIC_METRE", [3, 0, 0, 0, 0, 0, 0]),
];

fn dimensions_suit_type(unit: JudgedRecord<'_>) -> Option<String> {
    let kind = unit.word("UnitType")?;
    let &(.., wanted) = QUANTITIES.iter().find(|row| row.0 == kind)?;
    if unit.own.is_a("IfcSIUnit") {
        // The schema takes a unit with any other name, or with none, for a plain number.
        let name = unit.word("Name").unwrap_or("$");
        let row = QUANTITIES.iter().find(|row| row.1 == name);
        return (row.map(|row| row.2).unwrap_or_default() != wanted)
            .then(|| format!("has the Name {name:.60}, which is no {kind}"));
    }
    let exponents = unit.follow("Dimensions")?;
    let powers = EXPONENTS
        .iter()
        .map(|name| exponents.value(name)?.as_integer());
    let found: Vec<i64> = powers.collect::<Option<_>>()?;
    (found != wanted).then(|| format!("has the dimensions {found:?}, but {kind} needs {wanted:?}"))
}

fn is_more_than_its_element(unit: JudgedRecord<'_>) -> Option<String> {
    match unit.count("Elements")? {
        0 => Some("has no elements".into()),
        1 => (unit.follow("Elements")?.value("Exponent")?.as_integer()? == 1)
            .then(|| "has only one element, with the exponent 1".into()),
        _ => None,
    }
}

fn has_one_unit_of_each_type(assignment: JudgedRecord<'_>) -> Option<String> {
    let mut first_of_type = FxHashMap::default();
    let repeat = assignment.peers("Units").find_map(|unit| {
        let kind = unit.word("UnitType").filter(|kind| kind != "USERDEFINED")?;
        let first = first_of_type.insert(kind.clone(), unit.id())?;
        Some(format!(
            "has both {first} and {} as its {kind:.60}",
            unit.id()
        ))
    });
    repeat.or_else(|| has_at_most_one(assignment, "Units", &["IfcMonetaryUnit"]))
}

fn coordinates_are_alike(operation: JudgedRecord<'_>) -> Option<String> {
    let names = ["FirstCoordinate", "SecondCoordinate"];
    for measure in ["IfcLengthMeasure", "IfcPlaneAngleMeasure"] {
        if is_measure(operation, names[0], measure)? && is_measure(operation, names[1], measure)? {
            return None;
        }
    }
    let [first, second] = names.map(|name| operation.value(name));
    Some(format!(
        "shifts by {first:.80} and {second:.80}, not by two lengths or two plane angles"
    ))
}

fn is_identified(system: Peer<'_>, texts: &[Peer<'_>]) -> Option<String> {
    (texts.len() != 1 && system.value("Name")?.is_unset())
        .then(|| "has no Name, and no single IfcWellKnownText describes it".into())
}

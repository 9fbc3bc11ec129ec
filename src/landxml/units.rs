//! The `Units` of a file.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use super::element::XmlElement;
use crate::error::{Error, Result};
use crate::model::{MILLIMETRE, Unit, Units};
use crate::report::Report;
use crate::warning::WarningCode;

const CENTIMETRE: f64 = 1e-2;
const FOOT: f64 = 0.3048;
const SURVEY_FOOT: f64 = 1200.0 / 3937.0;
const INCH: f64 = 0.0254;

/// A unit of height within this share of the unit of length is that unit. The schema's
/// `elevationUnit` has one word for both feet, which differ by two millionths.
const SAME_HEIGHT_UNIT: f64 = 1e-5;

/// A model's unit within this share of one of LandXML's is that unit. It tells the two feet apart.
const SAME_UNIT: f64 = 2e-7;

/// The gauges that a railway can have, in metres.
const GAUGES: RangeInclusive<f64> = 0.3..=3.0;

/// A unit by its name in LandXML.
#[derive(Clone, Copy, Debug)]
struct XmlUnit {
    name: &'static str,
    /// In metres or radians.
    size: f64,
}

const fn unit(name: &'static str, size: f64) -> XmlUnit {
    XmlUnit { name, size }
}

const METRE: XmlUnit = unit("meter", 1.0);

/// The schema's units of length, then the names that exporters write besides.
const LENGTHS: [XmlUnit; 13] = [
    METRE,
    unit("millimeter", MILLIMETRE),
    unit("centimeter", CENTIMETRE),
    unit("kilometer", 1e3),
    unit("foot", FOOT),
    unit("USSurveyFoot", SURVEY_FOOT),
    unit("inch", INCH),
    unit("mile", 1609.344),
    unit("metre", 1.0),
    unit("feet", FOOT),
    unit("internationalFoot", FOOT),
    unit("USSurveyFeet", SURVEY_FOOT),
    unit("inches", INCH),
];

const RADIAN: XmlUnit = unit("radians", 1.0);

/// Degrees with minutes and seconds as their decimals.
const SEXAGESIMAL: XmlUnit = unit("decimal dd.mm.ss", PI / 180.0);

const ANGLES: [XmlUnit; 4] = [
    RADIAN,
    unit("decimal degrees", PI / 180.0),
    unit("grads", PI / 200.0),
    SEXAGESIMAL,
];

/// What the numbers of a file are multiplied by to give metres and radians.
#[derive(Clone, Copy, Debug)]
pub(super) struct XmlUnits {
    pub(super) length: f64,
    pub(super) height: f64,
    length_name: &'static str,
    angle: XmlUnit,
}

impl XmlUnits {
    fn new(length: XmlUnit, angle: XmlUnit) -> Self {
        Self {
            length: length.size,
            height: length.size,
            length_name: length.name,
            angle,
        }
    }

    /// The units that the file with this root element declares.
    pub(super) fn read(root: &XmlElement<'_>, report: &mut Report) -> Result<Self> {
        let system = root
            .child("Units")
            .and_then(|units| units.child("Metric").or(units.child("Imperial")));
        let Some(system) = system else {
            report.warn(WarningCode::NoUnits, || {
                root.error("the file has no Units, so its lengths are taken as metres")
            });
            return Ok(Self::new(METRE, RADIAN));
        };
        let length = length_unit(system, "linearUnit")?;
        let mut units = Self::new(length, angle_unit(system).unwrap_or(RADIAN));
        if system.attribute("elevationUnit").is_none() {
            return Ok(units);
        }
        let height = length_unit(system, "elevationUnit")?;
        if (height.size / length.size - 1.0).abs() > SAME_HEIGHT_UNIT {
            units.height = height.size;
            report.warn(WarningCode::HeightUnit, || {
                system.error(format_args!(
                    "heights are read in {} and lengths in {}",
                    height.name, length.name
                ))
            });
        }
        Ok(units)
    }

    /// These units if LandXML has them, and otherwise metres and radians.
    pub(super) fn for_writing(length: &Unit, angle: &Unit, report: &mut Report) -> Self {
        let length = of_same_size(&LENGTHS, length).unwrap_or_else(|| {
            report.warn(WarningCode::Unit, || {
                Error::invalid(format_args!(
                    "LandXML has no unit '{}', so metres are written",
                    length.name
                ))
            });
            METRE
        });
        Self::new(length, of_same_size(&ANGLES, angle).unwrap_or(RADIAN))
    }

    /// The `Units` element. The schema requires units for four quantities that are never written.
    pub(super) fn to_xml(self) -> XmlElement<'static> {
        let [system, area, volume, temperature, pressure] = if self.is_metric() {
            ["Metric", "squareMeter", "cubicMeter", "celsius", "HPA"]
        } else {
            ["Imperial", "squareFoot", "cubicYard", "fahrenheit", "inHG"]
        };
        let system = XmlElement::new(system)
            .with("linearUnit", self.length_name)
            .with("areaUnit", area)
            .with("volumeUnit", volume)
            .with("temperatureUnit", temperature)
            .with("pressureUnit", pressure)
            .with("angularUnit", self.angle.name)
            .with("directionUnit", self.angle.name);
        XmlElement::new("Units").with_children([system])
    }

    pub(super) fn to_model(self) -> Units {
        Units {
            length: Unit::length(self.length),
            angle: Unit::angle(self.angle.size),
        }
    }

    pub(super) fn is_metric(self) -> bool {
        Unit::length(self.length).is_metric()
    }

    /// The unit of cant: the millimetre or the inch.
    pub(super) fn cant(self) -> f64 {
        if self.is_metric() { MILLIMETRE } else { INCH }
    }

    /// A gauge in metres. Exporters give it in the unit of length, in that of cant or in metres,
    /// and the reading that a railway can have is taken.
    pub(super) fn gauge(self, value: f64) -> Option<f64> {
        [self.length, self.cant(), 1.0]
            .into_iter()
            .map(|unit| value * unit)
            .find(|gauge| GAUGES.contains(gauge))
    }

    /// An angle of the file in radians.
    pub(super) fn radians(self, value: f64) -> f64 {
        if self.angle.name == SEXAGESIMAL.name {
            decimal_degrees(value) * self.angle.size
        } else {
            value * self.angle.size
        }
    }

    /// The length in metres that an attribute gives.
    pub(super) fn length_of(
        self,
        element: &XmlElement<'_>,
        attribute: &str,
    ) -> Result<Option<f64>> {
        Ok(element.number(attribute)?.map(|value| value * self.length))
    }

    /// A length in the file's unit, for a message.
    pub(super) fn text(self, metres: f64) -> String {
        Unit::length(self.length).length_text(metres)
    }
}

/// The unit of length that an attribute of `Metric` or `Imperial` names, in any case, with or
/// without blanks, and in the singular or the plural.
fn length_unit(system: &XmlElement<'_>, attribute: &str) -> Result<XmlUnit> {
    let stated = system.attribute(attribute).unwrap_or_default();
    let name = stated.replace([' ', '_'], "");
    let singular = name.strip_suffix('s').unwrap_or(&name);
    for known in LENGTHS {
        if known.name.eq_ignore_ascii_case(singular) || known.name.eq_ignore_ascii_case(&name) {
            return Ok(known);
        }
    }
    Err(system
        .error(format_args!("the {attribute} '{stated:.40}' is not known"))
        .advise("the usual ones are meter, foot and USSurveyFoot"))
}

fn angle_unit(system: &XmlElement<'_>) -> Option<XmlUnit> {
    let name = system
        .keyword("angularUnit")
        .or_else(|| system.keyword("directionUnit"))?;
    ANGLES.into_iter().find(|known| known.name == name)
}

fn of_same_size(known: &[XmlUnit], unit: &Unit) -> Option<XmlUnit> {
    let mut known = known.iter().copied();
    known.find(|known| (known.size / unit.factor - 1.0).abs() < SAME_UNIT)
}

/// The degrees of an angle that is written as dd.mmss.
fn decimal_degrees(sexagesimal: f64) -> f64 {
    // Rounded, or 10.30 would have 29 minutes and 99.99 seconds.
    let digits = (sexagesimal.abs() * 1e10).round() / 1e6;
    let degrees = (digits / 1e4).floor();
    let minutes = (digits % 1e4 / 100.0).floor();
    let seconds = digits % 100.0;
    (degrees + minutes / 60.0 + seconds / 3600.0).copysign(sexagesimal)
}

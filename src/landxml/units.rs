//! The units of a file.

use std::f64::consts::PI;

use super::node::Node;
use crate::error::{Error, Result};
use crate::model::Unit;
use crate::report::Report;
use crate::warning::WarningCode;

const FOOT: f64 = 0.3048;
const INCH: f64 = 0.0254;

/// Names and sizes in metres: the schema's, then what exporters write besides.
const LENGTHS: [(&str, f64); 13] = [
    ("meter", 1.0),
    ("millimeter", 1e-3),
    ("centimeter", 1e-2),
    ("kilometer", 1e3),
    ("foot", FOOT),
    ("USSurveyFoot", 1200.0 / 3937.0),
    ("inch", INCH),
    ("mile", 1609.344),
    ("metre", 1.0),
    ("feet", FOOT),
    ("internationalFoot", FOOT),
    ("USSurveyFeet", 1200.0 / 3937.0),
    ("inches", INCH),
];

/// Degrees with minutes and seconds as their decimals.
const SEXAGESIMAL: &str = "decimal dd.mm.ss";

/// Names and sizes in radians.
const ANGLES: [(&str, f64); 4] = [
    ("radians", 1.0),
    ("decimal degrees", PI / 180.0),
    ("grads", PI / 200.0),
    (SEXAGESIMAL, PI / 180.0),
];

/// What the numbers of a file are multiplied by to give metres and radians.
#[derive(Clone, Copy, Debug)]
pub(super) struct FileUnits {
    pub(super) length: f64,
    pub(super) height: f64,
    length_name: &'static str,
    angle: (&'static str, f64),
}

fn length_named(name: &str) -> Option<(&'static str, f64)> {
    let name = name.replace([' ', '_'], "");
    let is_it = |known: &str| known.eq_ignore_ascii_case(name.strip_suffix('s').unwrap_or(&name));
    LENGTHS
        .into_iter()
        .find(|known| is_it(known.0) || known.0.eq_ignore_ascii_case(&name))
}

impl FileUnits {
    fn new((length_name, length): (&'static str, f64), angle: Option<(&'static str, f64)>) -> Self {
        Self {
            length,
            height: length,
            length_name,
            angle: angle.unwrap_or(ANGLES[0]),
        }
    }

    pub(super) fn read(root: &Node<'_>, report: &mut Report) -> Result<Self> {
        let Some(system) = root
            .child("Units")
            .and_then(|units| units.child("Metric").or(units.child("Imperial")))
        else {
            report.warn(WarningCode::NoUnits, || {
                root.error("the file has no Units, so its lengths are taken as metres")
            });
            return Ok(Self::new(LENGTHS[0], None));
        };
        let length = |attribute| {
            let name = system.attribute(attribute).unwrap_or_default();
            length_named(name).ok_or_else(|| {
                let error = system.error(format_args!("the {attribute} '{name:.40}' is not known"));
                error.advise("the usual ones are meter, foot and USSurveyFoot")
            })
        };
        let angle = system
            .keyword("angularUnit")
            .or_else(|| system.keyword("directionUnit"));
        let angle = ANGLES
            .into_iter()
            .find(|known| Some(known.0) == angle.as_deref());
        let mut units = Self::new(length("linearUnit")?, angle);
        if system.attribute("elevationUnit").is_some() {
            // The schema has one word for both feet here.
            let (name, height) = length("elevationUnit")?;
            if (height / units.length - 1.0).abs() > 1e-5 {
                units.height = height;
                report.warn(WarningCode::HeightUnit, || {
                    system.error(format_args!(
                        "heights are read in {name} and lengths in {}",
                        units.length_name
                    ))
                });
            }
        }
        Ok(units)
    }

    /// The nearest that LandXML has to these units.
    pub(super) fn for_writing(length: &Unit, angle: &Unit, report: &mut Report) -> Self {
        let sized = |known: &[(&'static str, f64)], unit: &Unit| {
            known
                .iter()
                .copied()
                .find(|known| (known.1 / unit.factor - 1.0).abs() < 2e-7)
        };
        let length = sized(&LENGTHS, length).unwrap_or_else(|| {
            report.warn(WarningCode::Unit, || {
                Error::invalid(format_args!(
                    "LandXML has no unit '{}', so metres are written",
                    length.name
                ))
            });
            LENGTHS[0]
        });
        Self::new(length, sized(&ANGLES, angle))
    }

    pub(super) fn to_node(self) -> Node<'static> {
        let (system, [area, volume, temperature, pressure]) = match self.is_metric() {
            true => ("Metric", ["squareMeter", "cubicMeter", "celsius", "HPA"]),
            false => (
                "Imperial",
                ["squareFoot", "cubicYard", "fahrenheit", "inHG"],
            ),
        };
        let system = Node::new(system)
            .with("linearUnit", self.length_name)
            .with("areaUnit", area);
        let system = system
            .with("volumeUnit", volume)
            .with("temperatureUnit", temperature);
        let system = system
            .with("pressureUnit", pressure)
            .with("angularUnit", self.angle.0);
        Node::new("Units").with_children([system.with("directionUnit", self.angle.0)])
    }

    pub(super) fn to_model(self) -> crate::model::Units {
        crate::model::Units {
            length: Unit::length(self.length),
            angle: Unit::angle(self.angle.1),
        }
    }

    pub(super) fn is_metric(self) -> bool {
        Unit::length(self.length).is_metric()
    }

    /// The unit of cant: the millimetre or the inch.
    pub(super) fn cant(self) -> f64 {
        if self.is_metric() { 1e-3 } else { INCH }
    }

    /// A gauge in metres. Exporters give it in the unit of length or of cant, and only one of them can be right.
    pub(super) fn gauge(self, value: f64) -> Option<f64> {
        [self.length, self.cant(), 1.0]
            .into_iter()
            .map(|unit| value * unit)
            .find(|gauge| (0.3..=3.0).contains(gauge))
    }

    pub(super) fn radians(self, value: f64) -> f64 {
        if self.angle.0 != SEXAGESIMAL {
            return value * self.angle.1;
        }
        // Rounded, or 10.30 would have 29 minutes and 99.99 seconds.
        let digits = (value.abs() * 1e10).round() / 1e6;
        let (degrees, minutes, seconds) = (
            (digits / 1e4).floor(),
            (digits % 1e4 / 100.0).floor(),
            digits % 100.0,
        );
        (degrees + minutes / 60.0 + seconds / 3600.0).copysign(value) * self.angle.1
    }

    /// The length in metres that an attribute gives.
    pub(super) fn length_of(self, node: &Node<'_>, attribute: &str) -> Result<Option<f64>> {
        Ok(node.number(attribute)?.map(|value| value * self.length))
    }

    /// A length for a message.
    pub(super) fn text(self, metres: f64) -> String {
        Unit::length(self.length).length_text(metres)
    }
}

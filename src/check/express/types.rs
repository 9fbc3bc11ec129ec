//! The WHERE rules on defined types, which the schema pass applies to each value.

use self::TypeDemand::{AnglePart, AngleSigns, OneOf, Within};
use super::sizes::AllowedRange::{self, AtLeast, Between, Positive};
use super::words::{any_of, exact};
use crate::step::Value;

#[derive(Clone, Copy)]
pub(super) enum TypeDemand {
    Within(AllowedRange),
    OneOf(&'static [&'static str]),
    /// The part of a compound angle at this position, with this name, is less in size than this.
    AnglePart(usize, &'static str, f64),
    /// The parts of a compound angle have one sign.
    AngleSigns,
}

/// A rule on a defined type.
#[derive(Clone, Copy)]
pub(in crate::check) struct TypeRule {
    pub(in crate::check) code: &'static str,
    pub(super) demand: TypeDemand,
}

const BOX_ALIGNMENTS: &[&str] = &[
    "top-left",
    "top-middle",
    "top-right",
    "middle-left",
    "center",
    "middle-right",
    "bottom-left",
    "bottom-middle",
    "bottom-right",
];

const FONT_WEIGHTS: &[&str] = &[
    "normal",
    "small-caps",
    "100",
    "200",
    "300",
    "400",
    "500",
    "600",
    "700",
    "800",
    "900",
];

pub(super) const TYPE_ROWS: &[(&str, TypeDemand)] = &[
    ("IfcBoxAlignment.WR1", OneOf(BOX_ALIGNMENTS)),
    (
        "IfcCardinalPointReference.GreaterThanZero",
        Within(Positive),
    ),
    ("IfcCompoundPlaneAngleMeasure.ConsistentSign", AngleSigns),
    (
        "IfcCompoundPlaneAngleMeasure.MinutesInRange",
        AnglePart(1, "minutes", 60.0),
    ),
    (
        "IfcCompoundPlaneAngleMeasure.SecondsInRange",
        AnglePart(2, "seconds", 60.0),
    ),
    (
        "IfcCompoundPlaneAngleMeasure.MicrosecondsInRange",
        AnglePart(3, "millionths of a second", 1e6),
    ),
    ("IfcDayInMonthNumber.ValidRange", Within(Between(1.0, 31.0))),
    ("IfcDayInWeekNumber.ValidRange", Within(Between(1.0, 7.0))),
    ("IfcDimensionCount.WR1", Within(Between(1.0, 3.0))),
    ("IfcFontStyle.WR1", OneOf(&["normal", "italic", "oblique"])),
    ("IfcFontVariant.WR1", OneOf(&["normal", "small-caps"])),
    ("IfcFontWeight.WR1", OneOf(FONT_WEIGHTS)),
    ("IfcHeatingValueMeasure.WR1", Within(Positive)),
    (
        "IfcMonthInYearNumber.ValidRange",
        Within(Between(1.0, 12.0)),
    ),
    (
        "IfcNonNegativeLengthMeasure.NotNegative",
        Within(AtLeast(0.0)),
    ),
    ("IfcNormalisedRatioMeasure.WR1", Within(Between(0.0, 1.0))),
    ("IfcPHMeasure.WR21", Within(Between(0.0, 14.0))),
    ("IfcPositiveInteger.WR1", Within(Positive)),
    ("IfcPositiveLengthMeasure.WR1", Within(Positive)),
    ("IfcPositivePlaneAngleMeasure.WR1", Within(Positive)),
    ("IfcPositiveRatioMeasure.WR1", Within(Positive)),
    ("IfcSpecularRoughness.WR1", Within(Between(0.0, 1.0))),
    (
        "IfcTextAlignment.WR1",
        OneOf(&["left", "right", "center", "justify"]),
    ),
    (
        "IfcTextDecoration.WR1",
        OneOf(&["none", "underline", "overline", "line-through", "blink"]),
    ),
    (
        "IfcTextTransformation.WR1",
        OneOf(&["capitalize", "uppercase", "lowercase", "none"]),
    ),
];

impl TypeDemand {
    pub(super) fn sentence(self) -> String {
        match self {
            Within(range) => format!("The number is {range}."),
            OneOf(words) => format!("The text is {}.", any_of(words)),
            AnglePart(_, name, limit) => {
                format!("An angle has fewer than {} {name}.", exact(limit))
            }
            AngleSigns => "The degrees, minutes and seconds of an angle have one sign.".into(),
        }
    }

    pub(super) fn advice(self) -> &'static str {
        match self {
            Within(_) => "correct the number, or leave it unset if it is optional and not known",
            OneOf(_) => "write one of these words, in lower case",
            AnglePart(..) => "carry the excess over to the larger part",
            AngleSigns => "write every part of an angle to the south or the west as negative",
        }
    }
}

impl TypeRule {
    /// How `value` breaks the rule, if it does. The words complete "Radius of IfcCircle …".
    #[inline]
    pub(in crate::check) fn breach(&self, value: &Value<'_>) -> Option<String> {
        match self.demand {
            Within(range) => {
                let number = value.as_real().filter(|&number| range.excludes(number))?;
                Some(format!("has {}, which must be {range}", exact(number)))
            }
            OneOf(words) => {
                let text = value.as_str().filter(|text| !words.contains(text))?;
                Some(format!("is '{text:.60}', but must be {}", any_of(words)))
            }
            AnglePart(position, name, limit) => {
                let part = value.as_list()?.get(position)?.as_real()?;
                (part.abs() >= limit).then(|| {
                    format!(
                        "has {} {name}, but needs fewer than {}",
                        exact(part),
                        exact(limit)
                    )
                })
            }
            AngleSigns => {
                let mut parts = value.as_list()?.iter().filter_map(Value::as_real);
                (parts.clone().any(|part| part < 0.0) && parts.any(|part| part > 0.0))
                    .then(|| format!("is {value:.60}, whose parts differ in sign"))
            }
        }
    }
}

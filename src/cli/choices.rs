//! The words for the library's enums.
//!
//! Deriving `ValueEnum` on them would make clap a part of the library's API.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::check::{CheckLevel, CheckProfile};
use crate::ifc::Axes;
use crate::sheets::{DecimalMark, Side};

/// A word, its value and its help.
type FlagValue<T> = (&'static str, T, &'static str);

pub(super) const AXES: &[FlagValue<Axes>] = &[
    (
        "auto",
        Axes::Auto,
        "As the file's edition says, unless its cached positions show otherwise",
    ),
    ("curve", Axes::Curve, "Relative to the curve"),
    ("cartesian", Axes::Cartesian, "As cartesian directions"),
];

pub(super) const LEVELS: &[FlagValue<CheckLevel>] = &[
    (
        "syntax",
        CheckLevel::Syntax,
        "Every byte against ISO 10303-21",
    ),
    (
        "schema",
        CheckLevel::Schema,
        "Also every instance against the file's edition of IFC",
    ),
    (
        "all",
        CheckLevel::All,
        "Also buildingSMART's rules, and ours for placements and geometry",
    ),
];

pub(super) const PROFILES: &[FlagValue<CheckProfile>] = &[
    ("all", CheckProfile::All, "Every rule"),
    (
        "official",
        CheckProfile::Official,
        "What buildingSMART's validation service applies",
    ),
    (
        "alignment",
        CheckProfile::Alignment,
        "buildingSMART's rules for alignments, and ours",
    ),
];

pub(super) const DECIMAL_MARKS: &[FlagValue<DecimalMark>] = &[
    ("point", DecimalMark::Point, "1,234.5"),
    ("comma", DecimalMark::Comma, "1.234,5"),
];

pub(super) const SIDES: &[FlagValue<Side>] = &[
    ("left", Side::Left, "As in IFC"),
    ("right", Side::Right, "As in BIS"),
];

/// For clap: the value of one of these words.
pub(super) fn one_of<T: Copy + Send + Sync>(
    choices: &'static [FlagValue<T>],
) -> impl TypedValueParser<Value = T> {
    let words = choices
        .iter()
        .map(|&(word, _, help)| PossibleValue::new(word).help(help));
    PossibleValuesParser::new(words).try_map(|given| {
        let chosen = choices.iter().find(|(word, ..)| *word == given);
        chosen.map(|&(_, value, _)| value).ok_or("no such value")
    })
}

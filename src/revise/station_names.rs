//! Finds an old station in a name, and spells the new one in the same way.
//!
//! A number is taken for a station only if it has the old station's value. With a plus sign, as in
//! `Start 12+400.0`, that is enough. Without one, the name may have no other words than those for
//! a station or a kilometre, since `Referent 150` may be the 150th.

use std::ops::Range;

use crate::model::{KILOMETRE_POST_WORDS, MILLIMETRE, Unit};

const KILOMETRE: f64 = 1000.0;

/// The international foot, in metres.
const FOOT: f64 = 0.3048;

/// A unit within this share of [`FOOT`] is a foot of some kind.
const ANY_FOOT: f64 = 1e-4;

/// The decimals that give a kilometre to the millimetre.
const KILOMETRE_DECIMALS: usize = 6;

const STATION_WORDS: [&str; 9] = [
    "sta", "stn", "st", "station", "ch", "chainage", "m", "ft", "equation",
];

/// A station that a place had, and the one that it has now, in metres.
#[derive(Clone, Copy, Debug)]
pub(super) struct StationChange {
    pub(super) old: f64,
    pub(super) new: f64,
}

/// What the numbers without a plus sign stand for in one name.
#[derive(Clone, Copy, Debug, PartialEq)]
enum PlainNumbers {
    Stations,
    Kilometres,
    Unknown,
}

/// A name with its new stations.
pub(super) struct Respelt {
    pub(super) text: String,
    /// Whether the name is that of a kilometre post, such as `km 13`.
    pub(super) is_post: bool,
}

/// `text` with the new station for each of its numbers that spells an old one. `None` if that
/// changes nothing.
pub(super) fn respelt(text: &str, changes: &[StationChange], unit: &Unit) -> Option<Respelt> {
    let plain = PlainNumbers::of(text);
    let mut result = Respelt {
        text: String::new(),
        is_post: false,
    };
    let mut done = 0;
    while let Some(number) = WrittenNumber::next(text, done) {
        result.text.push_str(&text[done..number.span.start]);
        let mut spellings = changes.iter().map(|it| number.respelt(*it, plain, unit));
        match spellings.find_map(|spelling| spelling) {
            Some(new) => {
                result.text.push_str(&new);
                result.is_post |= number.after_plus.is_none() && plain == PlainNumbers::Kilometres;
            }
            None => result.text.push_str(&text[number.span.clone()]),
        }
        done = number.span.end;
    }
    result.text.push_str(&text[done..]);
    (result.text != text).then_some(result)
}

impl PlainNumbers {
    fn of(text: &str) -> Self {
        let text = text.to_lowercase();
        let words = text.split(|c: char| !c.is_alphabetic());
        let mut words = words.filter(|word| !word.is_empty());
        if words.clone().all(|word| STATION_WORDS.contains(&word)) {
            Self::Stations
        } else if words.all(|word| KILOMETRE_POST_WORDS.contains(&word)) {
            Self::Kilometres
        } else {
            Self::Unknown
        }
    }
}

/// A number in a name, and how it is written.
struct WrittenNumber {
    span: Range<usize>,
    /// The value, with any plus sign dropped.
    value: f64,
    /// The least number of digits before the plus sign or the decimal mark.
    width: usize,
    /// The digits between the plus sign and the decimal mark.
    after_plus: Option<usize>,
    decimal_mark: char,
    decimals: usize,
}

impl WrittenNumber {
    /// The first number from the byte `from` on.
    fn next(text: &str, from: usize) -> Option<Self> {
        let first = from + text[from..].find(|c: char| c.is_ascii_digit())?;
        let whole = digits(&text[first..]);
        let rest = &text[first + whole.len()..];
        let after_plus = rest.strip_prefix('+').map(digits);
        let after_plus = after_plus.filter(|digits| matches!(digits.len(), 2 | 3));
        let rest = &rest[after_plus.map_or(0, |digits| 1 + digits.len())..];
        let fraction = rest.strip_prefix(['.', ',']).map_or("", digits);
        let end = text.len() - rest.len() + fraction.len() + usize::from(!fraction.is_empty());
        // A dash straight after a word or a number, as in KP-12, is no minus sign.
        let before_minus = text[..first].strip_suffix('-');
        let is_negative = before_minus.is_some_and(|it| !it.ends_with(char::is_alphanumeric));
        let size = format!("{whole}{}.{fraction}0", after_plus.unwrap_or(""));
        let size: f64 = size.parse().ok()?;
        Some(Self {
            span: first - usize::from(is_negative)..end,
            value: if is_negative { -size } else { size },
            width: if whole.starts_with('0') {
                whole.len()
            } else {
                1
            },
            after_plus: after_plus.map(str::len),
            decimal_mark: if rest.starts_with(',') && !fraction.is_empty() {
                ','
            } else {
                '.'
            },
            decimals: fraction.len(),
        })
    }

    /// The new station in this number's style, if the number is the old station.
    fn respelt(&self, change: StationChange, plain: PlainNumbers, unit: &Unit) -> Option<String> {
        let miss = |scale: f64| (self.value * scale - change.old).abs();
        match (self.after_plus, plain) {
            (Some(_), _) | (None, PlainNumbers::Stations) => {
                // A station may be cut to its last digit, but a plain number has to fit better.
                let share = if self.after_plus.is_some() { 1.0 } else { 0.5 };
                let last_digit = 0.1_f64.powf(self.decimals as f64);
                let fits = |&scale: &f64| miss(scale) < share * last_digit * scale + MILLIMETRE;
                let scale = [usual_scale(unit), unit.factor].into_iter().find(fits)?;
                let has_changed = (change.new - change.old).abs() >= MILLIMETRE / 2.0;
                let value = if has_changed {
                    change.new / scale
                } else {
                    self.value
                };
                Some(self.spelling(value, self.decimals))
            }
            (None, PlainNumbers::Kilometres) if miss(KILOMETRE) <= 0.5 => {
                Some(self.kilometre_spelling(self.value + (change.new - change.old) / KILOMETRE))
            }
            _ => None,
        }
    }

    /// A kilometre gets the decimals that it needs, as `km 11` would be far off for 10.6.
    fn kilometre_spelling(&self, value: f64) -> String {
        let exact = format!("{value:.KILOMETRE_DECIMALS$}");
        let zeros = exact.len() - exact.trim_end_matches('0').len();
        self.spelling(value, self.decimals.max(KILOMETRE_DECIMALS - zeros))
    }

    fn spelling(&self, value: f64, decimals: usize) -> String {
        // No number has more digits than this that mean anything.
        let decimals = decimals.min(f64::DIGITS as usize);
        let size = format!("{:.decimals$}", value.abs());
        let (whole, fraction) = size.split_once('.').unwrap_or((&size, ""));
        let after_plus = self.after_plus.unwrap_or(0);
        let mut text = "0".repeat((self.width + after_plus).saturating_sub(whole.len())) + whole;
        if after_plus > 0 {
            text.insert(text.len() - after_plus, '+');
        }
        if value < 0.0 && size.contains(|c| matches!(c, '1'..='9')) {
            text.insert(0, '-');
        }
        if !fraction.is_empty() {
            text.push(self.decimal_mark);
        }
        text + fraction
    }
}

/// The digits that `text` starts with.
fn digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// The metres in the unit that people count stations in: a metre, or the file's kind of foot.
fn usual_scale(unit: &Unit) -> f64 {
    if unit.is_metric() {
        1.0
    } else if (unit.factor / FOOT - 1.0).abs() < ANY_FOOT {
        unit.factor
    } else {
        FOOT
    }
}

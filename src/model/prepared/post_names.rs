//! What the name of a referent says of it as a post, and measures that are written as one word.

use super::station_text::{METRE_DIGITS, plus_unit};
use crate::model::data::Unit;

/// The words before or after a number that make a name that of a kilometre post.
pub(crate) const KILOMETRE_POST_WORDS: [&str; 8] = [
    "km",
    "k",
    "kp",
    "pk",
    "kmpost",
    "kilometre",
    "kilometer",
    "kilopoint",
];

/// The same for a milepost.
const MILEPOST_WORDS: [&str; 4] = ["mp", "mile", "milepost", "milepoint"];

/// A name that holds one number, such as `km 13`, `171` or `K12+000`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct NumberedName {
    pub(super) number: f64,
    /// The letters around the number, in lower case.
    letters: String,
}

impl NumberedName {
    /// `None` if the name has no number or several. A station is a number only if it is a whole
    /// kilometre.
    pub(super) fn parse(name: &str) -> Option<Self> {
        let start = name.find(|c: char| c.is_ascii_digit())?;
        let end = name.rfind(|c: char| c.is_ascii_digit())? + 1;
        let digits = name[start..end].replace(',', ".");
        let (whole, metres) = digits.split_once('+').unwrap_or((&digits, "000"));
        if !metres.starts_with("000") || metres.contains(|c| c != '0' && c != '.') {
            return None;
        }
        if !is_decimal(whole) {
            return None;
        }
        let size: f64 = whole.parse().ok()?;
        // A dash straight after a word, as in KP-12, is no minus sign.
        let before = &name[..start];
        let is_negative = before == "-" || before.ends_with(" -");
        let letters = name.chars().filter(|c| c.is_alphabetic());
        Some(Self {
            number: if is_negative { 0.0 - size } else { size },
            letters: letters.flat_map(char::to_lowercase).collect(),
        })
    }

    /// Whether the name is a number and nothing else.
    pub(super) fn is_bare(&self) -> bool {
        self.letters.is_empty()
    }

    /// Whether the name speaks of kilometres or miles.
    pub(super) fn names_a_post(&self) -> bool {
        let word = self.letters.as_str();
        KILOMETRE_POST_WORDS.contains(&word) || MILEPOST_WORDS.contains(&word)
    }
}

/// A post and the way past it, as in `12+1043.2`, `km 13-600` or `MP 4+1250`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WrittenMeasure<'t> {
    pub(crate) post: &'t str,
    /// In metres. It is negative after a minus sign.
    pub(crate) past: f64,
    /// The digits between the sign and the decimal mark.
    digits: usize,
}

impl<'t> WrittenMeasure<'t> {
    /// As in a station, the number after the sign is in metres, or in feet if `unit` is imperial.
    pub(crate) fn parse(text: &'t str, unit: &Unit) -> Option<Self> {
        let at = text.rfind(['+', '-'])?;
        let (post, number) = (text[..at].trim(), text[at + 1..].trim().replace(',', "."));
        let size: f64 = number.parse().ok().filter(|_| is_decimal(&number))?;
        let is_before = text[at..].starts_with('-');
        // A program that joins the columns of a table writes 13+-600.
        let post = post.strip_suffix('+').filter(|_| is_before).unwrap_or(post);
        let past = size * plus_unit(unit);
        (!post.is_empty() && past.is_finite()).then(|| Self {
            post,
            past: if is_before { 0.0 - past } else { past },
            digits: number.find('.').unwrap_or(number.len()),
        })
    }

    /// Whether there are more digits after the sign than any station has, as in `12+1043.2`.
    pub(crate) fn is_no_station(&self) -> bool {
        self.digits > METRE_DIGITS && self.past >= 0.0
    }
}

fn is_decimal(text: &str) -> bool {
    text.bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_has_a_number_if_it_has_only_one() {
        let number = |name| NumberedName::parse(name).map(|found| found.number);
        assert_eq!(
            ["km 13", "KP-12", "km -1", "MP 4,5", "K12+000.00"].map(number),
            [13.0, 12.0, -1.0, 4.5, 12.0].map(Some)
        );
        for name in ["Start", "12+345", "100+00", "Line 2 km 3", "1e5", "1.2.3"] {
            assert_eq!(number(name), None, "{name}");
        }
    }

    #[test]
    fn the_last_sign_ends_the_name_of_the_post() {
        let parse = |text| {
            WrittenMeasure::parse(text, &Unit::length(1e-3)).map(|found| (found.post, found.past))
        };
        assert_eq!(parse("12+1043.2"), Some(("12", 1043.2)));
        assert_eq!(parse("KP-12 + 5,5"), Some(("KP-12", 5.5)));
        assert_eq!(
            [parse("13-600"), parse("13+-600")],
            [Some(("13", -600.0)); 2]
        );
        assert_eq!([parse("+5"), parse("12+"), parse("1+inf")], [None; 3]);
    }
}

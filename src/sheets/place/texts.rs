//! Telling an edited name or description from one that a spreadsheet has mangled unasked.

use super::fields::DESCRIPTION;
use super::rows::ProductRow;
use crate::error::Result;
use crate::model::LocatedElement;
use crate::sheets::options::DecimalMark;
use crate::sheets::read::{NAME, Notation, Number, TableField, is_padding};

/// Half a digit is widened by this share, because a tie may round either way.
const TIE_SHARE: f64 = 1e-6;

/// The texts that take the place of a product's own.
pub(super) struct NewTexts {
    name: Option<String>,
    description: Option<String>,
}

impl NewTexts {
    /// `None` if the product's rows change neither text. An empty cell changes nothing.
    pub(super) fn read(element: &LocatedElement, rows: &[&ProductRow<'_>]) -> Result<Option<Self>> {
        let name = new_text(NAME, element.name.as_deref(), rows)?;
        let description = new_text(DESCRIPTION, element.description.as_deref(), rows)?;
        let has_any = name.is_some() || description.is_some();
        Ok(has_any.then_some(Self { name, description }))
    }

    pub(super) fn apply(self, element: &mut LocatedElement) {
        if self.name.is_some() {
            element.name = self.name;
        }
        if self.description.is_some() {
            element.description = self.description;
        }
    }
}

/// The text that the rows of one product put in place of its `own`.
fn new_text(
    field: TableField,
    own: Option<&str>,
    rows: &[&ProductRow<'_>],
) -> Result<Option<String>> {
    let mut new = None;
    for ProductRow { row, .. } in rows {
        if let Some(text) = row.text(field)
            && !shows_text(text, own.unwrap_or_default())
        {
            if new.is_some_and(|earlier| earlier != text) {
                return Err(row.error(field, "another row gives the same product another text"));
            }
            new = Some(text);
        }
    }
    Ok(new.map(str::to_owned))
}

/// Whether `cell` is what printing `own` and a trip through a spreadsheet can make of it.
pub(super) fn shows_text(cell: &str, own: &str) -> bool {
    has_same_letters(cell, own) || is_same_number(cell, own)
}

/// Allows blanks for control characters, and question marks for what a code page lacks.
fn has_same_letters(cell: &str, own: &str) -> bool {
    let is_kept = |(shown, real): (char, char)| shown == real || (shown == '?' && !real.is_ascii());
    letters(cell).count() == letters(own).count()
        && letters(cell).zip(letters(own)).all(is_kept)
        && count_words(cell) == count_words(own)
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.trim_start_matches('\'')
        .chars()
        .filter(|c| !is_blank(*c))
}

fn count_words(text: &str) -> usize {
    text.split(is_blank).filter(|word| !word.is_empty()).count()
}

fn is_blank(character: char) -> bool {
    character.is_control() || is_padding(character)
}

/// Allows for digits that were read as a number: 007 becomes 7, and 123456789012 becomes 1.23E+11.
fn is_same_number(cell: &str, own: &str) -> bool {
    let (Some(shown), Some(real)) = (as_number(cell), as_number(own)) else {
        return false;
    };
    // A whole number is more likely a new name than an old one rounded.
    let slack = match shown.decimals {
        0 => 0.0,
        _ => shown.half_digit() * (1.0 + TIE_SHARE),
    };
    (shown.value - real.value).abs() <= slack
}

/// The text as a number with either decimal mark.
fn as_number(text: &str) -> Option<Number> {
    let notation = Notation::new(Some(DecimalMark::Point), b',');
    notation.read(&text.trim().replace(',', "."), 1.0).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_spreadsheet_does_to_a_name_is_no_edit() {
        for (cell, own) in [
            ("7", "007"),
            ("1,5", "1.50"),
            ("1.23E+11", "123456789012"),
            ("S?d 1", "Süd\u{1b}1"),
        ] {
            assert!(shows_text(cell, own), "{cell}");
        }
        for (cell, own) in [("8", "007"), ("1", "1.4"), ("S?d", "Sud"), ("S 1", "S1")] {
            assert!(!shows_text(cell, own), "{cell}");
        }
    }
}

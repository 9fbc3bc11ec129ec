//! The side of a lateral offset.
//!
//! IFC counts offsets positive to the left and BIS to the right, so the side is never guessed. It
//! has to come from the column's name, from the options, or from a `side` cell in each row, and
//! whichever of those are there have to agree.

use super::fields::{EndFields, SIDE};
use crate::error::{Hint, Result};
use crate::sheets::options::Side;
use crate::sheets::read::{Number, Row, TableField, TableHeader};

const MINUS_SIGNS: [char; 3] = ['-', '−', '–'];

/// The column that has the lateral offsets of one end.
#[derive(Clone, Copy)]
pub(super) struct LateralColumn {
    pub(super) field: TableField,
    /// The side on which the offsets are positive. With none, each row has to say.
    positive: Option<Side>,
}

impl LateralColumn {
    /// The table's column among `fields`, if it has one. `stated` is the side in the options.
    pub(super) fn find(
        header: &TableHeader,
        fields: &EndFields,
        stated: Option<Side>,
    ) -> Result<Option<Self>> {
        let candidates = [
            (fields.right, Some(Side::Right)),
            (fields.left, Some(Side::Left)),
            (fields.lateral, None),
        ];
        let mut present = candidates
            .into_iter()
            .filter_map(|(field, side)| Some((field, side, header.column(field)?.index)));
        let Some((field, named, index)) = present.next() else {
            return Ok(None);
        };
        if let Some((.., other)) = present.next() {
            let error = header.error(other, "two columns give the lateral offset");
            return Err(error.advise("remove one of them"));
        }
        let positive = positive_side(header, index, named, stated)?;
        Ok(Some(Self { field, positive }))
    }

    /// The row's offset, made positive to the right.
    pub(super) fn offset_right(self, row: Row<'_>) -> Result<Option<Number>> {
        let Some(number) = row.number(self.field)? else {
            return Ok(None);
        };
        let value = number.value;
        let rightward = match (row.side(SIDE)?, self.positive) {
            _ if value == 0.0 => 0.0,
            (None, None) => return Err(row.error(SIDE, "the offset needs a side")),
            (None, Some(positive)) => value * positive.rightward(),
            (Some(side), None) if value > 0.0 => value * side.rightward(),
            (Some(side), Some(positive)) if (side == positive) == (value > 0.0) => {
                value * positive.rightward()
            }
            (Some(_), _) => {
                let message = "the side and the sign of the offset may contradict each other";
                return Err(row.error(SIDE, message));
            }
        };
        Ok(Some(Number {
            value: rightward,
            ..number
        }))
    }
}

/// The positive side of column `index`, which its header has `named` or the options have `stated`.
fn positive_side(
    header: &TableHeader,
    index: usize,
    named: Option<Side>,
    stated: Option<Side>,
) -> Result<Option<Side>> {
    match (named, stated) {
        // Punctuation is dropped from headers, and "offset (left -)" must not become offset_left.
        (Some(_), _) if has_minus_sign(header.cell(index)) => Err(header
            .error(
                index,
                "it is not clear on which side the offsets are positive",
            )
            .advise("name the column offset_left or offset_right, after the positive side")),
        (Some(named), Some(stated)) if named != stated => {
            let option = Hint::OffsetsOption;
            let error = header.error(
                index,
                format!("the header and {option} name different sides"),
            );
            Err(error.advise(format!("leave {option} out")).quoting(option))
        }
        (None, None) if !header.has(SIDE) => Err(header
            .error(index, "nothing says on which side the offsets are positive")
            .hint(Hint::StateOffsetSide)),
        _ => Ok(named.or(stated)),
    }
}

/// Whether a header cell has a dash that is a sign, and no hyphen within a word.
fn has_minus_sign(cell: &str) -> bool {
    cell.split([' ', '(', ')', '[', ']'])
        .any(|word| word.starts_with(MINUS_SIGNS) || word.ends_with(MINUS_SIGNS))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hyphen_is_no_minus_sign() {
        assert!(has_minus_sign("Offset (left -)") && has_minus_sign("offset [−left]"));
        assert!(!has_minus_sign("offset-left (us-ft)"));
    }
}

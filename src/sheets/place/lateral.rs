//! The side of a lateral offset.
//!
//! IFC counts offsets positive to the left and BIS to the right, so the side is never guessed. It
//! has to come from the column's name, from the options, or from a `side` cell in each row, and
//! whichever of those are there have to agree. A cell such as `3.5 L` says all by itself.

use super::fields::{EndFields, SIDE};
use crate::error::{Error, Hint, Result};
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
        let Some((number, own_side)) = row.sided(self.field)? else {
            return Ok(None);
        };
        let value = number.value;
        if value == 0.0 && row.names_centre_line(SIDE) {
            return Ok(Some(number));
        }
        let (side, side_field) = match (own_side, row.side(SIDE)?) {
            (Some(own), Some(other)) if own != other && value != 0.0 => {
                return Err(row.error(SIDE, "the offset's own cell names the other side"));
            }
            (Some(own), _) => (Some(own), self.field),
            (None, other) => (other, SIDE),
        };
        let positive = self.positive.filter(|_| own_side.is_none() || value < 0.0);
        let rightward = match (side, positive) {
            _ if value == 0.0 => 0.0,
            (None, None) if !row.table.header.has(SIDE) => return Err(self.no_side(row)),
            (None, None) => return Err(row.error(SIDE, "the offset needs a side")),
            (None, Some(positive)) => value * positive.rightward(),
            (Some(side), None) if value > 0.0 => value * side.rightward(),
            (Some(side), Some(positive)) if (side == positive) == (value > 0.0) => {
                value * positive.rightward()
            }
            (Some(_), _) => {
                let message = "the side and the sign of the offset may contradict each other";
                let error = row.error(side_field, message);
                return Err(match (own_side, positive) {
                    (Some(_), None) => error.hint(Hint::StateOffsetSide),
                    _ => error,
                });
            }
        };
        Ok(Some(Number {
            value: rightward,
            ..number
        }))
    }

    fn no_side(self, row: Row<'_>) -> Error {
        let message = "nothing says on which side the offsets are positive";
        row.error(self.field, message).hint(Hint::StateOffsetSide)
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

//! Taking an edited radius, gradient or cant to the cells that repeat it.
//!
//! A printed table has an arc's radius four times: at both its ends, and at the ends of the
//! transitions that lead to it. The same goes for a constant gradient and for constant cant.

/// The values that one row has at its start and its end.
#[derive(Clone, Copy)]
pub(super) enum RowEnds {
    /// `printed` is the value as it was before any edit, worked out from the row's other cells.
    Constant {
        ends: [f64; 2],
        printed: f64,
    },
    Transition([f64; 2]),
    /// The row takes no part.
    Other,
}

/// The value of a constant row, before and after an edit.
struct ValueEdit {
    old: f64,
    new: f64,
}

/// For each row that an edit reaches, the values at its ends. `is_same` tells whether two values
/// are one but for rounding.
pub(super) fn spread_edits(
    rows: &[RowEnds],
    is_same: impl Fn(f64, f64) -> bool,
) -> Vec<Option<[f64; 2]>> {
    let mut spread: Vec<Option<[f64; 2]>> = vec![None; rows.len()];
    for (index, row) in rows.iter().enumerate() {
        let Some(ValueEdit { old, new }) = row.edit(&is_same) else {
            continue;
        };
        spread[index] = Some([new; 2]);
        for (neighbour, facing_end) in [(index.wrapping_sub(1), 1), (index + 1, 0)] {
            if let Some(&RowEnds::Transition(ends)) = rows.get(neighbour)
                && is_same(ends[facing_end], old)
            {
                spread[neighbour].get_or_insert(ends)[facing_end] = new;
            }
        }
    }
    spread
}

impl RowEnds {
    /// `None` too if the two ends have been given different new values, which the reader refuses.
    fn edit(self, is_same: impl Fn(f64, f64) -> bool) -> Option<ValueEdit> {
        let Self::Constant { ends, printed } = self else {
            return None;
        };
        let [start, end] = ends;
        if start == end {
            let (old, new) = (printed, start);
            return (!is_same(new, old)).then_some(ValueEdit { old, new });
        }
        let is_start_old = (start - printed).abs() < (end - printed).abs();
        let [old, new] = if is_start_old { ends } else { [end, start] };
        is_same(old, printed).then_some(ValueEdit { old, new })
    }
}

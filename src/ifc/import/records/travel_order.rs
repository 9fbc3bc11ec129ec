//! The order of travel among pieces that a file gives as a set.

use glam::DVec2;
use rustc_hash::FxHashMap;

/// A piece leads to one that starts this near its end, in metres. Files round their points.
const REACH: f64 = 0.01;

/// The order in which pieces, each given by its start and end, make one run. `None` if they make
/// none. An order that is right already is kept, so a closed loop starts where the file starts it.
pub(crate) fn travel_order(pieces: &[[DVec2; 2]]) -> Option<Vec<usize>> {
    let leads_on = |pair: &[[DVec2; 2]]| pair[0][1].distance(pair[1][0]) <= REACH;
    if pieces.windows(2).all(leads_on) {
        return Some((0..pieces.len()).collect());
    }
    let starts: FxHashMap<_, _> = (pieces.iter().map(|[start, _]| cell(*start)).zip(0..)).collect();
    let next: Vec<Option<usize>> = (0..pieces.len())
        .map(|index| successor(pieces, &starts, index))
        .collect();
    let mut is_led_to = vec![false; pieces.len()];
    for &index in next.iter().flatten() {
        is_led_to[index] = true;
    }
    let first = is_led_to.iter().position(|is| !is).unwrap_or(0);
    let mut is_taken = vec![false; pieces.len()];
    let order: Vec<usize> = std::iter::successors(Some(first), |&index| next[index])
        .take_while(|&index| !std::mem::replace(&mut is_taken[index], true))
        .collect();
    (order.len() == pieces.len()).then_some(order)
}

fn cell(point: DVec2) -> [i64; 2] {
    [point.x, point.y].map(|coordinate| (coordinate / REACH).floor() as i64)
}

/// The other piece that starts nearest to the end of the piece `index`, if that is within reach.
fn successor(
    pieces: &[[DVec2; 2]],
    starts: &FxHashMap<[i64; 2], usize>,
    index: usize,
) -> Option<usize> {
    let [_, end] = pieces[index];
    let [x, y] = cell(end);
    let around = (-1..=1).flat_map(|dx| (-1..=1).map(move |dy| (dx, dy)));
    let gap = |other: &usize| pieces[*other][0].distance(end);
    around
        .filter_map(|(dx, dy)| {
            starts
                .get(&[x.saturating_add(dx), y.saturating_add(dy)])
                .copied()
        })
        .filter(|other| *other != index && gap(other) <= REACH)
        .min_by(|a, b| gap(a).total_cmp(&gap(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn along_x(pieces: &[[f64; 2]]) -> Option<Vec<usize>> {
        let on_axis = |piece: &[f64; 2]| piece.map(|x| DVec2::X * x);
        travel_order(&pieces.iter().map(on_axis).collect::<Vec<_>>())
    }

    #[test]
    fn shuffled_pieces_are_put_end_to_end_unless_there_is_a_gap() {
        let shuffled = [[20.0, 30.0], [0.0, 9.998], [10.0, 20.0]];
        assert_eq!(along_x(&shuffled), Some(vec![1, 2, 0]));
        assert_eq!(along_x(&[[20.0, 30.0], [0.0, 9.0], [10.0, 20.0]]), None);
    }
}

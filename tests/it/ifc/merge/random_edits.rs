//! Seeded edits of generated models, merged one after another.

use chainage::{Alignment, Format, HorizontalAlignment, HorizontalKind, MapConversion, Model};

use super::checked::merged;
use crate::support::common::written;
use crate::support::generate::Generator;

fn edit_alignment(g: &mut Generator, line: &mut Alignment) {
    let length = line
        .horizontal
        .as_ref()
        .map_or(300.0, HorizontalAlignment::length);
    match (g.rng.u8(..9), &mut line.horizontal) {
        (0, Some(plan)) => *plan = g.plan(),
        (1, Some(plan)) => drop(plan.append(HorizontalKind::Helmert, 50.0, 700.0)),
        (2, Some(plan)) => drop(plan.segments.remove(g.rng.usize(..plan.segments.len() - 1))),
        (3, Some(plan)) => line.cant = g.maybe(|g| g.cant(plan)),
        (4, Some(_)) => line.placement.origin[0] += 12.0,
        (5, Some(_)) => line.main_vertical = g.maybe(|g| g.profile(length)),
        (6, _) => line.other_verticals = (0..g.rng.usize(..3)).map(|_| g.profile(length)).collect(),
        (7, _) => line.start_station = Some(g.between(0.0, 500.0)),
        _ => (line.name, line.property_sets) = (Some(g.name()), g.properties()),
    }
}

fn edit(g: &mut Generator, model: &mut Model) {
    let (index, line) = (
        g.rng.usize(..model.located_elements.len()),
        g.rng.usize(..model.alignments.len()),
    );
    let mut other = g.element(model);
    match g.rng.u8(..9) {
        0 => model.located_elements.push(other),
        1 => drop(model.located_elements.remove(index)),
        2 | 3 => {
            other.global_id = model.located_elements[index].global_id;
            model.located_elements[index] = other;
        }
        4 => model.alignments.push(g.alignment()),
        5 => {
            let gone = model.alignments.remove(line).global_id;
            model
                .located_elements
                .retain(|element| element.along != gone);
            model.map_conversion = g.maybe(|_| MapConversion::new("EPSG:2056"));
            model.types[1].property_sets = g.properties();
        }
        _ => edit_alignment(g, &mut model.alignments[line]),
    }
}

#[test]
fn random_edits_read_back_as_they_were_made() {
    for seed in 0..70 {
        println!("seed {seed}");
        let mut g = Generator::new(seed);
        let mut base = written(&g.model(), Format::Ifc);
        for _ in 0..2 {
            base = merged(&base, |model| {
                let first = model.alignments[0].global_id;
                for _ in 0..2 {
                    let mut trial = model.clone();
                    edit(&mut g, &mut trial);
                    let is_whole = !trial.located_elements.is_empty()
                        && trial.alignments.iter().any(|line| line.global_id == first);
                    if is_whole && trial.network().is_ok() {
                        *model = trial;
                    }
                }
            });
        }
    }
}

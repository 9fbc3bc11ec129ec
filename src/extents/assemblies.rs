//! An assembly is the sum of its parts.
//!
//! If the parts have all taken one arm of one line, their reaches are simply joined. Otherwise
//! their shapes are measured again, as one, so that the assembly takes the nearest line as a whole.

use indexmap::IndexSet;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::lines::ShapeReach;
use super::measure::{Measurement, ProductMeasurer};
use super::products::ProductToMeasure;
use super::reach::have_taken_other_arms;
use crate::limits::MAX_GATHERED_PARTS;
use crate::order::evaluation_order;
use crate::report::Report;
use crate::threads::Spread;
use crate::warning::WarningCode;

/// The indices of `wholes`, and then those of their parts at any depth, each once. `steps` counts
/// down the links that may be followed, and the result is `None` if they run out.
pub(super) fn with_parts(
    products: &[ProductToMeasure],
    wholes: &[usize],
    steps: &mut usize,
) -> Option<Vec<usize>> {
    let mut found: IndexSet<usize, FxBuildHasher> = wholes.iter().copied().collect();
    let mut next = 0;
    while let Some(&whole) = found.get_index(next) {
        let parts = &products[whole].parts;
        *steps = steps.checked_sub(parts.len())?;
        found.extend(parts);
        next += 1;
    }
    Some(found.into_iter().collect())
}

/// Turns the own measurements of the `wanted` assemblies into those of their sums. `needed` has
/// them and all their parts.
pub(super) fn add_parts(
    measurer: &ProductMeasurer<'_, '_>,
    [wanted, needed]: [&[usize]; 2],
    all: &mut [Measurement],
    report: &mut Report,
) {
    let products = &measurer.list.products;
    let is_unjoined = join_sums(measurer, needed, all, report);
    let links: usize = products.iter().map(|product| product.parts.len()).sum();
    let mut steps = MAX_GATHERED_PARTS * links;
    let mut gathered = Vec::new();
    for &whole in wanted.iter().filter(|&&whole| is_unjoined[whole]) {
        all[whole] = Measurement::default();
        match with_parts(products, &[whole], &mut steps) {
            Some(members) => gathered.push((whole, members)),
            None => report.warn(WarningCode::UnsoundAssembly, || {
                let message = format_args!(
                    "it has no extent, as assemblies are nested past the limit of \
                     {MAX_GATHERED_PARTS} levels"
                );
                measurer.list.error_about(whole, message)
            }),
        }
    }
    let sums = gathered.par_iter().spread(1);
    let sums = sums.map(|(whole, members)| (*whole, measurer.together(*whole, members)));
    for (whole, sum) in sums.collect::<Vec<_>>() {
        all[whole] = sum;
    }
}

/// Joins the reaches of each assembly's parts where they can be. Says of each product whether it is
/// left to be measured as one shape.
fn join_sums(
    measurer: &ProductMeasurer<'_, '_>,
    needed: &[usize],
    all: &mut [Measurement],
    report: &mut Report,
) -> Vec<bool> {
    let products = &measurer.list.products;
    let links = |&whole: &usize| products[whole].parts.iter().map(move |&part| (whole, part));
    let order = evaluation_order(needed.iter().flat_map(links));
    let mut is_unjoined = vec![false; products.len()];
    for cycle in &order.cycles {
        cycle.iter().for_each(|&whole| is_unjoined[whole] = true);
        report.warn(WarningCode::UnsoundAssembly, || {
            let message = "it is a part of itself, and is taken as all that it leads to";
            measurer.list.error_about(cycle[0], message)
        });
    }
    for whole in order.sorted {
        let parts = &products[whole].parts;
        let members = || parts.iter().chain([&whole]).map(|&member| all[member]);
        let reaches: Vec<_> = members().filter_map(|member| member.reach).collect();
        let reach = reaches.iter().copied().reduce(ShapeReach::union);
        is_unjoined[whole] = parts.iter().any(|&part| is_unjoined[part])
            || reach.is_some_and(|sum| !can_be_joined(measurer, &reaches, &sum));
        let is_partial = members().any(|member| member.is_partial);
        all[whole] = Measurement { reach, is_partial };
    }
    is_unjoined
}

fn can_be_joined(
    measurer: &ProductMeasurer<'_, '_>,
    reaches: &[ShapeReach],
    sum: &ShapeReach,
) -> bool {
    let parts = reaches.iter().map(|it| (it.plan.distance, it.bounds));
    reaches.iter().all(|reach| reach.line == sum.line)
        && !have_taken_other_arms(measurer.lines.ruler(sum.line), &Vec::from_iter(parts))
}

//! Library calls on one core. Each prints its rate in points a second.

use std::hint::black_box;
use std::time::Instant;

use chainage::{Basis, Model, Result};

use crate::inputs::line;

const LENGTH: f64 = 100_000.0;
const POINTS: u32 = 2_000_000;

pub fn model(only_clothoids: bool) -> Result<Model> {
    let mut model = Model::new("Benchmark");
    model.alignments.push(line("Line", LENGTH, only_clothoids)?);
    Ok(model)
}

/// Shares from 0 to 1 in an order that jumps about, so that no search is helped by the one before.
fn scattered(step: f64) -> impl Iterator<Item = f64> {
    (0..POINTS).map(move |number| (f64::from(number) * step).fract())
}

fn distances(in_order: bool) -> Vec<f64> {
    let mut distances: Vec<f64> = scattered(0.618_033_988_749_895)
        .map(|share| share * LENGTH)
        .collect();
    if in_order {
        distances.sort_by(f64::total_cmp);
    }
    distances
}

fn print_rate(work: impl FnOnce() -> Result<()>) -> Result<()> {
    let start = Instant::now();
    work()?;
    println!("{}", f64::from(POINTS) / start.elapsed().as_secs_f64());
    Ok(())
}

pub fn frames(in_order: bool) -> Result<()> {
    let model = model(true)?;
    let network = model.network()?;
    let line = network.centreline("Line")?;
    let distances = distances(in_order);
    print_rate(|| {
        for &distance in &distances {
            black_box(&line.frame(distance, Basis::Profile)?);
        }
        Ok(())
    })
}

/// Whole points with their stations, kept as a table would keep them.
pub fn points() -> Result<()> {
    let model = model(true)?;
    let network = model.network()?;
    let line = network.centreline("Line")?;
    let distances = distances(true);
    let mut table = Vec::with_capacity(distances.len());
    print_rate(|| {
        for &distance in &distances {
            table.push(line.at(distance)?);
        }
        black_box(&table);
        Ok(())
    })
}

pub fn locate() -> Result<()> {
    let model = model(false)?;
    let network = model.network()?;
    let (line, locator) = (network.centreline("Line")?, network.locator(None)?);
    let beside = |(along, across): (f64, f64)| {
        let frame = line.frame(along * LENGTH, Basis::Plan)?;
        Ok([0, 1].map(|axis| frame.origin[axis] + frame.y_axis[axis] * (across * 100.0 - 50.0)))
    };
    let points = scattered(0.618_033_988_749_895)
        .zip(scattered(0.414_213_562_373_095))
        .map(beside)
        .collect::<Result<Vec<_>>>()?;
    print_rate(|| {
        points
            .iter()
            .for_each(|[x, y]| _ = black_box(locator.locate(*x, *y)));
        Ok(())
    })
}

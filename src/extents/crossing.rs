//! From the coordinates of a file to those of another file's alignments.
//!
//! Both map conversions say how. Two things can leave a doubt: a file with no conversion may have
//! the map's coordinates or the project's, and programs disagree on whether the frame of a context
//! moves its products. The reading that brings the products to the alignments is then taken.

use std::cell::LazyCell;

use glam::{DAffine3, DVec3};

use super::lines::{FAR_OFF, Lines};
use super::products::ProductList;
use crate::crs::{on_grid, same_system};
use crate::error::Error;
use crate::model::{Crs, Model};
use crate::report::Report;
use crate::revise::Crossing;
use crate::warning::WarningCode;

/// How many products show where a file lies.
const SAMPLED_PRODUCTS: usize = 31;

/// A context's frame counts only if it leaves under this share of the way to the alignments. A
/// smaller gain may be chance.
const CLEARLY_NEARER: f64 = 0.5;

/// A frame that is this near the project's differs only by rounding.
const UNMOVED: f64 = 1e-9;

/// The motion from the project coordinates of `own`, which has the products, to those of `other`,
/// which has the lines.
pub(super) fn motion_to(
    [own, other]: [&Model; 2],
    list: &ProductList<'_>,
    lines: &Lines<'_>,
    report: &mut Report,
) -> DAffine3 {
    let maps = [own, other].map(|model| Some(on_grid(model.map_conversion.as_ref()?, report)));
    let maps = maps.each_ref().map(Option::as_ref);
    if let [Some(own), Some(other)] = maps {
        warn_of_other_system(&own.crs, &other.crs, report);
    }
    let points = LazyCell::new(|| sample_points(list));
    let miss = |motion| median_separation(&points, motion, lines);
    let through = |frame: DAffine3| {
        let mut crossing = Crossing::by_miss(maps, |motion| miss(motion * frame));
        // Most LandXML has the map's coordinates and names no system. That needs no word where
        // nothing else would fit.
        if crossing.assumption.is_some() && crossing.motion != DAffine3::IDENTITY {
            let is_clear = miss(crossing.motion * frame) <= FAR_OFF && miss(frame) > FAR_OFF;
            crossing.assumption.take_if(|_| is_clear);
        }
        crossing.motion *= frame;
        crossing
    };
    let mut crossing = through(DAffine3::IDENTITY);
    let context = list.context_frame();
    if !context.abs_diff_eq(DAffine3::IDENTITY, UNMOVED) {
        let mut reading = "is left out";
        for (frame, words) in [(context, "is applied"), (context.inverse(), "is undone")] {
            let rival = through(frame);
            if miss(rival.motion) < CLEARLY_NEARER * miss(crossing.motion) {
                (crossing, reading) = (rival, words);
            }
        }
        let apart = own.units.length.length_text(miss(crossing.motion));
        warn_of_context(reading, &apart, report);
    }
    if let Some(assumption) = crossing.assumption {
        let apart = own.units.length.length_text(miss(crossing.motion));
        report.warn(WarningCode::CoordinatesAssumed, || {
            Error::invalid(format_args!(
                "only one of the files has a map conversion that moves its project; {assumption}, \
                 which puts a typical product {apart} from the nearest alignment"
            ))
        });
    }
    crossing.motion
}

/// Replaces the import's warning, which holds only for the file's own alignments.
fn warn_of_context(reading: &str, apart: &str, report: &mut Report) {
    report.warnings.withdraw(WarningCode::MovedContext);
    report.warn(WarningCode::MovedContext, || {
        Error::invalid(format_args!(
            "the context's WorldCoordinateSystem is moved or turned; that {reading}, which puts a \
             typical product {apart} from the nearest alignment, and z is given without it"
        ))
    });
}

fn warn_of_other_system(own: &Crs, other: &Crs, report: &mut Report) {
    let differ = |a: &Option<String>, b: &Option<String>| {
        let both = a.as_deref().zip(b.as_deref());
        both.is_some_and(|(a, b)| !a.trim().eq_ignore_ascii_case(b.trim()))
    };
    let is_same = same_system(own, other).unwrap_or_else(|| !differ(&own.name, &other.name));
    // Heights are not carried across, so their datums may differ.
    if !is_same {
        report.warn(WarningCode::SystemsDiffer, || {
            let [own, other] = [own, other].map(|crs| crs.name.as_deref().unwrap_or("unnamed"));
            Error::invalid(format_args!(
                "the reference systems differ: the products are in '{own:.80}', and the \
                 alignments in '{other:.80}'; their map coordinates are taken to be the same"
            ))
            .advise("export both files in one system, unless a name is only wrong")
        });
    }
}

/// The middles of a few products from all over the file.
fn sample_points(list: &ProductList<'_>) -> Vec<DVec3> {
    let mut things: Vec<_> = (0..list.products.len()).collect();
    things.retain(|&index| {
        let product = &list.products[index];
        product.is_listed_unasked() && product.parts.is_empty()
    });
    let step = things.len().div_ceil(SAMPLED_PRODUCTS).max(1);
    let middles = things.into_iter().step_by(step).filter_map(|index| {
        let shape = list.shape(index, &mut Report::without_warnings());
        Some(shape.surfaces.first()?.middle())
    });
    middles.collect()
}

/// It is 0 if there are no points.
fn median_separation(points: &[DVec3], motion: DAffine3, lines: &Lines<'_>) -> f64 {
    let moved = points.iter().map(|point| motion.transform_point3(*point));
    let mut separations: Vec<_> = moved.map(|it| lines.separation(it.truncate())).collect();
    separations.sort_by(f64::total_cmp);
    let middle = separations.len().saturating_sub(1) / 2;
    separations.get(middle).copied().unwrap_or_default()
}

//! What a file says of its stations a second time: the `staStart` of each element, and the `length`
//! of the alignment. The elements' own lengths and the equations are what counts.

use super::plan::CoordGeom;
use super::source::XmlAlignment;
use super::tolerance::ROUNDING;
use crate::model::StationRun;
use crate::report::Report;
use crate::warning::WarningCode;

/// The run that holds at `measure`. The first of the `runs` is the start station's.
fn run_at(runs: &[StationRun], measure: f64) -> StationRun {
    runs[runs[1..].partition_point(|run| run.distance <= measure)]
}

/// Warns if the elements' own `staStart`s jump where the alignment's stations do not. Exporters
/// write internal stations there, or those that follow the equations, or distances.
pub(super) fn compare_element_stations(
    source: &XmlAlignment<'_>,
    plan: &CoordGeom<'_>,
    runs: &[StationRun],
    report: &mut Report,
) {
    let mut misses = vec![(source.xml, 0.0)];
    for &(xml, measure) in &plan.elements {
        // Some exporters write 0 on every element.
        let stated = source.units.length_of(xml, "staStart").ok().flatten();
        let Some(stated) = stated.filter(|stated| *stated != 0.0) else {
            continue;
        };
        let [back, ahead] = [-ROUNDING, ROUNDING].map(|by| run_at(runs, measure + by));
        let counts = [back, ahead, runs[0], StationRun::first(0.0)];
        let each = counts.map(|run| (stated - run.station_at(measure)).abs());
        misses.push((xml, each.into_iter().fold(f64::INFINITY, f64::min)));
    }
    // Lengths that are each rounded add up to a drift, so each element is held to the one before.
    let mut steps = misses.array_windows().map(|[from, to]| to.1 - from.1);
    if steps.any(|step| step > 2.0 * ROUNDING)
        && let Some(&(xml, worst)) = misses.iter().max_by(|a, b| a.1.total_cmp(&b.1))
    {
        source.warn(report, WarningCode::ElementStation, || {
            xml.error(format_args!(
                "the staStart of a {} is {} from the station that the lengths and equations \
                 before it reach, which is taken",
                xml.name,
                source.units.text(worst)
            ))
        });
    }
}

/// Notes a `length` that is not the plan's: neither by its arcs, nor by its measure, nor by the
/// difference of its first and last stations. Exporters write 0 for one that they do not know.
pub(super) fn compare_length(
    source: &XmlAlignment<'_>,
    plan: &CoordGeom<'_>,
    runs: &[StationRun],
    report: &mut Report,
) {
    let stated = source.units.length_of(source.xml, "length").ok().flatten();
    let Some(stated) = stated.filter(|stated| *stated != 0.0) else {
        return;
    };
    let measure = plan.end_measure();
    let in_stations = (run_at(runs, measure).station_at(measure) - runs[0].station).abs();
    let lengths = [measure, plan.measure.distance(measure), in_stations];
    let rounding = ROUNDING * plan.elements.len() as f64;
    if lengths.iter().all(|it| (it - stated).abs() > rounding) {
        source.warn(report, WarningCode::AlignmentLength, || {
            let [stated, sum] = [stated, measure].map(|metres| source.units.text(metres));
            source.xml.error(format_args!(
                "its length is {stated}, but its elements, which are taken, add up to {sum}"
            ))
        });
    }
}

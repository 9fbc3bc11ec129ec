//! An alignment's `Axis`, and `IfcAlignmentCurve` with its layouts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::segments;
use crate::error::Result;
use crate::graph::{Entity, Graph};
use crate::ifc::import::Source;
use crate::ifc::import::alignments::{Draft, Drafts};
use crate::ifc::import::basis::Chain;
use crate::instance_id::InstanceId;
use crate::model::{Alignment, MILLIMETRE};
use crate::report::Report;
use crate::warning::WarningCode;

/// How far past an end, as a share of the length, a distance still counts as on the curve. A slope of 10 % adds this.
const OVERRUN: f64 = 0.005;

/// The cant of each curve. It is no part of the curve: only what lies along the curve names the two together.
pub(in crate::ifc::import) struct Cants(FxHashMap<InstanceId, Vec<InstanceId>>);

impl Cants {
    pub(in crate::ifc::import) fn new(graph: &Graph<'_>) -> Self {
        let users = [
            ("IfcLinearAxisWithInclination", "Directrix"),
            (
                "IfcLinearPlacementWithInclination",
                "PlacementMeasuredAlong",
            ),
            ("IfcInclinedReferenceSweptAreaSolid", "Directrix"),
        ];
        let (mut cants, mut seen) = (
            FxHashMap::<InstanceId, Vec<InstanceId>>::default(),
            FxHashSet::default(),
        );
        for (entity, attribute) in users {
            for user in graph
                .instances_of(entity)
                .into_iter()
                .filter_map(|number| graph.get(number).ok())
            {
                let pair = user.reference(attribute).zip(user.reference("Inclinating"));
                if let Some((curve, cant)) = pair.filter(|pair| seen.insert(*pair)) {
                    cants.entry(curve).or_default().push(cant);
                }
            }
        }
        if let ([curve], [cant]) = (
            &graph.instances_of("IfcAlignmentCurve")[..],
            &graph.instances_of("IfcAlignment2DCant")[..],
        ) {
            cants.entry(*curve).or_insert_with(|| vec![*cant]);
        }
        Self(cants)
    }

    /// The one that the curve is read with.
    pub(super) fn of(&self, curve: InstanceId) -> Option<InstanceId> {
        self.0.get(&curve)?.first().copied()
    }
}

/// The curve that an alignment has as an attribute.
pub(in crate::ifc::import) fn axis_chain<'g>(alignment: &Entity<'g>) -> Option<Result<Chain<'g>>> {
    let axis = alignment.optional_follow("Axis").transpose()?;
    Some(
        axis.and_then(|axis| match axis.is_a("IfcLinearAxisWithInclination") {
            true => Chain::from_curve(axis.follow("Directrix")?),
            false => Chain::from_curve(axis),
        }),
    )
}

/// Gives the draft the layouts of an `IfcAlignmentCurve`.
pub(in crate::ifc::import) fn read_curve<'g>(
    draft: &mut Draft,
    source: &Source<'g>,
    curve: &Entity<'g>,
    report: &mut Report,
) -> Result<()> {
    let (horizontal, vertical) = (
        curve.follow("Horizontal")?,
        curve.optional_follow("Vertical")?,
    );
    if horizontal.is_a("IfcAlignmentHorizontal") {
        // In RC2 the alignment may nest some of the same layouts too.
        if draft.alignment.horizontal.is_none() {
            draft.add_layout(source, &horizontal, report)?;
        }
        if let Some(vertical) = vertical.filter(|_| draft.alignment.main_vertical.is_none()) {
            draft.add_layout(source, &vertical.require("IfcAlignmentVertical")?, report)?;
        }
        return Ok(());
    }
    if draft.alignment.horizontal.is_some() {
        return Ok(());
    }
    let (horizontal, alignment) = (
        horizontal.require("IfcAlignment2DHorizontal")?,
        &mut draft.alignment,
    );
    // A referent that restarts the count says nothing of the stations before it.
    let has_referents = source.graph.count_of("IfcReferent") > 0;
    alignment.start_station = source
        .optional_length(&horizontal, "StartDistAlong")?
        .or(has_referents.then_some(0.0));
    alignment.horizontal = Some(segments::horizontal(source, &horizontal, report)?);
    alignment.main_vertical = vertical
        .map(|layout| segments::vertical(source, layout, report))
        .transpose()?
        .flatten();
    if let Some(cant) = source.cants().of(curve.id()) {
        alignment.cant = segments::cant(source, source.graph.get(cant)?, report)?;
    }
    if source
        .cants()
        .0
        .get(&curve.id())
        .is_some_and(|cants| cants.len() > 1)
    {
        report.warn(WarningCode::SecondCant, || {
            curve.error("the curve is used with a second cant layout; the first is read")
        });
    }
    let start = alignment.start_station.unwrap_or(0.0);
    let origin = if counts_from_zero(alignment, start) {
        0.0
    } else {
        start
    };
    if origin != start {
        report.warn(WarningCode::DistancesFromZero, || {
            curve.error("the profile fits the plan only if its distances leave out StartDistAlong, so it is read so")
        });
    }
    let profile = alignment
        .main_vertical
        .iter_mut()
        .flat_map(|layout| &mut layout.segments);
    profile.for_each(|segment| segment.start_distance -= origin);
    let cant = alignment
        .cant
        .iter_mut()
        .flat_map(|layout| &mut layout.segments);
    cant.for_each(|segment| segment.start_distance -= origin);
    draft.origin.first_distance = origin;
    Ok(())
}

/// Whether the profile plainly counts from 0, where the standard has it count from `start`.
fn counts_from_zero(alignment: &Alignment, start: f64) -> bool {
    let (Some(plan), Some(profile)) = (&alignment.horizontal, &alignment.main_vertical) else {
        return false;
    };
    let from = profile
        .segments
        .iter()
        .map(|segment| segment.start_distance)
        .fold(f64::MAX, f64::min);
    let to = profile
        .segments
        .iter()
        .map(|segment| segment.end_distance())
        .fold(f64::MIN, f64::max);
    let shared =
        |origin: f64| ((to - origin).min(plan.length()) - (from - origin).max(0.0)).max(0.0);
    shared(0.0) > shared(start) + MILLIMETRE
        && (from.abs() <= MILLIMETRE || shared(0.0) > 2.0 * shared(start))
}

/// Makes an alignment of each `IfcAlignmentCurve` that has none, and decides where distances count from.
pub(in crate::ifc::import) fn settle(
    source: &Source<'_>,
    drafts: &mut Drafts,
    report: &mut Report,
) {
    if !drafts.all.iter().any(|draft| draft.is_skipped) {
        for curve in source.graph.instances_of("IfcAlignmentCurve") {
            report.or_warn(WarningCode::BrokenCurve, |report| {
                drafts.resolve(source, curve, report)
            });
        }
    }
    let cants = source.graph.count_of("IfcAlignment2DCant");
    if cants > 0 {
        let read: FxHashSet<InstanceId> = drafts
            .by_curve
            .keys()
            .filter_map(|curve| source.cants().of(*curve))
            .collect();
        report.leave_out(
            "cant layouts that no curve is read with",
            cants.saturating_sub(read.len()),
        );
    }
    if drafts
        .all
        .iter()
        .all(|draft| draft.alignment.start_station.unwrap_or(0.0) == 0.0)
    {
        return;
    }
    for (curve, [least, most]) in distances_in_use(source) {
        let Some(&(index, _)) = drafts.by_curve.get(&curve) else {
            continue;
        };
        let draft = &mut drafts.all[index];
        let (Some(start), Some(curves)) = (draft.alignment.start_station, &draft.curves) else {
            continue;
        };
        let (length, usual) = (curves.plan.length(), draft.origin.first_distance);
        let fits = |origin: f64| {
            least - origin >= -OVERRUN * length && most - origin <= (1.0 + OVERRUN) * length
        };
        let other = start - usual;
        if start != 0.0 && fits(other) {
            draft.origin.first_distance = if fits(usual) { usual } else { other };
            let first = draft.origin.first_distance / source.units.length;
            let why = if fits(usual) {
                "either way would fit"
            } else {
                "only that puts them on it"
            };
            report.warn(WarningCode::FirstDistance, || {
                let message = format_args!(
                    "distances may or may not include StartDistAlong; \
                     they are read with the curve's start at {first}, and {why}"
                );
                source.error_at(curve, message)
            });
        }
    }
}

/// For each curve, the least and the greatest `IfcDistanceExpression` along it, in metres.
fn distances_in_use(source: &Source<'_>) -> std::collections::BTreeMap<InstanceId, [f64; 2]> {
    let users = [
        ("IfcLinearPlacement", "PlacementMeasuredAlong", "Distance"),
        ("IfcOffsetCurveByDistances", "BasisCurve", "OffsetValues"),
        (
            "IfcSectionedSolidHorizontal",
            "Directrix",
            "CrossSectionPositions",
        ),
        ("IfcSectionedSurface", "Directrix", "CrossSectionPositions"),
        (
            "IfcInclinedReferenceSweptAreaSolid",
            "Directrix",
            "StartDistance",
        ),
        (
            "IfcInclinedReferenceSweptAreaSolid",
            "Directrix",
            "EndDistance",
        ),
    ];
    let mut ranges = std::collections::BTreeMap::new();
    if source.graph.count_of("IfcDistanceExpression") == 0 {
        return ranges;
    }
    for (entity, along, places) in users {
        for user in source
            .graph
            .instances_of(entity)
            .into_iter()
            .filter_map(|number| source.graph.get(number).ok())
        {
            let base = user.reference("PlacementRelTo");
            // A distance on from another placement tells nothing.
            let is_absolute = !base.is_some_and(|base| source.is_a(base, "IfcLinearPlacement"));
            let Some(curve) = user.reference(along).or(base).filter(|_| is_absolute) else {
                continue;
            };
            let expressions = user
                .follow_each(places)
                .flatten()
                .filter(|place| place.is_a("IfcDistanceExpression"));
            for distance in
                expressions.filter_map(|place| source.length(&place, "DistanceAlong").ok())
            {
                let range = ranges.entry(curve).or_insert([distance; 2]);
                *range = [range[0].min(distance), range[1].max(distance)];
            }
        }
    }
    ranges
}

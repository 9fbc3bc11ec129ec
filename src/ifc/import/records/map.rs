//! The map conversion of the model's context, and its reference system.
//!
//! `choice` picks the coordinate operation. That `operation`, or IFC2X3's `property_sets`, give the
//! `stated` numbers. An operation that ends in a site's own grid is followed on to the map.

mod choice;
mod operation;
mod property_sets;
mod stated;

use glam::{DAffine3, DVec3};

use self::choice::{context_operations, next_operation};
use self::operation::{crs, stated_by, stated_unit};
use self::property_sets::stated_by_sets;
use self::stated::StatedConversion;
use super::cartesian::axis_placement;
use crate::crs::system_unit;
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::ifc::unit_definition::read_scale;
use crate::model::{MapConversion, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// A context whose origin and axes are this near the project's differs only by rounding.
const UNMOVED: f64 = 1e-9;

/// The most operations that are followed from one system to the next. Real files have one.
const MAX_CHAIN: usize = 8;

/// In metres. Two conversions are one if they put a point, [`PROBE`] from the origin, this close.
const SAME_PLACE: f64 = 1e-3;
const PROBE: DVec3 = DVec3::new(1e3, 0.0, 0.0);

/// A unit's factor may differ from its name's by this share, as the two kinds of foot do.
const ROUNDED_FACTOR: f64 = 1e-4;

/// Programs disagree on whether, and in which sense, a context's own origin moves its coordinates.
pub(crate) fn warn_of_moved_context(source: &SourceFile<'_>, report: &mut Report) {
    for context in source.sound_instances("IfcGeometricRepresentationContext") {
        let system = context
            .follow("WorldCoordinateSystem")
            .and_then(|system| axis_placement(&system, source.units.length));
        if system.is_ok_and(|system| !system.abs_diff_eq(DAffine3::IDENTITY, UNMOVED)) {
            report.warn(WarningCode::MovedContext, || {
                context.error(
                    "the context's WorldCoordinateSystem is moved or turned; \
                     coordinates are given without it",
                )
            });
        }
    }
}

/// The conversion of the model's context or, if there is none, the file's first projected system.
pub(crate) fn map_conversion(
    source: &SourceFile<'_>,
    report: &mut Report,
) -> Result<Option<MapConversion>> {
    if source.is_as_in_version_1
        && let Some(&first) = source.graph.instances_of("IfcCoordinateOperation").first()
    {
        let stated = stated_by(source, source.graph.get(first)?)?;
        return stated.in_metres(source.units.length, report).map(Some);
    }
    let mut operations = context_operations(source)?.into_iter();
    if let Some(own) = operations.next() {
        warn_of_misnamed_units(source, &own, report);
        let map = through_chain(source, own, report)?;
        warn_of_other_conversions(source, &map, operations, report);
        return Ok(Some(map));
    }
    if !source.graph.edition().has_alignments()
        && let Some(stated) = stated_by_sets(source)?
    {
        return in_metres(stated, source.units.length, report).map(Some);
    }
    system_alone(source, report)
}

fn in_metres(
    mut stated: StatedConversion<'_>,
    source_unit: f64,
    report: &mut Report,
) -> Result<MapConversion> {
    stated.infer_map_unit(source_unit, report);
    stated.in_metres(source_unit, report)
}

/// The operation, with those that lead on from it if they reach a known system and it does not.
fn through_chain<'g>(
    source: &SourceFile<'g>,
    operation: Entity<'g>,
    report: &mut Report,
) -> Result<MapConversion> {
    let mut target = operation.reference("TargetCRS");
    let own = in_metres(stated_by(source, operation)?, source.units.length, report)?;
    let (mut map, mut said) = (own.clone(), Report::default());
    for _ in 0..MAX_CHAIN {
        if system_unit(&map.crs).is_some() {
            report.absorb(said);
            return Ok(map);
        }
        let Some(next) = target.and_then(|from| next_operation(source, from)) else {
            break;
        };
        target = next.reference("TargetCRS");
        let step = stated_by(source, next)
            .and_then(|stated| in_metres(stated, map.map_unit.factor, &mut said));
        match step.ok().and_then(|step| map.followed_by(step)) {
            Some(longer) => map = longer,
            None => break,
        }
    }
    Ok(own)
}

fn system_alone(source: &SourceFile<'_>, report: &mut Report) -> Result<Option<MapConversion>> {
    let Some(&target) = source.graph.instances_of("IfcProjectedCRS").first() else {
        return Ok(None);
    };
    // Of two systems with an operation between them, the project's coordinates are the source's.
    let mut operations = source.sound_instances("IfcCoordinateOperation");
    let start = operations.find_map(|operation| operation.follow("SourceCRS").ok());
    let target = match start.filter(|start| start.is_a("IfcProjectedCRS")) {
        Some(start) => start,
        None => source.graph.get(target)?,
    };
    report.warn(WarningCode::NoMapConversion, || {
        target.error(
            "no map conversion leads to this system; project coordinates are taken as its own",
        )
    });
    Ok(Some(MapConversion {
        map_unit: Unit::length(stated_unit(&target)?.unwrap_or(source.units.length)),
        crs: crs(source, &target),
        ..MapConversion::default()
    }))
}

/// Warns of the first of the `others` that puts the plan elsewhere than `map` does.
fn warn_of_other_conversions<'g>(
    source: &SourceFile<'g>,
    map: &MapConversion,
    others: impl Iterator<Item = Entity<'g>>,
    report: &mut Report,
) {
    let place = |map: &MapConversion| map.affine().transform_point3(PROBE).truncate();
    for operation in others.take(MAX_CHAIN) {
        let id = operation.id();
        let Ok(other) = through_chain(source, operation, &mut Report::without_warnings()) else {
            continue;
        };
        let gap = place(map).distance(place(&other));
        if gap > SAME_PLACE {
            return report.warn(WarningCode::TwoConversions, || {
                let message = format!(
                    "this conversion puts the project {gap:.3} m from where that of the model's \
                     context does, and is not used"
                );
                source.error_at(id, message)
            });
        }
    }
}

/// Warns if the map's unit or the project's is called one thing and has the size of another.
fn warn_of_misnamed_units(source: &SourceFile<'_>, operation: &Entity<'_>, report: &mut Report) {
    let of_map = operation
        .follow("TargetCRS")
        .and_then(|target| target.follow("MapUnit"));
    let of_project = source.project.iter().flat_map(|project| {
        let all = project
            .follow("UnitsInContext")
            .and_then(|all| all.follow_all("Units"));
        all.unwrap_or_default()
    });
    let misnamed = of_map.into_iter().chain(of_project).find_map(|unit| {
        let named: Unit = unit.text("Name")?.replace('_', " ").parse().ok()?;
        let size = read_scale(&unit).ok()?.factor;
        let disagrees = (size / named.factor - 1.0).abs() > ROUNDED_FACTOR;
        let is_length = unit.enumeration("UnitType") == Some("LENGTHUNIT");
        (is_length && disagrees).then_some((unit, named, size))
    });
    if let Some((unit, named, size)) = misnamed {
        report.warn(WarningCode::MisnamedUnit, || {
            unit.error(format_args!(
                "the unit's name and factor disagree: it is called the {named}, but is {size} m \
                 long; the factor is used"
            ))
        });
    }
}

//! Brings alignments of another model into the coordinates of this one.
//!
//! Two map conversions say how. A file that has none, or one that only names its system, may have
//! the map's coordinates or the project's. Designers export either and seldom say which, so the
//! reading that puts its alignments nearer to this model's is taken.

use glam::{DAffine3, DMat3, DVec3};

use super::markers::{stations_of, write_stations};
use super::outcome::{frames, sound};
use super::scheme::StationScheme;
use crate::crs::{on_grid, same_system};
use crate::error::{Error, ErrorCode, Result};
use crate::model::carry::{Move, Moves, Spot, apply_moves, move_layouts, plan_scale};
use crate::model::{Basis, Centreline, Crs, Locator, MapConversion, Model, Network, Transform};
use crate::report::Report;
use crate::warning::WarningCode;

/// A matrix that differs by less from one that keeps shapes bends a kilometre by a millimetre.
const SAME_SHAPE: f64 = 1e-6;

/// A tilt, a turn or a shift this small, in radians or metres, is the rounding of two that cancel.
const NO_MOTION: f64 = 1e-12;

/// From the coordinates of one model to those of another.
pub(crate) struct Crossing {
    pub(crate) motion: DAffine3,
    /// What was assumed, where the two files leave a doubt.
    pub(crate) assumption: Option<&'static str>,
}

impl Crossing {
    /// `sample` is an alignment of `source`, which is expected near the `neighbours` of `target`.
    pub(super) fn new(
        [source, target]: [&Model; 2],
        sample: &Centreline<'_>,
        neighbours: &[Centreline<'_>],
        report: &mut Report,
    ) -> Result<Self> {
        let maps = [source, target].map(|it| Some(on_grid(it.map_conversion.as_ref()?, report)));
        let [from, to] = maps.each_ref().map(Option::as_ref);
        if let (Some(from), Some(to)) = (from, to) {
            compare_systems(&from.crs, &to.crs, report)?;
        }
        let miss = |motion| separation(sample, motion, neighbours);
        Ok(Self::by_miss([from, to], miss))
    }

    /// The crossing between models with these conversions. `miss` says how far a motion leaves
    /// the source's contents from the target's alignments.
    pub(crate) fn by_miss(
        [from, to]: [Option<&MapConversion>; 2],
        miss: impl Fn(DAffine3) -> f64,
    ) -> Self {
        let [to_map, target_to_map] =
            [from, to].map(|map| map.map_or(DAffine3::IDENTITY, MapConversion::affine));
        if to_map == target_to_map {
            return Self::certain(DAffine3::IDENTITY);
        }
        let through_map = target_to_map.inverse() * to_map;
        if to_map != DAffine3::IDENTITY && to.is_some() {
            return Self::certain(through_map);
        }
        if miss(DAffine3::IDENTITY) < miss(through_map) {
            Self {
                motion: DAffine3::IDENTITY,
                assumption: Some("the two are taken to have the same project coordinates"),
            }
        } else {
            let one_sided = "the file without one is taken to have the map's coordinates";
            Self {
                motion: through_map,
                assumption: (from.is_none() || to.is_none()).then_some(one_sided),
            }
        }
    }

    fn certain(motion: DAffine3) -> Self {
        Self {
            motion,
            assumption: None,
        }
    }
}

/// How far the middle of `line`, moved by `motion`, lies from the nearest of `neighbours`. It is 0
/// if there are none.
pub(super) fn separation(
    line: &Centreline<'_>,
    motion: DAffine3,
    neighbours: &[Centreline<'_>],
) -> f64 {
    let middle = line.curves.frame(line.length() / 2.0, Basis::Plan);
    let point = motion.transform_point3(middle.translation);
    let found = Locator::new(neighbours).locate(point.x, point.y);
    found.map_or(0.0, |found| found.offset_right.hypot(found.beyond_end))
}

/// Refuses systems that are known to differ, and warns of those that may.
fn compare_systems(source: &Crs, target: &Crs, report: &mut Report) -> Result<()> {
    let is_one_grid = same_system(source, target) == Some(true);
    let [source, target] = [source, target].map(|crs| crs.in_standard_form().with_code_as_name());
    let codes = [&source, &target].map(|crs| Crs::standard_code(crs.name.as_deref()?));
    if let [Some(own), Some(other)] = codes
        && own != other
        && !is_one_grid
    {
        let error = Error::invalid(format_args!(
            "the other file is in the system EPSG:{own}, but this one is in EPSG:{other}"
        ));
        return Err(error.coded(ErrorCode::ReferenceSystem).advise(
            "export it in this file's system; if a name is only wrong, correct \
             mapConversion.crs.name in its model file",
        ));
    }
    // The names of one grid need not agree.
    let pairs = [
        ("reference system", &source.name, &target.name),
        (
            "datum of heights",
            &source.vertical_datum,
            &target.vertical_datum,
        ),
    ];
    for (what, own, other) in pairs.into_iter().skip(usize::from(is_one_grid)) {
        if let (Some(own), Some(other)) = (own, other)
            && !own.trim().eq_ignore_ascii_case(other.trim())
        {
            report.warn(WarningCode::SystemsDiffer, || {
                Error::invalid(format_args!(
                    "the other file's {what} is '{own:.80}', and this one's '{other:.80}'; they \
                     are taken to be the same"
                ))
            });
        }
    }
    Ok(())
}

/// The model of `source` after `motion`. Each plan gets the `placement`, unless it is tilted
/// against that, and the layouts take up the rest.
pub(crate) fn moved(source: &Network<'_>, motion: DAffine3, placement: Transform) -> Result<Model> {
    check_keeps_shapes(motion)?;
    let mut model = source.model.clone();
    for alignment in &mut model.alignments {
        let Some(line) = source.centreline_of(alignment.global_id) else {
            alignment.placement = Transform::default();
            continue;
        };
        let (of_layouts, placement) =
            split(motion * line.curves.placement, placement).map_err(|error| line.about(error))?;
        move_layouts(alignment, of_layouts);
        if alignment.horizontal.is_some() {
            alignment.placement = placement;
        }
    }
    let (reshaped, _) = Network::build(&model)?;
    let mut result = apply_moves(source, &element_moves(source, &reshaped, motion));
    result.alignments.clone_from(&model.alignments);
    // A scale changes the distances between markers, which must not turn them into equations.
    let (owners, sharers): (Vec<_>, Vec<_>) =
        (source.centrelines().iter()).partition(|line| line.alignment.horizontal.is_some());
    let lines = owners.into_iter().chain(sharers);
    write_stations(&mut result, stations_of(source, lines, StationScheme::of))?;
    sound(&result)?;
    Ok(result)
}

fn check_keeps_shapes(motion: DAffine3) -> Result<()> {
    let [x, y] = [motion.x_axis, motion.y_axis].map(DVec3::truncate);
    if x.perp().abs_diff_eq(y, SAME_SHAPE * x.length()) {
        return Ok(());
    }
    let error = Error::invalid(
        "the map conversions scale x and y differently, so that an arc would be an arc no more",
    );
    Err(error
        .coded(ErrorCode::ReferenceSystem)
        .advise("export the alignment in this file's project coordinates"))
}

/// Divides `whole` into a motion of the layouts, and a placement that is the `wanted` one if it can
/// be.
fn split(whole: DAffine3, wanted: Transform) -> Result<(DAffine3, Transform)> {
    let rest = wanted.affine().inverse() * whole;
    if whole == wanted.affine() || rest.abs_diff_eq(DAffine3::IDENTITY, NO_MOTION) {
        return Ok((DAffine3::IDENTITY, wanted));
    }
    if rest.z_axis.truncate().length() < NO_MOTION && rest.z_axis.z > 0.0 {
        return Ok((rest, wanted));
    }
    let scale = whole.x_axis.length();
    let rotation = whole.matrix3 * scale.recip();
    if !(rotation * rotation.transpose()).abs_diff_eq(DMat3::IDENTITY, SAME_SHAPE) {
        return Err(Error::invalid(
            "its placement is tilted, and the map conversions scale heights otherwise than lengths",
        ));
    }
    let placement = DAffine3::from_mat3_translation(rotation, whole.translation);
    Ok((
        DAffine3::from_scale(DVec3::splat(scale)),
        Transform::from_affine(placement),
    ))
}

/// The moves that take the elements of `source` through `motion`, onto the lines of `reshaped`.
fn element_moves(source: &Network<'_>, reshaped: &Network<'_>, motion: DAffine3) -> Moves {
    let turn = DMat3::from_rotation_z(motion.x_axis.truncate().to_angle());
    let mut moves = Moves::default();
    for (element, old, distances) in source.all_located() {
        let Some(new) = reshaped.centreline_of(element.along) else {
            continue;
        };
        let spots = frames(element, old, distances).zip(distances);
        let spots = spots.map(|(frame, distance)| Spot {
            distance: distance * plan_scale(motion),
            frame: DAffine3::from_mat3_translation(
                turn * frame.matrix3,
                motion.transform_point3(frame.translation),
            ),
        });
        moves.insert(element.global_id, Move::staying(element).fitted(new, spots));
    }
    moves
}

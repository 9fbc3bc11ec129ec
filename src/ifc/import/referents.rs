//! The stations of referents, and the places of those that are not linearly placed on their own alignment.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec3Swizzles};
use rustc_hash::FxHashMap;

use super::Source;
use super::alignments::Drafts;
use super::linear::OnLine;
use super::products::Product;
use crate::error::Result;
use crate::geometry::NearestIndex;
use crate::ifc::extension;
use crate::instance_id::InstanceId;
use crate::model::{
    AlignmentStation, Basis, Curves, MILLIMETRE, PropertyValue, Unit, parse_station,
};
use crate::report::Report;
use crate::warning::WarningCode;

/// Takes a referent's stationing out of its property sets.
pub(super) fn take_stationing(
    source: &Source<'_>,
    product: &mut Product,
) -> Result<Option<AlignmentStation>> {
    let (number, sets) = (
        product.described.number,
        &mut product.described.element.property_sets,
    );
    if !product.is_referent
        || sets
            .get(extension::STATIONING, extension::STATION)
            .is_none_or(|p| p.value == PropertyValue::Unset)
    {
        return super::legacy::restart_station(source, product);
    }
    let unit = Unit::length(source.units.length);
    let mut station = |name: &str| -> Result<Option<f64>> {
        let Some(property) = sets.remove(extension::STATIONING, name) else {
            return Ok(None);
        };
        let unreadable =
            || source.error_at(number, format_args!("the referent's {name} is no number"));
        match (&property.value, property.value.as_number()) {
            (PropertyValue::Unset, _) => Ok(None),
            (_, Some(metres)) if property.value_type.ends_with("LengthMeasure") => Ok(Some(metres)),
            (_, Some(number)) => Ok(Some(number * unit.factor)),
            (value, None) => value
                .as_text()
                .and_then(|text| parse_station(text, &unit, &unit).ok())
                .map(Some)
                .ok_or_else(unreadable),
        }
    };
    let (station, incoming_station) = (
        station(extension::STATION)?,
        station(extension::INCOMING_STATION)?,
    );
    let increasing = sets.remove(extension::STATIONING, extension::INCREASING);
    Ok(Some(AlignmentStation {
        station,
        incoming_station,
        decreasing: increasing.is_some_and(|p| p.value == PropertyValue::Boolean(false)),
    }))
}

/// Finds the nearest distance on a draft's plan. Each index is built when it is first needed.
#[derive(Default)]
struct Nearest(FxHashMap<usize, NearestIndex>);

impl Nearest {
    fn distance(&mut self, draft: usize, curves: &Curves, point: DVec3) -> Option<f64> {
        let in_plan = curves.placement_in_plan().unwrap_or_default();
        let index = self
            .0
            .entry(draft)
            .or_insert_with(|| NearestIndex::new(&[(&curves.plan, in_plan)]));
        Some(index.nearest(point.xy())?.distance)
    }
}

/// Gives each referent its place on the alignment that it belongs to. `marks` has the stationing of each product.
pub(super) fn place(
    source: &Source<'_>,
    drafts: &Drafts,
    products: &mut [Product],
    marks: &[Option<AlignmentStation>],
    report: &mut Report,
) {
    let (mut nearest, mut unplaced) = (Nearest::default(), Vec::new());
    for (index, product) in products
        .iter_mut()
        .enumerate()
        .filter(|(_, product)| product.is_referent)
    {
        let (number, is_stationed) = (product.described.number, marks[index].is_some());
        let line = product
            .hint
            .and_then(|draft| Some((draft, drafts.all[draft].curves.as_ref()?)));
        match (product.on, line) {
            (Some(on), Some((draft, curves)))
                if is_stationed
                    && product.is_nested
                    && on.draft != draft
                    && drafts.all[draft].variant_of.is_none() =>
            {
                product.on = transfer(drafts, on, (draft, curves), &mut nearest).or(product.on);
                // What lies on an offset curve is first found on its basis, which is no flaw of the file.
                if drafts.all[draft].offset_curve.is_some() {
                    continue;
                }
                report.warn(WarningCode::ReferentOnOtherCurve, || {
                    source.error_at(
                        number,
                        "the referent is placed on another alignment's curve; it stations the one that nests it",
                    )
                });
            }
            (Some(_), _) => {}
            (None, Some((draft, curves))) => {
                product.on = product
                    .origin
                    .and_then(|origin| by_point(origin, (draft, curves), &mut nearest));
                let how = match product.on {
                    Some(_) => "at the nearest point of its alignment",
                    None if is_stationed => "by its station, the first at the start",
                    None => {
                        let problem =
                            "the referent has no linear placement, no coordinates and no station";
                        report.skip(source.error_at(number, problem));
                        continue;
                    }
                };
                unplaced.extend(product.on.is_none().then_some(draft));
                report.warn(WarningCode::ReferentNotLinear, || {
                    source.error_at(
                        number,
                        format_args!("the referent has no linear placement; it is put {how}"),
                    )
                });
            }
            (None, None)
                if is_stationed && product.hint.is_none() && product.referents.is_empty() =>
            {
                report.warn(WarningCode::ReferentLeftOut, || {
                    source.error_at(
                        number,
                        "the referent has a station, but no alignment and no linear placement; it is left out",
                    )
                });
            }
            (None, None) => {}
        }
    }
    if !unplaced.is_empty() {
        place_by_stations(source, drafts, products, marks, unplaced);
    }
}

/// The same point and axes, seen from another alignment.
fn transfer(
    drafts: &Drafts,
    on: OnLine,
    (draft, curves): (usize, &Curves),
    nearest: &mut Nearest,
) -> Option<OnLine> {
    let from = drafts.all[on.draft].curves.as_ref()?;
    let world = from.frame(on.distance, on.basis) * on.own;
    let is_same_plan = from.placement == curves.placement
        && (Arc::ptr_eq(&from.plan, &curves.plan)
            || from.plan.segments() == curves.plan.segments());
    let distance = if is_same_plan {
        on.distance
    } else {
        nearest.distance(draft, curves, world.translation)?
    };
    let basis = if on.basis == Basis::Plan {
        Basis::Plan
    } else {
        Basis::Profile
    };
    Some(OnLine {
        draft,
        basis,
        distance,
        own: curves.frame(distance, basis).inverse() * world,
    })
}

fn by_point(
    origin: DVec3,
    (draft, curves): (usize, &Curves),
    nearest: &mut Nearest,
) -> Option<OnLine> {
    // A placement at the origin is what exporters write when they have none.
    if origin.xy().length() <= MILLIMETRE || origin.xy() == curves.placement.translation.xy() {
        return None;
    }
    let distance = nearest.distance(draft, curves, origin)?;
    let basis = if origin.z == 0.0 {
        Basis::Plan
    } else {
        Basis::Profile
    };
    let own = DAffine3::from_translation(
        curves
            .frame(distance, basis)
            .inverse()
            .transform_point3(origin),
    );
    Some(OnLine {
        draft,
        basis,
        distance,
        own,
    })
}

/// On each of the drafts `wanted`, counts from one stationed referent to the next in the order of their nesting.
fn place_by_stations(
    source: &Source<'_>,
    drafts: &Drafts,
    products: &mut [Product],
    marks: &[Option<AlignmentStation>],
    wanted: Vec<usize>,
) {
    let mut members: FxHashMap<usize, Vec<(usize, AlignmentStation)>> = wanted
        .into_iter()
        .map(|draft| (draft, Vec::new()))
        .collect();
    for (index, (product, mark)) in products.iter().zip(marks).enumerate() {
        if let Some(list) = product
            .on
            .map(|on| on.draft)
            .or(product.hint)
            .and_then(|draft| members.get_mut(&draft))
        {
            list.extend(mark.map(|mark| (index, mark)));
        }
    }
    for (draft, mut list) in members {
        let ranks: FxHashMap<InstanceId, usize> = source
            .nests
            .related(drafts.all[draft].number)
            .map(|link| link.other)
            .zip(0..)
            .collect();
        list.sort_by_key(|(index, _)| {
            ranks
                .get(&products[*index].described.number)
                .copied()
                .unwrap_or(usize::MAX)
        });
        // The distance, station and sense to count from. At first, whatever says where the stations start.
        let placed = list.iter().filter_map(|(index, mark)| {
            Some((
                products[*index].on?.distance,
                mark.incoming_station.or(mark.station)?,
                mark.decreasing,
            ))
        });
        let start = drafts.all[draft]
            .alignment
            .start_station
            .map(|station| (0.0, station, false));
        let mut reached = placed
            .filter(|known| known.0.abs() <= MILLIMETRE)
            .chain(start)
            .next();
        for (index, mark) in list {
            let counted = reached.zip(mark.incoming_station.or(mark.station));
            let distance = counted.map_or(0.0, |((distance, from, decreasing), station)| {
                distance
                    + if decreasing {
                        from - station
                    } else {
                        station - from
                    }
            });
            let by_station = OnLine {
                draft,
                basis: Basis::Profile,
                distance,
                own: DAffine3::IDENTITY,
            };
            let on = products[index].on.get_or_insert(by_station);
            reached = mark
                .station
                .map(|station| (on.distance, station, mark.decreasing))
                .or(reached);
        }
    }
}

/// Makes the first station of each alignment its start station, and leaves it out of the referents at the start.
pub(super) fn settle_start_stations(
    drafts: &mut Drafts,
    products: &[Product],
    marks: &mut [Option<AlignmentStation>],
) {
    let mut stationed: Vec<_> = products
        .iter()
        .zip(marks)
        .filter_map(|(product, mark)| Some((product.on?, mark.as_mut()?)))
        .collect();
    stationed.sort_by(|a, b| a.0.distance.total_cmp(&b.0.distance));
    let mut settled: FxHashMap<usize, bool> = FxHashMap::default();
    for (on, mark) in stationed {
        let alignment = &mut drafts.all[on.draft].alignment;
        let is_even = settled.entry(on.draft).or_insert_with(|| {
            // A later referent leaves the stations before it to the layout's own start, or to a parent.
            let has_other_start =
                alignment.start_station.is_some() || alignment.horizontal.is_none();
            if on.distance.abs() <= MILLIMETRE || !has_other_start {
                let reached = mark
                    .incoming_station
                    .filter(|_| on.distance > MILLIMETRE)
                    .or(mark.station);
                alignment.start_station = reached.map(|station| {
                    if mark.decreasing {
                        station + on.distance
                    } else {
                        station - on.distance
                    }
                });
            }
            true
        });
        *is_even &= on.distance == 0.0 && mark.station == alignment.start_station;
        if *is_even {
            mark.station = None;
        }
    }
}

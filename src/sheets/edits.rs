//! What the rows of a table ask of the products that a model has, and where they put new ones.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use super::columns::{DISTANCE, Field};
use super::motion::{Move, turned};
use super::product_rows::{ALIGNMENT, BEYOND_END, CLASS, End, Entry, PREDEFINED_TYPE, ProductRow};
use super::rounding::{Rounding, shows_text};
use super::table::Row;
use crate::error::Result;
use crate::model::{
    Basis, Centreline, DistanceExpression, LocatedElement, Location, MILLIMETRE, Network,
    Placement, Position,
};
use crate::report::Report;
use crate::warning::WarningCode;

pub(super) struct Editor<'n, 'm> {
    pub(super) network: &'n Network<'m>,
    pub(super) rounding: Rounding,
    pub(super) report: Report,
}

impl<'n, 'm> Editor<'n, 'm> {
    /// The alignment that a row names.
    pub(super) fn line(&self, row: Row<'_>) -> Result<Option<&'n Centreline<'m>>> {
        let found = row.text(ALIGNMENT).map(|key| self.network.centreline(key));
        found
            .transpose()
            .map_err(|error| row.locate(ALIGNMENT, error))
    }

    /// The entry, if it is not `current` rounded.
    fn edited(&mut self, row: Row<'_>, entry: Option<Entry>, current: f64) -> Option<Entry> {
        let entry = entry?;
        if !self.rounding.shows(entry, current) {
            return Some(entry);
        }
        if (entry.si() - current).abs() > MILLIMETRE {
            self.report.warn(WarningCode::Rounded, || {
                row.error(entry.field, "it is taken for the present value rounded, and so as no change")
                    .advise("to set exactly this value, write it with more decimals, or remove the columns x and y")
            });
        }
        None
    }

    /// The distance that a distance, a station or both give.
    pub(super) fn distance(
        &mut self,
        row: Row<'_>,
        line: &Centreline<'_>,
        end: &End,
        basis: Basis,
    ) -> Result<f64> {
        let distance = match (end.distance, end.station) {
            (None, None) => return Err(row.error(DISTANCE, "a distance or a station is needed")),
            (None, Some(station)) => {
                match line
                    .distances(station.si())
                    .map_err(|e| row.locate(station.field, e))?[..]
                {
                    [only] => only,
                    ref all => {
                        let error = line
                            .repeated(station.si(), all)
                            .advise("give the distance instead");
                        return Err(row.locate(station.field, error));
                    }
                }
            }
            (Some(distance), None) => distance.si(),
            (Some(distance), Some(station)) => {
                let slack =
                    MILLIMETRE + self.rounding.slack(distance) + self.rounding.slack(station);
                // At an equation, the station behind fits too.
                let near = [0.0, -slack]
                    .map(|step| (line.station(distance.si() + step) - station.si()).abs() + step);
                if near.iter().all(|miss| *miss > slack) {
                    let reached = line.station_text(line.station(distance.si()));
                    let error = row.error(
                        station.field,
                        format_args!("the row's distance is at station {reached}, not here"),
                    );
                    return Err(
                        error.advise("change only one of distance and station, or empty the other")
                    );
                }
                distance.si()
            }
        };
        let field = end
            .distance
            .or(end.station)
            .map_or(DISTANCE, |entry| entry.field);
        let distance = line
            .at(distance)
            .map_err(|error| row.locate(field, error))?
            .distance;
        if line.layout_short_of(distance, basis).is_some() {
            self.report.warn(WarningCode::BeyondEnd, || {
                row.error(
                    field,
                    "the profile ends short of it; its end gradient is continued",
                )
            });
        }
        Ok(distance)
    }

    /// The location of a new product. The end of a span has the start's offsets, unless it has its own.
    pub(super) fn new_location(
        &mut self,
        product: &ProductRow<'_>,
        line: &Centreline<'_>,
    ) -> Result<Location> {
        let ProductRow { row, at, to, .. } = product;
        if row.metres(BEYOND_END)?.is_some_and(|beyond| beyond != 0.0) {
            return Err(row
                .error(BEYOND_END, "the point lies beyond an end of its alignment")
                .advise("remove the row"));
        }
        let mut position = |end: &End| {
            let distance =
                self.distance(*row, line, end, Basis::default())? + line.alignment.start_value;
            let [right, up, along] = [end.right.or(at.right), end.up.or(at.up), end.along]
                .map(|e| e.map_or(0.0, Entry::si));
            Ok(DistanceExpression {
                longitudinal_offset: along,
                ..DistanceExpression::absolute(distance).offset(right, up)
            })
        };
        let from = position(at)?;
        if to.has_place() || to.has_offsets() {
            position(to).map(|to| Location::FromTo(from, to))
        } else {
            Ok(Location::At(from))
        }
    }

    /// The move that an element's rows ask for. It may be none.
    pub(super) fn movement(
        &mut self,
        element: &LocatedElement,
        rows: &[&ProductRow<'_>],
    ) -> Result<Move> {
        let placements: Vec<_> = self.network.placements_of(element.global_id).collect();
        let mut new = Move::staying(element);
        let Some(own_line) = self.network.centreline_of(element.along) else {
            return Ok(new);
        };
        let key = self.network.key(own_line);
        let other = |product: &ProductRow<'_>| match product.row.text(ALIGNMENT) {
            Some(text) if shows_text(text, &key) => Ok(element.along),
            _ => Ok(self
                .line(product.row)?
                .map_or(element.along, |line| line.alignment.global_id)),
        };
        let alignments = rows
            .iter()
            .map(|product| other(product))
            .collect::<Result<Vec<_>>>()?;
        new.along = alignments[0];
        let line = self.network.centreline_of(new.along).unwrap_or(own_line);
        if alignments.iter().any(|id| *id != new.along)
            || (new.along != element.along && rows.len() < placements.len())
        {
            return Err(rows[0].row.error(
                ALIGNMENT,
                "all locations of a product have to go to one alignment",
            ));
        }
        new.distances.clear();
        for (placement, product) in placements.iter().zip(self.pair_up(&placements, rows)?) {
            let location = &mut new.locations[placement.index];
            let Some(ProductRow { row, at, to, .. }) = product else {
                new.distances.extend(location.positions().map(|_| None));
                continue;
            };
            if let (Location::At(from), true) = (*location, to.has_place() || to.has_offsets()) {
                *location = Location::FromTo(
                    from,
                    DistanceExpression::absolute(0.0)
                        .offset(from.lateral_offset, from.vertical_offset),
                );
            }
            let ends = [(at, Some(placement.at)), (to, placement.to)];
            for (position, (end, old)) in location.positions_mut().zip(ends) {
                let stated = *position;
                let distance = self.new_distance(*row, line, end, old, element)?;
                let offsets = [
                    &mut position.lateral_offset,
                    &mut position.vertical_offset,
                    &mut position.longitudinal_offset,
                ];
                for (offset, entry) in offsets.into_iter().zip([end.right, end.up, end.along]) {
                    *offset = self.edited(*row, entry, *offset).map_or(*offset, Entry::si);
                }
                if let (Some(old), None, true) = (old, distance, stated == *position) {
                    self.check_point(*row, end, &old);
                }
                new.distances.push(distance);
            }
        }
        let old_turn = element.orientation.turn();
        let mut turn = None;
        for ProductRow { row, rotation, .. } in rows {
            let Some(entry) = *rotation else { continue };
            let nearest = entry.si() + (old_turn - entry.si() + PI).rem_euclid(TAU) - PI;
            if self.edited(*row, *rotation, nearest).is_some()
                && *turn.get_or_insert(entry.si()) != entry.si()
            {
                return Err(row.error(
                    entry.field,
                    "another row gives the same product another rotation",
                ));
            }
        }
        new.orientation = turn.map_or(element.orientation, |turn| {
            turned(element.orientation, turn)
        });
        Ok(new)
    }

    /// Whichever of distance and station has changed counts. On another alignment, if neither has, both do.
    fn new_distance(
        &mut self,
        row: Row<'_>,
        line: &Centreline<'_>,
        end: &End,
        old: Option<Position>,
        element: &LocatedElement,
    ) -> Result<Option<f64>> {
        let changed = old.map_or(*end, |old| End {
            distance: self.edited(row, end.distance, old.distance),
            station: self.edited(row, end.station, old.station),
            ..*end
        });
        let stays = old.is_some() && line.alignment.global_id == element.along;
        if !changed.has_place() && stays {
            return Ok(None);
        }
        self.distance(
            row,
            line,
            if changed.has_place() { &changed } else { end },
            element.basis,
        )
        .map(Some)
    }

    /// The row of each location. Rows may have been sorted or filtered, so those that stay are found first.
    fn pair_up<'p, 't>(
        &self,
        placements: &[Placement<'_>],
        rows: &[&'p ProductRow<'t>],
    ) -> Result<Vec<Option<&'p ProductRow<'t>>>> {
        /// Rows of one product that are searched for in other places than their own, which takes quadratic time.
        const SEARCHED: usize = 1000;
        let shows = |end: &End, old: &Position| {
            let pairs = [
                (end.distance, old.distance),
                (end.station, old.station),
                (end.right, old.offset_right),
                (end.up, old.offset_up),
            ];
            pairs.map(|(entry, value)| entry.is_none_or(|entry| self.rounding.shows(entry, value)))
        };
        let likeness = |product: &ProductRow<'_>, placement: &Placement<'_>| {
            let [distance, station, right, up] = shows(&product.at, &placement.at);
            let same_end = placement.to.map_or(!product.to.has_place(), |to| {
                shows(&product.to, &to) == [true; 4]
            });
            [
                distance && station && right && up && same_end,
                distance && station,
            ]
        };
        let (mut paired, mut left) = (vec![None; placements.len()], rows.to_vec());
        for test in (0..2).filter(|_| rows.len() <= SEARCHED) {
            left.retain(|product| {
                let fits = |index: &usize| {
                    paired[*index].is_none() && likeness(product, &placements[*index])[test]
                };
                (0..placements.len())
                    .find(fits)
                    .map(|index| paired[index] = Some(*product))
                    .is_none()
            });
        }
        if let Some(last) = left.last().filter(|_| rows.len() != placements.len()) {
            let (locations, rows) = (placements.len(), rows.len());
            let error = last.row.fault(format_args!(
                "the product has {locations} location(s), but {rows} row(s)"
            ));
            return Err(error
                .advise("keep one row for each location; for a new product, empty the global_id"));
        }
        paired
            .iter_mut()
            .filter(|slot| slot.is_none())
            .zip(left)
            .for_each(|(slot, product)| *slot = Some(product));
        Ok(paired)
    }

    /// Warns if coordinates are all that was edited. They may be the project's or the map's.
    fn check_point(&mut self, row: Row<'_>, end: &End, old: &Position) {
        let project = DVec3::from(old.frame.origin);
        let map = self.network.model.map_conversion.as_ref().map(|map| {
            let point = map.affine().transform_point3(project);
            [point, point * row.table.unit.factor / map.map_unit.factor]
        });
        let differing = |point: DVec3| {
            let entries = end
                .point
                .into_iter()
                .zip(point.to_array())
                .filter_map(|(entry, value)| Some((entry?, value)));
            let differs = |(entry, value): &(Entry, f64)| {
                (entry.si() - value).abs() > entry.number.half_digit() + MILLIMETRE / 2.0
            };
            entries
                .filter(differs)
                .map(|(entry, _)| entry.field)
                .collect::<Vec<_>>()
        };
        let nearest = [project]
            .into_iter()
            .chain(map.into_iter().flatten())
            .map(differing)
            .min_by_key(Vec::len);
        if let Some(&field) = nearest.unwrap_or_default().first() {
            self.report.warn(WarningCode::CoordinatesEdited, || {
                row.error(field, "the product is not at these coordinates, and they do not move it")
                    .advise("edit its distance or station and its offsets, which `chainage locate` finds for a point")
            });
        }
    }

    /// Warns of rows that ask for another class or predefined type.
    pub(super) fn check_class(&mut self, element: &LocatedElement, rows: &[&ProductRow<'_>]) {
        let (class, predefined_type) =
            (element.ifc_class(), element.ifc.predefined_type.as_deref());
        let names = [
            Some(class),
            class.get(3..),
            element.ifc.object_type.as_deref(),
        ];
        for ProductRow { row, .. } in rows {
            for (field, own) in [(CLASS, &names[..]), (PREDEFINED_TYPE, &[predefined_type])] {
                if row.text(field).is_some_and(|text| {
                    !own.iter()
                        .flatten()
                        .any(|own| own.eq_ignore_ascii_case(text))
                }) {
                    self.report.warn(WarningCode::ClassKept, || {
                        row.error(field, "a known product keeps its class and type")
                    });
                }
            }
        }
    }
}

/// The text that the rows of one product put in place of its `own`.
pub(super) fn new_text(
    field: Field,
    own: Option<&str>,
    rows: &[&ProductRow<'_>],
) -> Result<Option<String>> {
    let mut new = None;
    for ProductRow { row, .. } in rows {
        let text = row
            .text(field)
            .filter(|text| !shows_text(text, own.unwrap_or_default()));
        if text.is_some_and(|text| *new.get_or_insert(text) != text) {
            return Err(row.error(field, "another row gives the same product another text"));
        }
    }
    Ok(new.map(str::to_owned))
}

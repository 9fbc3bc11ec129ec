//! The feature collection: a line for each alignment, and a point or a line for each location.

use std::fmt::Write as _;
use std::io::Write;

use glam::{DVec2, DVec3};
use serde_json::{Map, Value, json};

use super::globe::{EARTH_RADIUS, Globe, within_half_turn};
use crate::error::{Error, Result};
use crate::geometry::check_tolerance;
use crate::model::{Basis, Centreline, Network, Object, Placement, Position};
use crate::report::Report;

/// The tolerance is shared between the chords, their bend in degrees, and the rounding of the digits.
const CHORD_SHARE: f64 = 0.7;
const BEND_SHARE: f64 = 0.2;
const ROUNDING_SHARE: f64 = 0.1;

/// The most vertices of one line: a chord every metre for 5,000 km.
const MAX_VERTICES: f64 = 5e6;

/// `crs` takes the place of the model's reference system.
pub(crate) fn write(
    network: &Network<'_>,
    crs: Option<&str>,
    tolerance: f64,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    check_tolerance(tolerance)?;
    let model = network.model;
    let globe = Globe::new(model, crs, report)?;
    let decimals = (EARTH_RADIUS.to_radians() / (tolerance * ROUNDING_SHARE * 2f64.sqrt()))
        .log10()
        .ceil();
    let mut writer = Writer {
        globe,
        tolerance,
        decimals: decimals.clamp(7.0, 13.0) as usize,
        out,
        report,
        count: 0,
    };
    for line in network.centrelines() {
        writer.alignment(line).map_err(|error| line.about(error))?;
    }
    for placement in network.placements() {
        let Some(line) = network.centreline_of(placement.element.along) else {
            continue;
        };
        writer
            .location(&placement, line)
            .map_err(|error| error.context(placement.element.object()))?;
    }
    let opening = if writer.count == 0 { OPENING } else { "" };
    writeln!(out, "{opening}\n]}}").map_err(failed)?;
    let profiles = model
        .alignments
        .iter()
        .map(|alignment| alignment.verticals().count());
    report.leave_out("profiles", profiles.sum());
    report.leave_out(
        "cant layouts",
        model
            .alignments
            .iter()
            .filter(|alignment| alignment.cant.is_some())
            .count(),
    );
    report.leave_out(
        "alignments with no plan",
        model.alignments.len() - network.centrelines().len(),
    );
    report.leave_out("elements with no location", model.elements.len());
    Ok(())
}

const OPENING: &str = r#"{"type":"FeatureCollection","features":["#;

fn failed(cause: std::io::Error) -> Error {
    Error::io("write the GeoJSON", &cause)
}

struct Writer<'a> {
    globe: Globe,
    tolerance: f64,
    decimals: usize,
    out: &'a mut dyn Write,
    report: &'a mut Report,
    /// The features written so far.
    count: usize,
}

impl Writer<'_> {
    fn alignment(&mut self, line: &Centreline<'_>) -> Result<()> {
        let path = self.path(line, Basis::Profile, [0.0, line.length()], [DVec3::ZERO; 2])?;
        let (start, end) = (line.station(0.0), line.station(line.length()));
        let own = json!({
            "class": "IfcAlignment",
            "length": line.length(),
            "station": start,
            "station_text": line.station_text(start),
            "to_station": end,
            "to_station_text": line.station_text(end),
        });
        let (object, geometry) = (line.alignment.object(), self.line_string(&path)?);
        self.feature(
            &object.global_id.to_string(),
            &geometry,
            properties(object, "alignment", [own]),
        )
    }

    fn location(&mut self, placement: &Placement<'_>, line: &Centreline<'_>) -> Result<()> {
        let Placement {
            element,
            index,
            at,
            to,
        } = placement;
        let offsets = |p: &Position| DVec3::new(p.offset_along, -p.offset_right, p.offset_up);
        let geometry = match to
            .as_ref()
            .filter(|to| to.frame.origin != at.frame.origin || to.distance != at.distance)
        {
            Some(to) => {
                let path = self.path(
                    line,
                    element.basis,
                    [at.distance, to.distance],
                    [at, to].map(offsets),
                )?;
                self.line_string(&path)?
            }
            None => {
                let map = self.globe.on_map(at.frame.origin.into()).truncate();
                self.globe.review(map, self.report)?;
                format!(
                    r#"{{"type":"Point","coordinates":{}}}"#,
                    self.coordinates(&[self.globe.degrees(map)?])
                )
            }
        };
        let position = |prefix: &str, position: &Position| -> Value {
            let values = [
                ("distance", json!(position.distance)),
                ("station", json!(position.station)),
                ("station_text", json!(line.station_text(position.station))),
                ("offset_right", json!(position.offset_right)),
                ("offset_up", json!(position.offset_up)),
                (
                    "height",
                    json!(self.globe.on_map(position.frame.origin.into()).z),
                ),
            ];
            values
                .into_iter()
                .map(|(key, value)| (format!("{prefix}{key}"), value))
                .collect()
        };
        let own = json!({
            "class": element.ifc_class(),
            "alignment": line.alignment.object().label(),
            "alignment_id": line.alignment.global_id,
        });
        let groups = [own, position("", at)]
            .into_iter()
            .chain(to.as_ref().map(|to| position("to_", to)));
        let kind = if element.class.is_referent() {
            "referent"
        } else {
            "element"
        };
        let properties = properties(element.object(), kind, groups);
        let suffix = if *index == 0 {
            String::new()
        } else {
            format!("-{}", index + 1)
        };
        self.feature(
            &format!("{}{suffix}", element.global_id),
            &geometry,
            properties,
        )
    }

    /// Map points from one distance to another, with offsets that change evenly between the two.
    fn path(
        &self,
        line: &Centreline<'_>,
        basis: Basis,
        [from, to]: [f64; 2],
        offsets: [DVec3; 2],
    ) -> Result<Vec<DVec2>> {
        let on_map = |distance: f64, offset| {
            self.globe
                .on_map(line.curves.frame(distance, basis).transform_point3(offset))
                .truncate()
        };
        if from == to {
            return Ok(offsets.map(|offset| on_map(from, offset)).into());
        }
        let stroke =
            |tolerance| line.stroke_distances(from.min(to), from.max(to), tolerance * CHORD_SHARE);
        let mut distances = stroke(self.tolerance)?;
        if offsets != [DVec3::ZERO; 2] {
            // An offset curve strays further from its chords than the centre line does.
            let curvature = distances
                .iter()
                .map(|d| line.curves.plan.at(*d).curvature.abs())
                .fold(0.0, f64::max);
            let drift = offsets[0].distance(offsets[1]) / (to - from).abs();
            let widening = 1.0
                + curvature * offsets[0].length().max(offsets[1].length())
                + 2.0 * drift.min(1e3);
            distances = stroke(self.tolerance / widening)?;
        }
        if to < from {
            distances.reverse();
        }
        Ok(distances
            .into_iter()
            .map(|d| on_map(d, offsets[0].lerp(offsets[1], (d - from) / (to - from))))
            .collect())
    }

    /// The geometry of a path on the map, cut where it crosses the antimeridian.
    fn line_string(&mut self, path: &[DVec2]) -> Result<String> {
        let corners = [DVec2::min, DVec2::max].map(|outer| path.iter().copied().reduce(outer));
        let extremes = corners.into_iter().flatten().flat_map(|corner| {
            [
                path.iter().find(|point| point.x == corner.x),
                path.iter().find(|point| point.y == corner.y),
            ]
        });
        let mut latitude: f64 = 0.0;
        for point in extremes.flatten() {
            self.globe.review(*point, self.report)?;
            latitude = latitude.max(self.globe.degrees(*point)?.y.abs());
        }
        // A straight on the map is a curve in degrees, which bends by less than this.
        let curvature = 2.0 * (latitude.min(89.0).to_radians().tan() + 0.2) / EARTH_RADIUS;
        let longest = (8.0 * self.tolerance * BEND_SHARE / curvature).sqrt();
        let chords = |pair: &[DVec2]| (pair[0].distance(pair[1]) / longest).ceil().max(1.0);
        if path.windows(2).map(chords).sum::<f64>() > MAX_VERTICES {
            let error = Error::limit(format_args!(
                "the stroked line would have over {MAX_VERTICES} vertices"
            ));
            return Err(error.advise("give a larger tolerance"));
        }
        let inner = path.windows(2).flat_map(|pair| {
            let count = chords(pair);
            (1..=count as usize).map(move |step| pair[0].lerp(pair[1], step as f64 / count))
        });
        let points = path
            .iter()
            .copied()
            .take(1)
            .chain(inner)
            .map(|point| self.globe.degrees(point));
        let parts = cut_at_antimeridian(points.collect::<Result<_>>()?);
        let parts: Vec<_> = parts
            .iter()
            .map(|part| format!("[{}]", self.coordinates(part)))
            .collect();
        Ok(match &parts[..] {
            [only] => format!(r#"{{"type":"LineString","coordinates":{only}}}"#),
            _ => format!(
                r#"{{"type":"MultiLineString","coordinates":[{}]}}"#,
                parts.join(",")
            ),
        })
    }

    fn coordinates(&self, points: &[DVec2]) -> String {
        let (mut text, decimals) = (String::new(), self.decimals);
        for point in points {
            // Writing to a string cannot fail.
            let _ = write!(text, "[{:.decimals$},{:.decimals$}],", point.x, point.y);
        }
        text.pop();
        text
    }

    fn feature(&mut self, id: &str, geometry: &str, properties: Value) -> Result<()> {
        let before = if self.count == 0 { OPENING } else { "," };
        self.count += 1;
        write!(
            self.out,
            "{before}\n{{\"type\":\"Feature\",\"id\":\"{id}\",\"properties\":{properties},\"geometry\":{geometry}}}"
        )
        .map_err(failed)
    }
}

/// One flat table, as GIS programs show it: identity, then `groups`, then each property as `Set.Name`.
fn properties(object: Object<'_>, kind: &str, groups: impl IntoIterator<Item = Value>) -> Value {
    let mut all = Map::new();
    let identity = json!({"global_id": object.global_id, "kind": kind, "name": object.name});
    let details = json!({
        "description": object.description,
        "predefined_type": object.ifc.predefined_type,
        "object_type": object.ifc.object_type,
        "tag": object.ifc.tag,
    });
    for group in [identity].into_iter().chain(groups).chain([details]) {
        if let Value::Object(group) = group {
            all.extend(group.into_iter().filter(|(_, value)| !value.is_null()));
        }
    }
    all.extend(
        object
            .property_sets
            .iter()
            .map(|(set, name, property)| (format!("{set}.{name}"), json!(property.value))),
    );
    Value::Object(all)
}

fn cut_at_antimeridian(points: Vec<DVec2>) -> Vec<Vec<DVec2>> {
    let (mut parts, mut part) = (Vec::new(), Vec::<DVec2>::new());
    for point in points {
        if let Some(&last) = part.last().filter(|last| (point.x - last.x).abs() > 180.0) {
            let edge = 180f64.copysign(last.x);
            let share = (edge - last.x) / within_half_turn(point.x - last.x);
            let latitude = if share.is_finite() {
                last.y + (point.y - last.y) * share
            } else {
                last.y
            };
            part.push(DVec2::new(edge, latitude));
            parts.push(std::mem::replace(
                &mut part,
                vec![DVec2::new(-edge, latitude)],
            ));
        }
        part.push(point);
    }
    parts.push(part);
    parts
}
